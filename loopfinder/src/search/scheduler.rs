//! Shares the workers among the engines, until all are exhausted or the search is cancelled.

use std::any::Any;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::{Condvar, Mutex, MutexGuard, PoisonError};
use std::time::{Duration, Instant};

use rayon::ThreadPool;

use super::portfolio::Entry;
use crate::engines::{Progress, Task};
use crate::search::workers::on_workers;

/// An engine that has panicked this often gets no more work.
const MOST_PANICS: usize = 8;

/// Runs `engines` on `task.options.jobs` workers, and waits for them all.
pub(super) fn run<'a>(engines: &'a [Entry<'a>], task: Task<'a>, pool: Option<&ThreadPool>) {
    let scheduler = Scheduler {
        engines,
        task,
        shares: Mutex::new(vec![Share::default(); engines.len()]),
        slice_ended: Condvar::new(),
    };
    // Most loops are found sooner than further threads could start, so the caller begins alone.
    while pool.is_none() && scheduler.is_in_head_start() {
        if !scheduler.run_slice() {
            return;
        }
    }
    on_workers(task.options.jobs, pool, || scheduler.run_slice());
}

/// What one engine has had of the workers.
#[derive(Clone, Default)]
struct Share {
    /// The nominal time of its slices that have ended.
    spent: Duration,
    /// When each running slice began.
    running: Vec<Instant>,
    /// Counts the slices that ended, so that an `Idle` from before the last of them is known stale.
    slices: u64,
    panics: usize,
    idle: bool,
    retired: bool,
}

impl Share {
    /// A running slice counts too, or all workers would go to an engine with long slices.
    fn time(&self) -> Duration {
        self.spent + self.running.iter().map(Instant::elapsed).sum::<Duration>()
    }
}

/// A slice that a worker has been given.
struct Slice {
    engine: usize,
    started: Instant,
    /// The engine's slices that had ended by then.
    after: u64,
}

struct Scheduler<'a> {
    engines: &'a [Entry<'a>],
    task: Task<'a>,
    shares: Mutex<Vec<Share>>,
    slice_ended: Condvar,
}

impl Scheduler<'_> {
    /// Whether some engine is delayed, and one that is not has yet to use up its lead.
    fn is_in_head_start(&self) -> bool {
        let lead = self.engines.iter().map(|it| it.delay).filter(|it| !it.is_zero()).min();
        self.engines.iter().zip(self.lock().iter()).any(|(entry, share)| {
            entry.delay.is_zero()
                && !share.idle
                && !share.retired
                && Some(share.spent / entry.share) < lead
        })
    }

    /// Says whether there was a slice to run.
    fn run_slice(&self) -> bool {
        let Some(slice) = self.next() else { return false };
        let Entry { engine, view, .. } = &self.engines[slice.engine];
        let task = Task { engine: engine.name(), problem: view.searched(), view, ..self.task };
        let result = catch_unwind(AssertUnwindSafe(|| engine.work(&task)));
        self.settle(slice, result.as_ref().ok().copied());
        if let Err(panic) = result {
            task.journal.failed(&format!("{}: {}", engine.name(), message(&*panic)));
        }
        true
    }

    /// Waits for an engine with work to hand out. The one furthest behind its share goes first.
    fn next(&self) -> Option<Slice> {
        let mut shares = self.lock();
        while !self.task.is_over() {
            let ready = shares.iter_mut().enumerate().filter(|(_, it)| !it.idle && !it.retired);
            let used = |engine: usize, share: &Share| {
                share.time() / self.engines[engine].share + self.engines[engine].delay
            };
            if let Some((engine, share)) = ready.min_by_key(|(engine, it)| used(*engine, it)) {
                let started = Instant::now();
                share.running.push(started);
                return Some(Slice { engine, started, after: share.slices });
            }
            if shares.iter().all(|share| share.retired || share.running.is_empty()) {
                break;
            }
            shares = self.slice_ended.wait(shares).unwrap_or_else(PoisonError::into_inner);
        }
        None
    }

    /// Books a call of an engine. It made no `progress` if it panicked.
    fn settle(&self, slice: Slice, progress: Option<Progress>) {
        let mut shares = self.lock();
        let share = &mut shares[slice.engine];
        if let Some(index) = share.running.iter().position(|&it| it == slice.started) {
            share.running.swap_remove(index);
        }
        if let Some(Progress::Worked(time)) = progress {
            share.spent += time;
        }
        if progress == Some(Progress::Idle) {
            share.idle |= share.slices == slice.after;
        } else {
            share.idle = false;
            share.slices += 1;
            share.panics += usize::from(progress.is_none());
            share.retired |= progress == Some(Progress::Exhausted) || share.panics >= MOST_PANICS;
        }
        self.slice_ended.notify_all();
    }

    fn lock(&self) -> MutexGuard<'_, Vec<Share>> {
        self.shares.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

pub(crate) fn message(panic: &(dyn Any + Send)) -> &str {
    let formatted = panic.downcast_ref::<String>().map(String::as_str);
    formatted.or_else(|| panic.downcast_ref::<&str>().copied()).unwrap_or("panicked")
}
