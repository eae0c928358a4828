//! The series of `dexpinv`, and the algebras in which the search and the check evaluate it.

use super::real::Real;
use crate::number::Number;
use crate::order::MAX_ORDER;
use dashu_ratio::RBig;
use std::sync::LazyLock;

/// The coefficients `B_n/n!` of `z/(e^z - 1)` through `z^degree`, without a last one that is zero.
pub(super) fn dexpinv_series(degree: u32) -> Vec<Number> {
    let mut series = vec![RBig::ONE];
    for _ in 0..degree {
        // The product with (e^z - 1)/z = Σ z^j/(j + 1)! is 1. This gives the next coefficient, by Horner's rule.
        let divisors = (2..series.len() + 2).rev();
        series.push(-series.iter().zip(divisors).fold(RBig::ZERO, |sum, (term, j)| (sum + term) / RBig::from(j)));
    }
    series.pop_if(|last| last.is_zero());
    series.into_iter().map(Number::from).collect()
}

/// A Lie algebra whose elements are expansions in the step size `h`.
pub(super) trait Expansion: Clone + Default {
    /// Adds `factor · other`.
    fn add(&mut self, factor: Real, other: &Self);

    /// `[self, other]`, through `h^through`.
    fn bracket(&self, other: &Self, through: u32) -> Self;

    /// `dexpinv_self(field)`, through `h^through`, where both are `O(h)`.
    fn dexpinv(&self, field: &Self, through: u32) -> Self {
        static SERIES: LazyLock<Vec<Real>> =
            LazyLock::new(|| dexpinv_series(MAX_ORDER).iter().map(Real::from).collect());
        let (mut sum, mut power) = (field.clone(), field.clone());
        for factor in SERIES.iter().take(through as usize).skip(1) {
            power = self.bracket(&power, through);
            sum.add(*factor, &power);
        }
        sum
    }

    /// `Σ weights_j terms_j`, over as many as there are of both.
    fn weighted(weights: &[Number], terms: &[Self]) -> Self {
        let mut sum = Self::default();
        weights.iter().zip(terms).for_each(|(weight, term)| sum.add(weight.into(), term));
        sum
    }
}
