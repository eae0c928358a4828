//! simba's traits, which make lanes a scalar for nalgebra. Nearly every function goes lane by lane.

use super::{Lanes, Mask, tabulate};
use crate::Real;
use nalgebra::{SimdComplexField, SimdPartialOrd, SimdRealField, SimdValue};
use simba::simd::SimdSigned;

macro_rules! constants {
    ($($name:ident)+) => {$(
        #[inline(always)]
        fn $name() -> Self {
            Self::repeat(T::$name())
        }
    )+};
}

macro_rules! unary {
    ($Trait:ident: $($name:ident)+) => {$(
        #[inline(always)]
        fn $name(self) -> Self {
            self.each(<T as $Trait>::$name)
        }
    )+};
}

macro_rules! binary {
    ($($name:ident)+) => {$(
        #[inline(always)]
        fn $name(self, other: Self) -> Self {
            self.pairwise(other, T::$name)
        }
    )+};
}

macro_rules! comparisons {
    ($($name:ident)+) => {$(
        #[inline(always)]
        fn $name(self, other: Self) -> Self::SimdBool {
            Mask(tabulate(inlined!(|lane| self.0[lane].$name(other.0[lane]))))
        }
    )+};
}

macro_rules! reductions {
    ($($name:ident by $combine:expr;)+) => {$(
        #[inline(always)]
        fn $name(self) -> T::Element {
            self.reduce($combine).$name()
        }
    )+};
}

#[allow(unsafe_code, reason = "simba declares two methods unsafe; here they check their index like the safe ones")]
impl<T: Real, const N: usize> SimdValue for Lanes<T, N> {
    const LANES: usize = N * T::LANES;
    type Element = T::Element;
    type SimdBool = Mask<T::SimdBool, N>;

    #[inline(always)]
    fn splat(x: T::Element) -> Self {
        Self::repeat(T::splat(x))
    }

    #[inline(always)]
    fn extract(&self, lane: usize) -> T::Element {
        self.0[lane / T::LANES].extract(lane % T::LANES)
    }

    #[inline(always)]
    unsafe fn extract_unchecked(&self, lane: usize) -> T::Element {
        self.extract(lane)
    }

    #[inline(always)]
    fn replace(&mut self, lane: usize, x: T::Element) {
        self.0[lane / T::LANES].replace(lane % T::LANES, x);
    }

    #[inline(always)]
    unsafe fn replace_unchecked(&mut self, lane: usize, x: T::Element) {
        self.replace(lane, x);
    }

    #[inline(always)]
    fn select(self, mask: Self::SimdBool, other: Self) -> Self {
        Self(tabulate(inlined!(|lane| self.0[lane].select(mask.0[lane], other.0[lane]))))
    }
}

impl<T: Real, const N: usize> SimdPartialOrd for Lanes<T, N> {
    comparisons!(simd_gt simd_lt simd_ge simd_le simd_eq simd_ne);
    binary!(simd_max simd_min);
    reductions! {
        simd_horizontal_min by T::simd_min;
        simd_horizontal_max by T::simd_max;
    }

    #[inline(always)]
    fn simd_clamp(self, min: Self, max: Self) -> Self {
        self.simd_max(min).simd_min(max)
    }
}

impl<T: Real, const N: usize> SimdSigned for Lanes<T, N> {
    #[inline(always)]
    fn simd_abs(&self) -> Self {
        self.simd_modulus()
    }

    #[inline(always)]
    fn simd_abs_sub(&self, other: &Self) -> Self {
        self.pairwise(*other, |x, y| x.simd_abs_sub(&y))
    }

    #[inline(always)]
    fn simd_signum(&self) -> Self {
        self.each(|x| SimdSigned::simd_signum(&x))
    }

    #[inline(always)]
    fn is_simd_positive(&self) -> Self::SimdBool {
        Mask(tabulate(|lane| self.0[lane].is_simd_positive()))
    }

    #[inline(always)]
    fn is_simd_negative(&self) -> Self::SimdBool {
        Mask(tabulate(|lane| self.0[lane].is_simd_negative()))
    }
}

impl<T: Real, const N: usize> SimdComplexField for Lanes<T, N> {
    type SimdRealField = Self;

    unary! {
        SimdComplexField:
        simd_real simd_imaginary simd_modulus simd_modulus_squared simd_argument simd_norm1 simd_signum simd_abs
        simd_floor simd_ceil simd_round simd_trunc simd_fract simd_recip simd_conjugate simd_sqrt simd_cbrt
        simd_tan simd_asin simd_acos simd_atan simd_sinh simd_cosh simd_tanh simd_asinh simd_acosh simd_atanh
        simd_sinc simd_sinhc simd_cosc simd_coshc simd_log2 simd_log10 simd_ln simd_ln_1p simd_exp simd_exp2 simd_exp_m1
    }
    binary!(simd_scale simd_unscale simd_hypot simd_log simd_powf simd_powc);
    reductions! {
        simd_horizontal_sum by T::add;
        simd_horizontal_product by T::mul;
    }

    #[inline(always)]
    fn from_simd_real(real: Self) -> Self {
        real
    }

    #[inline(always)]
    fn simd_to_exp(self) -> (Self, Self) {
        (self.simd_modulus(), self.each(|x| x.simd_to_exp().1))
    }

    #[inline(always)]
    fn simd_mul_add(self, factor: Self, term: Self) -> Self {
        Self(tabulate(inlined!(|lane| self.0[lane].simd_mul_add(factor.0[lane], term.0[lane]))))
    }

    #[inline(always)]
    fn simd_powi(self, power: i32) -> Self {
        self.each(inlined!(|x| x.simd_powi(power)))
    }

    #[inline(always)]
    fn simd_sin_cos(self) -> (Self, Self) {
        self.sin_cos()
    }

    #[inline(always)]
    fn simd_sin(self) -> Self {
        self.sin_cos().0
    }

    #[inline(always)]
    fn simd_cos(self) -> Self {
        self.sin_cos().1
    }
}

impl<T: Real, const N: usize> SimdRealField for Lanes<T, N> {
    binary!(simd_copysign simd_atan2);
    constants! {
        simd_default_epsilon simd_pi simd_two_pi simd_frac_pi_2 simd_frac_pi_3 simd_frac_pi_4 simd_frac_pi_6
        simd_frac_pi_8 simd_frac_1_pi simd_frac_2_pi simd_frac_2_sqrt_pi simd_e simd_log2_e simd_log10_e simd_ln_2
        simd_ln_10
    }
}
