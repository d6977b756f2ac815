//! Linear expressions in counters, which range over the natural numbers.

/// The number of counters. A proof needs few; unification needs the rest for a while.
pub(crate) const COUNTERS: usize = 12;

/// The number of a counter, below [`COUNTERS`].
pub(crate) type Counter = usize;

/// A constant, plus a factor times each counter. An operation that would overflow gives `None`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct Linear {
    pub constant: u16,
    pub factors: [u16; COUNTERS],
}

impl Linear {
    pub const ZERO: Self = Self::constant(0);

    pub const fn constant(constant: u16) -> Self {
        Self { constant, factors: [0; COUNTERS] }
    }

    /// `factor * counter + constant`.
    pub fn of(factor: u16, counter: Counter, constant: u16) -> Self {
        let mut linear = Self::constant(constant);
        linear.factors[counter] = factor;
        linear
    }

    pub fn counter(counter: Counter) -> Self {
        Self::of(1, counter, 0)
    }

    pub fn is_constant(&self) -> bool {
        self.factors == [0; COUNTERS]
    }

    /// The counters that occur, each with its factor.
    pub fn summands(&self) -> impl Iterator<Item = (Counter, u16)> + use<> {
        self.factors.into_iter().enumerate().filter(|&(_, factor)| factor > 0)
    }

    pub fn plus(&self, other: &Self) -> Option<Self> {
        self.zip(other, u16::checked_add)
    }

    /// `None` unless `other` is at most `self` for all values of the counters.
    pub fn minus(&self, other: &Self) -> Option<Self> {
        self.zip(other, u16::checked_sub)
    }

    pub fn times(&self, factor: u16) -> Option<Self> {
        if factor == 1 { Some(*self) } else { self.zip(self, |it, _| it.checked_mul(factor)) }
    }

    /// Combines the two constants, and the two factors of each counter.
    pub fn zip(&self, other: &Self, combine: impl Fn(u16, u16) -> Option<u16>) -> Option<Self> {
        let mut result = Self::constant(combine(self.constant, other.constant)?);
        for counter in 0..COUNTERS {
            result.factors[counter] = combine(self.factors[counter], other.factors[counter])?;
        }
        Some(result)
    }
}
