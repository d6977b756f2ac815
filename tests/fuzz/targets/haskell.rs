//! Any text, through co4's lexer, layout rule, parser and type checker.

#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    fuzz::program::compile(&String::from_utf8_lossy(bytes));
});
