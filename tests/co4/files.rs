//! Programs as editors save them and as generators make them.

use std::fs;

use crate::{Run, co4};

/// Its blocks line up only if a tab reaches the next multiple of 8.
const PROGRAM: &str = "\
-- Größen, à la carte
data Größe = Klein | Groß

constraint (é, b) = case é of
\tKlein -> False
        Groß -> ja
  \t  where\tja = nein
\t\tnein = not b
";

#[track_caller]
fn run_on(code: i32, subcommand: &str, bytes: impl AsRef<[u8]>) -> Run {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("a.hs");
    fs::write(&path, bytes).unwrap();
    co4(code, &format!("{subcommand} '{}'", path.display()))
}

#[test]
fn ordinary_files_give_the_same_result() {
    for text in [
        PROGRAM.to_owned(),
        PROGRAM.trim_end().to_owned(),
        PROGRAM.replace('\n', "\r\n"),
        PROGRAM.replace('\n', "\r"),
        PROGRAM.replacen('é', "e\u{301}", 1),
        format!("\u{feff}{PROGRAM}"),
    ] {
        let utf16 = |order: fn(u16) -> [u8; 2]| text.encode_utf16().flat_map(order).collect();
        let mut files = vec![text.clone().into(), utf16(u16::to_le_bytes), utf16(u16::to_be_bytes)];
        let latin1: Option<Vec<u8>> = text.chars().map(|c| c.try_into().ok()).collect();
        files.extend(latin1);
        files.push([text.as_bytes(), b"\n-- caf\xe9"].concat());
        for bytes in files {
            assert_eq!(run_on(0, "solve --solutions all", bytes).out, "(Groß,False)\n", "{text}");
        }
    }
}

#[test]
fn damaged_files_are_explained() {
    run_on(2, "solve", "").says_only("defines neither `constraint` nor `main`");
    run_on(2, "solve", "f (x,").says_only("found the end of the text");
    run_on(2, "solve", "f = 1 {- and").says_only("a.hs:1:7");
    co4(2, "solve tests").says_only("`tests` is a folder");
}

#[test]
fn whatever_nests_too_deeply_is_refused() {
    for (before, open, middle, close, after) in [
        ("f = ", "(", "1", ")", ""),
        ("f = ", "[", "1", "]", ""),
        ("f = ", "1 + ", "1", "", ""),
        ("f = ", "1 : ", "[]", "", ""),
        ("f = ", "id ", "1", "", ""),
        ("f = ", "let x = 1 in ", "x", "", ""),
        ("f = ", "case ", "1", " of x -> x", ""),
        ("f = [1 | ", "x <- [], ", "True", "", "]"),
        ("f :: ", "[", "Nat", "]", ""),
        ("f ", "(", "x", ")", " = 1"),
        ("f (", "_ : ", "_", "", ") = 1"),
    ] {
        let (open, close) = (open.repeat(50_000), close.repeat(50_000));
        run_on(2, "check", format!("{before}{open}{middle}{close}{after}")).says_only("is nested");
    }
}

#[test]
fn the_tokens_of_a_file_are_limited() {
    run_on(2, "check", ";".repeat(4_000_001)).says_only("at most 4000000 tokens");
}

#[test]
fn only_the_first_messages_are_shown() {
    let errors = run_on(2, "check", format!("f = {}1", "1 == ".repeat(1001))).err;
    let incomplete: String = (0..1000).map(|n| format!("f{n} True = 1\n")).collect();
    let warnings = run_on(0, "check", incomplete).err;
    for text in [errors, warnings] {
        assert_eq!(text.matches("--> ").count(), 50);
        assert!(text.contains("950 more after this one"), "{text}");
    }
}

#[test]
fn names_stay_text() {
    let name = "\u{1b}[2J\u{9b}\u{202e}.hs";
    let source = |text| co4::Source::new(name, text);
    let endless = co4::Program::compile(&[source("f x = not (f x)")]).unwrap();
    for error in [
        co4::Source::read(name).unwrap_err().into(),
        co4::Program::compile(&[source("f = x -- \u{1b}\u{202e}")]).unwrap_err(),
        endless.query().entry(name).solve().unwrap_err(),
        endless.query().memory(1 << 20).eval(&source("f 1")).unwrap_err(),
    ] {
        let text = error.to_string();
        assert!(text.contains("[2J") && !text.contains(['\u{1b}', '\u{9b}', '\u{202e}']), "{text}");
    }
}
