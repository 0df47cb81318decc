//! A solid made ready to be asked about boxes.

use std::collections::HashMap;

use geost_expr::Scratch;
use geost_interval::{Interval, Round, Scalar};
use smallvec::SmallVec;

use super::exactly;
use super::function::{Behaviour, Function, Quadratic};
use super::term::{Slope, Term, Wall};
use crate::check::effort::Effort;
use crate::check::index::meet;
use crate::check::motion::Bounds;
use crate::check::number::{Decision, Floats, Levels, Real, Vector};
use crate::check::planar::Area;
use crate::check::solid::{Implicit, Kind, Primitive, Sense, Solid};

/// A box, with its centre and the distances from that to its faces, rounded up.
pub(super) struct Frame<T: Scalar> {
    pub bounds: Bounds<T>,
    pub centre: Bounds<T>,
    pub radii: Floats,
}

impl<T: Scalar> Frame<T> {
    pub(super) fn new(bounds: Bounds<T>) -> Self {
        let centre: Bounds<T> = bounds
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

pub(super) struct Field<T: Scalar> {
    /// Right within the box that the field was made for.
    pub root: Term,
    parts: Parts<T>,
    room: Bounds,
}

struct Parts<T: Scalar> {
    precision: T::Precision,
    /// By axis and rank.
    walls: Vec<Vec<Interval<T>>>,
    functions: Vec<Function<T>>,
    areas: Vec<Area>,
    /// The function of each edge that was needed, by area and edge.
    edges: HashMap<(usize, usize), usize>,
    scratch: Scratch<T>,
}

/// Gives one number to all uses of one surface, so that its two sides are known to fit.
struct Compiler<'a, T: Scalar> {
    parts: Parts<T>,
    room: &'a [Interval],
    levels: Vec<Levels>,
    quadratics: Vec<(Quadratic, usize)>,
    formulas: Vec<(&'a Implicit, usize)>,
    effort: &'a Effort<'a>,
}

impl<'a, T: Scalar> Compiler<'a, T> {
    /// Whether the solid is absent from the room, or fills it.
    fn constant(&self, solid: &Solid) -> Option<bool> {
        let is_absent = |solid: &Solid| !meet(&solid.bounds, self.room);
        if is_absent(solid) {
            Some(false)
        } else {
            is_absent(solid.complement()).then_some(true)
        }
    }

    fn collect_levels(&mut self, solid: &Solid) -> Decision<()> {
        if self.constant(solid).is_some() {
            return Ok(());
        }
        self.effort.spend(1)?;
        if let Some((Primitive::Rounded(rounded), _)) = solid.as_leaf() {
            for axis in (0..self.room.len()).filter(|&axis| !rounded.is_round_along(axis)) {
                self.levels[axis].insert(&rounded.low[axis])?;
                self.levels[axis].insert(&rounded.high[axis])?;
            }
        }
        solid
            .members()
            .iter()
            .try_for_each(|member| self.collect_levels(member))
    }

    fn term(&mut self, solid: &'a Solid) -> Decision<Term> {
        if let Some(value) = self.constant(solid) {
            return Ok(Term::Constant(value));
        }
        let has_outline =
            || !solid.every_primitive(&mut |primitive| !matches!(primitive, Primitive::Outline(_)));
        if solid.is_planar
            && has_outline()
            && let Ok(own) = solid.area(self.effort)
        {
            let known = self
                .parts
                .areas
                .iter()
                .position(|area| area.has_boundary_of(own));
            let area = known.unwrap_or(self.parts.areas.len());
            self.parts
                .areas
                .extend(known.is_none().then(|| own.flipped_if(own.outside)));
            return Ok(Term::Outline {
                area,
                outside: own.outside,
            });
        }
        let (all, members) = match solid.as_leaf() {
            Some((primitive, outside)) => (!outside, self.sides(primitive, outside)?),
            None => (
                matches!(solid.kind, Kind::All(_)),
                solid
                    .members()
                    .iter()
                    .map(|member| self.term(member))
                    .collect::<Decision<_>>()?,
            ),
        };
        Ok(Term::joined(all, members))
    }

    /// The conditions that make up a primitive, each negated for its outside.
    fn sides(&mut self, primitive: &'a Primitive, outside: bool) -> Decision<Vec<Term>> {
        let curved = |function, sense: Sense| Term::Curved {
            function,
            sense: sense.flipped_if(outside),
            slope: None,
        };
        let mut sides = Vec::new();
        match primitive {
            Primitive::Rounded(rounded) => {
                for axis in (0..self.room.len()).filter(|&axis| !rounded.is_round_along(axis)) {
                    for (level, below) in [
                        (&rounded.low[axis], outside),
                        (&rounded.high[axis], !outside),
                    ] {
                        sides.push(Term::Wall(Wall {
                            axis,
                            rank: self.levels[axis].rank(level)?,
                            below,
                        }));
                    }
                }
                if !rounded.radius.is_evidently_zero() {
                    sides.push(curved(
                        self.quadratic(Quadratic::of_rounded(rounded)),
                        Sense::NEGATIVE,
                    ));
                }
            }
            Primitive::Ellipsoid(ellipsoid) => sides.push(curved(
                self.quadratic(Quadratic::of_ellipsoid(ellipsoid)),
                Sense::NEGATIVE,
            )),
            Primitive::Implicit(implicit) => {
                sides.push(curved(self.formula(implicit)?, implicit.sense))
            }
            Primitive::Outline(_) => return Err(crate::check::Undecided),
        }
        Ok(sides)
    }

    fn quadratic(&mut self, quadratic: Quadratic) -> usize {
        if let Some((_, function)) = self
            .quadratics
            .iter()
            .find(|(known, _)| known.is_same(&quadratic))
        {
            return *function;
        }
        let function = self.parts.add(quadratic.enclosed(self.parts.precision));
        self.quadratics.push((quadratic, function));
        function
    }

    fn formula(&mut self, implicit: &'a Implicit) -> Decision<usize> {
        let is_same = |known: &Implicit| {
            known.function == implicit.function
                && (&known.origin - &implicit.origin)
                    .iter()
                    .all(|entry| entry.is_zero() == Ok(true))
        };
        if let Some((_, function)) = self.formulas.iter().find(|(known, _)| is_same(known)) {
            return Ok(*function);
        }
        let precision = self.parts.precision;
        let origin = implicit
            .origin
            .iter()
            .map(|entry| entry.enclose(precision))
            .collect();
        let function = self.parts.add(Function::Formula {
            tape: implicit.tape(precision)?,
            origin,
        });
        self.formulas.push((implicit, function));
        Ok(function)
    }
}

impl<T: Scalar> Field<T> {
    /// For use within `room`.
    pub(super) fn new(
        solid: &Solid,
        room: Bounds,
        precision: T::Precision,
        effort: &Effort<'_>,
    ) -> Decision<Self> {
        let (walls, functions, areas, edges) = Default::default();
        let parts = Parts {
            precision,
            walls,
            functions,
            areas,
            edges,
            scratch: Scratch::default(),
        };
        let levels = vec![Levels::default(); room.len()];
        let mut compiler = Compiler {
            parts,
            room: &room,
            levels,
            quadratics: Vec::new(),
            formulas: Vec::new(),
            effort,
        };
        compiler.collect_levels(solid)?;
        let root = compiler.term(solid)?;
        let enclosed = |levels: &Levels| {
            levels
                .values()
                .iter()
                .map(|level| level.enclose(precision))
                .collect()
        };
        let parts = Parts {
            walls: compiler.levels.iter().map(enclosed).collect(),
            ..compiler.parts
        };
        Ok(Self { root, parts, room })
    }

    pub(super) fn level(&self, wall: Wall) -> &Interval<T> {
        &self.parts.walls[wall.axis][wall.rank]
    }

    /// What is left of a term in the part of a box that is behind the `assumed` walls.
    pub(super) fn narrowed(&mut self, term: &Term, frame: &Frame<T>, assumed: &[Wall]) -> Term {
        self.parts.narrowed(term, frame, assumed, true)
    }

    /// Whether the solid is proved to fill a box.
    pub(super) fn fills(&mut self, bounds: Bounds<T>) -> bool {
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
    fn add(&mut self, function: Function<T>) -> usize {
        self.functions.push(function);
        self.functions.len() - 1
    }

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
                let (range, level) = (&frame.bounds[axis], &self.walls[axis][rank]);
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
        } = self.functions[function].on(&frame.bounds, with_slopes, &mut self.scratch);
        let settled = |range: Interval| match range {
            _ if range.is_empty() => (!is_defined).then_some(sense.undefined),
            _ if range.hi() < 0.0 || (range.hi() == 0.0 && sense.zero != Some(false)) => {
                (is_defined || sense.undefined).then_some(true)
            }
            _ if range.lo() > 0.0 || (range.lo() == 0.0 && sense.zero != Some(true)) => {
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
            self.functions[function]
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
        let (level, is_steep) = (
            -(middle + error),
            gradient.iter().any(|slope| !slope.contains_zero()),
        );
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
            &self.areas[area],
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
        let function = self.add(
            Quadratic::of_curve(&self.areas[area].edges()[edge].curve).enclosed(self.precision),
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
