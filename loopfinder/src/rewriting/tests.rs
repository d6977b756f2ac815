//! Derivations against the checker, and against trying every rule at every position.

use std::collections::BTreeSet;

use super::*;
use crate::proof::loops::check;
use crate::rewriting::notation::{System, TOYAMA};

fn random_term(random: &mut fastrand::Rng, depth: usize) -> String {
    match random.usize(..if depth == 0 { 3 } else { 7 }) {
        leaf @ 0..3 => ["a", "b", "x"][leaf].to_owned(),
        3 | 4 => format!("h({})", random_term(random, depth - 1)),
        _ => format!("g({},{})", random_term(random, depth - 1), random_term(random, depth - 1)),
    }
}

fn successors(problem: &Problem, source: &Term) -> Vec<Step> {
    let mut steps = Vec::new();
    for (position, _) in source.subterms_with_positions() {
        for rule in 0..problem.rules().len() {
            let mut derivation = Derivation::new(source.clone());
            steps.extend(derivation.apply(problem, rule, &position, |_| None).cloned());
        }
    }
    steps
}

#[test]
fn finds_exactly_the_steps_between_two_terms() {
    let rules = ["g(x,y) -> x", "g(x,y) -> g(y,x)", "g(x,x) -> h(x)", "h(x) -> h(h(x))", "a -> b"];
    let mut system = System::new(&rules);
    let problem = system.problem();
    let mut random = fastrand::Rng::with_seed(1);
    let key = |step: &Step| (step.rule, step.position.clone());
    for _ in 0..300 {
        let [source, other] = [(); 2].map(|()| system.term(&random_term(&mut random, 4)));
        let steps = successors(&problem, &source);
        for target in steps.iter().map(|step| &step.result).chain([&source, &other]) {
            let expected = steps.iter().filter(|step| step.result == *target).map(key);
            let found = steps_between(&problem, &source, target).map(|step| key(&step));
            assert_eq!(found.collect::<BTreeSet<_>>(), expected.collect());
        }
    }
}

#[test]
fn rebuilds_a_loop_from_its_terms() {
    let mut system = System::new(TOYAMA);
    let problem = system.problem();
    let mut derivation = Derivation::new(system.term("f(0, 1, g(0,1))"));
    assert_eq!(derivation.extend_to(&problem, &system.term("f(0, 0, 0)")), None);
    for term in ["f(g(0,1), g(0,1), g(0,1))", "f(0, g(0,1), g(0,1))", "f(0, 1, g(0,1))"] {
        derivation.extend_to(&problem, &system.term(term)).unwrap();
    }
    let witness = check(&problem, derivation.closings().next().unwrap()).unwrap();
    assert_eq!(witness.steps().iter().map(|step| step.rule).collect::<Vec<_>>(), [0, 1, 2]);
}

#[test]
fn closes_at_every_instance_of_the_start() {
    let mut system = System::new(&["f(x, x) -> g(f(a, b), f(f(x, x), f(x, x)))"]);
    let problem = system.problem();
    let mut derivation = Derivation::new(system.term("f(x, x)"));
    derivation.apply(&problem, 0, &[], |_| None).unwrap();
    let hole = |candidate| check(&problem, candidate).unwrap().context().hole.clone();
    let holes: Vec<_> = derivation.closings().map(hole).collect();
    assert_eq!(holes, [vec![1], vec![1, 0], vec![1, 1]]);
}
