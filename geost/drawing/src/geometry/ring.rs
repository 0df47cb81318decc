//! Closed chains of edges, and what lies inside them.

use std::cell::OnceCell;

use rstar::RTree;
use rstar::primitives::{GeomWithData, Rectangle};

use super::edge::Edge;
use super::point::{Bounds, Point};

/// A box in an R-tree, with the index of what it bounds.
pub(crate) type Indexed = GeomWithData<Rectangle<[f64; 2]>, usize>;

impl Bounds {
    pub(crate) fn indexed(&self, index: usize) -> Indexed {
        Indexed::new(Rectangle::from_aabb(self.envelope()), index)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Side {
    Inside,
    On,
    Outside,
}

pub(crate) struct Ring {
    pub edges: Vec<Edge>,
    pub bounds: Bounds,
    /// Positive if it runs counter-clockwise.
    pub area: f64,
    tree: OnceCell<RTree<Indexed>>,
}

impl Ring {
    pub(crate) fn new(edges: Vec<Edge>) -> Self {
        let bounds = Bounds::hull(edges.iter().map(Edge::bounds));
        Self {
            area: edges.iter().map(|edge| edge.area(bounds.low)).sum(),
            edges,
            bounds,
            tree: OnceCell::new(),
        }
    }

    /// With a line across each gap.
    pub(crate) fn closing(open: &[Edge]) -> Self {
        let mut edges = Vec::with_capacity(open.len());
        for (edge, next) in open.iter().zip(open.iter().cycle().skip(1)) {
            edges.push(*edge);
            edges.extend((edge.to != next.from).then(|| Edge::new(edge.to, next.from, 0.0)));
        }
        Self::new(edges)
    }

    pub(crate) fn length(&self) -> f64 {
        self.edges.iter().map(Edge::length).sum()
    }

    /// Visits at least the edges whose boxes meet `bounds`, with their indices.
    pub(crate) fn edges_near(&self, bounds: &Bounds, mut visit: impl FnMut(usize, &Edge)) {
        const FEW: usize = 8;
        if self.edges.len() <= FEW {
            return (self.edges.iter().enumerate()).for_each(|(index, edge)| visit(index, edge));
        }
        let tree = self.tree.get_or_init(|| {
            let edges = self.edges.iter().enumerate();
            RTree::bulk_load(edges.map(|(at, edge)| edge.bounds().indexed(at)).collect())
        });
        for found in tree.locate_in_envelope_intersecting(&bounds.envelope()) {
            visit(found.data, &self.edges[found.data]);
        }
    }

    /// The distance to it, or `reach` if that is less.
    pub(crate) fn distance(&self, point: Point, reach: f64) -> f64 {
        let mut least = reach;
        self.edges_near(&Bounds::of([point]).grown(reach), |_, edge| {
            least = least.min(edge.distance(point));
        });
        least
    }

    /// By the even-odd rule, with whatever is nearer than `near` on it.
    pub(crate) fn side(&self, point: Point, near: f64) -> Side {
        if !self.bounds.grown(near).holds(point) {
            return Side::Outside;
        }
        if self.distance(point, near) < near {
            return Side::On;
        }
        let ray = Bounds::of([point, Point::new(self.bounds.high.x, point.y)]);
        let mut is_inside = false;
        self.edges_near(&ray, |_, edge| is_inside ^= edge.crosses_ray(point));
        if is_inside {
            Side::Inside
        } else {
            Side::Outside
        }
    }

    /// Its centre and radius, if it is one circle.
    pub(crate) fn as_circle(&self) -> Option<(Point, f64)> {
        let widest = (self.edges.iter()).max_by(|a, b| a.bulge.abs().total_cmp(&b.bulge.abs()))?;
        let (centre, radius) = (widest.centre(), widest.curvature().recip().abs());
        let noise = 1e-11 * radius + 1e-14 * centre.magnitude();
        let is_on = |point: Point| (point.distance(centre) - radius).abs() <= noise;
        let disc = std::f64::consts::PI * radius * radius;
        let is_round = radius.is_finite()
            && (self.area.abs() - disc).abs() < 1e-6 * disc
            && (self.edges.iter()).all(|edge| is_on(edge.from) && is_on(edge.middle()));
        is_round.then_some((centre, radius))
    }
}
