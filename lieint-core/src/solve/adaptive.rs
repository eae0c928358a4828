//! Steps whose length follows the error.
//!
//! The error is a vector of the Lie algebra, so it is measured in the same way on every space.

use super::controller::Controller;
use super::run::{self, Halt, Output, Run};
use super::segments::Segment;
use super::settings::{Settings, Tolerances};
use super::{ErrorKind, doubling};
use crate::arithmetic::Plain;
use crate::real::{epsilon, spacing, sqrt, value};
use crate::space::Space;
use crate::step::bodies::{Bodies, Contiguous, Part};
use crate::step::{Attempt, Flow, Properties, Sum};
use crate::{Coordinates, Real};
use core::f64::consts::{FRAC_PI_2, PI};
use core::ops::{Div, Mul};
use nalgebra::SimdPartialOrd;

/// The angle that a step is planned to turn by at most, and the one at which it is rejected. A steady spin has no
/// error, but an event must not be lost among its turns, and `dexpinv` has a pole at 2π.
const PLANNED_ANGLE: f64 = FRAC_PI_2;
const REJECTED_ANGLE: f64 = PI;

pub struct Adaptive<B: Bodies> {
    tolerances: Tolerances<Part<B>>,
    max_step: f64,
    embedded: bool,
    controller: Controller,
    /// The length to try next, once there is one.
    step: Option<f64>,
}

impl<B: Contiguous> Adaptive<B> {
    pub fn new(settings: &Settings<B::Scalar, Part<B>>, method: Properties) -> Self {
        let Tolerances { relative, absolute } = settings.tolerances.unwrap_or_else(|| Tolerances::uniform(1e-6, 1e-9));
        // No step is more accurate than the rounding of its result.
        let relative =
            relative.zip(&Coordinates::filled(B::Scalar::constant(epsilon::<B::Scalar>())), B::Scalar::simd_max);
        Self {
            tolerances: Tolerances { relative, absolute },
            max_step: settings.max_step,
            embedded: method.embedded_order.is_some(),
            controller: Controller::new(method.embedded_order.unwrap_or(method.order).min(method.order) + 1),
            step: settings.first_step.or(settings.step_size),
        }
    }

    /// Steps from the run's time to the end of the segment.
    pub fn cover(
        &mut self,
        run: &mut Run<B>,
        segment: &Segment<B::Scalar>,
        mut output: Option<&mut (dyn Output<B> + '_)>,
    ) -> Result<(), Halt> {
        let whole = run.flow(segment.interval(run.t, segment.to - run.t));
        let mut rate = whole.field(0.0, &run.y);
        if !B::is_finite(&rate) {
            return Err(Err(ErrorKind::NonFinite));
        }
        let mut step = self.step.unwrap_or_else(|| self.first_step(&whole, &run.y, &rate));
        step = step.max(2.0 * shortest_step(run.t));
        let mut trouble = None;
        loop {
            run.check_step_count()?;
            step = step.min(PLANNED_ANGLE / whole.angle(&rate));
            if step < shortest_step(run.t) && step < value(segment.to - run.t).abs() {
                return Err(Err(trouble.unwrap_or(ErrorKind::StepCollapsed { step })));
            }
            step = step.min(self.max_step);
            let (end, is_last) = Self::end_of_step(run.t, step, segment);
            let flow = run.flow(segment.interval(run.t, end - run.t));
            let length = value(flow.interval.length).abs();
            let mut tried = match self.embedded {
                true => run.driver.attempt(&flow, &run.y, &rate, output.as_deref_mut()),
                false => doubling::attempt(run.driver, &flow, &run.y, &rate),
            };
            // An attempt is large, so it is worked on where it lies.
            let judged = match &mut tried {
                Ok(attempt) => self.judge(&flow, &run.y, attempt, is_last).map(|error| (attempt, error)),
                Err(kind) => Err(*kind),
            };
            match judged {
                Ok((attempt, error)) if error <= 1.0 => {
                    let next = length * self.controller.accepted(error);
                    // A step that the segment's end cut short says little of how long the next may be.
                    step = if is_last && next >= length { next.max(step) } else { next };
                    run.accept((flow, end), &rate, attempt, output.as_deref_mut())?;
                    match attempt.last_rate.take() {
                        Some(last_rate) if !is_last => (rate, trouble) = (last_rate, None),
                        _ => break,
                    }
                }
                rejected => {
                    trouble = rejected.as_ref().err().copied();
                    step =
                        length.min(step) * self.controller.rejected(rejected.map_or(f64::INFINITY, |(_, error)| error));
                    run.rejected += 1;
                }
            }
        }
        self.step = Some(step);
        Ok(())
    }

    /// Where a step of about this length ends, and whether that is the segment's end.
    fn end_of_step(t: B::Scalar, step: f64, segment: &Segment<B::Scalar>) -> (B::Scalar, bool) {
        let left = value(segment.to - t);
        // Two equal steps are more accurate than a full one and a sliver.
        let length = if left.abs() < 2.0 * step { left / 2.0 } else { step.copysign(left) };
        let end = t + B::Scalar::constant(length);
        let is_last = left.abs() <= step || value(end) == value(segment.to) || value(end) == value(t);
        (if is_last { segment.to } else { end }, is_last)
    }

    /// An attempt's error, in units of the tolerance. All but a segment's last are given the field at their end.
    fn judge(
        &self,
        flow: &Flow<B, Plain>,
        y: &B::Point,
        attempt: &mut Attempt<B>,
        is_last: bool,
    ) -> Result<f64, ErrorKind> {
        if flow.angle(&attempt.increment) > REJECTED_ANGLE {
            return Ok(f64::INFINITY);
        }
        let error = attempt.error.as_ref().map_or(0.0, |error| self.norm(error, y, &attempt.state));
        if error.is_nan() || !run::is_finite::<B>(&attempt.state) {
            return Err(ErrorKind::NonFinite);
        }
        // A step that ends where the field is not finite is a dead end, which a shorter one may avoid.
        if error <= 1.0
            && !is_last
            && !B::is_finite(attempt.last_rate.get_or_insert_with(|| flow.field(1.0, &attempt.state)))
        {
            return Err(ErrorKind::NonFinite);
        }
        Ok(error)
    }

    /// The root mean square over a body's coordinates, in units of the tolerance, for the body where it is largest.
    #[inline]
    fn norm(&self, u: &B::Vector, y: &B::Point, next: &B::Point) -> f64 {
        let Tolerances { relative, absolute } = &self.tolerances;
        let mut worst = 0.0;
        for (body, (y, next)) in B::states(y).iter().zip(B::states(next)).enumerate() {
            let size = B::Space::size(y).zip(&B::Space::size(next), B::Scalar::simd_max);
            let allowed = size.zip(relative, B::Scalar::mul).plus(absolute);
            let ratios = B::part(u, body).zip(&allowed, B::Scalar::div);
            let sum = value(ratios.zip(&ratios, B::Scalar::mul).total());
            worst = if sum > worst || sum.is_nan() { sum } else { worst };
        }
        sqrt(worst / Part::<B>::LEN as f64)
    }

    /// A step over which neither the field nor its change would, by itself, make an error (Hairer, Nørsett and Wanner).
    fn first_step(&self, whole: &Flow<B, Plain>, y: &B::Point, rate: &B::Vector) -> f64 {
        let span = value(whole.interval.length).abs();
        let size = self.norm(&whole.bodies.gather(|body| B::Space::size(&B::state(y, body))), y, y);
        let speed = self.norm(rate, y, y);
        let probe = if size < 1e-5 || speed < 1e-5 { 1e-6 * span.min(1.0) } else { 0.01 * size / speed }.min(span);
        let flow = whole.portion(0.0, probe / span);
        let probed = flow.field_at_sum(1.0, flow.sum(flow.h(), rate), y);
        let change = self.norm(&flow.onto(probed).plus(-1.0, rate).done(), y, y) / probe;
        (100.0 * probe).min(libm::pow(0.01 / speed.max(change), 1.0 / self.controller.exponent))
    }
}

/// Below this, the times of a step's stages can hardly be told apart.
fn shortest_step<T: Real>(t: T) -> f64 {
    4.0 * spacing::<T>(value(t).abs())
}
