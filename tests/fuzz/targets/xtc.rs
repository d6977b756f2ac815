//! Any bytes, through the XTC reader.

#![no_main]

use tpdb_input::Format;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| fuzz::problem::read(bytes, Some(Format::Xtc)));
