//! Hash-consed concrete values, bottoms and closures included.

use indexmap::IndexSet;
use num_bigint::BigInt;
use rustc_hash::FxBuildHasher;
use smallvec::SmallVec;

use crate::ir::{AllocatorForm, ConstructorId, FunctionId};
use crate::source::Span;
use crate::tuples::Tuples;

/// A value in a [`Heap`]. Equal values have equal ids.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Concrete(pub u32);

/// The outermost part of a value.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Head {
    /// With the place where it arose.
    Bottom(Span),
    Number(BigInt),
    Constructor(ConstructorId),
    Closure(FunctionId),
    /// A call that has been put off, with all of its arguments; see [`crate::laziness`].
    Suspension(FunctionId),
    Allocator(AllocatorForm),
}

pub(crate) type Parts = SmallVec<[Concrete; 6]>;

#[derive(Default)]
pub(crate) struct Heap {
    heads: IndexSet<Head, FxBuildHasher>,
    /// The index of a head, then the parts.
    values: Tuples,
    digit_bytes: usize,
    has_suspensions: bool,
    /// The [`Heap::size`] of the first values. It grows only when a size is asked for.
    sizes: Vec<Option<u32>>,
}

impl Heap {
    pub fn make(&mut self, head: Head, parts: &[Concrete]) -> Concrete {
        let digit_bytes = if let Head::Number(number) = &head { number.bits() / 8 + 32 } else { 0 };
        self.has_suspensions |= matches!(head, Head::Suspension(_));
        let (index, is_new) = self.heads.insert_full(head);
        if is_new {
            self.digit_bytes += digit_bytes as usize;
        }
        Concrete(self.values.intern(&key(index as u32, parts)))
    }

    pub fn data(&mut self, constructor: ConstructorId, fields: &[Concrete]) -> Concrete {
        self.make(Head::Constructor(constructor), fields)
    }

    pub fn number(&mut self, number: BigInt) -> Concrete {
        self.make(Head::Number(number), &[])
    }

    pub fn truth(&mut self, truth: bool) -> Concrete {
        self.data(if truth { ConstructorId::TRUE } else { ConstructorId::FALSE }, &[])
    }

    pub fn list(&mut self, elements: &[Concrete]) -> Concrete {
        let nil = self.data(ConstructorId::NIL, &[]);
        elements.iter().rfold(nil, |tail, &head| self.data(ConstructorId::CONS, &[head, tail]))
    }

    pub fn head(&self, value: Concrete) -> &Head {
        &self.heads[self.values.get(value.0)[0] as usize]
    }

    pub fn parts(&self, value: Concrete) -> Parts {
        self.values.get(value.0)[1..].iter().copied().map(Concrete).collect()
    }

    pub fn is_bottom(&self, value: Concrete) -> bool {
        matches!(self.head(value), Head::Bottom(_))
    }

    pub fn has_suspensions(&self) -> bool {
        self.has_suspensions
    }

    /// A measure that drops from a value to its parts, and from a number to a smaller one. `None`
    /// if the value holds a suspension.
    pub fn size(&mut self, value: Concrete) -> Option<u32> {
        // The parts of a value are older than it is.
        for next in (self.sizes.len() as u32..=value.0).map(Concrete) {
            let size = match self.head(next) {
                Head::Suspension(_) => None,
                Head::Number(number) => Some(number.magnitude().try_into().unwrap_or(u32::MAX)),
                _ => self.parts(next).iter().try_fold(0, |size: u32, &part| {
                    let inner = self.sizes[part.0 as usize]?;
                    let is_number = matches!(self.head(part), Head::Number(_));
                    Some(size.max(if is_number { 1 } else { inner + 1 }))
                }),
            };
            self.sizes.push(size);
        }
        self.sizes[value.0 as usize]
    }

    pub fn holds_suspension(&mut self, value: Concrete) -> bool {
        self.has_suspensions && self.size(value).is_none()
    }

    pub fn bytes(&self) -> usize {
        self.values.bytes()
            + (size_of::<Head>() + 24) * self.heads.capacity()
            + self.digit_bytes
            + 8 * self.sizes.capacity()
    }
}

/// A tag and values, as one tuple of words.
pub(super) fn key(tag: u32, values: &[Concrete]) -> SmallVec<[u32; 8]> {
    [tag].into_iter().chain(values.iter().map(|value| value.0)).collect()
}
