//! What is written reads back with the same meaning, or is refused with the cause.

mod folder;
mod generated;
mod samples;

use tpdb_input::{ConditionType, Format, Obstacle, Problem, Sort, Term};

const FORMATS: [Format; 4] = [Format::Xtc, Format::Ari, Format::Trs, Format::Srs];

/// All that a problem says, apart from the names of variables, the order of symbols, and how
/// strict and weak rules interleave.
fn meaning(problem: &Problem) -> impl PartialEq + std::fmt::Debug {
    let signature = problem.signature();
    let mut symbols: Vec<_> = signature.symbols().collect();
    symbols.sort_by_key(|&symbol| signature.name(symbol));
    let name = |&sort: &Sort| signature.sort_name(sort);
    let declare = |it| {
        (
            signature.name(it),
            signature.arity(it),
            signature.replacement_map(it),
            signature.theory(it),
            signature.argument_sorts(it).map(|sorts| sorts.iter().map(name).collect::<Vec<_>>()),
            signature.result_sort(it).as_ref().map(name),
        )
    };
    let mut rules: Vec<_> =
        problem.rules().iter().map(|rule| (rule.is_weak(), nodes(rule.terms(), problem))).collect();
    rules.sort_by_key(|&(is_weak, _)| is_weak);
    let conditions = problem.condition_type().unwrap_or(ConditionType::Other);
    (
        symbols.into_iter().map(declare).collect::<Vec<_>>(),
        rules,
        problem
            .pairs()
            .map(|it| it.iter().map(|it| nodes(it.terms(), problem)).collect::<Vec<_>>()),
        problem.edges(),
        problem
            .q()
            .map(|it| it.iter().map(|it| nodes([it].into_iter(), problem)).collect::<Vec<_>>()),
        problem.is_conditional().then_some(conditions),
        (problem.strategy(), problem.goal(), problem.start_terms()),
    )
}

#[derive(Debug, PartialEq)]
enum Node<'a> {
    Symbol(&'a str),
    /// Numbered by first occurrence in its rule.
    Variable(usize),
}

fn nodes<'a>(terms: impl Iterator<Item = &'a Term>, problem: &'a Problem) -> Vec<Node<'a>> {
    let mut variables = indexmap::IndexSet::<_, rustc_hash::FxBuildHasher>::default();
    let node = |term: &Term| match term {
        Term::Apply(symbol, _) => Node::Symbol(problem.signature().name(*symbol)),
        Term::Variable(variable) => Node::Variable(variables.insert_full(*variable).0),
    };
    terms.flat_map(Term::subterms).map(node).collect()
}

/// Checks that the problem comes back unchanged, with its format found from the content alone.
fn round_trip(problem: &Problem, format: Format, origin: &str) -> Result<String, Obstacle> {
    let text = problem.export(format).map_err(|it| it.obstacle().clone())?.to_string();
    let back = Problem::parse(&text, origin, None).unwrap_or_else(|error| panic!("{error}"));
    assert_eq!(meaning(&back), meaning(problem), "{origin} through {format}");
    Ok(text)
}
