//! Solutions through serde.

use crate::common::distance;
use crate::common::problems::{self, ConingField, SineField};
use lieint::methods::Dopri5;
use lieint::prelude::*;
use lieint::solve::SolutionOf;

fn solution() -> SolutionOf<ConingField> {
    let run = ConingField.with(Dopri5).solve(0.0, 2.0, UnitQuaternion::identity()).step_size(0.5);
    run.event(Event::new(|t, _: &_| t - 0.7)).run().unwrap()
}

/// A file of format 1. It must open in every later version.
const FORMAT_1: &str = include_str!("solution_format_1.json");

#[test]
fn a_solution_comes_back_whole() {
    let text = serde_json::to_string(&solution()).unwrap();
    assert_eq!(serde_json::from_str::<SolutionOf<ConingField>>(&text).unwrap(), solution());
    let spheres = problems::dipoles();
    let many = spheres.system.solve(0.0, 0.1, spheres.start).step_size(0.05).run().unwrap();
    assert_eq!(many, serde_json::from_str(&serde_json::to_string(&many).unwrap()).unwrap());
}

#[test]
fn format_1_opens() {
    let stored: SolutionOf<ConingField> = serde_json::from_str(FORMAT_1).unwrap();
    assert_eq!(serde_json::to_string(&stored).unwrap(), FORMAT_1.trim_end());
    let turn = |x, z| UnitQuaternion::from_scaled_axis(Vector3::new(x, 0.0, z));
    assert!(distance(&stored.at(1.3).unwrap(), &(turn(1.3, 1.3) * turn(0.0, -1.3))) < 5e-6);
}

#[test]
fn another_format_another_frame_and_damage_are_refused() {
    let message = |text: &str| serde_json::from_str::<SolutionOf<ConingField>>(text).unwrap_err().to_string();
    assert!(message(&FORMAT_1.replace("\"format\":1", "\"format\":9")).contains("format 9"));
    assert!(message(&FORMAT_1.replace("\"curves\":[", "\"curves\":[0.5,")).contains("does not fit"));
    assert!(serde_json::from_str::<SolutionOf<SineField>>(FORMAT_1).unwrap_err().to_string().contains("frame"));
}
