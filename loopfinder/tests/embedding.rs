//! Many searches from several threads, as a prover makes them. This is the only test of its process,
//! so that it can count threads.

use std::thread;
use std::time::Duration;

use loopfinder::{Cancel, EngineChoice, Problem, Reason, Search, ThreadPoolBuilder, Verdict};

const TOYAMA: &str = "(VAR x y) (RULES f(0, 1, x) -> f(x, x, x)  g(x, y) -> x  g(x, y) -> y)";
const ENDLESS: &str = "(RULES a a -> b c, b b -> a c, c c -> a b)";

/// 0 where the system does not tell.
fn threads() -> usize {
    std::fs::read_dir("/proc/self/task").map_or(0, Iterator::count)
}

#[test]
fn searches_give_right_answers_and_keep_no_thread() {
    let [toyama, endless] = [TOYAMA, ENDLESS].map(|it| Problem::parse(it, "test", None).unwrap());
    let pool = ThreadPoolBuilder::new().num_threads(2).build().unwrap();
    let before = threads();
    let search = |round: usize| {
        let (is_cancelled, cancel) = (round % 2 == 1, Cancel::new());
        let search = Search::new(if is_cancelled { &endless } else { &toyama })
            .engine([EngineChoice::Auto, EngineChoice::Sat, EngineChoice::Unfold][round % 3])
            .timeout(Duration::from_secs(3600))
            .cancel(&cancel)
            .observe(|_| {
                if is_cancelled {
                    cancel.cancel()
                }
            });
        let outcome = match round / 2 % 4 {
            0 => search.jobs(1).run(),
            1 => search.jobs(2).run(),
            2 => search.pool(&pool).run(),
            _ => pool.install(|| search.pool(&pool).run()),
        };
        match outcome.verdict {
            Verdict::No(witness) => assert!(!is_cancelled && witness.steps().len() == 3),
            Verdict::Maybe(reason) => assert!(is_cancelled && reason == Reason::Cancelled),
        }
    };
    thread::scope(|scope| (0..4).for_each(|_| _ = scope.spawn(|| (0..48).for_each(search))));

    // A thread that has done its work takes a moment to leave the process.
    let settled = (0..6000).any(|_| {
        thread::sleep(Duration::from_millis(10));
        threads() == before
    });
    assert!(settled, "{} threads are left of {before}", threads());
}
