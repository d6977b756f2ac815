//! Stored proofs come back as they were, and no other text gets through.

use fastrand::Rng;
use serde_json::{Value, json};
use tpdb_input::Problem;

use super::{CheckError, MOST_TRANSFORMATIONS};
use crate::{Answer, Cancel, Conclusion, Format, Proof};

const SHIFTING: &str = "(VAR x) (RULES f(x) -> g(f(s(x))))";
/// Its loop is not innermost, but its rules do not overlap.
const EAGER: &str = "(VAR x) (RULES f(x) -> f(a)  a -> b) (STRATEGY INNERMOST)";
/// The words `s r…r e` grow, as `l` runs to the left and comes back as `r r`.
const BOUNCING: &str = "(RULES r e -> l e, r l -> l r, s l -> s r r)";
const BOUNCING_MIRRORED: &str = "(RULES e r -> e l, l r -> r l, l s -> r r s)";
const FLIPPING: &str = "(VAR x) (RULES f(x) -> g(x)  g(x) -> f(s(x)))";

fn shifting() -> Value {
    let result = json!([["g", 1], ["f", 1], ["s", 1], "x"]);
    json!({
        "kind": "loop",
        "transformations": [],
        "start": [["f", 1], "x"],
        "steps": [{ "rule": 1, "position": [], "result": result }],
        "context": [["g", 1], null],
        "hole": [1],
        "substitution": [{ "variable": "x", "term": [["s", 1], "x"] }],
    })
}

fn eager() -> Value {
    json!({
        "kind": "transformed_loop",
        "transformations": [{ "kind": "switch_to_full" }],
        "start": [["f", 1], ["a", 0]],
        "steps": [{ "rule": 1, "position": [], "result": [["f", 1], ["a", 0]] }],
        "hole": [],
    })
}

fn transitions(all: &[(Option<&str>, &[usize], usize)]) -> Value {
    all.iter().map(|it| json!({ "symbol": it.0, "arguments": it.1, "target": it.2 })).collect()
}

fn bouncing() -> Value {
    let transitions = transitions(&[
        (None, &[], 1),
        (Some("e"), &[1], 2),
        (Some("r"), &[2], 3),
        (Some("l"), &[2], 3),
        (Some("s"), &[3], 4),
    ]);
    json!({
        "kind": "automaton",
        "transformations": [],
        "states": 4,
        "accepting": 4,
        "transitions": transitions,
        "moves": [[3, 2]],
        "rules": [1, 2, 3],
        "lemmas": [],
    })
}

fn flipping() -> Value {
    let steps = json!([
        { "rule": 1, "position": [], "result": [["g", 1], "x"] },
        { "rule": 2, "position": [], "result": [["f", 1], ["s", 1], "x"] },
    ]);
    json!({
        "kind": "automaton",
        "transformations": [],
        "states": 2,
        "accepting": 2,
        "transitions": transitions(&[(None, &[], 1), (Some("s"), &[1], 1), (Some("f"), &[1], 2)]),
        "moves": [],
        "rules": [],
        "lemmas": [{ "start": [["f", 1], "x"], "steps": steps }],
    })
}

/// A proof of each kind and with each transformation, beside its problem.
fn samples() -> Vec<(&'static str, Value)> {
    let mirror = json!([{ "kind": "mirror" }]);
    vec![
        (SHIFTING, shifting()),
        (EAGER, eager()),
        (BOUNCING, bouncing()),
        (BOUNCING_MIRRORED, with(bouncing(), "/transformations", mirror)),
        (FLIPPING, flipping()),
    ]
}

fn with(mut proof: Value, pointer: &str, part: Value) -> Value {
    *proof.pointer_mut(pointer).unwrap() = part;
    proof
}

fn check(problem: &str, result: impl ToString) -> Result<Proof, CheckError> {
    let problem = Problem::parse(problem, "test", None).unwrap();
    Proof::check(&problem, result.to_string().as_bytes(), &Cancel::new())
}

fn report(proof: &Proof, format: Format) -> String {
    let mut bytes = Vec::new();
    Conclusion::new(Answer::No(proof.clone())).write(format, &mut bytes).unwrap();
    String::from_utf8(bytes).unwrap()
}

#[test]
fn each_kind_of_proof_comes_back_as_it_was_stored() {
    for (problem, given) in samples() {
        let written = report(&check(problem, json!({ "proof": given })).unwrap(), Format::Json);
        let result: Value = serde_json::from_str(&written).unwrap();
        for (name, value) in given.as_object().unwrap() {
            assert_eq!(&result["proof"][name], value, "{name} of {problem}");
        }
        assert_eq!(result["loop"].is_null(), given["kind"] != "loop");
        assert_eq!(report(&check(problem, &written).unwrap(), Format::Json), written);
    }
}

#[test]
fn a_proposed_loop_needs_no_context_or_substitution_and_may_have_its_own_variables() {
    let steps =
        json!([{ "rule": 1, "position": [], "result": [["g", 1], ["f", 1], ["s", 1], "new"] }]);
    let proposal = json!({ "loop": { "start": [["f", 1], "new"], "steps": steps, "hole": [1] } });
    let proof = check(SHIFTING, format!("\u{feff}{proposal}")).unwrap();
    assert_eq!(proof.as_loop().unwrap().substitution().len(), 1);
    assert!(check(SHIFTING, report(&proof, Format::Json)).is_ok());
}

#[test]
fn a_tampered_proof_is_rejected_with_the_reason() {
    let mirror = json!([{ "kind": "mirror" }]);
    let cases = [
        (SHIFTING, shifting(), "/steps", json!([]), "context"),
        (SHIFTING, shifting(), "/steps/0/rule", json!(usize::MAX), "no instance"),
        (SHIFTING, shifting(), "/steps/0/position", json!([2]), "no such position"),
        (SHIFTING, shifting(), "/start/0/0", json!("h"), "no symbol `h`"),
        (SHIFTING, shifting(), "/context/0/0", json!("s"), "context"),
        (SHIFTING, shifting(), "/substitution", json!([]), "substitution"),
        (EAGER, eager(), "/transformations", json!([]), "strategy"),
        (EAGER, eager(), "/transformations", mirror, "full rewriting"),
        (BOUNCING, bouncing(), "/rules", json!([1, 2]), "accepts a term"),
        (BOUNCING, bouncing(), "/rules/0", json!(4), "rule 4"),
        (BOUNCING, bouncing(), "/moves", json!([]), "accepts a term"),
        (BOUNCING, bouncing(), "/accepting", json!(5), "state"),
        (BOUNCING, bouncing(), "/states", json!(usize::MAX), "too many states"),
        (BOUNCING, bouncing(), "/transitions", json!([]), "accepts no term"),
        (BOUNCING_MIRRORED, bouncing(), "/transformations", json!([]), "accepts a term"),
        (FLIPPING, flipping(), "/lemmas/0/steps/1/rule", json!(1), "step 2"),
        (FLIPPING, flipping(), "/lemmas/0/steps", json!([]), "no step"),
    ];
    for (problem, proof, pointer, part, cause) in cases {
        let result = check(problem, json!({ "proof": with(proof, pointer, part) }));
        let is_as_expected = matches!(&result, Err(CheckError::Rejected(it)) if it.contains(cause));
        assert!(is_as_expected, "{pointer} of {problem}: {result:?}");
    }
}

#[test]
fn neither_copy_of_a_plain_loop_may_be_wrong() {
    let wrong = with(shifting(), "/steps/0/rule", json!(2));
    for (proof, plain) in [(&wrong, &shifting()), (&shifting(), &wrong)] {
        let result = check(SHIFTING, json!({ "proof": proof, "loop": plain }));
        assert!(matches!(result, Err(CheckError::Rejected(_))));
    }
}

#[test]
fn malformed_text_is_refused_with_the_cause() {
    let damaged = |pointer, part| json!({ "proof": with(shifting(), pointer, part) }).to_string();
    let cases = [
        (String::new(), "line 1"),
        ("{}".into(), "no field `proof` or `loop`"),
        ("{}\n{}".into(), "line 2"),
        (r#"{"format_version": 2}"#.into(), "version 2"),
        (format!(r#"{{"proof": {}"#, "[".repeat(100_000)), "line 1"),
        (damaged("/kind", json!("\u{1b}")), r"`\u{1b}` is not known"),
        (damaged("/kind", json!("automaton")), "missing field"),
        (damaged("/transformations", json!([{ "kind": "magic" }])), "magic"),
        (damaged("/steps/0/rule", json!(0)), "nonzero"),
        (damaged("/start", json!([])), "arities"),
        (damaged("/start", json!(["x", "x"])), "arities"),
        (damaged("/start/0/1", json!(usize::MAX)), "arities"),
        (damaged("/start/1", Value::Null), "hole"),
        (damaged("/start/1", json!(1)), "expected a variable's name"),
    ];
    for (text, cause) in cases {
        let result = check(SHIFTING, text);
        let is_as_expected =
            matches!(&result, Err(CheckError::Malformed(it)) if it.contains(cause));
        assert!(is_as_expected, "{cause}: {result:?}");
    }
}

#[test]
fn a_long_chain_and_a_cancelled_check_are_undecided() {
    let chain = json!(vec![json!({ "kind": "mirror" }); MOST_TRANSFORMATIONS + 1]);
    let result = json!({ "proof": with(bouncing(), "/transformations", chain) });
    assert!(matches!(check(BOUNCING, result), Err(CheckError::Undecided(_))));

    let cancel = Cancel::new();
    cancel.cancel();
    for (text, proof) in samples() {
        let (problem, json) = (Problem::parse(text, "test", None), json!({ "proof": proof }));
        let result = Proof::check(&problem.unwrap(), json.to_string().as_bytes(), &cancel);
        assert!(matches!(result, Err(CheckError::Undecided(_))), "{text}: {result:?}");
    }
}

#[test]
fn a_short_text_cannot_ask_for_many_high_towers() {
    let tower = json!([{ "word": [{ "symbol": "s", "arguments": [null] }], "height": [290] }, "x"]);
    let variables = vec![json!({ "variable": "x", "pattern": tower }); 8000];
    let recurrence = json!({ "context": [null], "variables": variables, "counters": [] });
    let proof = json!({ "kind": "pattern", "lemmas": [], "start": ["x"], "steps": [], "recurrence": recurrence });
    assert!(matches!(check(SHIFTING, json!({ "proof": proof })), Err(CheckError::Undecided(_))));
}

#[test]
fn a_very_deep_term_needs_no_large_stack() {
    let tower = r#"["s",1],"#.repeat(100_000);
    let step =
        format!(r#"{{"rule":1,"position":[],"result":[["g",1],["f",1],["s",1],{tower}"x"]}}"#);
    let json =
        format!(r#"{{"loop":{{"start":[["f",1],{tower}"x"],"steps":[{step}],"hole":[1]}}}}"#);
    assert!(report(&check(SHIFTING, json).unwrap(), Format::Text).starts_with("NO\n"));
}

/// The pointers to all parts of `value`, which is at `pointer`.
fn parts(value: &Value, pointer: String) -> Vec<String> {
    let below: Vec<(String, &Value)> = match value {
        Value::Array(items) => {
            items.iter().enumerate().map(|(at, it)| (at.to_string(), it)).collect()
        }
        Value::Object(fields) => fields.iter().map(|(name, it)| (name.clone(), it)).collect(),
        _ => Vec::new(),
    };
    let inner = below.into_iter().flat_map(|(name, it)| parts(it, format!("{pointer}/{name}")));
    inner.chain([pointer.clone()]).collect()
}

#[test]
fn no_mutant_proves_that_a_terminating_system_does_not_terminate() {
    // Each has the symbols and the number of rules of its sample.
    let terminating = [
        "(VAR x) (RULES f(s(x)) -> g(f(x)))",
        "(VAR x) (RULES f(a) -> f(a)  a -> b) (STRATEGY INNERMOST)",
        "(RULES r e -> l e, r l -> l r, s l -> s)",
        "(RULES e r -> e l, l r -> r l, l s -> s)",
        "(VAR x) (RULES f(x) -> g(x)  g(s(x)) -> f(x))",
    ];
    let mut rng = Rng::with_seed(1);
    for ((_, proof), problem) in samples().into_iter().zip(terminating) {
        for _ in 0..300 {
            let mut mutant = proof.clone();
            for _ in 0..rng.usize(..4) {
                let pointers = parts(&mutant, String::new());
                let [from, to] = [(); 2].map(|()| rng.choice(&pointers).unwrap());
                let part = match mutant.pointer(to) {
                    Some(Value::Number(_)) => json!(rng.usize(1..5)),
                    _ => mutant.pointer(from).unwrap().clone(),
                };
                mutant = with(mutant, to, part);
            }
            assert!(check(problem, json!({ "proof": mutant })).is_err(), "{problem}: {mutant}");
        }
    }
}
