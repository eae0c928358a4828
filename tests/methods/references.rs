//! The reference problems, and what their structure conserves.

use crate::common::problems::{self, Problem};
use crate::common::{distance, slopes};
use lieint::prelude::*;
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
        let slopes = slopes(|steps| error(problem, S::Method::default(), scale * steps));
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

fn after_many_steps<S: System>(problem: &Problem<S>) -> lieint::system::StateOf<S> {
    let run = problem.system.solve(0.0, 1000.0, problem.start.clone()).step_size(0.01).final_only();
    run.run().unwrap().final_state().clone()
}

#[test]
fn a_free_body_keeps_its_casimir_and_its_world_momentum() {
    let problem = problems::rigid_body();
    let (q, momentum) = after_many_steps(&problem);
    assert!((momentum.norm() - problem.start.1.norm()).abs() < 2e-13);
    assert!(distance(&(q * momentum), &problem.start.1) < 2e-13);
    let r = q.to_rotation_matrix().into_inner();
    assert!(distance(&(r.transpose() * r), &Matrix3::identity()) < 2e-15);
}

#[test]
fn toda_keeps_its_spectrum() {
    let problem = problems::toda();
    let traces = |l: Matrix3<f64>| Vector3::new(l.trace(), (l * l).trace(), (l * l * l).trace());
    assert!(distance(&traces(after_many_steps(&problem)), &traces(problem.start)) < 1e-12);
}

#[test]
fn a_qubit_keeps_its_norm() {
    assert!((after_many_steps(&problems::qubit()).norm() - 1.0).abs() < 2e-13);
}
