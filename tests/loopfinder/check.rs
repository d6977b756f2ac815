//! `--check`.

use crate::batch::{OUTER_LOOP, folder, run_in};
use crate::{GROWING, TOYAMA, answer};

fn result(problem: &str) -> String {
    answer("--format json --proofs all -", problem)
}

#[test]
fn a_stored_proof_is_accepted_and_reported_in_any_format() {
    for problem in [TOYAMA, GROWING] {
        let folder = folder(&[("problem", problem), ("result", &result(problem))]);
        let check = |options| run_in(&folder, &format!("{options} --check result problem"), 0).0;
        assert_eq!(check("--quiet"), "NO\n");
        assert!(check("--format latex").starts_with("% NO\n"));

        let from_stdin = format!("--quiet --check - {}", folder.path().join("problem").display());
        assert_eq!(answer(&from_stdin, &check("--format json")), "NO\n");
    }
}

#[test]
fn what_proves_nothing_exits_with_1_and_says_why() {
    let maybe = answer("--format json --steps 1 --depth 1 -", TOYAMA);
    let folder = folder(&[
        ("toyama", TOYAMA),
        ("outer", OUTER_LOOP),
        ("outer.json", &result(OUTER_LOOP)),
        ("growing.json", &result(GROWING)),
        ("maybe.json", &maybe),
    ]);
    run_in(&folder, "--check outer.json outer", 0);
    let cases = [
        ("outer.json --strategy innermost outer", "rejected: round 1 breaks the strategy"),
        ("outer.json --category PTRS_Standard outer", "not decided"),
        ("outer.json --category SRS_Cycle outer", "rejected: cycle rewriting"),
        ("growing.json toyama", "rejected: the problem has no symbol"),
        ("maybe.json toyama", "rejected: the result has no proof"),
    ];
    for (options, cause) in cases {
        let (out, message) = run_in(&folder, &format!("--check {options}"), 1);
        assert!(out.is_empty() && message.contains(cause), "{options}: {message}");
    }
}

#[test]
fn bad_input_exits_with_2_and_says_where() {
    let padded = result(TOYAMA) + &" ".repeat(1 << 16);
    let folder = folder(&[
        ("toyama", TOYAMA),
        ("torn", "{\n\"proof\": {"),
        ("padded", &padded),
        ("empty", ""),
    ]);
    run_in(&folder, "--check padded toyama", 0);
    let cases = [
        ("torn toyama", "line 2"),
        ("absent toyama", "absent: cannot read"),
        ("padded --memory 1 toyama", "--memory raises"),
        ("padded empty", "the input is empty"),
        ("padded toyama toyama", "one problem"),
        ("- -", "standard input cannot be both"),
        ("padded --serve", "cannot be used with"),
    ];
    for (options, cause) in cases {
        let (out, message) = run_in(&folder, &format!("--check {options}"), 2);
        assert!(out.is_empty() && message.contains(cause), "{options}: {message}");
    }
}

#[test]
fn the_time_limit_holds_while_the_result_never_comes() {
    use std::process::{Command, Stdio};

    let folder = folder(&[("toyama", TOYAMA)]);
    let mut command = Command::new(crate::BINARY);
    command.args(["--timeout", "0.05", "--check", "-", "toyama"]).current_dir(&folder);
    let mut child = command.stdin(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
    let _open_input = child.stdin.take();
    let output = child.wait_with_output().unwrap();
    assert_eq!(output.status.code(), Some(1));
    assert!(String::from_utf8_lossy(&output.stderr).contains("not decided: time ran out"));
}
