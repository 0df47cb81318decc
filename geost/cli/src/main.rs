//! The geost command: what fits, with a proof.

fn main() {}
