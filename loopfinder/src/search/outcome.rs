//! What a search ends with: the verdict, its reason, and the formulas tried.

use std::fmt;

use crate::proof::Unsupported;
use crate::proof::loops::Loop;

pub(super) const LEFT_OUT: &str = "what did not fit into the memory budget was left out";

/// The result of a search for a loop.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Outcome {
    /// The answer.
    pub verdict: Verdict,
    /// The engine that found the loop, if there is one.
    pub engine: Option<&'static str>,
    /// The wall-clock time of the search.
    pub seconds: f64,
    /// The formulas tried, in the order in which they ended.
    pub attempts: Vec<Attempt>,
    /// The message of each worker that panicked.
    pub failures: Vec<String>,
    /// The loops of full rewriting that were too large to decide whether they respect the strategy.
    pub undecided: usize,
}

impl Outcome {
    /// The outcome of giving up before any search.
    pub fn maybe(reason: Reason) -> Self {
        Self {
            verdict: Verdict::Maybe(reason),
            engine: None,
            seconds: 0.0,
            attempts: Vec::new(),
            failures: Vec::new(),
            undecided: 0,
        }
    }

    /// Whether a formula was left out for lack of memory, whatever then ended the search.
    pub fn has_left_out(&self) -> bool {
        self.attempts.iter().any(|attempt| attempt.result == AttemptResult::Skipped)
    }
}

/// The answer to "does this system terminate?".
#[derive(Clone, Debug)]
pub enum Verdict {
    /// It does not, as this loop shows.
    No(Loop),
    /// No loop was found.
    Maybe(Reason),
}

impl Verdict {
    /// `NO` or `MAYBE`.
    pub fn answer(&self) -> &'static str {
        match self {
            Self::No(_) => "NO",
            Self::Maybe(_) => "MAYBE",
        }
    }
}

/// Why a search ended without a loop.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Reason {
    /// The deadline passed.
    Timeout,
    /// The caller cancelled the search.
    Cancelled,
    /// The problem is of a kind that is not handled.
    Unsupported(Unsupported),
    /// No loop of at most `steps` steps has all its terms within depth `depth`.
    RuledOut {
        /// The greatest number of steps.
        steps: usize,
        /// The greatest depth of a term. A constant has depth 0.
        depth: usize,
    },
    /// What is left to try does not fit into the memory budget.
    Memory,
    /// The engines have nothing left to try, and make no claim.
    Exhausted,
    /// A worker panicked, so part of the search was not done.
    WorkerFailed,
}

impl Reason {
    /// The name of this kind of reason in JSON output.
    pub fn kind(&self) -> &'static str {
        match self {
            Self::Timeout => "timeout",
            Self::Cancelled => "cancelled",
            Self::Unsupported(_) => "unsupported",
            Self::RuledOut { .. } => "ruled_out",
            Self::Memory => "memory",
            Self::Exhausted => "exhausted",
            Self::WorkerFailed => "worker_failed",
        }
    }
}

impl Reason {
    /// The reason as a clause, for a search whose aim `sought` names.
    pub(super) fn in_words(&self, sought: &str) -> String {
        match self {
            Self::Timeout => format!("no {sought} was found within the time limit"),
            Self::Cancelled => "the search was cancelled".into(),
            Self::Unsupported(kind) => kind.to_string(),
            Self::RuledOut { steps, depth } => {
                let unit = if *steps == 1 { "step" } else { "steps" };
                format!("no loop of at most {steps} {unit} has all its terms within depth {depth}")
            }
            Self::Memory => format!("no {sought} was found; {LEFT_OUT}"),
            Self::Exhausted => format!("no {sought} was found, and nothing is left to try"),
            Self::WorkerFailed => "a worker failed, so the search is incomplete".into(),
        }
    }
}

impl fmt::Display for Reason {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(&self.in_words("loop"))
    }
}

/// One formula that was tried.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Attempt {
    /// The bound on the number of steps.
    pub steps: usize,
    /// The bound on the depth of terms.
    pub depth: usize,
    /// If the formula asked for an automaton, the number of states for each sort. Steps and depth are then 0.
    pub states: Option<usize>,
    /// The variables of the CNF.
    pub variables: usize,
    /// The clauses of the CNF.
    pub clauses: usize,
    /// The time taken to build the formula.
    pub encode_seconds: f64,
    /// The time taken by the solver.
    pub solve_seconds: f64,
    /// What came of it.
    pub result: AttemptResult,
}

impl fmt::Display for Attempt {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let Self {
            steps,
            depth,
            states,
            variables,
            clauses,
            encode_seconds,
            solve_seconds,
            result,
        } = self;
        match states {
            Some(states) => write!(f, "states {states}")?,
            None => write!(f, "steps {steps}, depth {depth}")?,
        }
        write!(
            f,
            ": {result} ({variables} variables, {clauses} clauses, \
             encoded in {encode_seconds:.3} s, solved in {solve_seconds:.3} s)"
        )
    }
}

/// What came of one formula.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum AttemptResult {
    /// It has a solution.
    Sat,
    /// It has none.
    Unsat,
    /// The solver ran out of its budget, or the search ended first.
    Unknown,
    /// It was left out, as it would not fit into the memory budget.
    Skipped,
}

impl fmt::Display for AttemptResult {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(match self {
            Self::Sat => "sat",
            Self::Unsat => "unsat",
            Self::Unknown => "unknown",
            Self::Skipped => "skipped",
        })
    }
}
