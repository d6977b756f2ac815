//! Any bytes, through the ARI reader.

#![no_main]

use tpdb_input::Format;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| fuzz::problem::read(bytes, Some(Format::Ari)));
