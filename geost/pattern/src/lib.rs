#![doc = include_str!("../README.md")]

mod angles;
mod block;
mod body;
mod catalogue;
mod cell;
mod contour;
mod envelope;
mod fill;
mod lattice;
mod monotone;
mod mutation;
mod nofit;
mod packing;
mod point;
mod pool;
mod recipe;
mod search;
mod sheet;
mod sweep;
#[cfg(test)]
mod tests;
mod tuning;

pub use catalogue::{Catalogue, Part, Pose, Turns};
pub use contour::Figure;
pub use nofit::NoFit;
pub use packing::{Packing, Placed};
pub use point::{Point, Rect};
pub use recipe::{Goal, Score};
pub use search::Search;
pub use sheet::Sheet;

/// The most units across an outline, so that a product of two lengths fits 64 bits.
pub const LARGEST: f64 = 4e8;

type Random = rand_xoshiro::Xoshiro256PlusPlus;
