//! The procedural macros of lieint.

use lieint_codegen::front;
use proc_macro::TokenStream;

/// Declares a Lie group from the structure constants or the matrices of its algebra.
///
/// ```text
/// lie_group! {
///     pub struct Heisenberg {
///         basis: [x, y, z],
///         brackets: { [x, y] = z },
///     }
/// }
/// ```
///
/// | Entry | Meaning |
/// |---|---|
/// | `basis: [e, f, h]` | A name for each element of the algebra, at most 64. |
/// | `brackets: { [h, e] = 2*e }` | The brackets that are not zero, with each pair in either order. |
/// | `f: { [1, 4, 7] = 1/2 }` | Totally antisymmetric constants, by name or by position from 1. |
/// | `matrices: { e = [[0, 1], [0, 0]] }` | A real or complex representation. Any table is checked against it. |
/// | `file = "algebras/su3.toml"` | The same entries as TOML, at a path from your `Cargo.toml`. |
/// | `crate = path` | The path of `lieint`, if it has another name. |
///
/// `Heisenberg<T>` is an element of the group, with `identity`, `exp`, `log`, `inverse` and `*`, and `matrix` if it has
/// one. `Heisenberg` alone also implements `LieGroup`, for every scalar. Rates and momenta are `SVector`s of coordinates
/// in the basis. Antisymmetry and the Jacobi identity are checked exactly, at compile time.
#[proc_macro]
pub fn lie_group(input: TokenStream) -> TokenStream {
    front::lie_group::lie_group(input.into()).into()
}

/// The bracket and `ad*` of a built-in group, from the file of its structure constants.
#[doc(hidden)]
#[proc_macro]
pub fn brackets(input: TokenStream) -> TokenStream {
    front::lie_group::brackets(input.into()).into()
}
