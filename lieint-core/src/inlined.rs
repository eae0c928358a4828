//! Closures that are certain to be inlined: see the module `dispatch` for why they must be.

/// Marks a closure `#[inline(always)]`, without the three lines that this takes when it is written out.
/// Rust takes the attribute only on an argument, so a closure that is to be stored is written `inlined!(let |x| …)`.
macro_rules! inlined {
    (let $($closure:tt)+) => {
        core::convert::identity(inlined!($($closure)+))
    };
    ($($closure:tt)+) => {
        #[inline(always)]
        $($closure)+
    };
}
