//! A problem as it was asked about, and reading it.

use std::fs::File;
use std::path::{Path, PathBuf};

use tpdb_input::{Format, Problem};

use crate::collection::category_of;
use crate::digest::Digesting;
use crate::settings::Settings;

pub enum Input {
    File(PathBuf),
    Stdin,
    Text(String),
}

/// A problem, and how to search it.
pub struct Query {
    pub input: Input,
    pub format: Option<Format>,
    pub settings: Settings,
    /// Whether reading also takes the digest of the file.
    pub wants_digest: bool,
}

impl Query {
    pub fn new(input: Input, format: Option<Format>, settings: Settings) -> Self {
        Self { input, format, settings, wants_digest: false }
    }

    pub fn path(&self) -> Option<&Path> {
        if let Input::File(path) = &self.input { Some(path) } else { None }
    }

    /// Takes the category from the folders above the file, unless one was asked for.
    pub fn with_category_of_folder(mut self) -> Self {
        if self.settings.category.is_none() {
            self.settings.category = self.path().and_then(category_of);
        }
        self
    }

    /// The problem as the input states it. A digest is of the very bytes that were read, and only
    /// a regular file has one.
    pub fn read(&self) -> (Result<Problem, tpdb_input::Error>, Option<String>) {
        if let Some(path) = self.path().filter(|path| self.wants_digest && path.is_file())
            && let Ok(file) = File::open(path)
        {
            let mut file = Digesting::new(file);
            let problem = Problem::read_from(&mut file, &path.to_string_lossy(), self.format);
            return (problem, Some(file.finish()));
        }
        let problem = match &self.input {
            Input::File(path) => Problem::read(path, self.format),
            Input::Stdin => Problem::read_stdin(self.format),
            Input::Text(text) => Problem::parse(text, "problem", self.format),
        };
        (problem, None)
    }
}
