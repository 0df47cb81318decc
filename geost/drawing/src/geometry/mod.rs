//! Plane curves in doubles, as drawings give them.

mod bezier;
mod edge;
mod point;
mod ring;
mod segment;
mod spline;

pub(crate) use bezier::Bezier;
pub(crate) use edge::Edge;
pub(crate) use point::{Affine, Bounds, Point};
pub(crate) use ring::{Indexed, Ring, Side};
pub(crate) use segment::{Segment, rough_edges};
pub(crate) use spline::Spline;
