//! What AProVE and COPS write.

use std::collections::BTreeSet;

use tpdb_input::{Goal, Problem, StartTerms, Strategy, Unsupported};

use crate::{assert_refused, assert_unsupported, read, rules};

pub const CHAINS: &str = "(VAR x) (EDGES 1 -> 2 2->1) (Q g(x) b)
(PAIRS F(x) -> G(g(x))  G(b) -> F(b)) (RULES g(x) -> b) (NOT MINIMAL) (STARTTERM UNRESTRICTED)";

fn q(problem: &Problem) -> Option<Vec<String>> {
    Some(problem.q()?.iter().map(|term| problem.show(term).to_string()).collect())
}

#[test]
fn keeps_q_and_the_dependency_graph() {
    let problem = read(CHAINS);
    assert_eq!(q(&problem).unwrap(), ["g(x)", "b"]);
    assert_eq!(problem.edges(), Some(&BTreeSet::from([(0, 1), (1, 0)])));
    assert_eq!((problem.warnings(), problem.skipped_sections()), (&[][..], &[][..]));
    assert_eq!(problem, read(CHAINS.replace("NOT ", "")));
    assert_ne!(problem, read(CHAINS.replace("2->1", "")));
    assert_ne!(problem, read(CHAINS.replace("g(x) b", "b")));
    assert_eq!(read("(PAIRS A -> A) (EDGES)").edges(), Some(&BTreeSet::new()));
    assert_eq!(q(&read("(RULES a -> b)")), None);
}

#[test]
fn q_holds_words_in_a_string_system() {
    assert_eq!(
        q(&read("(RULES a b -> b) (Q a x, b) (Q c)")).unwrap(),
        ["a(x(x_))", "b(x_)", "c(x_)"]
    );
    assert_eq!(q(&read("(RULES a -> b) (Q a b)")).unwrap(), ["a", "b"]);
}

#[test]
fn errors_have_a_place_and_a_cause() {
    let cases = [
        ("(PAIRS A -> A) (EDGES ^1 -> 2)", "there is no pair 2"),
        ("(PAIRS A -> A) (EDGES 1 -> ^0)", "from 1"),
        ("(PAIRS A -> A) (EDGES 1 ^1)", "expected `->`"),
        ("(RULES a -> b) (NOT ^INNERMOST)", "expected `MINIMAL`"),
        ("(RULES f(a) -> b) (Q ^f)", "two arities"),
        ("(RULES f(a) -> b) (Q a ^-> b)", "expected a term"),
        ("(RULES a -> b) (^q a)", "write `(Q ...)`"),
        ("(PAIRS A -> A) (^EDGE 1 -> 1)", "write `(EDGES ...)`"),
        ("(format TRS) (STRATEGY INNERMOST) (STRATEGY ^OUTERMOST)", "contradicts"),
    ];
    cases.into_iter().for_each(|(marked, cause)| assert_refused(marked, cause));
}

#[test]
fn another_question_is_unsupported() {
    let question = |name: &str| Unsupported::Question(name.into());
    for (text, kind) in [
        ("(PROBLEM COMMUTATION) (RULES a -> b) (RULES b -> a)", question("COMMUTATION")),
        ("(PROBLEM INFEASIBILITY) (RULES a -> a) (CONDITION a == b)", question("INFEASIBILITY")),
        ("(RULES a -> a) (CONDITION a == b)", Unsupported::Section("CONDITION".into())),
        ("(RULES a -> a) (INITIAL b)", Unsupported::Section("INITIAL".into())),
        ("(GOAL CONFLUENCE) (format TRS)", question("CONFLUENCE")),
        ("(format CTRS oriented) (infeasible? (= x y))", question("INFEASIBILITY")),
        ("(GOAL COMPLEXITY) (STRATEGY PARALLELINNERMOST) (RULES)", Unsupported::ParallelComplexity),
    ] {
        assert_unsupported(text, kind);
    }
}

#[test]
fn keeps_the_question_in_aproves_spelling() {
    assert_eq!(read("(RULES a -> b) (STRATEGY PARALLELINNERMOST)").strategy(), Strategy::Innermost);
    let ari = read("(GOAL COMPLEXITY) (format TRS) (STRATEGY OUTERMOST) (STARTTERM BASIC)");
    assert_eq!((ari.goal(), ari.strategy()), (Goal::Complexity, Strategy::Outermost));
    assert_eq!(ari.start_terms(), &StartTerms::ConstructorBased);
}

#[test]
fn unknown_sections_are_listed_once() {
    let problem = read("(NOTE a) (COMMENT b) (RULES a -> b) (ORIGIN c) (NOTE d)");
    assert_eq!(problem.skipped_sections(), ["NOTE", "ORIGIN"]);
    assert_eq!(problem, read("(RULES a -> b)"));
}

#[test]
fn comments_hide_no_section() {
    for (before, after) in [
        (r#"(COMMENT "step 2) fails")"#, ""),
        (r#"(COMMENT "(")"#, r#"(COMMENT ")")"#),
        (r#"(COMMENT a 5" disk)"#, r#"(COMMENT a 3" disk)"#),
        (r#"(COMMENT (5") or 3")"#, ""),
        ("; first (\n;; second\n", "; last )"),
    ] {
        let problem = read(format!("{before} (STRATEGY INNERMOST) {after}\n(RULES a -> b)"));
        assert_eq!(problem, read("(STRATEGY INNERMOST) (RULES a -> b)"), "{before}");
    }
}

#[test]
fn a_sign_may_cling_to_the_term_after_it() {
    let tight = read("(VAR x) (RULES f(x)->g(x)|f(x)->x, g(x)->a  g(x)->=x  a ->b)");
    assert_eq!(
        tight,
        read("(VAR x) (RULES f(x) -> g(x) | f(x) -> x, g(x) -> a  g(x) ->= x  a -> b)")
    );
    assert_eq!(rules(&read("(RULES ->a(b) -> b)")), ["->a(b) -> b"]);
}

#[test]
fn an_extra_variable_that_may_be_a_constant_gets_a_warning() {
    let file = |rule| read(format!("(format CTRS join) (fun f 2) (fun nil 0) (rule {rule})"));
    let problem = file("(f nil l) (f Nil Nil)");
    assert!(matches!(problem.warnings(), [it] if it.message().starts_with("`Nil` is an extra")));
    for rule in ["(f nil l) l", "nil y", "nil l (= nil l)"] {
        assert_eq!(file(rule).warnings(), []);
    }
}

#[test]
fn only_the_white_space_of_xml_is_trimmed() {
    let symbol = |name| format!("<funcsym><name> {name}\n</name><arity>0</arity></funcsym>");
    let names = ["a", "a\u{a0}", "\u{2003}a", "a\u{85}", "\u{3000}"];
    let symbols = names.map(symbol).concat();
    let problem = read(format!(
        "<problem type='termination'><trs><rules/><signature>{symbols}</signature></trs>\
         <strategy>FULL</strategy></problem>"
    ));
    let signature = problem.signature();
    assert_eq!(signature.symbols().map(|it| signature.name(it)).collect::<Vec<_>>(), names);
}
