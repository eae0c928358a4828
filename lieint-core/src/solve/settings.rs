//! The options that choose the steps, which a single run and an ensemble share.

use super::ErrorKind;
use crate::real::{spacing, value};
use crate::{Coordinates, Real};

/// A span of time and how to step through it. `U` is one body's element of the algebra.
#[derive(Clone, Copy, Debug)]
pub struct Settings<'a, T, U> {
    pub start: T,
    pub end: T,
    pub step_size: Option<f64>,
    pub tolerances: Option<Tolerances<U>>,
    pub first_step: Option<f64>,
    pub max_step: f64,
    pub max_steps: Option<usize>,
    pub breaks: &'a [T],
}

#[derive(Clone, Copy, Debug)]
pub struct Tolerances<U> {
    pub relative: U,
    pub absolute: U,
}

impl<U> Tolerances<U> {
    pub fn uniform<T: Real, N>(relative: f64, absolute: f64) -> Self
    where
        U: Coordinates<T, N>,
    {
        Self { relative: U::filled(T::constant(relative)), absolute: U::filled(T::constant(absolute)) }
    }
}

impl<T: Real, U> Settings<'_, T, U> {
    pub fn new(start: T, end: T) -> Self {
        let max_step = f64::INFINITY;
        Self { start, end, step_size: None, tolerances: None, first_step: None, max_step, max_steps: None, breaks: &[] }
    }

    /// The length of a step, if the steps are fixed.
    pub fn fixed_step(&self) -> Option<f64> {
        self.step_size.filter(|_| self.tolerances.is_none()).map(|step| step.min(self.max_step))
    }

    /// 1 forwards in time, and -1 backwards.
    pub fn direction(&self) -> f64 {
        if value(self.end) < value(self.start) { -1.0 } else { 1.0 }
    }

    /// Refuses what makes no sense, before the field is ever called.
    pub fn check<N>(&self) -> Result<(), ErrorKind>
    where
        U: Coordinates<T, N>,
    {
        let (start, end) = (value(self.start), value(self.end));
        finite("the start time", start)?;
        finite("the end time", end)?;
        finite("the span", value(self.end - self.start))?;
        let max_step = Some(self.max_step).filter(|step| *step != f64::INFINITY);
        let steps =
            [("the step size", self.step_size), ("the first step", self.first_step), ("the largest step", max_step)];
        steps.into_iter().try_for_each(|(input, step)| step.map_or(Ok(()), |step| positive(input, step)))?;
        if let Some(Tolerances { relative, absolute }) = &self.tolerances {
            for index in 0..U::LEN {
                positive("the relative tolerance", value(relative.at(index)))?;
                positive("the absolute tolerance", value(absolute.at(index)))?;
            }
        }
        self.check_breaks()?;
        let (step, resolution) = (self.fixed_step().unwrap_or(self.max_step), spacing::<T>(start.abs().max(end.abs())));
        if start != end && step < resolution {
            return Err(ErrorKind::ClockResolution { step, resolution });
        }
        Ok(())
    }

    /// Whether the break points are listed latest first.
    pub fn breaks_fall(&self) -> bool {
        self.breaks.first().zip(self.breaks.last()).is_some_and(|(first, last)| value(*last) < value(*first))
    }

    fn check_breaks(&self) -> Result<(), ErrorKind> {
        in_order("the break point", self.breaks, if self.breaks_fall() { -1.0 } else { 1.0 })
    }
}

/// Refuses times that are not finite, or that go against `direction`.
pub fn in_order<T: Real>(input: &'static str, times: &[T], direction: f64) -> Result<(), ErrorKind> {
    times.iter().try_for_each(|time| finite(input, value(*time)))?;
    match times.windows(2).position(|pair| direction * (value(pair[1]) - value(pair[0])) < 0.0) {
        Some(before) => Err(ErrorKind::OutOfOrder { input, index: before + 1, value: value(times[before + 1]) }),
        None => Ok(()),
    }
}

fn finite(input: &'static str, value: f64) -> Result<(), ErrorKind> {
    if value.is_finite() { Ok(()) } else { Err(ErrorKind::NonFiniteInput { input }) }
}

fn positive(input: &'static str, value: f64) -> Result<(), ErrorKind> {
    finite(input, value)?;
    if value > 0.0 { Ok(()) } else { Err(ErrorKind::NotPositive { input, value }) }
}

/// The builder methods for the field `settings`.
macro_rules! step_options {
    () => {
        /// Takes steps of this length, and a last one that lands exactly on the end. It is a magnitude: the span
        /// gives the direction. Together with [`tolerances`](Self::tolerances), it is the first step to try.
        pub fn step_size(mut self, step: impl Real) -> Self {
            self.settings.step_size = Some($crate::real::value(step));
            self
        }

        /// Adapts the steps, so that the error of each stays near `absolute + relative × size`.
        ///
        /// The size of a rotation is 1, that of a translation or a momentum its length, and that of a vector's
        /// coordinate its magnitude. Both tolerances must be positive.
        pub fn tolerances(mut self, relative: impl Real, absolute: impl Real) -> Self {
            let (relative, absolute) = ($crate::real::value(relative), $crate::real::value(absolute));
            self.settings.tolerances = Some($crate::solve::settings::Tolerances::uniform(relative, absolute));
            self
        }

        /// Adapts the steps to tolerances for each coordinate, laid out like a value of the field.
        pub fn component_tolerances(mut self, relative: RateOf<S, T>, absolute: RateOf<S, T>) -> Self {
            let [relative, absolute] =
                [relative, absolute].map(|rate| <S::Space as $crate::space::Space<T>>::algebra(&rate));
            self.settings.tolerances = Some($crate::solve::settings::Tolerances { relative, absolute });
            self
        }

        /// The first step that an adaptive run tries, in place of its own guess.
        pub fn first_step(mut self, step: impl Real) -> Self {
            self.settings.first_step = Some($crate::real::value(step));
            self
        }

        /// The longest step to take.
        pub fn max_step(mut self, step: impl Real) -> Self {
            self.settings.max_step = $crate::real::value(step);
            self
        }

        /// The most steps to take, rejected ones included, before giving up.
        ///
        /// The default is 10⁶ for adaptive steps. For fixed steps it is 10⁹, or 10⁷ if every step is kept.
        pub fn max_steps(mut self, count: usize) -> Self {
            self.settings.max_steps = Some(count);
            self
        }

        /// Times at which the field jumps, in rising or falling order. No step crosses one, and each step sees only
        /// its own side of the jump. Those outside the span are passed over.
        pub fn breaks(mut self, times: &'a [T]) -> Self {
            self.settings.breaks = times;
            self
        }
    };
}
