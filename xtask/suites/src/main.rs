//! Measures the solver against published records and proof targets.

fn main() {}
