//! Joined closures, lazy matching, runs and the search for cycles against single steps.

use fastrand::Rng;
use indexmap::IndexSet;

use super::closures::{Closures, Draft, Overlap, same};
use super::cycles::Cycles;
use super::lazy::{Matcher, Visited};
use super::runs::Machine;
use crate::proof::loops::check;
use crate::rewriting::notation::System;
use crate::rewriting::words::{Move, Words};

#[test]
fn the_moves_of_a_closure_lead_from_one_side_to_the_other() {
    for seed in 0..100 {
        let mut rng = Rng::with_seed(seed);
        let mut word = |lengths| (0..rng.usize(lengths)).map(|_| rng.u8(..2)).collect::<Vec<_>>();
        let rules = [(); 3].map(|()| (word(1..4), word(0..5)));
        let (mut closures, mut draft, mut count) =
            (Closures::new(&rules, |rule| rule == 0), Draft::default(), 3);
        for _ in 0..100 {
            let (first, second) = (rng.u32(..count), rng.u32(..count));
            let (end, redex) = (closures.sides(first).1, closures.sides(second).0);
            let offset = rng.i16(1 - redex.len() as i16..=end.len() as i16);
            if !same(&end[offset.max(0) as usize..], &redex[(-offset).max(0) as usize..]) {
                continue;
            }
            closures.join(Overlap { first, second, offset }, &mut draft);
            let (start, end) = draft.sides();
            assert_eq!(
                rewritten(&rules, start, closures.moves(&draft).unwrap()),
                end,
                "seed {seed}"
            );
            assert_eq!(draft.is_loop(), end.windows(start.len()).any(|it| it == start));
            let is_strict = closures.moves(&draft).unwrap().iter().any(|&(rule, _)| rule == 0);
            assert_eq!(closures.is_draft_strict(&draft), is_strict);
            count += u32::from(closures.insert(&draft).is_some());
            assert!(
                closures.contains(draft.sides(), is_strict) && closures.insert(&draft).is_none()
            );
        }
    }
}

/// All words that `word` rewrites to, itself included.
fn descendants(rules: &[(Vec<u8>, Vec<u8>)], word: &[u8]) -> IndexSet<Vec<u8>> {
    let mut all = IndexSet::from([word.to_vec()]);
    let mut next = 0;
    while let Some(word) = all.get_index(next).cloned() {
        for (lhs, rhs) in rules {
            let redexes = (0..word.len()).filter(|&at| word[at..].starts_with(lhs));
            all.extend(redexes.map(|at| [&word[..at], rhs, &word[at + lhs.len()..]].concat()));
        }
        next += 1;
    }
    all
}

#[test]
fn lazy_matching_finds_what_eager_rewriting_does() {
    let mut found = 0;
    for seed in 0..300 {
        let mut rng = Rng::with_seed(seed);
        // A letter rewrites to smaller ones, so there are few descendants.
        let mut word = |lengths, letters| {
            (0..rng.usize(lengths)).map(|_| rng.u8(..letters)).collect::<Vec<_>>()
        };
        let mut rules = vec![(vec![1], word(0..3, 1)), (vec![2], word(0..3, 2))];
        rules.extend((seed % 2 == 0).then(|| (vec![0], vec![])));
        let (text, pattern) = (word(1..5, 4), word(1..4, 4));
        let contains = |word: &Vec<u8>| word.windows(pattern.len()).any(|it| it == pattern);

        let moves =
            Matcher::new(&rules, 4, |_| true).find(&text, &pattern, &mut Visited::default());
        assert_eq!(moves.is_some(), descendants(&rules, &text).iter().any(contains), "seed {seed}");
        if let Some(moves) = moves {
            assert!(contains(&rewritten(&rules, &text, moves)), "seed {seed}");
            found += 1;
        }
    }
    assert!((50..250).contains(&found), "{found} matches make a one-sided test");
}

#[test]
fn the_first_cycle_is_as_long_as_reachability_says() {
    const LONGEST: u32 = 6;
    let mut found = 0;
    for seed in 0..300 {
        let mut rng = Rng::with_seed(seed);
        let rules = [2, 3, 3].map(|length| {
            let [lhs, rhs] = [(); 2].map(|()| (0..length).map(|_| rng.u8(..2)).collect::<Vec<_>>());
            (lhs, rhs)
        });
        // Only the last rule is strict.
        let (lhs, rhs) = &rules[2];
        let has_cycle = |&length: &u32| {
            (0..1 << length).any(|bits| {
                let word: Vec<u8> = (0..length).map(|it| bits >> it & 1).collect();
                (0..word.len()).filter(|&at| word[at..].starts_with(lhs)).any(|at| {
                    let next = [&word[..at], rhs, &word[at + 3..]].concat();
                    descendants(&rules, &next).contains(&word)
                })
            })
        };
        let term =
            |word: &[u8]| word.iter().rfold("x".to_owned(), |rest, a| format!("{a}({rest})"));
        let arrows = rules.iter().zip(["->=", "->=", "->"]);
        let text: Vec<_> = arrows.map(|((l, r), arrow)| [term(l), term(r)].join(arrow)).collect();
        let problem = System::new(&[&text[0], &text[1], &text[2]]).problem();
        let Some(mut cycles) = Cycles::new(Words::of(&problem).unwrap()) else { continue };

        let mut length = None;
        while length.is_none() && cycles.length <= LONGEST {
            if let Some(derivation) = cycles.search(&co4::Cancel::new()).break_value() {
                check(&problem, derivation.unwrap().closings().next().unwrap()).unwrap();
                length = Some(cycles.length);
            }
        }
        assert_eq!(length, (1..=LONGEST).find(has_cycle), "{text:?}");
        found += usize::from(length.is_some());
    }
    assert!((50..280).contains(&found), "{found} cycles make a one-sided test");
}

#[test]
fn a_run_finds_only_loops_and_none_where_leftmost_rewriting_ends() {
    const STEPS: usize = 300;
    let mut found = 0;
    for seed in 0..1000 {
        let mut rng = Rng::with_seed(seed);
        let mut word = |lengths| (0..rng.usize(lengths)).map(|_| rng.u8(..2)).collect::<Vec<_>>();
        // Left sides of one length leave no choice between redexes that end at the same letter.
        let rules = [(); 2].map(|()| (word(3..4), word(0..7)));
        let start = word(20..60);
        let leftmost = |word: &Vec<u8>| {
            let mut redexes = (0..word.len()).flat_map(|at| [(0, at), (1, at)]);
            let redex = redexes.find(|&(rule, at)| word[at..].starts_with(&rules[rule].0))?;
            Some(rewritten(&rules, word, vec![redex]))
        };
        let mut machine = Machine::new(rules.to_vec().into(), 2).unwrap();
        if let Some((factor, moves)) = machine.run(&start, STEPS) {
            assert!(std::iter::successors(Some(start), leftmost).nth(STEPS).is_some());
            let end = rewritten(&rules, &factor, moves);
            assert!(end.windows(factor.len()).any(|it| it == factor), "seed {seed}");
            found += 1;
        }
    }
    assert!((200..800).contains(&found), "{found} loops make a one-sided test");
}

fn rewritten(rules: &[(Vec<u8>, Vec<u8>)], start: &[u8], moves: Vec<Move>) -> Vec<u8> {
    let mut word = start.to_vec();
    for (rule, at) in moves {
        let (lhs, rhs) = &rules[rule];
        assert_eq!(Vec::from_iter(word.splice(at..at + lhs.len(), rhs.clone())), *lhs);
    }
    word
}
