#![doc = include_str!("../README.md")]

mod beam;
mod block;
mod cargo;
mod catalogue;
mod fitness;
mod grids;
mod joins;
mod layers;
mod loader;
mod pallet;
mod recipe;
mod rows;
mod settle;
mod spaces;
mod stowage;
mod tuning;

pub use cargo::{Cargo, Cuboid, Form, Kind, LONGEST, Placed, Size};
pub use loader::Loader;

/// Asked now and then whether the work must end at once.
pub type Stop<'s> = &'s (dyn Fn() -> bool + Sync);

type Random = rand_xoshiro::Xoshiro256PlusPlus;
