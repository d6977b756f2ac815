//! Recursion on terms of any depth.

/// Runs one level of a recursion, on a stack with room for it.
#[inline]
pub(crate) fn deeper<T>(level: impl FnOnce() -> T) -> T {
    stacker::maybe_grow(64 << 10, 1 << 20, level)
}
