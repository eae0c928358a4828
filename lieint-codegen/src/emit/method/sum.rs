//! Numbers and linear combinations as tokens. This is the one place where a coefficient is rounded.

use crate::number::Number;
use proc_macro2::{Literal, TokenStream};
use quote::quote;

/// `weight × h^power × vector`.
pub struct Term {
    pub weight: Number,
    pub power: usize,
    pub vector: TokenStream,
    pub kind: Kind,
}

/// What a term's vector is, in the order in which a sum takes them. Commutators come last: they are the last to be
/// ready, and can then skip the coordinates where they are zero.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Kind {
    Plain,
    /// One that is made of commutators alone, and so is zero in the commutative factors.
    Bracket,
    /// A commutator that the sum takes over. It cannot be the first term.
    Commutator,
}

impl Term {
    /// A term in a value of the field.
    pub fn of_rate(weight: Number, vector: TokenStream) -> Self {
        Self { weight, power: 1, vector, kind: Kind::Plain }
    }

    fn coefficient(&self) -> TokenStream {
        let number = (self.power == 0 || self.weight != Number::from(1)).then(|| float(&self.weight));
        let factors = number.into_iter().chain(std::iter::repeat_n(quote!(h), self.power));
        factors.reduce(|left, right| quote!(#left * #right)).unwrap_or_default()
    }
}

/// The nearest `f64`: a short decimal, or else a short fraction, whose division rounds just as well.
pub fn float(number: &Number) -> TokenStream {
    const SHORT: usize = 7;
    let value = number.to_f64();
    let fraction = number
        .as_rational()
        .filter(|_| value.to_string().len() > SHORT)
        .and_then(|exact| Some((i32::try_from(exact.numerator()).ok()?, u32::try_from(exact.denominator()).ok()?)));
    let sign = (value < 0.0).then(|| quote!(-));
    let (size, divisor) = match fraction {
        Some((numerator, denominator)) => (f64::from(numerator).abs(), Some(f64::from(denominator))),
        None => (value.abs(), None),
    };
    let (first, divisor) = (Literal::f64_unsuffixed(size), divisor.map(Literal::f64_unsuffixed).into_iter());
    quote!(#sign #first #(/ #divisor)*)
}

/// The sum of the terms that are not zero, as a vector.
pub fn sum(terms: impl IntoIterator<Item = Term>) -> TokenStream {
    let terms: Vec<_> = terms.into_iter().filter(|term| !term.weight.is_zero()).collect();
    if terms.is_empty() {
        return quote!(flow.zero());
    }
    let sum = open_sum(terms);
    quote!(#sum.done())
}

/// The sum of at least one term, which the runtime has yet to store.
pub fn open_sum(mut terms: Vec<Term>) -> TokenStream {
    terms.sort_by_key(|term| term.kind);
    let calls = terms.iter().enumerate().map(|(index, term)| {
        let (coefficient, vector) = (term.coefficient(), &term.vector);
        match (index, term.kind) {
            (0, _) => quote!(sum(#coefficient, &#vector)),
            (_, Kind::Plain) => quote!(plus(#coefficient, &#vector)),
            (_, Kind::Bracket) => quote!(plus_bracket(#coefficient, &#vector)),
            (_, Kind::Commutator) => quote!(plus_commutator(#coefficient, #vector)),
        }
    });
    quote!(flow #(.#calls)*)
}
