//! `co4 solve`.

use std::io::Write;
use std::time::Instant;

use co4::{Error, Program, Source, Statistics, Value};
use serde_json::json;

use crate::arguments::Question;
use crate::{Failure, Status, report};

pub fn run(
    question: &Question,
    wanted: usize,
    started: Instant,
    out: &mut impl Write,
) -> Result<Status, Failure> {
    let program = question.files.compile()?;
    let mut found = Vec::new();
    let mut statistics = Statistics::default();
    let mut search = || -> Result<(), Failure> {
        let encoding = Instant::now();
        let solutions = question.query(&program, started, None)?.solutions();
        statistics.encode_time = encoding.elapsed();
        let mut solutions = solutions?;
        for _ in 0..wanted {
            let next = solutions.next();
            statistics = solutions.statistics().clone();
            let Some(solution) = next.transpose()? else { break };
            if !question.json {
                writeln!(out, "{solution}")?;
                out.flush()?;
            }
            found.push(solution);
        }
        Ok(())
    };
    let stop = match search() {
        Ok(()) => None,
        Err(Failure::Library(Error::GaveUp(reason))) => Some(reason),
        Err(failure) => return Err(failure),
    };

    report::profile(&statistics);
    let (result, status) = match (found.is_empty(), &stop) {
        (false, _) => ("sat", Status::Done),
        (true, None) => ("unsat", Status::NoSolution),
        (true, Some(_)) => ("unknown", Status::GaveUp),
    };
    if matches!(status, Status::NoSolution) {
        warn_of_undefined_parameter(question, &program, started);
    }
    if question.json {
        let reason = stop.map(|reason| reason.to_string());
        let found: Vec<_> = found.iter().map(Value::to_string).collect();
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

/// Bottom is a value, so such a parameter is legal; but it is seldom meant, and fails every test.
fn warn_of_undefined_parameter(question: &Question, program: &Program, started: Instant) {
    let Some(parameter) = &question.param else { return };
    let value = question.budget.query(program, started).eval(&Source::new("--param", parameter));
    if let Err(Error::Input(_)) = value {
        report::note("warning: the parameter is not fully defined; `co4 eval` shows where");
    }
}
