//! Large systems with an easy loop. No size alone may make a search give up.

use loopfinder::{Cancel, Problem, Reason, Search, Verdict};

fn problem(declarations: &str, rules: impl IntoIterator<Item = String>) -> Problem {
    let rules = Vec::from_iter(rules).join("\n");
    Problem::parse(format!("{declarations} (RULES {rules})"), "large.trs", None).unwrap()
}

fn steps(problem: &Problem) -> usize {
    match Search::new(problem).run().verdict {
        Verdict::No(found) => found.steps().len(),
        Verdict::Maybe(reason) => panic!("{reason}"),
    }
}

fn tower(symbol: &str, height: usize, inner: &str) -> String {
    format!("{}{inner}{}", format!("{symbol}(").repeat(height), ")".repeat(height))
}

#[test]
fn a_long_cycle_of_rules_is_followed() {
    let rule = |i: usize| format!("p{i}(u, v, w) -> p{}(v, w, u)", (i + 1) % 1500);
    assert_eq!(steps(&problem("(VAR u v w)", (0..1500).map(rule))), 1500);
    let letter = |i: usize| format!("p{i}(u) -> p{}(u)", (i + 1) % 700);
    assert_eq!(steps(&problem("(VAR u)", (0..700).map(letter))), 700);
}

#[test]
fn few_of_many_rules_for_one_symbol_loop() {
    let table = (0..6000).map(|i| format!("t(u, k(m{i})) -> t(u, k(n{i}))"));
    let cycle = ["t(u, k(on)) -> t(u, k(off))", "t(u, k(off)) -> t(u, k(on))"].map(String::from);
    assert_eq!(steps(&problem("(VAR u)", table.chain(cycle))), 2);
}

#[test]
fn a_rule_may_be_wide_or_deep() {
    let names = Vec::from_iter((0..5000).map(|i| format!("v{i}")));
    let reversed = Vec::from_iter(names.iter().rev().cloned());
    let wide = format!("w({}) -> w({})", names.join(","), reversed.join(","));
    for strategy in ["", "(STRATEGY INNERMOST)"] {
        assert_eq!(
            steps(&problem(&format!("(VAR {}) {strategy}", names.join(" ")), [wide.clone()])),
            1
        );
    }
    let deep = format!("w({}) -> w({})", tower("s", 3000, "u"), tower("s", 3001, "u"));
    assert_eq!(steps(&problem("(VAR u) (STRATEGY INNERMOST)", [deep])), 1);
}

#[test]
fn every_call_of_a_rule_counts() {
    let calls = Vec::from_iter((0..500).map(|i| format!("p(n{i})"))).join(",");
    assert_eq!(steps(&problem("", [format!("p(m) -> list({calls}, box(p(m)))")])), 1);
}

#[test]
fn a_repeated_variable_does_not_make_a_deep_context_undecidable() {
    let rules = [format!("p(u, v) -> {}", tower("s", 700, "p(v, u)")), "s(p(u, u)) -> u".into()];
    assert_eq!(steps(&problem("(VAR u v) (STRATEGY OUTERMOST)", rules)), 1);
}

#[test]
fn a_cancelled_search_checks_nothing() {
    let cancel = Cancel::new();
    cancel.cancel();
    let problem = problem("(VAR u v) (STRATEGY OUTERMOST)", ["p(u) -> s(v)".into()]);
    let verdict = Search::new(&problem).cancel(&cancel).run().verdict;
    assert!(matches!(verdict, Verdict::Maybe(Reason::Cancelled)));
}
