//! Chains of dependency pairs, each kept as its two ends and the narrowing step that made it.

use std::collections::VecDeque;

use tpdb_input::{Problem, Term};

use super::rules::Direction;
use super::store::{Id, Store};
use crate::analysis::Pair;
use crate::rewriting::Derivation;

/// A derivation from the first side to a term that holds the second.
#[derive(Clone, Copy)]
pub(super) struct Closure {
    pub sides: (Id, Id),
    /// What its steps cost. With its size, that is its weight in the queue.
    pub cost: u32,
    /// `None` for a dependency pair on its own.
    pub parent: Option<u32>,
    pub direction: Direction,
    /// Where the parent's side was narrowed, in pre-order.
    pub index: u16,
    /// The pair at the root, or else the rule.
    pub arrow: u32,
}

/// The derivation that the last of the closures stands for, from an instance of its first side.
pub(super) fn derivation(
    problem: &Problem,
    pairs: &[Pair],
    store: &Store,
    closures: &[Closure],
    start: Term,
) -> Option<Derivation> {
    let parent = |closure: &Closure| closure.parent.map(|it| &closures[it as usize]);
    let ancestry: Vec<_> = std::iter::successors(closures.last(), |it| parent(it)).collect();
    let mut moves = VecDeque::new();
    for closure in ancestry.into_iter().rev() {
        let narrowed = parent(closure).map(|it| closure.direction.orient(it.sides).1);
        let position = narrowed.map_or(Vec::new(), |it| store.locate(it, closure.index.into()).1);
        match closure.direction {
            Direction::Forward => moves.push_back((closure.arrow as usize, position)),
            Direction::Backward => moves.push_front((closure.arrow as usize, position)),
        }
    }

    // Each pair leaves a context behind, below which the chain goes on.
    let (mut derivation, mut hole) = (Derivation::new(start), Vec::new());
    for (arrow, position) in moves {
        if position.is_empty() {
            derivation.apply(problem, pairs[arrow].rule, &hole, |_| None)?;
            hole.extend(&pairs[arrow].position);
        } else {
            derivation.apply(problem, arrow, &[&hole[..], &position].concat(), |_| None)?;
        }
    }
    Some(derivation)
}
