//! Elementary weights, computed on demand and kept.
//!
//! `Φ` of the single vertex is 1 at every stage. A tree that is a trunk with one more branch has
//! `Φ_i = Φ_i(trunk) · Σ_j a_ij Φ_j(branch)`, so each tree costs one product of vectors, and each branch one of
//! the matrix with a vector.

use super::trees;
use crate::number::Number;
use std::cell::OnceCell;

/// The arithmetic that elementary weights need.
pub trait Ring: Clone {
    /// `self · other`.
    fn times(&self, other: &Self) -> Self;

    /// `Σ left_i right_i`, over as many terms as the shorter has.
    fn dot(left: &[Self], right: &[Self]) -> Self;
}

impl Ring for f64 {
    fn times(&self, other: &Self) -> Self {
        self * other
    }

    fn dot(left: &[Self], right: &[Self]) -> Self {
        // Unoptimised, this loop is several times as fast as iterators.
        let (mut sum, mut at, count) = (0.0, 0, left.len().min(right.len()));
        while at < count {
            sum += left[at] * right[at];
            at += 1;
        }
        sum
    }
}

impl Ring for Number {
    fn times(&self, other: &Self) -> Self {
        self * other
    }

    fn dot(left: &[Self], right: &[Self]) -> Self {
        left.iter().zip(right).map(|(left, right)| left * right).sum()
    }
}

/// The elementary weights of one matrix, by the index of the tree in [`trees`].
pub struct ElementaryWeights<T> {
    a: Vec<Vec<T>>,
    one: T,
    of_tree: Vec<OnceCell<Vec<T>>>,
    of_branch: Vec<OnceCell<Vec<T>>>,
}

impl<T: Ring> ElementaryWeights<T> {
    /// Takes the matrix by rows, which may leave out their last zeros, and the number 1.
    pub fn new(a: Vec<Vec<T>>, one: T) -> Self {
        let empty = || trees().iter().map(|_| OnceCell::new()).collect();
        Self { a, one, of_tree: empty(), of_branch: empty() }
    }

    /// `Φ_i(tree)` for each stage `i`.
    pub fn of_tree(&self, tree: usize) -> &[T] {
        self.of_tree[tree].get_or_init(|| match (trees()[tree].trunk, trees()[tree].children.last()) {
            (Some(0), Some(branch)) => self.of_branch(*branch).to_vec(),
            (Some(trunk), Some(branch)) => {
                self.of_tree(trunk).iter().zip(self.of_branch(*branch)).map(|(x, y)| x.times(y)).collect()
            }
            _ => vec![self.one.clone(); self.a.len()],
        })
    }

    /// `Σ_j a_ij Φ_j(tree)` for each stage `i`: the tree's coefficient in that stage's argument.
    pub fn of_branch(&self, tree: usize) -> &[T] {
        self.of_branch[tree].get_or_init(|| {
            let weights = self.of_tree(tree);
            self.a.iter().map(|row| T::dot(row, weights)).collect()
        })
    }
}
