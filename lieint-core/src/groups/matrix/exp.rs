//! The matrix exponential, by scaling and squaring.
//!
//! `u` is halved until `β = ‖u²‖^½` is at most 1. Since `‖uᵏ‖ ≤ ‖u‖ βᵏ⁻¹`, Taylor's series is then cut where
//! `βᵏ⁻¹/k!` is below round-off, summed by Horner's rule in `u³` (Paterson and Stockmeyer), and squared back. Going by
//! `u²` spares most of the halvings that a large nilpotent part, such as a translation, would otherwise cause.

use super::dense::{Dense, norm_squared, product, select, shifted};
use crate::Real;
use crate::arithmetic::Arithmetic;
use crate::real::epsilon;
use nalgebra::SimdBool;

/// The series is summed in blocks of three terms. Two are the fewest that keep derivatives right at zero.
const FEWEST_BLOCKS: usize = 2;
const MOST_BLOCKS: usize = 7;

/// `1/k!`.
pub(super) const TAYLOR: [f64; 3 * MOST_BLOCKS + 1] = {
    let mut coefficients = [1.0; 3 * MOST_BLOCKS + 1];
    let (mut k, mut factorial) = (1, 1.0);
    while k < coefficients.len() {
        factorial *= k as f64;
        coefficients[k] = 1.0 / factorial;
        k += 1;
    }
    coefficients
};

/// The `β⁴` up to which each number of blocks is exact to round-off, in `f64` and in `f32`.
const REACH: [[f64; MOST_BLOCKS]; 2] = [reach(f64::EPSILON), reach(f32::EPSILON as f64)];

const fn reach(epsilon: f64) -> [f64; MOST_BLOCKS] {
    let mut reach = [0.0; MOST_BLOCKS];
    let mut blocks = FEWEST_BLOCKS;
    while blocks < MOST_BLOCKS {
        let mut beta = 1.0;
        loop {
            let (mut left_out, mut k) = (TAYLOR[3 * blocks], 1);
            while k < 3 * blocks {
                left_out *= beta;
                k += 1;
            }
            if left_out < epsilon / 4.0 {
                break;
            }
            beta *= 0.95;
        }
        reach[blocks] = beta * beta * beta * beta;
        blocks += 1;
    }
    reach
}

/// How far a matrix is scaled down, and how much of the series it then needs.
pub(super) struct Scaling<T> {
    /// A power of two, at most 1, for each lane.
    pub factor: T,
    /// The number of blocks that serves every lane.
    pub blocks: usize,
}

impl<T: Real> Scaling<T> {
    /// From `β⁴`. A lane that is not finite is left to give a result that is not finite.
    #[inline(always)]
    pub fn new(mut beta4: T) -> Self {
        let mut factor = T::one();
        loop {
            let halved = beta4 * T::constant(1.0 / 16.0);
            let large = beta4.simd_gt(T::one()) & halved.simd_lt(beta4);
            if large.none() {
                break;
            }
            beta4 = halved.select(large, beta4);
            factor = (factor * T::constant(0.5)).select(large, factor);
        }
        let reach = &REACH[usize::from(epsilon::<T>() > f64::EPSILON)];
        let mut blocks = FEWEST_BLOCKS;
        while blocks < MOST_BLOCKS && beta4.simd_gt(T::constant(reach[blocks])).any() {
            blocks += 1;
        }
        Self { factor, blocks }
    }

    /// `exp u`, from the exponential of the scaled `u`.
    #[inline(always)]
    pub fn undo<M: Dense<T>>(&self, m: impl Arithmetic, mut g: M) -> M {
        let mut factor = self.factor;
        while factor.simd_lt(T::one()).any() {
            g = select::<T, M>(factor.simd_lt(T::one()), &product(m, &g, &g), &g);
            factor += factor;
        }
        g
    }
}

/// The exponential of any square matrix.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn exp<T: Real, M: Dense<T>>(m: impl Arithmetic, u: &M) -> M {
    let square = product(m, u, u);
    let scaling = Scaling::new(norm_squared(m, &square));
    let (u, square) = (u.times(scaling.factor), square.times(scaling.factor * scaling.factor));
    let cube = product(m, &square, &u);
    let (mut sum, mut block) = (M::filled(T::zero()), scaling.blocks);
    loop {
        block -= 1;
        let c = &TAYLOR[3 * block..];
        sum = sum.plus_times(m, T::constant(c[2]), &square).plus_times(m, T::constant(c[1]), &u);
        sum = shifted(&sum, T::constant(c[0]));
        if block == 0 {
            return scaling.undo(m, sum);
        }
        sum = product(m, &cube, &sum);
    }
}
