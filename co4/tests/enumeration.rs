//! Solving and counting agree with plain enumeration, on generated programs.

mod generator;
mod problem;

use co4::{Error, FlagCode};
use problem::{CODES, Problem, seeds};

const MAX_BDD_NODES: usize = 1 << 22;

fn check(problem: &Problem, code: FlagCode) -> Result<(), Error> {
    let (query, expected) = (problem.query(code), &problem.solutions);
    let context = format!("{code:?} on\n{}", problem.description);

    match query.solve()? {
        Some(solution) => assert!(expected.contains(&solution.to_string()), "{context}"),
        None => assert!(expected.is_empty(), "{context}"),
    }

    let found = query.solutions()?.take(expected.len() + 1).map(|it| Ok(it?.to_string()));
    let mut found = found.collect::<Result<Vec<_>, Error>>()?;
    found.sort();
    assert_eq!(Vec::from_iter(&found), Vec::from_iter(expected), "{context}");

    let count = query.encode()?.count(MAX_BDD_NODES)?;
    assert_eq!(count.as_u64(), Some(expected.len() as u64), "{context}");
    Ok(())
}

#[test]
fn solving_and_counting_agree_with_enumeration() {
    let (mut unsatisfiable, mut selective) = (0, 0);
    for problem in seeds(150).map(Problem::generated) {
        for code in CODES {
            check(&problem, code)
                .unwrap_or_else(|error| panic!("{error}: {code:?} on\n{}", problem.description));
        }
        let fails = |value: &co4::Value| !problem.solutions.contains(&value.to_string());
        match problem.solutions.len() {
            0 => unsatisfiable += 1,
            _ => selective += usize::from(problem.values.iter().any(fails)),
        }
    }
    println!("{unsatisfiable} without solutions, {selective} with some but not all");
    assert!(unsatisfiable > 10 && selective > 10, "the programs are too trivial");
}

#[test]
fn bits_that_no_value_sets_get_no_variable() {
    let definitions = "subject :: Nat -> Bool\nsubject n = n * n > 0";
    let allocator = "uNat 1 `union` fromKnown (2 ^ 40)";
    let problem = Problem::new(definitions, allocator, &["0", "1", "2 ^ 40"]);
    check(&problem, FlagCode::OneHot).unwrap();

    let mut aiger = Vec::new();
    problem.query(FlagCode::OneHot).encode().unwrap().write_aiger(&mut aiger).unwrap();
    assert!(aiger.ends_with(b"i0 u bit 0\ni1 u bit 40\no0 constraint\n"));
}

/// Ruling these out one by one has Kissat derive a repeated literal.
#[test]
fn a_debug_build_of_kissat_lists_all_values() {
    let definitions = "subject :: (Either Bool Shape, Nat) -> Bool\nsubject _ = True";
    let shapes = "knownDot `union` fromKnown (2 :* C)";
    let allocator =
        format!("knownTuple2 (knownLeft complete `union` knownRight ({shapes})) (uNat 1)");
    let values = ["Left False", "Left True", "Right Dot", "Right (2 :* C)"]
        .map(|it| [0, 1].map(|n| format!("({it}, {n})")));
    let problem = Problem::new(definitions, &allocator, values.as_flattened());
    CODES.into_iter().try_for_each(|code| check(&problem, code)).unwrap();
}
