//! The command line.

use std::num::NonZero;
use std::ops::RangeInclusive;
use std::path::PathBuf;
use std::thread::available_parallelism;
use std::time::Duration;

use clap::error::ErrorKind;
use clap::{ArgGroup, CommandFactory, Parser, ValueEnum};
use loopfinder::{EngineChoice, Format, Search, Shard};
use tpdb_input::Strategy;

use crate::convert::Target;
use crate::system::default_memory;

/// Finds a loop in a term or string rewrite system, which shows that it does not terminate.
///
/// The answer is NO, with a checked loop, or MAYBE, with the reason.
#[derive(Parser)]
#[command(name = "loopfinder", version, group(ArgGroup::new("input").required(true)))]
pub struct Arguments {
    /// The problem, in a format found from its content; `-` is standard input
    #[arg(group = "input")]
    file: Option<PathBuf>,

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

    /// The limit on wall-clock time; fractions are allowed
    #[arg(long, value_name = "SECONDS", default_value = "60", value_parser = seconds)]
    pub timeout: Duration,

    /// A category of the Termination Competition, such as TRS_Innermost; gives the strategy
    #[arg(long, value_name = "NAME")]
    pub category: Option<String>,

    /// The strategy, which must agree with the category and the file
    #[arg(long, value_enum)]
    strategy: Option<StrategyName>,

    /// The engines to use
    #[arg(long, value_enum, default_value = "auto")]
    engine: EngineName,

    /// The bounds on the number of steps that the SAT engine tries
    #[arg(long, value_name = "N|A..B", value_parser = step_bounds)]
    steps: Option<RangeInclusive<usize>>,

    /// The bounds on the depth of terms that the SAT engine tries; a constant has depth 0
    #[arg(long, value_name = "N|A..B", value_parser = bounds)]
    depth: Option<RangeInclusive<usize>>,

    /// The number of workers [default: one for each core]
    #[arg(long, value_name = "N", value_parser = jobs)]
    jobs: Option<NonZero<usize>>,

    /// The memory budget of the engines; a formula that would not fit is left out [default: 1024 for
    /// each worker, as far as the system allows]
    #[arg(long, value_name = "MIB", value_parser = mebibytes)]
    memory: Option<usize>,

    /// Do only the Ith of N parts of the search
    #[arg(long, value_name = "I/N", value_parser = shard)]
    pub shard: Option<Shard>,

    /// The form of the answer
    #[arg(long, value_enum, default_value = "text")]
    format: FormatName,

    /// The same as --format cpf
    #[arg(long, conflicts_with = "format")]
    cert: bool,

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
enum StrategyName {
    Full,
    Innermost,
    Outermost,
}

#[derive(Clone, Copy, ValueEnum)]
enum EngineName {
    Auto,
    Sat,
    Unfold,
}

#[derive(Clone, Copy, ValueEnum)]
enum FormatName {
    Text,
    Json,
    Cpf,
}

impl Arguments {
    /// Exits if the command line is wrong.
    pub fn read() -> Self {
        let it = Self::parse();
        if matches!(it.engine, EngineName::Unfold) && (it.steps.is_some() || it.depth.is_some()) {
            let message =
                "--steps and --depth are bounds of the SAT engine, not of --engine unfold";
            Self::command().error(ErrorKind::ArgumentConflict, message).exit();
        }
        it
    }

    pub fn strategy(&self) -> Option<Strategy> {
        self.strategy.map(|name| match name {
            StrategyName::Full => Strategy::Full,
            StrategyName::Innermost => Strategy::Innermost,
            StrategyName::Outermost => Strategy::Outermost,
        })
    }

    /// The problem file, and its format if that was given. There is none with `--name`.
    pub fn input(&self) -> Option<(&PathBuf, Option<tpdb_input::Format>)> {
        let choices = [
            (&self.file, None),
            (&self.xtc, Some(tpdb_input::Format::Xtc)),
            (&self.ari, Some(tpdb_input::Format::Ari)),
            (&self.trs, Some(tpdb_input::Format::Trs)),
            (&self.srs, Some(tpdb_input::Format::Srs)),
        ];
        choices.into_iter().find_map(|(path, format)| Some((path.as_ref()?, format)))
    }

    pub fn format(&self) -> Format {
        match self.format {
            _ if self.cert => Format::Cpf,
            FormatName::Text => Format::Text,
            FormatName::Json => Format::Json,
            FormatName::Cpf => Format::Cpf,
        }
    }

    /// `search` with the engines, bounds, workers and memory that were asked for.
    pub fn configure<'a>(&self, search: Search<'a>) -> Search<'a> {
        let mut search = search.engine(match self.engine {
            EngineName::Auto => EngineChoice::Auto,
            EngineName::Sat => EngineChoice::Sat,
            EngineName::Unfold => EngineChoice::Unfold,
        });
        if let Some(steps) = self.steps.clone() {
            search = search.steps(steps);
        }
        if let Some(depth) = self.depth.clone() {
            search = search.depth(depth);
        }
        if let Some(shard) = self.shard {
            search = search.shard(shard);
        }
        let jobs = self.jobs.or_else(|| available_parallelism().ok()).map_or(1, NonZero::get);
        search.jobs(jobs).memory(self.memory.unwrap_or_else(|| default_memory(jobs)))
    }
}

fn seconds(text: &str) -> Result<Duration, &'static str> {
    let number = text.parse::<f64>().ok().filter(|&number| number > 0.0);
    let number = number.ok_or("expected a positive number of seconds")?;
    Ok(Duration::try_from_secs_f64(number).unwrap_or(Duration::MAX))
}

fn jobs(text: &str) -> Result<NonZero<usize>, String> {
    const MOST: usize = 1024;
    let count = text.parse().ok().filter(|count: &NonZero<usize>| count.get() <= MOST);
    count.ok_or_else(|| format!("expected a number from 1 to {MOST}"))
}

fn shard(text: &str) -> Result<Shard, &'static str> {
    let numbers = text.split_once('/').and_then(|(i, n)| i.parse().ok().zip(n.parse().ok()));
    let shard = numbers.and_then(|(number, count)| Shard::new(number, count));
    shard.ok_or("expected a part and the number of parts, from 1/N to N/N")
}

/// In bytes.
fn mebibytes(text: &str) -> Result<usize, &'static str> {
    let count: NonZero<usize> = text.parse().map_err(|_| "expected a positive number of MiB")?;
    Ok(count.get().saturating_mul(1 << 20))
}

fn bounds(text: &str) -> Result<RangeInclusive<usize>, &'static str> {
    let (least, most) = text.split_once("..").unwrap_or((text, text));
    match (least.parse(), most.parse()) {
        (Ok(least), Ok(most)) if least <= most => Ok(least..=most),
        (Ok(_), Ok(_)) => Err("the range is empty"),
        _ => Err("expected a number such as 3, or a range such as 1..8"),
    }
}

fn step_bounds(text: &str) -> Result<RangeInclusive<usize>, &'static str> {
    let steps = bounds(text)?;
    if *steps.start() == 0 { Err("a loop has at least one step") } else { Ok(steps) }
}
