//! Where a state lives, and how a group moves it.
//!
//! The attributes choose one of these types from `group`, `frame` and `on`. Name one yourself to make a closure a
//! system, with [`Space::system`].

/// The part of a [`Space`] implementation that says that its rates are the algebra's own type.
macro_rules! rate_is_algebra {
    () => {
        type Rate = AlgebraOf<Self, T>;

        #[inline(always)]
        fn algebra(rate: &Self::Rate) -> AlgebraOf<Self, T> {
            *rate
        }

        #[inline(always)]
        fn rate(u: &AlgebraOf<Self, T>) -> Self::Rate {
            *u
        }
    };
}

#[macro_use]
mod action;
mod frame;
mod named;

pub use action::{Acting, Action, Adjoint, Coadjoint};
pub use frame::{Body, Frame, World};
pub use named::{Inferred, State};

use crate::arithmetic::Arithmetic;
use crate::coordinates::Value;
use crate::groups::LieGroup;
use crate::{Coordinates, Real};
use core::marker::PhantomData;

/// An element of the group that moves the space `S`.
pub(crate) type ElementOf<S, T, Lane = T> = <<S as Space<T>>::Group as LieGroup>::Element<Lane>;
/// An element of that group's algebra.
pub(crate) type AlgebraOf<S, T, Lane = T> = <<S as Space<T>>::Group as LieGroup>::Algebra<Lane>;

/// The states of one body, with the group that moves them.
pub trait Space<T: Real>: Value {
    /// The group.
    type Group: LieGroup;
    /// The side that the group acts from.
    type Frame: Frame;
    /// A point of the space.
    type State: Value;
    /// What a field returns: an element of the group's algebra, or a struct that names its parts.
    type Rate: Value + Copy;

    #[doc(hidden)]
    fn algebra(rate: &Self::Rate) -> AlgebraOf<Self, T>;

    #[doc(hidden)]
    fn rate(u: &AlgebraOf<Self, T>) -> Self::Rate;

    #[doc(hidden)]
    fn act(m: impl Arithmetic, g: &ElementOf<Self, T>, y: &Self::State) -> Self::State;

    /// See `LieGroup::renormalise`.
    #[doc(hidden)]
    #[inline(always)]
    fn renormalise(_: impl Arithmetic, y: &Self::State) -> Self::State {
        y.clone()
    }

    /// See `LieGroup::size`. A motion changes a point that the group acts on in proportion to the point's own size.
    #[doc(hidden)]
    #[inline(always)]
    fn size(_: &Self::State) -> AlgebraOf<Self, T> {
        Coordinates::filled(T::one())
    }

    #[doc(hidden)]
    fn is_finite(y: &Self::State) -> bool;
}

/// The group `G` itself: `g' = g ξ` in the [`Body`] frame, and `g' = ξ g` in the [`World`] frame.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Itself<G, F = Body>(PhantomData<(G, F)>);

impl<T: Real, G: LieGroup, F: Frame> Space<T> for Itself<G, F> {
    type Group = G;
    type Frame = F;
    type State = G::Element<T>;

    rate_is_algebra!();

    #[inline(always)]
    fn act(m: impl Arithmetic, g: &G::Element<T>, y: &G::Element<T>) -> G::Element<T> {
        F::then::<G, T>(m, y, g)
    }

    #[inline(always)]
    fn renormalise(m: impl Arithmetic, y: &G::Element<T>) -> G::Element<T> {
        G::renormalise(m, y)
    }

    #[inline(always)]
    fn size(y: &G::Element<T>) -> G::Algebra<T> {
        G::size(y)
    }

    #[inline(always)]
    fn is_finite(y: &G::Element<T>) -> bool {
        y.all_finite()
    }
}
