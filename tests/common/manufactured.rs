//! A field on `SE3` whose solution is known in closed form.
//!
//! It is the rate of a chosen motion, plus a coupling to the state that vanishes on that motion. So it depends on both
//! time and state, and does not commute with itself. Only nalgebra's arithmetic is used.

use lieint::prelude::*;

pub const END: f64 = 2.0;

/// The solution.
pub fn motion(t: f64) -> Isometry3<f64> {
    let turn = |axis, angle| UnitQuaternion::from_axis_angle(&axis, angle);
    let rotation = turn(Vector3::z_axis(), 2.0 * t) * turn(Vector3::x_axis(), (1.5 * t).sin() + 0.3);
    Isometry3::from_parts(Vector3::new(t.cos(), 0.5 * t * t, (2.0 * t).sin()).into(), rotation)
}

fn world_rate(t: f64) -> (Vector3<f64>, Vector3<f64>) {
    let nod = 1.5 * (1.5 * t).cos();
    (Vector3::new(nod * (2.0 * t).cos(), nod * (2.0 * t).sin(), 2.0), Vector3::new(-t.sin(), t, 2.0 * (2.0 * t).cos()))
}

/// The solution's own twist, in the body frame.
pub fn body_rate(t: f64) -> Twist<f64> {
    let ((angular, velocity), back) = (world_rate(t), motion(t).rotation.inverse());
    Twist { angular: back * angular, linear: back * velocity }
}

/// The solution's own twist, in the world frame.
pub fn spatial_rate(t: f64) -> Twist<f64> {
    let (angular, velocity) = world_rate(t);
    Twist { angular, linear: velocity - angular.cross(&motion(t).translation.vector) }
}

fn coupling(t: f64, pose: &Isometry3<f64>) -> Twist<f64> {
    let pull = |pose: &Isometry3<f64>| {
        let (axis, p) = (pose.rotation * Vector3::new(0.6, 0.0, 0.8), pose.translation.vector);
        Twist { angular: axis.zyx() + 0.4 * p.map(f64::sin), linear: axis.cross(&p) * 0.5 - axis.yxz() }
    };
    pull(pose) - pull(&motion(t))
}

/// The field for the body frame.
pub fn body(t: f64, pose: &Isometry3<f64>) -> Twist<f64> {
    body_rate(t) + coupling(t, pose)
}

/// The field for the world frame.
pub fn world(t: f64, pose: &Isometry3<f64>) -> Twist<f64> {
    spatial_rate(t) + coupling(t, pose)
}

/// The root mean square of the error along the way. That at one time alone could pass through zero as the step changes.
pub fn error(steps: usize, step: impl Fn(f64, &Isometry3<f64>, f64) -> Isometry3<f64>) -> f64 {
    let h = END / steps as f64;
    let (mut pose, mut squares) = (motion(0.0), 0.0);
    for index in 0..steps {
        pose = step(index as f64 * h, &pose, h);
        squares += (pose.to_homogeneous() - motion((index + 1) as f64 * h).to_homogeneous()).norm_squared();
    }
    (squares / steps as f64).sqrt()
}
