//! The sweep against plain enumeration, on small generated systems.

use fastrand::Rng;
use tpdb_input::{Problem, Term, Variable};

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
fn random_system(seed: u64) -> Problem {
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
    Problem::parse(text, "generated", None).unwrap()
}

/// All terms within a depth of at most 2, which have at most four variables.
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
                    && (longer.closings().next().is_some()
                        || extends_to_loop(problem, &longer, steps - 1, depth))
            })
}

#[test]
fn the_verdict_for_given_bounds_is_that_of_enumeration() {
    let mut loops = 0;
    for seed in 0..150 {
        let problem = random_system(seed);
        let (steps, depth) = (1 + seed as usize % 3, 1 + usize::from(seed % 4 > 0));
        let starts_loop = |start| extends_to_loop(&problem, &Derivation::new(start), steps, depth);
        let expected = terms(&problem, depth).into_iter().any(starts_loop);
        match Search::new(&problem).jobs(1).steps(steps..=steps).depth(depth..=depth).run().verdict
        {
            Verdict::No(witness) => {
                assert!(expected && witness.steps().len() <= steps, "seed {seed}");
                let chains = Search::new(&problem).jobs(1).engine(EngineChoice::Sat).run();
                assert!(
                    matches!(chains.verdict, Verdict::No(_)),
                    "seed {seed}: chains miss the loop"
                );
                loops += 1;
            }
            Verdict::Maybe(reason) => {
                assert!(
                    !expected && reason == Reason::RuledOut { steps, depth },
                    "seed {seed}: {reason}"
                );
            }
        }
    }
    assert!((30..120).contains(&loops), "{loops} loops make a one-sided test");
}
