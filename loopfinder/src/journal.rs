//! Gathers what the workers report into an outcome, and tells the observer as it happens.

use std::sync::{Mutex, MutexGuard, PoisonError};
use std::time::Instant;

use crate::analysis::Component;
use crate::check::Loop;
use crate::outcome::{Attempt, Outcome, Reason, Verdict};

/// Something that has just happened in a running search.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub enum Event<'a> {
    /// The analysis is done. Sent at most once.
    #[non_exhaustive]
    Analysed {
        /// The components of the dependency graph that may hold a loop.
        components: usize,
        /// Their dependency pairs.
        pairs: usize,
    },
    /// A formula was tried.
    Attempted(&'a Attempt),
    /// A worker panicked with this message.
    WorkerFailed(&'a str),
    /// The checker accepted a loop, and the search will end with this verdict. Sent at most once,
    /// while other workers may still be running.
    Found(&'a Outcome),
}

pub(crate) type Observer<'a> = dyn Fn(Event) + Send + Sync + 'a;

pub(crate) struct Journal<'a> {
    started: Instant,
    observer: &'a Observer<'a>,
    outcome: Mutex<Outcome>,
}

impl<'a> Journal<'a> {
    pub fn new(observer: &'a Observer<'a>) -> Self {
        let outcome = Mutex::new(Outcome::maybe(Reason::Exhausted));
        Self { started: Instant::now(), observer, outcome }
    }

    pub fn analysed(&self, components: &[Component]) {
        let sizes = components.iter().map(|it| it.pairs.len()).filter(|&size| size > 0);
        (self.observer)(Event::Analysed { components: sizes.clone().count(), pairs: sizes.sum() });
    }

    pub fn attempted(&self, attempt: Attempt) {
        self.lock().attempts.push(attempt.clone());
        (self.observer)(Event::Attempted(&attempt));
    }

    pub fn undecided(&self) {
        self.lock().undecided += 1;
    }

    pub fn failed(&self, message: &str) {
        self.lock().failures.push(message.to_owned());
        (self.observer)(Event::WorkerFailed(message));
    }

    /// Makes `witness` the answer, unless there is one already.
    pub fn found(&self, engine: &'static str, witness: Loop) {
        let mut outcome = self.lock();
        if let Verdict::No(_) = outcome.verdict {
            return;
        }
        outcome.verdict = Verdict::No(witness);
        outcome.engine = Some(engine);
        outcome.seconds = self.started.elapsed().as_secs_f64();
        let so_far = outcome.clone();
        drop(outcome);
        (self.observer)(Event::Found(&so_far));
    }

    /// The outcome. If it has no loop, `explain` gives the reason.
    pub fn close(self, explain: impl FnOnce(&Outcome) -> Reason) -> Outcome {
        let mut outcome = self.outcome.into_inner().unwrap_or_else(PoisonError::into_inner);
        if let Verdict::Maybe(_) = outcome.verdict {
            outcome.verdict = Verdict::Maybe(explain(&outcome));
        }
        outcome.seconds = self.started.elapsed().as_secs_f64();
        outcome
    }

    fn lock(&self) -> MutexGuard<'_, Outcome> {
        self.outcome.lock().unwrap_or_else(PoisonError::into_inner)
    }
}
