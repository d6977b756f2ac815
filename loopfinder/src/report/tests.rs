//! The reports, on small loops, awkward names and deep terms.

use serde_json::{Value, json};
use tpdb_input::{Problem, Term};

use super::*;
use crate::proof::loops::{Candidate, Context, Step, Substitution, check};
use crate::rewriting::Derivation;
use crate::rewriting::notation::System;
use crate::search::outcome::{Attempt, AttemptResult, Reason, Verdict};

pub(super) const GROWING: &str = "f(x) -> c(a, f(s(x)), x)";

/// The loop that starts at the first left side and applies that rule at each position in turn.
pub(super) fn outcome(system: &System, positions: &[&[usize]]) -> Outcome {
    let problem = system.problem();
    let steps = positions.iter().map(|position| (0, position.to_vec()));
    derived(&problem, problem.rules()[0].lhs().clone(), steps)
}

/// The loop that applies each rule at its position in turn.
pub(super) fn derived(
    problem: &Problem,
    start: Term,
    steps: impl IntoIterator<Item = (usize, Vec<usize>)>,
) -> Outcome {
    let mut derivation = Derivation::new(start);
    for (rule, position) in steps {
        derivation.apply(problem, rule, &position, |_| None).unwrap();
    }
    let witness = check(problem, derivation.closings().next().unwrap()).unwrap();
    Outcome { verdict: Verdict::No(witness), ..Outcome::maybe(Reason::Exhausted) }
}

/// A loop of `length + 2` steps, in which `l` walks past `length` letters. All terms end in `end`.
pub(super) fn walk(length: usize, end: &str) -> Outcome {
    let mut system = System::new(&["l(a(x)) -> a(l(x))", &format!("l(r({end})) -> s({end})")]);
    let [start, stop] = ["s", "r"].map(|letter| system.term(&format!("{letter}({end})")));
    let road = system.power("a", length, stop);
    let rhs = system.power("l", 1, road);
    system.0.rule(Rule::new(start.clone(), rhs)).unwrap();
    let moves = (0..=length).map(|at| (usize::from(at == length), vec![0; at]));
    derived(&system.problem(), start, [(2, Vec::new())].into_iter().chain(moves))
}

pub(super) fn report(outcome: &Outcome, format: Format) -> String {
    let mut bytes = Vec::new();
    outcome.write(format, &mut bytes).unwrap();
    String::from_utf8(bytes).unwrap()
}

pub(super) fn one_step(rule: &str, format: Format) -> String {
    report(&outcome(&System::new(&[rule]), &[&[]]), format)
}

fn parsed(text: &str) -> Value {
    serde_json::from_str(text).unwrap()
}

#[test]
fn text_shows_each_step_then_context_and_substitution() {
    let expected = "\
NO
The term t rewrites in 2 steps to C[tσ], and so on for ever.

t = f(x)
      rule 1 at the root
 -> c(a, f(s(x)), x)
      rule 1 at position 2
 -> c(a, c(a, f(s(s(x))), s(x)), x)

Context       C = c(a, c(a, □, s(x)), x)
Substitution  σ = {x ↦ s(s(x))}

Rule 1: f(x) -> c(a, f(s(x)), x)
";
    assert_eq!(report(&outcome(&System::new(&[GROWING]), &[&[], &[1]]), Format::Text), expected);
}

#[test]
fn text_shows_words_as_words() {
    let expected = "\
NO
The word w rewrites in 1 step to u w v, and so on for ever.

w = a b
      rule 1 at letter 1
 -> a b c d

Prefix  u = ε
Suffix  v = c d

Rule 1: a b -> a b c d
";
    assert_eq!(one_step("a(b(x)) -> a(b(c(d(x))))", Format::Text), expected);
}

#[test]
fn json_holds_terms_in_prefix_order() {
    let rhs = json!([["c", 3], ["a", 0], ["f", 1], ["s", 1], "x", "x"]);
    let expected = json!({
        "start": [["f", 1], "x"],
        "steps": [{ "rule": 1, "position": [], "result": rhs }],
        "context": [["c", 3], ["a", 0], null, "x"],
        "hole": [2],
        "substitution": [{ "variable": "x", "term": [["s", 1], "x"] }],
        "rules": [{ "number": 1, "weak": false, "pair": false, "lhs": [["f", 1], "x"], "rhs": rhs }],
    });
    assert_eq!(parsed(&one_step(GROWING, Format::Json))["loop"], expected);
}

#[test]
fn cpf_splits_the_context_around_the_hole() {
    let expected = "<funContext><name>c</name><before><funapp><name>a</name></funapp></before>\
                    <box/><after><var>x</var></after></funContext></loop>";
    assert!(one_step(GROWING, Format::Cpf).contains(expected));
}

#[test]
fn maybe_says_what_was_ruled_out() {
    let outcome = Outcome::maybe(Reason::RuledOut { steps: 2, depth: 3 });
    let message = "no loop of at most 2 steps has all its terms within depth 3";
    for format in [Format::Text, Format::Cpf] {
        assert_eq!(report(&outcome, format), format!("MAYBE\nReason: {message}.\n"));
    }
    let object = parsed(&report(&outcome, Format::Json));
    let reason = json!({ "kind": "ruled_out", "message": message, "steps": 2, "depth": 3 });
    assert_eq!((&object["reason"], &object["loop"]), (&reason, &Value::Null));
}

#[test]
fn names_stay_text() {
    let name = "<&\"\\\n\u{1b}";
    let rule = format!("{name} -> {name}");
    assert!(one_step(&rule, Format::Text).contains("t = <&\"\\\\n\\u{1b}\n"));
    assert!(one_step(&rule, Format::Cpf).contains("<name>&lt;&amp;\"\\&#10;\\u{1b}</name>"));
    assert_eq!(parsed(&one_step(&rule, Format::Json))["loop"]["start"], json!([[name, 0]]));
}

#[test]
fn deep_terms_are_written_in_full_or_folded() {
    const DEPTH: usize = 100_000;
    let mut system = System::new(&[]);
    let start = system.term("b");
    let deep = system.power("@", DEPTH, start.clone());
    system.0.rule(Rule::new(start, deep.clone())).unwrap();
    let problem = system.problem();
    let candidate = Candidate {
        start: problem.rules()[0].lhs().clone(),
        steps: vec![Step { rule: 0, position: Vec::new(), result: deep.clone() }],
        context: Context { term: deep, hole: vec![0; DEPTH] },
        substitution: Substitution::new(),
    };
    let verdict = Verdict::No(check(&problem, candidate).unwrap());
    let outcome = Outcome { verdict, ..Outcome::maybe(Reason::Exhausted) };
    // The step, the context and the rule hold the word; a certificate states the rule twice.
    // JSON has a plain loop both as `proof` and as `loop`.
    for (format, copies) in [(Format::Text, 3), (Format::Json, 6), (Format::Cpf, 4)] {
        assert_eq!(report(&outcome, format).matches('@').count(), copies * DEPTH);
    }
    assert_eq!(parsed(&report(&outcome, Format::Json))["loop"]["hole"][DEPTH - 1], 1);
    for format in [Format::Html, Format::Latex] {
        let text = report(&outcome, format);
        assert!(text.len() < 50_000 && text.contains("99984 levels"), "{text}");
    }
}

#[test]
fn a_timeout_says_whether_formulas_were_left_out() {
    for (result, is_said) in [(AttemptResult::Skipped, true), (AttemptResult::Unknown, false)] {
        let (steps, depth, variables, clauses) = (50, 8, 0, 0);
        let (encode_seconds, solve_seconds) = (0.0, 0.0);
        let attempt = Attempt {
            steps,
            depth,
            states: None,
            variables,
            clauses,
            encode_seconds,
            solve_seconds,
            result,
        };
        let outcome = Outcome { attempts: vec![attempt], ..Outcome::maybe(Reason::Timeout) };
        for text in [Format::Text, Format::Json].map(|format| report(&outcome, format)) {
            assert!(text.contains("time limit"), "{text}");
            assert_eq!(text.contains("memory budget was left out"), is_said, "{text}");
        }
    }
}

/// The outcome of a search that ends with a loop.
fn solved(text: &str) -> Outcome {
    let outcome =
        crate::Search::new(&Problem::parse(text, "test.trs", None).unwrap()).jobs(1).run();
    assert_eq!(outcome.verdict.answer(), "NO", "{text}");
    outcome
}

fn written(outcome: &Outcome, format: Format) -> String {
    let mut bytes = Vec::new();
    outcome.write(format, &mut bytes).unwrap();
    String::from_utf8(bytes).unwrap()
}

#[test]
fn every_format_names_an_extra_variable_and_a_skipped_section() {
    let outcome = solved("(VAR x nil) (RULES f(x) -> g(nil)) (FLAVOUR mild)");
    for format in [Format::Text, Format::Json, Format::Cpf, Format::Html, Format::Latex] {
        let report = written(&outcome, format);
        assert!(
            report.contains("extra variable nil") && report.contains("the value f(x)"),
            "{report}"
        );
        assert!(report.contains("unknown section FLAVOUR was skipped"), "{report}");
    }
}

#[test]
fn a_certificate_has_the_form_that_ceta_takes_or_a_warning() {
    let cases = [
        ("(RULES a -> a  b ->= c) (STRATEGY INNERMOST)", "<ignoreRelativePart>", false),
        ("(RULES a -> b  b ->= a) (STRATEGY INNERMOST)", "<relative/>", true),
        ("(VAR x) (RULES x -> a) (STRATEGY INNERMOST)", "<variableConditionViolated/>", false),
        ("(VAR x) (RULES x -> a) (STRATEGY OUTERMOST)", "<loop>", true),
        ("(RULES a -> a  b -> c) (Q b)", "<innermostLhss><funapp><name>b</name></funapp></", false),
    ];
    for (text, element, is_warned) in cases {
        let outcome = solved(text);
        assert!(written(&outcome, Format::Cpf).contains(element), "{text}");
        assert_eq!(outcome.certificate_warning().is_some(), is_warned, "{text}");
    }
}
