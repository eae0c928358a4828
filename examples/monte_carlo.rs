//! Where a multirotor ends up when its first spin is uncertain: an ensemble, in SIMD lanes and on every core.

#[path = "multirotor/system.rs"]
mod multirotor;
mod support;

use lieint::prelude::*;
use multirotor::{Flight, Multirotor};
use std::time::Instant;
use support::{Outcome, Plot, gaussian, has_flag, verify};

fn main() -> Outcome {
    let (multirotor, mut random) = (Multirotor::default(), fastrand::Rng::with_seed(1));
    let mut launch = || (Isometry3::identity(), Vector3::z() * 3.0 + gaussian(&mut random) * 0.05, Vector3::x());
    let starts: Vec<Flight> = (0..if has_flag("--small") { 100 } else { 100_000 }).map(|_| launch()).collect();

    let (mut ends, clock) = (starts.clone(), Instant::now());
    let stats = multirotor.ensemble(0.0, 5.0, &mut ends).step_size(0.01).run()?;
    let seconds = clock.elapsed().as_secs_f64();
    println!("{} flights in {seconds:.2} s: {:.1} ns per step", ends.len(), seconds * 1e9 / stats.steps as f64);

    let mut worst = 0.0_f64;
    for (start, end) in starts.iter().zip(&ends).step_by(starts.len() / 20) {
        let alone = multirotor.solve(0.0, 5.0, *start).step_size(0.01).final_only().run()?;
        worst = worst.max((alone.final_state().0.translation.vector - end.0.translation.vector).norm());
    }
    verify("largest distance from the same flight alone", worst, 1e-11)?;
    let places = ends.iter().take(3000).map(|(pose, ..)| (pose.translation.x, pose.translation.y));
    Plot::new("Where the flights are after 5 s", "x (m)", "y (m)").same_scale().dots("", places).save("monte_carlo")
}
