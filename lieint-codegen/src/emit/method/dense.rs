//! A tableau's own interpolant, in the basis that solutions keep.
//!
//! The tableau gives `b_i(θ)` in powers of θ. The runtime wants `θ b_i(1) + θ (1 - θ) Σ_j c_ij (2θ - 1)^j`. The
//! change of basis cancels heavily, so it is made here, in exact numbers.

use super::sum::float;
use crate::number::Number;
use crate::tableau::Tableau;
use proc_macro2::TokenStream;
use quote::quote;

/// The tableau's `rt::Interpolant`, if it has one.
pub fn interpolant(tableau: &Tableau) -> Option<TokenStream> {
    let own = tableau.interpolant.as_ref()?;
    let stages = own.c.iter().zip(&own.a).map(|(node, row)| {
        let (taken, rest) = row.split_at(tableau.stages().min(row.len()));
        // An empty row stands for the step's end, where the next step needs the field anyway.
        let is_end = taken == tableau.weights.b && rest.iter().all(Number::is_zero);
        let (node, row) = (float(node), row.iter().filter(|_| !is_end).map(float));
        quote!((#node, &[#(#row),*]))
    });
    let by_stage: Vec<_> = own.b.iter().map(|powers| centred(powers)).collect();
    let weights = (0..by_stage.first()?.len()).map(|j| {
        let row = by_stage.iter().map(|coefficients| float(&coefficients[j]));
        quote!(&[#(#row),*])
    });
    Some(quote!(rt::Interpolant { stages: &[#(#stages),*], weights: &[#(#weights),*] }))
}

/// The `c_j` of the polynomial with these coefficients of θ, θ², ….
fn centred(powers: &[Number]) -> Vec<Number> {
    // (b(θ) - θ b(1)) / (θ (1 - θ)) has the coefficient -Σ_{m > n} powers[m] at θ^n. Horner's rule then puts in
    // θ = (1 + x)/2.
    let (half, zero, mut tail, mut in_x) = (Number::fraction(1, 2), Number::ZERO, Number::ZERO, Vec::new());
    for power in powers.iter().skip(1).rev() {
        tail = &tail - power;
        let (padded, raised) = (in_x.iter().chain([&zero]), [&zero].into_iter().chain(&in_x));
        in_x = padded.zip(raised).map(|(same, lower)| &half * &(same + lower)).collect();
        in_x[0] += &tail;
    }
    in_x
}
