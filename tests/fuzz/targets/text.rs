//! Any bytes, through the readers of `.trs` and `.srs`, and through the guess of the format.

#![no_main]

use tpdb_input::Format;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    for format in [Some(Format::Trs), Some(Format::Srs), None] {
        fuzz::problem::read(bytes, format);
    }
});
