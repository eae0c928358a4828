//! A plate that flutters as it sinks, on `T*SE3`, with the exponential and with the Cayley map.

mod support;

use lieint::prelude::*;
use support::{Outcome, Plot, verify};

type Vehicle = (Isometry3<f64>, Wrench<f64>);

struct Plate {
    /// With the added inertia and mass of the water, which is greatest across the plate.
    inertia: Vector3<f64>,
    mass: Vector3<f64>,
    /// The weight less the buoyancy.
    weight: f64,
}

#[rkmk(tableau = "rk4", group = "T*SE3")]
impl Plate {
    fn field(&self, _t: f64, (pose, momentum): &Vehicle) -> (Twist<f64>, Wrench<f64>) {
        let angular = momentum.angular.component_div(&self.inertia);
        let force = pose.rotation.inverse_transform_vector(&Vector3::new(0.0, 0.0, -self.weight));
        (
            Twist { angular, linear: momentum.linear.component_div(&self.mass) },
            Wrench { angular: Vector3::zeros(), linear: force },
        )
    }

    fn energy(&self, y @ (pose, momentum): &Vehicle) -> f64 {
        let (twist, _) = self.field(0.0, y);
        (twist.angular.dot(&momentum.angular) + twist.linear.dot(&momentum.linear)) / 2.0
            + self.weight * pose.translation.z
    }
}

rkmk_method! { struct Cayley { tableau = "rk4", map = "cayley" } }

fn main() -> Outcome {
    let plate = Plate { inertia: Vector3::new(1.0, 2.0, 3.0), mass: Vector3::new(4.0, 5.0, 14.0), weight: 1.0 };
    let start = (Isometry3::rotation(Vector3::new(0.2, 1.0, 0.0)), Wrench::zero());
    let runs = [
        ("exp", plate.solve(0.0, 12.0, start).step_size(0.01).run()?),
        ("Cayley", plate.with(Cayley).solve(0.0, 12.0, start).step_size(0.01).run()?),
    ];
    let mut path = Plot::new("A sinking plate", "sideways (m)", "height (m)");
    let mut energy = Plot::new("A sinking plate: energy error", "time (s)", "error").log_y();
    for (name, run) in &runs {
        let errors = || run.states().iter().map(|y| (plate.energy(y) - plate.energy(&start)).abs());
        verify(&format!("largest energy error with {name}"), errors().fold(0.0, f64::max), 1e-6)?;
        energy.line(name, run.times().iter().copied().zip(errors()));
    }
    let [exp, cayley] =
        runs.map(|(_, run)| run.states().iter().map(|(pose, _)| pose.translation.vector).collect::<Vec<_>>());
    verify("distance between the two ends", (exp[exp.len() - 1] - cayley[exp.len() - 1]).norm(), 1e-5)?;
    path.line("exp", exp.iter().map(|p| (p.x, p.z))).dots("Cayley", cayley.iter().step_by(20).map(|p| (p.x, p.z)));
    path.save("underwater_path")?;
    energy.save("underwater_energy")
}
