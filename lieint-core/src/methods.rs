//! The built-in methods, for [`with`](crate::WithMethod::with).
//!
//! Each is generated from a file of coefficients, by the generator that serves the attributes, with the default
//! options. It runs on every space.

lieint_macros::builtin_methods!();
