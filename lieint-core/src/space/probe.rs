//! Lets generated code ask whether a state holds its rotations as matrices, which a type alias hides from a macro.

use crate::groups::{LieGroup, SO3, SO3Matrix};
use core::marker::PhantomData;

/// `Same::<A, B>::YES` tells whether two types are one: an inherent constant is found before a trait's.
pub struct Same<A, B>(PhantomData<(A, B)>);

impl<A> Same<A, A> {
    pub const YES: bool = true;
}

pub trait Otherwise {
    const YES: bool = false;
}

impl<A, B> Otherwise for Same<A, B> {}

/// [`SO3Matrix`] if `MATRICES`, and else [`SO3`].
pub type Rotations<const MATRICES: bool> = <() as Choice<MATRICES>>::Group;

pub trait Choice<const MATRICES: bool> {
    type Group: LieGroup;
}

impl Choice<true> for () {
    type Group = SO3Matrix;
}

impl Choice<false> for () {
    type Group = SO3;
}
