//! Short derivations that may serve as further rules.
//!
//! With a lemma, an automaton need not accept the terms in between, and so may have fewer states.

use co4::Cancel;
use tpdb_input::{Problem, Term};

use crate::rewriting::unify::{renamed_apart, unifier};
use crate::rewriting::{Derivation, is_instance, is_linear};

const MOST_LEMMAS: usize = 10;
/// Each further variable multiplies the clauses of a lemma by the number of states.
const MOST_VARIABLES: usize = 3;
/// With more rules, the lemmas that matter would hardly be among the few that are taken.
const MOST_RULES: usize = 24;

/// The smallest left-linear derivations of two steps, of which the second needs the first.
pub(super) fn lemmas(problem: &Problem, rules: &[usize], cancel: &Cancel) -> Vec<Derivation> {
    let mut lemmas: Vec<Derivation> = Vec::new();
    let firsts = rules.iter().filter(|_| rules.len() <= MOST_RULES);
    for &first in firsts.take_while(|_| !cancel.is_cancelled()) {
        let (lhs, rhs) = (problem.rules()[first].lhs(), problem.rules()[first].rhs());
        for (position, subterm) in rhs.subterms_with_positions().filter(|it| it.1.root().is_some())
        {
            lemmas.extend(rules.iter().filter_map(|&second| {
                let images = unifier(
                    subterm,
                    &renamed_apart(problem.rules()[second].lhs(), problem.variable_count()),
                )?;
                let mut lemma = Derivation::new(lhs.substitute(|x| images.get(&x).cloned()));
                lemma.apply(problem, first, &[], |_| None)?;
                lemma.apply(problem, second, &position, |_| None)?;
                Some(lemma).filter(|it| {
                    is_linear(&it.start) && it.last().variables().len() <= MOST_VARIABLES
                })
            }));
        }
    }
    lemmas.sort_by_cached_key(|it| it.start.size() + it.last().size());
    fn sides(lemma: &Derivation) -> (&Term, &Term) {
        (&lemma.start, lemma.last())
    }
    let mut kept: Vec<Derivation> = Vec::new();
    for lemma in lemmas {
        if kept.len() < MOST_LEMMAS && !kept.iter().any(|it| is_instance(sides(it), sides(&lemma)))
        {
            kept.push(lemma);
        }
    }
    kept
}
