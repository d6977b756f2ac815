//! From a file, a stream or bytes to a problem.

use std::fs::File;
use std::io::Read;
use std::path::Path;

use crate::limits::MAX_FILE_SIZE;
use crate::{Cause, Error, Problem};

/// A file format.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Format {
    /// The XML format of TPDB.
    Xtc,
    /// The S-expression format of the competitions.
    Ari,
}

impl Problem {
    /// Reads a file. Without a format, it is found from the content.
    pub fn read(path: impl AsRef<Path>, format: Option<Format>) -> Result<Self, Error> {
        let name = path.as_ref().display().to_string();
        let file = open(path.as_ref()).map_err(|cause| Error::new(&name, None, cause))?;
        Self::read_from(file, &name, format)
    }

    /// Reads a stream, such as standard input, to its end. Messages call it `name`.
    pub fn read_from(reader: impl Read, name: &str, format: Option<Format>) -> Result<Self, Error> {
        let mut bytes = Vec::new();
        let outcome = reader.take(MAX_FILE_SIZE as u64 + 1).read_to_end(&mut bytes);
        outcome.map_err(|error| Error::new(name, None, error.into()))?;
        Self::parse(bytes, name, format)
    }

    /// Reads bytes or a string. Messages call them `name`.
    pub fn parse(
        bytes: impl AsRef<[u8]>,
        name: &str,
        format: Option<Format>,
    ) -> Result<Self, Error> {
        let place = crate::Place::new(&String::from_utf8_lossy(bytes.as_ref()), 0);
        Err(Error::new(name, Some(place), Cause::Syntax(format!("no reader for {format:?}"))))
    }
}

fn open(path: &Path) -> Result<File, Cause> {
    let file = File::open(path)?;
    if file.metadata()?.len() > MAX_FILE_SIZE as u64 { Err(Cause::TooLarge) } else { Ok(file) }
}
