//! The command line.

use std::ops::RangeInclusive;
use std::path::PathBuf;
use std::time::Duration;

use clap::{Args, Parser, Subcommand, ValueEnum};

const EXAMPLES: &str = "\
Examples:
  co4 check queens.hs
  co4 eval queens.hs --expr 'constraint 4 [1,3,0,2]'
  co4 solve queens.hs --param 8 --unknown 'kList 8 (uNat 3)' --solutions 3
  co4 count queens.hs --param 6 --unknown 'kList 6 (uNat 3)'
  co4 growth queens.hs --param n --unknown 'kList n (uNat 5)'

Exit codes: 0 done, 1 no solution within the bounds, 2 bad input, 3 gave up.";

/// Solves constraints that are written in a subset of Haskell.
#[derive(Parser)]
#[command(name = "co4", version, after_help = EXAMPLES)]
pub enum Command {
    /// Checks a program, and prints the type of each definition
    Check(Files),
    /// Evaluates an expression
    Eval {
        #[command(flatten)]
        files: Files,
        /// The expression, which sees what the files define
        #[arg(long, allow_hyphen_values = true)]
        expr: String,
    },
    #[command(flatten)]
    Constraint(Task),
}

/// The subcommands that make a formula.
#[derive(Subcommand)]
pub enum Task {
    /// Prints solutions, one on each line
    Solve {
        #[command(flatten)]
        question: Question,
        /// The most solutions to print
        #[arg(long, value_name = "N", default_value_t = 1, value_parser = clap::value_parser!(u64).range(1..))]
        solutions: u64,
    },
    /// Writes the formula, with the meaning of its variables
    Emit {
        #[command(flatten)]
        question: Question,
        #[arg(long, value_enum, default_value_t = Format::Dimacs)]
        format: Format,
    },
    /// Prints the exact number of solutions
    Count {
        #[command(flatten)]
        question: Question,
        /// The most nodes of one BDD
        #[arg(long, value_name = "N", default_value_t = 2_000_000)]
        nodes: usize,
    },
    /// Measures the formula as `n` grows; --param, --unknown and --depth may use `n`
    Growth {
        #[command(flatten)]
        question: Question,
        /// The values of `n`
        #[arg(long, value_name = "A..B", default_value = "1..24", value_parser = range)]
        range: RangeInclusive<u32>,
    },
}

#[derive(Args)]
pub struct Files {
    /// Haskell sources; each sees what earlier ones define
    #[arg(required = true, value_name = "FILE")]
    pub paths: Vec<PathBuf>,
}

#[derive(Args)]
pub struct Question {
    #[command(flatten)]
    pub files: Files,
    /// The function to satisfy [default: constraint, else main]
    #[arg(long, value_name = "NAME")]
    pub entry: Option<String>,
    /// The known first argument of the entry
    #[arg(long, value_name = "EXPR", allow_hyphen_values = true)]
    pub param: Option<String>,
    /// An allocator for the unknown, such as 'uList 4 complete'
    #[arg(long, value_name = "EXPR")]
    pub unknown: Option<String>,
    /// Derives the allocator: recursive types nest N times, and numbers have N bits
    #[arg(long, value_name = "N", conflicts_with = "unknown", value_parser = depth)]
    pub depth: Option<Depth>,
    /// Gives up after this long
    #[arg(long, value_name = "SECONDS", value_parser = seconds)]
    pub timeout: Option<Duration>,
    /// Gives up on a formula that needs more memory than this
    #[arg(long, value_name = "MIB", default_value_t = 2048)]
    pub memory: usize,
    /// How constructors are coded
    #[arg(long, value_enum, value_name = "CODE", default_value_t = Flags::OneHot)]
    pub flags: Flags,
    /// Memoizes neither calls nor gates, to show what that saves
    #[arg(long)]
    pub no_memo: bool,
    /// Shows on standard error what each function costs
    #[arg(long)]
    pub profile: bool,
    /// Prints one JSON object (not for emit)
    #[arg(long)]
    pub json: bool,
}

#[derive(Clone, Copy)]
pub enum Depth {
    Fixed(u32),
    /// `n`, for `growth`.
    Growing,
}

#[derive(Clone, Copy, ValueEnum)]
pub enum Format {
    /// CNF, as text
    Dimacs,
    /// An and-inverter graph, in binary
    Aiger,
}

#[derive(Clone, Copy, ValueEnum)]
pub enum Flags {
    /// A flag for each constructor
    OneHot,
    /// The paper's prefix-free binary code
    Prefix,
}

fn depth(text: &str) -> Result<Depth, String> {
    if text == "n" {
        return Ok(Depth::Growing);
    }
    text.parse().map(Depth::Fixed).map_err(|_| "expected a number, or `n` for growth".into())
}

fn seconds(text: &str) -> Result<Duration, String> {
    let seconds = text.parse().ok().and_then(|it| Duration::try_from_secs_f64(it).ok());
    seconds.ok_or_else(|| "expected a number of seconds, such as 10 or 0.5".into())
}

fn range(text: &str) -> Result<RangeInclusive<u32>, String> {
    let ends = text.split_once("..").and_then(|(a, b)| Some(a.parse().ok()?..=b.parse().ok()?));
    ends.filter(|range| !range.is_empty()).ok_or_else(|| "expected a range such as 2..16".into())
}
