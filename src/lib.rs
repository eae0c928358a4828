//! Lie group integrators, generated at compile time.

#![no_std]

pub use lieint_core::*;
pub use lieint_macros::lie_group;
