//! The groups, solvers and built-in methods of `lieint`. Depend on `lieint`, which re-exports all of this.

#![no_std]

#[cfg(feature = "alloc")]
extern crate alloc;
#[cfg(feature = "std")]
extern crate std;

#[macro_use]
mod tuples;

mod arithmetic;
mod coordinates;
mod real;

#[macro_use]
pub mod space;

pub mod groups;

pub use coordinates::Coordinates;
pub use groups::{ExtendedPose, ExtendedTwist, ExtendedWrench, LieGroup, PlanarTwist, PlanarWrench, Twist, Wrench};
pub use nalgebra;
pub use real::Real;
pub use space::{Action, State};

/// What generated code needs, and nobody else should use. It may change in any release.
#[doc(hidden)]
pub mod __private {
    pub use crate::arithmetic::{Arithmetic, Fused, Plain};
    pub use crate::groups::group::Spectrum;
    pub use crate::groups::{analytic, custom, even, matrix};
}
