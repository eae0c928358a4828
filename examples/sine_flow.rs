//! `R' = (M - Mᵀ) R` with `M = 3 sin(R - Rᵀ) R`: error against time, and how far each method leaves SO(3).

mod support;

use lieint::prelude::*;
use support::{Outcome, Plot, orthogonality_error, timed, verify};

/// The end state, after so many steps.
type Solver<'a> = dyn Fn(u32) -> Matrix3<f64> + 'a;

const END: f64 = 0.25;

fn spin(r: &Matrix3<f64>) -> Vector3<f64> {
    // The matrix is skew, so three sines serve for its nine entries.
    let m = 3.0 * Vector3::new(r.m32 - r.m23, r.m13 - r.m31, r.m21 - r.m12).map(f64::sin).cross_matrix() * r;
    Vector3::new(m.m32 - m.m23, m.m13 - m.m31, m.m21 - m.m12)
}

#[rkmk(tableau = "rk4", group = "SO3", frame = "world")]
fn sine_flow(_t: f64, q: &UnitQuaternion<f64>) -> Vector3<f64> {
    spin(q.to_rotation_matrix().matrix())
}

/// On a vector space, RKMK4 is the classical method.
#[rkmk(tableau = "rk4", group = "R9")]
fn entries(_t: f64, y: &SVector<f64, 9>) -> SVector<f64, 9> {
    let r = Matrix3::from_column_slice(y.as_slice());
    SVector::from_column_slice((spin(&r).cross_matrix() * r).as_slice())
}

rkmk_method! { struct Series { tableau = "rk4", dexpinv = "series" } }
rkmk_method! { struct Sixth { tableau = "butcher6", dexpinv = "minimal" } }

fn march<Y>(start: Y, steps: u32, step: impl Fn(&Y, f64) -> Y) -> Y {
    (0..steps).fold(std::hint::black_box(start), |y, _| step(&y, END / f64::from(steps)))
}

fn main() -> Outcome {
    let matrix = |q: UnitQuaternion<f64>| q.to_rotation_matrix().into_inner();
    let unit = |[w, x, y, z]: [f64; 4]| UnitQuaternion::new_unchecked(lieint::nalgebra::Quaternion::new(w, x, y, z));
    let start = unit([0.8, 0.4, -0.2, 0.4]);
    let reference = matrix(unit([0.7176610730244619, 0.4050336881143755, -0.2646729643702377, 0.5008577818995285]));
    let flat = SVector::from_column_slice(matrix(start).as_slice());
    let methods: [(&str, &Solver); 4] = [
        ("classical RK4", &|n| Matrix3::from_column_slice(march(flat, n, |y, h| Entries.step(0.0, y, h)).as_slice())),
        ("RKMK4, series", &|n| matrix(march(start, n, |q, h| SineFlow.with(Series).step(0.0, q, h)))),
        ("RKMK4, minimised", &|n| matrix(march(start, n, |q, h| SineFlow.step(0.0, q, h)))),
        ("RKMK6, minimised", &|n| matrix(march(start, n, |q, h| SineFlow.with(Sixth).step(0.0, q, h)))),
    ];
    let mut work = Plot::new("The sine flow: work and precision", "time (s)", "error").log_log();
    let mut drift = Plot::new("The sine flow: distance from SO(3)", "steps", "|RᵀR - 1|").log_log();
    for (name, solve) in methods {
        let runs: Vec<_> =
            (1..=9).map(|power| 1 << power).map(|steps| (f64::from(steps), timed(|| solve(steps)))).collect();
        work.line(name, runs.iter().map(|(_, (end, seconds))| (*seconds, (end - reference).amax())));
        drift.line(name, runs.iter().map(|(steps, (end, _))| (*steps, orthogonality_error(end))));
        let off = orthogonality_error(&runs[2].1.0);
        verify(
            &format!("{name:17} is {off:.0e} off SO(3) in 8 steps; error in 512"),
            (runs[8].1.0 - reference).amax(),
            1e-11,
        )?;
    }
    work.save("sine_flow_work")?;
    drift.save("sine_flow_drift")
}
