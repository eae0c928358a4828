//! The path within one step: `y(θ) = exp(u(θ)) · y(0)`, with `u` a polynomial, so that it stays on the manifold.
//!
//! `u(θ) = θ u(1) + θ (1 - θ) Σ_j (2θ - 1)^j c_j`. This form meets both ends exactly, and its coefficients stay small
//! at degrees where those of plain powers would swamp `f32`. A curve is the list of the scalars of `u(1)`, `c_0`,
//! `c_1`, … for one body after another.

use crate::arithmetic::Plain;
use crate::groups::LieGroup;
use crate::space::{AlgebraOf, Space};
use crate::{Coordinates, Real};
use core::iter;

/// The factors of `u(1)`, `c_0`, `c_1`, … in `u(θ)`.
pub fn basis<T: Real>(theta: T) -> impl Iterator<Item = T> {
    let centred = theta + theta - T::one();
    iter::once(theta).chain(iter::successors(Some(theta * (T::one() - theta)), move |factor| Some(*factor * centred)))
}

/// Moves the states at a step's start to the fraction `theta` of it.
pub fn advance<T: Real, P: Space<T>>(curve: &[T], theta: T, states: &mut [P::State]) {
    let length = curve.len() / states.len().max(1);
    for (body, state) in states.iter_mut().enumerate() {
        let mut u = AlgebraOf::<P, T>::filled(T::zero());
        for (term, factor) in curve[body * length..][..length].chunks(AlgebraOf::<P, T>::LEN).zip(basis(theta)) {
            u = u.plus_times(Plain, factor, &Coordinates::build(|index| term[index]));
        }
        *state = P::renormalise(Plain, &P::act(Plain, &P::Group::exp(&u), state));
    }
}
