//! Other solvers give the emitted formulas the verdict of `solve`.

use std::collections::BTreeSet;
use std::fs;
use std::process::Command;

use co4::Formula;

use crate::output_of;
use crate::problem::{CODES, Problem, seeds};
use crate::variable_map::VariableMap;

/// The variables that are true in CaDiCaL's model, if it finds one.
fn cadical(dimacs: &[u8]) -> Option<BTreeSet<u32>> {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("formula.cnf");
    fs::write(&path, dimacs).unwrap();
    let output = output_of(Command::new("cadical").args(["-q", "--strict"]).arg(path), &[10, 20]);
    let literals = output.lines().filter_map(|line| line.strip_prefix("v "));
    let positive = literals.flat_map(str::split_whitespace).filter_map(|it| it.parse().ok());
    output.contains("s SATISFIABLE").then(|| positive.collect())
}

fn abc_satisfies(formula: &Formula) -> bool {
    let folder = tempfile::tempdir().unwrap();
    formula.write_aiger(fs::File::create(folder.path().join("formula.aig")).unwrap()).unwrap();
    let script = ["-c", "read_aiger formula.aig; sat"];
    let output = output_of(Command::new("berkeley-abc").current_dir(&folder).args(script), &[0]);
    assert!(output.contains("SATISFIABLE"), "no verdict in: {output}");
    !output.contains("UNSATISFIABLE")
}

/// Says whether the problem is satisfiable.
fn check(problem: &Problem) -> bool {
    let is_satisfiable = !problem.solutions.is_empty();
    for code in CODES {
        let context = format!("{code:?} on\n{}", problem.description);
        let query = problem.query(code);
        assert_eq!(query.solve().unwrap().is_some(), is_satisfiable, "solve, {context}");
        let formula = query.encode().unwrap();
        assert_eq!(abc_satisfies(&formula), is_satisfiable, "ABC, {context}");

        let mut dimacs = Vec::new();
        formula.write_dimacs(&mut dimacs).unwrap();
        let model = cadical(&dimacs);
        assert_eq!(model.is_some(), is_satisfiable, "CaDiCaL, {context}");
        let Some(model) = model else { continue };

        // The map omits the variables that do not matter, so a model may stand for several values.
        let map = VariableMap::read(str::from_utf8(&dimacs).unwrap());
        let read = problem.values.iter().filter(|value| map.allows(&model, value));
        let read: BTreeSet<_> = read.map(ToString::to_string).collect();
        assert!(!read.is_empty() && read.is_subset(&problem.solutions), "{read:?}, {context}");
    }
    is_satisfiable
}

#[test]
fn generated_formulas_get_the_same_verdict() {
    let verdicts: Vec<bool> = seeds(100).map(|seed| check(&Problem::generated(seed))).collect();
    assert!(verdicts.contains(&true) && verdicts.contains(&false));
}

#[test]
fn formulas_without_gates_get_the_same_verdict() {
    for (body, on_true) in [("True", true), ("False", false), ("x", true), ("not x", false)] {
        let definitions = format!("subject :: Bool -> Bool\nsubject x = {body}");
        assert_eq!(check(&Problem::new(&definitions, "fromKnown True", &["True"])), on_true);
        let free = Problem::new(&definitions, "complete", &["False", "True"]);
        assert_eq!(check(&free), body != "False");
    }
}

#[test]
fn formulas_that_need_search_get_the_same_verdict() {
    let pairs: Vec<_> = (0..32 * 32).map(|n| format!("({}, {})", n / 32, n % 32)).collect();
    for (product, is_composite) in [(437, true), (439, false)] {
        let definitions = format!("subject (a, b) = a * b == {product}");
        let problem = Problem::new(&definitions, "knownTuple2 (uNat 5) (uNat 5)", &pairs);
        assert_eq!(check(&problem), is_composite);
    }
}
