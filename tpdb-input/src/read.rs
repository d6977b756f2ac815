//! From a file, a stream or bytes to a problem.

use std::fs::File;
use std::io::Read;
use std::path::Path;

use crate::decode::{Decoded, decode};
use crate::draft::{Draft, Fault};
use crate::limits::MAX_FILE_SIZE;
use crate::{Cause, Error, Place, Problem, ari, xtc};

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
        let bytes = bytes.as_ref();
        if bytes.len() > MAX_FILE_SIZE {
            return Err(Error::new(name, None, Cause::TooLarge));
        }
        let Decoded { text, doubt } = decode(bytes, name)?;
        let mut draft = Draft::new(name, &text);
        if let Some((at, message)) = doubt {
            draft.warn(at, message);
        }
        match fill(&mut draft, &text, format) {
            Ok(()) => Ok(draft.builder.build()),
            Err(Fault { at, cause }) => Err(Error::new(name, Some(Place::new(&text, at)), *cause)),
        }
    }
}

fn open(path: &Path) -> Result<File, Cause> {
    let file = File::open(path)?;
    match file.metadata()? {
        metadata if metadata.is_dir() => Err(Cause::Folder),
        metadata if metadata.len() > MAX_FILE_SIZE as u64 => Err(Cause::TooLarge),
        _ => Ok(file),
    }
}

fn fill(draft: &mut Draft, text: &str, format: Option<Format>) -> Result<(), Fault> {
    let Some((start, first)) = text.char_indices().find(|(_, c)| !c.is_whitespace()) else {
        return Err(Fault::syntax(0, "the input is empty"));
    };
    match (format, first) {
        (Some(Format::Xtc) | None, '<') => xtc::read(text, draft),
        (Some(Format::Ari) | None, '(' | ';') => ari::read(text, draft),
        (Some(Format::Xtc), _) => {
            Err(Fault::syntax(start, "this is not XTC, which starts with `<`"))
        }
        (Some(Format::Ari), _) => {
            Err(Fault::syntax(start, "this is not ARI, which starts with `(` or a comment"))
        }
        (None, _) => {
            Err(Fault::syntax(start, "unknown format: XTC starts with `<`, and ARI with `(`"))
        }
    }
}
