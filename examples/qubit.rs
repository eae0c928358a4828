//! A qubit in a rotating field, by Magnus methods on SU(2), against Rabi's closed form.

mod support;

use lieint::prelude::*;
use lieint::{Method, methods};
use support::{Outcome, Plot, verify};

const END: f64 = 20.0;

/// `H = σz/2 + strength (σx cos ωt + σy sin ωt)/2`.
struct Qubit {
    strength: f64,
    frequency: f64,
}

#[magnus(order = 6, group = "SU(2)", on = "C2")]
impl Qubit {
    fn field(&self, t: f64) -> Matrix2<Complex<f64>> {
        let (sin, cos) = (self.frequency * t).sin_cos();
        let (drive, one) = (Complex::new(cos, sin) * self.strength, Complex::from(1.0));
        Matrix2::new(one, drive.conj(), drive, -one) * Complex::new(0.0, -0.5)
    }

    /// The probability of having flipped.
    fn rabi(&self, t: f64) -> f64 {
        let rate = self.strength.hypot(self.frequency - 1.0);
        (self.strength / rate * (rate * t / 2.0).sin()).powi(2)
    }
}

fn ground() -> Vector2<Complex<f64>> {
    Vector2::new(1.0, 0.0).map(Complex::from)
}

fn order(plot: &mut Plot, qubit: &Qubit, method: impl Method) -> Outcome {
    let mut errors = Vec::new();
    for h in [0.25, 0.125, 0.0625, 0.03125].map(|h| h * f64::from(method.order())) {
        let solution = qubit.with(&method).solve(0.0, END, ground()).step_size(h).final_only().run()?;
        errors.push((h, (solution.final_state().y.norm_sqr() - qubit.rabi(END)).abs()));
    }
    let (order, slope) = (method.order(), (errors[2].1 / errors[3].1).log2());
    plot.line(&format!("order {order}"), errors);
    verify(&format!("order {order} has slope {slope:.2}, off by"), (slope - f64::from(order)).abs(), 0.25)
}

fn main() -> Outcome {
    let qubit = Qubit { strength: 0.7, frequency: 1.3 };
    let solution = qubit.solve(0.0, END, ground()).step_size(0.05).run()?;
    let flipped = || solution.times().iter().zip(solution.states()).map(|(t, state)| (*t, state.y.norm_sqr()));
    verify(
        "error against Rabi's formula",
        flipped().map(|(t, p)| (p - qubit.rabi(t)).abs()).fold(0.0, f64::max),
        1e-10,
    )?;
    verify("error of the norm", (solution.final_state().norm() - 1.0).abs(), 1e-13)?;
    let mut plot = Plot::new("Rabi oscillation", "time", "probability of a flip");
    plot.line("Magnus 6", flipped())
        .dots("closed form", flipped().step_by(8).map(|(t, _)| (t, qubit.rabi(t))))
        .save("qubit")?;

    let mut plot = Plot::new("Magnus methods on a qubit", "step", "error").log_log();
    order(&mut plot, &qubit, methods::Magnus2)?;
    order(&mut plot, &qubit, methods::Magnus4)?;
    order(&mut plot, &qubit, methods::Magnus6)?;
    order(&mut plot, &qubit, methods::Magnus8)?;
    plot.save("qubit_orders")
}
