//! How reading and analysis grow with the size of the problem.

use std::fs::File;
use std::io::{BufWriter, Write};
use std::path::{Path, PathBuf};
use std::time::Instant;

use anyhow::{Context, Result};
use loopfinder::tpdb_input::{Format, Rule, Symbol, Term, Variable};
use loopfinder::{Cancel, EngineChoice, Event, Problem, Search};

use crate::process::{Run, measure, sibling};

/// A name, the number of copies, and whether each has symbols of its own.
const SYSTEMS: [(&str, usize, bool); 3] = [
    ("the problem", 1, false),
    ("ten copies over other symbols", 10, true),
    ("ten copies over the same symbols", 10, false),
];
const REPETITIONS: usize = 5;

#[derive(clap::Args)]
pub struct Scale {
    /// A problem of standard rewriting
    file: PathBuf,

    /// Measure this file in this process, and print the seconds of reading and of analysis
    #[arg(long, hide = true)]
    once: bool,

    /// Only write the systems into this folder
    #[arg(long, hide = true)]
    write: Option<PathBuf>,
}

impl Scale {
    pub fn run(self) -> Result<()> {
        if self.once {
            return read_and_analyse(&self.file);
        }
        if let Some(folder) = &self.write {
            return write_systems(&Problem::read(&self.file, None)?, folder);
        }
        // This process has to stay small, as a child's peak starts from it.
        let folder = tempfile::tempdir()?;
        measure(
            sibling("bench")?.args(["scale", "--write"]).args([folder.path(), &self.file]),
            |_| (),
        )?;
        println!("| system | MB | reading ms | analysis ms | peak MiB |\n|---|--:|--:|--:|--:|");
        for (name, ..) in SYSTEMS {
            let path = folder.path().join(name);
            let Run { output: [reading, analysis], peak_mib, .. } = fastest(&path)?;
            let megabytes = path.metadata()?.len() as f64 / 1e6;
            let [reading, analysis] = [reading * 1e3, analysis * 1e3];
            println!("| {name} | {megabytes:.1} | {reading:.0} | {analysis:.0} | {peak_mib:.0} |");
        }
        Ok(())
    }
}

fn write_systems(problem: &Problem, folder: &Path) -> Result<()> {
    for (name, count, renames) in SYSTEMS {
        let mut file = BufWriter::new(File::create(folder.join(name))?);
        write!(file, "{}", copies(problem, count, renames)?.export(Format::Ari)?)?;
        file.flush()?;
    }
    Ok(())
}

fn fastest(path: &Path) -> Result<Run<[f64; 2]>> {
    let once = |_| {
        let mut command = sibling("bench")?;
        command.args(["scale", "--once"]).arg(path);
        let Run { output, seconds, peak_mib } =
            measure(&mut command, |out| serde_json::from_reader(out))?;
        Ok(Run { output: output?, seconds, peak_mib })
    };
    let runs = (0..REPETITIONS).map(once).collect::<Result<Vec<_>>>()?;
    runs.into_iter().min_by(|a, b| a.seconds.total_cmp(&b.seconds)).context("there are runs")
}

fn read_and_analyse(path: &Path) -> Result<()> {
    let started = Instant::now();
    let problem = Problem::read(path, None)?;
    let (reading, cancel) = (started.elapsed(), Cancel::new());
    let observer = |event: Event| {
        if let Event::Analysed { .. } = event {
            println!("{:?}", [reading, started.elapsed() - reading].map(|it| it.as_secs_f64()));
            cancel.cancel();
        }
    };
    Search::new(&problem).engine(EngineChoice::Sat).jobs(1).cancel(&cancel).observe(observer).run();
    anyhow::ensure!(cancel.is_cancelled(), "{} is answered without analysis", path.display());
    Ok(())
}

fn copies(problem: &Problem, count: usize, renames: bool) -> Result<Problem> {
    let (mut builder, signature) = (Problem::builder(), problem.signature());
    for index in 0..problem.variable_count() {
        builder.variable(&problem.variable_name(Variable::new(index)))?;
    }
    for copy in 0..count {
        let declare = |symbol| {
            let name = format!("{}_{}", signature.name(symbol), if renames { copy } else { 0 });
            builder.symbol(&name, signature.arity(symbol))
        };
        let symbols = signature.symbols().map(declare).collect::<Result<Vec<_>, _>>()?;
        for rule in problem.rules() {
            builder
                .rule(Rule::new(renamed(rule.lhs(), &symbols), renamed(rule.rhs(), &symbols)))?;
        }
    }
    Ok(builder.build())
}

fn renamed(term: &Term, symbols: &[Symbol]) -> Term {
    let arguments = term.arguments().iter().map(|it| renamed(it, symbols));
    term.root().map_or_else(|| term.clone(), |root| Term::apply(symbols[root.index()], arguments))
}
