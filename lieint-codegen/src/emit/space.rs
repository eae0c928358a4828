//! Groups as Rust types, and the types of their states and rates in words.

use crate::front::group_name::{Group, MatrixFamily};
use proc_macro2::{Literal, TokenStream};
use quote::{format_ident, quote};
use syn::Type;

/// What the type of a group depends on besides its name.
pub(crate) struct Setting<'a> {
    pub library: &'a TokenStream,
    /// The frame that bundles are seen from.
    pub frame: &'a TokenStream,
    /// The group for an `SO3` whose state is hidden behind an alias.
    pub rotations: TokenStream,
}

impl Setting<'_> {
    /// The type of a group. `state`, as the user wrote it, chooses between the ways to hold an element.
    pub fn group(&self, group: &Group, state: Option<&Type>) -> TokenStream {
        let (library, frame) = (self.library, self.frame);
        let groups = quote!(#library::groups);
        let part = |index: usize| match state {
            Some(Type::Tuple(tuple)) => tuple.elems.iter().nth(index),
            _ => None,
        };
        match (group, state.and_then(last_name).as_deref()) {
            (Group::Line, _) | (Group::Rn(1), Some("f64" | "f32")) => quote!(#groups::Line),
            (Group::Rn(size), _) => {
                let size = Literal::usize_unsuffixed(*size);
                quote!(#groups::Rn<#size>)
            }
            (Group::Named("SO3"), Some("Rotation3" | "Rotation")) => quote!(#groups::SO3Matrix),
            (Group::Named("SO3"), Some("UnitQuaternion")) => quote!(#groups::SO3),
            (Group::Named("SO3"), _) => self.rotations.clone(),
            (Group::Named(name), _) => {
                let name = format_ident!("{name}");
                quote!(#groups::#name)
            }
            (Group::Matrix(MatrixFamily { name, .. }, size), _) => {
                let (name, size) = (format_ident!("{name}"), Literal::usize_unsuffixed(*size));
                quote!(#groups::#name<#size>)
            }
            (Group::Product(factors), _) => {
                let factors = factors.iter().enumerate().map(|(index, factor)| self.group(factor, part(index)));
                quote!((#(#factors,)*))
            }
            (Group::Bundle { base, is_cotangent }, _) => {
                let base = self.group(base, part(0));
                let bundle = if *is_cotangent { quote!(Cotangent) } else { quote!(Tangent) };
                quote!(#groups::#bundle<#base, #frame>)
            }
            (Group::Custom(path), _) => path.clone(),
        }
    }
}

/// The last name in a type's path.
pub(crate) fn last_name(of: &Type) -> Option<String> {
    match of {
        Type::Path(path) => path.path.segments.last().map(|segment| segment.ident.to_string()),
        Type::Group(group) => last_name(&group.elem),
        _ => None,
    }
}

/// The types of a group's elements, rates and momenta over the scalar `t`, as a user would write them.
pub(crate) fn type_names(group: &Group, t: &str) -> [String; 3] {
    let same = |name: String| [name.clone(), name.clone(), name];
    let of_scalar =
        |names: [&str; 3]| names.map(|name| if name.is_empty() { t.to_owned() } else { format!("{name}<{t}>") });
    match group {
        Group::Line => same(t.to_owned()),
        Group::Rn(size) => same(vector_name(t, *size)),
        Group::Named("SO2") => of_scalar(["UnitComplex", "", ""]),
        Group::Named("SO3") => of_scalar(["UnitQuaternion", "Vector3", "Vector3"]),
        Group::Named("SE2") => of_scalar(["Isometry2", "PlanarTwist", "PlanarWrench"]),
        Group::Named("SE3") => of_scalar(["Isometry3", "Twist", "Wrench"]),
        Group::Named(_) => of_scalar(["ExtendedPose", "ExtendedTwist", "ExtendedWrench"]),
        Group::Matrix(family, n) if family.is_complex => same(format!("SMatrix<Complex<{t}>, {n}, {n}>")),
        Group::Matrix(_, n) => same(format!("SMatrix<{t}, {n}, {n}>")),
        Group::Product(factors) => {
            let factors: Vec<_> = factors.iter().map(|factor| type_names(factor, t)).collect();
            [0, 1, 2]
                .map(|kind| format!("({})", factors.iter().map(|names| &*names[kind]).collect::<Vec<_>>().join(", ")))
        }
        Group::Bundle { base, is_cotangent } => {
            let [element, rate, momentum] = type_names(base, t);
            let (fibre, opposite) = if *is_cotangent { (&momentum, &rate) } else { (&rate, &momentum) };
            [format!("({element}, {fibre})"), format!("({rate}, {fibre})"), format!("({momentum}, {opposite})")]
        }
        Group::Custom(path) => {
            let coordinates = format!("SVector<{t}, _>");
            [format!("{}<{t}>", path.to_string().replace(' ', "")), coordinates.clone(), coordinates]
        }
    }
}

pub(crate) fn vector_name(entry: &str, size: usize) -> String {
    if matches!(size, 2 | 3) { format!("Vector{size}<{entry}>") } else { format!("SVector<{entry}, {size}>") }
}
