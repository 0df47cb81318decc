//! Traces the boundary of a set known only by membership, to within a fraction of a pixel.

use std::collections::BTreeMap;

use crate::solid::{Extent, Point, crossing};

type Node = [usize; 2];

/// Closed loops around the points of `extent` that `contains` holds, from a grid of `cells`.
pub(super) fn trace(
    contains: impl Fn(Point) -> bool,
    extent: Extent,
    cells: [usize; 2],
) -> Vec<Vec<Point>> {
    // The outermost ring of nodes counts as outside and lies on the next, so corners stay sharp.
    let fraction = |node: Node, axis: usize| {
        ((node[axis] as f64 - 1.0) / cells[axis] as f64).clamp(1e-9, 1.0 - 1e-9)
    };
    let position = |node: Node| extent.at([fraction(node, 0), fraction(node, 1), 0.0]);
    let [columns, rows] = cells.map(|cells| cells + 3);
    let is_inner =
        |[column, row]: Node| (1..columns - 1).contains(&column) && (1..rows - 1).contains(&row);
    let nodes = (0..rows).flat_map(|row| (0..columns).map(move |column| [column, row]));
    let held: Vec<bool> = nodes
        .map(|node| is_inner(node) && contains(position(node)))
        .collect();
    let is_held = |[column, row]: Node| held[row * columns + column];

    // A crossing is named by its inner and outer node. Each cell leads one that leaves the set,
    // going round the cell, to the next that enters it.
    let mut next: BTreeMap<[Node; 2], [Node; 2]> = BTreeMap::new();
    for (column, row) in
        (0..rows - 1).flat_map(|row| (0..columns - 1).map(move |column| (column, row)))
    {
        let ring = [
            [column, row],
            [column + 1, row],
            [column + 1, row + 1],
            [column, row + 1],
        ];
        for side in (0..4).filter(|&side| is_held(ring[side]) && !is_held(ring[(side + 1) % 4])) {
            let back = (side + 2..=side + 4)
                .find(|&corner| is_held(ring[corner % 4]))
                .unwrap_or(side + 4);
            next.insert(
                [ring[side], ring[(side + 1) % 4]],
                [ring[back % 4], ring[(back - 1) % 4]],
            );
        }
    }
    let mut loops = Vec::new();
    while let Some(mut at) = next.keys().next().copied() {
        let mut points = Vec::new();
        while let Some(following) = next.remove(&at) {
            points.push(crossing(&contains, position(at[0]), position(at[1])));
            at = following;
        }
        loops.push(thinned(&points, extent.size()[0] / cells[0] as f64 / 20.0));
    }
    loops
}

/// Drops the points that lie within `tolerance` of a straight run.
fn thinned(points: &[Point], tolerance: f64) -> Vec<Point> {
    let mut kept = vec![0];
    for end in 2..points.len() {
        let start = kept[kept.len() - 1];
        let (from, to) = (points[start], points[end]);
        let (dx, dy) = (to[0] - from[0], to[1] - from[1]);
        let strays = |point: &Point| {
            (dx * (point[1] - from[1]) - dy * (point[0] - from[0])).abs() > tolerance * dx.hypot(dy)
        };
        if points[start + 1..end].iter().any(strays) {
            kept.push(end - 1);
        }
    }
    kept.into_iter()
        .map(|index| points[index])
        .chain(points.last().copied())
        .collect()
}
