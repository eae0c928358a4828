//! Commutator-free schemes, read from text and checked.
//!
//! With `k_j = h ξ(t + c_j h, Y_j)`, every stage `Y_i` and the result start from the step's first state and apply
//! their rows in turn, `Y ← exp(Σ_j row_j k_j) · Y`.

mod composition;

pub use composition::{Composition, Point, Step};

use crate::number::Number;

/// An explicit commutator-free scheme whose rows fit and whose orders are known.
#[derive(Clone, Debug, PartialEq)]
pub struct Scheme {
    /// The title that the text gives, if any.
    pub name: Option<String>,
    /// Where the method was published, if the text says.
    pub citation: Option<String>,
    /// The nodes, one for each stage.
    pub c: Vec<Number>,
    /// For each stage, its exponentials from first to last. Each is a row of one weight for each stage, not all zero.
    pub stages: Vec<Vec<Vec<Number>>>,
    /// The step's result.
    pub output: Product,
    /// The result of the embedded method.
    pub embedded: Option<Product>,
    /// Williamson's coefficients, where the text gives them. `stages` and `output` then hold the same method.
    pub low_storage: Option<LowStorage>,
    /// Whether the order holds for `y' = ξ(t) y` only. No stage then has an exponential.
    pub linear_only: bool,
    /// How far the coefficients may be from those of the true method, or 0 where they meet its conditions exactly.
    pub uncertainty: f64,
}

/// A product of exponentials, with the order that it gives.
#[derive(Clone, Debug, PartialEq)]
pub struct Product {
    /// The exponentials from first to last, each a row of one weight for each stage.
    pub rows: Vec<Vec<Number>>,
    /// The order on a Lie group.
    pub order: u32,
}

/// A scheme in Williamson's 2N-storage form: for each stage, `D ← a_i D + k_i` and then `Y ← exp(b_i D) · Y`.
#[derive(Clone, Debug, PartialEq)]
pub struct LowStorage {
    /// How much of the increment each stage keeps. The first is 0.
    pub a: Vec<Number>,
    /// How far each stage moves along the increment.
    pub b: Vec<Number>,
}
