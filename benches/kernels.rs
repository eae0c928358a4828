//! Generated kernels against generic ones, and `solve` against a bare loop. Each iteration is 1,000 steps.

#[path = "../tests/common/mod.rs"]
mod common;

use common::problems::{self, Problem};
use criterion::{Criterion, criterion_group, criterion_main};
use lieint::generic::{CommutatorFree, Rkmk};
use lieint::system::{One, StateOf};
use lieint::{Method, System, methods};
use std::convert::Infallible;
use std::hint::black_box;

const STEPS: u32 = 1000;
const H: f64 = 0.002;

fn stepped<S: System<Layout = One>>(problem: &Problem<S>, method: &impl Method<Failure = Infallible>) -> StateOf<S> {
    let (system, h) = (black_box(&problem.system).with(method), black_box(H));
    (0..STEPS).fold(black_box(problem.start.clone()), |y, index| system.step(f64::from(index) * h, &y, h))
}

fn on<S: System<Layout = One>>(criterion: &mut Criterion, problem: &Problem<S>) {
    let mut group = criterion.benchmark_group(problem.name);
    macro_rules! pairs {
        ($($name:literal $Generated:ident $Generic:ident,)+) => {$(
            let generic = $Generic::named($name).unwrap();
            group.bench_function(concat!($name, "/generated"), |b| b.iter(|| stepped(problem, &methods::$Generated)));
            group.bench_function(concat!($name, "/generic"), |b| b.iter(|| stepped(problem, &generic)));
        )+};
    }
    pairs! {
        "bs3" Bs3 Rkmk,
        "rk4" Rk4 Rkmk,
        "dopri5" Dopri5 Rkmk,
        "cf4" Cf4 CommutatorFree,
    }
    group.bench_function("rk4/solve", |b| {
        let run = || problem.system.solve(0.0, H * f64::from(STEPS), black_box(problem.start.clone()));
        b.iter(|| run().step_size(H).final_only().run().unwrap());
    });
}

fn kernels(criterion: &mut Criterion) {
    on(criterion, &problems::multirotor());
    on(criterion, &problems::rigid_body());
    on(criterion, &problems::underwater());
    on(criterion, &problems::toda());
}

criterion_group!(benches, kernels);
criterion_main!(benches);
