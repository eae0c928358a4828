//! Exact structure constants, and what follows from them alone.
//!
//! The table is kept as the matrices `ad e_i`, whose column `j` is `[e_i, e_j]`. Setting a bracket sets its reverse too,
//! so antisymmetry holds by construction. The Jacobi identity is summed for every triple, and the nilpotency class is
//! the length of the lower central series `g, [g, g], [g, [g, g]], …`.

use super::sparse::{Budget, Matrix, Span, Vector};
use crate::Error;

/// The brackets of a basis.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) struct Table {
    /// The matrices `ad e_i`.
    pub ad: Vec<Matrix>,
}

/// Every `(i, j)` with `i < j < dimension`.
pub(super) fn pairs(dimension: usize) -> impl Iterator<Item = (usize, usize)> {
    (0..dimension).flat_map(move |i| (i + 1..dimension).map(move |j| (i, j)))
}

impl Table {
    pub fn commutative(dimension: usize) -> Self {
        Self { ad: vec![Matrix::zero(dimension); dimension] }
    }

    pub fn bracket(&self, i: usize, j: usize) -> &Vector {
        &self.ad[i].columns[j]
    }

    pub fn set(&mut self, i: usize, j: usize, bracket: Vector) {
        self.ad[j].columns[i] = bracket.negated();
        self.ad[i].columns[j] = bracket;
    }

    /// The number of constants `c_ij^k` with `i < j` that are not zero.
    pub fn constants(&self) -> usize {
        pairs(self.ad.len()).map(|(i, j)| self.bracket(i, j).entries().len()).sum()
    }

    /// Refuses the table at the first triple that breaks the Jacobi identity.
    pub fn check_jacobi(&self, basis: &[String], budget: &Budget) -> Result<(), Error> {
        for (i, j) in pairs(basis.len()) {
            for k in j + 1..basis.len() {
                let mut residual = Vector::default();
                for (a, b, c) in [(i, j, k), (j, k, i), (k, i, j)] {
                    self.ad[a].add_applied(self.bracket(b, c), &mut residual, budget)?;
                }
                if !residual.is_zero() {
                    let (x, y, z) = (&basis[i], &basis[j], &basis[k]);
                    return Err(Error::new(format!(
                        "the Jacobi identity fails for ({x}, {y}, {z}): \
                         [{x}, [{y}, {z}]] + [{y}, [{z}, {x}]] + [{z}, [{x}, {y}]] is {}, not 0{}",
                        residual.written_in(basis),
                        rounding_hint(&residual),
                    )));
                }
            }
        }
        Ok(())
    }

    /// The most elements that a bracket can nest and not be zero, if there is such a number.
    pub fn nilpotency_class(&self, budget: &Budget) -> Result<Option<usize>, Error> {
        let mut ideal: Vec<_> = (0..self.ad.len()).map(Vector::unit).collect();
        let mut class = 0;
        while !ideal.is_empty() {
            let (mut span, mut next) = (Span::default(), Vec::new());
            for (ad, member) in self.ad.iter().flat_map(|ad| ideal.iter().map(move |member| (ad, member))) {
                let bracket = ad.applied(member, budget)?;
                if !bracket.is_zero() && span.insert(bracket.clone(), budget)?.is_none() {
                    next.push(bracket);
                }
                if span.dimension() == ideal.len() {
                    return Ok(None);
                }
            }
            (ideal, class) = (next, class + 1);
        }
        Ok(Some(class))
    }
}

/// Advice for a discrepancy so small that it looks like a root written as a decimal.
pub(super) fn rounding_hint(discrepancy: &Vector) -> &'static str {
    match discrepancy.entries().all(|(_, entry)| entry.to_f64().abs() < 2e-3) {
        true => "; the check is exact, so write a number such as 0.866 as `sqrt(3)/2`",
        false => "",
    }
}
