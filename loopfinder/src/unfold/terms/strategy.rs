//! The steps that a strategy forbids. An instance of a redex is a redex, so no later narrowing can
//! make such a step legal.

use tpdb_input::{Problem, Signature, Strategy};

use super::rules::Arrows;
use super::store::{Id, Store};
use super::subsumption::Index;
use crate::rewriting::is_restricted;

pub(super) struct Restriction {
    strategy: Strategy,
    signature: Signature,
    pub left_sides: Index,
}

impl Restriction {
    /// `None` if every step is allowed. The `rules` go forward.
    pub fn of(problem: &Problem, store: &Store, rules: &Arrows) -> Option<Self> {
        is_restricted(problem).then(|| {
            let mut left_sides = Index::default();
            rules.all.iter().for_each(|rule| left_sides.insert(store, &[rule.from]));
            Self {
                strategy: problem.strategy(),
                signature: problem.signature().clone(),
                left_sides,
            }
        })
    }

    /// Whether a step may take place at a position of `term`.
    pub fn allows(&mut self, store: &Store, mut term: Id, position: &[usize]) -> bool {
        for &index in position {
            let is_active = store.root(term).is_some_and(|it| self.signature.is_active(it, index));
            if !is_active || self.strategy == Strategy::Outermost && self.is_redex(store, term) {
                return false;
            }
            term = store.arguments(term)[index];
        }
        self.strategy != Strategy::Innermost || !self.has_redex_below(store, term)
    }

    /// Of the subterms of a term in pre-order, a redex that has to go before a step at the root.
    pub fn obstacle(&mut self, store: &Store, subterms: &[Id]) -> Option<usize> {
        (self.strategy == Strategy::Innermost).then_some(())?;
        subterms.iter().rposition(|&subterm| self.is_redex(store, subterm))
    }

    fn is_redex(&mut self, store: &Store, term: Id) -> bool {
        self.left_sides.subsumes(store, &[term])
    }

    fn has_redex_below(&mut self, store: &Store, term: Id) -> bool {
        let mut arguments = store.arguments(term).iter();
        arguments.any(|&it| self.is_redex(store, it) || self.has_redex_below(store, it))
    }
}
