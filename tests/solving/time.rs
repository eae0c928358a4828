//! Spans, step counts, break points and observers.

use crate::common::{distance, problems};
use crate::equation;
use lieint::methods::{Dopri5, Vern9};
use lieint::prelude::*;
use lieint::solve::Ending;
use std::ops::ControlFlow;

#[test]
fn fixed_steps_land_on_the_end() {
    #[rkmk(tableau = "rk4", group = "R")]
    fn single(_t: f32, _: &f32) -> f32 {
        1.0
    }
    let solution = Single.solve(0.0, 1.0, 0.0).step_size(0.1).run().unwrap();
    assert_eq!((solution.stats().steps, solution.final_time()), (10, 1.0));
    let steady = equation(|_, _| 1.0);
    let solution = steady.solve(0.0, 1.0, 0.0).step_size(1.0 / 99.0).run().unwrap();
    assert_eq!((solution.stats().steps, solution.final_time()), (99, 1.0));
    assert_eq!(solution.times()[70], 70.0 * (1.0 / 99.0));
    assert_eq!(steady.solve(1.0, 0.0, 0.0).step_size(0.75).run().unwrap().times(), [1.0, 0.25, 0.0]);
}

#[test]
fn an_empty_span_takes_no_step() {
    let untouched = equation(|_, _| panic!("the field was called"));
    for run in [untouched.solve(2.0, 2.0, 7.0), untouched.solve(2.0, 2.0, 7.0).step_size(0.1)] {
        let solution = run.run().unwrap();
        assert_eq!((solution.states(), solution.stats().steps, solution.at(2.0)), (&[7.0][..], 0, Some(7.0)));
    }
}

#[test]
fn a_backward_run_returns_to_the_start() {
    let problem = problems::coning();
    let run = problem.system.with(Dopri5).solve(2.0, 0.0, problem.end).tolerances(1e-11, 1e-11).first_step(2.0);
    let solution = run.run().unwrap();
    assert!(distance(solution.final_state(), &problem.start) < 1e-10);
    assert!(solution.at(0.7).is_some() && solution.at(2.1).is_none());
}

#[test]
fn the_field_is_never_called_outside_the_span() {
    let fenced = equation(|t, y| if (0.0..=1e-4).contains(&t) { -y } else { panic!("called at {t}") });
    let ends = [
        fenced.solve(0.0, 1e-4, 1.0).run().unwrap(),
        fenced.solve(0.0, 1e-4, 1.0).step_size(1e-4 / 7.0).run().unwrap(),
        fenced.with(Vern9).solve(0.0, 1e-4, 1.0).run().unwrap(),
    ];
    assert!(ends.iter().all(|end| (end.final_state() - (-1e-4_f64).exp()).abs() < 1e-15));
}

#[test]
fn a_nan_in_a_trial_step_shrinks_it() {
    let draining = equation(|_, y| -y.sqrt());
    let solution = draining.with(Dopri5).solve(0.0, 1.9, 1.0).tolerances(1e-9, 1e-12).first_step(1.9).run().unwrap();
    assert!(solution.stats().rejected > 0 && (solution.final_state() - 0.0025).abs() < 1e-9);
}

#[test]
fn each_step_sees_only_its_own_side_of_a_break() {
    let ticks: Vec<f64> = (1..10).map(|tick| f64::from(tick) * 0.1).collect();
    let stairs = equation(|t, _| (t / 0.1).floor().min(9.0));
    let runs = [
        stairs.with(Dopri5).solve(0.0, 1.0, 0.0).step_size(0.07),
        stairs.with(Dopri5).solve(0.0, 1.0, 0.0).tolerances(1e-6, 1e-6),
        stairs.with(Dopri5).solve(1.0, 0.0, 9.0).tolerances(1e-6, 1e-6),
    ];
    for run in runs {
        let solution = run.breaks(&ticks).run().unwrap();
        assert!((solution.final_state() - 4.5).abs() < 1e-13 && solution.stats().rejected == 0);
        assert!(ticks.iter().all(|tick| solution.times().contains(tick)));
    }
}

#[test]
fn the_largest_step_is_kept_to() {
    let solution = equation(|_, _| 1.0).with(Dopri5).solve(0.0, 1.0, 0.0).max_step(0.125).run().unwrap();
    assert!(solution.times().windows(2).all(|pair| pair[1] - pair[0] <= 0.125 + 1e-15));
}

#[test]
fn an_observer_sees_each_step_and_can_stop_the_run() {
    let (steady, mut seen) = (equation(|_, _| 1.0), Vec::new());
    let observer = |t, y: &f64| {
        seen.push(t);
        if *y > 0.6 { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
    };
    let solution = steady.solve(0.0, 1e15, 0.0).step_size(0.25).observe(observer).run().unwrap();
    assert_eq!((solution.ending(), solution.times()), (Ending::Observer, &[0.75][..]));
    assert_eq!(seen, [0.25, 0.5, 0.75]);
}
