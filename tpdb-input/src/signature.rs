//! The function symbols of a problem, and what is declared about each.

use indexmap::{IndexMap, IndexSet};
use rustc_hash::FxBuildHasher;

use crate::Symbol;

/// The axioms that hold for a binary symbol.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Theory {
    /// `A`.
    Associative,
    /// `C`.
    Commutative,
    /// `AC`.
    AssociativeCommutative,
}

/// A sort: an index into the sorts of a [`Signature`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Sort(usize);

impl Sort {
    /// The sort with this index.
    pub const fn new(index: usize) -> Self {
        Self(index)
    }

    /// Its place among the sorts, from 0.
    pub const fn index(self) -> usize {
        self.0
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Declaration {
    pub arity: usize,
    /// Ascending, without repetition, and each below `arity`.
    pub replacement_map: Option<Vec<usize>>,
    pub theory: Option<Theory>,
    /// Those of the `arity` arguments, and that of the result.
    pub sorts: Option<(Vec<Sort>, Sort)>,
}

/// The function symbols of a problem, numbered from 0 in the order of their declaration.
///
/// Like indexing a slice, a method that takes a [`Symbol`] panics if the signature lacks it.
#[derive(Clone, Debug, Default)]
pub struct Signature {
    pub(crate) declarations: IndexMap<Box<str>, Declaration, FxBuildHasher>,
    /// In the order in which declarations first name them.
    pub(crate) sorts: IndexSet<Box<str>, FxBuildHasher>,
}

impl Signature {
    /// The number of symbols.
    pub fn len(&self) -> usize {
        self.declarations.len()
    }

    /// Whether there is no symbol.
    pub fn is_empty(&self) -> bool {
        self.declarations.is_empty()
    }

    /// All symbols, whether or not a rule uses them.
    pub fn symbols(&self) -> impl ExactSizeIterator<Item = Symbol> + Clone + use<> {
        (0..self.len()).map(Symbol::new)
    }

    /// The symbol of this name.
    pub fn find(&self, name: &str) -> Option<Symbol> {
        self.declarations.get_index_of(name).map(Symbol::new)
    }

    /// The name in the input, without quotes.
    pub fn name(&self, symbol: Symbol) -> &str {
        self.declarations.get_index(symbol.index()).expect("a symbol of this signature").0
    }

    /// The number of arguments.
    pub fn arity(&self, symbol: Symbol) -> usize {
        self.declarations[symbol.index()].arity
    }

    /// The arguments that may be rewritten, ascending and counted from 0. `None` allows all.
    pub fn replacement_map(&self, symbol: Symbol) -> Option<&[usize]> {
        self.declarations[symbol.index()].replacement_map.as_deref()
    }

    /// Whether the replacement map allows steps in this argument, counted from 0.
    pub fn is_active(&self, symbol: Symbol, argument: usize) -> bool {
        self.replacement_map(symbol).is_none_or(|active| active.binary_search(&argument).is_ok())
    }

    /// The axioms that hold for the symbol.
    pub fn theory(&self, symbol: Symbol) -> Option<Theory> {
        self.declarations[symbol.index()].theory
    }

    /// Whether some symbol has a replacement map, even one that allows every argument.
    pub fn has_replacement_map(&self) -> bool {
        self.declarations.values().any(|declaration| declaration.replacement_map.is_some())
    }

    /// Whether some symbol has a theory.
    pub fn has_theory(&self) -> bool {
        self.declarations.values().any(|declaration| declaration.theory.is_some())
    }

    /// Whether some symbol has sorts. Then only well-sorted terms count. In a problem that was read
    /// from a file, either all symbols have sorts or none has.
    pub fn is_sorted(&self) -> bool {
        !self.sorts.is_empty()
    }

    /// The number of sorts.
    pub fn sort_count(&self) -> usize {
        self.sorts.len()
    }

    /// The name in the input. Panics if the signature lacks the sort.
    pub fn sort_name(&self, sort: Sort) -> &str {
        &self.sorts[sort.index()]
    }

    /// The sort of each argument. `None` allows arguments of any sort.
    pub fn argument_sorts(&self, symbol: Symbol) -> Option<&[Sort]> {
        self.declarations[symbol.index()].sorts.as_ref().map(|(arguments, _)| &arguments[..])
    }

    /// The sort of the terms with this root. `None` lets them stand anywhere.
    pub fn result_sort(&self, symbol: Symbol) -> Option<Sort> {
        self.declarations[symbol.index()].sorts.as_ref().map(|&(_, result)| result)
    }
}

/// The order counts, because it gives the symbols their meaning.
impl PartialEq for Signature {
    fn eq(&self, other: &Self) -> bool {
        self.declarations.as_slice() == other.declarations.as_slice()
            && self.sorts.as_slice() == other.sorts.as_slice()
    }
}

impl Eq for Signature {}
