//! The classical order conditions, `Σ b_i Φ_i(t) = 1/γ(t)` for every rooted tree `t`.
//!
//! Residuals are computed in fixed point, with far more bits than the longest coefficient has. One that vanishes
//! at that length is zero. Any other must be explained by the rounding of the coefficients: it may not exceed
//! `Σ |∂ residual / ∂ x| · uncertainty(x)` over the coefficients `x`, which one sweep from the root of the tree to
//! its leaves gives. Exact coefficients therefore get no tolerance. Intervals would be simpler, but overestimate
//! by the norm of the matrix at each level of a tree, and so pass conditions that fail.

pub(crate) mod ball;
mod fixed;
mod trees;
mod weights;

pub use trees::{Tree, trees, trees_of_order};
pub use weights::{ElementaryWeights, Ring};

use crate::number::{Literal, Number};
use fixed::Fixed;
use std::fmt;

/// The highest order that is checked.
pub const MAX_ORDER: u32 = 10;

/// The bits past the longest coefficient to which a residual must vanish to count as zero.
const EXACT_BITS: usize = 64;
/// The length of coefficient past which a residual is no longer told from zero.
const MOST_BITS: usize = 512;
/// However few digits there are, a condition that is off by more than this share of its right side fails.
const MOST_RELATIVE_RESIDUAL: f64 = 0.02;

/// An order condition that does not hold.
#[derive(Clone, Debug, PartialEq)]
pub struct Failure {
    /// The order that it belongs to.
    pub order: u32,
    /// The condition, such as `Σ b_i a_ij c_j = 1/6`.
    pub condition: String,
    /// The left side's value.
    pub found: f64,
    /// The left side less the right.
    pub residual: f64,
}

impl fmt::Display for Failure {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { order, condition, found, residual } = self;
        write!(out, "order {order} needs {condition}, but the sum is {found:?} (residual {residual:.3e})")
    }
}

/// What the conditions say of a row of weights.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Verdict {
    pub order: u32,
    /// The largest residual among the conditions that hold: 0 where they hold exactly.
    pub residual: f64,
}

/// How far a residual may be put down to this number.
///
/// Printed coefficients were computed with rounding too, so the last eighth of the digits, and at most three, are
/// not trusted.
pub(crate) fn allowance(literal: &Literal) -> f64 {
    literal.uncertainty * literal.uncertainty.powf(-0.125).clamp(1.0, 1e3)
}

/// The order conditions of one matrix, for any row of weights.
pub(crate) struct Conditions {
    precise: ElementaryWeights<Fixed>,
    rough: ElementaryWeights<f64>,
    columns: Vec<Vec<f64>>,
    /// The [`allowance`] of each entry, by columns.
    allowances: Vec<Vec<f64>>,
    bits: usize,
    /// A residual below this is zero.
    zero: f64,
    /// Whether the coefficients are too long for that to mean that it is exactly zero.
    truncated: bool,
}

impl Conditions {
    /// Takes the matrix by rows, which may leave out their last zeros, and the weights that will be asked about.
    pub fn new<'a>(a: &'a [Vec<Literal>], weights: impl IntoIterator<Item = &'a Literal>) -> Self {
        let longest = a.iter().flatten().chain(weights).map(|entry| entry.value.height()).max().unwrap_or(0);
        let significant = longest.min(MOST_BITS) + EXACT_BITS;
        let rough: Vec<Vec<f64>> = map_rows(a, |entry| entry.value.to_f64());
        // Each level of a tree can magnify the rounding by the norm of the matrix.
        let norm = rough.iter().map(|row| row.iter().map(|entry| entry.abs()).sum()).fold(2.0, f64::max);
        let bits = significant + 24 + (norm.log2() * f64::from(MAX_ORDER)).min(400.0) as usize;
        let fixed = |value: &Number| Fixed::new(value, bits);
        Self {
            precise: ElementaryWeights::new(map_rows(a, |entry| fixed(&entry.value)), fixed(&1.into())),
            columns: transposed(&rough),
            allowances: transposed(&map_rows(a, allowance)),
            rough: ElementaryWeights::new(rough, 1.0),
            bits,
            zero: 0.5f64.powi(significant as i32),
            truncated: longest > MOST_BITS,
        }
    }

    /// The order of these weights for a step to `theta`, which is 1 but for dense output. At most `highest`.
    pub fn verdict(&self, b: &[Literal], theta: &Number, highest: u32) -> Verdict {
        let rough: Vec<f64> = b.iter().map(|weight| weight.value.to_f64()).collect();
        let allowances: Vec<f64> = b.iter().map(allowance).collect();
        let precise = self.fixed(b);
        let mut verdict = Verdict { order: 0, residual: if self.truncated { self.zero } else { 0.0 } };
        for order in 1..=highest.min(MAX_ORDER) {
            let mut largest = verdict.residual;
            for (tree, residual) in self.residuals(&precise, theta, order) {
                let size = residual.abs();
                if size > self.zero {
                    let is_small = size * trees()[tree].density as f64 <= MOST_RELATIVE_RESIDUAL;
                    if !(is_small && self.explains(size, tree, &rough, &allowances)) {
                        return verdict;
                    }
                    largest = largest.max(size);
                }
            }
            verdict = Verdict { order, residual: largest };
        }
        verdict
    }

    /// The condition of this order with the largest residual, or `None` past [`MAX_ORDER`].
    pub fn worst(&self, b: &[Literal], order: u32) -> Option<Failure> {
        let b = self.fixed(b);
        let larger = |worst: (usize, f64), next: (usize, f64)| if next.1.abs() > worst.1.abs() { next } else { worst };
        let (tree, residual) = self.residuals(&b, &1.into(), order).reduce(larger)?;
        let found = Fixed::dot(&b, self.precise.of_tree(tree)).excess_over(&Fixed::new(&Number::ZERO, self.bits), 1);
        let tree = &trees()[tree];
        let condition = format!("{} = {}", tree.sum(), Number::fraction(1, tree.density));
        Some(Failure { order, condition, found: if found.abs() > self.zero { found } else { 0.0 }, residual })
    }

    fn fixed(&self, b: &[Literal]) -> Vec<Fixed> {
        b.iter().map(|weight| Fixed::new(&weight.value, self.bits)).collect()
    }

    fn residuals<'a>(
        &'a self,
        b: &'a [Fixed],
        theta: &Number,
        order: u32,
    ) -> impl Iterator<Item = (usize, f64)> + use<'a> {
        let power = Fixed::new(&(1..order).fold(theta.clone(), |power, _| &power * theta), self.bits);
        trees_of_order(order).map(move |tree| {
            (tree, Fixed::dot(b, self.precise.of_tree(tree)).excess_over(&power, trees()[tree].density))
        })
    }

    /// Whether rounding explains a residual of this size. The weights' own share is nearly always enough.
    fn explains(&self, size: f64, tree: usize, b: &[f64], allowances: &[f64]) -> bool {
        let own = weighted_size(allowances, self.rough.of_tree(tree));
        size <= own || size <= own + self.sensitivity(tree, b)
    }

    /// How far rounding in the matrix can move `Σ outer_i Φ_i(tree)`.
    fn sensitivity(&self, tree: usize, outer: &[f64]) -> f64 {
        let children = &trees()[tree].children;
        let through = |(at, child): (usize, &usize)| {
            let mut factor = outer.to_vec();
            for (_, sibling) in children.iter().enumerate().filter(|(other, _)| *other != at) {
                factor.iter_mut().zip(self.rough.of_branch(*sibling)).for_each(|(factor, value)| *factor *= value);
            }
            let sizes: Vec<f64> = factor.iter().map(|factor| factor.abs()).collect();
            let moved: Vec<f64> = self.allowances.iter().map(|column| f64::dot(column, &sizes)).collect();
            let inner: Vec<f64> = self.columns.iter().map(|column| f64::dot(column, &factor)).collect();
            weighted_size(&moved, self.rough.of_tree(*child)) + self.sensitivity(*child, &inner)
        };
        children.iter().enumerate().map(through).sum()
    }
}

fn weighted_size(weights: &[f64], values: &[f64]) -> f64 {
    weights.iter().zip(values).map(|(weight, value)| weight * value.abs()).sum()
}

fn map_rows<T>(a: &[Vec<Literal>], convert: impl Fn(&Literal) -> T) -> Vec<Vec<T>> {
    let length = |row: &[Literal]| row.iter().rposition(|entry| !entry.value.is_zero()).map_or(0, |last| last + 1);
    a.iter().map(|row| row[..length(row)].iter().map(&convert).collect()).collect()
}

fn transposed(rows: &[Vec<f64>]) -> Vec<Vec<f64>> {
    (0..rows.len()).map(|column| rows.iter().map(|row| row.get(column).copied().unwrap_or(0.0)).collect()).collect()
}
