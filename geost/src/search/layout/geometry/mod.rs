//! Shapes in plain floats, and how deeply they overlap. Nothing here concludes anything.

mod block;
mod blueprint;
mod body;
mod boolean;
mod boxes;
mod convex;
mod decompose;
mod edge;
mod ellipsoid;
mod fit;
mod implicit;
mod outline;
mod region;
mod separator;
mod solid;
mod spaces;
mod trace;
mod tree;
mod vector;

pub(super) use block::Block;
pub(super) use blueprint::Blueprint;
pub(super) use body::{Body, Piece};
pub(super) use convex::Posed;
pub(super) use region::{Probe, Region};
pub(super) use separator::{Overlap, Separator};
pub(super) use solid::Solid;
pub(super) use spaces::{Brick, Space, Spaces};
pub(super) use tree::{Bounds, Tree};
pub(super) use vector::{Flat, Frame, Point, Vector, dot, norm};
