//! A free rigid body on `T*SO3`: its momentum orbits, the orders of four methods, and what a million steps conserve.

mod support;

use lieint::prelude::*;
use lieint::{Method, methods};
use std::ops::ControlFlow;
use support::{Outcome, Plot, has_flag, progress, verify};

type Body = (UnitQuaternion<f64>, Vector3<f64>);

const INERTIA: Vector3<f64> = Vector3::new(1.0, 1.88, 2.88);

#[rkmk(tableau = "rk4", group = "T*SO3")]
fn free(_t: f64, (_, momentum): &Body) -> (Vector3<f64>, Vector3<f64>) {
    (momentum.component_div(&INERTIA), Vector3::zeros())
}

fn start() -> Body {
    (UnitQuaternion::identity(), Vector3::new(0.6, -0.48, 0.64))
}

fn orbits() -> Outcome {
    let mut plot = Plot::new("Momentum orbits, seen along the middle axis", "m₁", "m₃").same_scale();
    for orbit in 0..10 {
        let (sin, cos) = (f64::from(orbit) * 0.16 + 0.12).sin_cos();
        let solution = Free.solve(0.0, 120.0, (start().0, Vector3::new(cos, 0.0, sin))).step_size(0.1).run()?;
        // The equations are even in each component, so the mirror image of an orbit is one too.
        for sign in [1.0, -1.0] {
            plot.line("", solution.states().iter().map(|(_, m)| (sign * m.x, sign * m.z)));
        }
    }
    plot.line("", (0..=100).map(|at| (f64::from(at) * std::f64::consts::TAU / 100.0).sin_cos()))
        .save("rigid_body_orbits")
}

fn order(plot: &mut Plot, name: &str, method: impl Method) -> Outcome {
    let reference = *Free.solve(0.0, 10.0, start()).step_size(0.0005).final_only().run()?.final_state();
    let mut errors = Vec::new();
    for h in [1.0, 0.5, 0.25, 0.125, 0.0625] {
        let solution = Free.with(&method).solve(0.0, 10.0, start()).step_size(h).final_only().run()?;
        errors.push((h, (solution.final_state().0.coords - reference.0.coords).norm()));
    }
    let slope = (errors[3].1 / errors[4].1).log2();
    plot.line(name, errors);
    verify(&format!("{name} has slope {slope:.2}, off its order by"), (slope - f64::from(method.order())).abs(), 0.25)
}

fn invariants(steps: usize) -> Outcome {
    let energy = |m: &Vector3<f64>| m.dot(&m.component_div(&INERTIA)) / 2.0;
    let (bar, mut errors) = (progress("steps", steps), Vec::new());
    let watch = |t, (_, m): &Body| {
        bar.inc(1);
        if bar.position() % (steps as u64 / 1000) == 0 {
            errors.push((t, (m.norm() - 1.0).abs(), (energy(m) - energy(&start().1)).abs()));
        }
        ControlFlow::Continue(())
    };
    Free.solve(0.0, 0.01 * steps as f64, start()).step_size(0.01).observe(watch).run()?;
    drop(bar);
    verify("largest Casimir error", errors.iter().map(|each| each.1).fold(0.0, f64::max), 1e-12)?;
    verify("largest energy error", errors.iter().map(|each| each.2).fold(0.0, f64::max), 1e-9)?;
    let mut plot = Plot::new(&format!("{steps} steps of RKMK4"), "time", "error").log_y();
    plot.line("Casimir", errors.iter().map(|each| (each.0, each.1)));
    plot.line("energy", errors.iter().map(|each| (each.0, each.2))).save("rigid_body_invariants")
}

fn main() -> Outcome {
    orbits()?;
    let mut plot = Plot::new("Error of the attitude at t = 10", "step", "error").log_log();
    order(&mut plot, "euler", methods::Euler)?;
    order(&mut plot, "heun2", methods::Heun2)?;
    order(&mut plot, "kutta3", methods::Kutta3)?;
    order(&mut plot, "rk4", methods::Rk4)?;
    plot.save("rigid_body_orders")?;
    invariants(if has_flag("--small") { 10_000 } else { 1_000_000 })
}
