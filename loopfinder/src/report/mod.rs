//! Writes an outcome for people, for programs, or for a certifier.
//!
//! Reports use the input's own names, and count rules and argument positions from 1.

mod cpf;
mod excerpt;
mod html;
mod json;
mod latex;
mod outline;
mod text;
mod traversal;

use std::collections::BTreeMap;
use std::io::{self, Write};

use tpdb_input::{Problem, Rule, Strategy};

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
    /// One self-contained web page that draws the loop.
    Html,
    /// The derivation as a LaTeX fragment, which needs `amsmath` and `amssymb`.
    Latex,
}

impl Outcome {
    /// Writes the report in many small pieces, so `out` should be buffered.
    pub fn write(&self, format: Format, mut out: impl Write) -> io::Result<()> {
        match format {
            Format::Text => text::write(self, &mut out, text::write_loop),
            Format::Json => json::write(self, &mut out),
            Format::Cpf => text::write(self, &mut out, cpf::write_certificate),
            Format::Html => html::write(self, &mut out),
            Format::Latex => latex::write(self, &mut out),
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

fn rule_kind(witness: &Loop, number: usize) -> &'static str {
    if is_pair(witness, number) { "Pair" } else { "Rule" }
}

/// Whether the terms of a loop can be written as words.
fn is_on_words(witness: &Loop) -> bool {
    let problem = witness.problem();
    problem.is_string_system()
        && problem.pairs().is_none()
        && problem.rules().iter().all(|rule| rule.lhs().variables() == rule.rhs().variables())
        && witness.start().variables().len() == 1
        && witness.start().subterms().all(|term| term.arguments().len() <= 1)
}

/// What a loop of this problem does beyond coming back, in sentences.
fn guarantees(problem: &Problem) -> Vec<String> {
    let mut sentences = Vec::new();
    if problem.strategy() != Strategy::Full {
        sentences.push(format!("Every step of every round is {}.", problem.strategy()));
    }
    if problem.signature().has_replacement_map() {
        sentences.push("Every step of every round is within the replacement map.".into());
    }
    if problem.pairs().is_some() {
        sentences.push("C is empty and every round has a pair, so the chain is infinite.".into());
    }
    if problem.is_relative() {
        sentences.push("Every round has a strict step.".into());
    }
    sentences
}

#[cfg(test)]
mod tests;
