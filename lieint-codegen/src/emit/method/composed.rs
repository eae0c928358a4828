//! The step of a commutator-free scheme.

use super::sum::{Term, float, open_sum, sum};
use super::{Parts, optional};
use crate::number::Number;
use crate::scheme::{Composition, LowStorage, Point, Scheme, Step};
use proc_macro2::{Ident, TokenStream};
use quote::{ToTokens, format_ident, quote};

pub fn parts(scheme: &Scheme) -> Parts {
    let composition = scheme.composition();
    let names = composition.symbols().iter().map(|symbol| format_ident!("{}", variable(symbol))).collect();
    let writer = Writer { composition: &composition, names };
    let advance = match &scheme.low_storage {
        Some(coefficients) => in_place(coefficients, &scheme.c),
        None => writer.lines(&[composition.output], false),
    };
    Parts {
        advance: quote!(#advance Ok(state)),
        attempt: writer.attempt(scheme),
        increment_is_log: scheme.output.rows.len() == 1,
        ..Parts::default()
    }
}

/// The variable for a symbol of the scheme's notation.
fn variable(symbol: &str) -> String {
    if symbol == "y1" {
        "state".to_owned()
    } else {
        symbol.replace('Y', "stage").replace('E', "e").replace('ŷ', "other")
    }
}

/// A 2N-storage step, which overwrites one state and one increment.
fn in_place(LowStorage { a, b }: &LowStorage, nodes: &[Number]) -> TokenStream {
    let stages = a.iter().zip(b).zip(nodes).enumerate().map(|(stage, ((a, b), node))| {
        let (a, b, node, is_last) = (float(a), float(b), float(node), stage + 1 == nodes.len());
        quote! {
            let increment = flow.accumulate(#a, increment, #node, &state);
            let state = flow.slide::<#is_last>(#b, &increment, state);
        }
    });
    quote!(let (state, increment) = (y.clone(), flow.zero()); #(#stages)*)
}

struct Writer<'a> {
    composition: &'a Composition,
    names: Vec<Ident>,
}

impl Writer<'_> {
    fn attempt(&self, scheme: &Scheme) -> TokenStream {
        let Composition { steps, output, embedded } = self.composition;
        let last_rate = steps.iter().position(|step| matches!(step, Step::Field { at, .. } if at == output));
        // The embedded result is compared as a motion, so its exponentials are needed and its states are not.
        let exponentials = embedded.iter().flat_map(|embedded| self.exponentials(*embedded));
        let wanted: Vec<_> = exponentials.chain(last_rate).map(Some).chain([*output]).collect();
        let lines = self.lines(&wanted, true);

        let fields = steps.iter().zip(&self.names).filter_map(|(step, name)| match step {
            Step::Field { stage, .. } => Some((scheme.output.rows.iter().map(|row| row[*stage].clone()).sum(), name)),
            _ => None,
        });
        let increment = sum(fields.map(|(weight, name)| Term::of_rate(weight, quote!(#name))));
        let motion = self.motion(*output);
        let error =
            optional(embedded.map(|embedded| self.motion(embedded)).map(|other| quote!(flow.gap(&#other, &motion))));
        let last_rate = optional(last_rate.map(|step| &self.names[step]));
        quote! {
            #lines
            let motion = #motion;
            let (increment, error) = (#increment, #error);
            Ok(rt::Attempt { state, motion, increment, error, last_rate: #last_rate, stiff: false })
        }
    }

    /// The lines that lead to the `wanted` steps.
    fn lines(&self, wanted: &[Point], is_attempt: bool) -> TokenStream {
        let steps = self.composition.needed_for(wanted);
        // For many bodies a value is a long list. So a bare step stores none that can be handed to its only reader.
        let is_passing = |index: usize| {
            let mut readers = steps.iter().filter(|(_, step)| step.inputs().contains(&index));
            match (&self.composition.steps[index], readers.next(), readers.next()) {
                (Step::Exponential(_), Some(_), None) | (Step::Move { .. }, Some((_, Step::Field { .. })), None) => {
                    !is_attempt
                }
                _ => false,
            }
        };
        let line = |&(index, step): &(usize, &Step)| {
            let expression = match step {
                Step::Field { node, at: None, .. } if is_attempt && node.is_zero() => quote!(first_rate.clone()),
                _ => self.expression(index, &is_passing),
            };
            let name = &self.names[index];
            quote!(let #name = #expression;)
        };
        steps.iter().filter(|(index, _)| !is_passing(*index)).map(line).collect()
    }

    fn expression(&self, index: usize, is_passing: &dyn Fn(usize) -> bool) -> TokenStream {
        let point = |point: Point| match point {
            None => quote!(y),
            Some(step) if is_passing(step) => [quote!(&), self.expression(step, is_passing)].into_iter().collect(),
            Some(step) => [quote!(&), self.names[step].to_token_stream()].into_iter().collect(),
        };
        match &self.composition.steps[index] {
            Step::Field { node, at, .. } => {
                let (node, at) = (float(node), point(*at));
                quote!(flow.field(#node, #at))
            }
            Step::Exponential(terms) => {
                let term = |(weight, step): &(Number, usize)| {
                    Term::of_rate(weight.clone(), self.names[*step].to_token_stream())
                };
                let terms = terms.iter().map(term);
                if is_passing(index) {
                    return open_sum(terms.collect());
                }
                let exponent = sum(terms);
                quote!(flow.exp(&#exponent))
            }
            Step::Move { by, from } => {
                let action = if self.composition.output == Some(index) { "finish" } else { "act" };
                let (name, from) = (&self.names[*by], point(*from));
                if is_passing(*by) {
                    let (action, sum) = (format_ident!("{action}_with_sum"), self.expression(*by, is_passing));
                    return quote!(flow.#action(#sum, #from));
                }
                let action = format_ident!("{action}");
                quote!(flow.#action(&#name, #from))
            }
        }
    }

    /// The exponentials that lead to a point, from first to last.
    fn exponentials(&self, mut point: Point) -> Vec<usize> {
        let mut exponentials = Vec::new();
        while let Some(Step::Move { by, from }) = point.map(|step| &self.composition.steps[step]) {
            exponentials.insert(0, *by);
            point = *from;
        }
        exponentials
    }

    /// Their product.
    fn motion(&self, point: Point) -> TokenStream {
        let factors: Vec<_> = self.exponentials(point).into_iter().map(|step| &self.names[step]).collect();
        if let [only] = factors[..] {
            return quote!(#only.clone());
        }
        let factors = factors.into_iter().map(|name| quote!(#name));
        factors.reduce(|first, second| quote!(flow.then(&#first, &#second))).unwrap_or_default()
    }
}
