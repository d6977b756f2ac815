//! Arithmetic circuits on binary numbers.

use num_bigint::BigUint;

use crate::StopReason;
use crate::circuit::{Bit, Circuit};
use crate::ir::Arithmetic;

/// Is told the steps for each row of a multiplier or divider, and may stop the work.
pub(super) type Poll<'a> = &'a dyn Fn(&Circuit, usize) -> Result<(), StopReason>;

/// A number that is as wide as its largest value needs.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(super) struct Binary {
    /// The least significant comes first.
    pub bits: Vec<Bit>,
    /// An upper bound. Without it, each addition in a long sum would add a bit.
    pub max: BigUint,
}

impl Binary {
    pub fn new(mut bits: Vec<Bit>, max: BigUint) -> Binary {
        bits.truncate(max.bits() as usize);
        let max = max.min(from_digits(bits.iter().map(|&bit| bit != Bit::FALSE)));
        bits.truncate(max.bits() as usize);
        Binary { bits, max }
    }

    pub fn known(number: &BigUint) -> Binary {
        let bits = (0..number.bits()).map(|index| number.bit(index).into()).collect();
        Binary { bits, max: number.clone() }
    }

    pub fn as_known(&self) -> Option<&BigUint> {
        self.bits.iter().all(|bit| bit.is_constant()).then_some(&self.max)
    }

    /// Counting down a wide number would take too long to count as progress.
    pub fn rank(&self) -> u32 {
        u32::try_from(&self.max).ok().filter(|&max| max < 16).unwrap_or(u32::MAX)
    }

    pub fn bit(&self, index: usize) -> Bit {
        bit(&self.bits, index)
    }

    fn min(&self) -> BigUint {
        from_digits(self.bits.iter().map(|&bit| bit == Bit::TRUE))
    }
}

pub(super) fn from_digits(digits: impl Iterator<Item = bool>) -> BigUint {
    let mut number = BigUint::ZERO;
    for (index, digit) in digits.enumerate() {
        number.set_bit(index as u64, digit);
    }
    number
}

pub(super) fn all_ones(width: u64) -> BigUint {
    (BigUint::from(1u8) << width) - 1u8
}

fn bit(bits: &[Bit], index: usize) -> Bit {
    bits.get(index).copied().unwrap_or(Bit::FALSE)
}

fn columns(a: &[Bit], b: &[Bit]) -> impl Iterator<Item = (Bit, Bit)> {
    (0..a.len().max(b.len())).map(|index| (bit(a, index), bit(b, index)))
}

pub(super) fn equal(circuit: &mut Circuit, a: &Binary, b: &Binary) -> Bit {
    if a.max < b.min() || b.max < a.min() {
        return Bit::FALSE;
    }
    let differences: Vec<Bit> = columns(&a.bits, &b.bits).map(|(x, y)| circuit.xor(x, y)).collect();
    !circuit.any(differences)
}

pub(super) fn less(circuit: &mut Circuit, a: &Binary, b: &Binary) -> Bit {
    if a.max < b.min() || b.max <= a.min() {
        return (a.max < b.min()).into();
    }
    columns(&a.bits, &b.bits).fold(Bit::FALSE, |below, (x, y)| majority(circuit, !x, y, below))
}

/// The result, and the condition under which it is defined.
pub(super) fn calculate(
    circuit: &mut Circuit,
    operation: Arithmetic,
    a: &Binary,
    b: &Binary,
    poll: Poll,
) -> Result<(Binary, Bit), StopReason> {
    let mut bitwise = |gate: fn(&mut Circuit, Bit, Bit) -> Bit| {
        let bits: Vec<Bit> = columns(&a.bits, &b.bits).map(|(x, y)| gate(circuit, x, y)).collect();
        let max = all_ones(bits.len() as u64);
        (Binary::new(bits, max), Bit::TRUE)
    };
    Ok(match operation {
        Arithmetic::And => bitwise(Circuit::and),
        Arithmetic::Or => bitwise(Circuit::or),
        Arithmetic::Xor => bitwise(Circuit::xor),
        Arithmetic::Plus => {
            (Binary::new(add(circuit, &a.bits, &b.bits), &a.max + &b.max), Bit::TRUE)
        }
        Arithmetic::Times => {
            (Binary::new(multiply(circuit, &a.bits, &b.bits, poll)?, &a.max * &b.max), Bit::TRUE)
        }
        Arithmetic::Minus | Arithmetic::Distance | Arithmetic::Quot | Arithmetic::Rem => {
            return Err(StopReason::Width("the formula".into()));
        }
        Arithmetic::NatMinus => {
            let (difference, _) = subtract(circuit, &a.bits, &b.bits);
            let max = &a.max - b.min().min(a.max.clone());
            (Binary::new(difference, max), !less(circuit, a, b))
        }
        Arithmetic::Div | Arithmetic::Mod => {
            let (quotient, remainder) = divide(circuit, &a.bits, b, poll)?;
            let one = || BigUint::from(1u8);
            let result = match operation {
                Arithmetic::Div => Binary::new(quotient, &a.max / b.min().max(one())),
                _ => Binary::new(remainder, a.max.clone().min(b.max.clone().max(one()) - 1u8)),
            };
            (result, circuit.any(b.bits.iter().copied()))
        }
    })
}

fn majority(circuit: &mut Circuit, a: Bit, b: Bit, c: Bit) -> Bit {
    let (either, both) = (circuit.or(a, b), circuit.and(a, b));
    circuit.ite(c, either, both)
}

/// The sum of two numbers and a carry, without its highest bit, and that bit.
fn ripple(
    circuit: &mut Circuit,
    columns: impl Iterator<Item = (Bit, Bit)>,
    mut carry: Bit,
) -> (Vec<Bit>, Bit) {
    let sum = columns.map(|(x, y)| {
        let half = circuit.xor(x, y);
        let digit = circuit.xor(half, carry);
        carry = majority(circuit, x, y, carry);
        digit
    });
    (sum.collect(), carry)
}

fn add(circuit: &mut Circuit, a: &[Bit], b: &[Bit]) -> Vec<Bit> {
    let (mut sum, carry) = ripple(circuit, columns(a, b), Bit::FALSE);
    sum.push(carry);
    sum
}

/// The difference in two's complement, and whether it is not negative.
fn subtract(circuit: &mut Circuit, a: &[Bit], b: &[Bit]) -> (Vec<Bit>, Bit) {
    ripple(circuit, columns(a, b).map(|(x, y)| (x, !y)), Bit::TRUE)
}

fn multiply(
    circuit: &mut Circuit,
    a: &[Bit],
    b: &[Bit],
    poll: Poll,
) -> Result<Vec<Bit>, StopReason> {
    let mut product = vec![Bit::FALSE; a.len() + b.len()];
    for (shift, &digit) in b.iter().enumerate().filter(|(_, digit)| **digit != Bit::FALSE) {
        poll(circuit, a.len())?;
        let row: Vec<Bit> = a.iter().map(|&bit| circuit.and(bit, digit)).collect();
        let sum = add(circuit, &product[shift..][..a.len()], &row);
        product[shift..][..=a.len()].copy_from_slice(&sum);
    }
    Ok(product)
}

/// Restoring division: the quotient and the remainder.
fn divide(
    circuit: &mut Circuit,
    dividend: &[Bit],
    divisor: &Binary,
    poll: Poll,
) -> Result<(Vec<Bit>, Vec<Bit>), StopReason> {
    if divisor.as_known().is_some_and(|divisor| divisor.count_ones() == 1) {
        let (low, high) = dividend.split_at(dividend.len().min(divisor.bits.len() - 1));
        return Ok((high.to_vec(), low.to_vec()));
    }
    let mut quotient = vec![Bit::FALSE; dividend.len()];
    let mut remainder = Vec::new();
    for (index, &digit) in dividend.iter().enumerate().rev() {
        poll(circuit, divisor.bits.len())?;
        remainder.insert(0, digit);
        let (difference, fits) = subtract(circuit, &remainder, &divisor.bits);
        quotient[index] = fits;
        let next = columns(&difference, &remainder).map(|(x, y)| circuit.ite(fits, x, y));
        remainder = next.take(divisor.bits.len()).collect();
    }
    Ok((quotient, remainder))
}
