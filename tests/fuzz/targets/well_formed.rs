//! Programs that parse, through co4's type checker and lowering, and then its evaluator.

#![no_main]

use std::time::Duration;

use co4::Source;

libfuzzer_sys::fuzz_target!(|choices: &[u8]| {
    let text = fuzz::grammar::derive(choices);
    if std::env::var_os("SHOW_PROGRAM").is_some() {
        eprintln!("{text}");
    }
    let Some(program) = fuzz::program::compile(&text) else { return };
    // Code that was lowered wrongly, or was ill-typed after all, makes the evaluator panic.
    let query = program.query().memory(1 << 16).timeout(Duration::from_millis(10));
    match query.eval(&Source::new("--expr", "main")) {
        Ok(value) => fuzz::render(value),
        Err(error) => fuzz::render(error),
    }
});
