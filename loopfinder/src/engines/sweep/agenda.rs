//! The order of the sweep: the cheapest formula first, and a hard one again with more conflicts.

use co4::Cancel;
use rustc_hash::FxHashSet;

use super::family::{Cell, Family, Forecast};
use crate::engines::Options;

/// What a formula's conflicts are multiplied by each time that they did not suffice. The solver
/// starts anew, so a smaller factor repeats more work, and a larger one starves other formulas.
const CONFLICT_GROWTH: u32 = 3;
/// About this many conflicts take as long as making and loading the formula.
const CONFLICTS_PER_ENCODING: f64 = 1000.0;
/// So many further families join before each job, so that the first need not wait for thousands.
const JOINING_FAMILIES: usize = 32;
/// A clause takes at least this much memory on its way through the compiler and the solver.
const BYTES_PER_CLAUSE: f64 = 100.0;
/// A formula gets this many times the least memory that it needs, and as many times more again if
/// that was too little.
const MEMORY_GROWTH: usize = 4;

/// One run of the solver on one formula.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Job {
    /// The predicted time, in no particular unit.
    cost: u64,
    pub family: usize,
    pub cell: Cell,
    /// The number of earlier runs on this formula.
    pub round: u32,
    pub conflicts: u32,
    /// The bytes that are set aside for it, or 0 if it cannot fit into the budget.
    pub memory: usize,
}

impl Job {
    /// Whether it is tried again with more memory, if it runs out.
    pub fn may_get_more(self, budget: usize) -> bool {
        (1..budget).contains(&self.memory)
    }
}

/// What a job came to, if not to a loop.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Ending {
    Refuted,
    TooLarge,
    /// It deserves another round.
    Open,
    /// The search is over, the job failed, or it is another shard's.
    Abandoned,
}

pub(super) struct Agenda {
    waiting: Vec<Job>,
    seen: FxHashSet<(usize, Cell)>,
    /// For each family, its unsatisfiable formulas.
    refuted: Vec<Vec<Cell>>,
    /// For each family, its formulas that do not fit into memory.
    too_large: Vec<Vec<Cell>>,
    /// The families that have joined.
    joined: usize,
    running: usize,
    /// The bytes that all running jobs share, and the part of them that none has.
    budget: usize,
    free: usize,
    /// What a job gets at least: an equal part for each worker.
    least_memory: usize,
    /// Every formula gets a first run, even if another has refuted it. So which formulas are tried
    /// does not depend on the order in which they end, or on how they are divided into shards.
    is_exhaustive: bool,
}

pub(super) type Families<'p> = [Box<dyn Family + 'p>];

impl Agenda {
    pub fn new(families: &Families, options: &Options) -> Self {
        Agenda {
            waiting: Vec::new(),
            seen: FxHashSet::default(),
            refuted: vec![Vec::new(); families.len()],
            too_large: vec![Vec::new(); families.len()],
            running: 0,
            joined: 0,
            budget: options.memory,
            free: options.memory,
            least_memory: options.memory / options.jobs,
            is_exhaustive: options.is_bounded(),
        }
    }

    fn discover(&mut self, families: &Families, family: usize, cell: Cell) {
        if self.seen.insert((family, cell)) {
            let conflicts = families[family].first_conflicts();
            self.schedule(
                families,
                Job { cost: 0, family, cell, round: 0, conflicts, memory: self.least_memory },
            );
        }
    }

    fn schedule(&mut self, families: &Families, job: Job) {
        let Some(forecast) = families[job.family].forecast(job.cell) else { return };
        let effort = 1.0 + f64::from(job.conflicts) / CONFLICTS_PER_ENCODING;
        let needed = (forecast.clauses * BYTES_PER_CLAUSE) as usize;
        let granted = needed.saturating_mul(MEMORY_GROWTH).max(job.memory).min(self.budget);
        let memory = if needed <= self.budget { granted } else { 0 };
        self.waiting.push(Job {
            cost: (forecast.clauses * forecast.penalty * effort) as u64,
            memory,
            ..job
        });
    }

    /// The formulas within this one, itself included, that are not known to be unsatisfiable.
    fn open_within(&self, family: usize, cell: Cell) -> usize {
        let open_sizes = |length| {
            let refuted = self.refuted[family].iter().filter(|it| it.length >= length);
            (cell.size + 1).saturating_sub(refuted.map(|it| it.size + 1).max().unwrap_or(0))
        };
        (0..=cell.length).map(open_sizes).sum()
    }

    /// A formula is harder than each one within it, so it has to wait while those resist.
    fn pop_most_promising(&mut self) -> Option<Job> {
        let urgency = |job: &Job| {
            let open = self.open_within(job.family, job.cell) as u64;
            (job.cost.saturating_mul(open), *job)
        };
        let index = (0..self.waiting.len()).min_by_key(|&index| urgency(&self.waiting[index]))?;
        Some(self.waiting.swap_remove(index))
    }

    /// The next job, which must be given back to [`Agenda::finish`]. There is none while the running
    /// ones leave too little memory for it.
    ///
    /// `is_settled` says that the user's bounds have been ruled out, so that no formula is open.
    pub fn take(&mut self, families: &Families, is_settled: bool, cancel: &Cancel) -> Option<Job> {
        while !cancel.is_cancelled() {
            let joining = (self.joined..families.len()).take(JOINING_FAMILIES);
            for family in joining.take_while(|_| !cancel.is_cancelled()) {
                self.discover(families, family, Cell::default());
                self.joined += 1;
            }
            let Some(job @ Job { family, cell, .. }) = self.pop_most_promising() else {
                if self.joined == families.len() {
                    break;
                }
                continue;
            };
            if job.memory > self.free {
                self.waiting.push(job);
                break;
            }
            if self.too_large[family].iter().any(|large| large.within(cell)) {
                continue;
            }
            // Now rather than when the job ends, so that other workers need not wait for it.
            self.discover(families, family, Cell { length: cell.length + 1, ..cell });
            self.discover(families, family, Cell { size: cell.size + 1, ..cell });
            let is_open = !is_settled && !self.refuted[family].iter().any(|&it| cell.within(it));
            if is_open || self.is_exhaustive && job.round == 0 {
                self.running += 1;
                self.free -= job.memory;
                return Some(job);
            }
        }
        None
    }

    pub fn finish(&mut self, families: &Families, job: Job, ending: Ending) {
        self.running -= 1;
        self.free += job.memory;
        match ending {
            Ending::TooLarge if job.may_get_more(self.budget) => {
                self.schedule(
                    families,
                    Job { memory: job.memory.saturating_mul(MEMORY_GROWTH), ..job },
                );
            }
            Ending::Refuted => self.refuted[job.family].push(job.cell),
            Ending::TooLarge => self.too_large[job.family].push(job.cell),
            Ending::Open => {
                let conflicts = job.conflicts.saturating_mul(CONFLICT_GROWTH);
                self.schedule(families, Job { round: job.round + 1, conflicts, ..job });
            }
            Ending::Abandoned => {}
        }
    }

    pub fn is_running(&self) -> bool {
        self.running > 0
    }

    pub fn has_left_out(&self) -> bool {
        self.too_large.iter().any(|cells| !cells.is_empty())
    }

    /// The unsatisfiable formulas that rule out all loops within their bounds.
    pub fn ruled_out<'a>(&'a self, families: &'a Families) -> impl Iterator<Item = Forecast> {
        let exact = families.iter().zip(&self.refuted).filter(|(family, _)| family.is_exact());
        exact.flat_map(|(family, cells)| cells.iter().filter_map(|&cell| family.forecast(cell)))
    }
}
