//! Measures the commands that were built beside this one: `cargo build --release` makes all three.

mod examples;
mod process;

use clap::Parser;

/// Measures loopfinder and co4, and prints Markdown tables
#[derive(Parser)]
enum Benchmark {
    /// Encodes each example of co4, at two sizes
    Examples,
}

fn main() -> anyhow::Result<()> {
    match Benchmark::parse() {
        Benchmark::Examples => examples::run(),
    }
}
