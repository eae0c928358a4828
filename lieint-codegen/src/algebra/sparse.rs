//! Exact sparse linear algebra, on a budget.
//!
//! Tables and representations are nearly all zeros, so vectors hold only their other entries, and dimension 64 costs
//! little. A dense table of that size would take an unoptimised macro hours. So every product is paid for from a
//! [`Budget`], by the length of its factors, and the algebra is refused when that runs out.

use crate::Error;
use crate::number::Number;
use std::cell::Cell;
use std::collections::BTreeMap;

/// The work left for one algebra, in products of short numbers.
pub(super) struct Budget(Cell<usize>);

impl Budget {
    /// Several times what su(8) takes, and a few seconds in an unoptimised build.
    pub fn new() -> Self {
        Self(Cell::new(1_500_000))
    }

    pub fn product(&self, a: &Number, b: &Number) -> Result<Number, Error> {
        let length = |x: &Number| x.roots() + x.bits() / 64;
        let left = self.0.get().checked_sub(length(a) * length(b)).ok_or_else(too_dense)?;
        self.0.set(left);
        Ok(a * b)
    }
}

/// `1/x`, for an `x` that is not zero. Each root in it may double the length of the answer.
pub(super) fn reciprocal(x: &Number) -> Result<Number, Error> {
    (x.roots() <= 6).then(|| x.reciprocal()).flatten().ok_or_else(too_dense)
}

fn too_dense() -> Error {
    Error::new(
        "this algebra takes too long to check exactly: choose a basis with more zeros and shorter numbers in its \
         brackets and matrices",
    )
}

/// A vector, by its entries that are not zero.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub(super) struct Vector(BTreeMap<usize, Number>);

impl Vector {
    pub fn unit(index: usize) -> Self {
        Self::from_iter([(index, Number::from(1))])
    }

    pub fn is_zero(&self) -> bool {
        self.0.is_empty()
    }

    pub fn get(&self, index: usize) -> Option<&Number> {
        self.0.get(&index)
    }

    pub fn entries(&self) -> impl ExactSizeIterator<Item = (usize, &Number)> {
        self.0.iter().map(|(&index, entry)| (index, entry))
    }

    pub fn negated(&self) -> Self {
        self.entries().map(|(index, entry)| (index, -entry)).collect()
    }

    /// Adds to one entry.
    pub fn add(&mut self, index: usize, term: &Number) {
        let entry = self.0.entry(index).or_default();
        *entry += term;
        if entry.is_zero() {
            self.0.remove(&index);
        }
    }

    /// Adds `factor * other`.
    pub fn add_times(&mut self, factor: &Number, other: &Self, budget: &Budget) -> Result<(), Error> {
        for (index, entry) in other.entries() {
            self.add(index, &budget.product(factor, entry)?);
        }
        Ok(())
    }

    pub fn times(&self, factor: &Number, budget: &Budget) -> Result<Self, Error> {
        self.entries().map(|(index, entry)| Ok((index, budget.product(factor, entry)?))).collect()
    }

    pub fn dot(&self, other: &Self, budget: &Budget) -> Result<Number, Error> {
        self.entries().filter_map(|(index, entry)| Some(budget.product(entry, other.get(index)?))).sum()
    }

    /// The vector as a person would write it, such as `2*e - 1/2*h`.
    pub fn written_in(&self, basis: &[String]) -> String {
        let term = |(index, entry): (usize, &Number)| match (entry.to_string().as_str(), &basis[index]) {
            ("1", name) => name.clone(),
            ("-1", name) => format!("-{name}"),
            (sum, name) if sum.contains(' ') => format!("({sum})*{name}"),
            (factor, name) => format!("{factor}*{name}"),
        };
        let terms: Vec<_> = self.entries().map(term).collect();
        if terms.is_empty() { "0".to_owned() } else { terms.join(" + ").replace("+ -", "- ") }
    }
}

impl FromIterator<(usize, Number)> for Vector {
    fn from_iter<I: IntoIterator<Item = (usize, Number)>>(entries: I) -> Self {
        Self(entries.into_iter().filter(|(_, entry)| !entry.is_zero()).collect())
    }
}

/// A matrix, by its columns.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(super) struct Matrix {
    pub columns: Vec<Vector>,
}

impl Matrix {
    pub fn zero(columns: usize) -> Self {
        Self { columns: vec![Vector::default(); columns] }
    }

    /// The sum of some entries `(row, column, value)`.
    pub fn from_entries(columns: usize, entries: impl IntoIterator<Item = (usize, usize, Number)>) -> Self {
        let mut matrix = Self::zero(columns);
        for (row, column, entry) in entries {
            matrix.columns[column].add(row, &entry);
        }
        matrix
    }

    /// The entries `(row, column, value)` that are not zero.
    pub fn entries(&self) -> impl Iterator<Item = (usize, usize, &Number)> {
        let columns = self.columns.iter().enumerate();
        columns.flat_map(|(column, vector)| vector.entries().map(move |(row, entry)| (row, column, entry)))
    }

    /// The columns of a square matrix, end to end.
    pub fn flattened(&self) -> Vector {
        self.entries().map(|(row, column, entry)| (column * self.columns.len() + row, entry.clone())).collect()
    }

    /// The transpose of a matrix that has this many rows.
    pub fn transposed(&self, rows: usize) -> Self {
        Self::from_entries(rows, self.entries().map(|(row, column, entry)| (column, row, entry.clone())))
    }

    pub fn is_skew(&self) -> bool {
        self.entries().all(|(row, column, entry)| self.columns[row].get(column) == Some(&-entry))
    }

    /// Adds `self * vector` to `sum`.
    pub fn add_applied(&self, vector: &Vector, sum: &mut Vector, budget: &Budget) -> Result<(), Error> {
        vector.entries().try_for_each(|(column, entry)| sum.add_times(entry, &self.columns[column], budget))
    }

    pub fn applied(&self, vector: &Vector, budget: &Budget) -> Result<Vector, Error> {
        let mut image = Vector::default();
        self.add_applied(vector, &mut image, budget)?;
        Ok(image)
    }

    pub fn times(&self, other: &Self, budget: &Budget) -> Result<Self, Error> {
        Ok(Self { columns: other.columns.iter().map(|column| self.applied(column, budget)).collect::<Result<_, _>>()? })
    }

    pub fn commutator(&self, other: &Self, budget: &Budget) -> Result<Self, Error> {
        let mut commutator = self.times(other, budget)?;
        for (sum, column) in commutator.columns.iter_mut().zip(&self.columns) {
            other.add_applied(&column.negated(), sum, budget)?;
        }
        Ok(commutator)
    }
}

/// The span of some independent vectors, kept in echelon form by Gauss's elimination.
#[derive(Default)]
pub(super) struct Span {
    rows: Vec<Row>,
}

struct Row {
    /// An index at which this row is 1, and every later row is 0.
    pivot: usize,
    vector: Vector,
    /// The row as a combination of the vectors that were inserted.
    coordinates: Vector,
}

impl Span {
    pub fn dimension(&self) -> usize {
        self.rows.len()
    }

    /// `vector` as a combination of the vectors that were inserted, if it is one.
    pub fn coordinates(&self, vector: Vector, budget: &Budget) -> Result<Option<Vector>, Error> {
        let (rest, coordinates) = self.split(vector, budget)?;
        Ok(rest.is_zero().then_some(coordinates))
    }

    /// Adds a vector, unless it is in the span already: then this returns its coordinates.
    pub fn insert(&mut self, vector: Vector, budget: &Budget) -> Result<Option<Vector>, Error> {
        let (rest, mut coordinates) = self.split(vector, budget)?;
        let Some((pivot, entry)) = rest.entries().min_by_key(|(_, entry)| entry.bits()) else {
            return Ok(Some(coordinates));
        };
        let scale = reciprocal(entry)?;
        coordinates.add(self.rows.len(), &Number::from(-1));
        let (vector, coordinates) = (rest.times(&scale, budget)?, coordinates.times(&-&scale, budget)?);
        self.rows.push(Row { pivot, vector, coordinates });
        Ok(None)
    }

    /// Splits `rest` into a part that is 0 at every pivot, and the coordinates of a part in the span.
    fn split(&self, mut rest: Vector, budget: &Budget) -> Result<(Vector, Vector), Error> {
        let mut coordinates = Vector::default();
        for row in &self.rows {
            if let Some(factor) = rest.get(row.pivot).cloned() {
                rest.add_times(&-&factor, &row.vector, budget)?;
                coordinates.add_times(&factor, &row.coordinates, budget)?;
            }
        }
        Ok((rest, coordinates))
    }
}
