//! Exponentials of the small compact algebras, where Cayley and Hamilton's theorem cuts the series to two or three
//! matrices. Their coefficients are smooth functions of the invariants of `u`. No eigenvalue is computed, so nothing
//! special happens where two of them meet, or at zero.

use super::dense::{Dense, norm_squared, product, real, scaled, shifted, tabulate, times_plus};
use super::exp::{Scaling, TAYLOR};
use super::structure::nearer_special_unitary;
use crate::Real;
use crate::arithmetic::{Arithmetic, Plain};
use crate::groups::even::{self, HALF_COSINE, HALF_SINE};
use nalgebra::{Complex, SimdBool};

/// For so(2) and su(2), where `u² = -a²` and `exp u = cos a + (sin a)/a u`.
#[inline(always)]
pub(super) fn euler<T: Real, M: Dense<T>>(m: impl Arithmetic, u: &M) -> M {
    let half_x = norm_squared(m, u);
    let [cosine, sine] = even::evaluate(m, [&HALF_COSINE, &HALF_SINE], half_x + half_x);
    shifted(&u.times(sine + sine), cosine)
}

/// For so(3), where `u³ = -θ² u` and `exp u = 1 + (sin θ)/θ u + (1 - cos θ)/θ² u²`.
#[inline(always)]
pub(super) fn rodrigues<T: Real, M: Dense<T>>(m: impl Arithmetic, u: &M) -> M {
    let [cosine, sine] = even::evaluate(m, [&HALF_COSINE, &HALF_SINE], T::constant(0.5) * norm_squared(m, u));
    let half = u.times(sine);
    shifted(&product(m, &half, &shifted(&half, cosine)).times(T::constant(2.0)), T::one())
}

/// For su(3), where `u³ = i δ - c u` with `c = ‖u‖²/2` and `i δ = det u`, and `exp u = f₀ + f₁ u + f₂ u²`.
///
/// Horner's rule runs on the three numbers `f`, reducing `u³` as it goes, so the whole series costs one product of
/// matrices. Eigenvalues above 1 are scaled down first.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(crate) fn su3<T: Real, M: Dense<T>>(m: impl Arithmetic, u: &M) -> M {
    let c = T::constant(0.5) * norm_squared(m, u);
    // The eigenvalues sum to zero, so the square of the largest is at most 4c/3.
    let scaling = Scaling::new(T::constant(16.0 / 9.0) * c * c);
    let (u, c) = (u.times(scaling.factor), c * scaling.factor * scaling.factor);
    let square = product(m, &u, &u);
    let mut cube_trace = real(T::zero());
    for i in 0..3 {
        for j in 0..3 {
            cube_trace = times_plus(m, true, square.entry(i, j), u.entry(j, i), cube_trace);
        }
    }
    let delta = cube_trace.im * T::constant(1.0 / 3.0);

    // One term more than the blocks hold keeps the digits of entries that are of second order in `u`.
    let last = 3 * scaling.blocks - 2;
    let top = &TAYLOR[last..];
    let (mut f0, mut f1, mut f2) = (real(T::constant(top[0])), real(T::constant(top[1])), real(T::constant(top[2])));
    for k in (0..last).rev() {
        let constant = Complex { re: m.mul_sub(delta, f2.im, T::constant(TAYLOR[k])), im: delta * f2.re };
        (f0, f1, f2) = (constant, times_plus(m, false, real(-c), f2, f0), f1);
    }
    let quadratic = scaled(m, f2, &square);
    let g: M = tabulate(
        #[inline(always)]
        |i, j| {
            let entry = times_plus(m, true, f1, u.entry(i, j), quadratic.entry(i, j));
            if i == j { entry + f0 } else { entry }
        },
    );
    if scaling.factor.simd_lt(T::one()).any() { squared_back(&scaling, g) } else { g }
}

/// Each squaring doubles the distance from the group, which is taken out at the end.
#[cold]
#[inline(never)]
fn squared_back<T: Real, M: Dense<T>>(scaling: &Scaling<T>, g: M) -> M {
    nearer_special_unitary(Plain, &scaling.undo(Plain, g))
}
