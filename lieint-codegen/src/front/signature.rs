//! The shape of a user's `field`. Whether its types fit the group is for the compiler to find.

use crate::emit::space::last_name;
use proc_macro2::{TokenStream, TokenTree};
use quote::ToTokens;
use syn::{Error, FnArg, GenericParam, Generics, Ident, Result, ReturnType, Signature, Type, TypeParamBound};

/// What a field takes besides the time.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Form {
    /// One state, and it returns the rate.
    One,
    /// A slice of states, and a slice of rates to fill in.
    Many,
    /// Nothing, and it returns the rate.
    TimeOnly,
    /// Only the rates to fill in.
    ManyTimeOnly,
}

/// A field whose signature has the right shape.
pub(crate) struct Field {
    pub name: Ident,
    pub form: Form,
    pub takes_self: bool,
    /// The type of time.
    pub scalar: Type,
    /// The field's own parameter for that, with its bounds.
    pub generics: Generics,
    /// The type of one body's state.
    pub state: Option<Type>,
    /// The type of one body's rate.
    pub rate: Type,
}

impl Form {
    pub fn is_many(self) -> bool {
        matches!(self, Self::Many | Self::ManyTimeOnly)
    }

    pub fn takes_state(self) -> bool {
        matches!(self, Self::One | Self::Many)
    }
}

impl Field {
    /// Reads a signature. `expected` is the one to write, for messages.
    pub fn read(signature: &Signature, form: Form, expected: &str) -> Result<Self> {
        let refuse =
            |tokens: &dyn ToTokens, why: &str| Error::new_spanned(tokens, format!("{why}: write `{expected}`"));
        if let Some(keyword) = &signature.asyncness {
            return Err(refuse(keyword, "a field cannot be `async`"));
        }
        if let Some(receiver) = signature.receiver().filter(|receiver| !is_shared(&receiver.to_token_stream())) {
            return Err(refuse(receiver, "a field borrows its system"));
        }
        let typed = signature.inputs.iter().filter_map(|input| match input {
            FnArg::Typed(typed) => Some(typed),
            FnArg::Receiver(_) => None,
        });
        let inputs: Vec<_> = typed.collect();
        let count = 1 + usize::from(form.takes_state()) + usize::from(form.is_many());
        match inputs.get(count) {
            Some(_) if !form.takes_state() => return Err(refuse(inputs[1], "a Magnus field takes no state")),
            Some(extra) if count == 2 && borrowed(&extra.ty, true).is_some() => {
                return Err(refuse(extra, "only a `^N` system fills in its rates"));
            }
            Some(extra) => return Err(refuse(extra, "the field has too many parameters")),
            None if inputs.len() < count => return Err(refuse(&signature.ident, "the field has too few parameters")),
            None => {}
        }
        let element = |of: &Type, is_mutable: bool| match (borrowed(of, is_mutable), form.is_many()) {
            (Some(Type::Slice(slice)), true) => Ok((*slice.elem).clone()),
            (Some(Type::Slice(_)), false) => Err(refuse(of, "only a `^N` system takes a slice")),
            (Some(state), false) => Ok(state.clone()),
            (None, false) => Err(refuse(of, "the field borrows its state")),
            (_, true) => Err(refuse(of, "a `^N` system takes slices")),
        };
        let state = form.takes_state().then(|| element(&inputs[1].ty, false)).transpose()?;
        let rate = match (&signature.output, form.is_many()) {
            (ReturnType::Default, true) => element(&inputs[count - 1].ty, true)?,
            (ReturnType::Type(_, rate), false) if !matches!(**rate, Type::ImplTrait(_)) => (**rate).clone(),
            (ReturnType::Type(_, rate), false) => return Err(refuse(rate, "the field must name the type of its rate")),
            (ReturnType::Type(_, rate), true) => {
                return Err(refuse(rate, "the field of a `^N` system returns nothing"));
            }
            (ReturnType::Default, false) => return Err(refuse(&signature.ident, "the field must return the rate")),
        };
        let scalar = (*inputs[0].ty).clone();
        let is_integer =
            |name: String| name.starts_with(['i', 'u']) && (name[1..].parse::<u8>().is_ok() || &name[1..] == "size");
        if last_name(&scalar).is_none_or(is_integer) {
            return Err(refuse(&scalar, "the time comes first, as `f64`, `f32` or a parameter `T: Real`"));
        }
        let mut generics = signature.generics.clone();
        generics.params =
            generics.params.into_iter().filter(|each| !matches!(each, GenericParam::Lifetime(_))).collect();
        let is_scalar = |each: &GenericParam| matches!(each, GenericParam::Type(own) if last_name(&scalar).is_some_and(|t| own.ident == t));
        if let Some(other) = generics.params.iter().find(|each| !is_scalar(each)) {
            return Err(Error::new_spanned(
                other,
                "a field can be generic only in the type of its time; put others on the `impl`",
            ));
        }
        Ok(Self {
            name: signature.ident.clone(),
            form,
            takes_self: signature.receiver().is_some(),
            scalar,
            generics,
            state,
            rate,
        })
    }

    /// The decimal digits of the scalar, as far as its name tells.
    pub fn digits(&self) -> u32 {
        if last_name(&self.scalar).is_some_and(|name| name == "f32") { f32::DIGITS } else { f64::DIGITS }
    }

    /// Whether the field is generic over its scalar, and asks no more of it than lanes can give.
    pub fn runs_in_lanes(&self) -> bool {
        const OF_LANES: [&str; 8] = ["Real", "SimdRealField", "Copy", "Clone", "Debug", "PartialEq", "Send", "Sync"];
        let holds = |bound: &TypeParamBound| match bound {
            TypeParamBound::Trait(bound) => bound
                .path
                .segments
                .last()
                .is_some_and(|last| last.arguments.is_none() && OF_LANES.iter().any(|name| last.ident == name)),
            _ => true,
        };
        let mut predicates = self.generics.where_clause.iter().flat_map(|clause| &clause.predicates);
        let is_plain = |predicate: &syn::WherePredicate| matches!(predicate, syn::WherePredicate::Type(on) if on.bounds.iter().all(holds));
        self.generics.type_params().next().is_some_and(|scalar| scalar.bounds.iter().all(holds))
            && predicates.all(is_plain)
    }
}

/// Whether a name occurs among some tokens.
pub(crate) fn mentions(tokens: TokenStream, name: &str) -> bool {
    tokens.into_iter().any(|token| match token {
        TokenTree::Ident(ident) => ident == name,
        TokenTree::Group(group) => mentions(group.stream(), name),
        _ => false,
    })
}

fn is_shared(receiver: &TokenStream) -> bool {
    receiver.to_string().contains('&') && !mentions(receiver.clone(), "mut")
}

fn borrowed(of: &Type, is_mutable: bool) -> Option<&Type> {
    match of {
        Type::Reference(reference) if reference.mutability.is_some() == is_mutable => Some(&reference.elem),
        Type::Group(group) => borrowed(&group.elem, is_mutable),
        _ => None,
    }
}
