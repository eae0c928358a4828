//! The step of a plan: explicit RKMK, or Magnus.
//!
//! A plan's fields are `h ξ`. The code keeps `ξ` itself, and each variable remembers the power of `h` that it lacks,
//! which goes into the coefficient of the next sum. That saves a multiplication of every coordinate at every stage.

use super::readers::Readers;
use super::sum::{Kind, Term, float, open_sum, sum};
use super::{Parts, dense, maps, optional};
use crate::method::{Coefficients, Method};
use crate::number::Number;
use crate::plan::{Dexpinv, Operation, Plan, Value};
use proc_macro2::{Ident, TokenStream};
use quote::{ToTokens, format_ident, quote};
use std::collections::HashMap;

/// The highest power of `h` that a variable may lack. Products of more rates could overflow in `f32`.
const HIGHEST_POWER: usize = 2;

/// Above this order, a minimised step's stages are too far from the tableau's own for its interpolant.
const HIGHEST_INTERPOLATED_MINIMAL_ORDER: u32 = 4;

pub fn parts(method: &Method, plan: &Plan) -> Parts {
    let interpolant = match &method.coefficients {
        _ if method.cayley => None,
        _ if method.dexpinv == Dexpinv::Minimal && method.coefficients.order() > HIGHEST_INTERPOLATED_MINIMAL_ORDER => {
            None
        }
        Coefficients::Tableau(tableau) => dense::interpolant(tableau),
        _ => None,
    };
    let (advance, attempt) = (advance(method, plan), attempt(method, plan, interpolant.is_some()));
    Parts { advance, attempt, increment_is_log: !method.cayley, interpolant, ..Parts::default() }
}

fn advance(method: &Method, plan: &Plan) -> TokenStream {
    let mut writer = Writer::new(method, plan, &[], false);
    writer.write(&[plan.increment]);
    match writer.open(plan.increment) {
        Some(increment) => writer.lines.extend(quote!(let state = flow.finish_with_sum(#increment, y);)),
        None => drop(writer.finish()),
    }
    let lines = writer.lines;
    quote!(#lines Ok(state))
}

fn attempt(method: &Method, plan: &Plan, keeps_slopes: bool) -> TokenStream {
    let is_last = |line: &Operation| matches!(line, Operation::Field { at, .. } if *at == Some(plan.increment));
    let last_rate = plan.operations.iter().position(is_last).map(Value);
    let estimate: Vec<_> = plan.error.into_iter().chain(last_rate).collect();
    let stored = [&estimate[..], &[plan.increment], if keeps_slopes { &plan.slopes } else { &[] }].concat();
    let mut writer = Writer::new(method, plan, &stored, true);
    writer.write(&[plan.increment]);
    let increment = writer.finish();
    writer.write(&estimate);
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

/// What the code has of a value.
#[derive(Clone, Copy)]
struct Variable {
    /// The power of `h` that it lacks.
    power: usize,
    kind: Kind,
    /// Whether it is a sum whose `done` is left to its reader.
    is_open: bool,
}

impl Variable {
    fn is_vector(self) -> bool {
        !self.is_open && self.kind != Kind::Commutator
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
    readers: Readers<'a>,
    written: HashMap<Value, Variable>,
    lines: TokenStream,
}

impl<'a> Writer<'a> {
    /// `stored` holds the values that are wanted as vectors, besides the step's result.
    fn new(method: &'a Method, plan: &'a Plan, stored: &'a [Value], has_first_rate: bool) -> Self {
        let names = plan.names().into_iter().map(|(value, name)| (value, format_ident!("{name}"))).collect();
        let (readers, written) = (Readers::new(plan, stored), HashMap::new());
        Self { method, plan, has_first_rate, is_finished: false, names, readers, written, lines: quote!() }
    }

    /// Writes all that `results` need and that is not there yet.
    fn write(&mut self, results: &[Value]) {
        for (value, operation) in self.plan.needed_for(results) {
            if self.written.contains_key(&value) || self.whole_stage(value).is_some() {
                continue;
            }
            let (expression, variable) = self.expression(value, operation);
            let name = &self.names[&value];
            self.lines.extend(quote!(let #name = #expression;));
            self.written.insert(value, variable);
            let spent = if variable.is_vector() { self.spent(value) } else { Vec::new() };
            if !results.contains(&value) {
                self.lines.extend(release(&spent));
            }
        }
    }

    /// The vectors that this line is the last to read, by itself or through what was handed to it.
    fn spent(&mut self, reader: Value) -> Vec<Ident> {
        let spent = self.readers.done(reader).into_iter();
        spent
            .flat_map(|value| match self.written.get(&value) {
                Some(variable) if variable.is_vector() => vec![self.names[&value].clone()],
                _ => self.spent(value),
            })
            .collect()
    }

    /// Writes `motion` and `state`, and returns the increment.
    fn finish(&mut self) -> TokenStream {
        let (increment, map) = (self.whole(self.plan.increment), maps(self.method).0);
        self.lines.extend(quote!(let motion = flow.#map(&#increment); let state = flow.finish(&motion, y);));
        self.is_finished = true;
        increment
    }

    fn expression(&self, value: Value, operation: &Operation) -> (TokenStream, Variable) {
        let rate = Variable { power: 1, kind: Kind::Plain, is_open: false };
        match operation {
            Operation::Field { node, at: None, .. } if self.has_first_rate && node.is_zero() => {
                (quote!(first_rate.clone()), rate)
            }
            Operation::Field { node, at, .. } => (self.field(node, *at), rate),
            Operation::Sum(terms) => self.sum(value, terms),
            Operation::Bracket(left, right) => self.bracket(value, *left, *right),
            Operation::Dexpinv { at, of } => {
                let (at, name, inverse_derivative) = (self.whole(*at), &self.names[of], maps(self.method).1);
                match self.whole_stage(*of).map(float) {
                    Some(node) => (quote!(flow.slope(#node, &#at, y)), rate),
                    None => (
                        quote!(flow.#inverse_derivative(&#at, &#name)),
                        Variable { power: self.written[of].power, ..rate },
                    ),
                }
            }
        }
    }

    fn field(&self, node: &Number, at: Option<Value>) -> TokenStream {
        let node = float(node);
        let Some(at) = at else { return quote!(flow.field(#node, y)) };
        match (self.open(at), self.whole(at)) {
            _ if self.is_finished && at == self.plan.increment => quote!(flow.field(#node, &state)),
            (Some(sum), _) => quote!(flow.field_at_sum(#node, #sum, y)),
            (_, vector) if self.method.cayley => quote!(flow.field(#node, &flow.act(&flow.cayley(&#vector), y))),
            (_, vector) => quote!(flow.field_at(#node, &#vector, y)),
        }
    }

    fn sum(&self, value: Value, terms: &[(Number, Value)]) -> (TokenStream, Variable) {
        let least = terms.iter().map(|(_, term)| self.written[term].power).min().unwrap_or(0);
        let power = if self.is_motion(value) { 0 } else { least };
        let terms: Vec<_> = terms.iter().map(|(weight, term)| self.term(weight.clone(), *term, power)).collect();
        let kind = if terms.iter().any(|term| term.kind == Kind::Plain) { Kind::Plain } else { Kind::Bracket };
        let is_open = self.readers.is_passing(value) && power == 0 && !self.method.cayley;
        (if is_open { open_sum(terms) } else { sum(terms) }, Variable { power, kind, is_open })
    }

    fn bracket(&self, value: Value, left: Value, right: Value) -> (TokenStream, Variable) {
        let power = self.written[&left].power + self.written[&right].power;
        let (left, right) = (&self.names[&left], &self.names[&right]);
        let variable = Variable { power, kind: Kind::Bracket, is_open: false };
        let vector = quote!(flow.bracket(&#left, &#right));
        if self.readers.is_passing(value) {
            (quote!(flow.commutator(&#left, &#right)), Variable { kind: Kind::Commutator, ..variable })
        } else if power > HIGHEST_POWER {
            (sum([Term { weight: 1.into(), power, vector, kind: Kind::Bracket }]), Variable { power: 0, ..variable })
        } else {
            (vector, variable)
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
        let Variable { power, kind, .. } = self.written[&value];
        Term { weight, power: power - lacking, vector: self.names[&value].to_token_stream(), kind }
    }

    /// A value with all its powers of `h`, as a vector.
    fn whole(&self, value: Value) -> TokenStream {
        match self.written[&value].power {
            0 => self.names[&value].to_token_stream(),
            _ => sum([self.term(1.into(), value, 0)]),
        }
    }

    /// The same as a sum for `exp` to read, unless the vector is there already.
    fn open(&self, value: Value) -> Option<TokenStream> {
        match self.written[&value] {
            Variable { is_open: true, .. } => Some(self.names[&value].to_token_stream()),
            Variable { power: 1.., .. } if !self.method.cayley => Some(open_sum(vec![self.term(1.into(), value, 0)])),
            _ => None,
        }
    }
}

/// Gives the memory of these vectors back, for the next lines to use.
fn release(vectors: &[Ident]) -> TokenStream {
    match vectors {
        [] => quote!(),
        [only] => quote!(drop(#only);),
        _ => quote!(drop((#(#vectors),*));),
    }
}
