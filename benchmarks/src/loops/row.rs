//! What one problem cost, and a run as a series of such rows.

use std::fs;
use std::path::Path;
use std::time::Instant;

use anyhow::{Context, Result, ensure};
use serde::{Deserialize, Serialize};

use super::problems::Problem;
use crate::process::{measure, sibling};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "UPPERCASE")]
pub enum Answer {
    No,
    Maybe,
    /// The process failed.
    #[default]
    Error,
}

#[derive(Clone, Default, Serialize, Deserialize)]
pub struct Row {
    pub problem: String,
    pub timeout: f64,
    pub answer: Answer,
    pub seconds: f64,
    pub peak_mib: f64,
    /// Of the formula that was satisfiable last, if the SAT engine found the loop.
    pub clauses: Option<usize>,
    /// Summed over all formulas and workers.
    pub encode_seconds: f64,
    pub solve_seconds: f64,
}

/// What is needed of loopfinder's JSON.
#[derive(Deserialize)]
struct Output {
    answer: Answer,
    engine: Option<String>,
    attempts: Vec<Attempt>,
}

#[derive(Deserialize)]
struct Attempt {
    clauses: usize,
    encode_seconds: f64,
    solve_seconds: f64,
    result: String,
}

impl Row {
    /// A failure of loopfinder is a row too, so that one problem cannot spoil a long run.
    pub fn measure(problem: &Problem, timeout: f64, arguments: &[String]) -> Result<Self> {
        let mut command = sibling("loopfinder")?;
        command.args(["--format=json", &format!("--timeout={timeout}")]);
        command.args(problem.category.iter().map(|name| format!("--category={name}")));
        command.args(arguments).arg(&problem.path);

        let row = Self { problem: problem.name.clone(), timeout, ..Self::default() };
        let started = Instant::now();
        let run = match measure(&mut command, |json| serde_json::from_reader(json)) {
            Ok(run) => run,
            Err(error) => {
                eprintln!("{error}");
                return Ok(Self { seconds: started.elapsed().as_secs_f64(), ..row });
            }
        };
        let Output { answer, engine, attempts } =
            run.output.with_context(|| format!("the output of {command:?}"))?;
        let satisfied = attempts.iter().rfind(|attempt| attempt.result == "sat");
        Ok(Self {
            answer,
            seconds: run.seconds,
            peak_mib: run.peak_mib,
            clauses: satisfied.filter(|_| engine.as_deref() == Some("sat")).map(|it| it.clauses),
            encode_seconds: attempts.iter().fold(0.0, |sum, it| sum + it.encode_seconds),
            solve_seconds: attempts.iter().fold(0.0, |sum, it| sum + it.solve_seconds),
            ..row
        })
    }
}

/// A run. It has at least one row, and all have the same time limit.
pub struct Series {
    pub name: String,
    pub rows: Vec<Row>,
}

impl Series {
    pub fn read(path: &Path) -> Result<Self> {
        let place = || path.display().to_string();
        let text = fs::read_to_string(path).with_context(place)?;
        let rows = serde_json::Deserializer::from_str(&text).into_iter();
        let rows: Vec<Row> = rows.collect::<Result<_, _>>().with_context(place)?;
        ensure!(!rows.is_empty(), "{}: there are no rows", place());
        let is_uniform = rows.iter().all(|row| row.timeout == rows[0].timeout);
        ensure!(is_uniform, "{}: the rows differ in their time limit", place());
        Ok(Self { name: path.file_stem().unwrap_or_default().to_string_lossy().into(), rows })
    }

    pub fn timeout(&self) -> f64 {
        self.rows[0].timeout
    }

    /// What runs must share to be compared.
    pub fn conditions(&self) -> impl Iterator<Item = (&str, f64)> {
        self.rows.iter().map(|row| (&*row.problem, row.timeout))
    }

    pub fn curve(&self) -> Curve {
        let found = self.rows.iter().filter(|row| row.answer == Answer::No);
        Curve::new(&self.name, found.map(|row| row.seconds), self.timeout())
    }
}

/// The times at which a tool answered `NO` within the limit, in ascending order.
pub struct Curve {
    pub name: String,
    pub seconds: Vec<f64>,
}

impl Curve {
    pub fn new(name: &str, seconds: impl IntoIterator<Item = f64>, timeout: f64) -> Self {
        let mut seconds = Vec::from_iter(seconds.into_iter().filter(|&time| time <= timeout));
        seconds.sort_by(f64::total_cmp);
        Self { name: name.into(), seconds }
    }

    pub fn found_within(&self, limit: f64) -> usize {
        self.seconds.partition_point(|&time| time <= limit)
    }
}
