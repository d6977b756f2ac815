//! From syntax trees to resolved, well-typed trees: scopes, fixities and Hindley-Milner inference.

mod builtin;
mod data;
mod environment;
mod infer;
mod mismatch;
mod overload;
mod resolve;
mod scheme;
pub(crate) mod tree;
mod unify;

pub(crate) use builtin::Builtin;
pub(crate) use data::declare_types;
pub(crate) use environment::{Environment, Global, Layer, Meaning};
pub(crate) use infer::Inference;
pub(crate) use overload::Overloaded;
pub(crate) use resolve::{MOST_ERRORS, Resolver};
pub(crate) use scheme::Scheme;

/// Runs one level of a recursion whose depth the program decides, on a new stack if need be.
pub(crate) fn deeper<T>(level: impl FnOnce() -> T) -> T {
    stacker::maybe_grow(128 << 10, 4 << 20, level)
}

/// `1 argument`, `2 arguments`
fn arguments(count: usize) -> String {
    format!("{count} argument{}", if count == 1 { "" } else { "s" })
}
