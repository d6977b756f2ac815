//! Problems that are made from another, and number its symbols and variables as it does.

use tpdb_input::{Malformed, Problem, ProblemBuilder, Rule, Variable};

/// A problem with the signature, the strategy and the Q of `given`, and with these rules over it.
pub(crate) fn with_rules(given: &Problem, rules: impl Iterator<Item = Rule>) -> ProblemBuilder {
    let mut builder = unrestricted(given, rules);
    if let Some(q) = given.q() {
        builder.q(q.iter().cloned()).expect("the terms of Q are well-formed");
    }
    builder.strategy(given.strategy());
    builder
}

/// A problem of full rewriting with the signature of `given`, and with these rules over it.
pub(crate) fn unrestricted(given: &Problem, rules: impl Iterator<Item = Rule>) -> ProblemBuilder {
    let build = || -> Result<ProblemBuilder, Malformed> {
        let (mut builder, signature) = (Problem::builder(), given.signature());
        for variable in (0..given.variable_count()).map(Variable::new) {
            builder.variable(&given.variable_name(variable))?;
        }
        for symbol in signature.symbols() {
            builder.symbol(signature.name(symbol), signature.arity(symbol))?;
            if let Some(active) = signature.replacement_map(symbol) {
                builder.replacement_map(symbol, active.iter().copied())?;
            }
            if let Some((arguments, result)) =
                signature.argument_sorts(symbol).zip(signature.result_sort(symbol))
            {
                let arguments = arguments.iter().map(|&sort| signature.sort_name(sort));
                builder.sorts(symbol, arguments, signature.sort_name(result))?;
            }
        }
        rules.into_iter().try_for_each(|rule| builder.rule(rule).map(drop))?;
        Ok(builder)
    };
    build().expect("the parts of a well-formed problem are well-formed")
}

/// `wanted`, with as many primes as set it apart from the problem's symbols.
pub(crate) fn fresh_name(problem: &Problem, wanted: &str) -> String {
    let mut name = wanted.to_owned();
    while problem.signature().find(&name).is_some() {
        name.push('\'');
    }
    name
}
