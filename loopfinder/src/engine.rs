//! What an engine is, and what a search gives it to work with.

use std::ops::RangeInclusive;
use std::sync::OnceLock;
use std::time::{Duration, Instant};

use co4::Cancel;
use tpdb_input::Problem;

use crate::analysis::{self, Component};
use crate::check::{Candidate, Rejection, accept};
use crate::follow::Followed;
use crate::journal::Journal;
use crate::outcome::{Attempt, Reason};
use crate::rewriting::Derivation;
use crate::shard::Shard;
use crate::shorten::shorten;

/// A way to look for loops. Engines only propose: the checker decides.
pub(crate) trait Engine: Sync {
    /// The name under which its loops are reported.
    fn name(&self) -> &'static str;

    /// Does one bounded slice of work, and returns early once the task is cancelled.
    /// Several workers may call this at once, and again after a call has panicked.
    fn work(&self, task: &Task) -> Progress;

    /// Its part of the workers' time, in proportion to those of the other engines.
    fn share(&self) -> u32 {
        1
    }

    /// What the engine has established, asked once all engines are exhausted without a loop.
    fn reason(&self) -> Option<Reason>;
}

/// How a call of [`Engine::work`] ended.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Progress {
    /// A slice was done; there may be more. Its time is nominal: estimated from counted work, so
    /// that one worker takes the same turns in every run.
    Worked(Duration),
    /// There is nothing to hand out until another worker finishes its slice, if one is running.
    Idle,
    /// There will never be more to hand out. Slices that are still running get to finish.
    Exhausted,
}

/// The limits of a search.
#[derive(Clone, Debug)]
pub(crate) struct Options {
    /// The derivation lengths to try, if the user chose them. Not empty.
    pub steps: Option<RangeInclusive<usize>>,
    /// The term depths to try, if the user chose them. Not empty. A constant has depth 0.
    pub depth: Option<RangeInclusive<usize>>,
    /// The bytes that may be used.
    pub memory: usize,
    /// The number of workers, at least 1.
    pub jobs: usize,
    pub shard: Shard,
}

impl Options {
    pub fn is_bounded(&self) -> bool {
        self.steps.is_some() || self.depth.is_some()
    }
}

/// One engine's view of a running search.
#[derive(Clone, Copy)]
pub(crate) struct Task<'a> {
    /// What the engines search in.
    pub problem: &'a Problem,
    /// What was asked, and so what the checker gets.
    pub given: &'a Problem,
    /// How the two are related, if they differ.
    pub followed: Option<&'a Followed>,
    pub options: &'a Options,
    pub deadline: Option<Instant>,
    /// Cancelled by the first accepted loop, by the deadline, or by the caller.
    pub cancel: &'a Cancel,
    pub engine: &'static str,
    pub journal: &'a Journal<'a>,
    /// Computed by the first engine that asks.
    pub components: &'a OnceLock<Vec<Component>>,
}

impl Task<'_> {
    pub fn components(&self) -> &[Component] {
        self.components.get_or_init(|| {
            let components = analysis::components(self.problem, self.cancel);
            self.journal.analysed(&components);
            components
        })
    }

    /// Whether the search has ended. It does so here if the deadline has passed.
    pub fn is_over(&self) -> bool {
        if self.deadline.is_some_and(|deadline| Instant::now() >= deadline) {
            self.cancel.cancel();
        }
        self.cancel.is_cancelled()
    }

    /// Whether the checker accepts `candidate`. The first accepted loop ends the search.
    pub fn propose(&self, candidate: Candidate) -> bool {
        let candidate = match self.followed {
            Some(followed) => followed.untag(self.given, candidate),
            None => Some(candidate),
        };
        let witness = match candidate.map(|it| accept(self.given, it, self.cancel)) {
            Some(Ok(witness)) => shorten(self.given, witness, self.cancel),
            Some(Err(Rejection::Undecided)) => {
                self.journal.undecided();
                return false;
            }
            _ => return false,
        };
        self.cancel.cancel();
        self.journal.found(self.engine, witness);
        true
    }

    /// Proposes each way in which `derivation` is a loop, until one is accepted.
    pub fn propose_closings(&self, derivation: &Derivation) -> bool {
        derivation.closings_until(self.cancel).any(|candidate| self.propose(candidate))
    }

    /// Notes a formula that was tried. Call this before proposing its loop, which may be reported
    /// at once.
    pub fn record(&self, attempt: Attempt) {
        self.journal.attempted(attempt);
    }
}
