//! From a solid to a term over numbered surfaces.

use geost_interval::{Interval, Scalar};

use super::function::{Function, Quadratic};
use super::term::{Term, Wall};
use crate::box_tree::meet;
use crate::effort::Effort;
use crate::number::{Decision, Levels, Undecided};
use crate::planar::Area;
use crate::solid::{Implicit, Kind, Primitive, Sense, Solid};

pub(super) struct Surfaces<T: Scalar> {
    pub precision: T::Precision,
    /// By axis and rank.
    pub walls: Vec<Vec<Interval<T>>>,
    pub functions: Vec<Function<T>>,
    /// All bounded.
    pub areas: Vec<Area>,
}

impl<T: Scalar> Surfaces<T> {
    pub(super) fn add(&mut self, function: Function<T>) -> usize {
        self.functions.push(function);
        self.functions.len() - 1
    }
}

/// The term is right within `room`.
pub(super) fn compile<T: Scalar>(
    solid: &Solid,
    room: &[Interval],
    precision: T::Precision,
    effort: &Effort<'_>,
) -> Decision<(Term, Surfaces<T>)> {
    let (walls, functions, areas, quadratics, formulas) = Default::default();
    let (surfaces, levels) = (
        Surfaces {
            precision,
            walls,
            functions,
            areas,
        },
        vec![Levels::default(); room.len()],
    );
    let mut compiler = Compiler {
        surfaces,
        room,
        levels,
        quadratics,
        formulas,
        effort,
    };
    compiler.collect_levels(solid)?;
    let term = compiler.term(solid)?;
    let enclosed = |levels: &Levels| {
        levels
            .values()
            .iter()
            .map(|level| level.enclose(precision))
            .collect()
    };
    Ok((
        term,
        Surfaces {
            walls: compiler.levels.iter().map(enclosed).collect(),
            ..compiler.surfaces
        },
    ))
}

/// Gives one number to all uses of one surface, so that its two sides are known to fit.
struct Compiler<'a, T: Scalar> {
    surfaces: Surfaces<T>,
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
                .surfaces
                .areas
                .iter()
                .position(|area| area.has_boundary_of(own));
            let area = known.unwrap_or(self.surfaces.areas.len());
            self.surfaces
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
            Primitive::Outline(_) => return Err(Undecided),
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
        let function = self
            .surfaces
            .add(quadratic.enclosed(self.surfaces.precision));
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
        let precision = self.surfaces.precision;
        let origin = implicit
            .origin
            .iter()
            .map(|entry| entry.enclose(precision))
            .collect();
        let function = self.surfaces.add(Function::Formula {
            tape: implicit.tape(precision)?,
            has_thin_gaps: implicit.has_thin_gaps,
            origin,
        });
        self.formulas.push((implicit, function));
        Ok(function)
    }
}
