//! `co4 count`.

use std::io::Write;
use std::sync::mpsc::{self, RecvTimeoutError};
use std::sync::{Arc, OnceLock};
use std::time::{Duration, Instant};
use std::{panic, thread};

use co4::{Error, Statistics, StopReason, Value};
use serde_json::json;

use crate::arguments::Question;
use crate::{Failure, Status, report};

/// As much as a main thread has.
const STACK_BYTES: usize = 8 << 20;

pub fn run(
    question: Question,
    nodes: usize,
    started: Instant,
    out: &mut impl Write,
) -> Result<Status, Failure> {
    let (json, deadline) = (question.json, question.budget.deadline(started));
    let statistics = Arc::new(OnceLock::new());
    let encoded = Arc::clone(&statistics);
    let count = until(deadline, move || {
        let formula = question.query(&question.files.compile()?, started, None)?.encode()?;
        report::profile(encoded.get_or_init(|| formula.statistics().clone()));
        Ok(formula.count(nodes)?)
    });
    let (count, reason, status) = match count {
        Ok(count) => (Some(count.to_string()), None, Status::Done),
        Err(Failure::Library(Error::GaveUp(reason))) => (None, Some(reason), Status::GaveUp),
        Err(failure) => return Err(failure),
    };
    if json {
        let fields = json!({ "count": count, "reason": reason.map(|it| it.to_string()) });
        report::json(fields, Some(statistics.get_or_init(Statistics::default)), out)?;
    } else if let Some(count) = count {
        writeln!(out, "{count}")?;
    } else if let Some(reason) = reason {
        report::gave_up(&reason);
    }
    Ok(status)
}

/// One BDD operation cannot be interrupted, so a count that is late is left to die with the process.
fn until(
    deadline: Option<Instant>,
    count: impl FnOnce() -> Result<Value, Failure> + Send + 'static,
) -> Result<Value, Failure> {
    let (sender, receiver) = mpsc::channel();
    let counter = thread::Builder::new()
        .stack_size(STACK_BYTES)
        .spawn(move || drop(sender.send(count())))
        .map_err(|_| Error::GaveUp(StopReason::Thread))?;
    let left = deadline.map_or(Duration::MAX, |it| it.saturating_duration_since(Instant::now()));
    match receiver.recv_timeout(left) {
        Ok(count) => count,
        Err(RecvTimeoutError::Timeout) => Err(Error::GaveUp(StopReason::Timeout).into()),
        Err(RecvTimeoutError::Disconnected) => {
            panic::resume_unwind(counter.join().expect_err("it ended without a count"))
        }
    }
}
