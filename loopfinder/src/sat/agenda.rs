//! The order of the sweep: the cheapest formula first, and a hard one again with more conflicts.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use rustc_hash::FxHashSet;

use super::family::{Cell, Family, Forecast};

/// The conflicts that a formula gets at first.
const FIRST_CONFLICTS: u32 = 1000;
/// What they are multiplied by each time that they did not suffice. The solver starts anew, so a
/// smaller factor repeats more work, and a larger one starves other formulas for longer.
const CONFLICT_GROWTH: u32 = 3;
/// About this many conflicts take as long as making and loading the formula.
const CONFLICTS_PER_ENCODING: f64 = 1000.0;

/// One run of the solver on one formula.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Job {
    /// The predicted time, in no particular unit.
    cost: u64,
    pub family: usize,
    pub cell: Cell,
    /// The number of earlier runs on this formula.
    pub round: u32,
}

impl Job {
    pub fn conflicts(&self) -> u32 {
        FIRST_CONFLICTS.saturating_mul(CONFLICT_GROWTH.saturating_pow(self.round))
    }
}

/// What a job came to, if not to a loop.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Ending {
    Refuted,
    TooLarge,
    /// It deserves another round.
    Open,
    /// The search is over, or the job failed.
    Abandoned,
}

pub(super) struct Agenda {
    waiting: BinaryHeap<Reverse<Job>>,
    seen: FxHashSet<(usize, Cell)>,
    /// For each family, its unsatisfiable formulas.
    refuted: Vec<Vec<Cell>>,
    /// For each family, its formulas that do not fit into memory.
    too_large: Vec<Vec<Cell>>,
    running: usize,
}

pub(super) type Families<'p> = [Box<dyn Family + 'p>];

impl Agenda {
    pub fn new(families: &Families) -> Self {
        let mut agenda = Agenda {
            waiting: BinaryHeap::new(),
            seen: FxHashSet::default(),
            refuted: vec![Vec::new(); families.len()],
            too_large: vec![Vec::new(); families.len()],
            running: 0,
        };
        (0..families.len()).for_each(|family| agenda.discover(families, family, Cell::default()));
        agenda
    }

    fn discover(&mut self, families: &Families, family: usize, cell: Cell) {
        if self.seen.insert((family, cell)) {
            self.schedule(families, Job { cost: 0, family, cell, round: 0 });
        }
    }

    fn schedule(&mut self, families: &Families, job: Job) {
        let family = &families[job.family];
        let Some(Forecast { clauses, .. }) = family.forecast(job.cell) else { return };
        let effort = 1.0 + f64::from(job.conflicts()) / CONFLICTS_PER_ENCODING;
        self.waiting
            .push(Reverse(Job { cost: (clauses * effort * family.handicap()) as u64, ..job }));
    }

    /// The cheapest job that is still open. It must be given back to [`Agenda::finish`].
    pub fn take(&mut self, families: &Families) -> Option<Job> {
        while let Some(Reverse(job @ Job { family, cell, .. })) = self.waiting.pop() {
            if self.too_large[family].iter().any(|large| large.within(cell)) {
                continue;
            }
            // Now rather than when the job ends, so that other workers need not wait for it.
            self.discover(families, family, Cell { length: cell.length + 1, ..cell });
            self.discover(families, family, Cell { size: cell.size + 1, ..cell });
            if !self.refuted[family].iter().any(|&refuted| cell.within(refuted)) {
                self.running += 1;
                return Some(job);
            }
        }
        None
    }

    pub fn finish(&mut self, families: &Families, job: Job, ending: Ending) {
        self.running -= 1;
        match ending {
            Ending::Refuted => self.refuted[job.family].push(job.cell),
            Ending::TooLarge => self.too_large[job.family].push(job.cell),
            Ending::Open => self.schedule(families, Job { round: job.round + 1, ..job }),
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
