//! The laws that every group must obey, as one seeded property suite.
//!
//! To test a group, say what its matrices are by implementing [`Model`], and call [`check`]. Every operation is
//! compared with a dense computation on those matrices, which shares no code with the library. Then `f32`, SIMD lanes
//! and dual numbers are compared with `f64`.

mod dense;
mod model;
mod operations;
mod scalars;

pub use dense::check_against_matrices;
pub use model::{Matrix, Model};

/// Runs the whole suite on the group `G`.
pub fn check<G: Model>() {
    check_against_matrices::<G>();
    scalars::check_other_scalars::<G>();
}
