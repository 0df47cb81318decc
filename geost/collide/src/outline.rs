//! The boundary of a plane solid, and true distances to it.

use smallvec::SmallVec;

use crate::bvh::{Aabb, Bvh};
use crate::edge::{Edge, Foot};
use crate::vector::Vec2;

/// Closed loops of edges, in any order, with the solid on their left.
#[derive(Clone, Debug)]
pub struct Outline {
    /// Those of a polygon follow each other in order.
    pub edges: Vec<Edge>,
    /// For each edge, the one before it and the one after it.
    links: Vec<[usize; 2]>,
    tree: Bvh,
    /// The least box that holds it.
    pub bounds: Aabb,
}

impl Outline {
    /// Links each edge to the one that starts nearest to its end.
    pub fn new(edges: Vec<Edge>) -> Self {
        let boxes: Vec<_> = edges.iter().map(Edge::bounds).collect();
        let tree = Bvh::new(&boxes);
        let mut links: Vec<_> = (0..edges.len()).map(|index| [index; 2]).collect();
        for (index, edge) in edges.iter().enumerate() {
            let following = (index + 1) % edges.len();
            let gap = |other: usize| match other == index {
                true => f64::INFINITY,
                false => (edges[other].from - edge.to).length(),
            };
            let next = match gap(following) == 0.0 {
                true => following,
                false => tree.nearest(edge.to.lifted(), gap).unwrap_or(index),
            };
            links[index][1] = next;
            links[next][0] = index;
        }
        Self {
            bounds: boxes.iter().fold(Aabb::EMPTY, Aabb::hull),
            edges,
            links,
            tree,
        }
    }

    /// A polygon of either winding, each corner with the bulge of the edge that leaves it.
    pub fn polygon(corners: &[(Vec2, f64)]) -> Self {
        let mut edges = Vec::with_capacity(corners.len());
        for (index, &(from, bulge)) in corners.iter().enumerate() {
            Edge::append(
                &mut edges,
                from,
                corners[(index + 1) % corners.len()].0,
                bulge,
            );
        }
        if area(&edges) < 0.0 {
            edges = edges.iter().rev().map(Edge::reversed).collect();
        }
        Self::new(edges)
    }

    /// The area of the solid.
    pub fn area(&self) -> f64 {
        area(&self.edges)
    }

    /// The angle by which the boundary turns left at the end of an edge.
    pub fn turn_after(&self, index: usize) -> f64 {
        let next = &self.edges[self.links[index][1]];
        self.edges[index]
            .end_direction()
            .angle_to(next.start_direction())
    }

    /// The edges of each loop, in order.
    pub fn loops(&self) -> Vec<Vec<usize>> {
        let mut seen = vec![false; self.edges.len()];
        let follow = |mut index: usize| {
            let mut chain = Vec::new();
            while !std::mem::replace(&mut seen[index], true) {
                chain.push(index);
                index = self.links[index][1];
            }
            chain
        };
        (0..self.edges.len())
            .map(follow)
            .filter(|chain| !chain.is_empty())
            .collect()
    }

    /// Visits at least the edges within `reach` of `point`.
    pub fn edges_near(&self, point: Vec2, reach: f64, mut visit: impl FnMut(&Edge)) {
        self.tree
            .near(point.lifted(), reach, |index| visit(&self.edges[index]));
    }

    /// The signed distance, negative inside, and its gradient.
    pub fn distance(&self, point: Vec2) -> (f64, Vec2) {
        let nearest = self
            .tree
            .nearest(point.lifted(), |index| self.edges[index].distance(point).0);
        nearest.map_or((f64::INFINITY, Vec2::NO_TURN), |index| {
            self.distance_from(index, point)
        })
    }

    /// The same as [`Self::distance`], and whether the nearest point is a corner.
    pub fn distance_and_corner(&self, point: Vec2) -> Option<(f64, Vec2, bool)> {
        let distance = |index: usize| self.edges[index].distance(point).0;
        let index = self.tree.nearest(point.lifted(), distance)?;
        let is_kink = |edge: usize| {
            let leaving = self.edges[self.links[edge][1]].start_direction();
            self.edges[edge].end_direction().dot(leaving) < 1.0 - 4.0 * f64::EPSILON
        };
        let is_corner = match self.edges[index].distance(point).1 {
            Foot::Within => false,
            Foot::Start => is_kink(self.links[index][0]),
            Foot::End => is_kink(index),
        };
        let (distance, outward) = self.distance_from(index, point);
        Some((distance, outward, is_corner))
    }

    fn distance_from(&self, index: usize, point: Vec2) -> (f64, Vec2) {
        let (edge, [before, after]) = (&self.edges[index], self.links[index]);
        let (corner, entering, leaving) = match edge.distance(point).1 {
            Foot::Within => return edge.offset(point),
            Foot::Start => (edge.from, &self.edges[before], edge),
            Foot::End => (edge.to, edge, &self.edges[after]),
        };
        let outward = -(entering.end_direction() + leaving.start_direction()).left();
        let away = point - corner;
        if away.length() < 1e-14 {
            return (0.0, outward.unit());
        }
        let side = if away.unit().dot(outward) >= -1e-9 {
            1.0
        } else {
            -1.0
        };
        (side * away.length(), away.unit() * side)
    }

    /// Reports each place where a disc meets the solid (`side` 1) or its complement (`side` -1):
    /// the depth, and the direction in which the disc gets out.
    ///
    /// A disc in a corner gets one contact a wall, which keeps the energy smooth there.
    pub fn touch(&self, centre: Vec2, radius: f64, side: f64, emit: &mut impl FnMut(f64, Vec2)) {
        let (distance, outward) = self.distance(centre);
        let (distance, outward) = (side * distance, outward * side);
        if distance >= radius {
            return;
        }
        emit(radius - distance, outward);
        if distance <= 0.0 {
            return;
        }
        let mut found: SmallVec<[Vec2; 4]> = smallvec::smallvec![outward];
        self.tree.near(centre.lifted(), radius, |index| {
            let (distance, foot) = self.edges[index].distance(centre);
            let next = &self.edges[self.links[index][1]];
            let is_locally_nearest = distance < radius
                && (foot == Foot::Within
                    || foot == Foot::End && next.distance(centre).1 == Foot::Start);
            if is_locally_nearest {
                let (distance, outward) = self.distance_from(index, centre);
                let (distance, outward) = (side * distance, outward * side);
                if distance > 0.0 && found.iter().all(|known| known.dot(outward) < 1.0 - 1e-7) {
                    found.push(outward);
                    emit(radius - distance, outward);
                }
            }
        });
    }
}

fn area(edges: &[Edge]) -> f64 {
    edges.iter().map(|edge| edge.area(edges[0].from)).sum()
}
