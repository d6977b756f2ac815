//! The engine and the checkers against a naive interpreter of cycle rewriting.

use std::collections::BTreeSet;

use fastrand::Rng;
use tpdb_input::{Problem, Symbol};

use super::*;
use crate::proof::cycles::CycleClaim;
use crate::proof::pattern::expansion::Valuation;
use crate::proof::{self, Claim, Proof, Witness};
use crate::{Cancel, Format, ProofKind, Search, impose};

fn problem(rules: &str) -> Problem {
    impose(
        Problem::parse(format!("(RULES {rules})"), "test", None).unwrap(),
        Some("SRS_Cycle"),
        None,
    )
    .unwrap()
}

/// By the definition: some rotation begins with a left side.
fn successors(rules: &[[Word; 2]], word: &[Symbol]) -> BTreeSet<Word> {
    let rotations =
        |word: Word| (0..word.len().max(1)).map(move |cut| [&word[cut..], &word[..cut]].concat());
    let steps = rotations(word.into()).flat_map(|rotated| {
        rules
            .iter()
            .filter_map(move |[lhs, rhs]| Some([rhs, rotated.strip_prefix(&lhs[..])?].concat()))
    });
    steps.filter_map(|it| rotations(it).min()).collect()
}

/// Whether some derivation from the word has this many steps.
fn runs(
    rules: &[[Word; 2]],
    word: &[Symbol],
    steps: usize,
    stuck: &mut BTreeSet<(Word, usize)>,
) -> bool {
    steps == 0
        || stuck.insert((word.into(), steps))
            && successors(rules, word).iter().any(|it| runs(rules, it, steps - 1, stuck))
}

/// Asserts that the word from which a witness starts can be rewritten many times.
fn confirm(proof: &Proof) {
    let letters =
        |term: &tpdb_input::Term| Vec::from_iter(term.subterms().filter_map(|it| it.root()));
    let start = match proof.witness() {
        Witness::Cycles(it) => match it.claim() {
            CycleClaim::Rotation(it) => it.start.clone(),
            CycleClaim::Transport(it) => [&it.blocks[0].word[..], &it.pivot].concat(),
        },
        Witness::Loop(it) => letters(it.start()),
        Witness::Pattern(it) => {
            letters(&Valuation::of(|_| 0).value(&it.family().start).unwrap().to_term().unwrap())
        }
        // Automata have a naive check of their own.
        _ => return,
    };
    let rules =
        cycles::rules(&proof.last_problem().clone().with_semantics(tpdb_input::Semantics::Cycles))
            .unwrap();
    assert!(runs(&rules, &start, 25, &mut BTreeSet::new()), "{proof:?}");
}

#[test]
fn random_systems_get_true_proofs_and_no_short_loop_is_missed() {
    let (mut rng, mut loops) = (Rng::with_seed(1), 0);
    for _ in 0..150 {
        let mut side = |least| {
            Vec::from_iter((0..rng.usize(least..5)).map(|_| ["a", "b"][rng.usize(..2)])).join(" ")
        };
        let text = format!("{} -> {}, {} -> {}", side(2), side(1), side(3), side(2));
        let problem = problem(&text);
        let rules = cycles::rules(&problem).unwrap();
        let letter = |bits: usize, place: usize| {
            Symbol::new((bits >> place & 1) % problem.signature().len())
        };
        let words = (1..6).flat_map(|length| {
            (0..1 << length).map(move |bits| Vec::from_iter((0..length).map(|it| letter(bits, it))))
        });
        let has_short_loop = words.into_iter().any(|word| {
            let mut reached = BTreeSet::from([word.clone()]);
            (0..3).any(|_| {
                reached = reached.iter().flat_map(|it| successors(&rules, it)).collect();
                reached.contains(&word)
            })
        });
        let search = Search::new(&problem).jobs(1);
        // Only the search for what may not exist has a time limit.
        let conclusion =
            if has_short_loop { search } else { search.timeout(Duration::from_millis(5)) }.prove();
        assert!(conclusion.proof().is_some() || !has_short_loop, "{text}");
        conclusion.proof().into_iter().for_each(confirm);
        loops += usize::from(has_short_loop);
    }
    assert!((15..120).contains(&loops), "{loops}");
}

const SAMPLES: [(&str, ProofKind); 4] = [
    ("a b -> b a", ProofKind::TransportSystem),
    ("a m -> m b b, b m -> m a a", ProofKind::TransportSystem),
    ("a b c -> c b a", ProofKind::TransportSystem),
    ("a l -> l b, r b -> a r, v l -> b w r, r w -> l v a", ProofKind::Pattern),
];

#[test]
fn each_kind_of_proof_is_found_and_comes_back_from_json() {
    for (rules, kind) in SAMPLES {
        let (problem, mut json) = (problem(rules), Vec::new());
        Search::new(&problem).jobs(1).prove().write(Format::Json, &mut json).unwrap();
        let proof = Proof::check(&problem, &json, &Cancel::new()).unwrap();
        assert_eq!((proof.kind(), proof.is_certifiable()), (kind, false), "{rules}");
        confirm(&proof);
        let on_words = impose(problem, Some("SRS_Standard"), None).unwrap();
        assert!(Proof::check(&on_words, &json, &Cancel::new()).is_err(), "{rules}");
    }
}

#[test]
fn each_accepted_mutant_starts_a_long_derivation() {
    let (mut rng, mut accepted) = (Rng::with_seed(2), 0);
    for (rules, _) in &SAMPLES[..3] {
        let problem = problem(rules);
        let proof = Search::new(&problem).jobs(1).prove().proof().cloned().unwrap();
        let Witness::Cycles(valid) = proof.witness() else { panic!("{proof:?}") };
        let CycleClaim::Transport(valid) = valid.claim() else { panic!("{proof:?}") };
        let transformations = Vec::from_iter(proof.chain().iter().map(|it| it.1));
        for _ in 0..2000 {
            let (mut mutant, count) = (valid.clone(), valid.blocks.len());
            let word = |rng: &mut Rng| {
                Vec::from_iter((0..rng.usize(..4)).map(|_| Symbol::new(rng.usize(..3))))
            };
            let moves = |rng: &mut Rng| {
                Vec::from_iter((0..rng.usize(..3)).map(|_| (rng.usize(..2), rng.usize(..3))))
            };
            for _ in 0..rng.usize(1..4) {
                let block = &mut mutant.blocks[rng.usize(..count)];
                match rng.u8(..4) {
                    0 => mutant.pivot = word(&mut rng),
                    1 => block.word = word(&mut rng),
                    2 => block.moves = moves(&mut rng),
                    _ => block.image = (0..rng.usize(..3)).map(|_| rng.usize(..=count)).collect(),
                }
            }
            let rotation = cycles::Rotation { start: word(&mut rng), moves: moves(&mut rng) };
            for claim in [CycleClaim::Transport(mutant), CycleClaim::Rotation(rotation)] {
                if let Ok(proof) =
                    proof::check(&problem, &transformations, Claim::Cycles(claim), &Cancel::new())
                {
                    confirm(&proof);
                    accepted += 1;
                }
            }
        }
    }
    assert!((50..3000).contains(&accepted), "{accepted}");
}

#[test]
fn a_left_side_may_not_overlap_itself_around_the_cycle() {
    let problem = problem("a a -> a a");
    let check = |length| {
        let rotation =
            cycles::Rotation { start: vec![Symbol::new(0); length], moves: vec![(0, length - 1)] };
        proof::check(&problem, &[], Claim::Cycles(CycleClaim::Rotation(rotation)), &Cancel::new())
            .map(|it| it.kind())
    };
    assert!(check(1).is_err());
    assert_eq!(check(2), Ok(ProofKind::CycleLoop));
}
