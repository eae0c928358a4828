//! The last pass: tokens.

pub mod group;
