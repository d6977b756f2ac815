//! Reading rewrite systems, and writing them again.

use std::fmt::Debug;

use tpdb_input::{Format, Problem, Term, Variable};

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
        problem.rules().iter().map(|rule| (rule.is_weak(), nodes(problem, rule.terms()))).collect();
    rules.sort_by_key(|&(is_weak, _)| is_weak);
    let condition_type = problem.condition_type().filter(|_| problem.is_conditional());
    let pairs: Option<Vec<_>> =
        problem.pairs().map(|it| it.iter().map(|pair| nodes(problem, pair.terms())).collect());
    let q: Option<Vec<_>> =
        problem.q().map(|it| it.iter().map(|term| nodes(problem, [term])).collect());
    let question = (problem.strategy(), problem.start_terms(), problem.goal(), condition_type);
    (rules, pairs, problem.edges(), q, question)
}

/// Terms in prefix notation, with their variables numbered as they come.
fn nodes<'a>(problem: &Problem, terms: impl IntoIterator<Item = &'a Term>) -> Vec<String> {
    let terms: Vec<_> = terms.into_iter().collect();
    let signature = problem.signature();
    let variables: Vec<Variable> = terms.iter().flat_map(|term| term.variables()).collect();
    let node = |term: &Term| match term.root() {
        Some(symbol) => {
            let active: Vec<_> =
                (0..signature.arity(symbol)).map(|at| signature.is_active(symbol, at)).collect();
            let arguments = signature.argument_sorts(symbol).unwrap_or_default().iter().copied();
            let sorts: Vec<_> = arguments
                .chain(signature.result_sort(symbol))
                .map(|it| signature.sort_name(it))
                .collect();
            format!("{:?}", (signature.name(symbol), active, signature.theory(symbol), sorts))
        }
        None => format!("{:?}", variables.iter().position(|&it| term.as_variable() == Some(it))),
    };
    terms.into_iter().flat_map(Term::subterms).map(node).collect()
}
