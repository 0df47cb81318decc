//! Shapes in plain floats, and how deeply they overlap. Nothing here concludes anything.

mod block;
mod body;
mod boolean;
mod boxes;
mod convex;
mod decompose;
mod edge;
mod ellipsoid;
mod implicit;
mod outline;
mod region;
mod solid;
mod trace;
mod tree;
mod vector;

pub(super) use block::Block;
pub(super) use body::{Body, Piece};
pub(super) use convex::{Overlap, Posed, Separator};
pub(super) use region::{Probe, Region};
pub(super) use solid::{Blueprint, Solid};
pub(super) use tree::{Bounds, Tree};
pub(super) use vector::{Flat, Frame, Point, Vector, dot, norm};
