//! The `lieint` command.

fn main() {}
