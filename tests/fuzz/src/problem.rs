//! Reading rewrite systems, and writing them again.

use std::fmt::Debug;

use tpdb_input::{Format, Problem, Rule, Term, Variable};

use crate::render;

/// Reads bytes, and shows the warnings or the error. What was read must mean the same after a trip
/// through each format that can express it.
pub fn read(bytes: &[u8], format: Option<Format>) {
    let problem = match Problem::parse(bytes, "fuzz", format) {
        Ok(problem) => problem,
        Err(error) => return render(error),
    };
    problem.warnings().iter().for_each(render);
    for format in [Format::Xtc, Format::Ari, Format::Trs, Format::Srs] {
        match problem.export(format) {
            Ok(export) => {
                let text = export.to_string();
                let copy = Problem::parse(&text, "copy", Some(format));
                let copy = copy.unwrap_or_else(|error| panic!("{error}\n{text}"));
                assert_eq!(meaning(&problem), meaning(&copy), "{text}");
            }
            Err(refusal) => render(refusal),
        }
    }
}

/// All that no format may lose: not the names of variables, nor where the weak rules stand.
fn meaning(problem: &Problem) -> impl PartialEq + Debug {
    let mut rules: Vec<_> =
        problem.rules().iter().map(|rule| (rule.is_weak(), nodes(problem, rule))).collect();
    rules.sort_by_key(|&(is_weak, _)| is_weak);
    let condition_type = problem.condition_type().filter(|_| problem.is_conditional());
    (rules, problem.strategy(), problem.start_terms(), problem.goal(), condition_type)
}

/// The rule in prefix notation, with its variables numbered as they come.
fn nodes(problem: &Problem, rule: &Rule) -> Vec<String> {
    let signature = problem.signature();
    let variables: Vec<Variable> = rule.terms().flat_map(Term::variables).collect();
    let node = |term: &Term| match term.root() {
        Some(symbol) => {
            let active: Vec<_> =
                (0..signature.arity(symbol)).map(|at| signature.is_active(symbol, at)).collect();
            format!("{:?}", (signature.name(symbol), active, signature.theory(symbol)))
        }
        None => format!("{:?}", variables.iter().position(|&it| term.as_variable() == Some(it))),
    };
    rule.terms().flat_map(Term::subterms).map(node).collect()
}
