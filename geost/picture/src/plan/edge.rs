//! Segments and circular arcs as SVG path data.

use geost_collide::{Edge, Vec2};

use crate::canvas::px;
use crate::tuning::LEAST_BULGE;

/// The path command that draws an edge, where y points up.
pub(super) fn command(edge: &Edge, scale: f64, to_page: impl Fn(Vec2) -> String) -> String {
    if edge.bulge.abs() < LEAST_BULGE || edge.curvature == 0.0 {
        return format!("L{}", to_page(edge.to));
    }
    // Rounding the radius down keeps a half circle whole: SVG grows a radius that is too small.
    let is_half = (edge.bulge.abs() - 1.0).abs() < 1e-9;
    let radius = px(scale / edge.curvature.abs() - if is_half { 0.02 } else { 0.0 });
    let (large, counter_clockwise) = (u8::from(edge.bulge.abs() > 1.0), u8::from(edge.bulge > 0.0));
    format!(
        "A{radius} {radius} 0 {large} {counter_clockwise} {}",
        to_page(edge.to)
    )
}
