#![doc = include_str!("../README.md")]

mod analysis;
mod capi;
mod engines;
mod proof;
mod report;
mod rewriting;
mod search;
mod stack;

pub use co4::Cancel;
pub use proof::loops::{Context, Loop, Step, Substitution};
pub use proof::{Proof, ProofKind, Unsupported};
pub use rayon::{ThreadPool, ThreadPoolBuilder};
pub use report::Format;
pub use report::stored::CheckError;
pub use search::category::{Conflict, impose};
pub use search::conclusion::{Answer, Conclusion};
pub use search::journal::Event;
pub use search::outcome::{Attempt, AttemptResult, Outcome, Reason, Verdict};
pub use search::shard::Shard;
pub use search::{EngineChoice, Proofs, Search};
pub use tpdb_input::{self, Problem};
