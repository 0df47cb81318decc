#![doc = include_str!("../README.md")]

mod compact;
mod container;
mod descent;
mod field;
mod job;
mod moves;
mod polygon;
mod probes;
mod raster;
mod rect;
mod relax;
mod scene;
mod search;
mod selection;
mod separate;
mod shape;
mod stencil;
#[cfg(test)]
mod tests;
mod tuning;

pub use compact::Compactor;
pub use container::{Boundary, Sizing};
pub use job::{Form, Goal, Job, Kind, Nest, Placed};
pub use search::Search;

/// The generator of every random choice.
pub type Random = rand_xoshiro::Xoshiro256PlusPlus;
