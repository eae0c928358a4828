//! The operations that methods are written in.
//!
//! They are those of the world frame. In the body frame each bracket changes its sign, and each product its order.

use super::bodies::{Block, Bodies, FrameOf, GroupOf};
use super::sum::{InPlace, Scaled, Sum, Weight};
use crate::arithmetic::{Arithmetic, Plain};
use crate::groups::LieGroup;
use crate::groups::group::Spectrum;
use crate::real::{derivative_of, sqrt, value};
use crate::space::Frame;
use crate::{Coordinates, Real};
use core::cell::Cell;
use core::mem::ManuallyDrop;
use nalgebra::SimdPartialOrd;

/// The time that a step covers.
#[derive(Clone, Copy)]
pub(crate) struct Interval<T> {
    pub start: T,
    pub length: T,
    /// The least and the greatest time that the field may be asked for.
    pub window: Option<[f64; 2]>,
}

/// One step of some bodies, with the arithmetic `M`.
pub struct Flow<'a, B: Bodies, M> {
    pub(crate) bodies: &'a B,
    pub(crate) m: M,
    pub(crate) interval: Interval<B::Scalar>,
    pub(crate) evaluations: &'a Cell<usize>,
}

/// Declares operations that apply a kernel of the group to each block.
macro_rules! by_block {
    ($($(#[$meta:meta])* $name:ident($m:ident, $($x:ident: $X:ident),+) -> $make:ident $Made:ident $kernel:block)+) => {$(
        $(#[$meta])*
        #[cfg_attr(not(debug_assertions), inline(always))]
        pub fn $name(&self, $($x: &B::$X),+) -> B::$Made {
            let ($m, bodies) = (self.m, self.bodies);
            $m.enter(inlined!(move || {
                bodies.$make(inlined!(|block| {
                    $(let $x = B::read($x.as_ref(), block);)+
                    $kernel
                }))
            }))
        }
    )+};
}

impl<'a, B: Bodies, M: Arithmetic> Flow<'a, B, M> {
    /// Whether `exp` and the action are short closed forms. Those are worth inlining into every stage, since the parts
    /// of them that the field does not read then fall away.
    const IS_SHORT: bool =
        B::IS_ONE_BLOCK && Block::<B>::LEN <= 16 && !matches!(GroupOf::<B>::SPECTRUM, Spectrum::General);

    /// The step size.
    #[inline(always)]
    pub fn h(&self) -> Scaled<B::Scalar> {
        Scaled(self.interval.length)
    }

    /// `ξ(t + node h, y)`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn field(&self, node: f64, y: &B::Point) -> B::Vector {
        self.bodies.field(self.m, self.evaluation_time(node), y)
    }

    /// `ξ(t + node h, exp(u) · y)`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn field_at(&self, node: f64, u: &B::Vector, y: &B::Point) -> B::Vector {
        if const { B::MOVES_FOR_FIELD } {
            self.bodies.field_at(self.m, self.evaluation_time(node), Some(u), y)
        } else {
            self.field(node, &self.act(&self.exp(u), y))
        }
    }

    /// The same, for a sum that nothing else reads, and which is therefore never stored.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn field_at_sum<'t>(&self, node: f64, u: impl Sum<'t, B>, y: &B::Point) -> B::Vector {
        if const { B::IS_ONE_BLOCK } {
            self.field_at(node, &u.done(), y)
        } else {
            self.field(node, &self.act_with_sum(u, y))
        }
    }

    /// `dexpinv_u ξ(t + node h, exp(u) · y)`, a whole stage. A method of many stages calls one copy of it, which
    /// keeps the step within the processor's cache of instructions.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn slope(&self, node: f64, u: &B::Vector, y: &B::Point) -> B::Vector {
        self.m.enter(inlined!(move || {
            let rate = self.field_at(node, u, y);
            let (u, rate) = (u.as_ref(), rate.as_ref());
            self.bodies.vector(inlined!(|block| GroupOf::<B>::dexpinv_in(
                self.m,
                &FrameOf::<B>::signed(B::read(u, block)),
                B::read(rate, block)
            )))
        }))
    }

    /// `weight * increment + h ξ(t + node h, y)`, in the increment's own memory.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn accumulate(&self, weight: f64, increment: B::Vector, node: f64, y: &B::Point) -> B::Vector {
        let (mut increment, h) = (self.onto(increment).times(weight).done(), B::splat(self.interval.length));
        let blocks = increment.as_mut();
        let add =
            inlined!(let |block: usize, rate: &Block<B>| blocks[block] = blocks[block].plus_times(self.m, h, rate));
        self.bodies.field_by_block(self.m, self.evaluation_time(node), y, add);
        increment
    }

    /// Counts an evaluation of the field, and gives its time.
    #[inline(always)]
    fn evaluation_time(&self, node: f64) -> B::Scalar {
        let Interval { start, length, window } = self.interval;
        let mut t = if node == 0.0 { start } else { start + B::Scalar::constant(node) * length };
        if let Some([first, last]) = window
            && (0.0..=1.0).contains(&node)
        {
            // Only the value is moved, so that a derivative with respect to time survives.
            t = B::Scalar::constant(value(t).max(first).min(last)) + derivative_of(t);
        }
        self.evaluations.set(self.evaluations.get() + 1);
        t
    }

    /// The vector 0.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn zero(&self) -> B::Vector {
        self.bodies.vector(inlined!(|_| Coordinates::filled(B::Lane::constant(0.0))))
    }

    /// A sum whose first term is `weight * term`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn sum<'t>(&'t self, weight: impl Weight<B::Scalar>, term: &'t B::Vector) -> B::Sum<'t, M> {
        self.bodies.sum(self.m, weight.scalar(), term)
    }

    /// `[u, v]`, for the one sum that reads it. Only without a destructor may it come before that sum's other terms.
    #[inline(always)]
    pub fn commutator<'t>(
        &'t self,
        u: &'t B::Vector,
        v: &'t B::Vector,
    ) -> ManuallyDrop<<B::Sum<'t, M> as Sum<'t, B>>::Commutator> {
        ManuallyDrop::new(<B::Sum<'t, M>>::commutator(self, u, v))
    }

    /// A sum that grows in the memory of its first term.
    #[inline(always)]
    pub fn onto(&self, vector: B::Vector) -> InPlace<B, M> {
        InPlace { vector, m: self.m }
    }

    /// `h Σ weight_j rate_j`, for weights that are known only at run time.
    #[cfg(feature = "alloc")]
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn combine(&self, weights: &[f64], rates: &[B::Vector]) -> B::Vector {
        let mut terms = weights.iter().zip(rates).filter(|(weight, _)| **weight != 0.0);
        let Some((&weight, rate)) = terms.next() else { return self.zero() };
        let mut sum = self.sum(weight * self.h(), rate);
        for (&weight, rate) in terms {
            sum = sum.plus(weight * self.h(), rate);
        }
        sum.done()
    }

    by_block! {
        /// `[u, v]`.
        bracket(m, u: Vector, v: Vector) -> vector Vector {
            B::bracket(m, u, v)
        }

        /// The exact `dexpinv_u(v)`.
        dexpinv(m, u: Vector, v: Vector) -> vector Vector {
            GroupOf::<B>::dexpinv_in(m, &FrameOf::<B>::signed(u), v)
        }

        /// The exact `dcayinv_u(v)`.
        dcayinv(m, u: Vector, v: Vector) -> vector Vector {
            GroupOf::<B>::dcayinv_in(m, &FrameOf::<B>::signed(u), v)
        }

        /// The configuration's part of `u`, with the velocity's or momentum's part of `v`.
        splice(m, u: Vector, v: Vector) -> vector Vector {
            GroupOf::<B>::splice(u, v)
        }

        /// `cay u`.
        cayley(m, u: Vector) -> motion Motion {
            GroupOf::<B>::cayley_in(m, u)
        }

        /// `log g`.
        log(m, g: Motion) -> vector Vector {
            GroupOf::<B>::log(g)
        }

        /// `g⁻¹`.
        inverse(m, g: Motion) -> motion Motion {
            GroupOf::<B>::inverse_in(m, g)
        }

        /// The motion `first`, followed by `second`.
        then(m, first: Motion, second: Motion) -> motion Motion {
            FrameOf::<B>::then::<GroupOf<B>, _>(m, first, second)
        }
    }

    /// `exp u`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn exp(&self, u: &B::Vector) -> B::Motion {
        let (m, bodies) = (self.m, self.bodies);
        let exp = inlined!(let |block: usize| GroupOf::<B>::exp_in(m, B::read(u.as_ref(), block)));
        if const { Self::IS_SHORT } { bodies.motion(exp) } else { m.enter(inlined!(move || bodies.motion(exp))) }
    }

    /// `g · y`.
    #[inline(always)]
    pub fn act(&self, g: &B::Motion, y: &B::Point) -> B::Point {
        self.moved::<false>(g, y)
    }

    /// `g · y` as a step's result, with the round-off taken out that would add up over many steps.
    #[inline(always)]
    pub fn finish(&self, g: &B::Motion, y: &B::Point) -> B::Point {
        self.moved::<true>(g, y)
    }

    /// `exp(u) · y`, where neither the sum nor its exponential is wanted.
    #[inline(always)]
    pub fn act_with_sum<'t>(&self, u: impl Sum<'t, B>, y: &B::Point) -> B::Point {
        self.moved_with_sum::<false>(u, y)
    }

    /// The same as a step's result.
    #[inline(always)]
    pub fn finish_with_sum<'t>(&self, u: impl Sum<'t, B>, y: &B::Point) -> B::Point {
        self.moved_with_sum::<true>(u, y)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn moved_with_sum<'t, const LAST: bool>(&self, u: impl Sum<'t, B>, y: &B::Point) -> B::Point {
        if const { B::IS_ONE_BLOCK } {
            self.moved::<LAST>(&self.exp(&u.done()), y)
        } else {
            // One pass, in which the arithmetic of each block hides the wait for the next one's memory.
            let (m, bodies, u) = (self.m, self.bodies, &u);
            let exp = inlined!(let move |block: usize| GroupOf::<B>::exp_in(m, &u.block(block)));
            m.enter(inlined!(move || bodies.moved::<LAST>(m, exp, y)))
        }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn moved<const LAST: bool>(&self, g: &B::Motion, y: &B::Point) -> B::Point {
        let (m, bodies) = (self.m, self.bodies);
        let block = inlined!(let |block: usize| *B::read(g.as_ref(), block));
        if const { Self::IS_SHORT } {
            bodies.moved::<LAST>(m, block, y)
        } else {
            m.enter(inlined!(move || bodies.moved::<LAST>(m, block, y)))
        }
    }

    /// `exp(weight * u) · y`, in the state's own memory. `LAST` says that it is a step's result.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn slide<const LAST: bool>(&self, weight: f64, u: &B::Vector, mut y: B::Point) -> B::Point {
        let (m, weight) = (self.m, B::Lane::constant(weight));
        let exp = inlined!(let move |block: usize| {
            m.enter(inlined!(move || GroupOf::<B>::exp_in(m, &B::read(u.as_ref(), block).times(weight))))
        });
        let state = &mut y;
        m.enter(inlined!(move || B::act::<LAST>(m, exp, state)));
        y
    }

    /// The small motion that leads from the result of `from` to the result of `to`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn gap(&self, from: &B::Motion, to: &B::Motion) -> B::Vector {
        self.log(&self.then(&self.inverse(from), to))
    }

    /// The largest angle that `u` turns a body by.
    #[inline]
    pub(crate) fn angle(&self, u: &B::Vector) -> f64 {
        let squared = |block| value(GroupOf::<B>::angle_squared::<B::Lane>(Plain, block).simd_horizontal_max());
        sqrt(u.as_ref().iter().map(squared).fold(0.0, f64::max))
    }

    /// The same step, for code that is not inlined into the kernel and so must not fuse.
    #[inline(always)]
    pub(crate) fn plain(&self) -> Flow<'a, B, Plain> {
        self.rounding(Plain)
    }

    /// The same step, with other arithmetic.
    #[inline(always)]
    pub(crate) fn rounding<Other>(&self, m: Other) -> Flow<'a, B, Other> {
        Flow { bodies: self.bodies, m, interval: self.interval, evaluations: self.evaluations }
    }

    /// The step over a part of this one, between two fractions of it.
    pub(crate) fn portion(&self, from: f64, to: f64) -> Self {
        let Interval { start, length, window } = self.interval;
        let c = B::Scalar::constant;
        Self { interval: Interval { start: start + c(from) * length, length: c(to - from) * length, window }, ..*self }
    }
}
