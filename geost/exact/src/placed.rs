//! Predicates on two shapes at exact poses, for callers that need nothing else.

use std::sync::Arc;

use geost_expr::{Expr, Truth};
use geost_interval::float_state;
use geost_shape::validate::{ShapeRules, Sign, refuse, require, require_exactly, require_length};
use geost_shape::{AxisTurn, Deadline, Measure, ModelError, ModelFault, Shape, Under};

use crate::effort::Effort;
use crate::motion::{ExactRotation, Motion};
use crate::number::{Decision, Real, Undecided, Vector};
use crate::pair::Pair;
use crate::solid::Solid;
use crate::solidity::require_solid;
use crate::tuning::PREDICATE_STEPS;

/// A valid shape at an exact pose: turned about its own origin, then moved.
///
/// Build a shape once and derive its poses from it: they share the work done on the shape.
/// Each predicate answers [`Truth::True`] or [`Truth::False`] only with a proof.
#[derive(Clone, Debug)]
pub struct PlacedShape {
    solid: Arc<Solid>,
    to_world: Motion,
    steps: u64,
}

impl PlacedShape {
    /// The shape at the origin, unturned, in a space of so many dimensions.
    ///
    /// # Errors
    ///
    /// If a measure is out of range or not constant, or the shape is proved to be no solid.
    pub fn new(mut shape: Shape, dimensions: usize) -> Result<Self, ModelError> {
        float_state::with_default(|| {
            let unknowns = None;
            geost_shape::validate::require_supported(dimensions)?;
            ShapeRules {
                dimensions,
                unknowns,
            }
            .apply(&mut shape)?;
            require_solid(&shape, dimensions)?;
            Ok(Self {
                solid: worked_out(Solid::of(&shape, &Vector::zero(dimensions)))?,
                to_world: Motion::none(dimensions),
                steps: PREDICATE_STEPS,
            })
        })
    }

    /// The same shape and rotation, with its origin at `position`.
    ///
    /// # Errors
    ///
    /// Unless there is one finite constant for each dimension.
    pub fn at(
        &self,
        position: impl IntoIterator<Item = impl Into<Measure>>,
    ) -> Result<Self, ModelError> {
        float_state::with_default(|| {
            let coordinates = position.into_iter().enumerate().map(|(axis, value)| {
                let value = constant(value, Sign::Any).under_entry("position", axis)?;
                worked_out(Real::of(&value))
            });
            let mut moved = self.clone();
            moved.to_world.shift = coordinates.collect::<Result<_, _>>()?;
            require_length(moved.to_world.shift.len(), self.solid.dimensions())
                .under("position")?;
            Ok(moved)
        })
    }

    /// The same shape and position, at an angle of `degrees` counter-clockwise from unturned.
    ///
    /// # Errors
    ///
    /// Unless the shape is plane and the angle a finite constant.
    pub fn with_angle(&self, degrees: impl Into<Measure>) -> Result<Self, ModelError> {
        float_state::with_default(|| {
            require_exactly("an angle", 2, self.solid.dimensions())?;
            let degrees = constant(degrees, Sign::Any).under("angle")?;
            Ok(self.with_rotation(worked_out(ExactRotation::of_angle(&degrees))?))
        })
    }

    /// The same shape and position, in one of the 24 orientations that keep to the axes.
    ///
    /// # Errors
    ///
    /// Unless the shape has three dimensions.
    pub fn with_axis_turn(&self, turn: AxisTurn) -> Result<Self, ModelError> {
        require_exactly("an axis turn", 3, self.solid.dimensions())?;
        Ok(self.with_rotation(ExactRotation::of_axes(turn)))
    }

    fn with_rotation(&self, rotation: ExactRotation) -> Self {
        let mut turned = self.clone();
        // A round solid stays unturned, which keeps its contacts rational.
        if !self.solid.is_round() {
            turned.to_world.turn = rotation;
        }
        turned
    }

    /// Limits each predicate called on the result to `steps`, each about one pair of edges.
    #[must_use]
    pub fn with_steps(&self, steps: u64) -> Self {
        Self {
            steps,
            ..self.clone()
        }
    }

    /// Whether the two interiors meet. Touching is no overlap.
    ///
    /// # Errors
    ///
    /// If the shapes differ in their dimensions.
    pub fn overlaps(&self, other: &Self) -> Result<Truth, ModelError> {
        Ok(truth(self.clashes(&self.solid, other, 0.into())?))
    }

    /// Whether the shapes do not overlap, and are at least `clearance` apart.
    ///
    /// # Errors
    ///
    /// If the shapes differ in their dimensions, or the clearance is negative or no constant.
    pub fn is_clear_of(
        &self,
        other: &Self,
        clearance: impl Into<Measure>,
    ) -> Result<Truth, ModelError> {
        let clashes = self.clashes(&self.solid, other, clearance.into())?;
        Ok(truth(clashes.map(|clashes| !clashes)))
    }

    /// Whether `other` lies inside this shape, at least `margin` from its wall and its holes.
    ///
    /// # Errors
    ///
    /// If the shapes differ in their dimensions, or the margin is negative or no constant.
    pub fn contains(&self, other: &Self, margin: impl Into<Measure>) -> Result<Truth, ModelError> {
        let clashes = self.clashes(self.solid.complement(), other, margin.into())?;
        Ok(truth(clashes.map(|clashes| !clashes)))
    }

    /// Whether `first`, at this pose, is nearer to `other` than `distance`.
    fn clashes(
        &self,
        first: &Solid,
        other: &Self,
        distance: Measure,
    ) -> Result<Decision<bool>, ModelError> {
        float_state::with_default(|| {
            require_length(other.solid.dimensions(), self.solid.dimensions())?;
            let distance = constant(distance, Sign::NotNegative).under("distance")?;
            let deadline = Deadline::default();
            Ok(Real::of(&distance).and_then(|distance| {
                let pair = Pair {
                    first,
                    second: &other.solid,
                    to_first: &other.to_world.seen_from(&self.to_world),
                    to_second: &self.to_world.seen_from(&other.to_world),
                    clearance: &if distance.is_zero()? {
                        Real::ZERO
                    } else {
                        distance
                    },
                    measure: false,
                    effort: &Effort::new(self.steps, &deadline),
                };
                Ok(pair.by_any_means(None)?.is_some())
            }))
        })
    }
}

fn constant(measure: impl Into<Measure>, sign: Sign) -> Result<Expr, ModelError> {
    let value = measure.into().finite()?;
    require(&value, sign)?;
    Ok(value)
}

fn worked_out<T>(value: Decision<T>) -> Result<T, ModelError> {
    value.or_else(|Undecided| {
        refuse(
            ModelFault::Limit,
            "this is too intricate to work out exactly",
        )
    })
}

fn truth(decision: Decision<bool>) -> Truth {
    match decision {
        Ok(true) => Truth::True,
        Ok(false) => Truth::False,
        Err(Undecided) => Truth::Unknown,
    }
}
