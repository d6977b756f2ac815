//! Comparisons with `ghc`, `cadical` and `berkeley-abc`, which must be installed.
//!
//! Run them by `cargo test -p co4 --test oracles`. `CO4_SEEDS=A..B` selects other programs.

mod both;
#[path = "../generator/mod.rs"]
mod generator;
mod ghc;
mod library;
mod prelude;
#[path = "../problem/mod.rs"]
mod problem;
mod solvers;
mod variable_map;

use std::process::Command;

/// The standard output of a tool, which must exit with one of the given codes.
fn output_of(command: &mut Command, codes: &[i32]) -> String {
    let output = command.output().unwrap_or_else(|error| panic!("{command:?}: {error}"));
    let (status, errors) = (output.status, String::from_utf8_lossy(&output.stderr));
    assert!(status.code().is_some_and(|it| codes.contains(&it)), "{command:?}: {status}\n{errors}");
    String::from_utf8(output.stdout).unwrap()
}
