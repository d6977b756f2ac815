//! A problem on the first line, and after it any bytes as a stored result.

#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let end = bytes.iter().position(|&byte| byte == b'\n').unwrap_or(0);
    let (problem, result) = bytes.split_at(end);
    fuzz::proof::check(problem, result);
});
