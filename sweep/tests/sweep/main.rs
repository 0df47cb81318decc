//! The sweep against brute force.

mod brute_force;
mod edges;
mod support;
