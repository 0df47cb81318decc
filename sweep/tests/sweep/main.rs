//! The sweep against brute force.

mod brute_force;
mod edges;
#[cfg(feature = "formula")]
mod formulas;
mod support;
