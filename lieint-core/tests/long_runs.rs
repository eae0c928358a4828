//! What holds over 10⁵ steps and more. These tests are in this package because it alone is optimised for testing.

#[path = "../../tests/common/mod.rs"]
mod common;

use common::distance;
use common::heavy_top::{HeavyTop, energy, spinning};
use common::problems::{self, Problem};
use lieint::System;
use lieint::nalgebra::SimdPartialOrd;
use lieint::prelude::*;

#[rkmk(tableau = "euler", group = "SO3")]
fn wobble<T: Real>(_t: T, q: &UnitQuaternion<T>) -> Vector3<T> {
    Vector3::new(T::constant(0.3), q.i, T::one())
}

#[test]
fn ten_million_steps_neither_drift_nor_flip_the_sign() {
    fn worst_drift<T: Real<SimdBool = bool>>() -> T {
        let (mut q, mut worst) = (UnitQuaternion::<T>::identity(), T::zero());
        for _ in 0..10_000_000 {
            let next = Wobble.step(T::zero(), &q, T::constant(0.01));
            let dot = |a: &UnitQuaternion<T>| a.i * next.i + a.j * next.j + a.k * next.k + a.w * next.w;
            assert!(dot(&q).simd_gt(T::zero()));
            (q, worst) = (next, worst.simd_max((dot(&next).simd_sqrt() - T::one()).simd_modulus()));
        }
        worst
    }
    assert!(worst_drift::<f32>().simd_le(4.0 * f32::EPSILON));
    assert!(worst_drift::<f64>().simd_le(4.0 * f64::EPSILON));
}

#[test]
fn the_energy_error_of_a_heavy_top_stays_bounded() {
    let (mut top, mut worst) = (spinning(), [0.0_f64; 10]);
    for step in 0..100_000 {
        top = HeavyTop.step(0.0, &top, 0.1).unwrap();
        worst[step / 10_000] = worst[step / 10_000].max((energy(&top) - energy(&spinning())).abs());
    }
    assert!(worst[0] < 1e-4 && worst[9] < 1.05 * worst[0], "{worst:?}");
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
