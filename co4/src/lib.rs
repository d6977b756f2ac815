//! A compiler from constraints in a subset of Haskell to SAT.

mod cancel;
mod diagnostic;
mod frontend;
mod ir;
mod lower;
mod source;
mod syntax;
mod types;

pub use diagnostic::Diagnostic;
pub use source::Source;

pub use cancel::Cancel;
