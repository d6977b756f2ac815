//! Measures the commands that were built beside this one: `cargo build --release` makes all three.

mod embedding;
mod examples;
mod loops;
mod process;
mod scale;

use clap::Parser;

/// Measures loopfinder and co4, and prints Markdown tables
#[derive(Parser)]
enum Benchmark {
    /// Makes 10,000 searches through the library, and cancels half of them
    Embedding,
    /// Encodes each example of co4, at two sizes
    Examples,
    /// Runs loopfinder on a folder of the TPDB
    Loops(loops::Loops),
    /// Reads and analyses a problem, and systems ten times its size
    Scale(scale::Scale),
    /// Tabulates and plots saved runs of `loops`
    Report(loops::Report),
}

fn main() -> anyhow::Result<()> {
    match Benchmark::parse() {
        Benchmark::Embedding => embedding::run(),
        Benchmark::Examples => examples::run(),
        Benchmark::Loops(loops) => loops.run(),
        Benchmark::Scale(scale) => scale.run(),
        Benchmark::Report(report) => report.run(),
    }
}
