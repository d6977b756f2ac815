//! Many searches from four threads, half of them cancelled, with the memory and threads in between.

use std::sync::mpsc;
use std::thread;
use std::time::{Duration, Instant};

use anyhow::{Context, Result, ensure};
use loopfinder::{Cancel, EngineChoice, Problem, Reason, Search, Verdict};

const THREADS: usize = 4;
const BATCHES: usize = 5;
const SEARCHES_PER_THREAD_AND_BATCH: usize = 500;
const ENGINES: [EngineChoice; 3] = [EngineChoice::Auto, EngineChoice::Sat, EngineChoice::Unfold];
/// It terminates, but no analysis here shows that.
const ENDLESS: &str = "(RULES a a -> b c, b b -> a c, c c -> a b)";

pub fn run() -> Result<()> {
    let toyama = Problem::parse(include_str!("../toyama.xml"), "toyama", None)?;
    let endless = Problem::parse(ENDLESS, "endless", None)?;
    let started = Instant::now();
    println!("| searches | seconds | resident MiB | threads |\n|--:|--:|--:|--:|");
    for batch in 1..=BATCHES {
        thread::scope(|scope| {
            let provers = [(); THREADS].map(|()| scope.spawn(|| prove(&toyama, &endless)));
            provers.into_iter().try_for_each(|it| it.join().ok().context("a prover panicked")?)
        })?;
        let (searches, seconds) =
            (batch * THREADS * SEARCHES_PER_THREAD_AND_BATCH, started.elapsed().as_secs_f64());
        let (mebibytes, threads) = (status("VmRSS:")? / 1024, status("Threads:")?);
        println!("| {searches} | {seconds:.1} | {mebibytes} | {threads} |");
    }
    Ok(())
}

fn prove(toyama: &Problem, endless: &Problem) -> Result<()> {
    let (orders, pending) = mpsc::channel::<(Cancel, Duration)>();
    let canceller = thread::spawn(|| {
        for (cancel, delay) in pending {
            thread::sleep(delay);
            cancel.cancel();
        }
    });
    for round in 0..SEARCHES_PER_THREAD_AND_BATCH / 2 {
        let search = |problem| Search::new(problem).engine(ENGINES[round % 3]).jobs(1 + round % 2);
        let verdict = search(toyama).timeout(Duration::from_secs(60)).run().verdict;
        ensure!(matches!(verdict, Verdict::No(_)), "Toyama's loop is missed: {verdict:?}");

        let cancel = Cancel::new();
        orders.send((cancel.clone(), Duration::from_millis(round as u64 % 25)))?;
        let verdict = search(endless).cancel(&cancel).run().verdict;
        ensure!(matches!(verdict, Verdict::Maybe(Reason::Cancelled)), "not cancelled: {verdict:?}");
    }
    drop(orders);
    canceller.join().ok().context("the canceller panicked")
}

/// A number that Linux reports about this process.
fn status(field: &str) -> Result<u64> {
    let text = std::fs::read_to_string("/proc/self/status").context("this needs Linux")?;
    let value = text.lines().find_map(|line| line.strip_prefix(field)?.split_whitespace().next());
    Ok(value.with_context(|| format!("there is no {field}"))?.parse()?)
}
