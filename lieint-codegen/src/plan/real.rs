//! Real numbers to 31 digits, each the sum of two `f64`.
//!
//! The search and the check take up to millions of operations, inside a macro that is built without optimisation,
//! where exact fractions would grow without bound. The 15 digits beyond an `f64` absorb their cancellation, and are
//! enough to recognise a short fraction in a result.

use crate::number::Number;
use crate::order::Ring;
use dashu_ratio::RBig;
use std::ops::{Add, Div, Mul, Neg, Sub};

/// The relative distance within which a result is taken for a simpler fraction.
const SNAP: f64 = 1e-24;

/// The number `high + low`, where `low` is below the last digit of `high`.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(super) struct Real {
    high: f64,
    low: f64,
}

impl Real {
    pub const ZERO: Self = Self { high: 0.0, low: 0.0 };
    pub const ONE: Self = Self { high: 1.0, low: 0.0 };

    /// The absolute value, roughly. What has overflowed counts as infinite, so that it passes no test for smallness.
    pub fn size(self) -> f64 {
        if self.high.is_nan() { f64::INFINITY } else { self.high.abs() }
    }

    /// The simplest fraction that agrees with this to 24 digits, or 0 after an overflow.
    pub fn to_number(self) -> Number {
        let parts = [self.high, self.low, self.high.abs() * SNAP].map(RBig::try_from);
        let [Ok(high), Ok(low), Ok(radius)] = parts else { return Number::ZERO };
        let value = high + low;
        RBig::simplest_in(&value - &radius, value + radius).into()
    }
}

impl From<f64> for Real {
    fn from(high: f64) -> Self {
        Self { high, low: 0.0 }
    }
}

impl From<&Number> for Real {
    fn from(number: &Number) -> Self {
        let value = number.to_rational();
        let high = value.to_f64().value();
        Self { high, low: RBig::try_from(high).map_or(0.0, |high| (value - high).to_f64().value()) }
    }
}

impl Add for Real {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        // Knuth's two-sum recovers what the addition of the high parts rounds off.
        let sum = self.high + other.high;
        let taken = sum - self.high;
        let rest = (self.high - (sum - taken)) + (other.high - taken) + (self.low + other.low);
        let high = sum + rest;
        Self { high, low: rest - (high - sum) }
    }
}

impl Mul for Real {
    type Output = Self;

    fn mul(self, other: Self) -> Self {
        let product = self.high * other.high;
        let rest = self.high.mul_add(other.high, -product) + (self.high * other.low + self.low * other.high);
        let high = product + rest;
        Self { high, low: rest - (high - product) }
    }
}

impl Neg for Real {
    type Output = Self;

    fn neg(self) -> Self {
        Self { high: -self.high, low: -self.low }
    }
}

impl Sub for Real {
    type Output = Self;

    fn sub(self, other: Self) -> Self {
        self + -other
    }
}

impl Div for Real {
    type Output = Self;

    fn div(self, divisor: Self) -> Self {
        let first = Self::from(self.high / divisor.high);
        first + Self::from((self - first * divisor).high / divisor.high)
    }
}

impl Ring for Real {
    fn times(&self, other: &Self) -> Self {
        *self * *other
    }

    fn dot(left: &[Self], right: &[Self]) -> Self {
        left.iter().zip(right).fold(Self::ZERO, |sum, (left, right)| sum + *left * *right)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn arithmetic_comes_back_as_the_exact_fraction() {
        let (x, y) = (Number::fraction(-25360, 2187), Number::fraction(49, 176));
        let (a, b) = (Real::from(&x), Real::from(&y));
        assert_eq!((a + b).to_number(), &x + &y);
        assert_eq!((a - b).to_number(), &x - &y);
        assert_eq!((a * b).to_number(), &x * &y);
        assert_eq!((a / b).to_number(), &x * &y.reciprocal().unwrap());
        assert_eq!(Real::ZERO.to_number(), Number::ZERO);
    }

    #[test]
    fn overflow_is_never_small() {
        let huge = Real::from(1e300) * Real::from(1e300);
        assert_eq!((huge - huge).size(), f64::INFINITY);
    }
}
