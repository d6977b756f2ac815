//! The library's entry point: sets up a search, runs it, and says why it ended.

use std::num::NonZero;
use std::ops::RangeInclusive;
use std::sync::OnceLock;
use std::thread;
use std::time::{Duration, Instant};

use co4::Cancel;
use rayon::ThreadPool;
use tpdb_input::Problem;

use crate::check::Unsupported;
use crate::engine::{Engine, Options, Task};
use crate::follow::Followed;
use crate::journal::{Event, Journal, Observer};
use crate::outcome::{Outcome, Reason};
use crate::sat::Sweep;
use crate::shard::Shard;
use crate::unfold::Unfolding;
use crate::words::Words;
use crate::workers::with_alarm;
use crate::{scheduler, variable};

const DEFAULT_MEMORY_BYTES: usize = 2 << 30;
/// More workers than this only keep one another from running.
const MOST_WORKERS_PER_CORE: usize = 4;

type Engines<'p> = Vec<Box<dyn Engine + 'p>>;

/// Which engines a search uses.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum EngineChoice {
    /// All that suit the problem and the bounds.
    #[default]
    Auto,
    /// Only the SAT sweep over derivation length and term depth.
    Sat,
    /// Only the narrowing of dependency pairs, or for strings the closures. It knows no bounds on
    /// steps or depth, so with those the SAT sweep runs instead.
    Unfold,
}

/// A search for a loop in one problem.
///
/// ```
/// use std::time::Duration;
///
/// use loopfinder::{Problem, Search, Verdict};
///
/// let text = "(format TRS) (fun f 1) (fun g 2) (rule (f x) (g x y))";
/// let problem = Problem::parse(text, "example", None)?;
/// match Search::new(&problem).timeout(Duration::from_secs(10)).run().verdict {
///     Verdict::No(witness) => assert_eq!(problem.show(witness.start()).to_string(), "f(x)"),
///     Verdict::Maybe(reason) => panic!("{reason}"),
/// }
/// # Ok::<(), loopfinder::tpdb_input::Error>(())
/// ```
#[must_use = "a search does nothing until it is run"]
pub struct Search<'a> {
    problem: &'a Problem,
    options: Options,
    cores: usize,
    engine: EngineChoice,
    pool: Option<&'a ThreadPool>,
    timeout: Option<Duration>,
    cancel: Cancel,
    observer: Box<Observer<'a>>,
}

impl<'a> Search<'a> {
    /// A search on all cores, with no time limit and no bounds.
    pub fn new(problem: &'a Problem) -> Self {
        let jobs = thread::available_parallelism().map_or(1, NonZero::get);
        Self {
            problem,
            options: Options {
                steps: None,
                depth: None,
                memory: DEFAULT_MEMORY_BYTES,
                jobs,
                shard: Shard::default(),
            },
            cores: jobs,
            engine: EngineChoice::Auto,
            pool: None,
            timeout: None,
            cancel: Cancel::new(),
            observer: Box::new(|_| {}),
        }
    }

    /// Gives up after this much wall-clock time, counted from the call of [`run`](Self::run).
    pub fn timeout(mut self, timeout: Duration) -> Self {
        self.timeout = Some(timeout);
        self
    }

    /// Uses this many workers, at least one and at most four for each core. Without a pool, the
    /// calling thread is one of them.
    pub fn jobs(mut self, jobs: usize) -> Self {
        self.options.jobs = jobs.clamp(1, MOST_WORKERS_PER_CORE * self.cores);
        self
    }

    /// Works in `pool`, with as many workers as it has threads, unless [`jobs`](Self::jobs) is called
    /// afterwards.
    ///
    /// Searches that are run from outside the pool take turns on its threads. One that is cancelled
    /// returns when its turn comes. A search that is run from within the pool keeps its threads.
    pub fn pool(mut self, pool: &'a ThreadPool) -> Self {
        self.pool = Some(pool);
        self.jobs(pool.current_num_threads())
    }

    /// Does only one part of the search: its share of the formulas, and of the unfolding's lanes.
    /// The parts must agree in all other settings but the time limit and the workers.
    pub fn shard(mut self, shard: Shard) -> Self {
        self.options.shard = shard;
        self
    }

    /// Sets the memory budget of the engines, in bytes, which all workers draw on. The default is
    /// 2 GiB.
    pub fn memory(mut self, bytes: usize) -> Self {
        self.options.memory = bytes;
        self
    }

    /// Sweeps these bounds on the number of steps, with the SAT engine.
    pub fn steps(mut self, steps: RangeInclusive<usize>) -> Self {
        self.options.steps = Some(steps);
        self
    }

    /// Sweeps these bounds on the depth of terms, with the SAT engine. A constant has depth 0.
    pub fn depth(mut self, depth: RangeInclusive<usize>) -> Self {
        self.options.depth = Some(depth);
        self
    }

    /// Chooses the engines.
    pub fn engine(mut self, engine: EngineChoice) -> Self {
        self.engine = engine;
        self
    }

    /// Stops when `cancel` is cancelled. The search itself never cancels it.
    pub fn cancel(mut self, cancel: &Cancel) -> Self {
        self.cancel = cancel.clone();
        self
    }

    /// Calls `observer` for each event, on the worker where it happens.
    pub fn observe(mut self, observer: impl Fn(Event) + Send + Sync + 'a) -> Self {
        self.observer = Box::new(observer);
        self
    }

    /// Searches until there is a loop or a reason to stop. No thread outlives the call.
    pub fn run(self) -> Outcome {
        let followed = Followed::of(self.problem);
        let problem = followed.as_ref().map_or(self.problem, |it| &it.problem);
        self.run_with(followed.as_ref(), || self.engines(problem))
    }

    fn engines<'p>(&self, problem: &'p Problem) -> Engines<'p> {
        let sat =
            |memory| Box::new(Sweep::new(problem, &Options { memory, ..self.options.clone() }));
        let unfold = |memory| Box::new(Unfolding::new(problem, Words::of(problem), memory));
        let memory = self.options.memory;
        match self.engine {
            _ if self.options.is_bounded() => vec![sat(memory)],
            EngineChoice::Sat => vec![sat(memory)],
            EngineChoice::Unfold => vec![unfold(memory)],
            EngineChoice::Auto => vec![unfold(memory / 2), sat(memory / 2)],
        }
    }

    fn run_with<'e>(
        &self,
        followed: Option<&Followed>,
        engines: impl FnOnce() -> Engines<'e>,
    ) -> Outcome {
        let deadline = self.timeout.and_then(|timeout| Instant::now().checked_add(timeout));
        if let Some(kind) = Unsupported::of(self.problem) {
            return Outcome::maybe(Reason::Unsupported(kind));
        }
        let journal = Journal::new(&*self.observer);
        let task = Task {
            problem: followed.map_or(self.problem, |it| &it.problem),
            given: self.problem,
            followed,
            options: &self.options,
            deadline,
            cancel: &self.cancel.child(),
            engine: variable::NAME,
            journal: &journal,
            components: &OnceLock::new(),
        };
        let claim = with_alarm(deadline, task.cancel, || {
            let mut one_step = variable::derivations(task.problem, task.cancel);
            if one_step.any(|it| task.propose_closings(&it)) || self.has_empty_bounds() {
                return None;
            }
            let engines = engines();
            scheduler::run(&engines, task, self.pool);
            engines.iter().find_map(|engine| engine.reason())
        });
        let was_stopped = task.cancel.is_cancelled();
        journal.close(|outcome| {
            if self.cancel.is_cancelled() {
                Reason::Cancelled
            } else if was_stopped {
                Reason::Timeout
            } else if !outcome.failures.is_empty() {
                Reason::WorkerFailed
            } else {
                claim.unwrap_or(Reason::Exhausted)
            }
        })
    }

    fn has_empty_bounds(&self) -> bool {
        self.options.steps.iter().chain(&self.options.depth).any(RangeInclusive::is_empty)
    }
}

#[cfg(test)]
mod tests;
