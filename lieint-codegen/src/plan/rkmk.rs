//! The plan of an explicit RKMK method.
//!
//! The method is the tableau applied to `u' = dexpinv_u(k)` from `u = 0`: stage `i` has the argument
//! `u_i = Σ a_ij s_j`, the field `k_i` at `exp(u_i) · y`, and the slope `s_i = dexpinv_{u_i}(k_i)`.

use super::builder::Builder;
use super::{Dexpinv, Operation, Plan, Value};
use crate::Error;
use crate::number::Number;
use crate::tableau::Tableau;
use dashu_ratio::RBig;

/// Plans one step of an explicit tableau.
///
/// # Errors
///
/// If the tableau is implicit.
pub fn rkmk(tableau: &Tableau, dexpinv: Dexpinv) -> Result<Plan, Error> {
    if !tableau.is_explicit() {
        return Err(Error::new("the tableau is implicit, so its step is not a straight-line program"));
    }
    let series = dexpinv_series(tableau.weights.order.saturating_sub(2) as usize);
    let mut builder = Builder::default();
    let mut slopes = Vec::new();
    for (stage, (row, node)) in tableau.a.iter().zip(&tableau.c).enumerate() {
        let at = builder.weighted(row, &slopes);
        let field = builder.push(Operation::Field { stage, node: node.clone(), at });
        slopes.push(match (at, dexpinv) {
            (None, _) | (_, Dexpinv::Omitted) => field,
            (Some(at), Dexpinv::Exact) => builder.push(Operation::Dexpinv { at, of: field }),
            (Some(at), Dexpinv::Series | Dexpinv::Minimal) => apply_series(&mut builder, &series, at, field),
        });
    }
    let b = &tableau.weights.b;
    let increment = builder.weighted(b, &slopes).ok_or_else(|| Error::new("the weights are all zero"))?;
    let error = tableau.embedded.as_ref().and_then(|embedded| {
        builder.sum(b.iter().zip(&embedded.b).map(|(own, other)| own - other).zip(slopes.iter().copied()))
    });
    Ok(Plan { operations: builder.operations, increment, slopes, error })
}

/// The coefficients `B_n/n!` of `z/(e^z - 1)` through `z^degree`, without a last one that is zero.
fn dexpinv_series(degree: usize) -> Vec<RBig> {
    let mut series = vec![RBig::ONE];
    for _ in 0..degree {
        // The product with (e^z - 1)/z = Σ z^j/(j + 1)! is 1. This is its next coefficient, by Horner's rule.
        let divisors = (2..series.len() + 2).rev();
        series.push(-series.iter().zip(divisors).fold(RBig::ZERO, |sum, (term, j)| (sum + term) / RBig::from(j)));
    }
    series.pop_if(|last| last.is_zero());
    series
}

/// Adds `Σ series_n ad_at^n field`.
fn apply_series(builder: &mut Builder, series: &[RBig], at: Value, field: Value) -> Value {
    let mut powers = vec![field];
    for power in 1..series.len() {
        powers.push(builder.push(Operation::Bracket(at, powers[power - 1])));
    }
    builder.sum(series.iter().cloned().map(Number::from).zip(powers)).unwrap_or(field)
}
