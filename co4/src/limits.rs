//! The limits within which every computation ends.

use std::time::Instant;

use crate::{Cancel, StopReason};

/// Nested calls. There is no tail-call elimination, so this also ends every endless loop.
pub(crate) const MAX_CALL_DEPTH: usize = 500_000;
/// Bits in a number.
pub(crate) const MAX_WIDTH: u64 = 1 << 16;
/// Steps between two looks at the clock and the memory in use.
pub(crate) const CHECK_INTERVAL: u32 = 1024;

/// What the caller allows.
#[derive(Clone, Debug)]
pub(crate) struct Limits {
    pub deadline: Option<Instant>,
    pub cancel: Option<Cancel>,
    /// In bytes, held against our own estimates.
    pub memory: usize,
}

impl Default for Limits {
    fn default() -> Self {
        Limits { deadline: None, cancel: None, memory: 2 << 30 }
    }
}

impl Limits {
    pub fn check_time(&self) -> Result<(), StopReason> {
        if self.cancel.as_ref().is_some_and(Cancel::is_cancelled) {
            Err(StopReason::Cancelled)
        } else if self.deadline.is_some_and(|deadline| Instant::now() >= deadline) {
            Err(StopReason::Timeout)
        } else {
            Ok(())
        }
    }

    pub fn check(&self, bytes: usize, culprit: impl FnOnce() -> String) -> Result<(), StopReason> {
        if bytes > self.memory {
            return Err(StopReason::Memory(culprit()));
        }
        self.check_time()
    }
}

/// Runs one level of a recursion whose depth the input decides, on a stack with room for it.
#[inline]
pub(crate) fn deeper<T>(level: impl FnOnce() -> T) -> T {
    stacker::maybe_grow(64 << 10, 2 << 20, level)
}
