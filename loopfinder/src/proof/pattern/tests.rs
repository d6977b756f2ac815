//! The normal form against the definition of a tower, and mutants of proofs against naive rewriting.

use fastrand::Rng;
use tpdb_input::{Symbol, Term};

use super::expansion::Valuation;
use super::*;
use crate::proof::Witness;
use crate::rewriting::matcher;
use crate::rewriting::notation::System;
use crate::rewriting::patterns::hole;
use crate::rewriting::patterns::random::{
    random_height, random_images, random_pattern, random_word,
};
use crate::{EngineChoice, Search};

#[test]
fn a_tower_in_normal_form_has_the_values_of_its_definition() {
    let mut rng = Rng::with_seed(1);
    for _ in 0..3000 {
        let (word, height, base) =
            (random_word(&mut rng), random_height(&mut rng), random_pattern(&mut rng, 3));
        let numbers = [rng.u16(..3), rng.u16(..3)];
        let valuation = Valuation::of(|counter| numbers[counter % 2]);
        let copies = valuation.0.linear(&height).unwrap().constant;
        let written_out = valuation
            .value(&base)
            .and_then(|base| (0..copies).try_fold(base, |it, _| it.inside(&word)));
        let value = Pattern::tower(&word, height, base).and_then(|it| valuation.value(&it));
        let written_out = written_out.and_then(|it| valuation.value(&it));
        assert!(
            value == written_out || value.is_none() || written_out.is_none(),
            "{word:?} {height:?}"
        );
    }
}

#[test]
fn an_instance_has_the_values_of_the_pattern_under_the_images() {
    let (mut rng, mut compared) = (Rng::with_seed(2), 0);
    for _ in 0..3000 {
        let (pattern, images) = (random_pattern(&mut rng, 3), random_images(&mut rng));
        let valuation = Valuation::of(|counter| 1 - counter as u16 % 2);
        let of_instance = images.apply(&pattern).and_then(|it| valuation.value(&it));
        if let Some((one, other)) =
            of_instance.zip(valuation.after(&images).and_then(|it| it.value(&pattern)))
        {
            assert_eq!(one, other, "{pattern:?} {images:?}");
            compared += 1;
        }
    }
    assert!(compared > 2000, "{compared}");
}

#[test]
fn the_laws_make_equal_families_equal() {
    let [a, b] = [0, 1].map(|it| Letter::new(Symbol::new(it), [None].into()).unwrap());
    let (ab, ba) = ([a.clone(), b.clone()], [b.clone(), a.clone()]);
    let tower = |word: &[Letter], factor, constant, base| {
        Pattern::tower(word, Linear::of(factor, 0, constant), base).unwrap()
    };
    let a_around = |it: &Pattern| a.around(it).unwrap();
    assert_eq!(tower(&[a.clone(), a.clone()], 1, 1, hole()), tower(&ab[..1], 2, 2, hole()));
    assert_eq!(tower(&ab, 1, 0, a_around(&hole())), a_around(&tower(&ba, 1, 0, hole())));
    assert_eq!(tower(&ab, 1, 1, tower(&ab, 2, 0, hole())), tower(&ab, 3, 1, hole()));
    assert_ne!(tower(&ab, 1, 0, hole()), tower(&ba, 1, 0, hole()));
}

/// Each with a terminating twin, whose last rule is changed a little.
const SYSTEMS: [(&[&str], &str); 4] = [
    (
        &[
            "gt(s(x), s(y)) -> gt(x, y)",
            "gt(s(x), 0) -> t",
            "f(t, x, y) -> f(gt(x, y), s(x), s(y))",
        ],
        "f(t, x, y) -> f(gt(x, y), x, s(y))",
    ),
    (&["f(x, s(y)) -> f(s(x), y)", "f(x, 0) -> f(0, s(x))"], "f(s(x), 0) -> f(0, x)"),
    (
        &["k(x, y) -> x", "b(c(x)) -> d(c(x))", "b(d(x)) -> d(b(x))", "a(d(x)) -> a(b(b(x)))"],
        "a(d(x)) -> a(x)",
    ),
    (
        &[
            "l(c(x, y)) -> s(l(y))",
            "l(n) -> 0",
            "e(s(x)) -> e(x)",
            "e(0) -> t",
            "f(t, x) -> g(f(e(l(x)), c(0, x)))",
        ],
        "f(t, c(0, x)) -> g(f(e(l(x)), x))",
    ),
];

fn solved(problem: &Problem) -> Family {
    let conclusion = Search::new(problem).jobs(1).engine(EngineChoice::Patterns).prove();
    match conclusion.proof().filter(|it| it.chain().is_empty()).map(|it| it.witness()) {
        Some(Witness::Pattern(it)) => it.family().clone(),
        _ => panic!("{}", conclusion.summary()),
    }
}

/// Whether the term rewrites, in one step or more, to one that holds `goal`. A breadth-first search.
fn reaches(problem: &Problem, term: Term, goal: &Term) -> bool {
    let mut seen = indexmap::IndexSet::<Term>::from([term]);
    for index in 0..20_000 {
        let Some(term) = seen.get_index(index).cloned() else { break };
        for (position, subterm) in term.subterms_with_positions() {
            for rule in problem.rules() {
                let Some(images) = matcher(rule.lhs(), subterm) else { continue };
                let next = term
                    .replace(&position, rule.rhs().substitute(|x| images.get(&x).cloned()))
                    .unwrap();
                if next.subterms().any(|it| it == goal) {
                    return true;
                }
                seen.insert(next);
            }
        }
    }
    false
}

fn mutate_pattern(pattern: &mut Pattern, rng: &mut Rng) {
    let mut parts = Vec::new();
    pattern.visit(&mut |it| parts.push(it.clone()));
    let part = rng.choice(parts).unwrap();
    let images = match rng.u8(..3) {
        0 => Images::of_counter(rng.usize(..2), random_height(rng)),
        1 => Images::of_variable(Variable::new(rng.usize(..2)), part),
        _ => return *pattern = part,
    };
    *pattern = images.apply(pattern).unwrap();
}

fn mutate_embedding(embedding: &mut Embedding, rng: &mut Rng) {
    match (rng.u8(..3), rng.choice(&mut embedding.images.variables)) {
        (0, Some((_, image))) => mutate_pattern(image, rng),
        (1, _) => embedding.images.counters.insert(0, (rng.usize(..2), random_height(rng))),
        _ => mutate_pattern(&mut embedding.context, rng),
    }
}

fn mutate_steps(steps: &mut Vec<Step>, rng: &mut Rng) {
    let Some(index) = rng.choice(0..steps.len()) else { return };
    match rng.u8(..5) {
        0 => drop(steps.remove(index)),
        1 => steps[index].by = By::Rule(rng.usize(..5)),
        2 => steps[index].by = By::Lemma(rng.usize(..3)),
        _ => mutate_embedding(&mut steps[index].at, rng),
    }
}

fn mutate(family: &mut Family, rng: &mut Rng) {
    let lemma = rng.choice(&mut family.lemmas).unwrap();
    match rng.u8(..7) {
        0 => mutate_pattern(&mut lemma.lhs, rng),
        1 => mutate_pattern(&mut lemma.rhs, rng),
        2 => mutate_steps(&mut lemma.steps, rng),
        3 => mutate_embedding(&mut lemma.hypothesis, rng),
        4 => mutate_pattern(&mut family.start, rng),
        5 => mutate_steps(&mut family.steps, rng),
        _ => mutate_embedding(&mut family.recurrence, rng),
    }
}

/// Only the first check is asked, so that the second guard cannot cover for it.
#[test]
fn each_accepted_mutant_leads_into_itself_by_naive_rewriting() {
    let (mut rng, mut accepted, cancel) = (Rng::with_seed(3), 0, Cancel::new());
    for (rules, other) in SYSTEMS {
        let mut system = System::new(rules);
        let problem = system.problem();
        let (lhs, rhs) = other.split_once("->").unwrap();
        let kept = problem.rules()[..rules.len() - 1].iter().cloned();
        let changed = tpdb_input::Rule::new(system.term(lhs), system.term(rhs));
        let twin = crate::proof::derived::with_rules(&problem, kept.chain([changed])).build();
        let holds = |problem, family: &Family| {
            verify(PlainRules::of(problem).unwrap(), family, false, &mut Budget::new(&cancel))
                .is_ok()
        };
        let valid = solved(&problem);
        for _ in 0..500 {
            let mut mutant = valid.clone();
            (0..rng.usize(1..3)).for_each(|_| mutate(&mut mutant, &mut rng));
            assert!(!holds(&twin, &mutant), "{mutant:?}");
            if holds(&problem, &mutant) {
                accepted += 1;
                let valuation = Valuation::of(|counter| (accepted + counter as u16) % 3);
                let [term, next] =
                    [&mutant.start, &mutant.recurrence.images.apply(&mutant.start).unwrap()]
                        .map(|it| valuation.value(it).unwrap().to_term().unwrap());
                assert!(reaches(&problem, term, &next), "{mutant:?}");
            }
        }
    }
    assert!((100..1500).contains(&accepted), "{accepted} accepted make a one-sided test");
}

#[test]
fn a_claim_needs_a_step_that_is_always_made() {
    let mut system = System::new(&["f(x, y) -> f(x, y)"]);
    let (problem, cancel) = (system.problem(), Cancel::new());
    let redex = Pattern::of(&system.term("f(x, y)")).unwrap();
    // `f(□', hole)^n(x)`: for `n = 0` there is no hole, and the term is a variable.
    let letter = Letter::new(redex.root().unwrap(), [None, Some(hole())].into()).unwrap();
    let context =
        Pattern::tower(&[letter], Linear::counter(0), redex.arguments()[0].clone()).unwrap();
    let at = |context: &Pattern| Embedding { context: context.clone(), images: Images::default() };
    let family = |context: &Pattern| Family {
        lemmas: Vec::new(),
        start: fill(context, redex.clone()).unwrap(),
        steps: vec![Step { by: By::Rule(0), at: at(context) }],
        recurrence: at(&hole()),
    };
    assert!(accept(&problem, family(&hole()), &cancel).is_ok());
    assert_eq!(accept(&problem, family(&context), &cancel).err(), Some(Rejection::NoStep));
    let without_hole = Family { recurrence: at(&redex), ..family(&hole()) };
    assert_eq!(accept(&problem, without_hole, &cancel).err(), Some(Rejection::NoRecurrence));
}

#[test]
fn the_guard_alone_refuses_a_false_lemma() {
    let problem = System::new(SYSTEMS[1].0).problem();
    let mut family = solved(&problem);
    assert_eq!(expansion::guard(&problem, &family, &Cancel::new()), Ok(()));
    family.lemmas[0].steps.clear();
    assert_eq!(expansion::guard(&problem, &family, &Cancel::new()), Err(Rejection::Expansion));
}
