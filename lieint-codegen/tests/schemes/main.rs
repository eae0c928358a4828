//! Commutator-free schemes and partitioned pairs, from text to their orders.

mod formats;
mod messages;
mod orders;
mod pairs;
mod robustness;

use lieint_codegen::builtin;
use lieint_codegen::scheme::{self, Scheme};

fn text_of(name: &str) -> &'static str {
    builtin::find(name).expect("a built-in method").text
}

fn read(text: &str) -> Scheme {
    scheme::read(text).unwrap_or_else(|error| panic!("{error}\nin\n{text}"))
}

/// A built-in's text with the first `from` replaced.
fn altered(name: &str, from: &str, to: &str) -> String {
    assert!(text_of(name).contains(from), "{name} has no {from}");
    text_of(name).replacen(from, to, 1)
}
