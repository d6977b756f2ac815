//! Dividing work among machines that do not talk to each other.

/// One of some parts, which together are the whole and do not overlap. The default is the whole.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Shard {
    index: usize,
    count: usize,
}

impl Shard {
    /// Part `number` of `count`. `None` unless it is from 1 to `count`.
    pub fn new(number: usize, count: usize) -> Option<Self> {
        (1..=count).contains(&number).then(|| Self { index: number - 1, count })
    }

    /// Whether the piece of work with this index belongs to this part.
    pub fn owns(self, index: usize) -> bool {
        index % self.count == self.index
    }
}

impl Default for Shard {
    fn default() -> Self {
        Self { index: 0, count: 1 }
    }
}
