//! Where logarithms go wrong: near zero, near a half turn, and on the sign of a quaternion.

use lieint::groups::*;
use lieint::nalgebra::{Complex, Matrix2, Matrix3, Matrix4, Quaternion, SMatrix, UnitQuaternion, Vector2, Vector3};
use lieint::{Coordinates, LieGroup};
use num_dual::Dual64;
use std::f64::consts::{FRAC_PI_2, PI, TAU};

const LINEAR: Vector3<f64> = Vector3::new(0.3, -0.5, 0.4);

fn distance<N, X: Coordinates<f64, N>>(a: &X, b: &X) -> f64 {
    (0..X::LEN).map(|i| (a.at(i) - b.at(i)).abs()).max_by(f64::total_cmp).unwrap()
}

#[track_caller]
fn assert_round_trip<G: LieGroup>(u: G::Algebra<f64>, tolerance: f64) {
    let error = distance(&G::log::<f64>(&G::exp(&u)), &u);
    assert!(error <= tolerance, "{}: off by {error:e} at {u:?}", std::any::type_name::<G>());
}

/// Where the logarithm is not unique, it must still be one, in the algebra and as short as any.
#[track_caller]
fn assert_is_a_log<G: LieGroup>(g: G::Element<f64>, length: f64) {
    let u = G::log::<f64>(&g);
    G::assert_in_algebra(&u);
    let (error, found) =
        (distance(&G::exp(&u), &g), (0..<G::Algebra<f64>>::LEN).map(|i| u.at(i).powi(2)).sum::<f64>().sqrt());
    assert!(error < 1e-14 && (found - length).abs() < 1e-14, "off by {error:e}, of length {found}: {u:?} for {g:?}");
}

/// The rotation vector `w`, in every group that holds the rotations of space. A matrix exponential that squares has
/// more round-off of its own.
#[track_caller]
fn assert_rotation_round_trips(w: Vector3<f64>, linear: Vector3<f64>, tolerance: f64) {
    assert_round_trip::<SO3>(w, tolerance);
    assert_round_trip::<SO3Matrix>(w, tolerance);
    assert_round_trip::<SE3>(Twist { angular: w, linear }, tolerance);
    assert_round_trip::<SE23>(ExtendedTwist { angular: w, acceleration: -linear, linear }, tolerance);
    assert_round_trip::<Cotangent<SO3>>((w, linear), tolerance);
    assert_round_trip::<SO<3>>(w.cross_matrix(), 2.0 * tolerance);
    assert_round_trip::<SO<4>>(w.cross_matrix().fixed_resize(0.0), 2.0 * tolerance);
    assert_round_trip::<SL<3>>(w.cross_matrix(), 2.0 * tolerance);
    let (x, y, z) = (w.x / 2.0, w.y / 2.0, w.z / 2.0);
    let spin = Matrix2::new(Complex::new(0.0, z), Complex::new(y, x), Complex::new(-y, x), Complex::new(0.0, -z));
    assert_round_trip::<SU<2>>(spin, tolerance);
    assert_round_trip::<SU<3>>(spin.fixed_resize(Complex::new(0.0, 0.0)), tolerance);
}

#[test]
fn near_zero() {
    let w = Vector3::new(5e-20, 1e-16, -1e-17);
    assert_eq!(SO3::log(&SO3::exp(&w)), w);
    assert_rotation_round_trips(w, LINEAR * 1e-16, 1e-16 * f64::EPSILON);
    assert_round_trip::<SO2>(5e-20, 0.0);
    assert_round_trip::<SE2>(PlanarTwist { angular: 5e-20, linear: Vector2::new(1e-16, -1e-17) }, 1e-16 * f64::EPSILON);
}

#[test]
fn near_a_half_turn() {
    for power in 1..=12 {
        let angle = PI - 0.1_f64.powi(power);
        for axis in [Vector3::new(1.0, 2.0, 2.0) / 3.0, Vector3::new(-0.8, 0.0, 0.6), -Vector3::y()] {
            assert_rotation_round_trips(axis * angle, LINEAR, 1e-15);
        }
        assert_round_trip::<SO2>(-angle, 1e-15);
        assert_round_trip::<SO<2>>(Matrix2::new(0.0, -angle, angle, 0.0), 1e-15);
        assert_round_trip::<SE2>(PlanarTwist { angular: angle, linear: LINEAR.xy() }, 1e-15);
    }
}

/// Turns two planes in general position by the angles `a` and `b`.
fn double_rotation(a: f64, b: f64) -> Matrix4<f64> {
    let upper = Matrix4::from_fn(|i, j| if i < j { (1 + i + 2 * j) as f64 / 7.0 } else { 0.0 });
    let planes = Matrix4::from_fn(|i, j| f64::from((i, j) == (1, 0)) * a + f64::from((i, j) == (3, 2)) * b);
    SO::<4>::adjoint(&SO::<4>::exp(&(upper - upper.transpose())), &(planes - planes.transpose()))
}

#[test]
fn two_planes_near_a_half_turn() {
    for (a, b) in
        [(PI - 1e-9, 1.0), (PI - 1e-9, 2.5), (PI - 1e-3, PI - 1e-12), (PI - 1e-9, PI - 2e-9), (PI, 2.0), (PI, PI)]
    {
        assert_is_a_log::<SO<4>>(SO::<4>::exp(&double_rotation(a, b)), (2.0 * (a * a + b * b)).sqrt());
    }
    // Whatever the second angle, some cut between the near and the far directions is clear of it.
    for step in 0..200 {
        assert_round_trip::<SO<4>>(double_rotation(3.0, 1.5 + f64::from(step) / 200.0), 2e-14);
    }
}

#[test]
fn exact_half_turns() {
    let half_turn = Matrix3::from_diagonal(&Vector3::new(-1.0, 1.0, -1.0));
    assert_is_a_log::<SO3Matrix>(Coordinates::<f64>::copy_of(&half_turn), PI);
    assert_is_a_log::<SO<3>>(half_turn, PI * 2_f64.sqrt());
    assert_is_a_log::<SL<3>>(half_turn, PI * 2_f64.sqrt());
    assert_is_a_log::<SO<4>>(-Matrix4::identity(), TAU);
    assert_is_a_log::<SO<6>>(-SMatrix::identity(), PI * 6_f64.sqrt());
    assert_is_a_log::<SU<2>>(-Matrix2::identity(), PI * 2_f64.sqrt());
    assert_is_a_log::<U<3>>(-Matrix3::identity(), PI * 3_f64.sqrt());
}

#[test]
fn the_log_of_a_special_unitary_matrix_is_traceless() {
    let phases = |angles: [f64; 3]| Matrix3::from_diagonal(&angles.map(Complex::cis).into());
    assert_is_a_log::<SU<3>>(phases([TAU / 3.0; 3]), TAU / 3.0 * 6_f64.sqrt());
    let (a, b) = (-1.9, -2.0);
    let turn = SU::<3>::exp(&LINEAR.cross_matrix().map(Complex::from));
    assert_is_a_log::<SU<3>>(turn * phases([a, b, -a - b]) * turn.adjoint(), Vector3::new(a, b, a + b).norm());
}

#[test]
fn a_matrix_with_no_real_log_gives_nan() {
    assert!(!SO::<3>::log(&-Matrix3::<f64>::identity()).all_finite());
    assert!(!SL::<3>::log(&Matrix3::from_diagonal(&Vector3::new(-2.0, -0.5, 1.0))).all_finite());
    assert!(!GL::<3>::log(&Matrix3::<f64>::zeros()).all_finite());
}

#[test]
fn a_large_shear_costs_no_digits() {
    let u = Matrix3::new(0.0, -1.0, 1e6, 1.0, 0.0, -2e6, 0.0, 0.0, 0.0);
    let error = SL::<3>::log(&SL::<3>::exp(&u)) - u;
    assert!(error.columns(0, 2).amax() < 1e-13 && error.amax() < 1e-7, "{error}");
}

#[test]
fn both_signs_of_a_quaternion_have_one_log() {
    let exact_half_turns = [Quaternion::new(0.0, 0.6, -0.8, 0.0), Quaternion::new(0.0, 0.0, 0.0, -1.0)];
    let turns = [0.0, 1e-9, 0.01, 1.0, 3.0, PI - 1e-12, 4.0].map(|angle| *SO3::exp(&(LINEAR.normalize() * angle)));
    for q in turns.into_iter().chain(exact_half_turns) {
        let [plus, minus] = [q, -q].map(UnitQuaternion::new_unchecked);
        assert_eq!(SO3::log(&plus), SO3::log(&minus));
        assert!(SO3::log(&plus).norm() <= PI * (1.0 + f64::EPSILON));
        let pose = |rotation| ExtendedPose { rotation, velocity: LINEAR, position: -LINEAR };
        assert_eq!(SE23::log(&pose(plus)), SE23::log(&pose(minus)));
    }
}

#[test]
fn derivatives_hold_at_exact_quarter_and_half_turns() {
    let dual = |values: [f64; 4], slopes: [f64; 4]| move |i: usize| Dual64::new(values[i], slopes[i]);
    let angle = SO2::log::<Dual64>(&Coordinates::build(dual([0.0, 1.0, 0.0, 0.0], [-1.0, 0.0, 0.0, 0.0])));
    assert_eq!((angle.re, angle.eps), (FRAC_PI_2, 1.0));
    let w = SO3::log::<Dual64>(&Coordinates::build(dual([1.0, 0.0, 0.0, 0.0], [0.0, 0.0, 0.0, -0.5])));
    assert_eq!((w.x.re, w.x.eps), (PI, 1.0));
}
