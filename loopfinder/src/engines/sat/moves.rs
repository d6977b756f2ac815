//! From the terms of a solution to the steps between them.

use tpdb_input::{Problem, Term};

use crate::analysis::Pair;
use crate::rewriting::{Derivation, Move, is_instance, rule_or_pair};
use crate::stack::deeper;

/// The moves of a plain derivation, in which all steps but the first may idle.
pub(super) fn of_loop(problem: &Problem, terms: &[Term]) -> Option<Vec<Move>> {
    let mut plain = Derivation::new(terms[0].clone());
    for term in &terms[1..] {
        if plain.steps.is_empty() || plain.last() != term {
            plain.extend_to(problem, term)?;
        }
    }
    Some(plain.steps.iter().map(|step| Move::of(problem, step)).collect())
}

/// The moves of a chain. Each pair leaves a context behind, below which the chain goes on.
pub(super) fn of_chain(problem: &Problem, pairs: &[Pair], terms: &[Term]) -> Option<Vec<Move>> {
    let (mut hole, mut moves) = (Vec::new(), Vec::new());
    for (s, t) in terms.iter().zip(&terms[1..]) {
        let fitting = pairs.iter().filter(|pair| is_instance((&pair.lhs, &pair.rhs), (s, t)));
        match fitting.min_by_key(|pair| rule_or_pair(problem, pair.rule).is_weak()) {
            _ if s == t && !moves.is_empty() => {}
            Some(pair) => {
                moves.push(Move::giving(pair.rule, hole.clone(), &pair.rhs, t));
                hole.extend(pair.position(problem));
            }
            None => below(problem, s, t, &mut hole, &mut moves)?,
        }
    }
    Some(moves)
}

/// Adds the steps below the root that make a parallel step from `s` to `t`.
fn below(
    problem: &Problem,
    s: &Term,
    t: &Term,
    at: &mut Vec<usize>,
    moves: &mut Vec<Move>,
) -> Option<()> {
    (s.root().is_some() && s.root() == t.root()).then_some(())?;
    let arguments = s.arguments().iter().zip(t.arguments()).enumerate();
    for (index, (s, t)) in arguments.filter(|(_, (s, t))| s != t) {
        at.push(index);
        let rules = problem.rules().iter().enumerate();
        let fitting = rules.filter(|(_, rule)| is_instance((rule.lhs(), rule.rhs()), (s, t)));
        match fitting.min_by_key(|(_, rule)| rule.is_weak()) {
            Some((number, rule)) => moves.push(Move::giving(number, at.clone(), rule.rhs(), t)),
            None => deeper(|| below(problem, s, t, at, moves))?,
        }
        at.pop();
    }
    Some(())
}
