//! A polygon of few corners around an outline.
//!
//! Corners go in the order of the area that each adds, as in Visvalingam and Whyatt's line
//! simplification, but only outward. The loops may come to cross, and the solid is where their
//! winding number is positive.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use geost_collide::{Edge, Outline, Vec2};

use crate::point::{Rect, point, rect};
use crate::tuning::{FEWEST_ARC_STEPS, MOST_DETAIL_FACTOR, PADDING, SNAP, TOLERATED_AREA};

/// A solid of the plane.
#[derive(Clone, Debug)]
pub struct Figure {
    pub(crate) outline: Outline,
    pub(crate) is_exact: bool,
}

impl Figure {
    /// Its coordinates that look whole are whole, so it may touch others.
    pub fn exact(outline: Outline) -> Self {
        Self {
            outline,
            is_exact: true,
        }
    }

    /// Its coordinates are rounded, so it keeps a unit away from others.
    pub fn approximate(outline: Outline) -> Self {
        Self {
            outline,
            is_exact: false,
        }
    }

    /// The area that it covers.
    pub fn area(&self) -> f64 {
        self.outline.area()
    }

    /// How much to grow it by, once it is turned.
    pub(crate) fn padding(&self, turn: Vec2) -> f64 {
        if self.is_exact && turn.x * turn.y == 0.0 {
            0.0
        } else {
            PADDING
        }
    }

    /// The whole box about it, once it is turned.
    pub(crate) fn bounds(&self, turn: Vec2) -> Rect {
        let reach = |x: f64, y: f64| {
            let direction = Vec2::new(x, y).unturned(turn);
            let heights = self
                .outline
                .edges
                .iter()
                .map(|edge| edge.support(direction).0.dot(direction));
            round_up(heights.fold(f64::MIN, f64::max) + self.padding(turn))
        };
        rect(
            point(-reach(-1.0, 0.0), -reach(0.0, -1.0)),
            point(reach(1.0, 0.0), reach(0.0, 1.0)),
        )
    }

    /// Whether its numbers are finite, and it is no more than `limit` across.
    pub(crate) fn is_within(&self, limit: f64) -> bool {
        let bounds = self.outline.bounds;
        self.outline.area() > 0.0 && bounds.diagonal() <= limit && bounds.low.length() <= 1e12
    }
}

/// The next whole number, unless one is within rounding error.
pub fn round_up(value: f64) -> i64 {
    (value - SNAP).ceil() as i64
}

/// Closed loops, with the solid on their left.
#[derive(Clone, Debug, Default)]
pub struct Contour(pub Vec<Vec<Vec2>>);

impl Contour {
    /// About `corners` corners around a solid. Holes smaller than `least_hole` are filled.
    pub fn around(outline: &Outline, corners: usize, least_hole: f64) -> Self {
        let loops = outline.loops().into_iter().filter_map(|chain| {
            let edges = || chain.iter().map(|&index| outline.edges[index]);
            let area: f64 = edges()
                .map(|edge| edge.area(outline.edges[chain[0]].from))
                .sum();
            (area > 0.0 || -area >= least_hole).then(|| flatten(edges(), corners))
        });
        Simplifier::new(loops, outline).run(corners, TOLERATED_AREA * outline.area())
    }

    /// The same around what is outside a solid.
    pub fn inside(outline: &Outline, corners: usize) -> Self {
        let loops = outline.loops().into_iter().map(|chain| {
            flatten(
                chain
                    .iter()
                    .rev()
                    .map(|&index| outline.edges[index].reversed()),
                corners,
            )
        });
        Simplifier::new(loops, outline).run(corners, 0.0)
    }

    pub fn map(&self, change: impl Fn(Vec2) -> Vec2) -> Self {
        Self(
            self.0
                .iter()
                .map(|ring| ring.iter().map(|&at| change(at)).collect())
                .collect(),
        )
    }

    /// With x and y exchanged.
    pub fn transposed(&self) -> Self {
        let mut mirrored = self.map(|at| Vec2::new(at.y, at.x));
        mirrored.0.iter_mut().for_each(|ring| ring.reverse());
        mirrored
    }

    pub fn sides(&self) -> impl Iterator<Item = [Vec2; 2]> {
        self.0.iter().flat_map(|ring| {
            (0..ring.len()).map(|index| [ring[index], ring[(index + 1) % ring.len()]])
        })
    }

    pub fn centroid(&self) -> Vec2 {
        let (moment, area) =
            self.sides()
                .fold((Vec2::default(), 0.0), |(moment, area), [from, to]| {
                    (moment + (from + to) * from.cross(to), area + from.cross(to))
                });
        moment * (3.0 * area).max(1.0).recip()
    }
}

/// Tangents of convex arcs, and chords of concave ones. Both keep the extremes along the axes.
fn flatten(edges: impl Iterator<Item = Edge>, corners: usize) -> Vec<Vec2> {
    let step = std::f64::consts::TAU / corners.max(FEWEST_ARC_STEPS) as f64;
    let mut ring = Vec::new();
    for edge in edges {
        ring.push(edge.from);
        if edge.bulge == 0.0 {
            continue;
        }
        let convex = if edge.bulge > 0.0 {
            edge
        } else {
            edge.reversed()
        };
        let extremes =
            [0.0, 90.0, 180.0, 270.0].map(|degrees| convex.support(Vec2::at_degrees(degrees)));
        let extreme = extremes
            .iter()
            .filter(|(_, radius)| *radius > 0.0)
            .map(|(at, _)| edge.parameter(*at));
        let mut cuts = vec![-edge.span, edge.span];
        cuts.extend(extreme.filter(|cut| cut.abs() < edge.span - SNAP));
        cuts.sort_by(f64::total_cmp);
        for ends in cuts.windows(2) {
            let arc = edge.part(ends[0], ends[1]);
            let count = (arc.turning().abs() / step).ceil().max(1.0);
            let at = |rank: usize| arc.span * (2.0 * rank as f64 / count - 1.0);
            for rank in 0..count as usize {
                let bit = arc.part(at(rank), at(rank + 1));
                if edge.bulge > 0.0 {
                    let rise = 0.5 * (0.5 * bit.turning()).tan();
                    ring.push((bit.from + bit.to) * 0.5 - (bit.to - bit.from).left() * rise);
                } else if rank > 0 || ends[0] > -edge.span {
                    ring.push(bit.from);
                }
            }
        }
    }
    ring
}

#[derive(Clone, Copy)]
struct Corner {
    at: Vec2,
    before: usize,
    after: usize,
    /// Counts changes, so that stale entries of the queue are known. `None` once it is gone.
    version: Option<u32>,
}

struct Simplifier {
    corners: Vec<Corner>,
    /// No corner leaves this box, so that parts in a grid still touch.
    frame: [Vec2; 2],
}

impl Simplifier {
    fn new(loops: impl Iterator<Item = Vec<Vec2>>, outline: &Outline) -> Self {
        let mut corners = Vec::new();
        for ring in loops.filter(|ring| ring.len() >= 3) {
            let (first, count) = (corners.len(), ring.len());
            corners.extend(ring.iter().enumerate().map(|(rank, &at)| Corner {
                at,
                before: first + (rank + count - 1) % count,
                after: first + (rank + 1) % count,
                version: Some(0),
            }));
        }
        let rim = Vec2::new(0.1 * SNAP, 0.1 * SNAP);
        let frame = [
            outline.bounds.low.flat() - rim,
            outline.bounds.high.flat() + rim,
        ];
        Self { corners, frame }
    }

    /// The area that is added by dropping a corner, and where the next one then goes.
    fn removal(&self, index: usize) -> Option<(f64, Vec2)> {
        let corner = self.corners[index];
        let (before, next) = (self.corners[corner.before].at, self.corners[corner.after]);
        let (entering, side) = (corner.at - before, next.at - corner.at);
        let turn = entering.cross(side);
        if turn.abs() <= 0.01 * SNAP * (next.at - before).length() {
            return Some((0.0, next.at));
        } else if turn < 0.0 {
            return Some((-0.5 * turn, next.at));
        }
        // Between two convex corners, the sides before and after are lengthened until they meet.
        let leaving = self.corners[next.after].at - next.at;
        let share = side.cross(leaving) / entering.cross(leaving);
        let (apex, [low, high]) = (corner.at + entering * share, self.frame);
        let is_framed = (low.x..=high.x).contains(&apex.x) && (low.y..=high.y).contains(&apex.y);
        (side.cross(leaving) > 0.0 && share > 0.0 && is_framed)
            .then_some((0.5 * share * turn, apex))
    }

    /// Goes down to `wanted` corners, or some more if that adds over `tolerated` area.
    fn run(mut self, wanted: usize, mut tolerated: f64) -> Contour {
        let entry = |own: &Self, index: usize| {
            let area = own.removal(index)?.0;
            Some(Reverse((
                area.to_bits(),
                index,
                own.corners[index].version?,
            )))
        };
        let mut count = self.corners.len();
        let mut queue: BinaryHeap<_> = (0..count).filter_map(|index| entry(&self, index)).collect();
        while let Some(Reverse((_, index, version))) = queue.pop() {
            let Corner { before, after, .. } = self.corners[index];
            let is_fresh = self.corners[index].version == Some(version);
            let Some((area, next)) = self.removal(index).filter(|_| is_fresh) else {
                continue;
            };
            tolerated -= area;
            if area > 0.0
                && count
                    <= wanted
                        * if tolerated < 0.0 {
                            MOST_DETAIL_FACTOR
                        } else {
                            1
                        }
            {
                break;
            }
            self.corners[index].version = None;
            (self.corners[before].after, self.corners[after].before) = (after, before);
            self.corners[after].at = next;
            count -= 1;
            if self.corners[after].after == before {
                (self.corners[before].version, self.corners[after].version) = (None, None);
                count -= 2;
            }
            for near in [
                self.corners[before].before,
                before,
                after,
                self.corners[after].after,
            ] {
                self.corners[near].version = self.corners[near].version.map(|version| version + 1);
                queue.extend(entry(&self, near));
            }
        }
        self.into_contour()
    }

    fn into_contour(mut self) -> Contour {
        let rings = (0..self.corners.len()).map(|mut index| {
            let mut ring = Vec::new();
            while self.corners[index].version.take().is_some() {
                ring.push(self.corners[index].at);
                index = self.corners[index].after;
            }
            ring
        });
        Contour(rings.filter(|ring| !ring.is_empty()).collect())
    }
}
