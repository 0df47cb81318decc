//! The lines of one entity, and closed contours of them.

use crate::entity::Entity;
use crate::error::{DrawingError, Outcome};
use crate::geometry::{Bounds, Edge, Point, Ring, Segment, rough_edges};
use crate::limits::MAGNITUDE;
use crate::notes::Notes;

pub(super) struct Piece {
    pub entity: usize,
    pub segments: Vec<Segment>,
    /// At least one.
    pub edges: Vec<Edge>,
    pub bounds: Bounds,
    pub length: f64,
}

impl Piece {
    pub(super) fn all(entities: &[Entity], notes: &mut Notes) -> Outcome<Vec<Self>> {
        let mut pieces = Vec::new();
        for (entity, Entity { form, .. }) in entities.iter().enumerate() {
            let segments = form.segments();
            let is_sane = |point: Point| point.array().iter().all(|at| at.abs() <= MAGNITUDE);
            let is_sound = |segment: &Segment| match segment {
                Segment::Edge(edge) => {
                    is_sane(edge.from) && is_sane(edge.to) && is_sane(edge.middle())
                }
                Segment::Curve(curve) => curve.points().all(is_sane),
            };
            if !segments.iter().all(is_sound) || !form.anchors().into_iter().all(is_sane) {
                return Err(DrawingError::limit(format!(
                    "a coordinate is no number, or is past the limit of {MAGNITUDE:e}"
                )));
            }
            if !form.is_line() {
                continue;
            }
            let mut edges = rough_edges(&segments);
            edges.retain(|edge| edge.chord().length() > 1.0 / (MAGNITUDE * MAGNITUDE));
            let bounds = Bounds::hull(edges.iter().map(Edge::bounds));
            let length = edges.iter().map(Edge::length).sum();
            if length <= 1e-13 * bounds.low.magnitude() {
                notes.tally("ignored lines of no length", 1);
                continue;
            }
            pieces.push(Self {
                entity,
                segments,
                edges,
                bounds,
                length,
            });
        }
        Ok(pieces)
    }

    /// Its start for 0, and its end for 1.
    pub(super) fn end(&self, which: usize) -> Point {
        match which {
            0 => self.edges[0].from,
            _ => self.edges[self.edges.len() - 1].to,
        }
    }

    pub(super) fn area(&self, origin: Point) -> f64 {
        self.edges.iter().map(|edge| edge.area(origin)).sum()
    }
}

/// A closed contour.
pub(super) struct Loop {
    pub entities: Vec<usize>,
    /// In order, with any gaps between them still open.
    pub segments: Vec<Segment>,
    pub ring: Ring,
}

impl Loop {
    /// A dart is twice the index of a piece, plus one if it runs backwards.
    pub(super) fn new(pieces: &[&Piece], darts: &[usize]) -> Self {
        let (mut segments, mut edges) = (Vec::new(), Vec::new());
        for dart in darts {
            let piece = pieces[dart / 2];
            if dart % 2 == 0 {
                segments.extend_from_slice(&piece.segments);
                edges.extend_from_slice(&piece.edges);
            } else {
                segments.extend(piece.segments.iter().rev().map(Segment::reversed));
                edges.extend(piece.edges.iter().rev().map(|edge| edge.reversed()));
            }
        }
        Self {
            entities: darts.iter().map(|dart| pieces[dart / 2].entity).collect(),
            segments,
            ring: Ring::closing(&edges),
        }
    }

    /// Whether it only runs out and back. A figure of eight may have no area, but is not flat.
    pub(super) fn is_flat(&self) -> bool {
        let Ring {
            edges,
            area,
            bounds,
            ..
        } = &self.ring;
        let square = bounds.diagonal().powi(2);
        let is_retraced = |edge: &Edge| {
            let (middle, mut times) = (edge.middle(), 0);
            let near = 1e-7 * bounds.diagonal();
            self.ring
                .edges_near(&Bounds::of([middle]).grown(near), |_, other| {
                    times += usize::from(other.distance(middle) <= near);
                });
            times > 1
        };
        area.abs() <= 1e-7 * square && edges.iter().take(64).all(is_retraced)
    }

    /// The place and width of each gap that is wider than `least`.
    pub(super) fn gaps(&self, least: f64) -> impl Iterator<Item = (Point, f64)> {
        let pairs = self
            .segments
            .iter()
            .zip(self.segments.iter().cycle().skip(1));
        let gaps = pairs.map(|(one, next)| (one.end(), one.end().distance(next.start())));
        gaps.filter(move |(_, gap)| *gap > least)
    }
}
