//! Linear combinations of vectors, written as `flow.sum(0.5 * h, &k1).plus(0.25 * h, &k2).done()`.

use super::bodies::{Bodies, GroupOf};
use crate::arithmetic::Arithmetic;
use crate::groups::LieGroup;
use crate::{Coordinates, Real};
use core::ops::Mul;

/// A multiple of a power of the step size. It lets generated code write `0.5 * h` for any scalar type.
#[derive(Clone, Copy)]
pub struct Scaled<T>(pub(crate) T);

impl<T: Real> Mul<Scaled<T>> for f64 {
    type Output = Scaled<T>;

    #[inline(always)]
    fn mul(self, h: Scaled<T>) -> Scaled<T> {
        Scaled(T::constant(self) * h.0)
    }
}

impl<T: Real> Mul for Scaled<T> {
    type Output = Self;

    #[inline(always)]
    fn mul(self, h: Self) -> Self {
        Self(self.0 * h.0)
    }
}

/// The coefficient of a term.
pub trait Weight<T>: Copy {
    /// The coefficient as a scalar.
    fn scalar(self) -> T;
}

impl<T: Real> Weight<T> for f64 {
    #[inline(always)]
    fn scalar(self) -> T {
        T::constant(self)
    }
}

impl<T: Real> Weight<T> for Scaled<T> {
    #[inline(always)]
    fn scalar(self) -> T {
        self.0
    }
}

/// A sum that terms are still being added to, in place.
#[must_use]
pub struct Sum<B: Bodies, M> {
    pub(super) vector: B::Vector,
    pub(super) m: M,
}

/// `weight * term`.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(super) fn scaled<B: Bodies>(m: impl Arithmetic, bodies: &B, weight: B::Scalar, term: &B::Vector) -> B::Vector {
    m.enter(inlined!(move || bodies.vector(inlined!(|block| term.as_ref()[block].times(B::splat(weight))))))
}

impl<B: Bodies, M: Arithmetic> Sum<B, M> {
    /// Adds `weight * term`.
    #[inline(always)]
    pub fn plus(mut self, weight: impl Weight<B::Scalar>, term: &B::Vector) -> Self {
        self.add::<false>(weight.scalar(), term);
        self
    }

    /// Adds `weight * bracket`, in the coordinates where a commutator can be other than zero.
    #[inline(always)]
    pub fn plus_bracket(mut self, weight: impl Weight<B::Scalar>, bracket: &B::Vector) -> Self {
        self.add::<true>(weight.scalar(), bracket);
        self
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn add<const IS_BRACKET: bool>(&mut self, weight: B::Scalar, term: &B::Vector) {
        let (m, sum) = (self.m, &mut self.vector);
        m.enter(inlined!(move || {
            for (sum, term) in sum.as_mut().iter_mut().zip(term.as_ref()) {
                *sum = if IS_BRACKET {
                    GroupOf::<B>::plus_bracket(m, sum, B::splat(weight), term)
                } else {
                    sum.plus_times(m, B::splat(weight), term)
                };
                B::keep_in_order();
            }
        }));
    }

    /// Multiplies the sum so far.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn times(mut self, weight: impl Weight<B::Scalar>) -> Self {
        let (weight, sum) = (weight.scalar(), &mut self.vector);
        self.m.enter(inlined!(move || {
            for sum in sum.as_mut() {
                *sum = sum.times(B::splat(weight));
                B::keep_in_order();
            }
        }));
        self
    }

    /// The sum.
    #[inline(always)]
    pub fn done(self) -> B::Vector {
        self.vector
    }
}
