//! A solid made ready to be asked about boxes.

use std::collections::HashMap;

use geost_expr::Scratch;
use geost_interval::{Interval, Round, Scalar};
use smallvec::SmallVec;

use super::compile::{Surfaces, compile};
use super::exactly;
use super::function::{Behaviour, Quadratic};
use super::slope::Slope;
use super::term::{Term, Wall};
use crate::effort::Effort;
use crate::motion::IntervalBox;
use crate::number::{Decision, Floats, Real, Vector};
use crate::solid::{Sense, Solid};

/// A box, with its centre and the distances from that to its faces, rounded up.
pub(super) struct Frame<T: Scalar> {
    pub bounds: IntervalBox<T>,
    pub centre: IntervalBox<T>,
    pub radii: Floats,
}

impl<T: Scalar> Frame<T> {
    pub(super) fn new(bounds: IntervalBox<T>) -> Self {
        let centre: IntervalBox<T> = bounds
            .iter()
            .map(|range| Interval::point(range.mid()))
            .collect();
        let radii = bounds
            .iter()
            .zip(&centre)
            .map(|(range, centre)| (range - centre).mag().to_f64(Round::Up))
            .collect();
        Self {
            bounds,
            centre,
            radii,
        }
    }
}

pub(super) struct Classifier<T: Scalar> {
    /// Right within the box that the classifier was made for.
    pub root: Term,
    parts: Parts<T>,
    room: IntervalBox,
}

struct Parts<T: Scalar> {
    surfaces: Surfaces<T>,
    /// The function of each edge that was needed, by area and edge.
    edges: HashMap<(usize, usize), usize>,
    scratch: Scratch<T>,
}

impl<T: Scalar> Classifier<T> {
    /// For use within `room`.
    pub(super) fn new(
        solid: &Solid,
        room: IntervalBox,
        precision: T::Precision,
        effort: &Effort<'_>,
    ) -> Decision<Self> {
        let (root, surfaces) = compile(solid, &room, precision, effort)?;
        let parts = Parts {
            surfaces,
            edges: HashMap::new(),
            scratch: Scratch::default(),
        };
        Ok(Self { root, parts, room })
    }

    pub(super) fn level(&self, wall: Wall) -> &Interval<T> {
        &self.parts.surfaces.walls[wall.axis][wall.rank]
    }

    /// What is left of a term in the part of a box that is behind the `assumed` walls.
    pub(super) fn narrowed(&mut self, term: &Term, frame: &Frame<T>, assumed: &[Wall]) -> Term {
        self.parts.narrowed(term, frame, assumed, true)
    }

    /// Whether the solid is proved to fill a box.
    pub(super) fn fills(&mut self, bounds: IntervalBox<T>) -> bool {
        let is_in_room = bounds
            .iter()
            .zip(&self.room)
            .all(|(range, room)| !range.is_empty() && range.to_f64().is_subset(room));
        let frame = Frame {
            bounds,
            centre: SmallVec::new(),
            radii: SmallVec::new(),
        };
        is_in_room
            && matches!(
                self.parts.narrowed(&self.root, &frame, &[], false),
                Term::Constant(true)
            )
    }
}

impl<T: Scalar> Parts<T> {
    fn narrowed(
        &mut self,
        term: &Term,
        frame: &Frame<T>,
        assumed: &[Wall],
        with_slopes: bool,
    ) -> Term {
        match term {
            Term::Constant(_) => term.clone(),
            Term::All(members) | Term::Any(members) => Term::joined(
                matches!(term, Term::All(_)),
                members
                    .iter()
                    .map(|member| self.narrowed(member, frame, assumed, with_slopes)),
            ),
            &Term::Wall(Wall { axis, rank, below }) => {
                let (range, level) = (&frame.bounds[axis], &self.surfaces.walls[axis][rank]);
                let implied = |below: bool| {
                    assumed.iter().any(|wall| {
                        wall.axis == axis
                            && wall.below == below
                            && (wall.rank == rank || (wall.rank < rank) == below)
                    })
                };
                match (
                    range.precedes(level) || implied(true),
                    level.precedes(range) || implied(false),
                ) {
                    (true, _) => Term::Constant(below),
                    (_, true) => Term::Constant(!below),
                    _ => term.clone(),
                }
            }
            &Term::Curved {
                function, sense, ..
            } => self.curved(function, sense, frame, with_slopes),
            &Term::Outline { area, outside } => match self.crossing(area, frame) {
                Crossing::None(inside) => Term::Constant(inside != outside),
                Crossing::One(edge) => self.curved(
                    edge,
                    Sense::NEGATIVE.flipped_if(outside),
                    frame,
                    with_slopes,
                ),
                Crossing::Unknown => term.clone(),
            },
        }
    }

    fn curved(
        &mut self,
        function: usize,
        sense: Sense,
        frame: &Frame<T>,
        with_slopes: bool,
    ) -> Term {
        let oriented = |value: Interval| if sense.positive { -value } else { value };
        let Behaviour {
            range,
            is_defined,
            gradient,
        } = self.surfaces.functions[function].on(&frame.bounds, with_slopes, &mut self.scratch);
        let is_steep = gradient
            .iter()
            .flatten()
            .any(|slope| !slope.contains_zero());
        let zero = sense.zero.filter(|_| !is_steep);
        let settled = |range: Interval| match range {
            _ if range.is_empty() => Some(sense.undefined),
            _ if range.hi() < 0.0 || (range.hi() == 0.0 && zero != Some(false)) => {
                (is_defined || sense.undefined).then_some(true)
            }
            _ if range.lo() > 0.0 || (range.lo() == 0.0 && zero != Some(true)) => {
                (is_defined || !sense.undefined).then_some(false)
            }
            _ => None,
        };
        if let Some(value) = settled(oriented(range)) {
            return Term::Constant(value);
        }
        let Some(gradient) = gradient.filter(|gradient| gradient.iter().all(Interval::is_bounded))
        else {
            return Term::Curved {
                function,
                sense,
                slope: None,
            };
        };
        let middle = oriented(
            self.surfaces.functions[function]
                .on(&frame.centre, false, &mut self.scratch)
                .range,
        );
        let normal: Floats = gradient
            .iter()
            .map(|slope| oriented(*slope).mid())
            .collect();
        let (mut errors, mut error, mut rise) = (Floats::new(), Interval::ZERO, Interval::ZERO);
        for ((slope, &normal), &radius) in gradient.iter().zip(&normal).zip(&frame.radii) {
            let offsets = Interval::new(-radius, radius);
            let own_error = (oriented(*slope) - exactly(normal)) * offsets;
            (error, rise) = (error + own_error, rise + *slope * offsets);
            errors.push(own_error.hi());
        }
        if let Some(value) = settled(middle + rise) {
            return Term::Constant(value);
        }
        let level = -(middle + error);
        let slope = level.is_bounded().then(|| {
            Box::new(Slope {
                normal,
                outer: level.hi(),
                inner: level.lo(),
                errors,
                is_steep,
            })
        });
        Term::Curved {
            function,
            sense,
            slope,
        }
    }

    /// How the boundary of an area passes through a box.
    fn crossing(&mut self, area: usize, frame: &Frame<T>) -> Crossing {
        let (own, bounds) = (
            &self.surfaces.areas[area],
            [frame.bounds[0].to_f64(), frame.bounds[1].to_f64()],
        );
        let anywhere: Vector = bounds.into_iter().map(Real::within).collect();
        let mut edges = own.index().meeting(bounds).filter(|&edge| {
            let curve = &own.edges()[edge].curve;
            curve.may_reach(&bounds, 0.0)
                && (curve.is_straight()
                    || (curve.side(&anywhere).sign().is_err()
                        && curve.locate(&anywhere).0 != Ok(false)))
        });
        let edge = match (edges.next(), edges.next()) {
            (None, _) => {
                let centre = Vector::of_doubles(&bounds.map(|range| range.mid()));
                return own
                    .contains(&centre)
                    .map_or(Crossing::Unknown, Crossing::None);
            }
            (Some(edge), None) => edge,
            _ => return Crossing::Unknown,
        };
        // The carrier tells inside from outside only if it enters the box, and only as this edge.
        let curve = own.edges()[edge].curve.rough();
        let [x, y] = bounds.map(|range| [range.lo(), range.hi()]);
        let corners = [[x[0], y[0]], [x[0], y[1]], [x[1], y[0]], [x[1], y[1]]];
        let sides = corners.map(|corner| curve.side(&Vector::of_doubles(&corner)).enclosure());
        let enters =
            sides.iter().any(|side| side.hi() <= 0.0) && sides.iter().any(|side| side.lo() >= 0.0);
        if !enters || curve.locate(&anywhere).0 != Ok(true) {
            return Crossing::Unknown;
        }
        drop(edges);
        if let Some(&function) = self.edges.get(&(area, edge)) {
            return Crossing::One(function);
        }
        let function = self.surfaces.add(
            Quadratic::of_curve(&self.surfaces.areas[area].edges()[edge].curve)
                .enclosed(self.surfaces.precision),
        );
        self.edges.insert((area, edge), function);
        Crossing::One(function)
    }
}

enum Crossing {
    /// Not at all; whether the box is inside.
    None(bool),
    /// As the zeros of this function, which is negative inside.
    One(usize),
    Unknown,
}
