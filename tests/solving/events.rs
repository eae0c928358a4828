//! Events.

use crate::equation;
use lieint::methods::Dopri5;
use lieint::prelude::*;
use lieint::solve::{Ending, Occurrence};
use std::f64::consts::PI;

fn assert_times<Y>(found: &[Occurrence<f64, Y>], expected: &[f64]) {
    let times: Vec<_> = found.iter().map(|event| event.time).collect();
    let agree = times.iter().zip(expected).all(|(found, expected)| (found - expected).abs() < 1e-12);
    assert!(times.len() == expected.len() && agree, "{times:?}");
}

#[test]
fn roots_within_one_step_are_all_found() {
    let cubic = equation(|t, _| 3.0 * t * t + 12.0 * t - 4.0);
    let (run, zero) = (|| cubic.with(Dopri5).solve(-8.0, 4.0, -120.0), || Event::new(|_, y: &f64| *y));
    assert_times(run().event(zero()).run().unwrap().events(), &[-6.0, -2.0, 2.0]);
    assert_times(run().step_size(12.0).event(zero()).run().unwrap().events(), &[-6.0, -2.0, 2.0]);
    assert_times(run().event(zero().rising()).run().unwrap().events(), &[-6.0, 2.0]);
    assert_times(run().event(zero().falling()).run().unwrap().events(), &[-2.0]);
}

#[test]
fn a_root_on_a_steps_end_fires_once() {
    let steady = equation(|_, _| 1.0);
    let solution = steady.solve(0.0, 1.0, 0.0).step_size(0.25).event(Event::new(|_, y: &f64| y - 0.5)).run().unwrap();
    assert_times(solution.events(), &[0.5]);
}

#[test]
fn a_terminal_event_before_the_first_sample_leaves_none() {
    let steady = equation(|_, _| 1.0);
    let run = steady.solve(0.0, 1.0, 0.0).step_size(1.0).save_at(&[0.8, 0.9]);
    let run = run.event(Event::new(|_, y: &f64| y - 0.7)).event(Event::new(|_, y: &f64| y - 0.5).terminal());
    let solution = run.event(Event::new(|t, _: &f64| t - 0.25)).run().unwrap();
    assert_times(solution.events(), &[0.25, 0.5]);
    assert_eq!(solution.events().iter().map(|event| event.index).collect::<Vec<_>>(), [2, 1]);
    assert!(solution.times().is_empty() && solution.ending() == Ending::Event);
    assert!((solution.final_state() - 0.5).abs() < 1e-15 && solution.final_time() == solution.events()[1].time);
}

#[test]
fn a_steady_spin_loses_no_event_among_its_turns() {
    #[rkmk(tableau = "dopri5", group = "SO3")]
    fn spin(_t: f64, _: &UnitQuaternion<f64>) -> Vector3<f64> {
        Vector3::z() * 10.0
    }
    let crossing = Event::new(|_, q: &UnitQuaternion<f64>| (q * Vector3::x()).x);
    let solution = Spin.solve(0.0, 10.0 * PI, UnitQuaternion::identity()).event(crossing).final_only().run().unwrap();
    assert_times(solution.events(), &(0..100).map(|turn| (f64::from(turn) + 0.5) * PI / 10.0).collect::<Vec<_>>());
}
