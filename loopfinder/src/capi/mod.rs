//! The C interface. Its doc comments become those of `include/loopfinder.h`.
//!
//! The header's opening comment, in `tests/header/cbindgen.toml`, says what every caller owes. It is
//! the safety contract of each function here. In the signatures, `Option<&T>` is a borrowed pointer
//! and `Option<Box<T>>` an owned one, either of which may be null.
#![allow(unsafe_code)]

mod boundary;
mod cancel;
mod error;
mod event;
mod options;
mod problem;
mod result;
mod search;

use std::ffi::c_char;

/// The library's version, such as "0.1.0". The string is static.
#[unsafe(no_mangle)]
pub extern "C" fn loopfinder_version() -> *const c_char {
    concat!(env!("CARGO_PKG_VERSION"), "\0").as_ptr().cast()
}

#[cfg(test)]
mod tests;
