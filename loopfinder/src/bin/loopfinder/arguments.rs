//! The command line.

use std::path::{Path, PathBuf};

use clap::error::ErrorKind;
use clap::{ArgGroup, CommandFactory, Parser, ValueEnum};
use loopfinder::Format;

use crate::convert::Target;
use crate::settings::Settings;

/// Finds a loop in a term or string rewrite system, which shows that it does not terminate.
///
/// The answer is NO, with a checked loop, or MAYBE, with the reason.
#[derive(Parser)]
#[command(name = "loopfinder", version, group(ArgGroup::new("input").required(true)))]
pub struct Arguments {
    /// The problem, in a format found from its content; `-` is standard input. Several files or a
    /// folder give a row for each problem
    #[arg(group = "input", value_name = "FILE")]
    pub files: Vec<PathBuf>,

    /// Read FILE as XTC
    #[arg(long, value_name = "FILE", group = "input")]
    xtc: Option<PathBuf>,

    /// Read FILE as ARI
    #[arg(long, value_name = "FILE", group = "input")]
    ari: Option<PathBuf>,

    /// Read FILE as a term rewrite system in the text format
    #[arg(long, value_name = "FILE", group = "input")]
    trs: Option<PathBuf>,

    /// Read FILE as a string rewrite system in the text format
    #[arg(long, value_name = "FILE", group = "input")]
    srs: Option<PathBuf>,

    #[command(flatten)]
    pub settings: Settings,

    /// The form of the answer
    #[arg(long, value_enum, default_value = "text")]
    format: FormatName,

    /// The same as --format cpf
    #[arg(long, conflicts_with = "format")]
    cert: bool,

    /// Print a row for each problem, and write its whole answer to a file below DIR
    #[arg(long, value_name = "DIR", conflicts_with_all = ["xtc", "ari", "trs", "srs", "convert"])]
    pub output_dir: Option<PathBuf>,

    /// Print the problem in this format, instead of searching
    #[arg(long, value_enum, value_name = "FORMAT", conflicts_with_all = ["format", "cert", "name"])]
    pub convert: Option<Target>,

    /// Print the name of this tool
    #[arg(long, group = "input")]
    pub name: bool,

    /// Print each formula tried on standard error
    #[arg(long, short, conflicts_with = "quiet")]
    pub verbose: bool,

    /// Print no warnings, and of a text answer only the first line
    #[arg(long, short)]
    pub quiet: bool,
}

#[derive(Clone, Copy, ValueEnum)]
enum FormatName {
    Text,
    Json,
    Cpf,
    Html,
    Latex,
}

impl Arguments {
    /// Exits if the command line is wrong.
    pub fn read() -> Self {
        let it = Self::parse();
        if let Some(message) = it.conflict() {
            Self::command().error(ErrorKind::ArgumentConflict, message).exit();
        }
        it
    }

    fn conflict(&self) -> Option<&'static str> {
        let has_rows = matches!(self.format(), Format::Text | Format::Json);
        if self.settings.has_stray_bounds() {
            Some("--steps and --depth are bounds of the SAT engine, not of --engine unfold")
        } else if !self.is_batch() {
            None
        } else if self.files.iter().any(|path| path == Path::new("-")) {
            Some("standard input cannot be one of many problems")
        } else if self.convert.is_some() {
            Some("--convert takes one file, not several or a folder")
        } else if !has_rows && self.output_dir.is_none() {
            Some(
                "this format holds one answer; for several files or a folder, add --output-dir DIR",
            )
        } else {
            None
        }
    }

    /// Whether each problem gets a row.
    pub fn is_batch(&self) -> bool {
        match &self.files[..] {
            [] => false,
            [path] => self.output_dir.is_some() || (path != Path::new("-") && path.is_dir()),
            _ => true,
        }
    }

    /// The first problem file, and its format if that was given.
    pub fn input(&self) -> Option<(&PathBuf, Option<tpdb_input::Format>)> {
        let choices = [
            (self.files.first(), None),
            (self.xtc.as_ref(), Some(tpdb_input::Format::Xtc)),
            (self.ari.as_ref(), Some(tpdb_input::Format::Ari)),
            (self.trs.as_ref(), Some(tpdb_input::Format::Trs)),
            (self.srs.as_ref(), Some(tpdb_input::Format::Srs)),
        ];
        choices.into_iter().find_map(|(path, format)| Some((path?, format)))
    }

    /// What the name of a file with an answer ends in.
    pub fn extension(&self) -> String {
        let format = if self.cert { FormatName::Cpf } else { self.format };
        match format.to_possible_value().as_ref().map_or("text", |it| it.get_name()) {
            "text" => "txt",
            "latex" => "tex",
            name => name,
        }
        .to_owned()
    }

    pub fn format(&self) -> Format {
        match self.format {
            _ if self.cert => Format::Cpf,
            FormatName::Text => Format::Text,
            FormatName::Json => Format::Json,
            FormatName::Cpf => Format::Cpf,
            FormatName::Html => Format::Html,
            FormatName::Latex => Format::Latex,
        }
    }
}
