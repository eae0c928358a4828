//! Checks on coefficients that are given at run time.

use super::{MAX_STAGES, MethodError};
use alloc::vec::Vec;

/// How far a condition may be missed, against the size of its terms. Coefficients of eight digits pass.
const TOLERANCE: f64 = 1e-7;

pub fn check_stage_count(found: usize) -> Result<(), MethodError> {
    if (1..=MAX_STAGES).contains(&found) { Ok(()) } else { Err(MethodError::StageCount { found }) }
}

/// The weights of a stage, which is counted from 0, on those before it.
pub fn stage_row(stage: usize, row: &[f64]) -> Result<Vec<f64>, MethodError> {
    let (earlier, later) = finite(row)?.split_at(stage.min(row.len()));
    if later.iter().all(|x| *x == 0.0) { Ok(earlier.into()) } else { Err(MethodError::Implicit { stage: stage + 1 }) }
}

/// The weights of a result on all of `stages`.
pub fn output_row(stages: usize, row: &[f64]) -> Result<Vec<f64>, MethodError> {
    if row.len() == stages {
        Ok(finite(row)?.into())
    } else {
        Err(MethodError::Length { expected: stages, found: row.len() })
    }
}

/// The node of a stage with these weights. One that misses 1 by round-off alone would lie outside the step.
pub fn node<'a>(weights: impl IntoIterator<Item = &'a f64>) -> f64 {
    let (sum, size) = weights.into_iter().fold((0.0, 0.0), |(sum, size), x| (sum + x, size + x.abs()));
    if (sum - 1.0_f64).abs() <= 4.0 * f64::EPSILON * size { 1.0 } else { sum }
}

/// Refuses an order that the rows of a result, taken together, fail as a quadrature. That is necessary for the order,
/// though not enough.
pub fn check_order(rows: &[Vec<f64>], nodes: &[f64], order: u32) -> Result<(), MethodError> {
    if !(1..=10).contains(&order) {
        return Err(MethodError::OrderOutOfRange { order });
    }
    (1..=order).try_for_each(|order| {
        let terms =
            rows.iter().flat_map(|row| row.iter().zip(nodes)).map(|(b, c)| b * libm::pow(*c, (order - 1).into()));
        let (found, size) = terms.fold((0.0, 1.0), |(sum, size), term| (sum + term, size + term.abs()));
        let holds = (found - 1.0 / f64::from(order)).abs() <= TOLERANCE * size;
        if holds { Ok(()) } else { Err(MethodError::OrderNotMet { order, found }) }
    })
}

fn finite(row: &[f64]) -> Result<&[f64], MethodError> {
    if row.iter().all(|x| x.is_finite()) { Ok(row) } else { Err(MethodError::NonFinite) }
}
