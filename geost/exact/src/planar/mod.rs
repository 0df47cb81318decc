//! Plane solids bounded by segments and circular arcs, judged exactly through their boundaries.

mod area;
mod curve;
mod distance;
mod ellipse;
mod judge;
mod outline;
mod overlay;

pub(super) use area::Area;
pub(super) use curve::Curve;
pub(super) use judge::judge;
pub(super) use outline::Outline;
