//! Reading a string system backwards.
//!
//! **Theorem.** Under full rewriting, `u → v` by some rules just if the reverse of `u` rewrites to
//! the reverse of `v` by the reversed rules. So one system terminates just if the other does. The same
//! holds for cycles.

use tpdb_input::{Problem, Rule, Term};

use super::{PlainRules, Rejection, cycles, derived};

/// The problem with both sides of each rule reversed.
pub(super) fn mirror(problem: &Problem) -> Result<Problem, Rejection> {
    PlainRules::of(problem)
        .map(drop)
        .or_else(|reason| cycles::rules(problem).map(drop).or(Err(reason)))?;
    let mirrored = |rule: &Rule| {
        let (lhs, rhs) = (reversed(rule.lhs())?, reversed(rule.rhs())?);
        let is_on_words = lhs.variables() == rhs.variables() && rule.conditions().is_empty();
        is_on_words.then(|| if rule.is_weak() { Rule::weak(lhs, rhs) } else { Rule::new(lhs, rhs) })
    };
    let rules: Option<Vec<Rule>> = problem.rules().iter().map(mirrored).collect();
    Ok(derived::with_rules(problem, rules.ok_or(Rejection::NoWords)?.into_iter())
        .build()
        .with_semantics(problem.semantics()))
}

/// `None` unless the term is a word: unary symbols over a variable.
fn reversed(term: &Term) -> Option<Term> {
    let end = term.subterms().find_map(Term::as_variable)?;
    term.subterms().try_fold(Term::from(end), |word, subterm| match subterm {
        Term::Variable(_) => Some(word),
        Term::Apply(letter, below) => (below.len() == 1).then(|| Term::apply(*letter, [word])),
    })
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::rewriting::notation::System;

    #[test]
    fn words_are_reversed_and_other_terms_refused() {
        let mirrored =
            mirror(&System::new(&["a(b(b(x))) -> c(a(x))", "a(x) ->= x"]).problem()).unwrap();
        let sides =
            mirrored.rules().iter().flat_map(Rule::terms).map(|it| mirrored.show(it).to_string());
        assert_eq!(Vec::from_iter(sides), ["b(b(a(x)))", "a(c(x))", "a(x)", "x"]);
        assert!(mirrored.rules()[1].is_weak());
        for rule in ["a(c) -> a(c)", "a(x) -> b(y)", "f(x, y) -> x"] {
            assert_eq!(
                mirror(&System::new(&[rule]).problem()).err(),
                Some(Rejection::NoWords),
                "{rule}"
            );
        }
    }
}
