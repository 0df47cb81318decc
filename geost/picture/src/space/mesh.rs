//! Facets on the surface of a solid.

use std::collections::HashMap;
use std::f64::consts::TAU;

use geost_collide::{Aabb, Point};

use crate::drawable::{Drawable, crossing};

/// Corners, counter-clockwise as seen from outside.
pub(super) type Facet = Vec<Point>;

/// The outward unit normal.
pub(super) fn normal(facet: &[Point]) -> Point {
    let (a, b) = (facet[2] - facet[0], facet[facet.len() - 1] - facet[1]);
    let cross = a.cross(b);
    let length = cross.x.hypot(cross.y).hypot(cross.z);
    Point::from_fn(|axis| cross[axis] / length)
}

pub(super) fn of_box(extent: Aabb) -> Vec<Facet> {
    let corners = extent.corners();
    let faces = [
        [0, 4, 6, 2],
        [1, 3, 7, 5],
        [0, 1, 5, 4],
        [2, 6, 7, 3],
        [0, 2, 3, 1],
        [4, 5, 7, 6],
    ];
    faces
        .map(|face| face.map(|corner| corners[corner]).to_vec())
        .to_vec()
}

/// The two ends first, then the side.
pub(super) fn of_cylinder(origin: Point, radius: f64, height: f64) -> Vec<Facet> {
    const SIDES: u32 = 48;
    let rim = |step: u32, end: f64| {
        let (sine, cosine) = (TAU * f64::from(step) / f64::from(SIDES)).sin_cos();
        origin + Point::new(radius * cosine, radius * sine, end * height / 2.0)
    };
    let ends = [
        (0..SIDES).map(|step| rim(step, 1.0)).collect(),
        (0..SIDES).rev().map(|step| rim(step, -1.0)).collect(),
    ];
    let side = (0..SIDES).map(|step| {
        vec![
            rim(step, -1.0),
            rim(step + 1, -1.0),
            rim(step + 1, 1.0),
            rim(step, 1.0),
        ]
    });
    ends.into_iter().chain(side).collect()
}

/// A net of quadrilaterals over any solid: one vertex in each cell that its surface crosses,
/// as in Gibson's surface nets (MICCAI 1998).
pub(super) fn of_any(solid: &Drawable, cells: i32) -> Vec<Facet> {
    type Node = [i32; 3];
    let extent = solid.extent();
    // The outermost nodes count as outside and lie on the next, so flat ends keep their edges.
    let position = |node: Node| {
        extent.at(std::array::from_fn(|axis| {
            (f64::from(node[axis]) / f64::from(cells)).clamp(1e-9, 1.0 - 1e-9)
        }))
    };
    let side = (cells + 3) as usize;
    let nodes = || {
        (-1..=cells + 1).flat_map(|z| {
            (-1..=cells + 1).flat_map(move |y| (-1..=cells + 1).map(move |x| [x, y, z]))
        })
    };
    let held: Vec<bool> = nodes()
        .map(|node| {
            node.iter().all(|step| (0..=cells).contains(step)) && solid.contains(position(node))
        })
        .collect();
    let is_held = |node: Node| {
        held[node
            .iter()
            .rev()
            .fold(0, |index, &step| index * side + (step + 1) as usize)]
    };

    let mut vertices: HashMap<Node, (Point, f64)> = HashMap::new();
    let mut quads: Vec<[Node; 4]> = Vec::new();
    for (node, axis) in nodes().flat_map(|node| (0..3).map(move |axis| (node, axis))) {
        let moved = |mut node: Node, axis: usize, by: i32| {
            node[axis % 3] += by;
            node
        };
        let next = moved(node, axis, 1);
        if node[axis] > cells || is_held(node) == is_held(next) {
            continue;
        }
        let mut quad = [(-1, -1), (0, -1), (0, 0), (-1, 0)]
            .map(|(a, b)| moved(moved(node, axis + 1, a), axis + 2, b));
        let (inner, outer) = if is_held(node) {
            (node, next)
        } else {
            (next, node)
        };
        if inner == next {
            quad.reverse();
        }
        let point = crossing(
            |point| solid.contains(point),
            position(inner),
            position(outer),
        );
        for cell in quad {
            let (sum, count) = vertices.entry(cell).or_default();
            (*sum, *count) = (*sum + point, *count + 1.0);
        }
        quads.push(quad);
    }
    let vertex = |cell: Node| vertices[&cell].0 * vertices[&cell].1.recip();
    quads
        .into_iter()
        .map(|quad| quad.map(vertex).to_vec())
        .collect()
}
