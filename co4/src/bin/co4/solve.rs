//! `co4 solve`.

use std::io::Write;
use std::time::Instant;

use co4::{Error, Program, Statistics};
use serde_json::json;

use crate::arguments::Question;
use crate::parameter::Parameter;
use crate::{Failure, Status, report, timeout};

pub fn run(
    question: Question,
    wanted: usize,
    started: Instant,
    out: &mut impl Write,
) -> Result<Status, Failure> {
    let (json, deadline) = (question.json, question.budget.deadline(started));
    let mut found = Vec::new();
    let mut statistics = Statistics::default();
    let outcome = timeout::within(
        deadline,
        move |send| search(&question, wanted, started, send),
        |(solution, latest)| {
            statistics = latest;
            if let (Some(solution), false) = (&solution, json) {
                writeln!(out, "{solution}")?;
                out.flush()?;
            }
            found.extend(solution);
            Ok(())
        },
    );
    let stop = Failure::limit(outcome)?;

    report::profile(&statistics);
    let (result, status) = match (found.is_empty(), &stop) {
        (false, _) => ("sat", Status::Done),
        (true, None) => ("unsat", Status::NoSolution),
        (true, Some(_)) => ("unknown", Status::GaveUp),
    };
    if json {
        let reason = stop.map(|reason| reason.to_string());
        let fields = json!({ "result": result, "solution": found.first(), "solutions": found, "reason": reason });
        report::json(fields, Some(&statistics), out)?;
        return Ok(status);
    }
    match (status, stop) {
        (Status::NoSolution, _) => report::note("unsat: there is no solution within the bounds"),
        (Status::Done, Some(reason)) => report::stopped("there may be more solutions", &reason),
        (_, Some(reason)) => report::stopped("unknown", &reason),
        (_, None) => {}
    }
    Ok(status)
}

/// Sends the statistics after each step, with the solution if it found one.
fn search(
    question: &Question,
    wanted: usize,
    started: Instant,
    send: &mut dyn FnMut((Option<String>, Statistics)) -> Result<(), Failure>,
) -> Result<(), Failure> {
    let program = question.compile()?;
    let encoding = Instant::now();
    let solutions = question.query(&program, started, None)?.solutions();
    let mut statistics = Statistics::default();
    statistics.encode_time = encoding.elapsed();
    send((None, statistics))?;
    let mut solutions = solutions?;
    for index in 0..wanted {
        let next = solutions.next().transpose();
        let text = next.iter().flatten().next().map(ToString::to_string);
        send((text, solutions.statistics().clone()))?;
        if next?.is_none() {
            if index == 0 {
                warn_of_undefined_parameter(question, &program, started);
            }
            break;
        }
    }
    Ok(())
}

/// Bottom is a value, so such a parameter is legal; but it is seldom meant, and fails every test.
fn warn_of_undefined_parameter(question: &Question, program: &Program, started: Instant) {
    let Ok(Parameter { expression: Some(parameter), .. }) = question.parameter() else { return };
    let value = question.budget.query(program, started).eval(parameter);
    if let Err(Error::Input(_)) = value {
        report::note("warning: the parameter is not fully defined; `co4 eval` shows where");
    }
}
