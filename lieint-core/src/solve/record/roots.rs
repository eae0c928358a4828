//! Finds every zero of a function within one step.
//!
//! A change of sign between a step's ends would miss a pair of zeros. So the step is cut into pieces, and a piece is
//! halved until the function on it is either plainly monotone or plainly clear of zero. Each change of sign between
//! neighbouring samples is then closed in on by the Illinois method, down to the clock's resolution.

use crate::Real;
use crate::real::{epsilon, value};
use core::marker::PhantomData;

/// The halvings that one piece may take. A function that is only noise would never be resolved.
const MOST_HALVINGS: u32 = 256;

#[derive(Clone, Copy)]
pub struct Sample {
    pub time: f64,
    pub value: f64,
}

/// The function was not finite.
pub struct NonFinite;

/// A search of `function`, which tells `found` the time of each zero and whether the function rose to it.
pub struct Search<T, F, R> {
    function: F,
    found: R,
    halvings: u32,
    /// Times closer than this are one, also near zero, where the clock could tell them apart.
    resolution: f64,
    clock: PhantomData<T>,
}

impl<T: Real, F: FnMut(f64) -> f64, R: FnMut(f64, bool)> Search<T, F, R> {
    /// Searches after `first` and up to `last`, in order.
    pub fn between(first: Sample, last: Sample, pieces: usize, function: F, found: R) -> Result<(), NonFinite> {
        let length = last.time - first.time;
        let resolution = length.abs() * epsilon::<T>() / 16.0;
        let mut search = Self { function, found, halvings: 0, resolution, clock: PhantomData };
        let mut from = first;
        for piece in 1..pieces {
            if let Some(to) = search.sample(first.time + length * piece as f64 / pieces as f64, from, last)? {
                search.scan_piece(from, to)?;
                from = to;
            }
        }
        search.scan_piece(from, last)
    }

    /// The function at the clock's time nearest to `time`, if that lies strictly between `a` and `b`.
    fn sample(&mut self, time: f64, a: Sample, b: Sample) -> Result<Option<Sample>, NonFinite> {
        let time = value(T::constant(time));
        if !(a.time.min(b.time) < time && time < a.time.max(b.time)) || (b.time - a.time).abs() < self.resolution {
            return Ok(None);
        }
        let value = (self.function)(time);
        if value.is_finite() { Ok(Some(Sample { time, value })) } else { Err(NonFinite) }
    }

    fn scan_piece(&mut self, a: Sample, b: Sample) -> Result<(), NonFinite> {
        self.halvings = 0;
        self.scan(a, b, false)
    }

    /// Three samples look straight at a point of inflection, so it takes two levels in a row to be monotone.
    fn scan(&mut self, a: Sample, b: Sample, looked_monotone: bool) -> Result<(), NonFinite> {
        let Some(middle) = self.sample(a.time.midpoint(b.time), a, b)? else { return self.close_in(a, b) };
        let bend = (middle.value - a.value.midpoint(b.value)).abs();
        let monotone = bend <= (b.value - a.value).abs() / 8.0;
        let side = middle.value.signum();
        let clear = [a, middle, b].iter().all(|sample| side * sample.value > 2.0 * bend);
        if clear || (monotone && looked_monotone) || self.halvings == MOST_HALVINGS {
            self.close_in(a, middle)?;
            return self.close_in(middle, b);
        }
        self.halvings += 1;
        self.scan(a, middle, monotone)?;
        self.scan(middle, b, monotone)
    }

    /// Reports the zero after `a` and up to `b`, if their signs show one.
    fn close_in(&mut self, mut a: Sample, mut b: Sample) -> Result<(), NonFinite> {
        let side = a.value.signum();
        if a.value == 0.0 || side * b.value > 0.0 {
            return Ok(());
        }
        let (mut weights, mut last_moved) = ([a.value, b.value], None);
        for iteration in 1.. {
            if b.value == 0.0 {
                break;
            }
            // Every third try is a bisection, which bounds the work on any function.
            let fraction = if iteration % 3 == 0 { 0.5 } else { weights[0] / (weights[0] - weights[1]) };
            let tried = match self.sample(a.time + fraction * (b.time - a.time), a, b)? {
                None => self.sample(a.time.midpoint(b.time), a, b)?,
                tried => tried,
            };
            let Some(tried) = tried else { break };
            let moved = usize::from(side * tried.value <= 0.0);
            *[&mut a, &mut b][moved] = tried;
            weights[moved] = tried.value;
            if last_moved.replace(moved) == Some(moved) {
                weights[1 - moved] /= 2.0;
            }
        }
        (self.found)(b.time, side < 0.0);
        Ok(())
    }
}
