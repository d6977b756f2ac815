//! The sweep against plain enumeration, on small generated systems.

use fastrand::Rng;
use tpdb_input::{Problem, Strategy, Term, Variable};

use crate::proof::loops::check;
use crate::rewriting::Derivation;
use crate::{EngineChoice, Reason, Search, Verdict};

fn random_term(rng: &mut Rng, depth: u32, leaves: &[&str]) -> String {
    match if depth == 0 { 0 } else { rng.u8(..4) } {
        0 => leaves[rng.usize(..leaves.len())].to_owned(),
        1 => format!("(f {})", random_term(rng, depth - 1, leaves)),
        _ => format!(
            "(g {} {})",
            random_term(rng, depth - 1, leaves),
            random_term(rng, depth - 1, leaves)
        ),
    }
}

/// Meets the variable condition, and need not be left-linear.
fn random_system(seed: u64) -> String {
    let mut rng = Rng::with_seed(seed);
    let mut text = "(format TRS) (fun a 0) (fun b 0) (fun f 1) (fun g 2)".to_owned();
    for _ in 0..rng.u8(2..5) {
        let lhs = random_term(&mut rng, 2, &["a", "b", "x", "y"]);
        let leaves: Vec<&str> =
            ["a", "b", "x", "y"].into_iter().filter(|it| *it < "x" || lhs.contains(it)).collect();
        if lhs != "x" && lhs != "y" {
            text += &format!(" (rule {lhs} {})", random_term(&mut rng, 2, &leaves));
        }
    }
    text
}

fn parse(text: String) -> Problem {
    Problem::parse(text, "generated", None).unwrap()
}

/// All terms within a depth, over four variables: enough for words, and for binary trees of depth 2.
fn terms(problem: &Problem, depth: usize) -> Vec<Term> {
    let below = depth.checked_sub(1).map_or(Vec::new(), |depth| terms(problem, depth));
    let mut all: Vec<Term> = (0..4).map(|index| Variable::new(index).into()).collect();
    for symbol in problem.signature().symbols() {
        let tuples = (0..problem.signature().arity(symbol)).fold(vec![vec![]], |tuples, _| {
            let extend = |tuple: &Vec<Term>| {
                below
                    .iter()
                    .map(|it| [tuple.clone(), vec![it.clone()]].concat())
                    .collect::<Vec<_>>()
            };
            tuples.iter().flat_map(extend).collect()
        });
        all.extend(tuples.into_iter().map(|arguments| Term::apply(symbol, arguments)));
    }
    all
}

fn extends_to_loop(problem: &Problem, derivation: &Derivation, steps: usize, depth: usize) -> bool {
    let positions = derivation.last().subterms_with_positions().map(|(position, _)| position);
    steps > 0
        && positions
            .flat_map(|at| (0..problem.rules().len()).map(move |rule| (rule, at.clone())))
            .any(|(rule, at)| {
                let mut longer = derivation.clone();
                longer
                    .apply(problem, rule, &at, |_| None)
                    .is_some_and(|step| step.result.depth() <= depth)
                    && (longer.closings().any(|it| check(problem, it).is_ok())
                        || extends_to_loop(problem, &longer, steps - 1, depth))
            })
}

/// Asserts that, and says whether there is a loop.
fn agrees_with_enumeration(problem: &Problem, steps: usize, depth: usize) -> bool {
    let starts_loop = |start| extends_to_loop(problem, &Derivation::new(start), steps, depth);
    let expected = terms(problem, depth).into_iter().any(starts_loop);
    let rules = problem.rules();
    match Search::new(problem).jobs(1).steps(steps..=steps).depth(depth..=depth).run().verdict {
        Verdict::No(witness) => {
            assert!(expected && witness.steps().len() <= steps, "{rules:?}");
            for engine in [EngineChoice::Sat, EngineChoice::Unfold] {
                let unbounded = Search::new(problem).jobs(1).engine(engine).run().verdict;
                assert!(matches!(unbounded, Verdict::No(_)), "{engine:?} loses it: {rules:?}");
            }
        }
        Verdict::Maybe(reason) => {
            // A formula with a solution that the checker rejects rules nothing out.
            let may_reject =
                matches!(problem.strategy(), Strategy::Innermost | Strategy::Outermost);
            let is_settled = reason == Reason::RuledOut { steps, depth };
            assert!(!expected && (is_settled || may_reject), "{reason}: {rules:?}");
        }
    }
    expected
}

#[test]
fn the_verdict_for_given_bounds_is_that_of_enumeration() {
    let has_loop = |&seed: &u64| {
        let (steps, depth) = (1 + seed as usize % 3, 1 + usize::from(seed % 4 > 0));
        agrees_with_enumeration(&parse(random_system(seed)), steps, depth)
    };
    let loops = (0..150).filter(has_loop).count();
    assert!((30..120).contains(&loops), "{loops} loops make a one-sided test");
}

#[test]
fn the_verdict_under_a_strategy_is_that_of_enumeration() {
    let variants: [fn(String) -> Problem; 4] = [
        |text| parse(text).with_strategy(Strategy::Innermost),
        |text| parse(text).with_strategy(Strategy::Outermost),
        |text| parse(text.replace("TRS", "CSTRS").replace("g 2", "g 2 :replacement-map (2)")),
        |text| parse(text.replace(") (rule", " :cost 0) (rule").replacen(" :cost 0", "", 1)),
    ];
    for variant in variants {
        let has_loop = |&seed: &u64| {
            let (steps, depth) = (1 + seed as usize % 2, 1 + usize::from(seed % 3 == 0));
            agrees_with_enumeration(&variant(random_system(seed)), steps, depth)
        };
        let loops = (0..90).filter(has_loop).count();
        assert!((4..70).contains(&loops), "{loops} loops make a one-sided test");
    }
}

fn finds(rules: &str) -> Option<usize> {
    let problem = Problem::parse(format!("(format TRS) {rules}"), "test", None).unwrap();
    match Search::new(&problem).jobs(1).engine(EngineChoice::Sat).run().verdict {
        Verdict::No(witness) => Some(witness.steps().len()),
        Verdict::Maybe(_) => None,
    }
}

#[test]
fn a_loop_need_not_be_well_sorted() {
    let rules = "(fun f 3) (fun g 2) (fun a 0) (fun b 0)
        (rule (f a b x) (f x x x)) (rule (g x y) x) (rule (g x y) y)";
    assert!(finds(rules).is_some());
}

/// Each system has a loop, as its first rule is made from a derivation of the others.
#[test]
fn closures_find_planted_string_loops() {
    let term = |word: &str| word.chars().rfold("x".to_owned(), |rest, a| format!("({a} {rest})"));
    for seed in 0..40 {
        let mut rng = Rng::with_seed(seed);
        let mut word =
            |lengths| -> String { (0..rng.usize(lengths)).map(|_| rng.char('a'..='c')).collect() };
        let rules = [(); 2].map(|()| (word(2..4), word(0..3)));
        let (left, right) = (word(0..2), word(0..2));
        let redexes = format!("{}{}", rules[0].0, rules[1].0);
        let start = format!("d{}{}d", rules[0].1, rules[1].1);
        let planted = (start, format!("{left}d{redexes}d{right}"));
        let text =
            rules.iter().chain([&planted]).map(|(l, r)| format!("(rule {} {})", term(l), term(r)));
        let text = "(fun a 1) (fun b 1) (fun c 1) (fun d 1)".to_owned() + &text.collect::<String>();
        assert!(finds(&text).is_some(), "seed {seed}: {text}");
    }
}

#[test]
fn the_verdict_on_strings_is_that_of_enumeration() {
    let mut loops = 0;
    for seed in 0..60 {
        let mut rng = Rng::with_seed(seed);
        let mut word = |lengths| {
            (0..rng.usize(lengths))
                .fold("x".into(), |x, _| format!("({} {x})", rng.char('a'..='b')))
        };
        let rules = [(); 2].map(|()| format!("(rule {} {})", word(2..4), word(1..5))).concat();
        let text = format!("(format TRS) (fun a 1) (fun b 1) {rules}");
        loops += usize::from(agrees_with_enumeration(
            &Problem::parse(text, "generated", None).unwrap(),
            4,
            5,
        ));
    }
    assert!((10..50).contains(&loops), "{loops} loops make a one-sided test");
}
