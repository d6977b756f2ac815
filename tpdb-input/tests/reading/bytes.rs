//! Encodings, files, and how errors look.

use tpdb_input::limits::MAX_FILE_SIZE;
use tpdb_input::{Cause, Format, Problem};

use crate::{ari, read, refusal, rules, text, xtc};

fn latin1(text: &str) -> Vec<u8> {
    text.chars().map(|c| u8::try_from(c).unwrap()).collect()
}

#[test]
fn encodings_and_line_ends_change_nothing() {
    let xml = xtc::sample().replace(">s<", ">\né\n<");
    for text in [ari::SAMPLE, &xml, text::TERMS, text::WORDS].map(str::to_owned) {
        let marked = format!("\u{feff}{text}");
        for bytes in [
            marked.encode_utf16().flat_map(u16::to_le_bytes).collect(),
            marked.encode_utf16().flat_map(u16::to_be_bytes).collect(),
            text.encode_utf16().flat_map(u16::to_le_bytes).collect(),
            marked.into_bytes(),
            text.replace('\n', "\r\n").into_bytes(),
            text.replace('\n', "\r").into_bytes(),
            latin1(&text),
        ] {
            assert_eq!(read(bytes), read(&text));
        }
        assert_eq!((read(&text).warnings().len(), read(latin1(&text)).warnings().len()), (0, 1));
    }
}

#[test]
fn a_stray_byte_leaves_the_rest_of_a_utf8_file_alone() {
    let mixed = read(["(RULES\r\nàb é ->\r\n ".as_bytes(), &latin1("é)")].concat());
    assert_eq!(mixed, read("(RULES àb é -> é)"));
    let place = mixed.warnings()[0].place();
    assert_eq!((place.line(), place.column()), (3, 2));
}

#[test]
fn a_declared_encoding_is_obeyed() {
    let body = xtc::sample().replace(">s<", ">\u{e1}<");
    let declared = |label| latin1(&format!("<?xml version='1.0' encoding='{label}'?>{body}"));
    assert_eq!(rules(&read(declared("ISO-8859-7"))), ["α(x) -> x"]);
    assert!(refusal(declared("runes")).to_string().contains("`runes` is unknown"));
}

#[test]
fn what_is_no_problem_is_named() {
    for (bytes, cause) in [
        (&b" \n"[..], "empty"),
        (b"f(x) -> x", "unknown format"),
        (b"\x1f\x8b\x08\0", "binary"),
        (b"\xef\xbb\xbf(\xff)", "not valid UTF-8"),
    ] {
        assert!(refusal(bytes).to_string().contains(cause), "{cause}");
    }
    let error = Problem::parse(ari::SAMPLE, "input", Some(Format::Xtc)).unwrap_err();
    assert!(error.to_string().contains("not XTC"));
}

#[test]
fn reads_files_and_streams_but_no_folder_or_huge_file() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("problem");
    let refused = |path| Problem::read(path, None).unwrap_err();
    assert!(matches!(refused(folder.path()).cause(), Cause::Folder));
    assert!(matches!(refused(&path).cause(), Cause::Io(_)));
    std::fs::write(&path, ari::SAMPLE).unwrap();
    let streamed = Problem::read_from(ari::SAMPLE.as_bytes(), "-", Some(Format::Ari)).unwrap();
    assert_eq!(Problem::read(&path, None).unwrap(), streamed);
    std::fs::File::create(&path).unwrap().set_len(MAX_FILE_SIZE as u64 + 1).unwrap();
    assert!(matches!(refused(&path).cause(), Cause::TooLarge));
}

#[test]
fn a_stream_is_read_to_its_end_unless_it_starts_as_binary_data() {
    let padded = " ".repeat(100_000) + text::WORDS;
    assert_eq!(Problem::read_from(padded.as_bytes(), "-", None).unwrap(), read(text::WORDS));
    let endless = Problem::read_from(std::io::repeat(0), "-", None).unwrap_err();
    assert!(endless.to_string().contains("binary data"));
}

#[test]
fn an_error_shows_the_source_line() {
    let expected = "\
error: input:2:8: expected a natural number, but found `one`
  |
2 | (fun é one)
  |        ^";
    assert_eq!(refusal("(format TRS)\r\n(fun é one)\r\n").to_string(), expected);
}

#[test]
fn an_error_is_short_and_harmless_on_a_terminal() {
    let (padding, name) = (" ".repeat(100_000), "g".repeat(100_000));
    let shown = refusal(format!("(format TRS){padding}(rule (|\x1b[2J{name}| x) x)")).to_string();
    assert!(shown.contains("input:1:100020:") && shown.len() < 1000, "{shown}");
    assert!(!shown.contains('\x1b'));
}
