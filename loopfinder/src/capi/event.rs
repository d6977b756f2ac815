//! What the progress callback is told.

use std::ffi::{CString, c_char};
use std::ptr;

use super::boundary::{c_string, count, string};
use super::error::{LOOPFINDER_ERROR_ARGUMENT, LOOPFINDER_ERROR_NULL};
use crate::Verdict;

/// Event: the analysis is done. It has the numbers "components" and "pairs".
pub const LOOPFINDER_EVENT_ANALYSED: i32 = 1;
/// Event: a formula was tried. It has the numbers "steps", "depth", "variables" and "clauses".
pub const LOOPFINDER_EVENT_ATTEMPTED: i32 = 2;
/// Event: a bug ended a worker's piece of the search. The rest goes on.
pub const LOOPFINDER_EVENT_WORKER_FAILED: i32 = 3;
/// Event: a loop is found and checked, and will be the result. It has the number "steps".
pub const LOOPFINDER_EVENT_FOUND: i32 = 4;

/// Something that has just happened in a search. It lasts until the callback returns.
pub struct Event {
    kind: i32,
    message: CString,
    numbers: Vec<(&'static str, usize)>,
}

impl From<crate::Event<'_>> for Event {
    fn from(event: crate::Event) -> Self {
        let (kind, message, numbers) = match event {
            crate::Event::Analysed { components, pairs } => (
                LOOPFINDER_EVENT_ANALYSED,
                format!("analysis: {pairs} dependency pairs in {components} components"),
                vec![("components", components), ("pairs", pairs)],
            ),
            crate::Event::Attempted(it) => (
                LOOPFINDER_EVENT_ATTEMPTED,
                it.to_string(),
                vec![
                    ("steps", it.steps),
                    ("depth", it.depth),
                    ("variables", it.variables),
                    ("clauses", it.clauses),
                ],
            ),
            crate::Event::WorkerFailed(message) => {
                (LOOPFINDER_EVENT_WORKER_FAILED, format!("a worker failed: {message}"), Vec::new())
            }
            crate::Event::Proved(_) => {
                (LOOPFINDER_EVENT_FOUND, "a proof was found".to_owned(), Vec::new())
            }
            crate::Event::Found(outcome) => (
                LOOPFINDER_EVENT_FOUND,
                "a loop was found".to_owned(),
                vec![("steps", steps(&outcome.verdict))],
            ),
        };
        Self { kind, message: c_string(&message), numbers }
    }
}

/// The length of the loop, or 0 if there is none.
pub(super) fn steps(verdict: &Verdict) -> usize {
    match verdict {
        Verdict::No(witness) => witness.steps().len(),
        Verdict::Maybe(_) => 0,
    }
}

/// A LOOPFINDER_EVENT_ code. Ignore an event whose code you do not know.
#[unsafe(no_mangle)]
pub extern "C" fn loopfinder_event_kind(event: Option<&Event>) -> i32 {
    event.map_or(LOOPFINDER_ERROR_NULL, |it| it.kind)
}

/// What happened, for a log. It lasts as long as `event`.
#[unsafe(no_mangle)]
pub extern "C" fn loopfinder_event_message(event: Option<&Event>) -> *const c_char {
    event.map_or(ptr::null(), |it| it.message.as_ptr())
}

/// The event's number called `name`, or LOOPFINDER_ERROR_ARGUMENT if its kind has no such number.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn loopfinder_event_number(
    event: Option<&Event>,
    name: *const c_char,
) -> i64 {
    // SAFETY: the caller owes a string or null.
    let number = match (event, unsafe { string(name, "name") }) {
        (None, _) | (_, Ok(None)) => return LOOPFINDER_ERROR_NULL.into(),
        (Some(event), Ok(Some(name))) => event.numbers.iter().find(|it| it.0 == name),
        (_, Err(_)) => None,
    };
    number.map_or(LOOPFINDER_ERROR_ARGUMENT.into(), |it| count(it.1))
}
