//! Joins the rules that have one letter on the left to the rules that write this letter.
//!
//! Such a step can be made as soon as its letter is there. So it need not be a step of its own, if each
//! other rule gets a variant for each word that these steps make of its right side. The system keeps
//! its loops, and they get far shorter.

use indexmap::{IndexMap, IndexSet};

use crate::rewriting::words::{Move, Word, Words};

/// With more variants than this, choosing among them costs more than the saved steps.
const MOST_VARIANTS: usize = 100;

/// A derivation that the formula takes for one step.
pub(super) struct Joined {
    pub lhs: Word,
    pub rhs: Word,
    pub moves: Vec<Move>,
    pub is_strict: bool,
}

/// The rules as they are.
pub(super) fn single(words: &Words) -> Vec<Joined> {
    let rule = |(number, (lhs, rhs)): (usize, &(Word, Word))| Joined {
        lhs: lhs.clone(),
        rhs: rhs.clone(),
        moves: vec![(number, 0)],
        is_strict: words.is_strict(number),
    };
    words.rules.iter().enumerate().map(rule).collect()
}

/// The joined rules, or `None` if they are too many.
pub(super) fn variants(words: &Words) -> Option<Vec<Joined>> {
    (words.rules.len() <= MOST_VARIANTS).then_some(())?;
    let (absorbed, kept): (Vec<_>, Vec<_>) =
        single(words).into_iter().partition(|it| it.lhs.len() == 1 && !is_recursive(words, it));
    let mut all = Vec::new();
    for Joined { lhs, rhs, moves, is_strict } in kept {
        let mut variants = IndexMap::from([((rhs, is_strict), moves)]);
        let mut next = 0;
        while let Some(((word, is_strict), moves)) = variants.get_index(next) {
            let (word, is_strict, moves) = (word.clone(), *is_strict, moves.clone());
            for rule in &absorbed {
                for at in (0..word.len()).filter(|&at| word[at] == rule.lhs[0]) {
                    let variant = [&word[..at], &rule.rhs, &word[at + 1..]].concat();
                    let moves = || [&moves[..], &[(rule.moves[0].0, at)]].concat();
                    variants.entry((variant, is_strict || rule.is_strict)).or_insert_with(moves);
                    (all.len() + variants.len() <= MOST_VARIANTS).then_some(())?;
                }
            }
            next += 1;
        }
        let variant =
            |((rhs, is_strict), moves)| Joined { lhs: lhs.clone(), rhs, moves, is_strict };
        all.extend(variants.into_iter().map(variant));
    }
    Some(all)
}

/// Whether the rules with one letter on the left lead from this one back to its own letter.
fn is_recursive(words: &Words, rule: &Joined) -> bool {
    let mut reached: IndexSet<_> = rule.rhs.iter().copied().collect();
    let mut next = 0;
    while let Some(&letter) = reached.get_index(next) {
        let rules = words.rules.iter().filter(|(lhs, _)| *lhs == [letter]);
        reached.extend(rules.flat_map(|(_, rhs)| rhs));
        next += 1;
    }
    reached.contains(&rule.lhs[0])
}

#[cfg(test)]
mod tests {
    use co4::Cancel;

    use super::*;
    use crate::rewriting::notation::System;

    #[test]
    fn each_variant_is_a_derivation_and_recursive_rules_stay() {
        let rules = ["a(x) -> x", "a(x) -> b(x)", "c(x) -> d(c(x))", "b(d(x)) -> a(d(a(x)))"];
        let problem = System::new(&rules).problem();
        let words = Words::of(&problem).unwrap();
        let all = variants(&words).unwrap();
        // Each of the two letters `a` stays, goes, or becomes `b`.
        assert_eq!(all.len(), 1 + 3 * 3);
        for Joined { lhs, rhs, moves, .. } in all {
            let derivation = words.derivation(&lhs, &moves, &Cancel::new()).unwrap();
            assert_eq!(
                derivation.last(),
                words.derivation(&rhs, &[], &Cancel::new()).unwrap().last()
            );
        }
    }
}
