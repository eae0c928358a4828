//! A sweep of the angle from 1e-300 to 100, across every threshold, in `f64` and `f32`, against 28 digits.
//!
//! Errors are counted entry by entry, so a small entry that has lost its digits shows beside a large one that has not.

use crate::laws::{Matrix, Model};
use crate::precise::{self, Precise};
use lieint::__private::Plain;
use lieint::__private::even::{self, Even};
use lieint::groups::*;
use lieint::nalgebra::{Complex, Matrix2, Matrix3, SMatrix, Vector2, Vector3};
use lieint::{Coordinates, Real};

trait Float: Real + Into<f64> {
    const EPSILON: f64;
    const TINY: f64;
}

impl Float for f64 {
    const EPSILON: f64 = f64::EPSILON;
    const TINY: f64 = f64::MIN_POSITIVE;
}

impl Float for f32 {
    const EPSILON: f64 = f32::EPSILON as f64;
    const TINY: f64 = f32::MIN_POSITIVE as f64;
}

/// Decades, and then so many steps to each octave, with both sides of each: the thresholds are powers of two.
fn angles<T: Float>(per_octave: i32) -> impl Iterator<Item = f64> {
    let decades = [-300, -200, -162, -155, -100, -50, -36, -30, -23, -20, -16, -12, -8, -6, -5, -4, -3, 2];
    let octaves = (-8 * per_octave..=6 * per_octave).map(move |k| (f64::from(k) / f64::from(per_octave)).exp2());
    let sweep =
        decades.map(|k| 10_f64.powi(k)).into_iter().chain(octaves.flat_map(|x| [x * (1.0 - 1e-6), x * (1.0 + 1e-6)]));
    sweep.filter(|&angle| angle > T::TINY).chain([0.0])
}

/// The true values of the coefficient functions, each with the size that its error is measured against.
///
/// All follow from Stumpff's functions `c_k = Σ (-x)ⁿ/(2n + k)!`, which are the first row of one exponential and have
/// the derivatives `c_k' = (k c_{k+2} - c_{k+1})/2`.
fn coefficients(x: f64) -> [(&'static str, &'static Even, f64, f64); 9] {
    let stumpff = |x: f64| {
        let companion = Matrix::from_fn(11, 11, |i, j| if (i, j) == (1, 0) { -x } else { f64::from(j == i + 1) });
        precise::exp(&companion).swap_remove(0)
    };
    let slopes = |c: &[Precise]| -> Vec<Precise> {
        c.windows(3).enumerate().map(|(k, c)| (c[2] * (k as f64).into() + -c[1]) * 0.5.into()).collect()
    };
    let (half, c) = (stumpff(x / 4.0), stumpff(x));
    let first = slopes(&c);
    let second = slopes(&first);
    let third = slopes(&second);
    let fourth = slopes(&third);
    // The cotangent's function is -c₂'/c₂.
    let (a, b, d) = (first[2] / c[2], second[2] / c[2], third[2] / c[2]);
    let cotangent = [-a, a * a + -b, a * b * 3.0.into() + -(a * a * a * 2.0.into()) + -d];
    let curvature_slope = {
        let (a, b, d, e) = (a.0, b.0, d.0, (fourth[2] / c[2]).0);
        6.0 * a.powi(4) - 12.0 * a * a * b + 3.0 * b * b + 4.0 * a * d - e
    };
    [
        ("HALF_COSINE", &even::HALF_COSINE, half[0].0, slopes(&half)[0].0 / 4.0),
        ("HALF_SINE", &even::HALF_SINE, half[1].0 / 2.0, slopes(&half)[1].0 / 8.0),
        ("VERSINE", &even::VERSINE, c[2].0, first[2].0),
        ("RESIDUE", &even::RESIDUE, c[3].0, first[3].0),
        ("VERSINE_SLOPE", &even::VERSINE_SLOPE, first[2].0, second[2].0),
        ("RESIDUE_SLOPE", &even::RESIDUE_SLOPE, first[3].0, second[3].0),
        ("COTANGENT", &even::COTANGENT, cotangent[0].0, cotangent[1].0),
        ("COTANGENT_SLOPE", &even::COTANGENT_SLOPE, cotangent[1].0, cotangent[2].0),
        ("COTANGENT_CURVATURE", &even::COTANGENT_CURVATURE, cotangent[2].0, curvature_slope),
    ]
    // Rounding x alone moves a function by an ulp of x f'(x), which is all there is near a root or a pole.
    .map(|(name, function, value, slope)| (name, function, value, value.abs() + (x * slope).abs()))
}

/// The largest error of each quantity in ulps, with the angle where it fell.
#[derive(Default)]
struct Worst(std::collections::BTreeMap<String, (f64, f64)>);

impl Worst {
    fn note<T: Float>(&mut self, name: &str, angle: f64, error: f64, size: f64) {
        let ulps = error.abs() / (T::EPSILON * size + T::TINY);
        let worst = self.0.entry(format!("{name} in {}", std::any::type_name::<T>())).or_default();
        if ulps.is_nan() || ulps > worst.0 {
            *worst = (ulps, angle);
        }
    }

    fn note_entries<T: Float>(&mut self, name: &str, angle: f64, errors: Matrix, sizes: &Matrix) {
        errors.iter().zip(sizes).for_each(|(&error, &size)| self.note::<T>(name, angle, error, size));
    }

    #[track_caller]
    fn assert_within(&self, ulps: f64) {
        let lines = self.0.iter().map(|(name, (ulps, angle))| format!("{name}: {ulps:.1} ulp at θ = {angle:.4e}\n"));
        let table: String = lines.collect();
        println!("{table}");
        assert!(self.0.values().all(|worst| worst.0 <= ulps), "over {ulps} ulp");
    }
}

#[test]
fn coefficient_functions() {
    fn sweep<T: Float>(worst: &mut Worst) {
        for angle in angles::<T>(16) {
            let x = T::constant(angle * angle);
            for (name, function, value, size) in coefficients(x.into()) {
                let [found] = even::evaluate(Plain, [function], x);
                worst.note::<T>(name, angle, found.into() - value, size);
            }
        }
    }
    let mut worst = Worst::default();
    sweep::<f64>(&mut worst);
    sweep::<f32>(&mut worst);
    worst.assert_within(4.0);
}

/// `dexp_u v`, from the corner of the exponential of `[u v; 0 u]`, times `right`.
fn dexp(u: &Matrix, v: &Matrix, right: &Matrix) -> Matrix {
    let n = u.nrows();
    let mut block = Matrix::identity(2, 2).kronecker(u);
    block.view_mut((0, n), (n, n)).copy_from(v);
    let corner = precise::exp(&block)[..n].iter().map(|row| row[n..].to_vec()).collect();
    precise::rounded(&precise::product(&corner, &precise::exp(right)))
}

/// The size of each entry is the sum of the sizes of its series' terms. Past θ = 1 those cancel, and the size is that
/// of the whole matrix, times the θ ulps by which rounding the angle moves it.
fn sizes(terms: Matrix, whole: &Matrix, angle: f64) -> Matrix {
    terms.map(|size| if angle < 1.0 { size.min(whole.amax()) } else { whole.amax() * angle })
}

fn sweep_group<G: Model, T: Float>(worst: &mut Worst, member: &dyn Fn(f64) -> G::Algebra<f64>, v: &G::Algebra<f64>) {
    let narrow = |u: &G::Algebra<f64>| -> G::Algebra<T> { Coordinates::build(|i| T::constant(u.at(i))) };
    let hat = |u: &G::Algebra<T>| G::hat(&Coordinates::build(|i| u.at(i).into()));
    let v = narrow(v);
    for angle in angles::<T>(2) {
        let u = narrow(&member(angle));
        let (hat_u, hat_v) = (hat(&u), hat(&v));
        let terms = hat_u.abs();

        let (g, expected) = (G::exp(&u), precise::rounded(&precise::exp(&hat_u)));
        let exp_sizes = sizes(precise::rounded(&precise::exp(&terms)), &expected, angle);
        worst.note_entries::<T>(
            "exp",
            angle,
            G::matrix(&Coordinates::build(|i| g.at(i).into())) - expected,
            &exp_sizes,
        );

        let expected = dexp(&hat_u, &hat_v, &-&hat_u);
        let dexp_sizes = sizes(dexp(&terms, &hat_v.abs(), &terms), &hat_v.map(|_| 1.0), angle);
        worst.note_entries::<T>("dexp", angle, hat(&G::dexp(&u, &v)) - expected, &dexp_sizes);

        if angle < 3.0 {
            worst.note_entries::<T>("log", angle, hat(&G::log(&g)) - &hat_u, &exp_sizes);
            let residual = dexp(&hat_u, &hat(&G::dexpinv(&u, &v)), &-&hat_u) - hat_v;
            worst.note_entries::<T>("dexpinv", angle, residual, &dexp_sizes);
        }
    }
}

/// Sweeps the member that turns by each angle, with `v` as the argument of `dexp` and `dexpinv`.
fn check<G: Model>(member: impl Fn(f64) -> G::Algebra<f64>, v: G::Algebra<f64>) {
    let mut worst = Worst::default();
    sweep_group::<G, f64>(&mut worst, &member, &v);
    sweep_group::<G, f32>(&mut worst, &member, &v);
    worst.assert_within(4.0);
}

/// An axis with one component zero, so that some entries are of second order in the angle.
const AXIS: Vector3<f64> = Vector3::new(0.0, 0.6, 0.8);
const X: Vector3<f64> = Vector3::new(1.0, 0.0, 0.0);
const Z: Vector3<f64> = Vector3::new(0.0, 0.0, 1.0);

fn i(im: f64) -> Complex<f64> {
    Complex::new(0.0, im)
}

#[test]
fn a_slow_turn_moves_sideways() {
    let pose = SE3::exp(&Twist { angular: Z * 1e-6, linear: X });
    // (1 - cos θ)/θ = θ/2 - θ³/24.
    assert!((pose.translation.y / (5e-7 - 1e-18 / 24.0) - 1.0).abs() <= 2.0 * f64::EPSILON);
}

#[test]
fn in_the_plane() {
    check::<SO2>(|angle| angle, 1.0);
    check::<SO<2>>(|angle| Matrix2::new(0.0, -angle, angle, 0.0), Matrix2::new(0.0, -1.0, 1.0, 0.0));
    check::<SE2>(
        |angular| PlanarTwist { angular, linear: Vector2::x() },
        PlanarTwist { angular: 1.0, linear: Vector2::zeros() },
    );
}

#[test]
fn rotations() {
    check::<SO3>(|angle| AXIS * angle, Z);
    check::<SO3Matrix>(|angle| AXIS * angle, Z);
    check::<SO<3>>(|angle| (AXIS * angle).cross_matrix(), Z.cross_matrix());
}

#[test]
fn motions() {
    check::<SE3>(|angle| Twist { angular: Z * angle, linear: X }, Twist { angular: X, linear: Vector3::zeros() });
    check::<SE23>(
        |angle| ExtendedTwist { angular: AXIS * angle, acceleration: X, linear: Z },
        ExtendedTwist { angular: Z, acceleration: Vector3::zeros(), linear: X },
    );
}

#[test]
fn bundles() {
    check::<Cotangent<SO3, lieint::space::World>>(|angle| (AXIS * angle, Z), (Z, X));
}

#[test]
fn special_unitary() {
    let (zero, one) = (i(0.0), Complex::new(1.0, 0.0));
    check::<SU<2>>(
        |angle| Matrix2::new(i(0.3), one * 0.4, one * -0.4, i(-0.3)).scale(angle),
        Matrix2::new(i(1.0), zero, zero, i(-1.0)),
    );
    check::<SU<3>>(
        |angle| Matrix3::new(i(0.25), one * 0.3, zero, one * -0.3, i(0.25), i(0.2), zero, i(0.2), i(-0.5)).scale(angle),
        // No entry is zero, because `dexp` is a series here, which is cut at the round-off of the whole matrix.
        Matrix3::new(
            i(0.5),
            one + i(1.0),
            one + i(0.5),
            i(1.0) - one,
            i(0.5),
            i(1.0) - one,
            i(0.5) - one,
            one + i(1.0),
            i(-1.0),
        ),
    );
}

#[test]
fn scaling_and_squaring() {
    let upper = SMatrix::<f64, 4, 4>::from_fn(|i, j| if i < j { (i + 2 * j) as f64 / 16.0 } else { 0.0 });
    let upper_rows = SMatrix::<f64, 4, 4>::from_fn(|i, j| if i < j { 1.0 / (1 + i) as f64 } else { 0.0 });
    check::<SO<4>>(|angle| (upper - upper.transpose()) * angle, upper_rows - upper_rows.transpose());
}
