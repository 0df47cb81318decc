#![doc = include_str!("../README.md")]

mod body;
mod closed;
pub mod numbers;
mod sketch;
mod solid;
mod turn;
pub mod witness;

pub use body::Body;
pub use closed::{Block, InnerFitRegion, NoFitRegion, Reference};
pub use sketch::Sdf;
pub use solid::{CompiledFormula, Measures, RoundedKind, Side, Solid};
pub use turn::Turn;
