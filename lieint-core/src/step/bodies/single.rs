//! One body, whose values are held in registers or on the stack.

use super::{Block, Bodies, Contiguous, MotionBlock, Part, StateOf, checked_algebra};
use crate::arithmetic::Arithmetic;
use crate::space::Space;
use crate::step::sum::InPlace;
use crate::{Real, System};
use core::marker::PhantomData;
use core::slice;

/// The one body of a system.
pub struct Single<'a, T, S>(&'a S, PhantomData<T>);

impl<'a, T, S> Single<'a, T, S> {
    #[inline(always)]
    pub fn new(system: &'a S) -> Self {
        Self(system, PhantomData)
    }
}

impl<T: Real, S: System<T>> Bodies for Single<'_, T, S> {
    type Scalar = T;
    type Lane = T;
    type Space = S::Space;
    type Point = StateOf<Self>;
    type Vector = [Block<Self>; 1];
    type Motion = [MotionBlock<Self>; 1];
    type Sum<'t, M: Arithmetic>
        = InPlace<Self, M>
    where
        Self: 't;

    const TIME_ONLY: bool = S::TIME_ONLY;

    #[inline(always)]
    fn count(&self) -> usize {
        1
    }

    #[inline(always)]
    fn splat(x: T) -> T {
        x
    }

    #[inline(always)]
    fn vector(&self, mut block: impl FnMut(usize) -> Block<Self>) -> Self::Vector {
        [block(0)]
    }

    #[inline(always)]
    fn motion(&self, mut block: impl FnMut(usize) -> MotionBlock<Self>) -> Self::Motion {
        [block(0)]
    }

    #[inline(always)]
    fn gather(&self, part: impl FnMut(usize) -> Part<Self>) -> Self::Vector {
        self.vector(part)
    }

    #[inline(always)]
    fn sum<'t, M: Arithmetic>(&'t self, m: M, weight: T, term: &'t Self::Vector) -> Self::Sum<'t, M> {
        InPlace::new(m, self, weight, term)
    }

    #[inline(always)]
    fn part([part]: &Self::Vector, _: usize) -> Part<Self> {
        *part
    }

    #[inline(always)]
    fn state(y: &Self::Point, _: usize) -> StateOf<Self> {
        y.clone()
    }

    #[inline(always)]
    fn act<const RENORMALISE: bool>(m: impl Arithmetic, g: impl Fn(usize) -> MotionBlock<Self>, y: &mut Self::Point) {
        let moved = S::Space::act(m, &g(0), y);
        *y = if RENORMALISE { S::Space::renormalise(m, &moved) } else { moved };
    }

    #[inline(always)]
    fn field(&self, _: impl Arithmetic, t: T, y: &Self::Point) -> Self::Vector {
        let mut rate = [S::Space::zero_rate()];
        self.0.rates(t, slice::from_ref(y), &mut rate);
        [checked_algebra::<T, S::Space>(&rate[0])]
    }
}

impl<T: Real, S: System<T>> Contiguous for Single<'_, T, S> {
    #[inline(always)]
    fn point(&self, states: &[StateOf<Self>]) -> Self::Point {
        states[0].clone()
    }

    #[inline(always)]
    fn states(y: &Self::Point) -> &[StateOf<Self>] {
        slice::from_ref(y)
    }
}
