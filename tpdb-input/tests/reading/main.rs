//! Reading files, good and bad.

mod ari;
mod bytes;
mod other_tools;
mod sorts;
mod text;
mod xtc;

use tpdb_input::{Error, Problem, Unsupported};

#[track_caller]
fn read(bytes: impl AsRef<[u8]>) -> Problem {
    Problem::parse(bytes, "input", None).unwrap_or_else(|error| panic!("{error}"))
}

#[track_caller]
fn refusal(bytes: impl AsRef<[u8]>) -> Error {
    Problem::parse(bytes, "input", None).expect_err("the input should be refused")
}

/// Checks the cause of the refusal of a one-line input, and that its place is where `^` stands.
#[track_caller]
fn assert_refused(marked: &str, cause: &str) {
    let error = refusal(marked.replace('^', ""));
    assert!(error.cause().to_string().contains(cause), "{error}");
    assert_eq!(error.place().map(|place| place.column() - 1), marked.find('^'), "{error}");
    assert_eq!(error.unsupported(), None);
}

#[track_caller]
fn assert_unsupported(text: &str, kind: Unsupported) {
    assert_eq!(refusal(text).unsupported(), Some(&kind), "{text}");
}

fn rules(problem: &Problem) -> Vec<String> {
    let show = |rule: &tpdb_input::Rule| {
        let terms: Vec<_> = rule.terms().map(|term| problem.show(term).to_string()).collect();
        terms.join(if rule.is_weak() { " ->= " } else { " -> " })
    };
    problem.rules().iter().map(show).collect()
}

#[test]
fn damaged_files_are_read_or_refused_with_a_place() {
    let mut random = fastrand::Rng::with_seed(2);
    for sample in [
        ari::SAMPLE.to_owned(),
        xtc::sample(),
        xtc::with_entities(),
        text::TERMS.into(),
        text::WORDS.into(),
        other_tools::CHAINS.into(),
        sorts::TCT.into(),
        sorts::HRS.into(),
        sorts::MSTRS.into(),
        sorts::xtc(),
    ] {
        for _ in 0..3000 {
            let mut bytes = sample.clone().into_bytes();
            for _ in 0..random.usize(1..4) {
                let (at, from) = (random.usize(..bytes.len()), random.usize(..bytes.len()));
                match random.u8(0..4) {
                    0 => bytes[at] = random.u8(1..),
                    1 => bytes.insert(at, bytes[from]),
                    2 => bytes.swap(at, from),
                    _ => drop(bytes.drain(at..bytes.len().min(at + 12))),
                }
            }
            if let Err(error) = Problem::parse(&bytes, "input", None) {
                assert!(error.to_string().starts_with("error: input:"), "{error}");
            }
        }
    }
}
