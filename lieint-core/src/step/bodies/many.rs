//! Any number of bodies under one field. States lie one after another, as the field wants them, and the group
//! arithmetic takes them a block at a time, in lanes. A last block that is short repeats its last body.

use super::pool::{Pool, Pooled};
use super::{Block, Bodies, Contiguous, MotionBlock, Part, StateOf, checked_algebra, prefetch};
use crate::arithmetic::Arithmetic;
use crate::lanes::{Array, Lanes};
use crate::space::Space;
use crate::step::sum::Deferred;
use crate::{Real, System};

const WIDTH: usize = 4;

/// The bodies of a `^N` system, with the memory for their steps.
pub struct Several<'a, T: Real, S: System<T>> {
    system: &'a S,
    count: usize,
    points: Pool<StateOf<Self>>,
    rates: Pool<<S::Space as Space<T>>::Rate>,
    vectors: Pool<Block<Self>>,
    motions: Pool<MotionBlock<Self>>,
}

impl<'a, T: Real, S: System<T>> Several<'a, T, S> {
    pub fn new(system: &'a S, count: usize) -> Self {
        Self { system, count, points: Pool::new(), rates: Pool::new(), vectors: Pool::new(), motions: Pool::new() }
    }

    #[inline(always)]
    fn block(&self, block: usize, mut part: impl FnMut(usize) -> Part<Self>) -> Block<Self> {
        Lanes::<T, WIDTH>::gather(inlined!(|lane| part((block * WIDTH + lane).min(self.count - 1))))
    }

    /// The states of one block, moved and still in lanes.
    #[inline(always)]
    fn packed<const RENORMALISE: bool>(
        m: impl Arithmetic,
        g: &MotionBlock<Self>,
        states: &[StateOf<Self>],
    ) -> <S::Space as Space<T>>::Packed<WIDTH, Array> {
        prefetch::ahead_of(states.as_ptr().cast::<[StateOf<Self>; WIDTH]>());
        let mut packed = S::Space::pack::<WIDTH, Array>(states);
        S::Space::act_packed::<WIDTH, Array, RENORMALISE>(m, g, &mut packed);
        packed
    }

    /// The field, as the user's code fills it in.
    #[inline(always)]
    fn rates(&self, m: impl Arithmetic, t: T, y: &[StateOf<Self>]) -> Pooled<<S::Space as Space<T>>::Rate> {
        m.enter(inlined!(move || {
            let mut rates = self.rates.list(self.count, inlined!(|_| S::Space::zero_rate()));
            self.system.rates(t, y, rates.as_mut());
            rates
        }))
    }
}

impl<T: Real, S: System<T>> Bodies for Several<'_, T, S> {
    type Scalar = T;
    type Lane = Lanes<T, WIDTH>;
    type Space = S::Space;
    type Point = Pooled<StateOf<Self>>;
    type Vector = Pooled<Block<Self>>;
    type Motion = Pooled<MotionBlock<Self>>;
    type Sum<'t, M: Arithmetic>
        = Deferred<'t, Self, M>
    where
        Self: 't;

    const TIME_ONLY: bool = S::TIME_ONLY;
    const IS_ONE_BLOCK: bool = false;
    const MOVES_FOR_FIELD: bool = true;

    #[inline(always)]
    fn read<X>(blocks: &[X], index: usize) -> &X {
        prefetch::ahead_of(&blocks[index]);
        &blocks[index]
    }

    #[inline(always)]
    fn count(&self) -> usize {
        self.count
    }

    #[inline(always)]
    fn splat(x: T) -> Self::Lane {
        Lanes::repeat(x)
    }

    #[inline(always)]
    fn vector(&self, block: impl FnMut(usize) -> Block<Self>) -> Self::Vector {
        self.vectors.list(self.count.div_ceil(WIDTH), block)
    }

    #[inline(always)]
    fn motion(&self, block: impl FnMut(usize) -> MotionBlock<Self>) -> Self::Motion {
        self.motions.list(self.count.div_ceil(WIDTH), block)
    }

    #[inline(always)]
    fn gather(&self, mut part: impl FnMut(usize) -> Part<Self>) -> Self::Vector {
        self.vector(inlined!(|block| self.block(block, &mut part)))
    }

    #[inline(always)]
    fn sum<'t, M: Arithmetic>(&'t self, m: M, weight: T, term: &'t Self::Vector) -> Self::Sum<'t, M> {
        Deferred::new(m, self, weight, term)
    }

    #[inline(always)]
    fn part(vector: &Self::Vector, body: usize) -> Part<Self> {
        Lanes::unpack(&vector.as_ref()[body / WIDTH], body % WIDTH)
    }

    #[inline(always)]
    fn state(y: &Self::Point, body: usize) -> StateOf<Self> {
        y.as_ref()[body].clone()
    }

    #[inline(always)]
    fn act<const RENORMALISE: bool>(m: impl Arithmetic, g: impl Fn(usize) -> MotionBlock<Self>, y: &mut Self::Point) {
        for (block, states) in y.as_mut().chunks_mut(WIDTH).enumerate() {
            let packed = Self::packed::<RENORMALISE>(m, &g(block), states);
            for (lane, state) in states.iter_mut().enumerate() {
                *state = S::Space::unpack::<WIDTH, Array>(&packed, lane);
            }
        }
    }

    /// In one pass, since the lists may not fit the processor's cache.
    #[inline(always)]
    fn moved<const RENORMALISE: bool>(
        &self,
        m: impl Arithmetic,
        g: impl Fn(usize) -> MotionBlock<Self>,
        y: &Self::Point,
    ) -> Self::Point {
        let mut moved = self.points.empty(self.count);
        for (block, states) in y.as_ref().chunks(WIDTH).enumerate() {
            let packed = Self::packed::<RENORMALISE>(m, &g(block), states);
            for lane in 0..states.len() {
                moved.push(S::Space::unpack::<WIDTH, Array>(&packed, lane));
            }
        }
        moved
    }

    #[inline(always)]
    fn field(&self, m: impl Arithmetic, t: T, y: &Self::Point) -> Self::Vector {
        let rates = self.rates(m, t, y.as_ref());
        m.enter(inlined!(|| self.gather(inlined!(|body| checked_algebra::<T, S::Space>(&rates.as_ref()[body])))))
    }

    #[inline(always)]
    fn field_by_block(&self, m: impl Arithmetic, t: T, y: &Self::Point, mut take: impl FnMut(usize, &Block<Self>)) {
        let rates = self.rates(m, t, y.as_ref());
        m.enter(inlined!(|| {
            for block in 0..self.count.div_ceil(WIDTH) {
                take(block, &self.block(block, inlined!(|body| checked_algebra::<T, S::Space>(&rates.as_ref()[body]))));
                Self::keep_in_order();
            }
        }));
    }
}

impl<T: Real, S: System<T>> Contiguous for Several<'_, T, S> {
    fn point(&self, states: &[StateOf<Self>]) -> Self::Point {
        self.points.list(self.count, |body| states[body].clone())
    }

    fn take(y: &mut Self::Point) -> Self::Point {
        y.take()
    }

    #[inline(always)]
    fn states(y: &Self::Point) -> &[StateOf<Self>] {
        y.as_ref()
    }
}
