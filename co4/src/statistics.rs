//! What a formula cost, in all and by function.

use std::cmp::Reverse;
use std::time::Duration;

use indexmap::IndexMap;

use crate::backend::cnf::Cnf;
use crate::ir::{Core, FunctionId, Origin};
use crate::symbolic::Trace;

/// The size of a formula, and the time spent on it.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Statistics {
    /// Of the CNF for the first solution, as handed to the solver.
    pub variables: usize,
    /// Of the same CNF.
    pub clauses: usize,
    /// From the query to the CNF.
    pub encode_time: Duration,
    /// In the solver.
    pub solve_time: Duration,
    /// If it was asked for: each function that ran, those with the most clauses first.
    pub profile: Vec<FunctionProfile>,
}

/// The share of one function, with its lambdas but without the functions that it calls.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct FunctionProfile {
    /// `f`, `f.g` for a local function, or `(allocator)`.
    pub name: String,
    /// Including those that the memo answered.
    pub calls: u64,
    /// Calls that the memo answered.
    pub memo_hits: u64,
    /// Of the CNF.
    pub variables: usize,
    /// Of the CNF.
    pub clauses: usize,
}

pub(crate) fn profile(core: &Core, trace: &Trace, cnf: &Cnf) -> Vec<FunctionProfile> {
    let name =
        |owner: Option<FunctionId>| owner.map_or("(allocator)", |id| &core.function(id).name);
    let mut rows: IndexMap<&str, FunctionProfile> = IndexMap::new();
    for (id, &(calls, hits)) in (0..).map(FunctionId).zip(&trace.calls) {
        if calls > 0 && core.function(id).origin != Origin::Anonymous {
            let row = rows.entry(name(Some(id))).or_default();
            row.calls += calls;
            row.memo_hits += hits;
        }
    }
    for gate in (0..cnf.variable_of.len()).filter(|&gate| cnf.variable_of[gate] != 0) {
        rows.entry(name(trace.owner(gate))).or_default().variables += 1;
    }
    for &gate in &cnf.origins {
        rows.entry(name(trace.owner(gate as usize))).or_default().clauses += 1;
    }
    let rows = rows.into_iter().map(|(name, row)| FunctionProfile { name: name.into(), ..row });
    let mut rows: Vec<_> = rows.collect();
    rows.sort_by_key(|row| Reverse((row.clauses, row.calls)));
    rows
}
