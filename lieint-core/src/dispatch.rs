//! Chooses the instruction set while the program runs.
//!
//! A default x86-64 build may use neither FMA nor AVX2, though nearly every such processor has both. So a kernel is
//! compiled once for each instruction set, inside a function that enables it. That reaches only what is inlined into
//! the function, which is why everything on a step's path is `#[inline(always)]` in an optimised build.

/// The arithmetic of every processor that this build runs on.
#[cfg(any(target_feature = "fma", all(target_arch = "aarch64", target_feature = "neon")))]
pub use crate::arithmetic::Fused as Baseline;
#[cfg(not(any(target_feature = "fma", all(target_arch = "aarch64", target_feature = "neon"))))]
pub use crate::arithmetic::Plain as Baseline;

macro_rules! instruction_set {
    ($(#[$meta:meta])* $Set:ident, $detect:ident) => {
        $(#[$meta])*
        #[cfg(all(feature = "std", target_arch = "x86_64"))]
        #[derive(Clone, Copy)]
        pub struct $Set(fearless_simd::$Set);

        #[cfg(all(feature = "std", target_arch = "x86_64"))]
        impl $Set {
            #[inline(always)]
            pub fn detect() -> Option<Self> {
                fearless_simd::Level::new().$detect().map(Self)
            }

            #[inline(always)]
            pub fn run<R>(self, kernel: impl FnOnce() -> R) -> R {
                fearless_simd::Simd::vectorize(self.0, kernel)
            }
        }

        $(#[$meta])*
        #[cfg(not(all(feature = "std", target_arch = "x86_64")))]
        #[derive(Clone, Copy)]
        pub enum $Set {}

        #[cfg(not(all(feature = "std", target_arch = "x86_64")))]
        impl $Set {
            #[inline(always)]
            pub fn detect() -> Option<Self> {
                None
            }

            pub fn run<R>(self, _: impl FnOnce() -> R) -> R {
                match self {}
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

/// Runs a kernel out of line, so that a caller that takes another path does not carry its code and stack.
#[inline(never)]
pub fn outlined<R>(kernel: impl FnOnce() -> R) -> R {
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
        } else if let Some(avx2) = $crate::dispatch::Avx2::detect() {
            avx2.run(inlined!(|| {
                let $m = $crate::arithmetic::Fused;
                $kernel
            }))
        } else {
            $crate::dispatch::outlined(inlined!(|| {
                let $m = $crate::dispatch::Baseline;
                $kernel
            }))
        }
    };
}
