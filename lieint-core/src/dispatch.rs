//! Chooses the instruction set while the program runs.
//!
//! A default x86-64 build may use neither FMA nor AVX2, though nearly every such processor has both. So a kernel is
//! compiled once for each instruction set, inside a function that enables it: [`Arithmetic::enter`]. That reaches only
//! what is inlined into the function, which is why the groups' kernels are `#[inline(always)]`.
//!
//! Each operation of a step enters anew. The compiler then simplifies an operation once, and not once for each stage,
//! which makes builds many times faster. It still inlines the short ones, and the long ones keep their instructions.

use crate::Real;
use crate::arithmetic::Arithmetic;

/// Whether the build may assume fused arithmetic.
const HAS_FMA: bool = cfg!(any(target_feature = "fma", all(target_arch = "aarch64", target_feature = "neon")));

/// Whether better instructions are looked for at run time.
const DETECTS: bool = cfg!(all(feature = "std", target_arch = "x86_64"));

/// The arithmetic of every processor that this build runs on.
#[derive(Clone, Copy, Debug)]
pub struct Baseline;

impl Arithmetic for Baseline {
    #[inline(always)]
    fn mul_add<T: Real>(self, a: T, b: T, c: T) -> T {
        if const { HAS_FMA } { a.simd_mul_add(b, c) } else { a * b + c }
    }

    /// Where this is only the fall-back for old processors, it is kept small.
    #[inline(always)]
    fn enter<R>(self, kernel: impl FnOnce() -> R) -> R {
        if const { DETECTS } { outlined(kernel) } else { crate::arithmetic::Plain.enter(kernel) }
    }
}

macro_rules! instruction_set {
    ($(#[$meta:meta])* $Set:ident, $detect:ident) => {
        $(#[$meta])*
        #[derive(Clone, Copy)]
        pub struct $Set(
            #[cfg(all(feature = "std", target_arch = "x86_64"))] fearless_simd::$Set,
            #[cfg(not(all(feature = "std", target_arch = "x86_64")))] core::convert::Infallible,
        );

        impl $Set {
            #[inline(always)]
            pub fn detect() -> Option<Self> {
                #[cfg(all(feature = "std", target_arch = "x86_64"))]
                return fearless_simd::Level::new().$detect().map(Self);
                #[cfg(not(all(feature = "std", target_arch = "x86_64")))]
                None
            }
        }

        impl Arithmetic for $Set {
            #[inline(always)]
            fn mul_add<T: Real>(self, a: T, b: T, c: T) -> T {
                a.simd_mul_add(b, c)
            }

            #[inline(always)]
            fn enter<R>(self, _kernel: impl FnOnce() -> R) -> R {
                #[cfg(all(feature = "std", target_arch = "x86_64"))]
                return fearless_simd::Simd::vectorize(self.0, _kernel);
                #[cfg(not(all(feature = "std", target_arch = "x86_64")))]
                match self.0 {}
            }
        }
    };
}

instruction_set! {
    /// Proof that the processor has AVX2 and FMA.
    Avx2, as_avx2
}

instruction_set! {
    /// Proof that the processor has AVX-512.
    Avx512, as_avx512
}

#[inline(never)]
fn outlined<R>(kernel: impl FnOnce() -> R) -> R {
    kernel()
}

/// Evaluates `$kernel` with `$m` as the fastest arithmetic that the processor has and the method allows.
///
/// A build with debug assertions does not inline a step, which would make each fused operation a library call.
macro_rules! dispatch {
    ($Method:ty, |$m:ident| $kernel:expr) => {
        if const { cfg!(debug_assertions) || <$Method>::PORTABLE } {
            let $m = $crate::arithmetic::Plain;
            $kernel
        } else if let Some($m) = $crate::dispatch::Avx512::detect() {
            $crate::arithmetic::Arithmetic::enter($m, inlined!(|| $kernel))
        } else if let Some($m) = $crate::dispatch::Avx2::detect() {
            $crate::arithmetic::Arithmetic::enter($m, inlined!(|| $kernel))
        } else {
            let $m = $crate::dispatch::Baseline;
            $crate::arithmetic::Arithmetic::enter($m, inlined!(|| $kernel))
        }
    };
}
