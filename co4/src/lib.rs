//! A compiler from constraints in a subset of Haskell to SAT.

mod ir;
mod source;
mod syntax;
