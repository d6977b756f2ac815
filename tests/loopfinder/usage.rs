//! Bad usage and bad input exit with 2, and say why.

use crate::{EXTRA_VARIABLE, answer, refusal, xtc};

#[test]
fn name_and_version_need_no_file() {
    assert_eq!(answer("--name", ""), "loopfinder\n");
    assert_eq!(answer("--version", ""), format!("loopfinder {}\n", env!("CARGO_PKG_VERSION")));
}

#[test]
fn bad_options_are_refused_with_their_cause() {
    let cases = [
        ("", "required"),
        ("--xtc - --ari -", "cannot be used with"),
        ("--cert --format json -", "cannot be used with"),
        ("--timeout 0 -", "positive number"),
        ("--timeout NaN -", "positive number"),
        ("--steps 0 -", "at least one step"),
        ("--steps 4..2 -", "range is empty"),
        ("--depth deep -", "expected a number"),
        ("--jobs 0 -", "from 1 to"),
        ("--memory 0 -", "positive number of MiB"),
        ("--shard 3/2 -", "from 1/N to N/N"),
        ("--engine magic -", "possible values"),
    ];
    for (options, cause) in cases {
        let message = refusal(options, EXTRA_VARIABLE);
        assert!(message.contains(cause), "{options}: {message}");
    }
}

#[test]
fn bad_input_is_refused_with_its_place() {
    assert!(refusal("absent.ari", "").contains("absent.ari"));
    let message = refusal("-", "(format TRS)\n(fun f 1)\n(rule (f x x) x)");
    assert!(message.contains("standard input:3:") && message.contains("`f`"), "{message}");
    assert!(refusal("--xtc -", EXTRA_VARIABLE).starts_with("error: "));
}

#[test]
fn a_category_must_agree_with_the_file() {
    let relative = "(format TRS) (fun a 0) (rule a a :cost 0)";
    let cases = [
        ("TRS_Standard", &*xtc("INNERMOST"), "states innermost rewriting"),
        ("TRS_Outermost", &xtc("FULL"), "states full rewriting"),
        ("TRS_Standard", relative, "has weak rules"),
    ];
    for (category, problem, cause) in cases {
        let message = refusal(&format!("--category {category} -"), problem);
        assert!(message.contains(cause) && message.contains(category), "{message}");
    }
}

#[test]
fn help_has_examples_and_each_shell_has_completions() {
    assert!(answer("--help", "").contains("Examples:\n  loopfinder "));
    for shell in ["bash", "elvish", "fish", "powershell", "zsh"] {
        assert!(answer(&format!("--completions {shell}"), "").contains("output-dir"), "{shell}");
    }
}
