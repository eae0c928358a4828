//! The outcome of comparing lanes.

use core::ops::{BitAnd, BitOr, BitXor, Not};
use nalgebra::{SimdBool, SimdValue};

/// One truth value for each lane.
#[derive(Clone, Copy, Debug)]
pub struct Mask {
    pub(super) bits: u64,
    /// The bits that stand for a lane.
    full: u64,
}

impl Mask {
    #[inline(always)]
    pub(super) fn new(bits: u64, lanes: usize) -> Self {
        Self { bits, full: u64::MAX >> (64 - lanes) }
    }
}

macro_rules! logic {
    ($($Operator:ident $operator:ident),+) => {$(
        impl $Operator for Mask {
            type Output = Self;

            #[inline(always)]
            fn $operator(self, other: Self) -> Self {
                Self { bits: self.bits.$operator(other.bits), ..self }
            }
        }
    )+};
}

logic!(BitAnd bitand, BitOr bitor, BitXor bitxor);

impl Not for Mask {
    type Output = Self;

    #[inline(always)]
    fn not(self) -> Self {
        Self { bits: self.bits ^ self.full, ..self }
    }
}

impl SimdBool for Mask {
    #[inline(always)]
    fn bitmask(self) -> u64 {
        self.bits
    }

    #[inline(always)]
    fn and(self) -> bool {
        self.all()
    }

    #[inline(always)]
    fn or(self) -> bool {
        self.any()
    }

    #[inline(always)]
    fn xor(self) -> bool {
        self.bits.count_ones() % 2 == 1
    }

    #[inline(always)]
    fn all(self) -> bool {
        self.bits == self.full
    }

    #[inline(always)]
    fn any(self) -> bool {
        self.bits != 0
    }

    #[inline(always)]
    fn none(self) -> bool {
        !self.any()
    }

    #[inline(always)]
    fn if_else<X: SimdValue<SimdBool = Self>>(self, then: impl FnOnce() -> X, otherwise: impl FnOnce() -> X) -> X {
        then().select(self, otherwise())
    }

    #[inline(always)]
    fn if_else2<X: SimdValue<SimdBool = Self>>(
        self,
        then: impl FnOnce() -> X,
        second: (impl FnOnce() -> Self, impl FnOnce() -> X),
        otherwise: impl FnOnce() -> X,
    ) -> X {
        then().select(self, second.0().if_else(second.1, otherwise))
    }

    #[inline(always)]
    fn if_else3<X: SimdValue<SimdBool = Self>>(
        self,
        then: impl FnOnce() -> X,
        second: (impl FnOnce() -> Self, impl FnOnce() -> X),
        third: (impl FnOnce() -> Self, impl FnOnce() -> X),
        otherwise: impl FnOnce() -> X,
    ) -> X {
        then().select(self, second.0().if_else2(second.1, third, otherwise))
    }
}
