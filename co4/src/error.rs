//! Why a call into the library failed.

use std::fmt;

use crate::Diagnostic;

/// Why there is no answer.
#[derive(Clone, Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The program, an expression, the parameter or the allocator is at fault.
    #[error("{}", Paragraphs(.0))]
    Input(Vec<Diagnostic>),
    /// A limit was reached, so the question stays open.
    #[error("gave up: {0}")]
    GaveUp(#[from] StopReason),
    /// The solver's solution fails the constraint under concrete evaluation: a bug in co4.
    #[error("internal error: the solution {0} does not satisfy the constraint")]
    WrongSolution(String),
}

/// The limit that ended a computation.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum StopReason {
    /// The deadline passed.
    #[error("out of time")]
    Timeout,
    /// The [`Cancel`](crate::Cancel) handle was used.
    #[error("cancelled")]
    Cancelled,
    /// The solver used up its conflicts.
    #[error("the solver reached its conflict limit")]
    Conflicts,
    /// The memory budget does not suffice for what is described.
    #[error("{0} needs more memory than the budget allows")]
    Memory(String),
    /// The named function recurses without end, or beyond the limit on nested calls.
    #[error("{0} recurses without end, or deeper than {max} calls", max = crate::limits::MAX_CALL_DEPTH)]
    Recursion(String),
    /// The named function recurses on an unknown, and the part that was cut off may hold solutions.
    #[error("{0} recurses on an unknown, and what was cut off may hold solutions")]
    Unrolling(String),
    /// The named function makes a number beyond the limit on width.
    #[error("{0} makes a number that is too wide")]
    Width(String),
    /// Counting needs a BDD of more than this many nodes.
    #[error("the BDD needs more than {0} nodes")]
    BddNodes(usize),
    /// The operating system refused the thread that watches the solver's deadline.
    #[error("cannot start a thread")]
    Thread,
}

impl Error {
    /// A fault of the input that has no place in a source.
    pub(crate) fn input(message: impl Into<String>) -> Self {
        Diagnostic::unplaced(message.into()).into()
    }
}

impl From<Diagnostic> for Error {
    fn from(diagnostic: Diagnostic) -> Self {
        Error::Input(vec![diagnostic])
    }
}

impl From<Vec<Diagnostic>> for Error {
    fn from(diagnostics: Vec<Diagnostic>) -> Self {
        Error::Input(diagnostics)
    }
}

struct Paragraphs<'a>(&'a [Diagnostic]);

impl fmt::Display for Paragraphs<'_> {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(&self.0.iter().map(Diagnostic::to_string).collect::<Vec<_>>().join("\n\n"))
    }
}
