//! Finds loops in term and string rewrite systems.
//!
//! A loop is a derivation from a term `t` to `C[tσ]`. It can be repeated for ever, so the system
//! does not terminate. Start with [`Search`].

mod analysis;
mod category;
mod check;
mod engine;
mod journal;
mod outcome;
mod report;
mod rewriting;
mod sat;
mod scheduler;
mod search;
mod shard;
mod shorten;
mod stack;
mod unfold;
mod variable;
mod words;

#[cfg(test)]
mod notation;

pub use category::{Conflict, impose};
pub use check::{Context, Loop, Step, Substitution, Unsupported};
pub use co4::Cancel;
pub use journal::Event;
pub use outcome::{Attempt, AttemptResult, Outcome, Reason, Verdict};
pub use report::Format;
pub use search::{EngineChoice, Search};
pub use shard::Shard;
pub use tpdb_input::{self, Problem};
