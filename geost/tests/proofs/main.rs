//! The proof against brute force, planted layouts and published records.

mod bounds;
mod certificates;
mod checkpoints;
mod grids;
mod planted;
mod raster;
mod records;
mod shards;
mod support;
mod systems;
