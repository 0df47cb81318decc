//! The proof against brute force, planted layouts and published records.

mod bounds;
mod checkpoints;
mod grids;
mod planted;
mod raster;
mod records;
mod support;
mod systems;
