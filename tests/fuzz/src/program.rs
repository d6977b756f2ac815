//! Compiling Haskell.

use co4::{Error, Program, Source};

use crate::render;

/// Compiles a text, and shows its types and warnings, or its errors, each of which has a place.
pub fn compile(text: &str) -> Option<Program> {
    match Program::compile(&[Source::new("Fuzz.hs", text)]) {
        Ok(program) => {
            program.warnings().iter().for_each(render);
            for (name, ty) in program.signatures() {
                render(format_args!("{name} :: {ty}"));
            }
            Some(program)
        }
        Err(Error::Input(errors)) => {
            assert!(!errors.is_empty());
            for error in errors {
                assert!(error.line().is_some(), "no place: {error}");
                render(error);
            }
            None
        }
        Err(other) => panic!("not an error of the input: {other}"),
    }
}
