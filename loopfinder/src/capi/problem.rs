//! Reading a problem.

use std::ffi::{CString, c_char, c_void};
use std::mem::MaybeUninit;
use std::{ptr, slice};

use tpdb_input::Format;

use super::boundary::{c_string, create, format_named, guard, required, string};
use super::error::{Error, Status};
use crate::Unsupported;

const FORMATS: [(&str, Format); 4] =
    [("xtc", Format::Xtc), ("ari", Format::Ari), ("trs", Format::Trs), ("srs", Format::Srs)];

/// A rewrite system, with or without dependency pairs. It never changes.
pub struct Problem {
    pub(super) read: Result<crate::Problem, Unsupported>,
    warnings: Vec<CString>,
}

impl Problem {
    fn parse(bytes: &[u8], name: &str, format: Option<Format>) -> Result<Self, Error> {
        let read = match crate::Problem::parse(bytes, name, format) {
            Ok(problem) => Ok(problem),
            Err(error) => Err(Unsupported::Input(error.unsupported().cloned().ok_or(error)?)),
        };
        let warnings = read.iter().flat_map(crate::Problem::warnings);
        Ok(Self { warnings: warnings.map(|it| c_string(&it.to_string())).collect(), read })
    }
}

/// Reads the `length` bytes at `bytes` into a new `*problem`.
///
/// `name` stands for the input in messages, and may be NULL. `format` is "xtc", "ari", "trs" or
/// "srs", or NULL to find it from the content. Dependency pairs are a `(PAIRS ...)` section of "trs".
///
/// A valid problem of an unsupported kind is no error: searching it gives LOOPFINDER_ANSWER_MAYBE.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn loopfinder_problem_parse(
    bytes: *const c_void,
    length: usize,
    name: *const c_char,
    format: *const c_char,
    problem: Option<&mut MaybeUninit<*mut Problem>>,
    error: Option<&mut MaybeUninit<*mut Error>>,
) -> Status {
    let parse = || {
        let start = required((!bytes.is_null()).then_some(bytes.cast::<u8>()), "bytes")?;
        if isize::try_from(length).is_err() {
            return Err(Error::argument(format!("no object has a `length` of {length}")));
        }
        // SAFETY: the caller owes `length` bytes at `start`, and two strings or nulls.
        let (bytes, name, format) = unsafe {
            (slice::from_raw_parts(start, length), string(name, "name")?, string(format, "format")?)
        };
        let format = format.map(|it| format_named(&FORMATS, it)).transpose()?;
        Problem::parse(bytes, name.unwrap_or("input"), format)
    };
    guard(error, || create(problem, "problem", parse))
}

/// A likely slip in the input, with its place, or NULL if there are no more. `index` counts from 0.
/// The string lasts as long as `problem`.
#[unsafe(no_mangle)]
pub extern "C" fn loopfinder_problem_warning(
    problem: Option<&Problem>,
    index: usize,
) -> *const c_char {
    problem.and_then(|it| it.warnings.get(index)).map_or(ptr::null(), |it| it.as_ptr())
}

/// Frees a problem. Its results stay valid.
#[unsafe(no_mangle)]
pub extern "C" fn loopfinder_problem_free(problem: Option<Box<Problem>>) {
    drop(problem);
}
