//! Project tasks: test, verify, conformance and bench.

fn main() {}
