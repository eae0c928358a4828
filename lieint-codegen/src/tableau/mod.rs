//! Butcher tableaux, read from text and checked.

use crate::number::Number;

/// A Butcher tableau whose rows sum to their nodes and whose orders are known.
#[derive(Clone, Debug, PartialEq)]
pub struct Tableau {
    /// The title that the text gives, if any.
    pub name: Option<String>,
    /// Where the method was published, if the text says.
    pub citation: Option<String>,
    /// The nodes, one for each stage.
    pub c: Vec<Number>,
    /// The square matrix of stage weights, by rows.
    pub a: Vec<Vec<Number>>,
    /// The method's own weights: of two rows, the one of higher order.
    pub weights: Weights,
    /// The weights of the embedded method. They sum to 1, also where the text gave an error row.
    pub embedded: Option<Weights>,
    /// The tableau's own dense output.
    pub interpolant: Option<Interpolant>,
    /// How far the coefficients may be from those of the true method, or 0 where they meet its conditions exactly.
    pub uncertainty: f64,
}

/// A row of weights, with the order that it gives.
#[derive(Clone, Debug, PartialEq)]
pub struct Weights {
    /// One weight for each stage.
    pub b: Vec<Number>,
    /// The classical order.
    pub order: u32,
}

/// A continuous extension, `u(θ) = h Σ_i b_i(θ) k_i`, over the tableau's stages and any stages of its own.
#[derive(Clone, Debug, PartialEq)]
pub struct Interpolant {
    /// The nodes of the extra stages.
    pub c: Vec<Number>,
    /// For each extra stage, its weights on all the stages before it.
    pub a: Vec<Vec<Number>>,
    /// For each stage, the extra ones last, the coefficients of θ, θ², … in `b_i(θ)`. The rows are equally long.
    pub b: Vec<Vec<Number>>,
    /// The order that holds for every θ.
    pub order: u32,
}

impl Tableau {
    /// The number of stages.
    pub fn stages(&self) -> usize {
        self.c.len()
    }

    /// Whether each stage depends on earlier ones only.
    pub fn is_explicit(&self) -> bool {
        self.a.iter().enumerate().all(|(stage, row)| row[stage..].iter().all(Number::is_zero))
    }

    /// Whether the first stage is taken at the step's start and the last at its end, so that the last serves as
    /// the next step's first.
    pub fn is_fsal(&self) -> bool {
        self.a.last() == Some(&self.weights.b) && self.a[0].iter().all(Number::is_zero)
    }
}
