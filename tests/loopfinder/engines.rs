//! Each engine on its own, and the portfolio.

use serde_json::Value;

use crate::answer;

const TOYAMA: &str = "(format TRS) (fun f 3) (fun g 2) (fun a 0) (fun b 0)
    (rule (f a b x) (f x x x)) (rule (g x y) x) (rule (g x y) y)";

fn strings(rules: &[(&str, &str)]) -> String {
    let term = |word: &str| word.chars().rfold("x".to_owned(), |rest, a| format!("({a} {rest})"));
    let rules = rules.iter().map(|(lhs, rhs)| format!("(rule {} {})", term(lhs), term(rhs)));
    "(format TRS) (fun a 1) (fun b 1) (fun c 1)".to_owned() + &rules.collect::<String>()
}

fn result(options: &str, input: &str) -> Value {
    serde_json::from_str(&answer(&format!("--format json {options} -"), input)).unwrap()
}

fn steps(result: &Value) -> usize {
    result["loop"]["steps"].as_array().unwrap().len()
}

#[test]
fn each_engine_finds_toyamas_loop_at_its_shortest() {
    for engine in ["sat", "unfold"] {
        let result = result(&format!("--engine {engine}"), TOYAMA);
        assert_eq!((result["engine"].as_str(), steps(&result)), (Some(engine), 3));
    }
}

#[test]
fn the_portfolio_finds_a_loop_of_exponential_length() {
    let result = result("--jobs 1", &strings(&[("bcaaaaaa", "aaaaaaabcbc")]));
    assert_eq!((result["engine"].as_str(), steps(&result)), (Some("unfold"), 64));
}

#[test]
fn one_worker_prints_the_same_loop_in_every_run() {
    let system = strings(&[("a", "b"), ("abc", "ccaa"), ("cc", "b")]);
    for engine in ["auto", "sat", "unfold"] {
        let run = || answer(&format!("--jobs 1 --engine {engine} -"), &system);
        let first = run();
        assert!(first.starts_with("NO") && first == run(), "{engine}");
    }
}

#[test]
fn unfolding_ends_at_its_memory_budget() {
    let system = strings(&[("aa", "bc"), ("bb", "ac"), ("cc", "ab")]);
    assert_eq!(result("--engine unfold --memory 1", &system)["reason"]["kind"], "memory");
}

#[test]
fn bounds_do_not_go_with_unfolding() {
    assert!(crate::refusal("--engine unfold --steps 3 -", TOYAMA).contains("--steps"));
}
