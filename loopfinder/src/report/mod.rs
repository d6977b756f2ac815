//! Writes an outcome for people, for programs, or for a certifier.
//!
//! Reports use the input's own names, and count rules and argument positions from 1.

mod cpf;
mod json;
mod text;
mod traversal;

use std::collections::BTreeMap;
use std::io::{self, Write};

use tpdb_input::Rule;

use crate::check::{Loop, Step};
use crate::outcome::Outcome;
use crate::rewriting::rule_or_pair;

/// The form of a report.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Format {
    /// `NO` or `MAYBE`, then the loop or the reason in words.
    #[default]
    Text,
    /// One JSON object on one line.
    Json,
    /// `NO` and a CPF 3 certificate, or `MAYBE` and the reason.
    Cpf,
}

impl Outcome {
    /// Writes the report in many small pieces, so `out` should be buffered.
    pub fn write(&self, format: Format, mut out: impl Write) -> io::Result<()> {
        match format {
            Format::Text => text::write(self, &mut out, text::write_loop),
            Format::Json => json::write(self, &mut out),
            Format::Cpf => text::write(self, &mut out, cpf::write_certificate),
        }
    }
}

/// The rules that a loop uses, by their number in reports.
fn used_rules(witness: &Loop) -> BTreeMap<usize, &Rule> {
    let rule = |step: &Step| (step.rule + 1, rule_or_pair(witness.problem(), step.rule));
    witness.steps().iter().map(rule).collect()
}

/// Whether the rule with this number in reports is a dependency pair.
fn is_pair(witness: &Loop, number: usize) -> bool {
    number > witness.problem().rules().len()
}

#[cfg(test)]
mod tests;
