//! Why a problem could not be read or built.

use std::{fmt, io};

use crate::limits::{MAX_ARITY, MAX_DEPTH, MAX_FILE_SIZE};
use crate::place::{Place, report};
use crate::{Symbol, Variable};

/// Why no [`Problem`](crate::Problem) was read. It displays as several lines, from `error: ` and the
/// cause to the source line, without colour or a final line break.
#[derive(Debug)]
pub struct Error(Box<Details>);

#[derive(Debug)]
struct Details {
    file: String,
    place: Option<Place>,
    cause: Cause,
}

impl Error {
    pub(crate) fn new(file: &str, place: Option<Place>, cause: Cause) -> Self {
        Self(Box::new(Details { file: file.into(), place, cause }))
    }

    /// The name of the input.
    pub fn file(&self) -> &str {
        &self.0.file
    }

    /// Where in the input it went wrong, unless that concerns the input as a whole.
    pub fn place(&self) -> Option<&Place> {
        self.0.place.as_ref()
    }

    /// What went wrong.
    pub fn cause(&self) -> &Cause {
        &self.0.cause
    }

    /// The kind of the problem, if the input is not at fault but beyond the model.
    /// A prover answers `MAYBE` then.
    pub fn unsupported(&self) -> Option<&Unsupported> {
        match self.cause() {
            Cause::Unsupported(kind) => Some(kind),
            _ => None,
        }
    }
}

impl fmt::Display for Error {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        let level = annotate_snippets::Level::ERROR;
        out.write_str(&report(level, &self.cause().to_string(), self.file(), self.place()))
    }
}

impl std::error::Error for Error {}

/// What went wrong while reading.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Cause {
    /// The operating system could not deliver the bytes.
    #[error("cannot read the input: {0}")]
    Io(#[from] io::Error),
    /// The path names a folder.
    #[error("this is a folder, not a file")]
    Folder,
    /// The input is longer than [`MAX_FILE_SIZE`].
    #[error("the input is larger than the limit of {} MiB", MAX_FILE_SIZE >> 20)]
    TooLarge,
    /// A term is deeper than [`MAX_DEPTH`].
    #[error("the nesting is deeper than the limit of {MAX_DEPTH}")]
    TooDeep,
    /// The bytes are not text.
    #[error("{0}")]
    Encoding(String),
    /// The text does not follow its format.
    #[error("{0}")]
    Syntax(String),
    /// The text follows its format, but describes no rewrite system.
    #[error(transparent)]
    Malformed(#[from] Malformed),
    /// The problem is of a kind that the model cannot hold.
    #[error(transparent)]
    Unsupported(#[from] Unsupported),
}

/// What would make a problem ill-formed.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
#[allow(missing_docs, reason = "the messages say what the fields are")]
pub enum Malformed {
    /// A symbol or a variable has no name.
    #[error("a name is empty")]
    EmptyName,
    /// A symbol occurs with two numbers of arguments.
    #[error("the symbol `{name}` has two arities: {arity}, and here {found}")]
    TwoArities { name: String, arity: usize, found: usize },
    /// A symbol has more arguments than [`MAX_ARITY`].
    #[error("the arity {arity} of `{name}` is above the limit of {MAX_ARITY}")]
    ArityTooLarge { name: String, arity: usize },
    /// A format that declares its symbols uses another one.
    #[error("the symbol `{name}` is not in the signature")]
    Undeclared { name: String },
    /// Two declarations of a symbol differ.
    #[error("`{name}` is declared again, with another replacement map or theory")]
    Redeclared { name: String },
    /// A variable is applied to arguments.
    #[error("`{name}` is not declared as a symbol, and a variable cannot have arguments")]
    AppliedVariable { name: String },
    /// A replacement map names an argument, counted from 0, that its symbol lacks.
    #[error("`{name}` has arity {arity}, so it has no argument {}", .argument.saturating_add(1))]
    NoSuchArgument { name: String, arity: usize, argument: usize },
    /// A symbol with a theory is not binary.
    #[error("`{name}` has arity {arity}, but only a binary symbol can have a theory")]
    TheoryNotBinary { name: String, arity: usize },
    /// Two declarations give a symbol or a variable different sorts.
    #[error("`{name}` is declared again, with other sorts")]
    TwoSorts { name: String },
    /// A term with this root stands where another sort is needed.
    #[error("this is ill-sorted: `{name}` has the sort `{sort}`, where `{needed}` is needed")]
    IllSorted { name: String, sort: String, needed: String },
    /// An edge names a dependency pair, counted from 0, that the problem lacks.
    #[error("there is no pair {}: the number of pairs is {count}", .pair.saturating_add(1))]
    NoSuchPair { pair: usize, count: usize },
    /// A symbol did not come from this builder.
    #[error("symbol number {} is not in the signature", .0.index())]
    ForeignSymbol(Symbol),
    /// A variable did not come from this builder.
    #[error("variable number {} has no name", .0.index())]
    ForeignVariable(Variable),
}

/// A kind of problem that the formats can express and the model cannot.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Unsupported {
    /// Terms with abstraction, application or simple types.
    #[error("higher-order rewriting is not supported")]
    HigherOrder,
    /// Another ARI format, such as `LCTRS` or `PTRS`.
    #[error("the ARI format `{0}` is not supported")]
    AriFormat(String),
    /// A rule whose cost is neither 0 nor 1.
    #[error("a rule of cost {0} is not supported")]
    Cost(String),
    /// Several rewrite systems in one file.
    #[error("a problem of several rewrite systems is not supported")]
    SeveralSystems,
    /// A theory that is given by its equations.
    #[error("rewriting modulo arbitrary equations is not supported")]
    Equations,
    /// Another question than termination or complexity, such as `COMMUTATION`.
    #[error("the file asks about `{0}`, not about termination")]
    Question(String),
    /// A section that changes the question in a way that the model cannot hold.
    #[error("the section `{0}` is not supported")]
    Section(String),
    /// The number of parallel steps, which differs from that of innermost steps.
    #[error("the complexity of parallel innermost rewriting is not supported")]
    ParallelComplexity,
    /// The symbol of this name has no sorts, although others have.
    #[error("a signature with sorts for some symbols, but none for `{0}`, is not supported")]
    PartlySorted(String),
    /// The symbol of this name belongs to several data types.
    #[error("several sorts for the one symbol `{0}` are not supported")]
    Overloading(String),
    /// A rule such as `x -> y` among several sorts: no symbol tells to which of them it applies.
    #[error("a rule between two variables is not supported if there are several sorts")]
    RuleWithoutSort,
}

/// A likely slip in an input that was read all the same. It displays like an [`Error`].
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Warning {
    pub(crate) file: String,
    pub(crate) place: Place,
    pub(crate) message: String,
}

impl Warning {
    /// Where in the input the slip is.
    pub fn place(&self) -> &Place {
        &self.place
    }

    /// What the slip is, on one line.
    pub fn message(&self) -> &str {
        &self.message
    }
}

impl fmt::Display for Warning {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        let level = annotate_snippets::Level::WARNING;
        out.write_str(&report(level, &self.message, &self.file, Some(&self.place)))
    }
}
