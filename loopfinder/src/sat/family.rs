//! Families of formulas: one constraint, under bounds that grow in two directions.

use std::ops::RangeInclusive;

use co4::{Cancel, Query, Value};

use crate::rewriting::Derivation;

/// A formula of a family, by its rank along each bound.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(super) struct Cell {
    /// Of derivations.
    pub length: usize,
    /// Of terms.
    pub size: usize,
}

impl Cell {
    pub fn within(self, other: Cell) -> bool {
        self.length <= other.length && self.size <= other.size
    }
}

/// What is known of a formula before it is made.
#[derive(Clone, Copy, Debug)]
pub(super) struct Forecast {
    pub steps: usize,
    pub depth: usize,
    /// An estimate.
    pub clauses: f64,
    /// How much dearer than its size alone suggests it should count, as it is unlikely to be the
    /// first with a loop.
    pub handicap: f64,
}

impl Forecast {
    /// Its number among the pieces that shards divide. Formulas of the same bounds stay together, and
    /// neighbours go apart.
    pub fn piece(self) -> usize {
        self.steps.wrapping_add(self.depth.wrapping_mul(31))
    }
}

/// A formula has every loop that one [`within`](Cell::within) it has.
pub(super) trait Family: Send + Sync {
    /// `None` beyond the family's last formula in either direction.
    fn forecast(&self, cell: Cell) -> Option<Forecast>;

    fn query(&self, cell: Cell) -> Result<Query<'_>, co4::Error>;

    /// The derivation that a solution stands for, in the problem's own rules.
    fn derivation(&self, solution: &Value, cancel: &Cancel) -> Option<Derivation>;

    /// Whether an unsatisfiable formula rules out every loop within its steps and depth.
    fn is_exact(&self) -> bool;

    /// The conflicts that a formula gets in its first round.
    fn first_conflicts(&self) -> u32;
}

/// Bounds that grow geometrically from `first`, and end with `last` if there is one.
#[derive(Clone, Copy, Debug)]
pub(super) struct Ladder {
    pub first: usize,
    pub last: Option<usize>,
    /// Each rung is higher than the one before by this part of it, and by 1 at least.
    pub part: usize,
}

impl Ladder {
    /// From one end of the user's range to the other, if there is one.
    pub fn within(self, range: &Option<RangeInclusive<usize>>) -> Ladder {
        let Some(range) = range else { return self };
        Ladder { first: *range.start(), last: Some(*range.end()), ..self }
    }

    pub fn rung(self, rank: usize) -> Option<usize> {
        let last = self.last.unwrap_or(usize::MAX);
        let next = |&rung: &usize| {
            (rung < last).then(|| last.min(rung.saturating_add((rung / self.part).max(1))))
        };
        std::iter::successors(Some(self.first), next).nth(rank)
    }
}
