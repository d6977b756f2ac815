//! What crosses between C and Rust: pointers that may be null, strings, and no panic.

use std::ffi::{CStr, CString, c_char};
use std::mem::MaybeUninit;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::ptr;

use super::error::{Error, LOOPFINDER_ERROR_NULL, LOOPFINDER_ERROR_PANIC, LOOPFINDER_OK, Status};
use crate::search::scheduler;

/// Where the caller wants a new handle. What is there before is never read.
/// The exported functions spell it out, as cbindgen would name each instance in the header.
pub type Out<'a, T> = Option<&'a mut MaybeUninit<*mut T>>;

/// Runs the body of a function that can fail, and turns an error or a panic into a status.
pub fn guard(error: Out<Error>, body: impl FnOnce() -> Result<(), Error>) -> Status {
    // No handle is left half changed: only the options change, each by one assignment.
    let failure = catch_unwind(AssertUnwindSafe(body)).map_or_else(
        |panic| {
            let message = format!("a bug in loopfinder: {}", scheduler::message(&*panic));
            Some(Error::new(LOOPFINDER_ERROR_PANIC, message))
        },
        Result::err,
    );
    let status = failure.as_ref().map_or(LOOPFINDER_OK, Error::status);
    if let Some(error) = error {
        error.write(failure.map(Box::new).map_or(ptr::null_mut(), Box::into_raw));
    }
    status
}

/// Puts what `make` makes into the parameter `name`, which is null if that fails or panics.
pub fn create<T>(
    out: Out<T>,
    name: &str,
    make: impl FnOnce() -> Result<T, Error>,
) -> Result<(), Error> {
    let out = required(out, name)?.write(ptr::null_mut());
    *out = Box::into_raw(Box::new(make()?));
    Ok(())
}

/// The parameter `name`, which must not be null.
pub fn required<T>(pointer: Option<T>, name: &str) -> Result<T, Error> {
    pointer.ok_or_else(|| Error::new(LOOPFINDER_ERROR_NULL, format!("`{name}` is NULL")))
}

/// The string in the parameter `name`, unless that is null.
///
/// # Safety
/// `pointer` is null, or points to a string that ends in a zero byte and lasts for `'a`.
pub unsafe fn string<'a>(pointer: *const c_char, name: &str) -> Result<Option<&'a str>, Error> {
    // SAFETY: it is not null, and the caller owes the rest.
    let bytes = (!pointer.is_null()).then(|| unsafe { CStr::from_ptr(pointer) });
    let text = bytes.map(CStr::to_str).transpose();
    text.map_err(|_| Error::argument(format!("`{name}` is not UTF-8")))
}

/// `text` for C. A null character would cut it short, so it becomes U+FFFD.
pub fn c_string(text: &str) -> CString {
    CString::new(text.replace('\0', "\u{fffd}")).unwrap_or_default()
}

/// A count, for a function whose negative values are statuses.
pub fn count(number: usize) -> i64 {
    number.try_into().unwrap_or(i64::MAX)
}

/// What `name` stands for in a table of formats.
pub fn format_named<T: Copy>(formats: &[(&str, T)], name: &str) -> Result<T, Error> {
    formats.iter().find(|it| it.0 == name).map(|it| it.1).ok_or_else(|| {
        let known: Vec<_> = formats.iter().map(|it| it.0).collect();
        Error::argument(format!("the format {name:?} is none of {}", known.join(", ")))
    })
}
