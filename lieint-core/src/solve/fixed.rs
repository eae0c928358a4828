//! Steps of one length. Time comes from a step's index, so that it gathers no round-off.

use super::ErrorKind;
use super::run::{self, Halt, Output, Run};
use super::segments::{Segment, segments};
use super::settings::Settings;
use crate::Real;
use crate::real::{derivative_of, epsilon, value};
use crate::step::Interval;
use crate::step::bodies::Contiguous;

/// The fixed steps of one segment. The last lands on the segment's end.
#[derive(Clone, Copy)]
pub struct Grid<T> {
    segment: Segment<T>,
    /// The signed length of a step.
    step: f64,
    pub count: usize,
}

impl<T: Real> Grid<T> {
    pub fn new(segment: Segment<T>, step: f64) -> Self {
        // What is left over by round-off alone is no step of its own.
        let slack = (4.0 * epsilon::<T>() * (value(segment.from).abs() + value(segment.to).abs()) / step).min(0.25);
        let count = (libm::ceil(segment.length().abs() / step - slack) as usize).max(1);
        Self { segment, step: step.copysign(segment.length()), count }
    }

    /// Refuses a span that is sure to take more than `limit` fixed steps.
    pub fn check_count<U>(settings: &Settings<T, U>, limit: usize) -> Result<(), ErrorKind> {
        let Some(step) = settings.fixed_step() else { return Ok(()) };
        let count = segments(settings).map(|segment| Self::new(segment, step).count).fold(0, usize::saturating_add);
        if count <= limit { Ok(()) } else { Err(ErrorKind::TooManySteps { limit }) }
    }

    /// The time after `index` steps.
    #[inline(always)]
    pub fn time(&self, index: usize) -> T {
        match index {
            0 => self.segment.from,
            _ if index == self.count => self.segment.to,
            _ => T::constant(value(self.segment.from) + index as f64 * self.step) + derivative_of(self.segment.from),
        }
    }

    /// The step that starts at [`time(index)`](Self::time).
    #[inline(always)]
    pub fn interval(&self, index: usize) -> Interval<T> {
        let Segment { from, to, .. } = self.segment;
        let length = if index + 1 < self.count {
            T::constant(self.step)
        } else {
            T::constant(self.segment.length() - index as f64 * self.step) + derivative_of(to) - derivative_of(from)
        };
        self.segment.interval(self.time(index), length)
    }
}

impl<B: Contiguous> Run<'_, B> {
    /// Takes steps, and shows each to `output`.
    pub(super) fn walk(&mut self, grid: &Grid<B::Scalar>, output: &mut dyn Output<B>) -> Result<(), Halt> {
        let mut known_rate = None;
        for index in 0..grid.count {
            self.check_step_count()?;
            let flow = self.flow(grid.interval(index));
            let rate = known_rate.unwrap_or_else(|| flow.field(0.0, &self.y));
            let mut attempt = self.driver.attempt(&flow, &self.y, &rate, Some(output)).map_err(Err)?;
            if !run::is_finite::<B>(&attempt.state) {
                return Err(Err(ErrorKind::NonFinite));
            }
            self.accept((flow, grid.time(index + 1)), &rate, &mut attempt, Some(output))?;
            known_rate = attempt.last_rate;
        }
        Ok(())
    }
}
