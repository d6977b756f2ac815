//! What co4's examples cost, from reading the source to the written CNF.

use std::io::BufRead;
use std::path::Path;

use anyhow::{Context, Result};

use crate::process::{measure, median, sibling};

const REPEATS: usize = 5;

struct Example {
    file: &'static str,
    /// The parameter and the allocator, for a formula and for one about ten times as large.
    sizes: [(&'static str, &'static str); 2],
}

const EXAMPLES: &[Example] =
    &[Example { file: "toyama.hs", sizes: [("toyama", "loops 3 2"), ("toyama", "loops 40 2")] }];

pub fn run() -> Result<()> {
    println!("| example | unknown | variables | clauses | ms | µs per clause | peak MiB |");
    println!("|---|---|--:|--:|--:|--:|--:|");
    for Example { file, sizes } in EXAMPLES {
        for (parameter, unknown) in sizes {
            let mut command = sibling("co4")?;
            let path = Path::new(env!("CARGO_MANIFEST_DIR")).join("../co4/examples").join(file);
            command.arg("emit").arg(path).args(["--format", "dimacs"]);
            command.args(["--param", parameter, "--unknown", unknown]);

            let run = measure(&mut command, header)?;
            let (variables, clauses) = run.output.context("the DIMACS has no header")?;
            let times = (0..REPEATS).map(|_| Ok(measure(&mut command, |_| ())?.seconds));
            let ms = 1e3 * median(times.collect::<Result<Vec<_>>>()?).unwrap_or_default();
            let (each, peak) = (1e3 * ms / f64::from(clauses), run.peak_mib);
            println!(
                "| {file} | `{unknown}` | {variables} | {clauses} | {ms:.1} | {each:.2} | {peak:.1} |"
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
