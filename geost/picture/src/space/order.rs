//! The order in which to paint pieces so that near ones hide far ones.

use geost_collide::{Aabb, Point};

use crate::tuning::MOST_COMPARED;

/// Where a convex piece is.
pub(super) struct Bulk {
    pub extent: Aabb,
    /// What is left of the extent when its rounding is taken off: a point for a ball.
    pub core: Aabb,
    /// Its extent on the page.
    pub shadow: Aabb,
    /// Of its centre, toward the eye.
    pub nearness: f64,
}

impl Bulk {
    fn shares_page_with(&self, other: &Self) -> bool {
        let (a, b) = (self.shadow, other.shadow);
        (0..2).all(|axis| a.low[axis] < b.high[axis] && b.low[axis] < a.high[axis])
    }

    /// A plane between the two pieces tells which is on the side of the eye.
    fn is_behind(&self, other: &Self, eye: Point) -> bool {
        let gaps = |a: Aabb, b: Aabb| {
            let slack = 1e-6 * a.size().array().into_iter().fold(0.0, f64::max);
            Point::from_fn(|axis| {
                let (ahead, behind) = (b.low[axis] - a.high[axis], a.low[axis] - b.high[axis]);
                (ahead + slack).max(0.0) - (behind + slack).max(0.0)
            })
        };
        let candidates = [gaps(self.extent, other.extent), gaps(self.core, other.core)];
        let across = candidates.into_iter().find(|gap| *gap != Point::default());
        across
            .unwrap_or_else(|| other.extent.centre() - self.extent.centre())
            .dot(eye)
            > 0.0
    }
}

/// The pieces from back to front, for the painter's algorithm.
pub(super) fn back_to_front(bulks: &[Bulk], eye: Point) -> Vec<usize> {
    let mut waiting: Vec<usize> = (0..bulks.len()).collect();
    waiting.sort_by(|&a, &b| bulks[a].nearness.total_cmp(&bulks[b].nearness));
    if bulks.len() > MOST_COMPARED {
        return waiting;
    }
    let mut hidden_by: Vec<Vec<usize>> = vec![Vec::new(); bulks.len()];
    let mut hides = vec![0_usize; bulks.len()];
    for a in 0..bulks.len() {
        for b in (0..a).filter(|&b| bulks[a].shares_page_with(&bulks[b])) {
            let (far, near) = if bulks[a].is_behind(&bulks[b], eye) {
                (a, b)
            } else {
                (b, a)
            };
            hidden_by[far].push(near);
            hides[near] += 1;
        }
    }
    let mut order = Vec::with_capacity(bulks.len());
    while !waiting.is_empty() {
        // Pieces can hide each other in a ring; then the deepest goes first.
        let piece = waiting.remove(
            waiting
                .iter()
                .position(|&piece| hides[piece] == 0)
                .unwrap_or(0),
        );
        hidden_by[piece].iter().for_each(|&near| hides[near] -= 1);
        order.push(piece);
    }
    order
}
