//! In which order a lane makes its closures.

use super::rules::Direction::{self, Backward, Forward};

/// No closure weighs more than this, as the queue has a bucket for each weight.
const MAX_WEIGHT: usize = 1 << 16;

/// The kind of steps that one expansion of a closure makes.
#[derive(Clone, Copy)]
pub(super) struct Stage {
    /// Against the lane's own direction.
    pub is_contrary: bool,
    /// Into a variable, or with a rule that applies anywhere.
    pub is_blind: bool,
    /// At a position that has to change before the next root step; see [`super::demand`].
    pub is_demanded: bool,
    /// Added to the cost of such a step, and to the weight at which a closure gets to make them.
    pub penalty: usize,
}

/// A closure is expanded in stages. The steps most likely to close a loop come first; the closure
/// then goes back into the queue, and the others are tried later.
pub(super) const STAGES: [Stage; 6] = [
    Stage { is_contrary: false, is_blind: false, is_demanded: true, penalty: 0 },
    Stage { is_contrary: false, is_blind: true, is_demanded: true, penalty: 4 },
    Stage { is_contrary: true, is_blind: false, is_demanded: true, penalty: 8 },
    Stage { is_contrary: false, is_blind: false, is_demanded: false, penalty: 12 },
    Stage { is_contrary: true, is_blind: true, is_demanded: true, penalty: 16 },
    Stage { is_contrary: false, is_blind: true, is_demanded: false, penalty: 24 },
];

/// How a lane weighs its closures. A step weighs 1, and a symbol some eighths of that.
#[derive(Clone, Copy)]
pub(super) struct Order {
    direction: Direction,
    start_symbol: usize,
    end_symbol: usize,
    /// Steps weigh nothing, and closures start only from a few pairs that meet every closed path of
    /// the dependency graph. So a cycle of `n` pairs takes `n` closures, and not `n²`.
    pub follows_cycles: bool,
}

/// Loops have small starts, but may pass through large terms.
pub(super) const ORDERS: [Order; 4] = [
    Order { direction: Forward, start_symbol: 16, end_symbol: 1, follows_cycles: false },
    Order { direction: Forward, start_symbol: 32, end_symbol: 6, follows_cycles: false },
    Order { direction: Forward, start_symbol: 80, end_symbol: 1, follows_cycles: false },
    Order { direction: Backward, start_symbol: 12, end_symbol: 6, follows_cycles: false },
];

/// The order for components whose closed paths are long.
pub(super) const ALONG_CYCLES: Order = Order { follows_cycles: true, ..ORDERS[0] };

impl Order {
    /// The direction in which a stage narrows.
    pub fn direction(self, stage: Stage) -> Direction {
        if stage.is_contrary == (self.direction == Forward) { Backward } else { Forward }
    }

    /// What a step of this stage adds to the cost of a closure.
    pub fn cost(self, stage: Stage) -> u32 {
        u32::from(!self.follows_cycles) + stage.penalty as u32
    }

    /// The place in the queue of a closure with this cost and these sizes.
    pub fn weight(self, cost: u32, start: usize, end: usize) -> usize {
        MAX_WEIGHT.min(cost as usize + (self.start_symbol * start + self.end_symbol * end) / 8)
    }
}
