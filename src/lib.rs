//! Lie group integrators, generated at compile time.
