//! Running one of our commands, with its wall-clock time and peak memory.

use std::io::{self, BufRead, BufReader};
use std::process::{Command, Stdio};
use std::time::Instant;

use anyhow::{Context, Result, ensure};
use wait4::Wait4;

/// A process that has succeeded.
pub struct Run<T> {
    pub output: T,
    pub seconds: f64,
    pub peak_mib: f64,
}

/// The command of this name that lies beside the running one.
pub fn sibling(name: &str) -> Result<Command> {
    let path = std::env::current_exe()?.with_file_name(name);
    ensure!(path.exists(), "there is no {}: run `cargo build --release`", path.display());
    Ok(Command::new(path))
}

/// `read` takes what it needs from the output. A child's peak starts from its parent's memory, so
/// this process must not hold all of it.
pub fn measure<T>(
    command: &mut Command,
    read: impl FnOnce(&mut dyn BufRead) -> T,
) -> Result<Run<T>> {
    let started = Instant::now();
    let mut child = command.stdout(Stdio::piped()).spawn()?;
    let mut pipe = BufReader::new(child.stdout.take().context("the output is piped")?);
    let output = read(&mut pipe);
    io::copy(&mut pipe, &mut io::sink())?;
    let ended = child.wait4()?;
    let seconds = started.elapsed().as_secs_f64();
    ensure!(ended.status.success(), "{command:?} failed with {}", ended.status);
    let peak_mib = ended.rusage.maxrss as f64 / f64::from(1 << 20);
    Ok(Run { output, seconds, peak_mib })
}

/// The upper of the two middle values, if their number is even.
pub fn median(values: impl IntoIterator<Item = f64>) -> Option<f64> {
    let mut values = Vec::from_iter(values);
    values.sort_by(f64::total_cmp);
    values.get(values.len() / 2).copied()
}
