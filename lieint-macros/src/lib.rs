//! The procedural macros of lieint.
