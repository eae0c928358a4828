//! Problems with known answers, for the tests, the benchmarks and the examples.

#![allow(dead_code, unused_macros, reason = "each program takes what it needs")]

pub mod dipoles;
pub mod manufactured;
pub mod multirotor;
#[macro_use]
pub mod problems;
pub mod references;

use lieint::Coordinates;

/// The largest difference between the coordinates of two states. It is infinite if either holds a NaN.
pub fn distance<Y: Coordinates<f64, N>, N>(a: &Y, b: &Y) -> f64 {
    let gaps = (0..Y::LEN).map(|index| (a.at(index) - b.at(index)).abs());
    gaps.map(|gap| if gap.is_nan() { f64::INFINITY } else { gap }).fold(0.0, f64::max)
}

/// The pairwise slopes of the error against the step, with ever more steps until round-off is near.
pub fn slopes(mut error: impl FnMut(usize) -> f64) -> Vec<f64> {
    let counts = std::iter::successors(Some(4_usize), |count| Some((count * 7).div_ceil(5))).take_while(|n| *n < 3000);
    // A method of high order is at its round-off by 400 steps.
    let floor = 10.0 * error(400).min(2e-13);
    let errors = counts.map(|count| (count as f64, error(count))).take_while(|(_, error)| *error > floor);
    let errors: Vec<_> = errors.collect();
    errors.windows(2).map(|pair| (pair[0].1 / pair[1].1).ln() / (pair[1].0 / pair[0].0).ln()).collect()
}

/// Asserts that the last two pairwise slopes are within 0.25 of the order.
///
/// From order 5 on they may be steeper: those methods are tuned to a leading error so small that the next
/// one rules until round-off does.
#[track_caller]
pub fn assert_order(name: &str, order: u32, error: impl FnMut(usize) -> f64) {
    let (slopes, expected) = (slopes(error), f64::from(order));
    let allowed = expected - 0.25..=expected + if order < 5 { 0.25 } else { f64::INFINITY };
    let last = slopes.last_chunk::<2>();
    assert!(
        last.is_some_and(|last| last.iter().all(|slope| allowed.contains(slope))),
        "{name}, of order {order}: {slopes:.2?}"
    );
}
