//! How the values of a step are stored.

#[cfg(feature = "alloc")]
mod many;
mod packed;
#[cfg(feature = "alloc")]
mod pool;
#[cfg(feature = "alloc")]
mod prefetch;
mod single;

#[cfg(feature = "alloc")]
pub use many::Several;
pub use packed::Packed;
pub use single::Single;

use super::sum::Sum;
use crate::arithmetic::Arithmetic;
use crate::groups::LieGroup;
use crate::space::{AlgebraOf, ElementOf, Frame, Space};
use crate::{Coordinates, Real};

pub type GroupOf<B> = <<B as Bodies>::Space as Space<<B as Bodies>::Scalar>>::Group;
pub type FrameOf<B> = <<B as Bodies>::Space as Space<<B as Bodies>::Scalar>>::Frame;
pub type StateOf<B> = <<B as Bodies>::Space as Space<<B as Bodies>::Scalar>>::State;
/// One body's part of a vector.
pub type Part<B> = AlgebraOf<<B as Bodies>::Space, <B as Bodies>::Scalar>;
/// The parts of a vector that are worked on together, in lanes.
pub type Block<B> = AlgebraOf<<B as Bodies>::Space, <B as Bodies>::Scalar, <B as Bodies>::Lane>;
/// The parts of a motion that are worked on together.
pub type MotionBlock<B> = ElementOf<<B as Bodies>::Space, <B as Bodies>::Scalar, <B as Bodies>::Lane>;

/// The bodies that a step moves, with the field on them.
///
/// Vectors and motions are lists of blocks. Where there is one block, the loops over them vanish.
pub trait Bodies: Sized {
    /// The type of time.
    type Scalar: Real;
    /// The scalar of a block.
    type Lane: Real;
    /// The space of each body.
    type Space: Space<Self::Scalar>;
    /// A state of all the bodies.
    type Point: Clone;
    /// An element of the algebra for each body.
    type Vector: Clone + AsRef<[Block<Self>]> + AsMut<[Block<Self>]>;
    /// An element of the group for each body.
    type Motion: Clone + AsRef<[MotionBlock<Self>]>;
    /// A sum of vectors, while it is being made.
    type Sum<'t, M: Arithmetic>: Sum<'t, Self>
    where
        Self: 't;

    /// Whether the field is sure to ignore the state.
    const TIME_ONLY: bool;

    /// Whether a vector is one block, which can stay in registers.
    const IS_ONE_BLOCK: bool = true;

    /// Whether [`field_at`](Self::field_at) is worth calling.
    const MOVES_FOR_FIELD: bool = false;

    /// Ends a turn of a loop over blocks or bodies. Without it, the compiler may take eight turns at once, by
    /// gathering and scattering single scalars. That is many times slower, and hides from the processor that memory is
    /// read in order, so that lists which outgrow its cache are no longer fetched ahead.
    #[inline(always)]
    fn keep_in_order() {
        if const { !Self::IS_ONE_BLOCK } {
            core::hint::black_box(());
        }
    }

    /// One block of a vector or a motion, for a loop that goes through them in order.
    #[inline(always)]
    fn read<X>(blocks: &[X], index: usize) -> &X {
        &blocks[index]
    }

    /// The number of bodies.
    fn count(&self) -> usize;

    /// `x` in every lane.
    fn splat(x: Self::Scalar) -> Self::Lane;

    /// Makes a vector block by block.
    fn vector(&self, block: impl FnMut(usize) -> Block<Self>) -> Self::Vector;

    /// Makes a motion block by block.
    fn motion(&self, block: impl FnMut(usize) -> MotionBlock<Self>) -> Self::Motion;

    /// Makes a vector body by body.
    fn gather(&self, part: impl FnMut(usize) -> Part<Self>) -> Self::Vector;

    /// A sum whose first term is `weight * term`.
    fn sum<'t, M: Arithmetic>(&'t self, m: M, weight: Self::Scalar, term: &'t Self::Vector) -> Self::Sum<'t, M>;

    /// `[u, v]`, with the frame's sign.
    #[inline(always)]
    fn bracket(m: impl Arithmetic, u: &Block<Self>, v: &Block<Self>) -> Block<Self> {
        let (left, right) = if FrameOf::<Self>::IS_BODY { (v, u) } else { (u, v) };
        GroupOf::<Self>::bracket_in(m, left, right)
    }

    /// One body's part of a vector.
    fn part(vector: &Self::Vector, body: usize) -> Part<Self>;

    /// One body's state.
    fn state(y: &Self::Point, body: usize) -> StateOf<Self>;

    /// Moves the bodies, and takes out the round-off if they are to be a step's result.
    fn act<const RENORMALISE: bool>(m: impl Arithmetic, g: impl Fn(usize) -> MotionBlock<Self>, y: &mut Self::Point);

    /// The same, into a new point.
    #[inline(always)]
    fn moved<const RENORMALISE: bool>(
        &self,
        m: impl Arithmetic,
        g: impl Fn(usize) -> MotionBlock<Self>,
        y: &Self::Point,
    ) -> Self::Point {
        let mut y = y.clone();
        Self::act::<RENORMALISE>(m, g, &mut y);
        y
    }

    /// `exp(u) · y`, where no `u` means no motion.
    #[inline(always)]
    fn stage(&self, m: impl Arithmetic, u: Option<&Self::Vector>, y: &Self::Point) -> Self::Point {
        let Some(u) = u else { return y.clone() };
        self.moved::<false>(m, inlined!(|block| GroupOf::<Self>::exp_in(m, Self::read(u.as_ref(), block))), y)
    }

    /// `ξ(t, y)`.
    fn field(&self, m: impl Arithmetic, t: Self::Scalar, y: &Self::Point) -> Self::Vector;

    /// The field at a [`stage`](Self::stage).
    #[inline(always)]
    fn field_at(&self, m: impl Arithmetic, t: Self::Scalar, u: Option<&Self::Vector>, y: &Self::Point) -> Self::Vector {
        self.field(m, t, &m.enter(inlined!(|| self.stage(m, u, y))))
    }

    /// Hands each block of `ξ(t, y)` to `take`, with its index.
    #[inline(always)]
    fn field_by_block(
        &self,
        m: impl Arithmetic,
        t: Self::Scalar,
        y: &Self::Point,
        mut take: impl FnMut(usize, &Block<Self>),
    ) {
        for (index, block) in self.field(m, t, y).as_ref().iter().enumerate() {
            take(index, block);
        }
    }

    /// Whether no coordinate of a vector is infinite or NaN.
    #[inline(always)]
    fn is_finite(vector: &Self::Vector) -> bool {
        vector.as_ref().iter().all(Coordinates::all_finite)
    }
}

/// Bodies whose states lie one after another, as the user's code sees them.
pub trait Contiguous: Bodies {
    /// A point with these states, one for each body.
    fn point(&self, states: &[StateOf<Self>]) -> Self::Point;

    /// A point's value, leaving one that is only fit to be overwritten.
    #[inline(always)]
    fn take(y: &mut Self::Point) -> Self::Point {
        y.clone()
    }

    /// The states of a point.
    fn states(y: &Self::Point) -> &[StateOf<Self>];
}

/// A value of the field, as an element of the algebra.
#[inline(always)]
fn checked_algebra<T: Real, P: Space<T>>(rate: &P::Rate) -> AlgebraOf<P, T> {
    let u = P::algebra(rate);
    if cfg!(debug_assertions) {
        P::Group::assert_in_algebra(&u);
    }
    u
}
