//! How many loops `loopfinder` finds in a folder of the TPDB, and how soon.

mod cactus;
mod labels;
mod problems;
mod row;
mod tables;

use std::fs::File;
use std::io::Write;
use std::path::PathBuf;

use anyhow::{Context, Result};
use clap::Args;

use self::labels::Labels;
use self::row::{Row, Series};

/// With `--versus`, only problems that take longer than this are run again.
const SLOW_SECONDS: f64 = 1.0;

#[derive(Args)]
pub struct Loops {
    /// Searched recursively for .ari and .xml files
    folder: PathBuf,

    /// A table of what is known of each problem, with the peers' times
    #[arg(long, value_name = "TSV")]
    labels: Option<PathBuf>,

    /// Run only the problems with one of these answers or kinds, such as `loop` or `YES`
    #[arg(long, value_name = "LABEL", value_delimiter = ',', requires = "labels")]
    only: Vec<String>,

    /// The limit for each problem
    #[arg(long, value_name = "SECONDS", default_value_t = 10.0)]
    timeout: f64,

    /// Write a line of JSON for each problem, as soon as it ends
    #[arg(long, value_name = "FILE")]
    save: Option<PathBuf>,

    /// Run the problems that take over a second again, with these arguments instead
    #[arg(long, value_name = "ARGUMENTS", allow_hyphen_values = true)]
    versus: Option<String>,

    /// Passed on to loopfinder
    #[arg(last = true)]
    arguments: Vec<String>,
}

impl Loops {
    pub fn run(self) -> Result<()> {
        let labels = Labels::read(self.labels.as_deref())?;
        let mut problems = problems::below(&self.folder)?;
        problems.retain(|it| self.only.is_empty() || labels.is_any_of(&it.name, &self.only));
        anyhow::ensure!(!problems.is_empty(), "{}: no problem to run", self.folder.display());
        let create = |path: &PathBuf| File::create(path).context(path.display().to_string());
        let mut saved = self.save.as_ref().map(create).transpose()?;

        let (mut rows, mut pairs) = (Vec::new(), Vec::new());
        for (index, problem) in problems.iter().enumerate() {
            let row = Row::measure(problem, self.timeout, &self.arguments)?;
            let (number, total) = (index + 1, problems.len());
            eprintln!("{number}/{total} {}: {:?}, {:.3} s", row.problem, row.answer, row.seconds);
            if let Some(file) = &mut saved {
                writeln!(file, "{}", serde_json::to_string(&row)?)?;
            }
            if let Some(versus) = self.versus.as_ref().filter(|_| row.seconds > SLOW_SECONDS) {
                let arguments = Vec::from_iter(versus.split_whitespace().map(String::from));
                pairs.push((row.clone(), Row::measure(problem, self.timeout, &arguments)?));
            }
            rows.push(row);
        }
        let runs = [Series { name: "loopfinder".into(), rows }];
        tables::print(&runs, &labels.peers(&runs[0]));
        if self.versus.is_some() {
            tables::print_comparison(&pairs);
        }
        Ok(())
    }
}

#[derive(Args)]
pub struct Report {
    /// Files from `loops --save`, on the same problems; each run is named after its file
    #[arg(required = true)]
    runs: Vec<PathBuf>,

    /// A table with the peers' times
    #[arg(long, value_name = "TSV")]
    labels: Option<PathBuf>,

    /// Draw a cactus plot
    #[arg(long, value_name = "SVG")]
    plot: Option<PathBuf>,
}

impl Report {
    pub fn run(self) -> Result<()> {
        let runs = self.runs.iter().map(|path| Series::read(path)).collect::<Result<Vec<_>>>()?;
        let first = &runs[0];
        for run in &runs {
            anyhow::ensure!(
                run.conditions().eq(first.conditions()),
                "the runs {} and {} differ in their problems or their time limit",
                first.name,
                run.name
            );
        }
        let peers = Labels::read(self.labels.as_deref())?.peers(first);
        tables::print(&runs, &peers);
        self.plot.map_or(Ok(()), |path| cactus::draw(&path, &runs, &peers))
    }
}
