//! What the checks found, for people to read.

use super::structure::{Exponential, Structure};
use super::{Algebra, MinimalPolynomial};
use std::fmt;

/// The facts about an algebra.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Summary {
    /// The number of elements in the basis.
    pub dimension: usize,
    /// The number of structure constants `c_ij^k` with `i < j` that are not zero.
    pub constants: usize,
    /// The most elements that a bracket can nest and not be zero: 1 if commutative, and `None` if not nilpotent.
    pub nilpotency_class: Option<usize>,
    /// The matrices, if there are any.
    pub matrices: Option<Matrices>,
    /// How `exp` is computed.
    pub exp: Route,
    /// How `dexpinv` is computed.
    pub dexpinv: Route,
}

/// The kind of an algebra's matrices.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Matrices {
    /// The number of rows.
    pub size: usize,
    /// Whether the entries are complex.
    pub complex: bool,
    /// Whether they are the adjoint representation, for want of any other.
    pub adjoint: bool,
}

/// A way to compute a function of the algebra.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Route {
    /// The algebra is nilpotent, so every series ends, and the group law is the Baker-Campbell-Hausdorff formula.
    Nilpotent,
    /// A closed form, from this minimal polynomial.
    ClosedForm(MinimalPolynomial),
    /// A closed form, from the characteristic polynomial of a matrix in su(3).
    Cubic,
    /// Scaling and squaring.
    Squaring,
    /// A series, summed until it has converged.
    Series,
}

impl Algebra {
    /// The facts about this algebra.
    pub fn summary(&self) -> Summary {
        let (nilpotency_class, embedding, adjoint, exp, dexpinv) = match &self.structure {
            Structure::Nilpotent { class, embedding } => {
                (Some(*class), embedding.as_ref(), false, Route::Nilpotent, Route::Nilpotent)
            }
            Structure::Matrices(group) => {
                let exp = match &group.embedding.exponential {
                    Exponential::Closed { form, .. } => Route::ClosedForm(form.polynomial),
                    Exponential::Cubic => Route::Cubic,
                    _ => Route::Squaring,
                };
                let dexpinv = group.ad.as_ref().map_or(Route::Series, |form| Route::ClosedForm(form.polynomial));
                (None, Some(&group.embedding), group.is_adjoint, exp, dexpinv)
            }
        };
        let matrices = embedding.map(|to| Matrices { size: to.size, complex: to.complex, adjoint });
        Summary { dimension: self.basis.len(), constants: self.constants, nilpotency_class, matrices, exp, dexpinv }
    }
}

impl fmt::Display for Matrices {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(out, "{0}×{0}, {1}", self.size, if self.complex { "complex" } else { "real" })?;
        out.write_str(if self.adjoint { " (the adjoint representation)" } else { "" })
    }
}

impl fmt::Display for Route {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match *self {
            Self::Nilpotent => out.write_str("finite series"),
            Self::ClosedForm(MinimalPolynomial { zeros, multiplicity }) => {
                let (power, square) = (["", "X ", "X² "][zeros.min(2)], if multiplicity > 1 { "²" } else { "" });
                write!(out, "closed form, from {power}(X² + q){square} = 0")
            }
            Self::Cubic => out.write_str("closed form, from X³ + q X = det X"),
            Self::Squaring => out.write_str("scaling and squaring"),
            Self::Series => out.write_str("series"),
        }
    }
}
