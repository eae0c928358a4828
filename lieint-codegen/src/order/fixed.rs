//! Binary fixed-point numbers of any length, which unlike fractions need no greatest common divisors.

use super::Ring;
use crate::number::Number;
use dashu_int::IBig;

/// The number `units / 2^bits`. All numbers in one computation have the same `bits`, but for zeros.
#[derive(Clone, Debug)]
pub(super) struct Fixed {
    units: IBig,
    bits: usize,
}

impl Fixed {
    pub fn new(value: &Number, bits: usize) -> Self {
        Self { units: value.scaled(bits), bits }
    }

    pub fn add(&mut self, other: &Self) {
        self.units += &other.units;
    }

    /// `self - other / divisor`, rounded after the subtraction.
    pub fn excess_over(&self, other: &Self, divisor: u64) -> f64 {
        (&self.units - &other.units / divisor).to_f64().value() * 0.5f64.powi(other.bits as i32)
    }
}

impl Ring for Fixed {
    fn times(&self, other: &Self) -> Self {
        let units = if self.units.is_zero() { IBig::ZERO } else { (&self.units * &other.units) >> self.bits };
        Self { units, bits: self.bits }
    }

    fn dot(left: &[Self], right: &[Self]) -> Self {
        let (mut sum, mut bits) = (IBig::ZERO, 0);
        for (left, right) in left.iter().zip(right) {
            if !left.units.is_zero() && !right.units.is_zero() {
                sum += &left.units * &right.units;
                bits = left.bits;
            }
        }
        Self { units: sum >> bits, bits }
    }
}
