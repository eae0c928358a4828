//! Plans: their orders on matrices, their commutators, and the form that the emitter relies on.

mod counts;
mod form;
mod interpreter;
mod orders;
mod tableaux;
