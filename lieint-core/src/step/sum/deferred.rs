//! A sum that is added up only as it is read.

use super::{Sum, Weight};
use crate::Coordinates;
use crate::arithmetic::Arithmetic;
use crate::groups::LieGroup;
use crate::step::bodies::{Block, Bodies, GroupOf};
use crate::step::flow::Flow;
use arrayvec::ArrayVec;
use core::mem::ManuallyDrop;

/// The terms after the first that one pass reads. A processor fetches ahead in only so many lists at once.
const MOST_WAITING: usize = 7;

/// A sum that holds on to its terms.
#[must_use]
pub struct Deferred<'t, B: Bodies, M> {
    bodies: &'t B,
    m: M,
    start: Start<'t, B>,
    waiting: ArrayVec<(B::Scalar, Term<'t, Block<B>>), MOST_WAITING>,
}

enum Start<'t, B: Bodies> {
    First(B::Scalar, &'t [Block<B>]),
    /// The sum of the terms that had to make room.
    Subtotal(B::Vector),
}

enum Term<'t, Block> {
    Vector(&'t [Block]),
    Bracket(&'t [Block]),
    Commutator(&'t [Block], &'t [Block]),
}

impl<'t, B: Bodies, M: Arithmetic> Deferred<'t, B, M> {
    /// A sum whose first term is `weight * term`.
    #[inline(always)]
    pub fn new(m: M, bodies: &'t B, weight: B::Scalar, term: &'t B::Vector) -> Self {
        Self { bodies, m, start: Start::First(weight, term.as_ref()), waiting: ArrayVec::new() }
    }

    #[inline]
    fn push(&mut self, weight: B::Scalar, term: Term<'t, Block<B>>) {
        if self.waiting.is_full() {
            self.start = Start::Subtotal(self.total());
            self.waiting.clear();
        }
        self.waiting.push((weight, term));
    }

    #[inline(never)]
    fn total(&self) -> B::Vector {
        self.m.enter(inlined!(move || self.bodies.vector(inlined!(|index| self.block(index)))))
    }
}

impl<'t, B: Bodies, M: Arithmetic> Sum<'t, B> for Deferred<'t, B, M> {
    type Commutator = [&'t [Block<B>]; 2];

    #[inline]
    fn commutator(_: &Flow<B, impl Arithmetic>, left: &'t B::Vector, right: &'t B::Vector) -> Self::Commutator {
        [left.as_ref(), right.as_ref()]
    }

    #[inline(always)]
    fn plus(mut self, weight: impl Weight<B::Scalar>, term: &'t B::Vector) -> Self {
        self.push(weight.scalar(), Term::Vector(term.as_ref()));
        self
    }

    #[inline(always)]
    fn plus_bracket(mut self, weight: impl Weight<B::Scalar>, bracket: &'t B::Vector) -> Self {
        self.push(weight.scalar(), Term::Bracket(bracket.as_ref()));
        self
    }

    #[inline(always)]
    fn plus_commutator(mut self, weight: impl Weight<B::Scalar>, commutator: ManuallyDrop<Self::Commutator>) -> Self {
        let [left, right] = *commutator;
        self.push(weight.scalar(), Term::Commutator(left, right));
        self
    }

    #[inline(always)]
    fn block(&self, index: usize) -> Block<B> {
        let mut sum = match &self.start {
            Start::First(weight, term) => B::read(term, index).times(B::splat(*weight)),
            Start::Subtotal(subtotal) => *B::read(subtotal.as_ref(), index),
        };
        for (weight, term) in &self.waiting {
            let (m, weight) = (self.m, B::splat(*weight));
            sum = match term {
                Term::Vector(term) => sum.plus_times(m, weight, B::read(term, index)),
                Term::Bracket(bracket) => GroupOf::<B>::plus_bracket(m, &sum, weight, B::read(bracket, index)),
                Term::Commutator(left, right) => GroupOf::<B>::plus_bracket(
                    m,
                    &sum,
                    weight,
                    &B::bracket(m, B::read(left, index), B::read(right, index)),
                ),
            };
        }
        sum
    }

    #[inline(always)]
    fn done(self) -> B::Vector {
        self.total()
    }
}
