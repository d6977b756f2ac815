//! Bad input, help, and output that cannot be written.

use crate::{CASES, case, co4, command};

/// Each way in which the command writes an answer.
const WRITERS: [&str; 8] = [
    "check",
    "eval --expr 1",
    "solve --entry changes",
    "solve --entry changes --timeout 600",
    "emit --entry changes",
    "emit --entry changes --format aiger --timeout 600",
    "count --entry changes --json",
    "growth --entry anyList --range 1..4",
];

#[test]
fn bad_options_are_named() {
    for (arguments, reason) in [
        ("solve --solutions 0", "a number from 1 up, or `all`"),
        ("solve --timeout -1", "a number of seconds"),
        ("solve --timeout nan", "a number of seconds"),
        ("solve --memory 0", "a whole number from 1"),
        ("solve --depth -1", "expected a number"),
        ("solve --depth n", "only `growth`"),
        ("solve --depth 2 --unknown complete", "cannot be used with"),
        ("count --nodes 0", "a whole number from 1"),
        ("growth --range 5..2", "a range such as"),
        ("emit --format pdf", "dimacs, aiger"),
        ("emit --json", "no JSON form"),
        ("eval", "--expr"),
    ] {
        case(2, arguments).says_only(reason);
    }
}

#[test]
fn bad_questions_are_explained() {
    for (arguments, reason) in [
        ("check missing.hs", "there is no file `missing.hs`"),
        ("solve --entry chnages", "chnages"),
        ("solve --depth 2", "needs a parameter of type `Nat`"),
        ("solve --entry changes --param 1", "parameter"),
        ("solve --entry anyTree --json", "`Tree` is infinite"),
        ("solve --param Red --depth 2", "--param:1:1"),
        ("count --param 6 --unknown 'uNat 2'", "--unknown:1:1"),
        ("eval --expr 'nat 1 - 2'", "undefined"),
        ("eval --expr spin", "function"),
    ] {
        case(2, arguments).says_only(reason);
    }
}

#[test]
fn an_endless_timeout_is_no_limit() {
    for seconds in ["inf", "1e300"] {
        assert_eq!(case(0, &format!("count --entry changes --timeout {seconds}")).out, "6\n");
    }
}

#[test]
fn the_examples_in_the_help_work() {
    let help = co4(0, "solve --help").out;
    let folder = tempfile::tempdir().unwrap();
    let program = help.split_once("factors.hs that holds `").unwrap().1.split('`').next().unwrap();
    std::fs::write(folder.path().join("factors.hs"), program).unwrap();
    let examples: Vec<_> = help.lines().filter_map(|line| line.strip_prefix("  co4 ")).collect();
    assert!(examples.len() >= 6);
    for example in examples {
        let output = command(example).current_dir(folder.path()).output().unwrap();
        assert!(output.status.success() && !output.stdout.is_empty(), "{example}: {output:?}");
    }
}

#[test]
fn a_closed_pipe_ends_the_search_quietly_and_keeps_the_verdict() {
    for (options, code) in
        [("--entry anyList --depth 60 --solutions all", 0), ("--param 37 --depth 4 --json", 1)]
    {
        let (reader, writer) = std::io::pipe().unwrap();
        drop(reader);
        let output = command(&format!("solve {CASES} {options}")).stdout(writer).output().unwrap();
        assert_eq!((output.status.code(), &*output.stderr), (Some(code), &b""[..]));
    }
}

#[test]
#[cfg(target_os = "linux")]
fn a_full_disk_is_an_error() {
    for arguments in WRITERS {
        let full = std::fs::File::options().write(true).open("/dev/full").unwrap();
        let output = command(&format!("{arguments} {CASES}")).stdout(full).output().unwrap();
        assert_eq!(output.status.code(), Some(2), "{arguments}");
        assert!(String::from_utf8_lossy(&output.stderr).contains("cannot write the output"));
    }
}

#[test]
fn a_closed_pipe_ends_every_command_quietly() {
    for arguments in WRITERS {
        let (reader, writer) = std::io::pipe().unwrap();
        drop(reader);
        let output = command(&format!("{arguments} {CASES}")).stdout(writer).output().unwrap();
        assert_eq!((output.status.code(), &*output.stderr), (Some(0), &b""[..]), "{arguments}");
    }
}

#[test]
fn each_shell_has_completions() {
    for shell in ["bash", "elvish", "fish", "powershell", "zsh"] {
        let output = crate::command(&format!("completions {shell}")).output().unwrap();
        assert!(output.status.success(), "{shell}");
        assert!(String::from_utf8_lossy(&output.stdout).contains("no-memo"), "{shell}");
    }
}
