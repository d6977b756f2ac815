//! `--convert`: the problem in another format, instead of an answer.

use std::path::Path;

use clap::ValueEnum;
use tpdb_input::{Format, Obstacle, Problem, Strategy, printable};

use crate::output::{complain, print_and_exit};

#[derive(Clone, Copy, ValueEnum)]
pub enum Target {
    Xtc,
    Ari,
    Trs,
    Srs,
}

impl From<Target> for Format {
    fn from(target: Target) -> Self {
        match target {
            Target::Xtc => Self::Xtc,
            Target::Ari => Self::Ari,
            Target::Trs => Self::Trs,
            Target::Srs => Self::Srs,
        }
    }
}

/// Prints the problem of the file `path`, or what `target` cannot express, and exits.
pub fn convert(mut problem: Problem, path: &Path, target: Target, has_category: bool) -> ! {
    let format = Format::from(target);
    if format == Format::Ari && has_category {
        // As in the competition, the category goes with the file and stands for its strategy.
        problem = problem.with_strategy(Strategy::Full);
    }
    match problem.export(format) {
        Ok(export) => print_and_exit(|out| write!(out, "{export}")),
        Err(refusal) => {
            let advice = match (format, refusal.obstacle()) {
                (Format::Ari, Obstacle::Strategy(Strategy::Innermost)) => {
                    "; --category TRS_Innermost leaves it to the category"
                }
                (Format::Ari, Obstacle::Strategy(Strategy::Outermost)) => {
                    "; --category TRS_Outermost leaves it to the category"
                }
                _ => "",
            };
            let file = path.to_string_lossy();
            complain(format_args!("error: {}: {refusal}{advice}", printable(&file)))
        }
    }
}
