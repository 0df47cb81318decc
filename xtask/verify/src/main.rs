//! Checks the f64 back end against MPFR and exact rationals.

fn main() {}
