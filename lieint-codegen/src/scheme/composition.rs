//! One step of a scheme as a straight-line program.
//!
//! The stages, the result and the embedded result are walked in turn, and each row becomes an exponential and a move.
//! A step that the program already holds is never added again. So a row that comes twice is one exponential, and
//! products that begin alike share their moves, since equal moves from equal points are equal steps.

use super::Scheme;
use crate::number::Number;
use crate::plan::sum;
use std::fmt;

/// A state: the index of the [`Step::Move`] that reaches it, or `None` for the step's first state.
pub type Point = Option<usize>;

/// One step of a scheme, with nothing computed twice.
#[derive(Clone, Debug, PartialEq)]
pub struct Composition {
    /// The operations in order. Each refers to earlier ones by index.
    pub steps: Vec<Step>,
    /// The step's result. A stage that is taken there has this as its point.
    pub output: Point,
    /// The result of the embedded method.
    pub embedded: Option<Point>,
}

/// An operation of a [`Composition`].
#[derive(Clone, Debug, PartialEq)]
pub enum Step {
    /// `h ξ(t + node h, at)`.
    Field {
        /// The stage, from 0.
        stage: usize,
        /// The stage's time, as a part of the step.
        node: Number,
        /// The stage's state.
        at: Point,
    },
    /// The exponential of a sum of `Field` steps, each with a weight that is not zero.
    Exponential(Vec<(Number, usize)>),
    /// The action of an exponential on a state.
    Move {
        /// An `Exponential` step.
        by: usize,
        /// The state that it acts on.
        from: Point,
    },
}

impl Step {
    /// The steps that this one reads.
    pub fn inputs(&self) -> Vec<usize> {
        match self {
            Self::Field { at, .. } => at.iter().copied().collect(),
            Self::Exponential(terms) => terms.iter().map(|(_, field)| *field).collect(),
            Self::Move { by, from } => from.iter().chain([by]).copied().collect(),
        }
    }
}

impl Scheme {
    /// The program for one step.
    pub fn composition(&self) -> Composition {
        let mut builder = Builder::default();
        for (stage, (rows, node)) in self.stages.iter().zip(&self.c).enumerate() {
            let at = builder.product(rows);
            let field = builder.step(Step::Field { stage, node: node.clone(), at });
            builder.fields.push(field);
        }
        let output = builder.product(&self.output.rows);
        let embedded = self.embedded.as_ref().map(|embedded| builder.product(&embedded.rows));
        Composition { steps: builder.steps, output, embedded }
    }
}

#[derive(Default)]
struct Builder {
    steps: Vec<Step>,
    /// The `Field` step of each stage so far.
    fields: Vec<usize>,
}

impl Builder {
    fn step(&mut self, step: Step) -> usize {
        self.steps.iter().position(|held| *held == step).unwrap_or_else(|| {
            self.steps.push(step);
            self.steps.len() - 1
        })
    }

    fn product(&mut self, rows: &[Vec<Number>]) -> Point {
        rows.iter().fold(None, |from, row| {
            let terms = row.iter().cloned().zip(self.fields.iter().copied());
            let by = self.step(Step::Exponential(terms.filter(|(weight, _)| !weight.is_zero()).collect()));
            Some(self.step(Step::Move { by, from }))
        })
    }
}

impl Composition {
    /// The steps that it takes to reach `points`, in order, each with its index.
    pub fn needed_for(&self, points: &[Point]) -> Vec<(usize, &Step)> {
        let mut needed = vec![false; self.steps.len()];
        let mut pending: Vec<usize> = points.iter().flatten().copied().collect();
        while let Some(index) = pending.pop() {
            if std::mem::replace(&mut needed[index], true) {
                continue;
            }
            pending.extend(self.steps[index].inputs());
        }
        self.steps.iter().enumerate().filter(|(index, _)| needed[*index]).collect()
    }

    /// The exponentials of a fixed step, which makes no error estimate.
    pub fn exponentials(&self) -> usize {
        self.needed_for(&[self.output]).iter().filter(|(_, step)| matches!(step, Step::Exponential(_))).count()
    }

    /// A symbol for each step: `k` for fields, `E` for exponentials and `Y` for the states on the way.
    pub(crate) fn symbols(&self) -> Vec<String> {
        let (mut exponentials, mut states) = (0, 0);
        let symbol = |(index, step): (usize, &Step)| match step {
            Step::Field { stage, .. } => format!("k{}", stage + 1),
            Step::Exponential(_) => {
                exponentials += 1;
                format!("E{exponentials}")
            }
            Step::Move { .. } if self.output == Some(index) => "y1".to_owned(),
            Step::Move { .. } if self.embedded == Some(Some(index)) => "ŷ1".to_owned(),
            Step::Move { .. } => {
                states += 1;
                format!("Y{states}")
            }
        };
        self.steps.iter().enumerate().map(symbol).collect()
    }
}

/// One line for each step, from the state `y0` to the result `y1` and the embedded result `ŷ1`.
impl fmt::Display for Composition {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let symbols = self.symbols();
        let state = |point: &Point| point.map_or("y0", |index| &symbols[index]);
        for (step, symbol) in self.steps.iter().zip(&symbols) {
            match step {
                Step::Field { node, at, .. } => {
                    let time = sum([(&Number::from(1), "t"), (node, "h")]);
                    writeln!(out, "{symbol} = h ξ({time}, {})", state(at))?;
                }
                Step::Exponential(terms) => {
                    let exponent = sum(terms.iter().map(|(weight, field)| (weight, symbols[*field].as_str())));
                    writeln!(out, "{symbol} = exp({exponent})")?;
                }
                Step::Move { by, from } => writeln!(out, "{symbol} = {} · {}", symbols[*by], state(from))?,
            }
        }
        Ok(())
    }
}
