//! The reference problems, and what their structure conserves.

use crate::common::problems::Problem;
use crate::common::slopes;
use lieint::{Method, System, methods};

fn error<S: System>(problem: &Problem<S>, method: impl Method, steps: usize) -> f64 {
    let run = problem.system.with(method).solve(0.0, problem.end_time, problem.start.clone());
    run.step_size(problem.end_time / steps as f64)
        .final_only()
        .run()
        .map_or(1.0, |run| problem.error(run.final_state()))
}

#[test]
fn every_problem_reaches_its_reference_at_order_four() {
    fn check<S: System>(problem: &Problem<S>) {
        let scale = problem.end_time.ceil() as usize;
        let slopes = slopes(|steps| error(problem, S::Method::default(), 4 * scale * steps));
        assert!(
            slopes.last_chunk::<2>().unwrap().iter().all(|slope| (slope - 4.0).abs() < 0.25),
            "{}: {slopes:?}",
            problem.name
        );
        // What is left is the round-off of the steps.
        let steps = 200 * scale;
        let error = error(problem, methods::Dop853, steps);
        assert!(error < 2.0 * steps as f64 * f64::EPSILON, "{}: {error:e}", problem.name);
    }
    for_each_problem!(check);
}

#[test]
fn the_other_families_work_on_lists_bundles_and_actions() {
    fn check<S: System>(problem: &Problem<S>) {
        let errors = [
            error(problem, methods::Cf4, 400),
            error(problem, methods::Ck54, 400),
            error(problem, methods::Gauss4, 400),
        ];
        assert!(errors.iter().all(|error| *error < 1e-7), "{}: {errors:?}", problem.name);
    }
    for_each_problem!(check: dipoles swimmer toda qubit);
}
