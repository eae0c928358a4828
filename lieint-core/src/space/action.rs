//! Spaces that a group acts on from the left: `y' = ξ · y`.

use super::{AlgebraOf, ElementOf, Space, World};
use crate::arithmetic::{Arithmetic, Plain};
use crate::coordinates::Value;
use crate::groups::{GL, LieGroup, SE2, SE3, SL, SO, SO2, SO3, SU, Sp, U, matrix};
use crate::lanes::{Holding, Lanes};
use crate::{Coordinates, Real};
use core::marker::PhantomData;
use nalgebra::{Complex, Isometry2, Isometry3, SMatrix, UnitComplex, UnitQuaternion, Vector2, Vector3};

/// A type that the group `G` acts on. Implement this to write `on = YourType`.
///
/// The type also needs `Clone`, `Debug` and `PartialEq`.
#[diagnostic::on_unimplemented(
    message = "`{G}` does not act on `{Self}`",
    note = "for a type of your own, implement `lieint::Action<{G}, {T}>`"
)]
pub trait Action<G: LieGroup, T: Real = f64>: Value {
    /// `g · y`. It must be a left action: `g · (h · y) = (g h) · y`.
    fn act(g: &G::Element<T>, y: &Self) -> Self;

    /// Whether the state is usable. The default finds any NaN, as the one value that differs from itself.
    #[allow(clippy::eq_op)]
    fn is_finite(&self) -> bool {
        self == self
    }

    #[doc(hidden)]
    #[inline(always)]
    fn act_in(_: impl Arithmetic, g: &G::Element<T>, y: &Self) -> Self {
        Self::act(g, y)
    }
}

/// Implements [`Action`] for a type that has coordinates, from its kernel.
macro_rules! action {
    (impl[$($generics:tt)*] $Group:ty, $Y:ty, |$m:ident, $g:ident: $Element:ty, $y:ident| $moved:expr) => {
        impl<T: Real, $($generics)*> $crate::Action<$Group, T> for $Y {
            fn act(g: &$Element, y: &Self) -> Self {
                <Self as $crate::Action<$Group, T>>::act_in(Plain, g, y)
            }

            #[inline(always)]
            fn is_finite(&self) -> bool {
                Coordinates::<T>::all_finite(self)
            }

            #[inline(always)]
            fn act_in($m: impl Arithmetic, $g: &$Element, $y: &Self) -> Self {
                $moved
            }
        }
    };
}

action!(impl[] SO2, Vector2<T>, |m, g: UnitComplex<T>, y| {
    Coordinates::<T>::copy_of(&SO2::compose_in(m, g, &Coordinates::<T>::copy_of(y)))
});
action!(impl[] SO3, Vector3<T>, |m, g: UnitQuaternion<T>, y| SO3::adjoint_in(m, g, y));
action!(impl[] SE2, Vector2<T>, |m, g: Isometry2<T>, y| {
    <Self as Action<SO2, T>>::act_in(m, &g.rotation, y).plus(&g.translation.vector)
});
action!(impl[] SE3, Vector3<T>, |m, g: Isometry3<T>, y| SO3::adjoint_in(m, &g.rotation, y).plus(&g.translation.vector));

/// A matrix group multiplies a vector, or several side by side as the columns of a matrix.
macro_rules! linear_actions {
    ($($Group:ident of $Entry:ty: $($Component:ty),+;)+) => {$($(
        action!(
            impl[const N: usize, const C: usize] $Group<N>,
            SMatrix<$Component, N, C>,
            |m, g: SMatrix<$Entry, N, N>, y| matrix::product::<T, _, _>(m, g, y)
        );
    )+)+};
}

linear_actions! {
    SO of T: T, Complex<T>;
    SL of T: T, Complex<T>;
    GL of T: T, Complex<T>;
    Sp of T: T, Complex<T>;
    SU of Complex<T>: Complex<T>;
    U of Complex<T>: Complex<T>;
}

/// The values of type `Y`, moved by their [`Action`].
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Acting<G, Y>(PhantomData<(G, Y)>);

/// The algebra of `G`, moved by conjugation: `y' = [ξ, y]`.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Adjoint<G>(PhantomData<G>);

/// The dual of the algebra of `G`: `y' = -ad*_ξ y`.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Coadjoint<G>(PhantomData<G>);

impl<T: Real, G: LieGroup, Y: Action<G, T>> Space<T> for Acting<G, Y> {
    type Group = G;
    type Frame = World;
    type State = Y;
    // Nothing says what `Y` would be in lanes.
    type Packed<const N: usize, H: Holding> = [Y; N];

    rate_is_algebra!();

    #[inline(always)]
    fn pack<const N: usize, H: Holding>(states: &[Y]) -> [Y; N] {
        core::array::from_fn(|lane| states[lane.min(states.len() - 1)].clone())
    }

    #[inline(always)]
    fn unpack<const N: usize, H: Holding>(packed: &[Y; N], lane: usize) -> Y {
        packed[lane].clone()
    }

    #[inline(always)]
    fn act_packed<const N: usize, H: Holding, const RENORMALISE: bool>(
        m: impl Arithmetic,
        g: &G::Element<Lanes<T, N, H>>,
        states: &mut [Y; N],
    ) {
        for (lane, y) in states.iter_mut().enumerate() {
            *y = Y::act_in(m, &Lanes::<T, N, H>::unpack(g, lane), y);
        }
    }

    #[inline(always)]
    fn act(m: impl Arithmetic, g: &G::Element<T>, y: &Y) -> Y {
        Y::act_in(m, g, y)
    }

    #[inline(always)]
    fn is_finite(y: &Y) -> bool {
        y.is_finite()
    }
}

macro_rules! orbit_space {
    ($Orbit:ident, $State:ident, $kernel:ident) => {
        impl<T: Real, G: LieGroup> Space<T> for $Orbit<G> {
            type Group = G;
            type Frame = World;
            type State = G::$State<T>;

            rate_is_algebra!();
            packed_as!($State, |m, g, y| G::$kernel::<Lanes<T, N, H>>(m, g, y));

            #[inline(always)]
            fn act(m: impl Arithmetic, g: &G::Element<T>, y: &Self::State) -> Self::State {
                G::$kernel(m, g, y)
            }

            #[inline(always)]
            fn is_finite(y: &Self::State) -> bool {
                y.all_finite()
            }
        }
    };
}

orbit_space!(Adjoint, Algebra, adjoint_in);
orbit_space!(Coadjoint, Dual, coadjoint_in);
