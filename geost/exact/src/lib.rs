#![doc = include_str!("../README.md")]

mod cells;
mod convex;
mod effort;
mod index;
mod judge;
mod layers;
mod motion;
mod number;
mod planar;
mod solid;
pub mod solidity;

pub use effort::Effort;
pub use index::Index;
pub use judge::{Outcome, Pair};
pub use motion::{Bounds, Motion, Turn};
pub use number::{Decision, Floats, Real, Undecided, Vector, both};
pub use solid::{Primitive, Solid};
