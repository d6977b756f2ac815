//! Concrete evaluation: the reference semantics, against which every solution is tested.

mod arithmetic;
mod convert;
mod eval;
mod heap;

pub(crate) use arithmetic::calculate;
pub(crate) use convert::resolve_constructor;
pub(crate) use eval::Evaluator;
pub(crate) use heap::{Concrete, Head, Heap};
