//! Numbers and linear combinations as tokens. This is the one place where a coefficient is rounded.

use crate::number::Number;
use proc_macro2::{Literal, TokenStream};
use quote::quote;

/// `weight × h^power × vector`.
pub struct Term {
    pub weight: Number,
    pub power: usize,
    pub vector: TokenStream,
    /// Whether the vector is made of commutators alone, and so is zero in the commutative factors.
    pub is_bracket: bool,
}

impl Term {
    /// A term in a value of the field.
    pub fn of_rate(weight: Number, vector: TokenStream) -> Self {
        Self { weight, power: 1, vector, is_bracket: false }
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

/// The sum of the terms that are not zero.
pub fn sum(terms: impl IntoIterator<Item = Term>) -> TokenStream {
    let mut terms: Vec<_> = terms.into_iter().filter(|term| !term.weight.is_zero()).collect();
    // Commutators come last: they are the last to be ready, and can then skip the coordinates where they are zero.
    terms.sort_by_key(|term| term.is_bracket);
    if terms.is_empty() {
        return quote!(flow.zero());
    }
    let calls = terms.iter().enumerate().map(|(index, term)| {
        let (coefficient, vector) = (term.coefficient(), &term.vector);
        match (index, term.is_bracket) {
            (0, _) => quote!(sum(#coefficient, &#vector)),
            (_, true) => quote!(plus_bracket(#coefficient, &#vector)),
            (_, false) => quote!(plus(#coefficient, &#vector)),
        }
    });
    quote!(flow #(.#calls)*.done())
}
