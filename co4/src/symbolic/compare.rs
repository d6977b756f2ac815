//! Structural `==` and `<` on abstract values.

use super::binary;
use super::flags::Choice;
use super::store::{Abstract, Shape, Slots, Store};
use crate::StopReason;
use crate::circuit::Bit;
use crate::limits::deeper;

/// Like a derived `compare`, a comparison is defined if it meets no bottom before the first
/// difference.
#[derive(Clone, Copy)]
pub(crate) struct Comparison {
    pub defined: Bit,
    pub equal: Bit,
    /// Only computed if the order was asked for.
    pub less: Bit,
}

/// Why a comparison has no result.
#[derive(Debug)]
pub(super) enum Failure {
    /// It has met a function.
    Incomparable,
    Stopped(StopReason),
}

const EQUAL: Comparison = Comparison { defined: Bit::TRUE, equal: Bit::TRUE, less: Bit::FALSE };
const UNDEFINED: Comparison = Comparison { defined: Bit::FALSE, equal: Bit::FALSE, ..EQUAL };
const DIFFERENT: Comparison = Comparison { equal: Bit::FALSE, ..EQUAL };

type Data<'a> = (&'a Choice, &'a Slots);

/// Compares the fields of constructors: the store does if they are finite, and else the evaluator.
pub(super) trait Comparer {
    type Failure;
    fn store(&mut self) -> &mut Store;
    fn compare_fields(
        &mut self,
        a: Abstract,
        b: Abstract,
        ordered: bool,
    ) -> Result<Comparison, Self::Failure>;
}

impl Comparer for Store {
    type Failure = Failure;

    fn store(&mut self) -> &mut Store {
        self
    }

    fn compare_fields(
        &mut self,
        a: Abstract,
        b: Abstract,
        ordered: bool,
    ) -> Result<Comparison, Failure> {
        self.compare_values(a, b, ordered)
    }
}

pub(super) fn compare_data<C: Comparer>(
    comparer: &mut C,
    a: Data,
    b: Data,
    ordered: bool,
) -> Result<Comparison, C::Failure> {
    let (mut defined, mut equal, mut less) = (Vec::new(), Vec::new(), Vec::new());
    let store = comparer.store();
    let heads = store.compare_choices(a.0, b.0, ordered);
    for (option, guard) in store.code.guards(&mut store.circuit, a.0) {
        if b.0.options.binary_search(&option).is_err() {
            continue;
        }
        let store = comparer.store();
        let pairs = store.fields(a.1, option).into_iter().zip(store.fields(b.1, option));
        let mut fields = EQUAL;
        for (x, y) in pairs {
            if fields.equal != Bit::FALSE {
                let next = comparer.compare_fields(x, y, ordered)?;
                fields = comparer.store().lexicographic(fields, next);
            }
        }
        defined.push((guard, fields.defined));
        equal.push((guard, fields.equal));
        less.push((guard, fields.less));
    }
    // The fields matter only if the constructors agree, and then one of the guards holds.
    let store = comparer.store();
    let [defined, equal, less] = [defined, equal, less].map(|it| store.circuit.select(&it));
    Ok(store.lexicographic(heads, Comparison { defined, equal, less }))
}

impl Store {
    /// `None` if the comparison meets a function. Neither value may hold a suspension.
    pub fn compare(
        &mut self,
        a: Abstract,
        b: Abstract,
        ordered: bool,
    ) -> Result<Option<Comparison>, StopReason> {
        match self.compare_values(a, b, ordered) {
            Ok(comparison) => Ok(Some(comparison)),
            Err(Failure::Incomparable) => Ok(None),
            Err(Failure::Stopped(reason)) => Err(reason),
        }
    }

    fn compare_values(
        &mut self,
        a: Abstract,
        b: Abstract,
        ordered: bool,
    ) -> Result<Comparison, Failure> {
        if a == b && self.is_total(a) {
            return Ok(EQUAL);
        }
        if !ordered && self.is_known(a) && self.is_known(b) {
            return Ok(DIFFERENT);
        }
        let (a, b) = if ordered { (a, b) } else { (a.min(b), a.max(b)) };
        if let Some(&known) = self.comparisons.get(&(a, b, ordered)) {
            return Ok(known);
        }
        let (left, right) = (self.node(a), self.node(b));
        // The walk takes time on its way down and again on its way up.
        let steps = left.shape.width() + right.shape.width();
        self.poll(steps).map_err(Failure::Stopped)?;
        let mut result = deeper(|| self.compare_shapes(&left.shape, &right.shape, ordered))?;
        self.poll(steps).map_err(Failure::Stopped)?;
        result.defined = self.circuit.all([left.defined, right.defined, result.defined]);
        self.comparisons.insert((a, b, ordered), result);
        Ok(result)
    }

    fn compare_shapes(
        &mut self,
        a: &Shape,
        b: &Shape,
        ordered: bool,
    ) -> Result<Comparison, Failure> {
        Ok(match (a, b) {
            (Shape::Bottom, _) | (_, Shape::Bottom) => UNDEFINED,
            (Shape::Closures(_), _) => return Err(Failure::Incomparable),
            (Shape::Data(a, x), Shape::Data(b, y)) => compare_data(self, (a, x), (b, y), ordered)?,
            (Shape::Small(a), Shape::Small(b)) => self.compare_choices(a, b, ordered),
            _ => {
                let (a, b) = (self.in_binary(a), self.in_binary(b));
                let equal = binary::equal(&mut self.circuit, &a, &b);
                let less =
                    if ordered { binary::less(&mut self.circuit, &a, &b) } else { Bit::FALSE };
                Comparison { defined: Bit::TRUE, equal, less }
            }
        })
    }

    fn compare_choices(&mut self, a: &Choice, b: &Choice, ordered: bool) -> Comparison {
        let equal = self.code.same(&mut self.circuit, a, b);
        let less = if ordered { self.code.earlier(&mut self.circuit, a, b) } else { Bit::FALSE };
        Comparison { defined: Bit::TRUE, equal, less }
    }

    fn lexicographic(&mut self, first: Comparison, second: Comparison) -> Comparison {
        let goes_on = self.circuit.implies(first.equal, second.defined);
        let less_later = self.circuit.and(first.equal, second.less);
        Comparison {
            defined: self.circuit.and(first.defined, goes_on),
            equal: self.circuit.and(first.equal, second.equal),
            less: self.circuit.or(first.less, less_later),
        }
    }
}
