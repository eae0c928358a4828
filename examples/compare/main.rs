//! Generated kernels against generic ones, and the families of methods against each other.

#[path = "../../tests/common/mod.rs"]
mod common;
#[path = "../support/mod.rs"]
mod support;

mod precision;
mod table;

fn main() -> support::Outcome {
    table::print()?;
    precision::dexpinv()?;
    precision::families()
}
