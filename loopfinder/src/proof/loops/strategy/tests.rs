//! The bounded decision against unrolling many rounds on plain trees.

use fastrand::Rng;

use super::*;
use crate::proof::loops::check;
use crate::rewriting::notation::System;
use crate::rewriting::{Derivation, matcher};

const ROUNDS: usize = 70;

/// The loop of the first rule, closed at the first place where its left side comes back.
fn one_step_loop(rules: &[&str], strategy: Strategy) -> (Problem, Candidate) {
    let problem = System::new(rules).problem().with_strategy(strategy);
    let mut derivation = Derivation::new(problem.rules()[0].lhs().clone());
    derivation.apply(&problem, 0, &[], |_| None).unwrap();
    let candidate = derivation.closings().next().unwrap();
    (problem, candidate)
}

fn failing_round(rules: &[&str], strategy: Strategy) -> Option<usize> {
    let (problem, candidate) = one_step_loop(rules, strategy);
    match check(&problem, candidate) {
        Ok(_) => None,
        Err(Rejection::Strategy { round }) => Some(round),
        Err(other) => panic!("{other}: {rules:?}"),
    }
}

fn failing_round_by_unrolling(rules: &[&str], strategy: Strategy) -> Option<usize> {
    let (problem, Candidate { start, context, substitution, .. }) = one_step_loop(rules, strategy);
    let is_redex = |term: &Term| problem.rules().iter().any(|it| matcher(it.lhs(), term).is_some());
    let (mut term, mut position) = (start, Vec::new());
    (0..ROUNDS).find(|_| {
        let fails = match strategy {
            Strategy::Innermost => term.at(&position).unwrap().subterms().skip(1).any(is_redex),
            _ => (0..position.len()).any(|depth| is_redex(term.at(&position[..depth]).unwrap())),
        };
        let instance = term.substitute(|x| substitution.get(&x).cloned());
        term = context.term.replace(&context.hole, instance).unwrap();
        position.extend(&context.hole);
        fails
    })
}

fn nested(symbol: &str, depth: usize, inner: &str) -> String {
    format!("{}{inner}{}", format!("{symbol}(").repeat(depth), ")".repeat(depth))
}

/// The images permute and grow but do not copy, so that the trees stay small.
fn random_rules(rng: &mut Rng) -> [String; 2] {
    let mut variables = ["x", "y", "z"];
    rng.shuffle(&mut variables);
    let kind = rng.u8(..5);
    let mut tower =
        |most, leaves: &[&str]| nested("s", rng.usize(..=most), leaves[rng.usize(..leaves.len())]);
    let images = variables.map(|it| tower(1, &[it, it, it, "a"]));
    let [side, other] = [(); 2].map(|()| tower(2, &["x", "y", "z", "a"]));
    let leaves = ["x", "x", "y", "a"];
    let (first, second) = (tower(6, &leaves), tower(6, &leaves));
    let call = format!("f({}, {}, {})", images[0], images[1], images[2]);
    let (rhs, lhs) = match kind {
        0 => (call, nested("s", 1, &first)),
        1 => (format!("c({side}, {call})"), format!("c({first}, c({second}, z))")),
        2 => (format!("c({side}, s({call}))"), format!("c({first}, s(c(z, {second})))")),
        3 => (format!("c(g({side}, {other}), {call})"), format!("c(g({first}, {second}), z)")),
        _ => (
            format!("f(g(y, z), {}, {})", tower(1, &["y"]), images[2]),
            format!("g({first}, {second})"),
        ),
    };
    [format!("f(x, y, z) -> {rhs}"), format!("{lhs} -> a")]
}

#[test]
fn the_decision_is_that_of_many_rounds() {
    let (mut never, mut late) = (0, 0);
    for seed in 0..500 {
        let rules = random_rules(&mut Rng::with_seed(seed));
        let rules = [rules[0].as_str(), rules[1].as_str()];
        for strategy in [Strategy::Innermost, Strategy::Outermost] {
            let expected = failing_round_by_unrolling(&rules, strategy);
            assert_eq!(failing_round(&rules, strategy), expected, "{strategy}: {rules:?}");
            never += usize::from(expected.is_none());
            late += usize::from(expected > Some(5));
        }
    }
    assert!(never > 50 && late > 10, "{never} valid and {late} late make a one-sided test");
}

#[test]
fn a_rotating_substitution_delays_the_redex() {
    let late = format!("{} -> a", nested("s", 20, "x"));
    assert_eq!(
        failing_round(&["f(x, y, z) -> f(y, z, s(x))", &late], Strategy::Innermost),
        Some(58)
    );
}

#[test]
fn copies_that_grow_exponentially_are_compared() {
    let apart = ["f(x, y, z) -> f(g(y, z), c(y, y), c(z, z))", "g(x, x) -> a"];
    assert_eq!(failing_round(&apart, Strategy::Innermost), None);
    let equal_late = ["f(x, y, z) -> f(g(y, z), c(y, y), c(y, y))", "g(x, x) -> a"];
    assert_eq!(failing_round(&equal_late, Strategy::Innermost), Some(2));
}

#[test]
fn a_repeated_variable_may_compare_the_context_with_the_rounds_below() {
    let rules = ["f(x) -> c(f(x), f(x))", "c(x, x) -> a"];
    assert_eq!(failing_round(&rules, Strategy::Outermost), Some(1));
    let rules = ["f(x) -> c(f(s(x)), f(x))", "c(x, x) -> a"];
    assert_eq!(failing_round(&rules, Strategy::Outermost), None);
}
