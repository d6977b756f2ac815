//! A compiler from constraints in a subset of Haskell to SAT.

mod diagnostic;
mod cancel;
mod ir;
mod source;
mod syntax;

pub use diagnostic::Diagnostic;
pub use source::Source;

pub use cancel::Cancel;
