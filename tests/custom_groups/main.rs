//! Groups from `lie_group!`.

#[macro_use]
#[path = "../common/mod.rs"]
mod common;
#[path = "../laws/mod.rs"]
mod laws;

mod declared;
mod trajectories;
