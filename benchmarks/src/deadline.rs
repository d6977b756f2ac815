//! How soon after its deadline the library returns, on systems that are large in one way or another.

use std::time::{Duration, Instant};

use anyhow::Result;
use loopfinder::{Problem, Search};

#[derive(clap::Args)]
pub struct Deadline {
    /// The time limits to try, in milliseconds
    #[arg(default_values_t = [100])]
    milliseconds: Vec<u64>,
}

fn tower(symbol: &str, height: usize, inner: &str) -> String {
    format!("{}{inner}{}", format!("{symbol}(").repeat(height), ")".repeat(height))
}

fn list(count: usize, separator: &str, item: impl Fn(usize) -> String) -> String {
    Vec::from_iter((0..count).map(item)).join(separator)
}

/// Each kind of large system with its text, `scale` times as large as the smallest.
fn systems(scale: usize) -> [(&'static str, String); 8] {
    let (ring, depth, arity) = (2000 * scale, 900 * scale, 10_000.min(9000 * scale));
    let rules = |count, rule: &dyn Fn(usize) -> String| {
        format!("(VAR u v) (RULES {})", list(count, "\n", rule))
    };
    let outermost = |other| {
        format!(
            "(VAR u v) (STRATEGY OUTERMOST) (RULES p(u, v) -> {} {other} -> u)",
            tower("s", depth, "p(v, s(u))")
        )
    };
    let variables =
        |separator, shift| list(arity, separator, |i| format!("v{}", (i + shift) % arity));
    let binary = |number: usize| list(16, " ", |bit| (number >> bit & 1).to_string());
    [
        ("a cycle of rules", rules(ring, &|i| format!("p{i}(u, v) -> p{}(v, u)", (i + 1) % ring))),
        (
            "rules for one symbol",
            rules(20_000 * scale, &|i| format!("p(m{i}, u) -> p(m{}, u)", i + 1)),
        ),
        ("components", rules(ring, &|i| format!("p{i}(s(u), v) -> p{i}(p{}(u, u), s(v))", i + 1))),
        (
            "calls in a rule",
            rules(1, &|_| {
                format!("p(m) -> q({}, p(m))", list(200 * scale, ",", |i| format!("p(n{i})")))
            }),
        ),
        (
            "arguments",
            format!(
                "(VAR {}) (RULES p({}) -> p({}))",
                variables(" ", 0),
                variables(",", 0),
                variables(",", 1)
            ),
        ),
        ("depth, outermost", outermost("q(u, u)")),
        ("depth, outermost, a repeated variable", outermost("s(p(u, u))")),
        (
            "string rules",
            format!(
                "(RULES {})",
                list(ring, ",", |i| format!("a {} -> a {}", binary(i), binary(i + 1)))
            ),
        ),
    ]
}

impl Deadline {
    pub fn run(self) -> Result<()> {
        println!("| many | scale | limit ms | returned after ms | answer |\n|---|--:|--:|--:|---|");
        for scale in [1, 10] {
            for (name, text) in systems(scale) {
                let problem = Problem::parse(text, name, None)?;
                for &limit in &self.milliseconds {
                    let started = Instant::now();
                    let outcome = Search::new(&problem).timeout(Duration::from_millis(limit)).run();
                    let (time, answer) = (started.elapsed().as_millis(), outcome.verdict.answer());
                    println!("| {name} | {scale} | {limit} | {time} | {answer} |");
                }
            }
        }
        Ok(())
    }
}
