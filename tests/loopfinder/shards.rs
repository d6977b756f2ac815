//! The shards together do what the whole does, and nothing twice.

use serde_json::{Value, json};

use crate::batch::{folder, run_in};
use crate::{EXTRA_VARIABLE, NO_LOOP, TOYAMA, answer, json_lines};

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
    for (problem, jobs) in [(terms, 1), (terms, 2), (NO_LOOP, 1), (NO_LOOP, 2)] {
        assert_divided(|shard| {
            let outcome = bounded(&format!("--jobs {jobs} {shard}"), problem);
            // Only the whole has tried enough to rule the bounds out.
            assert_eq!(outcome["reason"]["kind"] == "ruled_out", shard.is_empty(), "{outcome}");
            let formula = |it: &Value| {
                json!([it["steps"], it["depth"], it["variables"], it["clauses"]]).to_string()
            };
            outcome["attempts"].as_array().unwrap().iter().map(formula).collect()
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
