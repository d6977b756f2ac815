use fastrand::Rng;

use super::heights::{Reduction, reduce};
use super::matching::matcher;
use super::names::Names;
use super::unify::unifiers;
use crate::proof::pattern::{Images, Linear};
use crate::rewriting::notation::System;
use crate::rewriting::patterns::random::{random_height, random_images, random_pattern};
use crate::{Cancel, EngineChoice, Format, Proof, ProofKind, Proofs, Search};

#[test]
fn each_unifier_unifies() {
    let (mut rng, mut found) = (Rng::with_seed(1), 0);
    for _ in 0..3000 {
        let (own, other) = (random_pattern(&mut rng, 2), random_pattern(&mut rng, 2));
        let foreign = Names::of(&other).foreign().apply(&other).unwrap();
        for unifier in unifiers(&foreign, &own) {
            assert_eq!(unifier.apply(&foreign), unifier.apply(&own), "{unifier:?}");
            found += usize::from(own.has_tower() && foreign.has_tower());
        }
    }
    assert!(found > 200, "{found}");
}

/// Matching is not complete: it misses some instances in which a tower vanishes or merges with another.
#[test]
fn most_instances_are_matched() {
    let (mut rng, mut matched) = (Rng::with_seed(2), 0);
    for _ in 0..2000 {
        let pattern = random_pattern(&mut rng, 2);
        let Some(instance) = random_images(&mut rng).apply(&pattern) else { continue };
        if let Some(images) = matcher(&pattern, &instance) {
            assert_eq!(images.apply(&pattern), Some(instance));
            matched += 1;
        }
    }
    assert!(matched > 1600, "{matched}");
}

#[test]
fn the_cases_of_an_equation_cover_its_small_solutions() {
    let mut rng = Rng::with_seed(3);
    let points = || (0..7 * 7 * 7).map(|it: u16| [it % 7, it / 7 % 7, it / 49]);
    let at = |linear: &Linear, point: [u16; 3]| {
        let counters = point.into_iter().map(Linear::constant).enumerate().collect();
        Images { variables: Vec::new(), counters }.linear(linear).unwrap().constant
    };
    for _ in 0..100 {
        let left = random_height(&mut rng).plus(&Linear::of(rng.u16(..4), 2, 0)).unwrap();
        let right = random_height(&mut rng);
        let Reduction::Cases(cases) = reduce(&left, &right) else {
            assert_eq!(left, right);
            continue;
        };
        for solution in points().filter(|&it| at(&left, it) == at(&right, it)) {
            let covers = |case: &Images| {
                points()
                    .any(|it| [0, 1, 2].map(|counter| at(&case.counter(counter), it)) == solution)
            };
            assert!(cases.iter().any(covers), "{left:?} = {right:?} at {solution:?}");
        }
    }
}

/// The report in one format. The proof must also come back from JSON.
fn prove(rules: &[&str], proofs: Proofs, format: Format) -> String {
    let problem = System::new(rules).problem();
    let conclusion =
        Search::new(&problem).jobs(1).engine(EngineChoice::Patterns).proofs(proofs).prove();
    let [json, report] = [Format::Json, format].map(|format| {
        let mut bytes = Vec::new();
        conclusion.write(format, &mut bytes).unwrap();
        String::from_utf8(bytes).unwrap()
    });
    assert_eq!(
        Proof::check(&problem, json.as_bytes(), &Cancel::new()).map(|it| it.kind()),
        Ok(ProofKind::Pattern)
    );
    report
}

#[test]
fn comparisons_refills_and_lists_get_a_pattern_rule() {
    let systems: [&[&str]; 4] = [
        &[
            "f(t, x, y) -> f(gt(x, y), d(x), s(y))",
            "gt(s(x), s(y)) -> gt(x, y)",
            "gt(s(x), 0) -> t",
            "d(s(x)) -> s(s(d(x)))",
            "d(0) -> 0",
        ],
        &[
            "f(x, s(s(y))) -> f(s(x), y)",
            "f(x, 0) -> g(f(0, d(s(x))))",
            "d(s(x)) -> s(s(d(x)))",
            "d(0) -> 0",
        ],
        &["f(x, p(y, y)) -> f(p(x, x), y)", "f(x, 0) -> f(0, p(x, x))"],
        &[
            "f(t, x) -> f(e(l(x), l(x)), c(a, x))",
            "l(c(x, y)) -> s(l(y))",
            "l(n) -> 0",
            "e(s(x), s(y)) -> e(x, y)",
            "e(0, 0) -> t",
        ],
    ];
    for rules in systems {
        assert!(prove(rules, Proofs::Certifiable, Format::Cpf).contains("<nonLoop>"), "{rules:?}");
    }
}

#[test]
fn a_marker_that_bounces_in_a_word_gets_a_word_pattern() {
    let rules =
        ["r(a(x)) -> a(r(x))", "r(e(x)) -> l(a(e(x)))", "a(l(x)) -> l(a(x))", "b(l(x)) -> b(r(x))"];
    assert!(prove(&rules, Proofs::Certifiable, Format::Cpf).contains("<selfEmbeddingDP>"));
    assert!(prove(&rules, Proofs::All, Format::Text).contains("a^n"));
}

#[test]
fn a_marker_may_travel_through_a_term_although_cpf_cannot_say_so() {
    let rules = [
        "top(up(x), y) -> top(down(x), y)",
        "down(c(x, y)) -> c(down(x), y)",
        "down(0) -> up(c(0, 0))",
        "c(up(x), y) -> up(c(x, y))",
    ];
    assert!(prove(&rules, Proofs::All, Format::Text).contains("[c(□, 0)]^(n+1)(0)"));
    assert!(prove(&rules, Proofs::All, Format::Cpf).starts_with("MAYBE"));
}

#[test]
fn a_lemma_may_repeat_several_steps() {
    let rules = [
        "f(t, x) -> f(even(x), s(s(x)))",
        "even(s(x)) -> odd(x)",
        "odd(s(x)) -> even(x)",
        "even(0) -> t",
    ];
    let text = prove(&rules, Proofs::All, Format::Text);
    assert!(
        text.contains("even(s^(2n)(x)) ->* even(x)") || text.contains("odd(s^(2n)(x)) ->* odd(x)"),
        "{text}"
    );
}
