//! The circuits against plain big integers.

use fastrand::Rng;
use num_bigint::BigInt;

use super::*;
use crate::circuit::Assignment;
use crate::concrete;
use crate::ir::Arithmetic::*;
use crate::symbolic::binary::{equal, within};

pub(in crate::symbolic) const OPERATIONS: [Arithmetic; 12] =
    [Plus, Minus, NatMinus, Distance, Times, Div, Mod, Quot, Rem, And, Or, Xor];

fn unknown(circuit: &mut Circuit, range: &Range) -> Binary {
    Binary::new((0..range.width()).map(|_| circuit.input()).collect(), range.clone())
}

fn result(circuit: &mut Circuit, operation: Arithmetic, a: &Binary, b: &Binary) -> (Binary, Bit) {
    calculate(circuit, operation, a, b, &|_, _| Ok(())).unwrap()
}

/// The assignment under which these unknowns have these values.
fn assign(circuit: &Circuit, values: [(&Binary, &BigInt); 2]) -> Assignment {
    circuit.simulate(|gate| {
        values.iter().any(|(unknown, value)| {
            let index = unknown.bits.iter().position(|bit| bit.gate() == gate);
            index.is_some_and(|index| value.bit(index as u64))
        })
    })
}

/// Checks every operation and comparison on unknowns from these ranges, at these values.
fn check(ranges: [&Range; 2], values: impl Iterator<Item = (BigInt, BigInt)>) {
    let circuit = &mut Circuit::default();
    let [a, b] = ranges.map(|range| unknown(circuit, range));
    let results = OPERATIONS.map(|operation| (operation, result(circuit, operation, &a, &b)));
    let tests = [equal(circuit, &a, &b), less(circuit, &a, &b), within(circuit, &a, ranges[1])];
    for (x, y) in values {
        let assignment = assign(circuit, [(&a, &x), (&b, &y)]);
        let holds = |bit| assignment.holds(bit);
        assert_eq!(tests.map(holds), [x == y, x < y, ranges[1].contains(&x)], "{x} and {y}");
        for (operation, (number, defined)) in &results {
            let actual = holds(*defined).then(|| number.decode(holds));
            let expected = concrete::calculate(*operation, &x, &y);
            assert_eq!(actual, expected, "{operation:?} {x} {y} in {ranges:?}");
            assert!(actual.is_none_or(|it| number.range.contains(&it)), "{operation:?} {ranges:?}");
        }
    }
}

#[test]
fn small_ranges_agree_with_big_integers_at_every_value() {
    let mut rng = Rng::with_seed(1);
    for _ in 0..400 {
        let [a, b] = [(); 2].map(|()| {
            let min = rng.i32(-17..17);
            min..=min + [0, rng.i32(0..4), rng.i32(0..20)][rng.usize(..3)]
        });
        let ranges = [&a, &b].map(|it| Range::new(*it.start(), *it.end()));
        check(ranges.each_ref(), a.flat_map(|x| b.clone().map(move |y| (x.into(), y.into()))));
    }
}

#[test]
fn wide_ranges_agree_with_big_integers_at_their_ends_and_inside() {
    let mut rng = Rng::with_seed(2);
    for _ in 0..20 {
        let [a, b] = [(); 2].map(|()| {
            let mut values = [(); 4].map(|()| BigInt::from(rng.i128(..) >> rng.u32(56..128)));
            values.sort();
            values
        });
        let ranges = [&a, &b].map(|it| Range::around(it.iter()));
        let pairs = a.iter().flat_map(|x| b.iter().map(move |y| (x.clone(), y.clone())));
        check(ranges.each_ref(), pairs);
    }
}

#[test]
fn a_result_is_no_wider_than_its_range_needs() {
    let circuit = &mut Circuit::default();
    let mut sum = Binary::known(&BigInt::ZERO);
    for _ in 0..100 {
        let step = unknown(circuit, &Range::new(-1, 1));
        sum = result(circuit, Plus, &sum, &step).0;
    }
    assert_eq!((&sum.range, sum.bits.len()), (&Range::new(-100, 100), 8));
    for (operation, operand, width) in [(Plus, 100, 8), (Distance, 0, 7), (Mod, 7, 3)] {
        let (number, _) = result(circuit, operation, &sum, &Binary::known(&operand.into()));
        assert_eq!((number.sign(), number.bits.len()), (Bit::FALSE, width), "{operation:?}");
    }
}
