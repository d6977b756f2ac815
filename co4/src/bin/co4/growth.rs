//! `co4 growth`: the paper's complexity analysis, as a measurement.

use std::io::Write;
use std::ops::RangeInclusive;
use std::time::Instant;

use co4::{Error, Program, Source, Statistics};
use serde_json::json;

use crate::arguments::Question;
use crate::fit::{self, Law};
use crate::{Failure, report};

/// No larger `n` is tried after a formula of this size.
const ENOUGH_CLAUSES: usize = 500_000;

pub fn run(
    question: &Question,
    range: RangeInclusive<u32>,
    started: Instant,
    out: &mut impl Write,
) -> Result<(), Failure> {
    let rows = measure(question, range, started)?;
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
        return Ok(report::json(
            json!({ "sizes": sizes.collect::<Vec<_>>(), "fit": fit }),
            None,
            out,
        )?);
    }
    writeln!(out, "{:>6} {:>10} {:>10}", "n", "variables", "clauses")?;
    for (n, statistics) in &rows {
        writeln!(out, "{n:>6} {:>10} {:>10}", statistics.variables, statistics.clauses)?;
    }
    match law {
        Some(law) => writeln!(out, "The clauses fit {law}. This is a measurement, not a proof.")?,
        None => writeln!(out, "These are too few sizes for a fit.")?,
    }
    Ok(())
}

fn measure(
    question: &Question,
    range: RangeInclusive<u32>,
    started: Instant,
) -> Result<Vec<(u32, Statistics)>, Failure> {
    let sources = question.files.read()?;
    let mut rows = Vec::new();
    for n in range {
        let bound = Source::new("n", &format!("n = {n}"));
        let program = Program::compile(&[&sources[..], &[bound]].concat())?;
        if rows.is_empty() {
            report::diagnostics(program.warnings());
        }
        let statistics = match question.query(&program, started, Some(n))?.encode() {
            Err(Error::GaveUp(reason)) if !rows.is_empty() => {
                report::note(format_args!("stopped at n = {n}: {reason}"));
                break;
            }
            formula => formula?.statistics().clone(),
        };
        let is_enough = statistics.clauses > ENOUGH_CLAUSES;
        rows.push((n, statistics));
        if is_enough {
            report::note(format_args!("stopped after n = {n}, beyond {ENOUGH_CLAUSES} clauses"));
            break;
        }
    }
    Ok(rows)
}
