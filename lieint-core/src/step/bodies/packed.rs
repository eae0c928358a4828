//! Members of an ensemble, one in each lane, which stay there for the whole run.

use super::{Block, Bodies, MotionBlock, Part, Single, StateOf};
use crate::arithmetic::Arithmetic;
use crate::lanes::{Holding, Lanes};
use crate::space::Space;
use crate::step::sum::InPlace;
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
    type Sum<'t, M: Arithmetic>
        = InPlace<Self, M>
    where
        Self: 't;

    const TIME_ONLY: bool = S::TIME_ONLY;
    const MOVES_FOR_FIELD: bool = true;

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
    fn sum<'t, M: Arithmetic>(&'t self, m: M, weight: T, term: &'t Self::Vector) -> Self::Sum<'t, M> {
        InPlace::new(m, self, weight, term)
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
        self.field_at(m, t, None, y)
    }

    /// One copy of this serves every stage. What the field calls is then called from one place, and so is inlined,
    /// and the parts of the motion that the field does not read fall away.
    #[inline(always)]
    fn field_at(&self, m: impl Arithmetic, t: T, u: Option<&Self::Vector>, y: &Self::Point) -> Self::Vector {
        let by_lane = inlined!(let move |systems: &[S], y: &Self::Point| {
            let system = inlined!(let |lane: usize| Single::<T, S>::new(&systems[lane.min(systems.len() - 1)]));
            Lanes::<T, N, H>::gather(inlined!(|lane| system(lane).field(m, t, &Self::state(y, lane))[0]))
        });
        match self.0 {
            [shared] => m.enter(inlined!(move || {
                let y = self.stage(m, u, y);
                [match shared.rates_in_lanes::<N, H>(t, &y) {
                    Some(rates) => rates,
                    None => by_lane(core::slice::from_ref(shared), &y),
                }]
            })),
            own => m.enter(inlined!(move || [by_lane(own, &self.stage(m, u, y))])),
        }
    }
}
