//! Faults in stepping that users of other integrators report.

use crate::common::distance;
use lieint::prelude::*;
use num_dual::Dual64;
use std::f64::consts::FRAC_PI_2;

#[test]
fn each_frame_moves_along_its_own_axes() {
    #[rkmk(tableau = "rk4", group = "SE3")]
    fn ahead(_t: f64, _: &Isometry3<f64>) -> Twist<f64> {
        Twist { angular: Vector3::zeros(), linear: Vector3::x() }
    }
    #[rkmk(tableau = "rk4", group = "SE3", frame = "world")]
    fn east(t: f64, pose: &Isometry3<f64>) -> Twist<f64> {
        ahead(t, pose)
    }
    let turned = Isometry3::rotation(Vector3::z() * FRAC_PI_2);
    assert!(distance(&Ahead.step(0.0, &turned, 1.0).translation.vector, &Vector3::y()) < 1e-15);
    assert!(distance(&East.step(0.0, &turned, 1.0).translation.vector, &Vector3::x()) < 1e-15);
}

#[test]
fn derivatives_are_right_at_rest() {
    #[rkmk(tableau = "rk4", group = "SE3 x R3")]
    fn coast<T: Real>(_t: T, (_, w): &(Isometry3<T>, Vector3<T>)) -> (Twist<T>, Vector3<T>) {
        (Twist { angular: *w, linear: Vector3::x() }, Vector3::zeros())
    }
    let start = (Isometry3::identity(), Vector3::z() * Dual64::new(0.0, 1.0));
    let (t, h) = (Dual64::from(0.0), Dual64::from(0.5));
    let ends = [
        Coast.step(t, &start, h),
        Coast.with(lieint::methods::Dopri5).step(t, &start, h),
        Coast.with(lieint::methods::Gauss4).step(t, &start, h).unwrap(),
    ];
    // To first order in w, the quaternion gains h w/2, and the path bends by h² w/2.
    for (pose, _) in ends {
        assert!((pose.rotation.k.eps - 0.25).abs() < 1e-14 && (pose.translation.y.eps - 0.125).abs() < 1e-14);
    }
}
