//! Rewrite systems, and the file formats of the Termination Problem Database.

mod builder;
mod error;
pub mod limits;
mod place;
mod problem;
mod read;
mod rule;
mod signature;
mod term;

pub use builder::ProblemBuilder;
pub use error::{Cause, Error, Malformed, Unsupported, Warning};
pub use place::{Place, printable};
pub use problem::{Goal, Problem, StartTerms, Strategy};
pub use read::Format;
pub use rule::{Condition, ConditionType, Rule};
pub use signature::{Signature, Theory};
pub use term::{Symbol, Term, Variable};
