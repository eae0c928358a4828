//! The multirotor, against solvers that treat its state as 13 plain numbers.

#[path = "../tests/common/mod.rs"]
mod common;

use common::multirotor::{Flight, Multirotor};
use criterion::{Criterion, criterion_group, criterion_main};
use lieint::nalgebra::Quaternion;
use lieint::prelude::*;
use lieint::{Coordinates, methods};
use numeris::ode::{AdaptiveSettings, RKAdaptive, RKV98NoInterp};
use std::hint::black_box;

type Flat = [f64; 13];
type Theirs = ode_solvers::SVector<f64, 13>;

const END: f64 = 20.0;
const STEPS: u32 = 10_000;
const H: f64 = END / STEPS as f64;

#[inline(always)]
fn flat(y: &Flight) -> Flat {
    SVector::<f64, 13>::copy_of(y).into()
}

#[inline(always)]
fn flight(y: Flat) -> Flight {
    Flight::copy_of(&SVector::from(y))
}

#[inline(always)]
fn slope(system: &Multirotor, y: Flat) -> Flat {
    let y = flight(y);
    let (twist, dw, dv) = system.field(0.0, &y);
    let dq = y.0.rotation.quaternion() * Quaternion::from_imag(twist.angular * 0.5);
    SVector::<f64, 13>::copy_of(&(dq.coords, y.0.rotation * twist.linear, dw, dv)).into()
}

fn classical(system: &Multirotor, start: &Flight, h: f64) -> Flight {
    let mut y = SVector::from(flat(start));
    for _ in 0..STEPS {
        let k1 = SVector::from(slope(system, y.into()));
        let k2 = SVector::from(slope(system, (y + k1 * (h / 2.0)).into()));
        let k3 = SVector::from(slope(system, (y + k2 * (h / 2.0)).into()));
        let k4 = SVector::from(slope(system, (y + k3 * h).into()));
        y += (k1 + k4 + (k2 + k3) * 2.0) * (h / 6.0);
        y.fixed_rows_mut::<4>(0).normalize_mut();
    }
    flight(y.into())
}

struct Adapter<'a>(&'a Multirotor);

impl ode_solvers::System<f64, Theirs> for Adapter<'_> {
    fn system(&self, _: f64, y: &Theirs, rate: &mut Theirs) {
        *rate = slope(self.0, (*y).into()).into();
    }
}

fn fixed(criterion: &mut Criterion) {
    let (problem, h, mut group) =
        (black_box(common::problems::multirotor()), black_box(H), criterion.benchmark_group("fixed"));
    let (system, start) = (&problem.system, problem.start);
    let theirs = || {
        let mut stepper = ode_solvers::Rk4::new(Adapter(system), 0.0, flat(&start).into(), END, h);
        stepper.integrate().unwrap();
        flight(stepper.y_out()[STEPS as usize].into())
    };
    let rivals: [(&str, &dyn Fn() -> Flight); 4] = [
        ("lieint step", &|| (0..STEPS).fold(start, |y, index| system.step(f64::from(index) * h, &y, h))),
        ("lieint solve", &|| *system.solve(0.0, END, start).step_size(h).final_only().run().unwrap().final_state()),
        ("classical RK4", &|| classical(system, &start, h)),
        ("ode_solvers Rk4", &theirs),
    ];
    for (name, solve) in rivals {
        assert!(problem.error(&solve()) < 1e-7, "{name}");
        group.bench_function(name, |b| b.iter(solve));
    }
    group.bench_function("lieint ensemble of 16", |b| {
        b.iter(|| system.ensemble(0.0, END, black_box(&mut [start; 16])).step_size(h).threads(1).run().unwrap());
    });
}

/// Each solver at the loosest tolerance, in quarter decades, at which its largest error is below the accuracy.
fn adaptive(criterion: &mut Criterion) {
    let problem = black_box(common::problems::multirotor());
    let (system, start) = (&problem.system, problem.start);
    let numeris = |tolerance| {
        let settings = AdaptiveSettings { abs_tol: tolerance, rel_tol: tolerance, ..Default::default() };
        let plain = |y: &numeris::Vector<f64, 13>| std::array::from_fn(|index| y[index]);
        let field = |_, y: &_| numeris::Vector::from_array(slope(system, plain(y)));
        let start = numeris::Vector::from_array(flat(&start));
        flight(plain(&RKV98NoInterp::integrate(0.0, END, &start, field, &settings).unwrap().y))
    };
    let ode_solvers = |tolerance| {
        let mut stepper =
            ode_solvers::Dop853::new(Adapter(system), 0.0, END, END, flat(&start).into(), tolerance, tolerance);
        stepper.set_output(ode_solvers::OutputType::Sparse);
        stepper.integrate().unwrap();
        flight((*stepper.y_out().last().unwrap()).into())
    };
    macro_rules! ours {
        ($method:expr) => {
            |tol| {
                *system
                    .with($method)
                    .solve(0.0, END, start)
                    .tolerances(tol, tol)
                    .final_only()
                    .run()
                    .unwrap()
                    .final_state()
            }
        };
    }
    let rivals: [(&str, &dyn Fn(f64) -> Flight); 4] = [
        ("lieint vern9", &ours!(methods::Vern9)),
        ("lieint dop853", &ours!(methods::Dop853)),
        ("numeris RKV98", &numeris),
        ("ode_solvers Dop853", &ode_solvers),
    ];
    for accuracy in [1e-6, 1e-9] {
        for (name, solve) in rivals {
            let mut tolerances = (20..64).map(|quarters| 10_f64.powf(-f64::from(quarters) / 4.0));
            let tolerance =
                tolerances.find(|tolerance| common::distance(&solve(*tolerance), &problem.end) < accuracy).unwrap();
            criterion.bench_function(&format!("to {accuracy:e}/{name}"), |b| b.iter(|| solve(tolerance)));
        }
    }
}

criterion_group!(benches, fixed, adaptive);
criterion_main!(benches);
