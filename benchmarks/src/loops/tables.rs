//! Runs as Markdown.

use super::row::{Answer, Curve, Row, Series};
use crate::process::median;

pub const PEERS_CAVEAT: &str = "The peers' times come from another machine.";

/// There is at least one run.
pub fn print(runs: &[Series], peers: &[Curve]) {
    let timeout = runs[0].timeout();
    let earlier = [0.01, 0.1, 1.0, 10.0].into_iter().filter(|&limit| limit < timeout);
    let limits = Vec::from_iter(earlier.chain([timeout]));
    println!("Answers `NO` on {} problems, by time:\n", runs[0].rows.len());
    let heads: String = limits.iter().map(|limit| format!(" {limit} s |")).collect();
    println!("| tool |{heads} median ms |\n|---|{}--:|", "--:|".repeat(limits.len()));
    let print_curve = |curve: &Curve, mark| {
        let counts = limits.iter().map(|&limit| format!(" {} |", curve.found_within(limit)));
        let ms = middle(curve.seconds.iter().map(|seconds| 1e3 * seconds));
        println!("| {}{mark} |{} {ms} |", curve.name, counts.collect::<String>());
    };
    runs.iter().for_each(|run| print_curve(&run.curve(), ""));
    peers.iter().for_each(|peer| print_curve(peer, " (peer)"));
    if !peers.is_empty() {
        println!("\n{PEERS_CAVEAT}");
    }

    println!("\n| run | median clauses | encoding s | solving s | peak MiB | errors |");
    println!("|---|--:|--:|--:|--:|--:|");
    for Series { name, rows } in runs {
        let clauses = middle(rows.iter().filter_map(|row| Some(row.clauses? as f64)));
        let encoding: f64 = rows.iter().map(|row| row.encode_seconds).sum();
        let solving: f64 = rows.iter().map(|row| row.solve_seconds).sum();
        let peak = rows.iter().map(|row| row.peak_mib).fold(0.0, f64::max);
        let errors = rows.iter().filter(|row| row.answer == Answer::Error).count();
        println!("| {name} | {clauses} | {encoding:.2} | {solving:.2} | {peak:.0} | {errors} |");
    }
}

/// Each pair is one problem, with the first arguments and with the second.
pub fn print_comparison(pairs: &[(Row, Row)]) {
    println!(
        "\n| over a second with the first arguments | problems | first s | second s | ratio |"
    );
    println!("|---|--:|--:|--:|--:|");
    let print_totals = |title, counts: fn([Answer; 2]) -> bool| {
        let pairs = Vec::from_iter(pairs.iter().filter(|(a, b)| counts([a.answer, b.answer])));
        let (first, second) = (pairs.iter())
            .fold((0.0, 0.0), |(first, second), (a, b)| (first + a.seconds, second + b.seconds));
        let ratio = if pairs.is_empty() { "-".into() } else { format!("{:.2}", first / second) };
        println!("| {title} | {} | {first:.1} | {second:.1} | {ratio} |", pairs.len());
    };
    print_totals("all without an error", |answers| !answers.contains(&Answer::Error));
    print_totals("with a loop from either", |answers| {
        answers.contains(&Answer::No) && !answers.contains(&Answer::Error)
    });
}

fn middle(values: impl IntoIterator<Item = f64>) -> String {
    median(values).map_or("-".into(), |value| format!("{value:.0}"))
}
