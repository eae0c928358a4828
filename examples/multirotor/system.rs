//! A tumbling multirotor under constant thrust and torque.

use lieint::prelude::*;

/// The pose, and the angular and linear velocity in the body frame.
pub type Flight<T = f64> = (Isometry3<T>, Vector3<T>, Vector3<T>);

#[derive(Clone, Copy)]
pub struct Multirotor {
    pub inertia: Vector3<f64>,
    pub inverse_inertia: Vector3<f64>,
    pub torque: Vector3<f64>,
    pub gravity: Vector3<f64>,
    pub thrust: Vector3<f64>,
}

#[rkmk(tableau = "rk4", group = "SE3 x R3 x R3")]
impl Multirotor {
    pub fn field<T: Real>(&self, _t: T, (pose, w, v): &Flight<T>) -> (Twist<T>, Vector3<T>, Vector3<T>) {
        let lift = |x: Vector3<f64>| Vector3::new(T::constant(x.x), T::constant(x.y), T::constant(x.z));
        let moment = lift(self.inertia).component_mul(w).cross(w) + lift(self.torque);
        let weight = pose.rotation.inverse_transform_vector(&lift(self.gravity));
        let spin_up = moment.component_mul(&lift(self.inverse_inertia));
        (Twist { angular: *w, linear: *v }, spin_up, v.cross(w) + weight + lift(self.thrust))
    }
}

impl Default for Multirotor {
    fn default() -> Self {
        Self {
            inertia: Vector3::new(0.5, 0.5, 0.1),
            inverse_inertia: Vector3::new(2.0, 2.0, 10.0),
            torque: Vector3::new(0.01, -0.02, 0.001),
            gravity: Vector3::new(0.0, 0.0, 9.81),
            thrust: Vector3::new(0.0, 0.0, -10.0),
        }
    }
}
