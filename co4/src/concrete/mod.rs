//! Concrete evaluation: the reference semantics, against which every solution is tested.

mod convert;
mod eval;
mod heap;

pub(crate) use convert::resolve_constructor;
pub(crate) use eval::{Evaluator, calculate};
pub(crate) use heap::{Concrete, Head, Heap};
