//! The step of a plan: explicit RKMK, or Magnus.
//!
//! A plan's fields are `h ξ`. The code keeps `ξ` itself, and each variable remembers the power of `h` that it lacks,
//! which goes into the coefficient of the next sum. That saves a multiplication of every coordinate at every stage.

use super::sum::{Term, float, sum};
use super::{Parts, dense, maps, optional};
use crate::method::{Coefficients, Method};
use crate::number::Number;
use crate::plan::{Dexpinv, Operation, Plan, Value};
use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote};
use std::collections::HashMap;

/// The highest power of `h` that a variable may lack. Products of more rates could overflow in `f32`.
const HIGHEST_POWER: usize = 2;

/// Above this order, a minimised step's stages are too far from the tableau's own for its interpolant.
const HIGHEST_INTERPOLATED_MINIMAL_ORDER: u32 = 4;

pub fn parts(method: &Method, plan: &Plan) -> Parts {
    let mut step = Writer::new(method, plan, false);
    step.write(&[plan.increment]);
    step.finish();
    let step = step.lines;

    let interpolant = match &method.coefficients {
        _ if method.cayley => None,
        _ if method.dexpinv == Dexpinv::Minimal && method.coefficients.order() > HIGHEST_INTERPOLATED_MINIMAL_ORDER => {
            None
        }
        Coefficients::Tableau(tableau) => dense::interpolant(tableau),
        _ => None,
    };
    let (advance, attempt) = (quote!(#step Ok(state)), attempt(method, plan, interpolant.is_some()));
    Parts { advance, attempt, increment_is_log: !method.cayley, interpolant, ..Parts::default() }
}

fn attempt(method: &Method, plan: &Plan, keeps_slopes: bool) -> TokenStream {
    let is_last = |line: &Operation| matches!(line, Operation::Field { at, .. } if *at == Some(plan.increment));
    let last_rate = plan.operations.iter().position(is_last).map(Value);
    let mut writer = Writer::new(method, plan, true);
    writer.write(&[plan.increment]);
    let increment = writer.finish();
    writer.write(&plan.error.into_iter().chain(last_rate).collect::<Vec<_>>());
    let error = plan.error.map(|error| writer.whole(error));
    // Two equal rows of weights leave an estimate of zero.
    let error = optional(error.or(method.coefficients.embedded_order().map(|_| quote!(flow.zero()))));
    let last_rate = optional(last_rate.map(|rate| writer.names[&rate].clone()));
    let lines = std::mem::take(&mut writer.lines);
    let kept = keeps_slopes.then(|| {
        writer.write(&plan.slopes);
        let (lines, slopes) = (&writer.lines, plan.slopes.iter().map(|slope| &writer.names[slope]));
        quote!(if let Some(keep) = keep { #lines keep(&[#(#slopes.clone()),*]); })
    });
    quote! {
        #lines
        #kept
        Ok(rt::Attempt { state, motion, increment: #increment, error: #error, last_rate: #last_rate, stiff: false })
    }
}

struct Writer<'a> {
    method: &'a Method,
    plan: &'a Plan,
    /// Whether the field at the step's start is given.
    has_first_rate: bool,
    /// Whether `state` holds the step's result.
    is_finished: bool,
    names: HashMap<Value, Ident>,
    /// What has been written, with the power of `h` that it lacks and whether it is made of commutators alone.
    written: HashMap<Value, (usize, bool)>,
    lines: TokenStream,
}

impl<'a> Writer<'a> {
    fn new(method: &'a Method, plan: &'a Plan, has_first_rate: bool) -> Self {
        let names = plan.names().into_iter().map(|(value, name)| (value, format_ident!("{name}"))).collect();
        Self { method, plan, has_first_rate, is_finished: false, names, written: HashMap::new(), lines: quote!() }
    }

    /// Writes all that `results` need and that is not there yet.
    fn write(&mut self, results: &[Value]) {
        for (value, operation) in self.plan.needed_for(results) {
            if !self.written.contains_key(&value) && self.whole_stage(value).is_none() {
                let (expression, power, is_bracket) = self.expression(value, operation);
                let name = &self.names[&value];
                self.lines.extend(quote!(let #name = #expression;));
                self.written.insert(value, (power, is_bracket));
            }
        }
    }

    /// Writes `motion` and `state`, and returns the increment.
    fn finish(&mut self) -> TokenStream {
        let (increment, map) = (self.whole(self.plan.increment), maps(self.method).0);
        self.lines.extend(quote!(let motion = flow.#map(&#increment); let state = flow.finish(&motion, y);));
        self.is_finished = true;
        increment
    }

    fn expression(&self, value: Value, operation: &Operation) -> (TokenStream, usize, bool) {
        let inverse_derivative = maps(self.method).1;
        match operation {
            Operation::Field { node, at: None, .. } if self.has_first_rate && node.is_zero() => {
                (quote!(first_rate.clone()), 1, false)
            }
            Operation::Field { node, at, .. } => {
                let (node, argument) = (float(node), at.map(|at| self.whole(at)));
                let call = match at {
                    None => quote!(field(#node, y)),
                    Some(at) if self.is_finished && *at == self.plan.increment => quote!(field(#node, &state)),
                    Some(_) if self.method.cayley => quote!(field(#node, &flow.act(&flow.cayley(&#argument), y))),
                    Some(_) => quote!(field_at(#node, &#argument, y)),
                };
                (quote!(flow.#call), 1, false)
            }
            Operation::Sum(terms) => {
                let least = terms.iter().map(|(_, term)| self.written[term].0).min().unwrap_or(0);
                let power = if self.is_motion(value) { 0 } else { least };
                let is_bracket = terms.iter().all(|(_, term)| self.written[term].1);
                (sum(terms.iter().map(|(weight, term)| self.term(weight.clone(), *term, power))), power, is_bracket)
            }
            Operation::Bracket(left, right) => {
                let power = self.written[left].0 + self.written[right].0;
                let (left, right) = (&self.names[left], &self.names[right]);
                let vector = quote!(flow.bracket(&#left, &#right));
                match power > HIGHEST_POWER {
                    true => (sum([Term { weight: 1.into(), power, vector, is_bracket: true }]), 0, true),
                    false => (vector, power, true),
                }
            }
            Operation::Dexpinv { at, of } => {
                let (at, name) = (self.whole(*at), &self.names[of]);
                match self.whole_stage(*of).map(float) {
                    Some(node) => (quote!(flow.slope(#node, &#at, y)), 1, false),
                    None => (quote!(flow.#inverse_derivative(&#at, &#name)), self.written[of].0, false),
                }
            }
        }
    }

    /// The node of a field that only its exact slope reads, so that the two are one call.
    fn whole_stage(&self, field: Value) -> Option<&'a Number> {
        let is_exact = self.method.dexpinv == Dexpinv::Exact && !self.method.cayley;
        match &self.plan.operations[field.0] {
            Operation::Field { node, at: Some(at), .. } if is_exact && *at != self.plan.increment => Some(node),
            _ => None,
        }
    }

    /// Whether a value is used as a motion, and so needs all its powers of `h`. A slope stays a rate.
    fn is_motion(&self, value: Value) -> bool {
        let is_argument = |line: &Operation| matches!(line, Operation::Field { at, .. } if *at == Some(value));
        let is_result = value == self.plan.increment || Some(value) == self.plan.error;
        (is_result || self.plan.operations.iter().any(is_argument)) && !self.plan.slopes.contains(&value)
    }

    /// A term of a sum that itself lacks this power of `h`.
    fn term(&self, weight: Number, value: Value, lacking: usize) -> Term {
        let ((power, is_bracket), name) = (self.written[&value], &self.names[&value]);
        Term { weight, power: power - lacking, vector: quote!(#name), is_bracket }
    }

    /// A value with all its powers of `h`.
    fn whole(&self, value: Value) -> TokenStream {
        let term = self.term(1.into(), value, 0);
        if term.power == 0 { term.vector } else { sum([term]) }
    }
}
