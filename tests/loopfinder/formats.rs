//! Every format is read, from a file or from standard input.

use crate::{answer, loopfinder, refusal};

#[test]
fn the_text_formats_are_found_from_the_content() {
    let cases = [
        ("(VAR x y) (RULES f(x, y) -> g(f(s(x), y)))", "NO\n"),
        ("(RULES a b -> b b a a)", "NO\n"),
        ("(RULES a -> , ->= a)", "NO\n"),
        ("(RULES a -> b  c ->= c)", "MAYBE\n"),
        ("(RULES x a -> a x x)", "MAYBE\n"),
        ("(RULES f(a) -> f(a)  a -> b) (STRATEGY INNERMOST)", "MAYBE\n"),
        ("(RULES a -> a) (THEORY (EQUATIONS a == b))", "MAYBE\n"),
    ];
    for (problem, expected) in cases {
        assert_eq!(answer("--quiet --steps 1..3 --depth 0..8 -", problem), expected, "{problem}");
    }
}

#[test]
fn an_option_overrules_the_content() {
    assert!(answer("--convert ari --trs -", "(RULES a -> a)").contains("(fun a 0)"));
    assert!(answer("--convert ari --srs -", "(RULES a -> a)").contains("(fun a 1)"));
    assert!(refusal("--trs -", "(RULES a b -> b)").contains("standard input:1:10:"));
    assert!(refusal("--srs -", "(VAR x) (RULES a -> x)").contains("cannot have `VAR`"));
}

#[test]
fn a_slip_gets_a_warning_beside_the_answer() {
    let run = loopfinder("-", "(RULES\n  f(x) -> f(x))").assert().success();
    let warning = String::from_utf8_lossy(&run.get_output().stderr);
    assert!(warning.starts_with("warning: standard input:2:5: `x` is a constant"), "{warning}");
    assert!(run.get_output().stdout.starts_with(b"NO\n"));
}

#[test]
#[cfg(unix)]
fn a_folder_is_named_as_one_even_behind_standard_input() {
    let folder = std::fs::File::open(env!("CARGO_MANIFEST_DIR")).unwrap();
    let output = std::process::Command::new(crate::BINARY).arg("-").stdin(folder).output().unwrap();
    assert_eq!(output.stderr, b"error: standard input: this is a folder, not a file\n");
}
