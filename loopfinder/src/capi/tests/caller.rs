//! The interface as a C caller sees it, with the pointers handled in one place.

use std::ffi::{CStr, c_char, c_void};
use std::mem::MaybeUninit;
use std::ptr;

use crate::capi::boundary::{Out, string};
use crate::capi::cancel::Cancel;
use crate::capi::error::*;
use crate::capi::event::Event;
use crate::capi::options::*;
use crate::capi::problem::*;
use crate::capi::result::*;
use crate::capi::search::loopfinder_search;

#[derive(Debug)]
pub struct Failure {
    pub status: Status,
    pub message: String,
    pub place: (i64, i64),
}

pub fn text(pointer: *const c_char) -> Option<String> {
    // SAFETY: the tests pass only what the interface has just returned.
    unsafe { string(pointer, "text") }.ok().flatten().map(str::to_owned)
}

/// Calls `function`, which must overwrite its output whether or not it fails.
fn output<T>(function: impl FnOnce(Out<T>)) -> *mut T {
    let stale = ptr::without_provenance_mut(usize::MAX);
    let mut slot = MaybeUninit::new(stale);
    function(Some(&mut slot));
    // SAFETY: it was initialised above.
    let pointer = unsafe { slot.assume_init() };
    assert_ne!(pointer, stale);
    pointer
}

fn handle<T>(function: impl FnOnce(Out<T>)) -> Option<Box<T>> {
    let pointer = output(function);
    // SAFETY: a new handle is a box.
    (!pointer.is_null()).then(|| unsafe { Box::from_raw(pointer) })
}

pub fn call(function: impl FnOnce(Out<Error>) -> Status) -> Result<(), Failure> {
    let mut status = LOOPFINDER_OK;
    let error = handle(|error| status = function(error));
    assert_eq!(error.is_none(), status == LOOPFINDER_OK);
    let error = error.as_deref();
    let place = (loopfinder_error_line(error), loopfinder_error_column(error));
    let message = text(loopfinder_error_message(error));
    message.map_or(Ok(()), |message| Err(Failure { status, message, place }))
}

pub fn make<T>(function: impl FnOnce(Out<T>, Out<Error>) -> Status) -> Result<Box<T>, Failure> {
    let mut done = Ok(());
    let made = handle(|out| done = call(|error| function(out, error)));
    assert_eq!(made.is_some(), done.is_ok());
    done.map(|()| made.unwrap())
}

pub fn status<T>(result: Result<T, Failure>) -> Status {
    result.map_or_else(|it| it.status, |_| LOOPFINDER_OK)
}

pub fn parse(input: &str, format: Option<&CStr>) -> Result<Box<Problem>, Failure> {
    let (bytes, format) = (input.as_ptr().cast(), format.map_or(ptr::null(), CStr::as_ptr));
    // SAFETY: the pointers come from references.
    make(|out, error| unsafe {
        loopfinder_problem_parse(bytes, input.len(), c"given".as_ptr(), format, out, error)
    })
}

pub fn set_category(options: Option<&mut Options>, name: &CStr) -> Status {
    // SAFETY: the pointer comes from a reference.
    unsafe { loopfinder_options_set_category(options, name.as_ptr(), None) }
}

pub fn search(input: &str, options: &Options) -> Result<Box<SearchResult>, Failure> {
    watch(&parse(input, None).unwrap(), options, None, |_| {})
}

pub fn watch<F: FnMut(&Event) + Send>(
    problem: &Problem,
    options: &Options,
    cancel: Option<&Cancel>,
    mut observer: F,
) -> Result<Box<SearchResult>, Failure> {
    unsafe extern "C-unwind" fn tell<F: FnMut(&Event)>(event: &Event, observer: *mut c_void) {
        // SAFETY: it is the observer below, and the calls never overlap.
        unsafe { (*observer.cast::<F>())(event) }
    }
    let data = (&raw mut observer).cast();
    // SAFETY: `data` is what `tell` expects, and outlives the search.
    make(|out, error| unsafe {
        loopfinder_search(Some(problem), Some(options), cancel, Some(tell::<F>), data, out, error)
    })
}

pub fn report(result: Option<&SearchResult>, format: Option<&CStr>) -> Result<String, Failure> {
    let (format, mut done) = (format.map_or(ptr::null(), CStr::as_ptr), Ok(()));
    let pointer = output(|out| {
        // SAFETY: the format is null or comes from a reference.
        done = call(|error| unsafe { loopfinder_result_report(result, format, out, error) });
    });
    let report = text(pointer);
    // SAFETY: it is null or a new report.
    unsafe { loopfinder_string_free(pointer) };
    assert_eq!(report.is_some(), done.is_ok());
    done.map(|()| report.unwrap())
}
