//! What co4's examples cost, from reading the source to the written CNF.

use std::io::BufRead;
use std::path::Path;

use anyhow::{Context, Result};

use crate::process::{measure, median, sibling};

const REPEATS: usize = 5;

/// An example's name, and the arguments of `co4 emit` for a formula and for one about ten times as
/// large. In them, `{}` stands for each size.
const EXAMPLES: [(&str, &[&str], [u32; 2]); 6] = [
    ("toyama", &["--param=toyama", "--unknown=loops {} 2"], [3, 30]),
    ("subword", &["--entry=related", "--depth={}"], [100, 316]),
    ("double", &["--param=foldr (const S) Z [1 .. {}]", "--depth={}"], [10_000, 100_000]),
    ("lpo", &["--param=towers {}", "--unknown=kList 5 complete"], [50, 158]),
    (
        "sudoku",
        &["benchmarks/sudokus.hs", "--entry=several", "--param=puzzle", "--unknown=kList {} grids"],
        [3, 30],
    ),
    ("synthesis", &["--param=[(x, x * x) | x <- [1 .. {}]]", "--depth=4"], [2, 8]),
];

pub fn run() -> Result<()> {
    println!("| example | size | variables | clauses | ms | µs per clause | peak MiB |");
    println!("|---|--:|--:|--:|--:|--:|--:|");
    for (name, arguments, sizes) in EXAMPLES {
        for size in sizes.map(|size| size.to_string()) {
            let mut command = sibling("co4")?;
            command.current_dir(Path::new(env!("CARGO_MANIFEST_DIR")).join(".."));
            command.args(["emit", "--format=dimacs", &format!("co4/examples/{name}.hs")]);
            command.args(arguments.iter().map(|argument| argument.replace("{}", &size)));

            let run = measure(&mut command, header)?;
            let (variables, clauses) = run.output.context("the DIMACS has no header")?;
            let times = (0..REPEATS).map(|_| Ok(measure(&mut command, |_| ())?.seconds));
            let ms = 1e3 * median(times.collect::<Result<Vec<_>>>()?).unwrap_or_default();
            let (each, peak) = (1e3 * ms / f64::from(clauses), run.peak_mib);
            println!(
                "| {name} | {size} | {variables} | {clauses} | {ms:.1} | {each:.2} | {peak:.1} |"
            );
        }
    }
    Ok(())
}

/// The numbers of variables and clauses.
fn header(dimacs: &mut dyn BufRead) -> Option<(u32, u32)> {
    let line = dimacs.lines().map_while(Result::ok).find(|line| !line.starts_with('c'))?;
    let (variables, clauses) = line.strip_prefix("p cnf ")?.split_once(' ')?;
    Some((variables.parse().ok()?, clauses.parse().ok()?))
}
