//! Measures the commands that were built beside this one: `cargo build --release` makes all three.

mod examples;
mod loops;
mod process;

use clap::Parser;

/// Measures loopfinder and co4, and prints Markdown tables
#[derive(Parser)]
enum Benchmark {
    /// Encodes each example of co4, at two sizes
    Examples,
    /// Runs loopfinder on a folder of the TPDB
    Loops(loops::Loops),
    /// Tabulates and plots saved runs of `loops`
    Report(loops::Report),
}

fn main() -> anyhow::Result<()> {
    match Benchmark::parse() {
        Benchmark::Examples => examples::run(),
        Benchmark::Loops(loops) => loops.run(),
        Benchmark::Report(report) => report.run(),
    }
}
