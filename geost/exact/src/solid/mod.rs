//! Shapes as unions and intersections of primitives and their outsides.
//!
//! A solid stands for the closure of its interior: a seam or a skin of no thickness is nothing.

mod build;
mod formula;
mod layer;
mod primitive;
mod regularity;
pub(crate) mod rounded;

use std::sync::{Arc, OnceLock};

pub(super) use build::outline;
pub(super) use formula::solids as formula_solids;
use geost_interval::Interval;
pub(crate) use layer::{Layer, Span};
pub(crate) use primitive::{Ellipsoid, Implicit, Primitive, Sense};
pub(crate) use rounded::Rounded;

use super::effort::Effort;
use super::motion::IntervalBox;
use super::number::{Decision, Real, Undecided, Vector};
use super::planar::Area;
use crate::tuning::BOUNDARY_STEPS;

/// A shape in its own frame, as a tree of constructive solid geometry. It stands for the closure
/// of its interior (a regular set: Requicha, *Representations for Rigid Solids*, 1980).
pub struct Solid {
    pub(crate) kind: Kind,
    /// Holds the solid.
    pub bounds: IntervalBox,
    /// Whether it lies in the plane and is bounded by segments and circular arcs alone.
    pub(crate) is_planar: bool,
    complement: OnceLock<Arc<Solid>>,
    area: OnceLock<Decision<Area>>,
    layers: OnceLock<Vec<OnceLock<Decision<Vec<Layer>>>>>,
}

pub(crate) enum Kind {
    Leaf {
        primitive: Arc<Primitive>,
        outside: bool,
    },
    /// The intersection. Of no members, all of space.
    All(Vec<Arc<Solid>>),
    /// The union. Of no members, nothing.
    Any(Vec<Arc<Solid>>),
}

impl std::fmt::Debug for Solid {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("Solid")
            .field("bounds", &self.bounds)
            .finish_non_exhaustive()
    }
}

impl Solid {
    fn new(kind: Kind, bounds: IntervalBox) -> Arc<Self> {
        let is_planar = bounds.len() == 2
            && match &kind {
                Kind::Leaf { primitive, .. } => {
                    matches!(**primitive, Primitive::Rounded(_) | Primitive::Outline(_))
                }
                Kind::All(members) | Kind::Any(members) => {
                    members.iter().all(|member| member.is_planar)
                }
            };
        let (complement, area, layers) = Default::default();
        Arc::new(Self {
            kind,
            bounds,
            is_planar,
            complement,
            area,
            layers,
        })
    }

    pub(super) fn leaf(primitive: impl Into<Arc<Primitive>>, outside: bool) -> Arc<Self> {
        let primitive = primitive.into();
        let mut bounds = primitive.bounds();
        if outside {
            bounds.fill(Interval::ENTIRE);
        }
        Self::new(Kind::Leaf { primitive, outside }, bounds)
    }

    /// All of space, or nothing.
    pub(super) fn constant(full: bool, dimensions: usize) -> Arc<Self> {
        Self::joined(full, Vec::new(), dimensions)
    }

    pub(super) fn all(members: Vec<Arc<Self>>, dimensions: usize) -> Arc<Self> {
        Self::joined(true, members, dimensions)
    }

    pub(super) fn any(members: Vec<Arc<Self>>, dimensions: usize) -> Arc<Self> {
        Self::joined(false, members, dimensions)
    }

    pub(super) fn joined(
        intersection: bool,
        mut members: Vec<Arc<Self>>,
        dimensions: usize,
    ) -> Arc<Self> {
        members.retain(|member| member.as_constant() != Some(intersection));
        if let Some(absorbing) = members.iter().find(|member| member.as_constant().is_some()) {
            return absorbing.clone();
        }
        // Planar members stay together, so that the seams between them are resolved exactly.
        let planar = members.iter().filter(|member| member.is_planar).count();
        if (2..members.len()).contains(&planar) {
            let (planar, curved): (Vec<_>, Vec<_>) =
                members.into_iter().partition(|member| member.is_planar);
            members = [vec![Self::joined(intersection, planar, dimensions)], curved].concat();
        }
        if members.len() == 1 {
            return members.swap_remove(0);
        }
        let range = |axis: usize| {
            let ranges = members.iter().map(|member| member.bounds[axis]);
            if intersection {
                ranges.fold(Interval::ENTIRE, |common, range| {
                    common.intersection(&range)
                })
            } else {
                ranges.fold(Interval::EMPTY, |hull, range| hull.hull(&range))
            }
        };
        let bounds = (0..dimensions).map(range).collect();
        Self::new(
            if intersection {
                Kind::All(members)
            } else {
                Kind::Any(members)
            },
            bounds,
        )
    }

    pub(super) fn as_constant(&self) -> Option<bool> {
        match &self.kind {
            Kind::All(members) if members.is_empty() => Some(true),
            Kind::Any(members) if members.is_empty() => Some(false),
            _ => None,
        }
    }

    /// The primitive, and whether the solid is its outside.
    pub(super) fn as_leaf(&self) -> Option<(&Primitive, bool)> {
        match &self.kind {
            Kind::Leaf { primitive, outside } => Some((primitive, *outside)),
            _ => None,
        }
    }

    pub(super) fn members(&self) -> &[Arc<Self>] {
        match &self.kind {
            Kind::Leaf { .. } => &[],
            Kind::All(members) | Kind::Any(members) => members,
        }
    }

    pub(super) fn dimensions(&self) -> usize {
        self.bounds.len()
    }

    /// Whether every primitive in it passes the test.
    pub(crate) fn every_primitive(&self, test: &mut impl FnMut(&Primitive) -> bool) -> bool {
        match self.as_leaf() {
            Some((primitive, _)) => test(primitive),
            None => self
                .members()
                .iter()
                .all(|member| member.every_primitive(test)),
        }
    }

    /// All that lies outside it.
    pub fn complement(&self) -> &Arc<Self> {
        self.complement.get_or_init(|| match &self.kind {
            Kind::Leaf { primitive, outside } => Self::leaf(primitive.clone(), !outside),
            Kind::All(members) | Kind::Any(members) => {
                let members = members
                    .iter()
                    .map(|member| member.complement().clone())
                    .collect();
                Self::joined(
                    matches!(self.kind, Kind::Any(_)),
                    members,
                    self.dimensions(),
                )
            }
        })
    }

    /// A planar solid by its boundary.
    pub(super) fn area(&self, effort: &Effort<'_>) -> Decision<&Area> {
        let work_out = || match &self.kind {
            _ if !self.is_planar => Err(Undecided),
            Kind::Leaf { primitive, outside } => Ok(primitive.area()?.flipped_if(*outside)),
            Kind::All(members) | Kind::Any(members) => {
                let union = matches!(self.kind, Kind::Any(_));
                let areas = members
                    .iter()
                    .map(|member| Ok(member.area(effort)?.flipped_if(union)));
                let areas = areas.collect::<Decision<Vec<_>>>()?;
                Ok(Area::common(&areas, &effort.aside(BOUNDARY_STEPS))?.flipped_if(union))
            }
        };
        self.area.get_or_init(work_out).as_ref().or(Err(Undecided))
    }

    /// The solid as a stack of prisms along an axis, if it is one.
    pub(super) fn layers(&self, axis: usize, effort: &Effort<'_>) -> Decision<&[Layer]> {
        let by_axis = self
            .layers
            .get_or_init(|| self.bounds.iter().map(|_| OnceLock::new()).collect());
        by_axis[axis]
            .get_or_init(|| Layer::stack(self, axis, &effort.aside(BOUNDARY_STEPS)))
            .as_deref()
            .or(Err(Undecided))
    }

    /// The edges of its outlines, with four for any other primitive: a measure of its cost.
    pub fn edge_count(&self) -> u64 {
        match self.as_leaf() {
            Some((Primitive::Outline(area), _)) => area.edges().len() as u64,
            Some(_) => 4,
            None => self
                .members()
                .iter()
                .map(|member| member.edge_count())
                .sum(),
        }
    }

    /// Whether no turn about the origin changes it, as far as its form shows.
    pub fn is_round(&self) -> bool {
        self.every_primitive(&mut |primitive| {
            matches!(primitive, Primitive::Rounded(ball)
                if ball.is_ball() && ball.low.iter().all(Real::is_evidently_zero))
        })
    }

    /// No point of it is farther from `centre`.
    pub fn radius_about(&self, centre: &Vector) -> f64 {
        let farthest = |ranges: &mut dyn Iterator<Item = Interval>| {
            let squares = ranges
                .zip(centre.iter())
                .map(|(range, centre)| (range - centre.enclosure()).sqr());
            squares
                .fold(Interval::ZERO, |sum, square| sum + square)
                .sqrt()
        };
        let radii = self
            .members()
            .iter()
            .map(|member| member.radius_about(centre));
        let own = match (&self.kind, self.as_leaf()) {
            (Kind::All(_), _) => radii.fold(f64::INFINITY, f64::min),
            (Kind::Any(_), _) => radii.fold(0.0, f64::max),
            (_, Some((Primitive::Rounded(rounded), false))) => {
                (farthest(&mut rounded.core()) + rounded.radius.enclosure()).hi()
            }
            (_, Some((Primitive::Ellipsoid(Ellipsoid { centre, radii }), false))) => {
                let longest = radii
                    .iter()
                    .fold(Interval::ZERO, |most, radius| most.max(&radius.enclosure()));
                (farthest(&mut centre.iter().map(Real::enclosure)) + longest).hi()
            }
            _ => f64::INFINITY,
        };
        own.min(farthest(&mut self.bounds.iter().copied()).hi())
            .max(0.0)
    }
}
