//! A sum that adds each term as it comes.

use super::{Sum, Weight};
use crate::Coordinates;
use crate::arithmetic::Arithmetic;
use crate::groups::LieGroup;
use crate::step::bodies::{Block, Bodies, GroupOf};
use crate::step::flow::Flow;
use core::mem::ManuallyDrop;

/// A sum that grows in the memory of its first term, and keeps none of the others.
#[must_use]
pub struct InPlace<B: Bodies, M> {
    pub(in crate::step) vector: B::Vector,
    pub(in crate::step) m: M,
}

impl<B: Bodies, M: Arithmetic> InPlace<B, M> {
    /// A sum whose first term is `weight * term`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn new(m: M, bodies: &B, weight: B::Scalar, term: &B::Vector) -> Self {
        Self {
            vector: m
                .enter(inlined!(move || bodies.vector(inlined!(|block| term.as_ref()[block].times(B::splat(weight)))))),
            m,
        }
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
}

impl<B: Bodies, M: Arithmetic> Sum<'_, B> for InPlace<B, M> {
    type Commutator = B::Vector;

    #[inline(always)]
    fn commutator(flow: &Flow<B, impl Arithmetic>, left: &B::Vector, right: &B::Vector) -> B::Vector {
        flow.bracket(left, right)
    }

    #[inline(always)]
    fn plus(mut self, weight: impl Weight<B::Scalar>, term: &B::Vector) -> Self {
        self.add::<false>(weight.scalar(), term);
        self
    }

    #[inline(always)]
    fn plus_bracket(mut self, weight: impl Weight<B::Scalar>, bracket: &B::Vector) -> Self {
        self.add::<true>(weight.scalar(), bracket);
        self
    }

    #[inline(always)]
    fn plus_commutator(self, weight: impl Weight<B::Scalar>, commutator: ManuallyDrop<B::Vector>) -> Self {
        self.plus_bracket(weight, &ManuallyDrop::into_inner(commutator))
    }

    #[inline(always)]
    fn block(&self, index: usize) -> Block<B> {
        self.vector.as_ref()[index]
    }

    #[inline(always)]
    fn done(self) -> B::Vector {
        self.vector
    }
}
