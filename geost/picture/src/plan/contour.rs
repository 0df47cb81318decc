//! Traces the boundary of a set known only by membership, to within a fraction of a pixel.

use geost_collide::{Aabb, Point, marching_squares};

use crate::drawable::crossing;

type Node = [usize; 2];

/// Closed loops around the points of `extent` that `contains` holds, from a grid of `cells`.
pub(super) fn trace(
    contains: impl Fn(Point) -> bool,
    extent: Aabb,
    cells: [usize; 2],
) -> Vec<Vec<Point>> {
    // The outermost ring of nodes counts as outside and lies on the next, so corners stay sharp.
    let fraction = |node: Node, axis: usize| {
        ((node[axis] as f64 - 1.0) / cells[axis] as f64).clamp(1e-9, 1.0 - 1e-9)
    };
    let position = |node: Node| extent.at([fraction(node, 0), fraction(node, 1), 0.0]);
    let loops = marching_squares(
        cells.map(|cells| cells + 3),
        |node| contains(position(node)),
        |inner, outer| crossing(&contains, position(inner), position(outer)),
    );
    let tolerance = extent.size().x / cells[0] as f64 / 20.0;
    loops
        .iter()
        .map(|points| thinned(points, tolerance))
        .collect()
}

/// Drops the points that lie within `tolerance` of a straight run.
fn thinned(points: &[Point], tolerance: f64) -> Vec<Point> {
    let mut kept = vec![0];
    for end in 2..points.len() {
        let start = kept[kept.len() - 1];
        let (from, chord) = (points[start], (points[end] - points[start]).flat());
        let strays =
            |&point: &Point| chord.cross((point - from).flat()).abs() > tolerance * chord.length();
        if points[start + 1..end].iter().any(strays) {
            kept.push(end - 1);
        }
    }
    kept.into_iter()
        .map(|index| points[index])
        .chain(points.last().copied())
        .collect()
}
