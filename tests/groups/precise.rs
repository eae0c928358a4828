//! The matrix exponential to 28 digits, in double-double arithmetic: each number is the unevaluated sum of two `f64`.

use crate::laws::Matrix;
use std::ops::{Add, Div, Mul, Neg};

#[derive(Clone, Copy, Debug, Default)]
pub struct Precise(pub f64, f64);

impl From<f64> for Precise {
    fn from(x: f64) -> Self {
        Self(x, 0.0)
    }
}

/// Knuth's exact sum.
fn sum(a: f64, b: f64) -> Precise {
    let rounded = a + b;
    let share = rounded - a;
    Precise(rounded, (a - (rounded - share)) + (b - share))
}

impl Add for Precise {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        let Self(high, low) = sum(self.0, other.0);
        sum(high, low + self.1 + other.1)
    }
}

impl Neg for Precise {
    type Output = Self;

    fn neg(self) -> Self {
        Self(-self.0, -self.1)
    }
}

impl Mul for Precise {
    type Output = Self;

    fn mul(self, other: Self) -> Self {
        let high = self.0 * other.0;
        sum(high, self.0.mul_add(other.0, -high) + self.0 * other.1 + self.1 * other.0)
    }
}

impl Div for Precise {
    type Output = Self;

    fn div(self, other: Self) -> Self {
        let high = self.0 / other.0;
        sum(high, (self + -(other * high.into())).0 / other.0)
    }
}

/// A square matrix, by rows.
pub type Rows = Vec<Vec<Precise>>;

pub fn product(a: &Rows, b: &Rows) -> Rows {
    let row = |left: &Vec<Precise>| {
        let mut row = vec![Precise::default(); b.len()];
        for (&factor, right) in left.iter().zip(b).filter(|(factor, _)| factor.0 != 0.0) {
            row.iter_mut().zip(right).for_each(|(entry, &x)| *entry = *entry + factor * x);
        }
        row
    };
    a.iter().map(row).collect()
}

pub fn exp(a: &Matrix) -> Rows {
    let squarings = (a.norm().log2().ceil() as i32 + 2).max(0);
    let scaled: Rows =
        a.row_iter().map(|row| row.iter().map(|x| (x / 2_f64.powi(squarings)).into()).collect()).collect();
    let mut series = vec![vec![Precise::default(); a.nrows()]; a.nrows()];
    for k in (1..=30).rev() {
        series = product(&scaled, &series);
        let reciprocal = Precise::from(1.0) / f64::from(k).into();
        for (i, row) in series.iter_mut().enumerate() {
            row.iter_mut().for_each(|entry| *entry = *entry * reciprocal);
            row[i] = row[i] + 1.0.into();
        }
    }
    (0..squarings).fold(series, |g, _| product(&g, &g))
}

pub fn rounded(a: &Rows) -> Matrix {
    Matrix::from_fn(a.len(), a.len(), |i, j| a[i][j].0)
}

#[test]
fn the_reference_has_28_digits() {
    // e, and cos 100, each as the nearest `f64` and what is left.
    let e = exp(&Matrix::identity(1, 1))[0][0];
    assert!((e + -Precise(std::f64::consts::E, 1.4456468917292502e-16)).0.abs() < 1e-28);
    let cosine = exp(&Matrix::from_row_slice(2, 2, &[0.0, -100.0, 100.0, 0.0]))[0][0];
    assert!((cosine + -Precise(0.8623188722876839, 4.334809858136501e-17)).0.abs() < 1e-28);
}
