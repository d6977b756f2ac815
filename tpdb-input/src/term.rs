//! First-order terms, of any depth on any stack.

use std::fmt;
use std::hash::{Hash, Hasher};
use std::sync::Arc;

use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;

/// A function symbol: an index into a [`Signature`](crate::Signature).
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Symbol(usize);

impl Symbol {
    /// The symbol with this index.
    pub const fn new(index: usize) -> Self {
        Self(index)
    }

    /// Its place in the signature, from 0.
    pub const fn index(self) -> usize {
        self.0
    }
}

/// A variable. A problem numbers its variables by name, across all of its rules.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Variable(usize);

impl Variable {
    /// The variable with this number.
    pub const fn new(index: usize) -> Self {
        Self(index)
    }

    /// Its number, from 0.
    pub const fn index(self) -> usize {
        self.0
    }
}

/// A first-order term. A clone shares the arguments.
///
/// A position is a path of argument indices that count from 0. No operation overflows the stack,
/// but a shared subterm is visited once for each occurrence.
#[derive(Clone)]
pub enum Term {
    /// A variable.
    Variable(Variable),
    /// A symbol applied to its arguments.
    Apply(Symbol, Arc<[Term]>),
}

/// Runs one level of a recursion, on a new stack segment if the current one is nearly full.
pub(crate) fn descend<T>(level: impl FnOnce() -> T) -> T {
    stacker::maybe_grow(64 << 10, 1 << 20, level)
}

impl Term {
    /// The term `symbol(arguments)`.
    pub fn apply(symbol: Symbol, arguments: impl IntoIterator<Item = Term>) -> Self {
        Self::Apply(symbol, arguments.into_iter().collect())
    }

    /// The symbol at the root, unless the term is a variable.
    pub fn root(&self) -> Option<Symbol> {
        match self {
            Self::Variable(_) => None,
            Self::Apply(symbol, _) => Some(*symbol),
        }
    }

    /// The variable that the term is, if it is one.
    pub fn as_variable(&self) -> Option<Variable> {
        match self {
            Self::Variable(variable) => Some(*variable),
            Self::Apply(..) => None,
        }
    }

    /// The arguments of the root; a variable has none.
    pub fn arguments(&self) -> &[Term] {
        match self {
            Self::Variable(_) => &[],
            Self::Apply(_, arguments) => arguments,
        }
    }

    /// The distinct variables, in the order of their first occurrence.
    pub fn variables(&self) -> Vec<Variable> {
        let distinct: IndexSet<_, FxBuildHasher> =
            self.subterms().filter_map(Self::as_variable).collect();
        distinct.into_iter().collect()
    }

    /// The number of occurrences of symbols and variables.
    pub fn size(&self) -> usize {
        self.subterms().count()
    }

    /// The length of the longest position: 0 for a constant or a variable.
    pub fn depth(&self) -> usize {
        descend(|| self.arguments().iter().map(|term| term.depth() + 1).max().unwrap_or(0))
    }

    /// The term and all of its subterms, in pre-order.
    pub fn subterms(&self) -> impl Iterator<Item = &Term> {
        let mut next = Some(self);
        let mut pending = Vec::new();
        std::iter::from_fn(move || {
            let term = next.take().or_else(|| pending.pop())?;
            if let Some((first, rest)) = term.arguments().split_first() {
                next = Some(first);
                pending.extend(rest.iter().rev());
            }
            Some(term)
        })
    }

    /// Like [`subterms`](Self::subterms), each with its position.
    pub fn subterms_with_positions(&self) -> impl Iterator<Item = (Vec<usize>, &Term)> {
        let mut position = Vec::new();
        let mut pending = vec![(0, None, self)];
        std::iter::from_fn(move || {
            let (parent_length, index, term) = pending.pop()?;
            position.truncate(parent_length);
            position.extend(index);
            let arguments = term.arguments().iter().enumerate().rev();
            pending.extend(arguments.map(|(index, term)| (position.len(), Some(index), term)));
            Some((position.clone(), term))
        })
    }

    /// The subterm at a position, if the term has that position.
    pub fn at(&self, position: &[usize]) -> Option<&Term> {
        position.iter().try_fold(self, |term, &index| term.arguments().get(index))
    }

    /// The term with `replacement` at a position, if the term has that position.
    pub fn replace(&self, position: &[usize], replacement: Term) -> Option<Term> {
        let Some((&index, below)) = position.split_first() else { return Some(replacement) };
        let replaced = descend(|| self.arguments().get(index)?.replace(below, replacement))?;
        let mut arguments: Arc<[Term]> = self.arguments().into();
        Arc::make_mut(&mut arguments)[index] = replaced;
        Some(Self::Apply(self.root()?, arguments))
    }

    /// Replaces all variables at once by their images. A variable without an image stays.
    pub fn substitute(&self, mut image: impl FnMut(Variable) -> Option<Term>) -> Term {
        self.instance(&mut image)
    }

    fn instance(&self, image: &mut impl FnMut(Variable) -> Option<Term>) -> Term {
        match self {
            Self::Variable(variable) => image(*variable).unwrap_or_else(|| self.clone()),
            Self::Apply(_, arguments) if arguments.is_empty() => self.clone(),
            Self::Apply(symbol, arguments) => {
                descend(|| Self::apply(*symbol, arguments.iter().map(|term| term.instance(image))))
            }
        }
    }
}

impl From<Variable> for Term {
    fn from(variable: Variable) -> Self {
        Self::Variable(variable)
    }
}

impl PartialEq for Term {
    fn eq(&self, other: &Self) -> bool {
        match (self, other) {
            (Self::Variable(x), Self::Variable(y)) => x == y,
            (Self::Apply(f, left), Self::Apply(g, right)) => {
                f == g && (Arc::ptr_eq(left, right) || descend(|| left[..] == right[..]))
            }
            _ => false,
        }
    }
}

impl Eq for Term {}

impl Hash for Term {
    fn hash<H: Hasher>(&self, state: &mut H) {
        match self {
            Self::Variable(variable) => state.write_usize(!variable.0),
            Self::Apply(symbol, arguments) => {
                state.write_usize(symbol.0);
                descend(|| arguments.hash(state));
            }
        }
    }
}

impl Drop for Term {
    fn drop(&mut self) {
        if let Self::Apply(_, arguments) = self
            && !arguments.is_empty()
            && Arc::strong_count(arguments) == 1
            && let Some(arguments) = Arc::get_mut(arguments)
        {
            descend(|| arguments.fill_with(|| Variable(0).into()));
        }
    }
}

impl fmt::Debug for Term {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        self.write(out, &|term, out| match term {
            Self::Variable(variable) => write!(out, "x{}", variable.0),
            Self::Apply(symbol, _) => write!(out, "f{}", symbol.0),
        })
    }
}

impl Term {
    /// Writes `f(x, y)`, where `name` writes the root of a subterm.
    pub(crate) fn write(
        &self,
        out: &mut fmt::Formatter,
        name: &impl Fn(&Term, &mut fmt::Formatter) -> fmt::Result,
    ) -> fmt::Result {
        name(self, out)?;
        for (index, argument) in self.arguments().iter().enumerate() {
            out.write_str(if index == 0 { "(" } else { ", " })?;
            descend(|| argument.write(out, name))?;
        }
        if self.arguments().is_empty() { Ok(()) } else { out.write_str(")") }
    }
}
