#![doc = include_str!("../README.md")]

mod closed;
pub mod numbers;
mod pair;
mod prepared;
mod rotation;
mod sdf;
mod solid;
mod tuning;
pub mod witness;

pub use closed::{Block, GenericInflater, InnerFitRegion, NoFitRegion};
pub use pair::{PairError, ShapePair};
pub use prepared::PreparedShape;
pub use rotation::RotationRange;
pub use sdf::Sdf;
pub use solid::{CompiledFormula, IntervalShape, MeasureValues, RoundedKind, Side};
