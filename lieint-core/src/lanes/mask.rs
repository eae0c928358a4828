//! The outcome of comparing lanes.

use super::tabulate;
use core::ops::{BitAnd, BitOr, BitXor, Not};
use nalgebra::{SimdBool, SimdValue};

/// One truth value for each of `N` lanes.
#[derive(Clone, Copy, Debug)]
pub struct Mask<B, const N: usize>(pub(super) [B; N]);

macro_rules! logic {
    ($($Operator:ident $operator:ident $reduction:ident),+) => {$(
        impl<B: SimdBool, const N: usize> $Operator for Mask<B, N> {
            type Output = Self;

            #[inline(always)]
            fn $operator(self, other: Self) -> Self {
                Self(tabulate(inlined!(|lane| self.0[lane].$operator(other.0[lane]))))
            }
        }

        impl<B: SimdBool, const N: usize> Mask<B, N> {
            #[inline(always)]
            fn $reduction(self) -> B {
                let mut so_far = self.0[0];
                for lane in 1..N {
                    so_far = so_far.$operator(self.0[lane]);
                }
                so_far
            }
        }
    )+};
}

logic!(BitAnd bitand conjunction, BitOr bitor disjunction, BitXor bitxor parity);

impl<B: SimdBool, const N: usize> Not for Mask<B, N> {
    type Output = Self;

    #[inline(always)]
    fn not(self) -> Self {
        Self(tabulate(inlined!(|lane| !self.0[lane])))
    }
}

impl<B: SimdBool, const N: usize> SimdBool for Mask<B, N> {
    fn bitmask(self) -> u64 {
        let width = (self.0[0] | !self.0[0]).bitmask().count_ones();
        self.0.iter().rev().fold(0, |bits, lane| bits.unbounded_shl(width) | lane.bitmask())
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
        self.parity().xor()
    }

    #[inline(always)]
    fn all(self) -> bool {
        self.conjunction().all()
    }

    #[inline(always)]
    fn any(self) -> bool {
        self.disjunction().any()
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
