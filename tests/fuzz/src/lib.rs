//! What must hold for every input. A breach is a panic, which the fuzzer reports.

pub mod grammar;
pub mod problem;
pub mod program;
pub mod proof;

use std::fmt::Display;

/// Shows a message, which must say something, and nothing that a terminal would obey.
pub fn render(message: impl Display) {
    let text = message.to_string();
    let obeyed = |c: char| c.is_control() && c != '\n' && c != '\t';
    assert!(!text.is_empty() && !text.contains(obeyed), "{text:?}");
}
