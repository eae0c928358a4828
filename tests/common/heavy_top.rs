//! A symmetric top under gravity.

use lieint::prelude::*;

pub type Top = (UnitQuaternion<f64>, Vector3<f64>);

const INERTIA: Vector3<f64> = Vector3::new(1.0, 1.0, 0.5);

#[rkmk(tableau = "gauss4", group = "T*SO3")]
pub fn heavy_top(_t: f64, (q, momentum): &Top) -> (Vector3<f64>, Vector3<f64>) {
    (momentum.component_div(&INERTIA), q.inverse_transform_vector(&Vector3::z()).cross(&Vector3::z()))
}

pub fn spinning() -> Top {
    (UnitQuaternion::from_euler_angles(0.5, 0.1, 0.0), Vector3::new(0.2, -0.1, 1.5))
}

pub fn energy((q, momentum): &Top) -> f64 {
    momentum.dot(&momentum.component_div(&INERTIA)) / 2.0 + (q * Vector3::z()).z
}
