//! A method from a file, and its order measured on a spin whose solution is known.

mod support;

use lieint::prelude::*;
use support::{Outcome, Plot, verify};

#[rkmk(tableau_file = "examples/tableaux/ralston3.txt", order = 3, group = "SO3")]
fn coning(t: f64, _: &UnitQuaternion<f64>) -> Vector3<f64> {
    Vector3::new(t.cos(), t.sin(), 0.0)
}

fn main() -> Outcome {
    let turn = |x, z| UnitQuaternion::from_scaled_axis(Vector3::new(x, 0.0, z));
    let exact = turn(2.0, 2.0) * turn(0.0, -2.0);
    let mut errors = Vec::new();
    for h in [0.1, 0.05, 0.025, 0.0125] {
        let solution = Coning.solve(0.0, 2.0, UnitQuaternion::identity()).step_size(h).final_only().run()?;
        errors.push((h, (solution.final_state().coords - exact.coords).norm()));
    }
    for pair in errors.windows(2) {
        let slope = (pair[0].1 / pair[1].1).log2();
        verify(&format!("slope {slope:.2}, off order 3 by"), (slope - 3.0).abs(), 0.25)?;
    }
    Plot::new("Ralston's method on SO(3)", "step", "error").log_log().line("", errors).save("custom_tableau")
}
