//! The matrix logarithm.
//!
//! In general, square roots (Denman and Beavers) bring `g` near the identity, where `log g = 2 artanh((g - 1)/(g + 1))`
//! converges fast. That loses digits as an eigenvalue nears -1. A unitary matrix need lose none: with `P` the
//! projector on the directions that turn furthest, `log g = log(g (1 - 2P)) + π J`, where `J` is the quarter turn
//! within `P` in the sense of `g`. Both `P` and `J` are polar factors, which take only products to find.

use super::dense::{Dense, conjugate_transpose, identity, norm_squared, product, real, scaled, select};
use super::dense::{shifted, skew_part, tabulate, trace};
use super::solve::{inverse, solve};
use super::structure::unitary_defect;
use crate::Real;
use crate::arithmetic::Plain;
use crate::real::{epsilon, is_float};
use core::f64::consts::{PI, TAU};
use nalgebra::{Complex, SimdBool};

/// The principal logarithm of a square matrix, which is not finite if there is none.
pub fn log<T: Real, M: Dense<T>>(g: &M) -> M {
    // Near the identity, a part that is not skew matters even at the size of round-off. And the derivative of a dual
    // number may point out of the unitary group, where only the general method follows it.
    let turned = norm_squared(Plain, &shifted(g, -T::one())).simd_gt(T::constant(2.0));
    let unitary = turned & is_unitary::<T, M>(g);
    if !is_float::<T::Element>() || unitary.none() {
        return by_square_roots(g);
    }
    let turn = unitary_log(&select::<T, M>(unitary, g, &identity()));
    if unitary.all() { turn } else { select::<T, M>(unitary, &turn, &by_square_roots(g)) }
}

/// The skew-Hermitian logarithm of an orthogonal or unitary matrix, with every angle at most π. A reflection has none,
/// and gives NaN.
pub fn unitary_log<T: Real, M: Dense<T>>(g: &M) -> M {
    let far = far_projector(g);
    let any_far = trace(&far).re.simd_gt(T::constant(0.5));
    if any_far.none() {
        return skew_part(&by_square_roots(g));
    }
    let far = select::<T, M>(any_far, &far, &M::filled(T::zero()));
    let flipped = g.plus_times(Plain, T::constant(-2.0), &product(Plain, g, &far));
    skew_part(&by_square_roots(&flipped).plus_times(Plain, T::constant(PI), &quarter_turn(g, &far)))
}

/// The shortest traceless logarithm of a matrix in SU(n). The angles of the principal one may sum to a multiple of
/// 2π, and then the furthest of them go round the other way.
pub(crate) fn special_unitary_log<T: Real, M: Dense<T>>(g: &M) -> M {
    let mut u = unitary_log(g);
    for _ in 0..M::ROWS / 2 {
        let excess = trace(&u).im;
        let wrong = (excess * excess).simd_gt(T::constant(PI * PI));
        if wrong.none() {
            break;
        }
        let sense = Complex::new(T::zero(), -T::one().select(excess.simd_gt(T::zero()), -T::one()));
        let furthest = top_eigenprojector(&shifted(&scaled(Plain, sense, &u), T::constant(TAU)));
        u = select::<T, M>(wrong, &u.plus(&scaled(Plain, sense * T::constant(TAU), &furthest)), &u);
    }
    u
}

/// The square of the Frobenius norm of so many units of round-off in every entry.
fn round_off<T: Real, M: Dense<T>>(units: f64) -> T {
    let norm = units * M::ROWS as f64 * epsilon::<T>();
    T::constant(norm * norm)
}

fn nan_unless<T: Real, M: Dense<T>>(condition: T::SimdBool, a: &M) -> M {
    select::<T, M>(condition, a, &M::filled(T::constant(f64::NAN)))
}

fn by_square_roots<T: Real, M: Dense<T>>(g: &M) -> M {
    // `offset` is `root - 1`, updated by division so that it does not cancel.
    let (mut root, mut offset, mut scale) = (*g, shifted(g, -T::one()), T::constant(2.0));
    for _ in 0..f64::MAX_EXP {
        let far = norm_squared(Plain, &offset).simd_gt(T::constant(0.25));
        if far.none() {
            break;
        }
        root = select::<T, M>(far, &square_root(&root), &root);
        offset = select::<T, M>(far, &solve(Plain, &shifted(&root, T::one()), &offset), &offset);
        scale = (scale + scale).select(far, scale);
    }
    // ‖z‖ ≤ 1/3, and 3⁻³⁴/35 is below round-off.
    let z = solve(Plain, &shifted(&offset, T::constant(2.0)), &offset);
    let z2 = product(Plain, &z, &z);
    let series = (0..17).rev().fold(M::filled(T::zero()), |sum, k| {
        shifted(&product(Plain, &z2, &sum), T::constant(1.0 / f64::from(2 * k + 1)))
    });
    product(Plain, &z, &series).times(scale)
}

/// Far from the root each step only halves the error, so the limit on steps covers the range of `f64`.
fn square_root<T: Real, M: Dense<T>>(g: &M) -> M {
    let mean = |a: &M, b: &M| a.plus(&inverse(Plain, b)).times(T::constant(0.5));
    let (mut root, mut reciprocal) = (*g, identity::<T, M>());
    let mut settled = 0;
    for _ in 0..f64::MAX_EXP {
        let next = (mean(&root, &reciprocal), mean(&reciprocal, &root));
        let moving = is_moving::<T, M>(&root, &next.0) | is_moving::<T, M>(&reciprocal, &next.1);
        (root, reciprocal) = next;
        // One step more than the value needs lets a derivative settle too.
        settled = if moving.any() { 0 } else { settled + 1 };
        if settled == 2 {
            return root;
        }
    }
    nan_unless::<T, M>(!is_moving::<T, M>(&root, &mean(&root, &reciprocal)), &root)
}

/// Whether an iteration that converges quadratically has yet to reach round-off. NaN has nowhere to go.
fn is_moving<T: Real, M: Dense<T>>(old: &M, new: &M) -> T::SimdBool {
    norm_squared(Plain, &new.minus(old)).simd_gt(T::constant(epsilon::<T>()) * norm_squared(Plain, new))
}

/// One of Newton and Schulz's steps, which take every singular value in (0, 1] to 1.
fn polar_step<T: Real, M: Dense<T>>(x: &M) -> M {
    x.plus_times(Plain, T::constant(0.5), &product(Plain, x, &unitary_defect(Plain, x)))
}

/// The projector on the directions where the cosine of the angle is below a cut. The cut must be clear of every
/// cosine, and among n + 1 that are evenly spaced, one is.
fn far_projector<T: Real, M: Dense<T>>(g: &M) -> M {
    let cosines = g.minus(&skew_part(g));
    let cuts = (M::ROWS + 1) as f64;
    // The clearest cut starts from singular values of at least 0.2/cuts, and a step multiplies a small one by 1.5.
    let steps = 7 + (libm::log(5.0 * cuts) / libm::log(1.5)) as usize;
    let mut sign = M::filled(T::constant(f64::NAN));
    for cut in 0..=M::ROWS {
        let found = is_unitary::<T, M>(&sign);
        if found.all() {
            break;
        }
        let start = shifted(&cosines, T::constant(0.8 - 0.8 * cut as f64 / cuts)).times(T::constant(0.5));
        sign = select::<T, M>(found, &sign, &(0..steps).fold(start, |x, _| polar_step(&x)));
    }
    shifted(&polar_step(&sign).times(T::constant(-0.5)), T::constant(0.5))
}

fn is_unitary<T: Real, M: Dense<T>>(x: &M) -> T::SimdBool {
    norm_squared(Plain, &unitary_defect(Plain, x)).simd_lt(round_off::<T, M>(8.0))
}

/// The skew `J` with `J² = -P` that turns the same way as `g`: the polar factor of the skew part of `g` within `P`.
fn quarter_turn<T: Real, M: Dense<T>>(g: &M, projector: &M) -> M {
    let within = |a: &M| skew_part(&product(Plain, projector, &product(Plain, a, projector)));
    // An exact half turn has no sense of its own. A nudge below round-off, with no symmetry to it, gives it one.
    let nudge = within(&tabulate(|i, j| {
        let (re, im) = libm::sincos(((i + 1) * (i + 2 * j + 3)) as f64);
        Complex::new(T::constant(re), T::constant(im)) * T::constant(epsilon::<T>() / 16.0)
    }));
    let mut turn = within(&within(&skew_part(g)).plus(&nudge));
    for _ in 0..160 {
        let defect = norm_squared(Plain, &product(Plain, &turn, &turn).plus(projector));
        turn = within(&polar_step(&turn));
        if defect.simd_gt(round_off::<T, M>(8.0)).none() {
            return turn;
        }
    }
    nan_unless::<T, M>(trace(&product(Plain, &turn, &turn).plus(projector)).re.simd_lt(T::constant(0.5)), &turn)
}

/// The projector on one eigenvector of the largest eigenvalue of a positive Hermitian matrix. Repeated squaring leaves
/// only that eigenvalue's space, and the longest column picks a vector from it.
fn top_eigenprojector<T: Real, M: Dense<T>>(a: &M) -> M {
    let normalised_square = |a: &M| {
        let square = product(Plain, a, &conjugate_transpose(a));
        square.times(T::one() / trace(&square).re)
    };
    let power = (0..f64::MANTISSA_DIGITS + 8).fold(*a, |power, _| normalised_square(&power));
    let (mut column, mut longest) = (power, T::zero());
    for k in 0..M::ROWS {
        let longer = power.entry(k, k).re.simd_gt(longest);
        let candidate = tabulate(|i, j| if j == 0 { power.entry(i, k) } else { real(T::zero()) });
        column = select::<T, M>(longer, &candidate, &column);
        longest = power.entry(k, k).re.select(longer, longest);
    }
    normalised_square(&column)
}
