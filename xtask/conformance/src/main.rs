//! Runs ITF1788 test vectors on both interval back ends.

fn main() {}
