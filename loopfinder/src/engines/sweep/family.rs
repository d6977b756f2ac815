//! Families of formulas: one constraint, under bounds that grow in two directions.

use std::ops::RangeInclusive;

use co4::{Query, Value};

use crate::engines::Task;

/// A formula of a family, by its rank along each bound.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) struct Cell {
    /// Of derivations.
    pub length: usize,
    /// Of terms, or of automata.
    pub size: usize,
}

impl Cell {
    pub fn within(self, other: Cell) -> bool {
        self.length <= other.length && self.size <= other.size
    }
}

/// What is known of a formula before it is made.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Forecast {
    pub steps: usize,
    pub depth: usize,
    /// For each sort, if the formula asks for an automaton.
    pub states: Option<usize>,
    /// An estimate.
    pub clauses: f64,
    /// How much dearer than its size alone suggests it should count, as it is unlikely to be the
    /// first with a proof.
    pub penalty: f64,
}

impl Forecast {
    /// Its number among the pieces that shards divide. Formulas of the same bounds stay together, and
    /// neighbours go apart.
    pub fn piece(self) -> usize {
        self.steps.wrapping_add(self.depth.wrapping_mul(31)).wrapping_add(self.states.unwrap_or(0))
    }
}

/// A formula has every solution that one [`within`](Cell::within) it has.
pub(crate) trait Family: Send + Sync {
    /// `None` beyond the family's last formula in either direction.
    fn forecast(&self, cell: Cell) -> Option<Forecast>;

    fn query(&self, cell: Cell) -> Result<Query<'_>, co4::Error>;

    /// Hands the proof that a solution stands for to the checker, and says whether that accepts it.
    fn propose(&self, cell: Cell, solution: &Value, task: &Task) -> bool;

    /// Whether an unsatisfiable formula rules out every loop within its steps and depth.
    fn is_exact(&self) -> bool;

    /// The conflicts that a formula gets in its first round.
    fn first_conflicts(&self) -> u32;
}

/// Bounds that grow geometrically from `first`, and end with `last` if there is one.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Progression {
    pub first: usize,
    pub last: Option<usize>,
    /// Each bound is higher than the one before by this part of it, and by 1 at least.
    pub part: usize,
}

impl Progression {
    /// From one end of the user's range to the other, if there is one.
    pub fn within(self, range: &Option<RangeInclusive<usize>>) -> Progression {
        let Some(range) = range else { return self };
        Progression { first: *range.start(), last: Some(*range.end()), ..self }
    }

    pub fn nth(self, rank: usize) -> Option<usize> {
        let last = self.last.unwrap_or(usize::MAX);
        let next = |&bound: &usize| {
            (bound < last).then(|| last.min(bound.saturating_add((bound / self.part).max(1))))
        };
        std::iter::successors(Some(self.first), next).nth(rank)
    }
}
