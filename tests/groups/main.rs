//! The built-in groups: the shared laws, and the inputs that are known to trip Lie group libraries.

#[path = "../laws/mod.rs"]
mod laws;

mod actions;
mod every_group;
mod logarithms;
mod matrices;
mod precise;
mod small_angles;
