//! Commutator-free schemes, read from text and checked.
//!
//! With `k_j = h ξ(t + c_j h, Y_j)`, every stage `Y_i` and the result start from the step's first state and apply
//! their rows in turn, `Y ← exp(Σ_j row_j k_j) · Y`.

mod check;
mod composition;
mod draft;
mod forests;
mod keyed;
mod plain;
mod series;

pub use composition::{Composition, Point, Step};
pub use draft::MAX_EXPONENTIALS;

use crate::Error;
use crate::number::Number;
use crate::order::ball::MAX_ORDER;
use crate::tableau::{self, Failures};
use crate::text::{self, document};
use draft::Draft;
use series::Series;
use std::path::Path;

/// Reads and checks a scheme: rows of exponentials, Williamson's coefficients, or a Butcher tableau in any layout,
/// which is taken as a Crouch-Grossman method.
pub fn read(text: &str) -> Result<Scheme, Error> {
    let text = text::clean(text)?;
    let draft = match document::parse(&text) {
        Ok(root) if keyed::is_scheme(&root) => keyed::read(&root)?,
        _ => match plain::find(&text) {
            Some(root) => keyed::read(&root?)?,
            None => Draft::crouch_grossman(&tableau::read_with(&text, tableau::check::check)?.0)?,
        },
    };
    check::check(draft)
}

/// Reads and checks the scheme in a file. An error names the file.
pub fn read_file(path: impl AsRef<Path>) -> Result<Scheme, Error> {
    text::read_file(path.as_ref(), read)
}

/// Whether the text is meant as a scheme, sound or not. A Butcher tableau is not, unless it says
/// `crouch_grossman = true`.
pub fn is_scheme(text: &str) -> bool {
    document::parse(text).is_ok_and(|root| keyed::is_scheme(&root)) || plain::find(text).is_some()
}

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

impl Scheme {
    /// Whether the last stage is taken at the step's result, so that it serves as the next step's first.
    pub fn is_fsal(&self) -> bool {
        self.stages.last() == Some(&self.output.rows)
    }

    /// The decimal digits to which the coefficients hold, or `None` where they are exact.
    pub fn digits(&self) -> Option<u32> {
        tableau::digits(self.uncertainty, self.stages.iter().flatten().chain(&self.output.rows).flatten())
    }

    /// Why the orders are no higher. A product of order 8 has no failure, since no higher order is checked.
    pub fn first_failure(&self) -> Failures {
        let composition = self.composition();
        let mut series = Series::new(&composition, self.linear_only, |_| 0.0);
        let weights = series.worst(composition.output, self.output.order + 1);
        let embedded = composition.embedded.zip(self.embedded.as_ref());
        Failures { weights, embedded: embedded.and_then(|(point, product)| series.worst(point, product.order + 1)) }
    }

    /// Refuses a scheme of less than this order, with the worst condition that it fails.
    pub fn require_order(&self, order: u32) -> Result<(), Error> {
        let found = self.output.order;
        if order <= found {
            return Ok(());
        }
        Err(Error::new(match self.first_failure().weights {
            Some(failure) => {
                format!("expected order {order}, but the scheme has order {found} on a Lie group: {failure}")
            }
            None => format!("expected order {order}, but the orders of schemes are checked only through {MAX_ORDER}"),
        }))
    }
}
