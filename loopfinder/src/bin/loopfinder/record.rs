//! What came of one of many problems, and its line of JSON.

use std::io::{self, Write};

use loopfinder::{Format, Outcome};
use serde_json::{Value, json};
use tpdb_input::{Place, Warning};

use crate::answer::Skip;

/// Of an error. It is that of a result.
const FORMAT_VERSION: u32 = 1;

pub struct Record {
    /// The one that was asked for, or else the one in the path.
    pub category: Option<String>,
    pub warnings: Vec<Warning>,
    pub result: Result<Outcome, Refusal>,
}

/// Why there is no answer.
pub enum Refusal {
    Input(tpdb_input::Error),
    Other(String),
}

impl Refusal {
    pub fn message(&self) -> String {
        match self {
            Self::Input(error) => error.cause().to_string(),
            Self::Other(message) => message.clone(),
        }
    }

    pub fn place(&self) -> Option<&Place> {
        match self {
            Self::Input(error) => error.place(),
            Self::Other(_) => None,
        }
    }
}

impl Record {
    pub fn refusal(message: String) -> Self {
        Self { category: None, warnings: Vec::new(), result: Err(Refusal::Other(message)) }
    }

    /// Writes one object: `fields`, and then the result's own or the error.
    pub fn write_json(&self, fields: &[(&str, Value)], out: &mut dyn Write) -> io::Result<()> {
        write!(out, "{{")?;
        fields.iter().try_for_each(|(name, value)| write!(out, r#""{name}":{value},"#))?;
        match &self.result {
            Ok(outcome) => {
                let warnings =
                    self.warnings.iter().map(|it| remark(it.message(), Some(it.place())));
                let (category, warnings) = (json!(self.category), Value::from_iter(warnings));
                write!(out, r#""category":{category},"warnings":{warnings},"#)?;
                outcome.write(Format::Json, Skip { bytes: "{".len(), out })
            }
            Err(refusal) => {
                let error = remark(&refusal.message(), refusal.place());
                writeln!(out, r#""format_version":{FORMAT_VERSION},"error":{error}}}"#)
            }
        }
    }
}

fn remark(message: &str, place: Option<&Place>) -> Value {
    json!({ "message": message, "line": place.map(Place::line), "column": place.map(Place::column) })
}
