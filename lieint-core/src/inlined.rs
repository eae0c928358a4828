//! Closures that are certain to be inlined: see the module `dispatch` for why they must be.

/// Marks a closure `#[inline(always)]`, without the three lines that this takes when it is written out.
macro_rules! inlined {
    ($($closure:tt)+) => {
        #[inline(always)]
        $($closure)+
    };
}
