//! Power series in `h` whose coefficients are small matrices.

use crate::order::MAX_ORDER;
use crate::plan::algebra::Expansion;
use crate::plan::real::Real;

/// The size of the matrices. The identities that hold among matrices of this size have more letters than a Lie
/// polynomial in the stages has room for at [`MAX_ORDER`].
pub(super) const SIZE: usize = 3;

/// The highest power of `h` that is kept: that of the leading error at the highest order.
pub(super) const MAX_POWER: u32 = MAX_ORDER + 1;

pub(super) type Matrix = [[Real; SIZE]; SIZE];

const ZERO: Matrix = [[Real::ZERO; SIZE]; SIZE];

pub(super) fn matrix(mut entry: impl FnMut(usize, usize) -> Real) -> Matrix {
    std::array::from_fn(|row| std::array::from_fn(|column| entry(row, column)))
}

/// The coefficient of each power of `h` from the zeroth, or `None` where no operation has put anything.
#[derive(Clone, Default)]
pub(super) struct Series([Option<Matrix>; MAX_POWER as usize + 1]);

impl Series {
    /// The series with these coefficients, as far as there is room for them.
    pub fn new(coefficients: impl IntoIterator<Item = Matrix>) -> Self {
        let mut coefficients = coefficients.into_iter().fuse();
        Self(std::array::from_fn(|_| coefficients.next()))
    }

    pub fn identity() -> Self {
        Self::new([matrix(|row, column| if row == column { Real::ONE } else { Real::ZERO })])
    }

    /// The series whose coefficient of `h^power` has the entries `entry(power, coefficient, row, column)`.
    pub fn map(&self, entry: impl Fn(usize, &Matrix, usize, usize) -> Real) -> Self {
        Self(std::array::from_fn(|power| {
            self.0[power].as_ref().map(|coefficient| matrix(|row, column| entry(power, coefficient, row, column)))
        }))
    }

    pub fn times_h(mut self) -> Self {
        self.0.rotate_right(1);
        self.0[0] = None;
        self
    }

    pub fn times(&self, other: &Self, through: u32) -> Self {
        let mut product = Self::default();
        for (power, left) in self.terms(through) {
            for (other_power, right) in other.terms(through - power as u32) {
                let sum = product.0[power + other_power].get_or_insert(ZERO);
                for row in 0..SIZE {
                    let ([a, b, c], sum) = (left[row], &mut sum[row]);
                    for column in 0..SIZE {
                        sum[column] = sum[column] + a * right[0][column] + b * right[1][column] + c * right[2][column];
                    }
                }
            }
        }
        product
    }

    /// The exponential of a series that is `O(h)`.
    pub fn exp(&self, through: u32) -> Self {
        let (mut sum, mut power, mut factor) = (Self::identity(), Self::identity(), Real::ONE);
        for exponent in 1..=through {
            power = power.times(self, through);
            factor = factor / f64::from(exponent).into();
            sum.add(factor, &power);
        }
        sum
    }

    /// The largest difference between two entries, through `h^through`.
    pub fn distance(&self, other: &Self, through: u32) -> f64 {
        let mut difference = self.clone();
        difference.add(-Real::ONE, other);
        let entries = difference.terms(through).flat_map(|(_, coefficient)| coefficient.as_flattened());
        entries.map(|entry| entry.size()).fold(0.0, f64::max)
    }

    fn terms(&self, through: u32) -> impl Iterator<Item = (usize, &Matrix)> {
        self.0[..=through as usize].iter().enumerate().filter_map(|(power, term)| Some((power, term.as_ref()?)))
    }
}

impl Expansion for Series {
    fn add(&mut self, factor: Real, other: &Self) {
        for (power, term) in other.terms(MAX_POWER).filter(|_| factor != Real::ZERO) {
            let sums = self.0[power].get_or_insert(ZERO).as_flattened_mut();
            sums.iter_mut().zip(term.as_flattened()).for_each(|(sum, entry)| *sum = *sum + factor * *entry);
        }
    }

    fn bracket(&self, other: &Self, through: u32) -> Self {
        let mut bracket = self.times(other, through);
        bracket.add(-Real::ONE, &other.times(self, through));
        bracket
    }
}
