#![doc = include_str!("../README.md")]

mod block;
mod blueprint;
mod body;
mod boolean;
mod boxes;
mod bvh;
mod condition;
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
mod vector;

pub use block::Block;
pub use blueprint::Blueprint;
pub use body::{Collider, Piece};
pub use bvh::{Aabb, Bvh};
pub use condition::{Clause, Comparison, Condition};
pub use convex::Posed;
pub use region::{Probe, Region};
pub use separator::{Overlap, Separator};
pub use solid::Solid;
pub use spaces::{Brick, Space, Spaces};
pub use vector::{Frame, Point, Vec2, Vector, dot, norm};
