//! Lanes and threads change nothing but the time.

use crate::common::multirotor::{Flight, Multirotor};
use crate::common::{distance, problems};
use crate::equation;
use lieint::ensemble::InstructionSet::{Avx2, Avx512, Baseline};
use lieint::methods::Dopri5;
use lieint::prelude::*;
use lieint::solve::ErrorKind;
use lieint::{Coordinates, EnsembleError};
use std::sync::atomic::{AtomicUsize, Ordering};

/// Members whose neighbours turn by very different angles in a step, on all sides of every threshold.
fn fleet(count: usize) -> Vec<Flight> {
    let (pose, spin, velocity) = problems::multirotor().start;
    let member = |index: usize| {
        (pose, Vector3::z() * [0.0, 1e-3, 30.0, 150.0, 4.0][index % 5] + spin * 0.01 * index as f64, velocity)
    };
    (0..count).map(member).collect()
}

fn stepped(system: &Multirotor, start: &Flight) -> Flight {
    (0..8).fold(*start, |y, index| system.step(f64::from(index) / 64.0, &y, 1.0 / 64.0))
}

#[test]
fn lanes_agree_with_step_on_every_instruction_set_and_for_any_count() {
    let system = Multirotor::default();
    for (set, count) in [Baseline, Avx2, Avx512].into_iter().flat_map(|set| [0, 1, 7, 37].map(|count| (set, count))) {
        let mut members = fleet(count);
        let stats = system.ensemble(0.0, 0.125, &mut members).step_size(1.0 / 64.0).instruction_set(set).run().unwrap();
        assert_eq!(stats.steps, 8 * count);
        assert!(
            members.iter().zip(&fleet(count)).all(|(end, start)| distance(end, &stepped(&system, start)) < 1e-13),
            "{set:?}"
        );
    }
}

static WIDEST: AtomicUsize = AtomicUsize::new(0);

/// A field that uses what lanes have instructions for.
#[rkmk(tableau = "rk4", group = "SO3", on = "R3")]
fn wavy<T: Real>(t: T, y: &Vector3<T>) -> Vector3<T> {
    WIDEST.fetch_max(T::LANES * size_of::<T::Element>(), Ordering::Relaxed);
    let folded = y.z.select(y.x.simd_lt(y.y), -y.z) * (y.x - y.y);
    Vector3::new(
        (T::constant(9.0) * y.x + t).simd_sin(),
        y.y.simd_cos() / (y.z.simd_modulus() + T::one()).simd_sqrt(),
        folded,
    )
}

#[test]
fn a_generic_field_runs_in_lanes_in_both_precisions() {
    fn check<T: Real + Into<f64>>(tolerance: f64) {
        let (c, start) =
            (T::constant, |i: i32| Vector3::new(f64::from(i).sin(), f64::from(3 * i).cos(), 0.1 * f64::from(i - 9)));
        for set in [Baseline, Avx2, Avx512] {
            let mut members: Vec<Vector3<T>> = (0..19).map(|index| start(index).map(c)).collect();
            Wavy.ensemble(c(0.0), c(0.2), &mut members).step_size(0.1).instruction_set(set).run().unwrap();
            for (index, member) in (0..).zip(members) {
                let expected = Wavy.step(0.1, &Wavy.step(0.0, &start(index), 0.1), 0.1);
                assert!(distance(&Coordinates::build(|at| member[at].into()), &expected) < tolerance, "{set:?}");
            }
        }
    }
    check::<f64>(4e-15);
    check::<f32>(2e-6);
    assert!(WIDEST.load(Ordering::Relaxed) >= 16);
}

#[test]
fn a_scalar_field_and_a_list_of_bodies_work_too() {
    let (body, spheres) = (problems::rigid_body(), problems::dipoles());
    let (mut bodies, mut clusters) = ([body.start; 5], vec![spheres.start.clone(); 3]);
    body.system.ensemble(0.0, body.end_time, &mut bodies).step_size(0.005).run().unwrap();
    spheres.system.ensemble(0.0, spheres.end_time, &mut clusters).step_size(0.001).run().unwrap();
    assert!(bodies.iter().all(|end| body.error(end) < 1e-10) && clusters.iter().all(|end| spheres.error(end) < 1e-9));
}

#[test]
fn members_may_have_their_own_parameters() {
    let with_thrust = |thrust: u8| Multirotor { thrust: Vector3::z() * f64::from(thrust), ..Multirotor::default() };
    let (systems, mut members): (Vec<_>, _) = ((0..21).map(with_thrust).collect(), fleet(21));
    systems[0].ensemble(0.0, 0.125, &mut members).systems(&systems).step_size(1.0 / 64.0).run().unwrap();
    assert!((0..21).all(|index| distance(&members[index], &stepped(&systems[index], &fleet(21)[index])) < 1e-13));
    let refused = systems[0].ensemble(0.0, 1.0, &mut members).systems(&systems[1..]).run();
    assert!(matches!(refused, Err(EnsembleError::SystemCount { systems: 20, states: 21, .. })));
}

#[test]
fn the_thread_count_changes_no_bit() {
    let ends = [1, 2, 0].map(|threads| {
        let mut members = fleet(100);
        Multirotor::default().ensemble(0.0, 0.125, &mut members).step_size(1.0 / 64.0).threads(threads).run().unwrap();
        members
    });
    assert!(ends[0] == ends[1] && ends[0] == ends[2]);
}

#[test]
fn each_member_adapts_on_its_own() {
    let (decay, starts) = (equation(|_, y| -y * y * y), [0.1, 1.0, 50.0]);
    let mut members = starts;
    decay.with(Dopri5).ensemble(0.0, 1.0, &mut members).tolerances(1e-8, 1e-8).run().unwrap();
    let alone =
        |y| *decay.with(Dopri5).solve(0.0, 1.0, y).tolerances(1e-8, 1e-8).final_only().run().unwrap().final_state();
    assert_eq!(members, starts.map(alone));
}

#[test]
fn a_member_that_fails_is_reported_and_the_others_finish() {
    let mut members = [-1.0; 40];
    (members[3], members[33]) = (f64::NAN, 50.0);
    let error = equation(|_, y| y * y).ensemble(0.0, 1.0, &mut members).step_size(0.01).run().unwrap_err();
    let [first, second] = error.failures() else { panic!("{error}") };
    assert!(first.index == 3 && matches!(first.kind, ErrorKind::NonFiniteInput { .. }));
    assert!(second.index == 33 && second.kind == ErrorKind::NonFinite && members[33].is_finite());
    assert_eq!(members.iter().filter(|end| (*end + 0.5).abs() < 1e-9).count(), 38);
}

#[test]
fn portable_steps_give_pinned_bits() {
    let (system, start) = (Multirotor::default(), problems::multirotor().start);
    let end = (0..100).fold(start, |y, _| system.portable().step(0.0, &y, 0.05));
    let mut members = [start; 9];
    system.portable().ensemble(0.0, 5.0, &mut members).step_size(0.05).run().unwrap();
    assert!(distance(&members[8], &end) < 1e-11);
    insta::assert_snapshot!(format!(
        "{:?}\n{:?}",
        end.0.translation.vector.as_slice(),
        members[8].0.translation.vector.as_slice()
    ));
}
