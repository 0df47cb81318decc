#![doc = include_str!("../README.md")]

mod box_tree;
mod cells;
mod convex;
mod effort;
mod judge;
mod layers;
mod motion;
mod number;
mod pair;
mod placed;
mod planar;
mod solid;
pub mod solidity;
mod tuning;

pub use box_tree::BoxTree;
pub use effort::Effort;
pub use geost_expr::Truth;
pub use motion::{ExactRotation, IntervalBox, Motion};
pub use number::{Decision, Floats, Real, Undecided, Vector, both};
pub use pair::{Clash, Outcome, Pair};
pub use placed::PlacedShape;
pub use solid::Solid;
