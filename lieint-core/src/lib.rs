//! The groups, solvers and built-in methods of lieint.
