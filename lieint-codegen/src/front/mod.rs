//! The first pass: the macros' input.

pub mod lie_group;
