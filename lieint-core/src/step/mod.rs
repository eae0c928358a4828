//! What one step is made of.
//!
//! A [`Method`] is a short program over the operations of a [`Flow`]. The flow carries them out on some [`Bodies`]:
//! one state, a list of states, or several trajectories in lanes. So each method is written once, for every space.

pub(crate) mod bodies;
mod flow;
pub mod implicit;
mod method;
mod sum;

pub use bodies::Bodies;
pub use flow::Flow;
pub(crate) use flow::Interval;
pub use method::{Attempt, Failure, Interpolant, Keep, Method, Portable, Properties, Requirement};
pub use sum::Sum;
