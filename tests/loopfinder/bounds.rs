//! The SAT engine, and what it says of given bounds.

use serde_json::Value;

use crate::{TOYAMA, answer, loopfinder};

fn json(options: &str, input: &str) -> Value {
    serde_json::from_str(&answer(&format!("--format json {options} -"), input)).unwrap()
}

#[test]
fn toyamas_loop_needs_no_bounds() {
    assert!(answer("--engine sat --xtc -", TOYAMA).starts_with("NO\n"));
}

#[test]
fn toyamas_loop_comes_from_one_small_formula() {
    let outcome = json("--steps 3 --depth 2", TOYAMA);
    assert_eq!(outcome["loop"]["steps"].as_array().unwrap().len(), 3);
    let [attempt] = &outcome["attempts"].as_array().unwrap()[..] else { panic!("{outcome}") };
    assert!(attempt["clauses"].as_u64().unwrap() <= 7000, "{attempt}");
}

#[test]
fn exhausted_bounds_are_named() {
    let text = answer("--steps 2 --depth 2 -", TOYAMA);
    assert!(text.starts_with("MAYBE\n"), "{text}");
    assert!(text.contains("at most 2 steps has all its terms within depth 2"), "{text}");
    assert_eq!(json("--steps 1..3 --depth 0..1", TOYAMA)["reason"]["kind"], "ruled_out");
}

#[test]
fn verbose_lists_the_formulas() {
    let run = loopfinder("--verbose --steps 2 --depth 2 -", TOYAMA).assert().success();
    assert!(String::from_utf8_lossy(&run.get_output().stderr).contains("steps 2, depth 2: unsat"));
}

#[test]
fn one_worker_always_finds_the_same_loop() {
    let run = || answer("--engine sat --jobs 1 -", TOYAMA);
    assert_eq!(run(), run());
}

#[test]
fn a_formula_beyond_the_memory_budget_is_left_out_and_rules_nothing_out() {
    let outcome = json("--memory 1 --steps 20 --depth 5", TOYAMA);
    assert_eq!(outcome["reason"]["kind"], "memory");
    assert!(outcome["attempts"].as_array().unwrap().iter().any(|it| it["result"] == "skipped"));
}
