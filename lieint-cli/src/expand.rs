//! `lieint expand`.

use crate::input::{self, Input, family};
use crate::one_line;
use lieint_codegen::Error;
use lieint_codegen::emit::group::{Declaration, group};
use lieint_codegen::emit::method::method_type;
use lieint_codegen::front::group_name::{self, Group};
use lieint_codegen::method::{Coefficients, Method, Options};
use proc_macro2::{Span, TokenStream};
use quote::{format_ident, quote};
use std::path::{Path, PathBuf};

#[derive(clap::Args)]
#[command(group = clap::ArgGroup::new("subject").required(true).multiple(true).args(["input", "tableau", "group"]))]
pub struct Arguments {
    /// A built-in name, or a file with a method or an algebra
    #[arg(value_name = "NAME_OR_FILE", conflicts_with = "tableau")]
    input: Option<PathBuf>,
    /// The method: a built-in name, or a file
    #[arg(long, value_name = "NAME_OR_FILE")]
    tableau: Option<PathBuf>,
    /// A group such as `SE3 x R3`, or the file of an algebra
    #[arg(long)]
    group: Option<String>,
    /// How an RKMK method deals with dexpinv
    #[arg(long, default_value = "auto", ignore_case = true, value_parser = Options::DEXPINV.map(|(name, _)| name))]
    dexpinv: String,
    /// The map from the algebra to the group
    #[arg(long, default_value = "exp", ignore_case = true, value_parser = ["exp", "cayley"])]
    map: String,
    /// Reads a Butcher tableau as a Crouch-Grossman method
    #[arg(long)]
    commutator_free: bool,
}

pub fn report(arguments: &Arguments) -> Result<String, Error> {
    let is_file = |group: &&str| Path::new(group).is_file() || group.contains(['.', '/', '\\']);
    let algebra_file = arguments.group.as_deref().filter(is_file).map(Path::new);
    let named = arguments.group.as_deref().filter(|group| !is_file(group));
    let named =
        named.map(|name| group_name::parse(name, Span::call_site(), &|_| false)).transpose().map_err(Error::new)?;
    let paths = algebra_file.into_iter().chain(arguments.input.as_deref()).chain(arguments.tableau.as_deref());
    let expand = |path| match input::read(path, arguments.commutator_free)? {
        Input::Method(coefficients) => of_method(coefficients, arguments, named.as_ref().map(|(group, _)| group)),
        Input::Algebra(algebra) => formatted(group(&algebra, &Declaration::public(format_ident!("Group")))),
    };
    let parts = paths.map(expand).collect::<Result<Vec<_>, _>>()?;
    if parts.is_empty() { Err(Error::new("name a method too, as in `--tableau rk4`")) } else { Ok(parts.join("\n")) }
}

fn of_method(coefficients: Coefficients, arguments: &Arguments, group: Option<&Group>) -> Result<String, Error> {
    let dexpinv = Options::DEXPINV.iter().find(|(name, _)| name.eq_ignore_ascii_case(&arguments.dexpinv));
    let method = Method::new(
        coefficients,
        Options {
            dexpinv: dexpinv.and_then(|(_, choice)| *choice),
            cayley: arguments.map.eq_ignore_ascii_case("cayley"),
            commutative: group.is_some_and(Group::is_commutative),
        },
    )?;
    if let Some((group, name)) = group.zip(arguments.group.as_deref()) {
        group.admits(&method, &format!("`{}`", one_line(name))).map_err(|(_, message)| Error::new(message))?;
    }
    let coefficients = &method.coefficients;
    let title = one_line(coefficients.credits().0.unwrap_or("A method"));
    let on = arguments.group.as_deref().map(|group| format!(", on {}", one_line(group))).unwrap_or_default();
    let work =
        method.work().map_or("The stages are solved by iteration".to_owned(), |work| format!("Per step: {work}"));
    let header = format!(
        "{title}: {}, of order {}{on}\n\n{}\n\n{work}.\nThis is the world frame. In the body frame, `flow` flips the \
         sign of each commutator.",
        family(coefficients),
        coefficients.order(),
        method.notation().trim_end(),
    );
    let header: String = header.lines().map(|line| format!("// {line}").trim_end().to_owned() + "\n").collect();
    Ok(header + "\n" + &formatted(method_type(&method, &quote!(pub), &format_ident!("Generated"), &quote!(::lieint)))?)
}

fn formatted(tokens: TokenStream) -> Result<String, Error> {
    let file =
        syn::parse2(tokens).map_err(|error| Error::new(format!("the generated code does not parse: {error}")))?;
    Ok(prettyplease::unparse(&file))
}
