//! Writes a plan line by line, never the same line twice.

use super::{Operation, Value};
use crate::number::Number;

/// The lines of a plan so far. Where a value may be zero it is an `Option`, since no line stands for zero.
#[derive(Default)]
pub(super) struct Builder {
    pub operations: Vec<Operation>,
}

impl Builder {
    /// Adds a line, unless it is there already.
    pub fn push(&mut self, operation: Operation) -> Value {
        Value(self.operations.iter().position(|line| *line == operation).unwrap_or_else(|| {
            self.operations.push(operation);
            self.operations.len() - 1
        }))
    }

    /// Adds a linear combination, with like terms gathered and zeros left out.
    pub fn sum(&mut self, terms: impl IntoIterator<Item = (Number, Value)>) -> Option<Value> {
        let mut gathered: Vec<(Number, Value)> = Vec::new();
        for (factor, value) in terms {
            match gathered.iter_mut().find(|(_, other)| *other == value) {
                Some((sum, _)) => *sum += &factor,
                None => gathered.push((factor, value)),
            }
        }
        gathered.retain(|(factor, _)| !factor.is_zero());
        match gathered.as_slice() {
            [] => None,
            [(factor, value)] if *factor == Number::from(1) => Some(*value),
            _ => Some(self.push(Operation::Sum(gathered))),
        }
    }

    /// Adds `Σ weights_j values_j`, over as many as there are of both.
    pub fn weighted(&mut self, weights: &[Number], values: &[Value]) -> Option<Value> {
        self.sum(weights.iter().cloned().zip(values.iter().copied()))
    }
}
