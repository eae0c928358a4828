//! The ring operations on [`Number`].

use super::Number;
use dashu_int::ops::Gcd;
use std::iter::Sum;
use std::ops::{Add, AddAssign, Mul, Neg, Sub};

impl AddAssign<&Number> for Number {
    fn add_assign(&mut self, other: &Number) {
        for (radicand, factor) in &other.terms {
            self.add_term(radicand.clone(), factor.clone());
        }
    }
}

impl Add for &Number {
    type Output = Number;

    fn add(self, other: &Number) -> Number {
        let mut sum = self.clone();
        sum += other;
        sum
    }
}

impl Neg for &Number {
    type Output = Number;

    fn neg(self) -> Number {
        Number { terms: self.terms.iter().map(|(radicand, factor)| (radicand.clone(), -factor)).collect() }
    }
}

impl Sub for &Number {
    type Output = Number;

    fn sub(self, other: &Number) -> Number {
        self + &-other
    }
}

impl Mul for &Number {
    type Output = Number;

    fn mul(self, other: &Number) -> Number {
        let mut product = Number::ZERO;
        for (r, p) in &self.terms {
            for (s, q) in &other.terms {
                if r.is_one() || s.is_one() {
                    product.add_term(r.max(s).clone(), p * q);
                } else {
                    // √r √s = g √(rs/g²) with g = gcd(r, s), which is square-free again.
                    let common = r.gcd(s);
                    product.add_term((r / &common) * (s / &common), p * q * common);
                }
            }
        }
        product
    }
}

impl Sum for Number {
    fn sum<I: Iterator<Item = Number>>(terms: I) -> Number {
        terms.fold(Number::ZERO, |mut sum, term| {
            sum += &term;
            sum
        })
    }
}
