//! An error estimate for a method that has no embedded one: the step is taken whole, and again in two halves.
//!
//! The gap between the results is about the error of the whole step, and `2^p - 1` times that of the halves. The run
//! goes on from the halves with their error taken out, which gains an order, as an embedded pair does.

use super::ErrorKind;
use super::driver::Driver;
use crate::arithmetic::Plain;
use crate::step::{Attempt, Bodies, Flow, Sum};

pub fn attempt<B: Bodies>(
    driver: &dyn Driver<B>,
    flow: &Flow<B, Plain>,
    y: &B::Point,
    first_rate: &B::Vector,
) -> Result<Attempt<B>, ErrorKind> {
    let whole = driver.attempt(flow, y, first_rate, None)?;
    let first = driver.attempt(&flow.portion(0.0, 0.5), y, first_rate, None)?;
    let middle_rate = first.last_rate.unwrap_or_else(|| flow.field(0.5, &first.state));
    let second = driver.attempt(&flow.portion(0.5, 1.0), &first.state, &middle_rate, None)?;

    let halves = flow.then(&first.motion, &second.motion);
    let error = flow.gap(&whole.motion, &halves);
    let share = 1.0 / (libm::exp2(driver.properties().order.into()) - 1.0);
    let motion = flow.then(&halves, &flow.exp(&flow.sum(share, &error).done()));
    Ok(Attempt {
        state: flow.finish(&motion, y),
        motion,
        increment: whole.increment,
        error: Some(error),
        last_rate: None,
        stiff: whole.stiff,
    })
}
