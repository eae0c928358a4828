//! Members of an ensemble, one in each lane, which stay there for the whole run.

use super::{Block, Bodies, MotionBlock, Part, Single, StateOf};
use crate::arithmetic::Arithmetic;
use crate::lanes::{Holding, Lanes};
use crate::space::Space;
use crate::{Real, System};
use core::marker::PhantomData;

/// `N` bodies that do not feel each other, with one system for all or one for each.
pub struct Packed<'a, T, S, const N: usize, H>(&'a [S], PhantomData<(T, H)>);

impl<'a, T, S, const N: usize, H> Packed<'a, T, S, N, H> {
    /// Lanes past the last system repeat it.
    #[inline(always)]
    pub fn new(systems: &'a [S]) -> Self {
        Self(systems, PhantomData)
    }
}

impl<T: Real, S: System<T>, const N: usize, H: Holding> Bodies for Packed<'_, T, S, N, H> {
    type Scalar = T;
    type Lane = Lanes<T, N, H>;
    type Space = S::Space;
    type Point = <S::Space as Space<T>>::Packed<N, H>;
    type Vector = [Block<Self>; 1];
    type Motion = [MotionBlock<Self>; 1];

    const TIME_ONLY: bool = S::TIME_ONLY;

    #[inline(always)]
    fn count(&self) -> usize {
        N
    }

    #[inline(always)]
    fn splat(x: T) -> Self::Lane {
        Lanes::repeat(x)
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
        [Lanes::gather(part)]
    }

    #[inline(always)]
    fn part([block]: &Self::Vector, body: usize) -> Part<Self> {
        Lanes::unpack(block, body)
    }

    #[inline(always)]
    fn state(y: &Self::Point, body: usize) -> StateOf<Self> {
        S::Space::unpack::<N, H>(y, body)
    }

    #[inline(always)]
    fn act<const RENORMALISE: bool>(m: impl Arithmetic, g: impl Fn(usize) -> MotionBlock<Self>, y: &mut Self::Point) {
        S::Space::act_packed::<N, H, RENORMALISE>(m, &g(0), y);
    }

    #[inline(always)]
    fn field(&self, m: impl Arithmetic, t: T, y: &Self::Point) -> Self::Vector {
        // One copy serves every stage. Being called from one place, what the field calls is then inlined into it.
        let rate = inlined!(let move |system, lane| Single::<T, S>::new(system).field(m, t, &Self::state(y, lane))[0]);
        match self.0 {
            [shared] => m.enter(inlined!(move || match shared.rates_in_lanes::<N, H>(t, y) {
                Some(rates) => [rates],
                None => [Lanes::<T, N, H>::gather(inlined!(|lane| rate(shared, lane)))],
            })),
            own => m.enter(inlined!(move || {
                [Lanes::<T, N, H>::gather(inlined!(|lane| rate(&own[lane.min(own.len() - 1)], lane)))]
            })),
        }
    }
}
