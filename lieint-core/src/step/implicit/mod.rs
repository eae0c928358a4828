//! Solves the stage equations `K = F(K)` of an implicit method.
//!
//! Fixed-point iteration comes first, since it needs no Jacobian. It converges when the step is short against the
//! field's fastest time scale. When it stalls, the problem is stiff, and Newton's method takes over.

pub(crate) mod linear;
mod newton;
mod progress;

use super::bodies::{Bodies, Part};
use super::flow::Flow;
use crate::arithmetic::Arithmetic;
use crate::real::{is_float, value};
use crate::{Coordinates, Real};
use core::{array, fmt};
use progress::{Progress, Verdict};

/// The stage equations of an implicit method of `S` stages.
pub trait Stages<const S: usize> {
    /// `F(K)`: the slopes at the stages that the slopes `k` lead to.
    fn slopes<B: Bodies>(flow: &Flow<B, impl Arithmetic>, y: &B::Point, k: &[B::Vector; S]) -> [B::Vector; S];
}

/// Why an implicit method could not take a step.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum StageError {
    /// Neither fixed-point iteration nor Newton's method found the stages.
    NotConverged,
    /// The field gave an infinite value, or NaN.
    NonFinite,
    /// Fixed-point iteration stalled, and the system is too large for Newton's method.
    #[non_exhaustive]
    TooLarge {
        /// The stages, times the dimension of the algebra, times the bodies.
        unknowns: usize,
        /// The most unknowns that Newton's method takes.
        limit: usize,
    },
}

impl fmt::Display for StageError {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::NotConverged => write!(out, "the stage equations did not converge; try a shorter step"),
            Self::NonFinite => write!(out, "the field is not finite at a stage"),
            Self::TooLarge { unknowns, limit } => write!(
                out,
                "the step is too long for fixed-point iteration, and its {unknowns} unknowns are more than the \
                 {limit} that Newton's method takes"
            ),
        }
    }
}

impl core::error::Error for StageError {}

/// The slopes of the stages, and whether it took Newton's method to find them.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn solve<E: Stages<S>, const S: usize, B: Bodies>(
    flow: &Flow<B, impl Arithmetic>,
    y: &B::Point,
) -> Result<([B::Vector; S], bool), StageError> {
    let mut k = first_guess(flow);
    let mut progress = Progress::new();
    loop {
        let next = E::slopes(flow, y, &k);
        match progress.judge(&flow.plain(), y, &k, &next) {
            Verdict::Converged => return Ok((next, false)),
            Verdict::Converging => k = next,
            Verdict::Stalled | Verdict::NonFinite => {
                return Ok((newton::solve::<E, S, B>(&flow.plain(), y, first_guess(flow))?, true));
            }
        }
    }
}

/// Every stage at the step's start, which depends on no earlier step.
///
/// Only values can be watched for convergence, and at rest they would be right at once, long before the derivatives
/// of a dual number. So those start a little off, and their values then converge along with the derivatives.
fn first_guess<const S: usize, B: Bodies>(flow: &Flow<B, impl Arithmetic>) -> [B::Vector; S] {
    let h = value(flow.interval.length);
    let offset = if is_float::<B::Scalar>() || h == 0.0 { 0.0 } else { 1e-3 / h };
    let part = Part::<B>::build(|index| B::Scalar::constant(offset / (index + 1) as f64));
    array::from_fn(|_| flow.bodies.gather(|_| part))
}
