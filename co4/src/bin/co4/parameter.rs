//! The parameter, from the command line or from files.

use std::fs::File;
use std::io::Read;
use std::path::Path;

use co4::{Error, Source, Value};

use crate::Failure;
use crate::arguments::Question;

/// The largest file of text, which is the limit on a program too.
const MAX_BYTES: u64 = 64 << 20;

pub struct Parameter {
    pub expression: Option<Source>,
    pub text: Option<Value>,
}

impl Parameter {
    /// The source that defines `text`, if there is an expression to see it.
    pub fn definition(&self) -> Option<Source> {
        let text = self.text.as_ref().filter(|_| self.expression.is_some())?;
        Some(Source::new("--param-text", &format!("text = {text}")))
    }
}

impl Question {
    /// Reads the files only once, as they may be pipes.
    pub fn parameter(&self) -> Result<&Parameter, Failure> {
        if let Some(parameter) = self.parameter.get() {
            return Ok(parameter);
        }
        let expression = match (&self.param, &self.param_file) {
            (Some(expression), _) => Some(Source::new("--param", expression)),
            (_, path) => path.as_ref().map(Source::read).transpose().map_err(Error::from)?,
        };
        let text = self.param_text.as_deref().map(read_text).transpose()?;
        Ok(self.parameter.get_or_init(|| Parameter { expression, text }))
    }
}

/// Data must arrive as it is, so unlike a program it is neither normalised nor given a guessed encoding.
fn read_text(path: &Path) -> Result<Value, Failure> {
    let unreadable = |cause: String| Failure::Text(path.display().to_string(), cause);
    let mut bytes = Vec::new();
    let read = File::open(path).and_then(|file| file.take(MAX_BYTES + 1).read_to_end(&mut bytes));
    if read.map_err(|error| unreadable(error.to_string()))? as u64 > MAX_BYTES {
        return Err(unreadable(format!("it is larger than {} MiB", MAX_BYTES >> 20)));
    }
    let text = str::from_utf8(&bytes).map_err(|error| {
        let line = bytes[..error.valid_up_to()].split(|&byte| byte == b'\n').count();
        unreadable(format!("line {line} is not UTF-8"))
    })?;
    Ok(text.strip_prefix('\u{feff}').unwrap_or(text).into())
}
