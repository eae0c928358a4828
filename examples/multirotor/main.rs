//! Flies a multirotor with the generated RKMK4 stepper, and with the generic one. The system is in `system.rs`.

#[path = "../../tests/common/mod.rs"]
mod common;
#[path = "../support/mod.rs"]
mod support;

use lieint::generic;
use lieint::prelude::*;
use support::{Outcome, Plot, timed, verify};

const STEPS: usize = 10_000;

fn main() -> Outcome {
    let problem = std::hint::black_box(common::problems::multirotor());
    let (multirotor, start, h) = (&problem.system, problem.start, problem.end_time / STEPS as f64);
    let textbook = multirotor.with(generic::Rkmk::named("rk4")?);

    let generated = timed(|| (0..STEPS).fold(start, |y, i| multirotor.step(i as f64 * h, &y, h)));
    let generic = timed(|| (0..STEPS).fold(start, |y, i| textbook.step(i as f64 * h, &y, h)));
    for (name, (end, seconds)) in [("generated", generated), ("generic", generic)] {
        verify(
            &format!("{name:9} {:4.0} ns per step, relative error", seconds * 1e9 / STEPS as f64),
            problem.error(&end),
            1e-7,
        )?;
    }
    println!("the generated kernel is {:.1} times as fast", generic.1 / generated.1);

    let flight = multirotor.solve(0.0, problem.end_time, start).step_size(0.02).run()?;
    let side = |axis: usize| {
        flight.states().iter().map(move |(pose, ..)| (pose.translation.vector[axis], -pose.translation.z))
    };
    let mut plot = Plot::new("A tumbling multirotor, seen from two sides", "distance (m)", "height (m)");
    plot.line("along x", side(0)).line("along y", side(1)).save("multirotor")
}
