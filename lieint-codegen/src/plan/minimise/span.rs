//! Sparse vectors, and Gaussian elimination that respects their grades.
//!
//! A coordinate's grade is its power of `h`. Each row of a [`Span`] has its pivot in its lowest grade, so that
//! elimination, lowest grade first, never disturbs a grade that is done.

use crate::plan::real::Real;
use std::collections::BTreeMap;

/// A sum that cancels to this share of its last term is zero but for round-off.
const CANCELLED: f64 = 1e-27;

/// A vector with no zero entries.
#[derive(Clone)]
pub(in crate::plan) struct Vector<K>(BTreeMap<K, Real>);

/// A coordinate of a graded vector.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(in crate::plan) struct Key {
    pub grade: u32,
    pub index: u64,
}

/// A linear combination of numbered values.
pub(in crate::plan) type Recipe = Vector<usize>;

impl<K> Default for Vector<K> {
    fn default() -> Self {
        Self(BTreeMap::new())
    }
}

impl<K: Copy + Ord> FromIterator<(K, Real)> for Vector<K> {
    fn from_iter<I: IntoIterator<Item = (K, Real)>>(terms: I) -> Self {
        let mut sum = Self::default();
        terms.into_iter().for_each(|(key, term)| sum.add_term(key, term));
        sum
    }
}

impl<K: Copy + Ord> Vector<K> {
    pub fn unit(key: K) -> Self {
        Self(BTreeMap::from([(key, Real::ONE)]))
    }

    pub fn get(&self, key: K) -> Real {
        self.0.get(&key).copied().unwrap_or_default()
    }

    /// The entries, by rising key.
    pub fn terms(&self) -> impl Iterator<Item = (K, Real)> {
        self.0.iter().map(|(key, entry)| (*key, *entry))
    }

    pub fn add_term(&mut self, key: K, term: Real) {
        let sum = self.0.entry(key).or_default();
        *sum = *sum + term;
        if sum.size() <= CANCELLED * term.size() {
            self.0.remove(&key);
        }
    }

    pub fn add_scaled(&mut self, factor: Real, other: &Self) {
        if factor != Real::ZERO {
            other.0.iter().for_each(|(key, entry)| self.add_term(*key, factor * *entry));
        }
    }

    pub fn scaled(&self, factor: Real) -> Self {
        self.terms().map(|(key, entry)| (key, factor * entry)).collect()
    }

    /// The entry that is largest in size, the last of equals.
    pub fn largest(&self) -> Option<(K, Real)> {
        self.terms().max_by(|(_, left), (_, right)| left.size().total_cmp(&right.size()))
    }

    /// The size of the largest entry.
    pub fn size(&self) -> f64 {
        self.largest().map_or(0.0, |(_, entry)| entry.size())
    }

    /// The entries that are larger than `tolerance`.
    pub fn above(&self, tolerance: f64) -> Self {
        self.terms().filter(|(_, entry)| entry.size() > tolerance).collect()
    }
}

impl Vector<Key> {
    /// The entries of one grade.
    pub fn part(&self, grade: u32) -> Self {
        let entries = self.0.range(Key { grade, index: 0 }..Key { grade: grade + 1, index: 0 });
        Self(entries.map(|(key, entry)| (*key, *entry)).collect())
    }

    /// The entries up to a grade.
    pub fn through(mut self, grade: u32) -> Self {
        self.0.split_off(&Key { grade: grade + 1, index: 0 });
        self
    }
}

/// A combination of a span's vectors that is 1 at its pivot, and zero in lower grades and at earlier pivots.
pub(super) struct Row {
    pub pivot: Key,
    pub recipe: Recipe,
    vector: Vector<Key>,
}

/// The span of some numbered vectors, known through the grade `top`.
pub(super) struct Span {
    rows: Vec<Row>,
    top: u32,
    tolerance: f64,
}

impl Span {
    /// An empty span, whose vectors' entries will be uncertain by `tolerance`.
    pub fn new(top: u32, tolerance: f64) -> Self {
        Self { rows: Vec::new(), top, tolerance }
    }

    /// The row for a new vector: what is left of it at the first grade that the others cannot cancel. The error, if
    /// they cancel it all, is the combination that vanishes.
    pub fn row_for(&self, number: usize, mut vector: Vector<Key>) -> Result<Row, Recipe> {
        let mut recipe = Recipe::unit(number);
        for grade in 1..=self.top {
            self.eliminate(grade, &mut vector, &mut recipe);
            let noise = self.tolerance * recipe.size();
            if let Some((pivot, entry)) = vector.part(grade).largest().filter(|(_, entry)| entry.size() > noise) {
                let scale = Real::ONE / entry;
                return Ok(Row { pivot, recipe: recipe.scaled(scale), vector: vector.scaled(scale) });
            }
        }
        Err(recipe)
    }

    /// Adds the row that [`Self::row_for`] last gave.
    pub fn push(&mut self, row: Row) {
        self.rows.push(row);
    }

    /// Writes `target`, through a grade, as a combination of the span's vectors and a remainder.
    pub fn reduce(&self, target: &Vector<Key>, through: u32) -> (Recipe, Vector<Key>) {
        let (mut remainder, mut recipe) = (target.clone(), Recipe::default());
        (1..=through).for_each(|grade| self.eliminate(grade, &mut remainder, &mut recipe));
        (recipe.scaled(-Real::ONE), remainder.through(through))
    }

    /// Clears the pivots of one grade from `vector`, and adds to `recipe` what it adds to `vector`.
    fn eliminate(&self, grade: u32, vector: &mut Vector<Key>, recipe: &mut Recipe) {
        for row in self.rows.iter().filter(|row| row.pivot.grade == grade) {
            let factor = -vector.get(row.pivot);
            vector.add_scaled(factor, &row.vector);
            recipe.add_scaled(factor, &row.recipe);
        }
    }
}
