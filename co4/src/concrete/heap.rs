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
    Allocator(AllocatorForm),
}

pub(crate) type Parts = SmallVec<[Concrete; 6]>;

#[derive(Default)]
pub(crate) struct Heap {
    heads: IndexSet<Head, FxBuildHasher>,
    /// The index of a head, then the parts.
    values: Tuples,
    digit_bytes: usize,
}

impl Heap {
    pub fn make(&mut self, head: Head, parts: &[Concrete]) -> Concrete {
        let digit_bytes = if let Head::Number(number) = &head { number.bits() / 8 + 32 } else { 0 };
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

    pub fn bytes(&self) -> usize {
        self.values.bytes() + (size_of::<Head>() + 24) * self.heads.capacity() + self.digit_bytes
    }
}

/// A tag and values, as one tuple of words.
pub(super) fn key(tag: u32, values: &[Concrete]) -> SmallVec<[u32; 8]> {
    [tag].into_iter().chain(values.iter().map(|value| value.0)).collect()
}
