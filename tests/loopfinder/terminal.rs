//! What a terminal shows. The `script` of util-linux provides one.

use std::io::{BufRead, BufReader, Write};
use std::process::Stdio;

use assert_cmd::Command;

use crate::batch::folder;
use crate::{BINARY, EXTRA_VARIABLE, NO_LOOP};

const ESCAPE: char = '\x1b';
const LONG_SEARCH: &str = "--timeout 2 --jobs 1 --steps 1..1000 endless.srs";

/// What is sent to the terminal, with these variables before the command and these options after it.
fn screen(variables: &str, options: &str) -> String {
    let folder = folder(&[("loop.ari", EXTRA_VARIABLE), ("endless.srs", NO_LOOP)]);
    let line = format!("{variables} \"$BINARY\" {options}");
    let mut script = Command::new("script");
    script.args(["--quiet", "--command", &line, "/dev/null"]).current_dir(&folder).env_clear();
    script.env("PATH", std::env::var_os("PATH").unwrap());
    let output = script.envs([("TERM", "xterm"), ("BINARY", BINARY)]).output().unwrap();
    String::from_utf8(output.stdout).unwrap()
}

#[test]
fn answers_and_errors_have_colour_unless_it_is_declined() {
    let cases = [("loop.ari", "\x1b[32mNO"), ("absent", "\x1b[31merror"), ("a b", "\x1b[31mERROR")];
    for (options, painted) in cases {
        assert!(screen("", options).contains(painted), "{options}");
        let plain = screen("NO_COLOR=1", options);
        assert!(!plain.is_empty() && !plain.contains(ESCAPE), "{plain:?}");
    }
    assert!(screen("", "--cert loop.ari").starts_with("NO\r\n"));
    assert!(screen("", "loop.ari | cat").starts_with("NO\r\n"));
}

#[test]
fn the_progress_line_is_erased_before_the_answer() {
    let screen = screen("NO_COLOR=1", LONG_SEARCH);
    let (progress, rest) = screen.rsplit_once("\r\x1b[K").expect(&screen);
    assert!(progress.contains("searching, ") && !progress.contains('\n'), "{progress:?}");
    assert!(rest.starts_with("MAYBE\r\n") && !rest.contains(ESCAPE), "{rest:?}");
}

#[test]
fn quiet_shows_no_progress() {
    assert_eq!(screen("NO_COLOR=1", &format!("--quiet {LONG_SEARCH}")), "MAYBE\r\n");
}

#[test]
fn a_pipe_gets_no_progress() {
    assert!(screen("", &format!("{LONG_SEARCH} 2>&1 | cat")).starts_with("MAYBE\r\n"));
}

#[test]
fn ctrl_c_gives_the_answer_and_ends_a_shell_loop() {
    let folder = folder(&[("a.srs", NO_LOOP), ("b.srs", NO_LOOP)]);
    for options in ["a.srs", "a.srs b.srs", "a.srs >answer"] {
        let search = format!("\"$BINARY\" -v --timeout 20 --steps 1..1000 {options}");
        let line = format!("exec bash -c 'for round in 1; do {search}; echo went on; done'");
        let mut script = std::process::Command::new("script");
        script.args(["--quiet", "--command", &line, "/dev/null"]).current_dir(&folder);
        script.envs([("BINARY", BINARY), ("SHELL", "/bin/sh"), ("TERM", "dumb")]);
        let mut child = script.stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().unwrap();
        let mut lines = BufReader::new(child.stdout.take().unwrap()).lines().map(Result::unwrap);
        lines.find(|line| line.starts_with("steps")).unwrap();
        child.stdin.as_ref().unwrap().write_all(b"\x03").unwrap();
        let mut shown: String = lines.collect();
        child.wait().unwrap();
        shown.extend(std::fs::read_to_string(folder.path().join("answer")));
        assert!(shown.contains("cancelled") && !shown.contains("went on"), "{options}: {shown}");
    }
}
