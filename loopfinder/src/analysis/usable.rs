//! Usable rules (Arts and Giesl).

use std::collections::BTreeSet;

use co4::Cancel;
use rustc_hash::FxHashSet;
use tpdb_input::Term;

use super::pairs::{Pair, RuleIndex};

/// The rules for the symbols below the roots of the pairs' right sides, and for those that such
/// rules bring in, in the problem's order.
pub(super) fn usable_rules(index: &RuleIndex, pairs: &[Pair], cancel: &Cancel) -> Vec<usize> {
    let mut open: Vec<&Term> = pairs.iter().flat_map(|pair| pair.rhs.arguments()).collect();
    let (mut seen, mut usable) = (FxHashSet::default(), BTreeSet::new());
    while let Some(term) = open.pop().filter(|_| !cancel.is_cancelled()) {
        for root in term.subterms().filter_map(Term::root).filter(|&root| seen.insert(root)) {
            for (number, rule) in index.rules_for(root) {
                usable.insert(number);
                open.push(rule.rhs());
            }
        }
    }
    usable.into_iter().collect()
}
