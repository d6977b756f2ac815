//! Allocators: descriptions of the finite set of values that an unknown ranges over.

use std::fmt;
use std::sync::Arc;

use crate::Value;
use crate::limits::deeper;
use crate::value::tuple_name;

/// The values that an unknown may take. Each use of an allocator gets fresh unknowns.
///
/// It is cheap to clone, and is checked against the unknown's type when a formula is made.
///
/// ```
/// use co4::Allocator;
///
/// let digit = Allocator::unions((0..10).map(Allocator::known));
/// let code = Allocator::tuple([Allocator::list_up_to(4, digit), Allocator::complete()]);
/// ```
#[derive(Clone)]
pub struct Allocator(pub(crate) Arc<Recipe>);

pub(crate) enum Recipe {
    Complete,
    Depth(u32),
    Known(Value),
    Nat(u64),
    Between(Value, Value),
    Constructor(Arc<str>, Vec<Allocator>),
    Unions(Vec<Allocator>),
}

impl Allocator {
    pub(crate) fn new(recipe: Recipe) -> Self {
        Allocator(Arc::new(recipe))
    }

    /// `complete`: all values of a finite type.
    pub fn complete() -> Self {
        Self::new(Recipe::Complete)
    }

    /// All values in which each recursive type recurses at most `depth` times on any path, so
    /// lists of up to `depth` elements, and whose numbers have at most `depth` bits. An `Int`
    /// or an `Integer` has a sign besides, and a `Char` is any character.
    pub fn depth(depth: u32) -> Self {
        Self::new(Recipe::Depth(depth))
    }

    /// `fromKnown`: just this value.
    pub fn known(value: impl Into<Value>) -> Self {
        Self::new(Recipe::Known(value.into()))
    }

    /// `oneOf`: just these values.
    pub fn one_of(values: impl IntoIterator<Item = impl Into<Value>>) -> Self {
        Self::unions(values.into_iter().map(Self::known))
    }

    /// `between`: the numbers or the characters from `low` to `high`, both included.
    ///
    /// ```
    /// use co4::{Allocator, Value};
    ///
    /// let letter = Allocator::between('a', 'z');
    /// let offset = Allocator::between(Value::integer(-5), 5);
    /// ```
    pub fn between(low: impl Into<Value>, high: impl Into<Value>) -> Self {
        Self::new(Recipe::Between(low.into(), high.into()))
    }

    /// `uNat`: the numbers of `width` bits and no sign, for any integral type.
    pub fn nat(width: u32) -> Self {
        Self::new(Recipe::Nat(width.into()))
    }

    /// `knownC`: the constructor of this name, with these fields.
    pub fn constructor(name: &str, fields: impl IntoIterator<Item = Allocator>) -> Self {
        Self::new(Recipe::Constructor(name.into(), fields.into_iter().collect()))
    }

    /// `knownTuple2` and so on; the tuple of one allocator is this allocator.
    pub fn tuple(fields: impl IntoIterator<Item = Allocator>) -> Self {
        match <[Allocator; 1]>::try_from(Vec::from_iter(fields)) {
            Ok([only]) => only,
            Err(fields) => Self::constructor(&tuple_name(fields.len()), fields),
        }
    }

    /// `unions`: the values of any one of these.
    pub fn unions(allocators: impl IntoIterator<Item = Allocator>) -> Self {
        Self::new(Recipe::Unions(allocators.into_iter().collect()))
    }

    /// `allocatorList`: lists with one element from each of these.
    pub fn list(elements: impl IntoIterator<Item = Allocator>) -> Self {
        let cons = |tail, head| Self::constructor(":", [head, tail]);
        Vec::from_iter(elements).into_iter().rev().fold(Self::constructor("[]", []), cons)
    }

    /// `uList`: lists of at most `length` elements.
    pub fn list_up_to(length: usize, element: Allocator) -> Self {
        let nil = Self::list([]);
        (0..length).fold(nil.clone(), |tail, _| {
            Self::unions([nil.clone(), Self::constructor(":", [element.clone(), tail])])
        })
    }
}

/// Allocators share parts, so their text may be exponentially larger than they are.
impl fmt::Debug for Allocator {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.debug_struct("Allocator").finish_non_exhaustive()
    }
}

impl Drop for Recipe {
    fn drop(&mut self) {
        if let Recipe::Constructor(_, parts) | Recipe::Unions(parts) = self {
            deeper(|| parts.clear());
        }
    }
}
