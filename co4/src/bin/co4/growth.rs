//! `co4 growth`: the paper's complexity analysis, as a measurement.

use std::io::Write;
use std::ops::RangeInclusive;
use std::time::Instant;

use co4::{Error, Program, Source, Statistics};
use serde_json::json;

use crate::arguments::Question;
use crate::fit::{self, Law};
use crate::{Failure, Status, report};

/// No larger `n` is tried after a formula of this size.
const ENOUGH_CLAUSES: usize = 500_000;

struct Measurements {
    rows: Vec<(u32, Statistics)>,
    /// Why the rows end before the range does.
    cut_short: Option<String>,
}

pub fn run(
    question: &Question,
    range: RangeInclusive<u32>,
    started: Instant,
    out: &mut impl Write,
) -> Result<Status, Failure> {
    let Measurements { rows, cut_short } = measure(question, range, started)?;
    let status = if rows.is_empty() { Status::GaveUp } else { Status::Done };
    rows.last().into_iter().for_each(|(_, statistics)| report::profile(statistics));
    let law = fit::law(&rows.iter().map(|(n, it)| (*n, it.clauses)).collect::<Vec<_>>());

    if question.json {
        let sizes = rows
            .iter()
            .map(|(n, it)| json!({ "n": n, "variables": it.variables, "clauses": it.clauses }));
        let fit = law.map(|law| match law {
            Law::Polynomial { degree } => json!({ "kind": "polynomial", "degree": degree }),
            Law::Exponential { base } => json!({ "kind": "exponential", "base": base }),
        });
        let fields = json!({ "sizes": sizes.collect::<Vec<_>>(), "fit": fit, "reason": cut_short });
        report::json(fields, None, out)?;
        return Ok(status);
    }
    cut_short.into_iter().for_each(report::note);
    if rows.is_empty() {
        return Ok(status);
    }
    writeln!(out, "{:>6} {:>10} {:>10}", "n", "variables", "clauses")?;
    for (n, statistics) in &rows {
        writeln!(out, "{n:>6} {:>10} {:>10}", statistics.variables, statistics.clauses)?;
    }
    match law {
        Some(law) => writeln!(out, "The clauses fit {law}. This is a measurement, not a proof.")?,
        None => writeln!(out, "These are too few sizes for a fit.")?,
    }
    Ok(status)
}

fn measure(
    question: &Question,
    range: RangeInclusive<u32>,
    started: Instant,
) -> Result<Measurements, Failure> {
    let sources = question.files.read()?;
    let mut rows: Vec<(u32, Statistics)> = Vec::new();
    let mut cut_short = None;
    for n in range {
        if rows.last().is_some_and(|(_, last)| last.clauses > ENOUGH_CLAUSES) {
            cut_short = Some(format!("stopped at n = {n}: beyond {ENOUGH_CLAUSES} clauses"));
            break;
        }
        let bound = Source::new("n", &format!("n = {n}"));
        let program = Program::compile(&[&sources[..], &[bound]].concat())?;
        if rows.is_empty() {
            report::diagnostics(program.warnings());
        }
        match question.query(&program, started, Some(n))?.encode() {
            Err(Error::GaveUp(reason)) => {
                cut_short = Some(format!("stopped at n = {n}: {reason}"));
                break;
            }
            formula => rows.push((n, formula?.statistics().clone())),
        }
    }
    Ok(Measurements { rows, cut_short })
}
