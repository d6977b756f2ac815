#![doc = include_str!("../README.md")]

mod analysis;
mod capi;
mod category;
mod check;
mod derived;
mod engine;
mod follow;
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
mod workers;

#[cfg(test)]
mod notation;

pub use category::{Conflict, impose};
pub use check::{Context, Loop, Step, Substitution, Unsupported};
pub use co4::Cancel;
pub use journal::Event;
pub use outcome::{Attempt, AttemptResult, Outcome, Reason, Verdict};
pub use rayon::{ThreadPool, ThreadPoolBuilder};
pub use report::Format;
pub use search::{EngineChoice, Search};
pub use shard::Shard;
pub use tpdb_input::{self, Problem};
