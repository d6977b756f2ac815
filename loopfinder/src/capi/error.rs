//! Statuses, and the errors that explain them.

use std::ffi::{CString, c_char};
use std::fmt::Display;
use std::ptr;

use tpdb_input::{Cause, Place};

use super::boundary::{c_string, count};

/// LOOPFINDER_OK, or a negative LOOPFINDER_ERROR_ code.
pub type Status = i32;

/// Status: the call did its work.
pub const LOOPFINDER_OK: Status = 0;
/// Status: a pointer that is needed is NULL.
pub const LOOPFINDER_ERROR_NULL: Status = -1;
/// Status: a number is out of range, a code or a name is unknown, or a string is not UTF-8.
pub const LOOPFINDER_ERROR_ARGUMENT: Status = -2;
/// Status: the input is not text, or does not follow its format.
pub const LOOPFINDER_ERROR_SYNTAX: Status = -3;
/// Status: the input follows its format but is no rewrite system, as when a symbol has two arities.
pub const LOOPFINDER_ERROR_MALFORMED: Status = -4;
/// Status: the input is too large, or nested too deeply.
pub const LOOPFINDER_ERROR_LIMIT: Status = -5;
/// Status: the options contradict each other or the problem.
pub const LOOPFINDER_ERROR_CONFLICT: Status = -6;
/// Status: a bug in the library ended the call. All handles can still be used.
pub const LOOPFINDER_ERROR_PANIC: Status = -7;

/// Why a call failed.
pub struct Error {
    status: Status,
    message: CString,
    line: usize,
    column: usize,
}

impl Error {
    pub(super) fn new(status: Status, message: impl Display) -> Self {
        Self { status, message: c_string(&message.to_string()), line: 0, column: 0 }
    }

    pub(super) fn argument(message: impl Display) -> Self {
        Self::new(LOOPFINDER_ERROR_ARGUMENT, message)
    }

    pub(super) fn status(&self) -> Status {
        self.status
    }
}

impl From<tpdb_input::Error> for Error {
    fn from(error: tpdb_input::Error) -> Self {
        let status = match error.cause() {
            Cause::Malformed(_) => LOOPFINDER_ERROR_MALFORMED,
            Cause::TooLarge | Cause::TooDeep => LOOPFINDER_ERROR_LIMIT,
            _ => LOOPFINDER_ERROR_SYNTAX,
        };
        Self {
            line: error.place().map_or(0, Place::line),
            column: error.place().map_or(0, Place::column),
            ..Self::new(status, error)
        }
    }
}

/// What went wrong, for people. For a fault in the input it has several lines, with the place and
/// the source line. It lasts as long as `error`.
#[unsafe(no_mangle)]
pub extern "C" fn loopfinder_error_message(error: Option<&Error>) -> *const c_char {
    error.map_or(ptr::null(), |it| it.message.as_ptr())
}

/// The line of the input at fault, from 1, or 0 if the error has no place.
#[unsafe(no_mangle)]
pub extern "C" fn loopfinder_error_line(error: Option<&Error>) -> i64 {
    error.map_or(LOOPFINDER_ERROR_NULL.into(), |it| count(it.line))
}

/// The column of the input at fault, in characters from 1, or 0 if the error has no place.
#[unsafe(no_mangle)]
pub extern "C" fn loopfinder_error_column(error: Option<&Error>) -> i64 {
    error.map_or(LOOPFINDER_ERROR_NULL.into(), |it| count(it.column))
}

/// Frees an error.
#[unsafe(no_mangle)]
pub extern "C" fn loopfinder_error_free(error: Option<Box<Error>>) {
    drop(error);
}
