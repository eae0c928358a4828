//! The check of a finished plan, which knows nothing of how the plan was found.
//!
//! It runs one step of `Y' = ξ(t, Y) Y`, `Y(0) = I`, on power series in `h` with matrix coefficients, and compares the
//! result with the Taylor series of the solution. The field is made of fixed pseudo-random matrices, so a term that is
//! wrong for any problem is wrong for this one, but for a chance that is nil.

mod series;
#[cfg(test)]
mod tests;

use super::algebra::Expansion;
use super::real::Real;
use super::{Operation, Plan};
use crate::Error;
use crate::number::Number;
use crate::tableau::Tableau;
use series::{MAX_POWER, Matrix, Series, matrix};

/// The error that is allowed in any coefficient of the series. The coefficients themselves are of size 1.
const ROUND_OFF: f64 = 1e-15;

/// How many times the error of an inexact tableau its plan may have.
const AMPLIFICATION: f64 = 100.0;

/// The problems that a plan must serve.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Scope {
    /// Any field on any group.
    General,
    /// Any field on a commutative group.
    Commutative,
    /// A field of time alone, on any group.
    Linear,
}

/// The problem with the field `ξ(t, Y) = A(t) + Yᵀ (M ∘ Y)`, where `∘` multiplies entry by entry.
pub(super) struct Problem {
    forcing: Series,
    coupling: Matrix,
    order: u32,
    solution: Series,
}

impl Problem {
    /// A problem within `scope`, solved through `h^order`, for an order of at most [`MAX_POWER`].
    pub fn new(scope: Scope, order: u32) -> Self {
        // Knuth's linear congruential generator, scaled to [-1, 1).
        let mut state = 1_u64;
        let mut random = |row, column| {
            state = state.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1_442_695_040_888_963_407);
            let entry = f64::from((state >> 32) as i32) / -f64::from(i32::MIN);
            Real::from(if scope == Scope::Commutative && row != column { 0.0 } else { entry })
        };
        let forcing = Series::new((0..MAX_POWER).map(|_| matrix(&mut random)));
        let coupling = matrix(|row, column| if scope == Scope::Linear { Real::ZERO } else { random(row, column) });
        let mut problem = Self { forcing, coupling, order, solution: Series::identity() };
        // Each round of Picard's iteration gains a power.
        for known in 1..=order {
            let slope = problem.field(Real::ONE, &problem.solution).times(&problem.solution, known);
            problem.solution = slope.map(|power, term, row, column| term[row][column] / (power as f64).into());
            problem.solution.add(Real::ONE, &Series::identity());
        }
        problem
    }

    /// Checks that a plan has the problem's order. The plan of a `tableau` may be as inexact as that is, and its
    /// error estimate must leave a method of the embedded order.
    pub fn check(&self, plan: &Plan, tableau: Option<&Tableau>) -> Result<(), Error> {
        let values = self.run(plan);
        let increment = &values[plan.increment.0];
        self.compare("step", increment, self.order, tableau.map(|tableau| (tableau, &*tableau.weights.b)))?;
        let Some((tableau, embedded)) = tableau.and_then(|tableau| Some((tableau, tableau.embedded.as_ref()?))) else {
            return Ok(());
        };
        let mut lower = increment.clone();
        plan.error.iter().for_each(|error| lower.add(-Real::ONE, &values[error.0]));
        let order = embedded.order.min(self.order.saturating_sub(1));
        self.compare("error estimate", &lower, order, Some((tableau, &embedded.b)))
    }

    /// The largest error in the series of a plan's step.
    pub fn error(&self, plan: &Plan) -> f64 {
        self.defect(&self.run(plan)[plan.increment.0], self.order)
    }

    fn defect(&self, increment: &Series, order: u32) -> f64 {
        increment.exp(order).distance(&self.solution, order)
    }

    fn compare(
        &self,
        what: &str,
        increment: &Series,
        order: u32,
        method: Option<(&Tableau, &[Number])>,
    ) -> Result<(), Error> {
        let found = self.defect(increment, order);
        let is_inherited = |(tableau, weights): (&Tableau, &[Number])| {
            let own = || self.defect(&Series::weighted(weights, &self.slopes(tableau)), order);
            let excess = found / AMPLIFICATION - tableau.uncertainty;
            tableau.uncertainty > 0.0 && found.is_finite() && (excess <= 0.0 || excess <= own())
        };
        if found <= ROUND_OFF || method.is_some_and(is_inherited) {
            return Ok(());
        }
        Err(Error::new(format!(
            "the generated {what} fails its check: through order {order}, its series is off by {found:.1e}"
        )))
    }

    /// `h ξ(node h, state)`.
    fn field(&self, node: Real, state: &Series) -> Series {
        let powers: Vec<Real> = (0..MAX_POWER).scan(Real::ONE, |x, _| Some(std::mem::replace(x, *x * node))).collect();
        let transpose = state.map(|_, term, row, column| term[column][row]);
        let masked = state.map(|_, term, row, column| term[row][column] * self.coupling[row][column]);
        let mut field = self.forcing.map(|power, term, row, column| term[row][column] * powers[power]);
        field.add(Real::ONE, &transpose.times(&masked, self.order.saturating_sub(1)));
        field.times_h()
    }

    /// The value of each line of a plan.
    fn run(&self, plan: &Plan) -> Vec<Series> {
        let mut values: Vec<Series> = Vec::new();
        for operation in &plan.operations {
            values.push(match operation {
                Operation::Field { node, at, .. } => {
                    self.field(node.into(), &at.map_or_else(Series::identity, |at| values[at.0].exp(self.order)))
                }
                Operation::Sum(terms) => {
                    let mut sum = Series::default();
                    terms.iter().for_each(|(factor, value)| sum.add(factor.into(), &values[value.0]));
                    sum
                }
                Operation::Bracket(left, right) => values[left.0].bracket(&values[right.0], self.order),
                Operation::Dexpinv { at, of } => values[at.0].dexpinv(&values[of.0], self.order),
            });
        }
        values
    }

    /// The slopes of the tableau itself, by the definition of its method.
    fn slopes(&self, tableau: &Tableau) -> Vec<Series> {
        let mut slopes = Vec::new();
        for (row, node) in tableau.a.iter().zip(&tableau.c) {
            let argument = Series::weighted(row, &slopes);
            slopes.push(argument.dexpinv(&self.field(node.into(), &argument.exp(self.order)), self.order));
        }
        slopes
    }
}
