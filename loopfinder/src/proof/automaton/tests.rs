//! Mutants of valid proofs: whatever the checker accepts is confirmed by rewriting all small terms.

use fastrand::Rng;

use super::*;
use crate::proof::Witness;
use crate::rewriting::matcher;
use crate::rewriting::notation::System;
use crate::{EngineChoice, Proofs, Search};

const SYSTEMS: [&[&str]; 6] = [
    &["go(yes, x) -> go(num(x), s(x))", "num(s(x)) -> num(x)", "num(0) -> yes", "s(s(s(x))) -> 0"],
    &["b(c(x)) -> d(c(x))", "b(d(x)) -> d(b(x))", "a(d(x)) -> a(b(b(x)))"],
    &["f(x, s(y)) -> f(s(x), y)", "f(x, 0) -> f(s(0), i(x))", "i(x) -> x"],
    // The last rule leaves the language, so a proof that keeps it is not closed.
    &["f(x, s(y)) -> f(s(x), y)", "f(x, 0) -> f(s(0), x)", "f(s(x), y) -> y"],
    &["p(p(d, x), y) -> p(y, p(x, y))"],
    &[
        "w(s(x), y, z, a, z) -> a",
        "w(s(x), y, a, a, a) -> w(x, s(y), a, a, a)",
        "w(0, y, z, a, a) -> w(s(y), 0, z, a, a)",
    ],
];
const MOST_SYMBOLS: usize = 7;

fn solved(rules: &[&str], proofs: Proofs) -> (Problem, Language) {
    let problem = System::new(rules).problem();
    let conclusion =
        Search::new(&problem).jobs(1).engine(EngineChoice::Automata).proofs(proofs).prove();
    match conclusion.proof().map(|proof| proof.witness()) {
        Some(Witness::Automaton(it)) => (it.problem().clone(), it.language().clone()),
        _ => panic!("{rules:?}: {}", conclusion.summary()),
    }
}

/// By the definition, without sets of states. `fuel` bounds the ε-moves in a row.
fn reaches(automaton: &Automaton, term: &Term, known: usize, state: State, fuel: usize) -> bool {
    let symbol = term.root().filter(|it| it.index() < known);
    let by_transition =
        automaton.transitions.iter().filter(|it| it.symbol == symbol && it.target == state).any(
            |it| {
                it.arguments
                    .iter()
                    .zip(term.arguments())
                    .all(|(&q, it)| reaches(automaton, it, known, q, automaton.moves.len()))
            },
        );
    by_transition
        || fuel > 0
            && automaton
                .moves
                .iter()
                .any(|&(from, to)| to == state && reaches(automaton, term, known, from, fuel - 1))
}

/// All ground terms up to a size, with the new constant.
fn small_terms(problem: &Problem) -> Vec<Term> {
    let signature = problem.signature();
    let symbols = signature
        .symbols()
        .map(|it| (it, signature.arity(it)))
        .chain([(Symbol::new(signature.len()), 0)]);
    let mut terms: Vec<Term> = Vec::new();
    for size in 1..=MOST_SYMBOLS {
        let smaller = terms.clone();
        for (symbol, arity) in symbols.clone() {
            let mut tuples = vec![(1, Vec::new())];
            for left in (0..arity).rev() {
                let longer = tuples.iter().flat_map(|(sum, tuple): &(usize, Vec<Term>)| {
                    let fitting =
                        smaller.iter().take_while(move |it| sum + it.size() + left <= size);
                    fitting.map(move |it| {
                        (sum + it.size(), [&tuple[..], std::slice::from_ref(it)].concat())
                    })
                });
                tuples = longer.collect();
            }
            terms.extend(
                tuples.into_iter().filter(|it| it.0 == size).map(|it| Term::apply(symbol, it.1)),
            );
        }
    }
    terms
}

/// Asserts what the checker claims, of each small accepted term.
fn confirm(problem: &Problem, language: &Language, is_closed: bool, terms: &[Term]) {
    let Language { automaton, rules, lemmas } = language;
    let accepts = |term: &Term| {
        reaches(
            automaton,
            term,
            problem.signature().len(),
            automaton.accepting,
            automaton.moves.len(),
        )
    };
    let own = rules.iter().map(|&it| (problem.rules()[it].lhs(), problem.rules()[it].rhs()));
    let sides = Vec::from_iter(own.chain(lemmas.iter().map(|it| (&it.start, it.last()))));
    for term in terms.iter().filter(|term| accepts(term)) {
        let successors =
            Vec::from_iter(term.subterms_with_positions().flat_map(|(position, subterm)| {
                sides.iter().filter_map(move |(lhs, rhs)| {
                    let images = matcher(lhs, subterm)?;
                    term.replace(&position, rhs.substitute(|x| images.get(&x).cloned()))
                })
            }));
        assert!(successors.iter().any(accepts), "{term:?} is stuck in {language:?}");
        assert!(!is_closed || successors.iter().all(accepts), "{term:?} leaves {language:?}");
    }
}

fn mutate(problem: &Problem, Language { automaton, rules, .. }: &mut Language, rng: &mut Rng) {
    let (states, index) = (automaton.states, rng.usize(..automaton.transitions.len()));
    let mut changed = automaton.transitions[index].clone();
    let place = rng.usize(..=changed.arguments.len());
    *changed.arguments.get_mut(place).unwrap_or(&mut changed.target) = rng.usize(..states);
    match rng.u8(..9) {
        0 if index > 0 => drop(automaton.transitions.remove(index)),
        1 => automaton.transitions[index] = changed,
        2 => automaton.moves.push((rng.usize(..states), rng.usize(..states))),
        3 => automaton.accepting = rng.usize(..states),
        4 => drop(rules.pop()),
        5 => rules.push(rng.usize(..problem.rules().len())),
        6 => *rules = (0..problem.rules().len()).collect(),
        7 => automaton.transitions.push(Transition {
            symbol: None,
            arguments: Vec::new(),
            target: changed.target,
        }),
        _ => automaton.transitions.push(changed),
    }
}

#[test]
fn each_accepted_mutant_can_be_rewritten_for_ever() {
    let (mut rng, mut accepted, mut weak) = (Rng::with_seed(5), 0, 0);
    for rules in SYSTEMS {
        let (problem, valid) = solved(rules, Proofs::Certifiable);
        let (plain, terms) = (PlainRules::of(&problem).unwrap(), small_terms(&problem));
        for _ in 0..200 {
            let mut mutant = valid.clone();
            (0..rng.usize(1..4)).for_each(|_| mutate(&problem, &mut mutant, &mut rng));
            if let Ok(is_closed) = verify(plain, &mutant, &mut Budget::new(&Cancel::new())) {
                confirm(&problem, &mutant, is_closed, &terms);
                (accepted, weak) = (accepted + 1, weak + usize::from(!is_closed));
            }
        }
    }
    assert!(
        (100..800).contains(&accepted) && weak > 10,
        "{accepted} accepted and {weak} weak make a one-sided test"
    );
}

#[test]
fn a_rule_must_be_left_linear_and_strict_and_rewriting_full() {
    let everything = |problem: &Problem, rule| {
        let signature = problem.signature();
        let transitions = signature.symbols().map(|it| Transition {
            symbol: Some(it),
            arguments: vec![0; signature.arity(it)],
            target: 0,
        });
        let automaton = Automaton {
            states: 1,
            transitions: transitions.collect(),
            moves: Vec::new(),
            accepting: 0,
        };
        accept(
            problem,
            Language { automaton, rules: vec![rule], lemmas: Vec::new() },
            &Cancel::new(),
        )
        .err()
    };
    let problem =
        System::new(&["a -> f(a, a)", "f(x, x) -> a", "a ->= a", "f(x, y) -> a"]).problem();
    assert_eq!(everything(&problem, 0), None);
    assert_eq!(everything(&problem, 1), Some(Rejection::NonLinear));
    assert_eq!(everything(&problem, 2), Some(Rejection::Unusable { rule: 2 }));
    assert_eq!(everything(&problem, 3), Some(Rejection::Stuck));
    let innermost = problem.with_strategy(tpdb_input::Strategy::Innermost);
    assert_eq!(everything(&innermost, 0), Some(Rejection::NotFull));
}
