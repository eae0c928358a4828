//! Who reads each value of a plan. For many bodies a value is a long list, so the code stores few, and not for long.

use crate::plan::{Operation, Plan, Value};
use std::collections::HashMap;

pub struct Readers<'a> {
    plan: &'a Plan,
    /// The values that are wanted as vectors when the step is over.
    stored: &'a [Value],
    /// The lines that read a value, and have yet to.
    waiting: HashMap<Value, Vec<Value>>,
}

impl<'a> Readers<'a> {
    /// The readers within the lines that the step's result and `stored` need.
    pub fn new(plan: &'a Plan, stored: &'a [Value]) -> Self {
        let mut waiting: HashMap<_, Vec<_>> = HashMap::new();
        for (reader, operation) in plan.needed_for(&[stored, &[plan.increment]].concat()) {
            operation.inputs().into_iter().for_each(|input| waiting.entry(input).or_default().push(reader));
        }
        Self { plan, stored, waiting }
    }

    /// Whether a value can be handed straight to its only reader: a commutator to a sum that has something else to
    /// start from, or a sum to an exponential.
    pub fn is_passing(&self, value: Value) -> bool {
        let operation = |value: &Value| &self.plan.operations[value.0];
        let readers: Vec<_> = self.waiting.get(&value).into_iter().flatten().map(operation).collect();
        match (operation(&value), &readers[..]) {
            _ if self.stored.contains(&value) => false,
            (Operation::Bracket(..), [Operation::Sum(terms)]) => {
                terms.iter().any(|(_, term)| !matches!(operation(term), Operation::Bracket(..)))
            }
            (Operation::Sum(_), [Operation::Field { .. }] | []) => true,
            _ => false,
        }
    }

    /// Notes that a line has read its inputs, and gives those that nothing needs any more.
    pub fn done(&mut self, reader: Value) -> Vec<Value> {
        let mut inputs = self.plan.operations[reader.0].inputs();
        inputs.retain(|input| {
            let waiting = self.waiting.entry(*input).or_default();
            let was_needed = !waiting.is_empty();
            waiting.retain(|other| *other != reader);
            was_needed && waiting.is_empty() && !self.stored.contains(input)
        });
        inputs
    }
}
