//! What a search ends with, and its reports.

use std::ffi::{CString, c_char};
use std::mem::MaybeUninit;
use std::ptr;

use super::boundary::{c_string, count, format_named, guard, required, string};
use super::error::{Error, LOOPFINDER_ERROR_NULL, LOOPFINDER_ERROR_PANIC, Status};
use super::event::steps;
use crate::{Answer, Conclusion, Format, Proof, ProofKind, Reason};

const FORMATS: [(&str, Format); 5] = [
    ("text", Format::Text),
    ("json", Format::Json),
    ("cpf", Format::Cpf),
    ("html", Format::Html),
    ("latex", Format::Latex),
];

/// Answer: no proof was found, which says nothing about termination.
pub const LOOPFINDER_ANSWER_MAYBE: i32 = 0;
/// Answer: the problem does not terminate, as a checked proof shows.
pub const LOOPFINDER_ANSWER_NO: i32 = 1;

/// Proof: there is none, as the answer is LOOPFINDER_ANSWER_MAYBE.
pub const LOOPFINDER_PROOF_NONE: i32 = 0;
/// Proof: a plain loop of the problem itself.
pub const LOOPFINDER_PROOF_LOOP: i32 = 1;
/// Proof: a loop of another problem, whose non-termination implies that of the given one.
pub const LOOPFINDER_PROOF_TRANSFORMED_LOOP: i32 = 2;
/// Proof: a regular set of terms, each of which rewrites to another in the set.
pub const LOOPFINDER_PROOF_AUTOMATON: i32 = 3;
/// Proof: a family of terms with counters, each of which rewrites to a term that holds another.
pub const LOOPFINDER_PROOF_PATTERN: i32 = 4;
/// Proof: a loop of a conditional system, with the derivations of its conditions.
pub const LOOPFINDER_PROOF_CONDITIONAL_LOOP: i32 = 5;
/// Proof: a loop of cycle rewriting, up to rotation.
pub const LOOPFINDER_PROOF_CYCLE_LOOP: i32 = 6;
/// Proof: a word that travels round a cycle for ever.
pub const LOOPFINDER_PROOF_TRANSPORT_SYSTEM: i32 = 7;

/// Reason: there is none, as the answer is LOOPFINDER_ANSWER_NO.
pub const LOOPFINDER_REASON_NONE: i32 = 0;
/// Reason: the time limit passed.
pub const LOOPFINDER_REASON_TIMEOUT: i32 = 1;
/// Reason: the search was cancelled.
pub const LOOPFINDER_REASON_CANCELLED: i32 = 2;
/// Reason: the problem or the category is of a kind that is not handled.
pub const LOOPFINDER_REASON_UNSUPPORTED: i32 = 3;
/// Reason: there is no loop within the bounds on steps and depth.
pub const LOOPFINDER_REASON_RULED_OUT: i32 = 4;
/// Reason: what is left to try does not fit into the memory budget.
pub const LOOPFINDER_REASON_MEMORY: i32 = 5;
/// Reason: the engines have nothing left to try, and make no claim.
pub const LOOPFINDER_REASON_EXHAUSTED: i32 = 6;
/// Reason: a bug ended a worker's piece of the search.
pub const LOOPFINDER_REASON_WORKER_FAILED: i32 = 7;

/// The answer of a search, with its proof or its reason. It never changes.
pub struct SearchResult(pub(super) Conclusion);

/// A LOOPFINDER_ANSWER_ code.
#[unsafe(no_mangle)]
pub extern "C" fn loopfinder_result_answer(result: Option<&SearchResult>) -> i32 {
    result.map_or(LOOPFINDER_ERROR_NULL, |it| match it.0.answer {
        Answer::No(_) => LOOPFINDER_ANSWER_NO,
        Answer::Maybe(_) => LOOPFINDER_ANSWER_MAYBE,
    })
}

/// Why no proof was found, as a LOOPFINDER_REASON_ code. The reports have it in words.
#[unsafe(no_mangle)]
pub extern "C" fn loopfinder_result_reason(result: Option<&SearchResult>) -> i32 {
    result.map_or(LOOPFINDER_ERROR_NULL, |it| match it.0.answer {
        Answer::No(_) => LOOPFINDER_REASON_NONE,
        Answer::Maybe(Reason::Timeout) => LOOPFINDER_REASON_TIMEOUT,
        Answer::Maybe(Reason::Cancelled) => LOOPFINDER_REASON_CANCELLED,
        Answer::Maybe(Reason::Unsupported(_)) => LOOPFINDER_REASON_UNSUPPORTED,
        Answer::Maybe(Reason::RuledOut { .. }) => LOOPFINDER_REASON_RULED_OUT,
        Answer::Maybe(Reason::Memory) => LOOPFINDER_REASON_MEMORY,
        Answer::Maybe(Reason::Exhausted) => LOOPFINDER_REASON_EXHAUSTED,
        Answer::Maybe(Reason::WorkerFailed) => LOOPFINDER_REASON_WORKER_FAILED,
    })
}

/// The kind of proof, as a LOOPFINDER_PROOF_ code.
#[unsafe(no_mangle)]
pub extern "C" fn loopfinder_result_proof_kind(result: Option<&SearchResult>) -> i32 {
    result.map_or(LOOPFINDER_ERROR_NULL, |it| match it.0.proof().map(Proof::kind) {
        None => LOOPFINDER_PROOF_NONE,
        Some(ProofKind::Loop) => LOOPFINDER_PROOF_LOOP,
        Some(ProofKind::TransformedLoop) => LOOPFINDER_PROOF_TRANSFORMED_LOOP,
        Some(ProofKind::Automaton) => LOOPFINDER_PROOF_AUTOMATON,
        Some(ProofKind::Pattern) => LOOPFINDER_PROOF_PATTERN,
        Some(ProofKind::ConditionalLoop) => LOOPFINDER_PROOF_CONDITIONAL_LOOP,
        Some(ProofKind::CycleLoop) => LOOPFINDER_PROOF_CYCLE_LOOP,
        Some(ProofKind::TransportSystem) => LOOPFINDER_PROOF_TRANSPORT_SYSTEM,
    })
}

/// The number of rewrite steps in the plain loop, or 0 if there is none.
#[unsafe(no_mangle)]
pub extern "C" fn loopfinder_result_steps(result: Option<&SearchResult>) -> i64 {
    result.map_or(LOOPFINDER_ERROR_NULL.into(), |it| count(steps(&it.0)))
}

/// Makes a new string `*report`, for `loopfinder_string_free`. It is what the command line prints
/// with that `format`: "text", "json", "cpf", "html" or "latex".
#[unsafe(no_mangle)]
pub unsafe extern "C" fn loopfinder_result_report(
    result: Option<&SearchResult>,
    format: *const c_char,
    report: Option<&mut MaybeUninit<*mut c_char>>,
    error: Option<&mut MaybeUninit<*mut Error>>,
) -> Status {
    guard(error, || {
        let report = required(report, "report")?.write(ptr::null_mut());
        let conclusion = &required(result, "result")?.0;
        // SAFETY: the caller owes a string or null.
        let format = required(unsafe { string(format, "format") }?, "format")?;
        let mut bytes = Vec::new();
        // Writing to memory can fail only by a bug.
        let written = conclusion.write(format_named(&FORMATS, format)?, &mut bytes);
        written.map_err(|cause| Error::new(LOOPFINDER_ERROR_PANIC, cause))?;
        *report = c_string(&String::from_utf8_lossy(&bytes)).into_raw();
        Ok(())
    })
}

/// Frees a report, whose length must not have been changed.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn loopfinder_string_free(string: *mut c_char) {
    if !string.is_null() {
        // SAFETY: the caller gives back what `into_raw` made.
        drop(unsafe { CString::from_raw(string) });
    }
}

/// Frees a result. Its reports stay valid.
#[unsafe(no_mangle)]
pub extern "C" fn loopfinder_result_free(result: Option<Box<SearchResult>>) {
    drop(result);
}
