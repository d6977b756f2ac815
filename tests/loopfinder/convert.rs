//! `--convert` prints the problem, or else nothing.

use std::process::{Command, Stdio};

use crate::{BINARY, EXTRA_VARIABLE, answer, refusal, xtc};

#[test]
fn a_problem_comes_back_from_a_tour_of_the_formats() {
    let words = "(RULES\n  a x -> 0 < ,\n  ->= a\n)\n";
    let convert = |text: String, format| answer(&format!("--convert {format} -"), &text);
    assert_eq!(["xtc", "ari", "trs", "srs"].into_iter().fold(words.into(), convert), words);
}

#[test]
fn the_category_and_the_strategy_apply_first() {
    let innermost = answer("--category TRS_Innermost --convert trs -", EXTRA_VARIABLE);
    assert!(innermost.contains("(STRATEGY INNERMOST)"));
    assert!(answer("--strategy outermost --convert xtc -", EXTRA_VARIABLE).contains("OUTERMOST"));
}

#[test]
fn ari_leaves_a_strategy_only_to_a_category() {
    let message = refusal("--convert ari -", &xtc("INNERMOST"));
    assert!(message.contains("innermost strategy; --category TRS_Innermost"), "{message}");
    assert!(refusal("--strategy outermost --convert ari -", EXTRA_VARIABLE).contains("outermost"));
    let converted = answer("--category TRS_Innermost --convert ari -", &xtc("INNERMOST"));
    assert_eq!(converted, "(format TRS)\n(fun a 0)\n(rule a y)\n");
}

#[test]
fn what_would_be_maybe_is_an_error() {
    let cases = [
        ("--convert srs -", EXTRA_VARIABLE, "`g`, which is not unary"),
        ("--convert xtc -", "(format higher-order)", "standard input:1:9: higher-order"),
        ("--convert xtc --category SRS_Cycle -", EXTRA_VARIABLE, "SRS_Cycle"),
        ("--convert xtc --cert -", EXTRA_VARIABLE, "cannot be used with"),
    ];
    for (options, problem, cause) in cases {
        let message = refusal(options, problem);
        assert!(message.contains(cause), "{options}: {message}");
    }
}

#[test]
fn running_out_of_time_is_an_error() {
    let mut command = Command::new(BINARY);
    command.args(["--timeout", "0.05", "--convert", "ari", "-"]).stdin(Stdio::piped());
    let mut child = command.stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
    let _open_input = child.stdin.take();
    let output = child.wait_with_output().unwrap();
    assert_eq!((output.status.code(), &*output.stdout), (Some(2), &b""[..]));
    assert!(String::from_utf8_lossy(&output.stderr).contains("time ran out"));
}
