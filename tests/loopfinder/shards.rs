//! The shards together do what the whole does, and nothing twice.

use serde_json::{Value, json};

use crate::batch::{folder, run_in};
use crate::{EXTRA_VARIABLE, TOYAMA, answer, json_lines};

/// Asserts that the shards' `pieces` are those of the whole, and that each shard has some.
fn assert_divided(pieces: impl Fn(&str) -> Vec<String>) {
    let mut whole = pieces("");
    whole.sort();
    for count in [2, 3] {
        let shard = |number| pieces(&format!("--shard {number}/{count}"));
        let shards: Vec<_> = (1..=count).map(shard).collect();
        assert!(shards.iter().all(|it| !it.is_empty()), "{shards:?}");
        let mut together = shards.concat();
        together.sort();
        assert_eq!(together, whole, "{count} shards");
    }
}

fn bounded(options: &str, problem: &str) -> Value {
    let options = format!("--format json --steps 1..4 --depth 1..3 {options} -");
    serde_json::from_str(&answer(&options, problem)).unwrap()
}

#[test]
fn the_shards_of_a_bounded_search_try_the_formulas_of_the_whole() {
    let terms = "(VAR x y) (RULES f(s(x), y) -> f(x, g(y, x)) g(s(x), y) -> f(x, y))";
    let words = "(RULES a a -> a b a, a b b -> b a)";
    for (problem, jobs) in [(terms, 1), (terms, 2), (words, 1), (words, 2)] {
        assert_divided(|shard| {
            let outcome = bounded(&format!("--jobs {jobs} {shard}"), problem);
            let attempts = outcome["attempts"].as_array().unwrap();
            let has_largest = attempts.iter().any(|it| it["steps"] == 4 && it["depth"] == 3);
            assert_eq!(outcome["reason"]["kind"] == "ruled_out", has_largest, "{outcome}");
            let formula = |it: &Value| {
                json!([it["steps"], it["depth"], it["variables"], it["clauses"]]).to_string()
            };
            attempts.iter().map(formula).collect()
        });
    }
}

#[test]
fn some_shard_finds_the_loop_of_the_whole() {
    let finds = |number| bounded(&format!("--shard {number}/3"), TOYAMA)["answer"] == "NO";
    assert!((1..=3).any(finds));
}

#[test]
fn the_shards_of_a_folder_search_each_file_in_full() {
    let names = ["a.xml", "b/a.xml", "b/c/a.xml", "b/d.xml", "e.xml"];
    let folder = folder(&names.map(|name| (name, TOYAMA)));
    assert_divided(|shard| {
        let (out, _) = run_in(&folder, &format!("--format json --steps 3 --depth 2 {shard} ."), 0);
        let lines = json_lines(&out);
        assert!(lines.iter().all(|line| line["answer"] == "NO"), "{out}");
        lines.iter().map(|line| line["file"].to_string()).collect()
    });
}

#[test]
fn a_shard_may_have_no_file() {
    let (out, _) = run_in(&folder(&[("a.ari", EXTRA_VARIABLE)]), "--shard 2/2 .", 0);
    assert!(out.starts_with("0 problems"), "{out}");
}
