//! Rewrite systems, and the file formats of the Termination Problem Database.
//!
//! [`Problem::read`] reads a file, [`Problem::builder`] builds a problem in code, and
//! [`Problem::export`] writes one.
//!
//! ```
//! use tpdb_input::Problem;
//!
//! let text = "(format TRS) (fun f 2) (fun a 0) (rule (f a x) (f x x))";
//! let problem = Problem::parse(text, "example.ari", None)?;
//! assert_eq!(problem.show(problem.rules()[0].lhs()).to_string(), "f(a, x)");
//! # Ok::<(), tpdb_input::Error>(())
//! ```

mod ari;
mod builder;
mod decode;
mod draft;
mod error;
mod export;
pub mod limits;
mod place;
mod problem;
mod read;
mod rule;
mod signature;
mod sorting;
mod term;
mod text;
mod xtc;

pub use builder::ProblemBuilder;
pub use error::{Cause, Error, Malformed, Unsupported, Warning};
pub use export::{Export, Inexpressible, Obstacle};
pub use place::{Place, printable};
pub use problem::{Goal, Problem, Semantics, StartTerms, Strategy};
pub use read::Format;
pub use rule::{Condition, ConditionType, Rule};
pub use signature::{Signature, Sort, Theory};
pub use term::{Symbol, Term, Variable};
