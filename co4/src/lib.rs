//! A compiler from constraints in a subset of Haskell to SAT.

mod diagnostic;
mod ir;
mod source;
mod syntax;

pub use diagnostic::Diagnostic;
pub use source::Source;
