//! Fits lines and arcs to points.

use crate::edge::Edge;
use crate::outline::Outline;
use crate::vector::Vec2;

/// An outline of fewer edges that keeps within about `tolerance` of this one.
pub fn simplify(outline: &Outline, tolerance: f64) -> Outline {
    let mut edges = Vec::new();
    for chain in outline.loops() {
        let points = chain
            .iter()
            .map(|&index| &outline.edges[index])
            .flat_map(|edge| {
                [
                    edge.from,
                    edge.point(-0.5 * edge.span),
                    edge.point(0.0),
                    edge.point(0.5 * edge.span),
                ]
            });
        fit(points.collect(), tolerance, 0.0, &mut edges);
    }
    Outline::new(edges)
}

/// Covers a loop of points with few edges, so that lines and circles come out whole.
/// Edges no longer than `shortest` are dropped.
pub fn fit(mut points: Vec<Vec2>, tolerance: f64, shortest: f64, edges: &mut Vec<Edge>) {
    // Starting where the first edge ends puts the seam at a corner, if there is one.
    let seam = longest_edge(&points, tolerance).1;
    points.rotate_left(seam);
    points.push(points[0]);
    let (mut start, mut fitted) = (0, Vec::new());
    while start + 1 < points.len() {
        let (edge, length) = longest_edge(&points[start..], tolerance);
        if edge.span > shortest {
            fitted.push(edge);
        }
        start += length;
    }
    for (index, edge) in fitted.iter().enumerate() {
        let next = &fitted[(index + 1) % fitted.len()];
        Edge::append(edges, edge.from, next.from, edge.bulge);
    }
}

/// An edge from the first point that passes as many as it can, and the index of its last.
fn longest_edge(points: &[Vec2], tolerance: f64) -> (Edge, usize) {
    let fitting = |last: usize| {
        let (from, to) = (points[0], *points.get(last)?);
        let imbalance = |point: &&Vec2| ((**point - from).length() - (**point - to).length()).abs();
        let via = points[1..last]
            .iter()
            .min_by(|a, b| imbalance(a).total_cmp(&imbalance(b)))?;
        [Edge::new(from, to, 0.0), Edge::through(from, *via, to)]
            .into_iter()
            .find(|edge| {
                edge.bulge.abs() <= Edge::LARGEST_BULGE
                    && points[1..last]
                        .iter()
                        .all(|&point| edge.distance(point).0 < tolerance)
            })
    };
    let mut best = (Edge::new(points[0], points[1], 0.0), 1);
    let (mut stride, mut is_growing) = (3, true);
    while stride > 0 {
        match fitting(best.1 + stride) {
            Some(edge) => best = (edge, best.1 + stride),
            None => is_growing = false,
        }
        stride = if is_growing { 2 * stride } else { stride / 2 };
    }
    best
}
