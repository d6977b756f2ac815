//! What an engine claims to be a loop. Nothing here is trusted.

use std::collections::BTreeMap;

use tpdb_input::{Term, Variable};

/// A claim that `start` rewrites by `steps` to `context[start substitution]`.
#[derive(Clone, Debug)]
pub(crate) struct Candidate {
    pub start: Term,
    pub steps: Vec<Step>,
    pub context: Context,
    pub substitution: Substitution,
}

impl Candidate {
    /// The start, and the result of each step.
    pub fn terms(&self) -> impl Iterator<Item = &Term> + Clone {
        [&self.start].into_iter().chain(self.steps.iter().map(|step| &step.result))
    }
}

/// A sequence of rewrite steps.
#[derive(Clone, Debug)]
pub(crate) struct Derivation {
    pub start: Term,
    pub steps: Vec<Step>,
}

/// One rewrite step.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Step {
    /// The index of the rule or dependency pair, as [`Problem::rule`](crate::Problem::rule) takes it.
    pub rule: usize,
    /// The path to the redex, in argument indices from 0.
    pub position: Vec<usize>,
    /// The whole term after the step.
    pub result: Term,
}

/// A term with a hole.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Context {
    /// The context, filled with any term.
    pub term: Term,
    /// The path to the hole, in argument indices from 0.
    pub hole: Vec<usize>,
}

/// The images of variables. A variable without one stays as it is.
pub type Substitution = BTreeMap<Variable, Term>;
