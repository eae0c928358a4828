//! Linear combinations of vectors, written as `flow.sum(0.5 * h, &k1).plus(0.25 * h, &k2).done()`.
//!
//! One block is added up at once, in registers. A list of blocks may not fit the processor's cache, so there the
//! terms wait, and are all read in one pass. Both ways round alike.

#[cfg(feature = "alloc")]
mod deferred;
mod in_place;
mod weight;

#[cfg(feature = "alloc")]
pub use deferred::Deferred;
pub use in_place::InPlace;
pub use weight::{Scaled, Weight};

use super::bodies::{Block, Bodies};
use super::flow::Flow;
use crate::arithmetic::Arithmetic;
use core::mem::ManuallyDrop;

/// A sum that terms are still being added to. It may keep them for `'t`.
#[must_use]
pub trait Sum<'t, B: Bodies>: Sized {
    /// A commutator that only this sum reads, and which it may work out as late as it likes.
    type Commutator;

    /// `[left, right]`.
    fn commutator(flow: &Flow<B, impl Arithmetic>, left: &'t B::Vector, right: &'t B::Vector) -> Self::Commutator;

    /// Adds `weight * term`.
    fn plus(self, weight: impl Weight<B::Scalar>, term: &'t B::Vector) -> Self;

    /// Adds `weight * bracket`, in the coordinates where a commutator can be other than zero.
    fn plus_bracket(self, weight: impl Weight<B::Scalar>, bracket: &'t B::Vector) -> Self;

    /// The same for a [`Flow::commutator`].
    fn plus_commutator(self, weight: impl Weight<B::Scalar>, commutator: ManuallyDrop<Self::Commutator>) -> Self;

    /// One block of the sum.
    fn block(&self, index: usize) -> Block<B>;

    /// The whole sum.
    fn done(self) -> B::Vector;
}
