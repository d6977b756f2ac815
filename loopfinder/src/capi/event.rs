//! What the progress callback is told.

use std::ffi::{CString, c_char};
use std::ptr;

use super::boundary::{c_string, count, string};
use super::error::{LOOPFINDER_ERROR_ARGUMENT, LOOPFINDER_ERROR_NULL};
use crate::{Conclusion, Proof};

/// Event: the analysis is done. It has the numbers "components" and "pairs".
pub const LOOPFINDER_EVENT_ANALYSED: i32 = 1;
/// Event: a formula was tried. It has the numbers "steps", "depth", "variables" and "clauses", and
/// "states", which is 0 unless it asked for an automaton.
pub const LOOPFINDER_EVENT_ATTEMPTED: i32 = 2;
/// Event: a bug ended a worker's piece of the search. The rest goes on.
pub const LOOPFINDER_EVENT_WORKER_FAILED: i32 = 3;
/// Event: a proof is found and checked, and will be the result. It has the number "steps", which
/// is 0 unless the proof is a plain loop.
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
                    ("states", it.states.unwrap_or(0)),
                    ("variables", it.variables),
                    ("clauses", it.clauses),
                ],
            ),
            crate::Event::WorkerFailed(message) => {
                (LOOPFINDER_EVENT_WORKER_FAILED, format!("a worker failed: {message}"), Vec::new())
            }
            crate::Event::Proved(conclusion) => {
                let steps = steps(conclusion);
                let message = if steps > 0 { "a loop was found" } else { "a proof was found" };
                (LOOPFINDER_EVENT_FOUND, message.to_owned(), vec![("steps", steps)])
            }
            crate::Event::Found(outcome) => {
                return crate::Event::Proved(&outcome.clone().into()).into();
            }
        };
        Self { kind, message: c_string(&message), numbers }
    }
}

/// The length of the plain loop, or 0 if there is none.
pub(super) fn steps(conclusion: &Conclusion) -> usize {
    conclusion.proof().and_then(Proof::as_loop).map_or(0, |it| it.steps().len())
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
