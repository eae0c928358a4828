//! What allocates, by a counting allocator.

#![allow(unsafe_code, reason = "an allocator cannot be written without it")]

use crate::common::problems;
use lieint::methods::{Cf4, Ck54, Dopri5, Gauss4, Rk4, Yrk135};
use lieint::prelude::*;
use lieint::{Method, generic};
use std::alloc::{GlobalAlloc, Layout, System};
use std::cell::Cell;
use std::ops::ControlFlow;

struct Counting;

#[global_allocator]
static ALLOCATOR: Counting = Counting;

thread_local!(static BYTES: Cell<usize> = const { Cell::new(0) });

// SAFETY: every call goes on to the system's allocator.
unsafe impl GlobalAlloc for Counting {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        BYTES.set(BYTES.get() + layout.size());
        unsafe { System.alloc(layout) }
    }

    unsafe fn dealloc(&self, pointer: *mut u8, layout: Layout) {
        unsafe { System.dealloc(pointer, layout) }
    }
}

/// The bytes that this thread allocates, in all, for some work.
fn allocated<R>(work: impl FnOnce() -> R) -> usize {
    let before = BYTES.get();
    std::hint::black_box(work());
    BYTES.get() - before
}

#[test]
fn a_state_of_fixed_size_needs_no_allocation() {
    let (problem, textbook) = (problems::multirotor(), generic::Rkmk::named("rk4").unwrap());
    let (system, start) = (&problem.system, problem.start);
    assert_eq!(allocated(|| (system.step(0.0, &start, 0.1), system.with(&textbook).step(0.0, &start, 0.1))), 0);
    assert_eq!(allocated(|| system.with(Gauss4).step(0.0, &start, 0.1).unwrap()), 0);
    assert_eq!(allocated(|| system.solve(0.0, 1.0, start).step_size(0.01).final_only().run().unwrap()), 0);
    let run = || system.with(Dopri5).solve(0.0, 1.0, start);
    assert_eq!(allocated(|| run().final_only().run().unwrap()), 0);
    assert_eq!(allocated(|| run().observe(|_, _| ControlFlow::Continue(())).run().unwrap()), 0);
    assert!(allocated(|| run().run().unwrap()) > 0);
}

#[test]
fn samples_and_events_allocate_nothing_per_step() {
    let problem = problems::multirotor();
    let bytes = |end: f64| {
        let run = problem.system.with(Dopri5).solve(0.0, end, problem.start).save_at(&[0.5]);
        allocated(|| run.event(Event::new(|t, _: &_| t - 0.25)).run().unwrap())
    };
    assert_eq!(bytes(1.0), bytes(10.0));
}

#[test]
fn an_ensemble_allocates_nothing() {
    let problem = problems::multirotor();
    let mut members = vec![problem.start; 1000];
    assert_eq!(
        allocated(|| problem.system.ensemble(0.0, 0.1, &mut members).step_size(0.05).threads(1).run().unwrap()),
        0
    );
}

#[rkmk(tableau = "rk4", group = "SO3^N")]
fn spins(t: f64, attitudes: &[UnitQuaternion<f64>], rates: &mut [Vector3<f64>]) {
    rates.iter_mut().zip(attitudes).for_each(|(rate, q)| *rate = Vector3::new(t, q.w, 1.0));
}

fn workspace(method: impl Method, bodies: usize, steps: u32) -> usize {
    let run = Spins.with(method).solve(0.0, 1.0, vec![UnitQuaternion::identity(); bodies]);
    allocated(|| run.step_size(1.0 / f64::from(steps)).final_only().run().unwrap())
}

#[test]
fn many_bodies_allocate_their_workspace_once_and_linearly() {
    assert_eq!(workspace(Cf4, 1000, 3), workspace(Cf4, 1000, 30));
    assert!(workspace(Cf4, 10_000, 3) <= 10 * workspace(Cf4, 1000, 3));
}

#[test]
fn many_bodies_store_only_what_is_read_again() {
    let holds = |bytes: usize, states: usize, rates: usize| {
        let per_body = states * size_of::<UnitQuaternion<f64>>() + rates * size_of::<Vector3<f64>>();
        assert!(bytes < 1000 * per_body + 2000, "{bytes} bytes for {states} states and {rates} rates");
    };
    // The step's start and a stage, the four rates, and the list that the field fills in.
    holds(workspace(Rk4, 1000, 3), 2, 5);
    // Its first stage and the first half of its result are states too.
    holds(workspace(Cf4, 1000, 3), 4, 5);
    // Five slopes, and the last stage's argument, rate and bracket, while the list is filled in or its slope is made.
    holds(workspace(Dopri5, 1000, 3), 2, 9);
}

#[test]
fn low_storage_methods_keep_one_state_and_one_increment() {
    // Beside them are the last good state, kept for an error, and the rates that the field fills in.
    let per_body = 2 * size_of::<UnitQuaternion<f64>>() + 2 * size_of::<Vector3<f64>>();
    assert_eq!(workspace(Ck54, 1000, 3), workspace(Yrk135, 1000, 3));
    assert!(workspace(Ck54, 1000, 3) < 1000 * per_body + 1000, "{}", workspace(Ck54, 1000, 3));
}
