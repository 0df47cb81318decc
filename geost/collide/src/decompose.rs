//! Cuts a plane solid into a few convex ones.

use crate::edge::Edge;
use crate::outline::Outline;
use crate::tuning::{MOST_CORNERS, MOST_PIECES};
use crate::vector::Vec2;

/// A corner, and the bulge of the edge that leaves it.
type Corner = (Vec2, f64);

/// Convex outlines that together make up `outline`, if it has no concave arc and few corners.
///
/// Each cut leaves a reflex corner for another corner, so that pieces keep their arcs whole. A cut
/// to another loop joins a hole to the rest.
pub fn decompose(outline: &Outline) -> Option<Vec<Outline>> {
    if outline.edges.len() > MOST_CORNERS || outline.edges.iter().any(|edge| edge.bulge < 0.0) {
        return None;
    }
    let tiny = 1e-9 * outline.bounds.diagonal();
    let mut mesh = Mesh::default();
    for chain in outline.loops() {
        let first = mesh.edges.len();
        mesh.edges
            .extend(chain.iter().map(|&index| outline.edges[index]));
        mesh.previous
            .extend((0..chain.len()).map(|rank| first + (rank + chain.len() - 1) % chain.len()));
    }
    while let Some(reflex) = (0..mesh.edges.len()).find(|&corner| mesh.is_reflex(corner)) {
        let other = mesh.best_cut(reflex, tiny)?;
        mesh.cut(reflex, other);
        if mesh.edges.len() > outline.edges.len() + 2 * MOST_PIECES {
            return None;
        }
    }
    let pieces = mesh.faces();
    let area: f64 = pieces.iter().map(Outline::area).sum();
    ((area - outline.area()).abs() <= 1e-7 * area).then_some(pieces)
}

/// Directed edges, each with a face on its left. A corner is named by the edge that leaves it.
#[derive(Default)]
struct Mesh {
    edges: Vec<Edge>,
    previous: Vec<usize>,
}

fn turns_right(entering: Vec2, leaving: Vec2) -> bool {
    entering.cross(leaving) < -1e-9
}

impl Mesh {
    fn directions(&self, corner: usize) -> (Vec2, Vec2) {
        (
            self.edges[self.previous[corner]].end_direction(),
            self.edges[corner].start_direction(),
        )
    }

    fn is_reflex(&self, corner: usize) -> bool {
        let (entering, leaving) = self.directions(corner);
        turns_right(entering, leaving)
    }

    /// How many reflex corners are left at `corner` after a cut along `direction`, if that leads inward.
    fn reflex_after(&self, corner: usize, direction: Vec2) -> Option<u32> {
        let (entering, leaving) = self.directions(corner);
        let is_left_of = [entering, leaving].map(|side| side.cross(direction) > 1e-9);
        let is_inward = if self.is_reflex(corner) {
            is_left_of.contains(&true)
        } else {
            !is_left_of.contains(&false)
        };
        is_inward.then(|| {
            u32::from(turns_right(entering, direction))
                + u32::from(turns_right(-direction, leaving))
        })
    }

    /// The visible corner whose cut removes the most reflex corners, and of those the nearest.
    fn best_cut(&self, reflex: usize, tiny: f64) -> Option<usize> {
        let from = self.edges[reflex].from;
        let rate = |other: usize| {
            let line = self.edges[other].from - from;
            let left =
                self.reflex_after(reflex, line.unit())? + self.reflex_after(other, -line.unit())?;
            (line.length() > tiny).then(|| {
                (
                    left + u32::from(!self.is_reflex(other)),
                    line.length(),
                    other,
                )
            })
        };
        let mut cuts: Vec<_> = (0..self.edges.len()).filter_map(rate).collect();
        cuts.sort_by(|a, b| a.0.cmp(&b.0).then(a.1.total_cmp(&b.1)));
        cuts.into_iter().map(|(_, _, other)| other).find(|&other| {
            let cut = Edge::new(from, self.edges[other].from, 0.0);
            let is_inner = |parameter: f64| parameter.abs() < cut.span - 100.0 * tiny;
            !self.edges.iter().any(|edge| {
                let crosses = |at: f64| is_inner(at) && edge.distance(cut.point(at)).0 < tiny;
                cut.crossings(edge).into_iter().any(crosses) || crosses(cut.parameter(edge.from))
            })
        })
    }

    fn cut(&mut self, first: usize, second: usize) {
        let (forward, back) = (self.edges.len(), self.edges.len() + 1);
        let edge = Edge::new(self.edges[first].from, self.edges[second].from, 0.0);
        self.edges.extend([edge, edge.reversed()]);
        self.previous
            .extend([self.previous[first], self.previous[second]]);
        (self.previous[second], self.previous[first]) = (forward, back);
    }

    fn faces(&self) -> Vec<Outline> {
        let mut seen = vec![false; self.edges.len()];
        let face = |mut corner: usize| {
            let mut corners: Vec<Corner> = Vec::new();
            while !std::mem::replace(&mut seen[corner], true) {
                let (edge, before) = (&self.edges[corner], &self.edges[self.previous[corner]]);
                let (entering, leaving) = self.directions(corner);
                if edge.bulge != 0.0 || before.bulge != 0.0 || entering.cross(leaving).abs() > 1e-12
                {
                    corners.push((edge.from, edge.bulge));
                }
                corner = self.previous[corner];
            }
            corners.reverse();
            (!corners.is_empty()).then(|| Outline::polygon(&corners))
        };
        (0..self.edges.len()).filter_map(face).collect()
    }
}
