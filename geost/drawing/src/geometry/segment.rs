//! One stretch of a contour.

use super::bezier::Bezier;
use super::edge::Edge;
use super::point::Point;
use crate::tuning::ROUGH;

#[derive(Clone, Debug)]
pub(crate) enum Segment {
    Edge(Edge),
    Curve(Bezier),
}

impl Segment {
    pub(crate) fn start(&self) -> Point {
        match self {
            Self::Edge(edge) => edge.from,
            Self::Curve(curve) => curve.start(),
        }
    }

    pub(crate) fn end(&self) -> Point {
        match self {
            Self::Edge(edge) => edge.to,
            Self::Curve(curve) => curve.end(),
        }
    }

    pub(crate) fn start_tangent(&self) -> Point {
        match self {
            Self::Edge(edge) => edge.start_tangent(),
            Self::Curve(curve) => curve.start_tangent(),
        }
    }

    pub(crate) fn end_tangent(&self) -> Point {
        match self {
            Self::Edge(edge) => edge.end_tangent(),
            Self::Curve(curve) => curve.end_tangent(),
        }
    }

    pub(crate) fn is_curve(&self) -> bool {
        matches!(self, Self::Curve(_))
    }

    pub(crate) fn reversed(&self) -> Self {
        match self {
            Self::Edge(edge) => Self::Edge(edge.reversed()),
            Self::Curve(Bezier { controls }) => Self::Curve(Bezier {
                controls: controls.iter().rev().copied().collect(),
            }),
        }
    }

    pub(crate) fn shifted(mut self, by: Point) -> Self {
        match &mut self {
            Self::Edge(edge) => (edge.from, edge.to) = (edge.from + by, edge.to + by),
            Self::Curve(curve) => (curve.controls.iter_mut()).for_each(|at| at.0 = at.0 + by),
        }
        self
    }
}

/// The segments as lines and arcs, near enough to tell what lies inside what.
pub(crate) fn rough_edges(segments: &[Segment]) -> Vec<Edge> {
    let mut edges = Vec::with_capacity(segments.len());
    for segment in segments {
        match segment {
            Segment::Edge(edge) => edges.push(*edge),
            Segment::Curve(curve) => curve.approximate(ROUGH, &mut edges),
        }
    }
    edges
}
