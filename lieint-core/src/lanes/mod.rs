//! Several scalars side by side, as one [`Real`].
//!
//! The lanes are a plain array, and every operation is a short loop that is always inlined. So the type names no
//! instruction set: the compiler gives it that of the function that it lands in, which is chosen at run time.

mod mask;
mod operators;
mod real_field;
mod trigonometry;

pub use mask::Mask;

use crate::{Coordinates, Real};

/// `N` scalars that every operation treats alike.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Lanes<T, const N: usize>([T; N]);

/// `core::array::from_fn`, but certain to be inlined.
#[inline(always)]
fn tabulate<X: Copy, const N: usize>(mut entry: impl FnMut(usize) -> X) -> [X; N] {
    let mut entries = [entry(0); N];
    for (lane, slot) in entries.iter_mut().enumerate().skip(1) {
        *slot = entry(lane);
    }
    entries
}

impl<T: Real, const N: usize> Lanes<T, N> {
    /// `x` in every lane.
    #[inline(always)]
    pub fn repeat(x: T) -> Self {
        Self([x; N])
    }

    /// Puts `N` values side by side, in the type that has their coordinates in lanes.
    #[inline(always)]
    pub fn pack<A, B, Wide: Coordinates<Self, A>>(values: &[impl Coordinates<T, B>; N]) -> Wide {
        Wide::build(inlined!(|index| Self(tabulate(inlined!(|lane| values[lane].at(index))))))
    }

    /// The value in one lane.
    #[inline(always)]
    pub fn unpack<A, B, One: Coordinates<T, B>>(wide: &impl Coordinates<Self, A>, lane: usize) -> One {
        One::build(inlined!(|index| wide.at(index).0[lane]))
    }

    /// [`pack`](Self::pack) for values that are made one after another, which the compiler may do in lanes too.
    #[inline(always)]
    pub(crate) fn gather<A, B, Wide: Coordinates<Self, A>, One: Coordinates<T, B>>(
        mut value: impl FnMut(usize) -> One,
    ) -> Wide {
        let mut values = [One::filled(T::zero()); N];
        for (lane, slot) in values.iter_mut().enumerate() {
            *slot = value(lane);
        }
        Self::pack(&values)
    }

    #[inline(always)]
    fn each(self, apply: impl Fn(T) -> T) -> Self {
        Self(tabulate(inlined!(|lane| apply(self.0[lane]))))
    }

    #[inline(always)]
    fn pairwise(self, other: Self, apply: impl Fn(T, T) -> T) -> Self {
        Self(tabulate(inlined!(|lane| apply(self.0[lane], other.0[lane]))))
    }

    #[inline(always)]
    fn reduce(self, combine: impl Fn(T, T) -> T) -> T {
        self.0[1..].iter().fold(self.0[0], |so_far, x| combine(so_far, *x))
    }
}
