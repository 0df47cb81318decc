//! Proofs that a shape is no solid, for the model to refuse it by.

use std::sync::Arc;

use geost_expr::{Expr, Formula};
use geost_interval::float_state;
use geost_shape::{
    Corner, Deadline, InspectShape, ModelError, ModelFault, Part, Shape, ShapeKind, Under,
};

use super::effort::Effort;
use super::motion::Motion;
use super::number::{Decision, Real, Vector};
use super::pair::Pair;
use super::solid::{Solid, formula_solids, outline};
use crate::tuning::EMPTINESS_STEPS;
pub use crate::tuning::OUTLINE_STEPS;

/// Refuses a shape that is proved to be no solid, or that has such a part or hole.
///
/// Its measures must be constants that passed [`ShapeRules`](geost_shape::validate::ShapeRules).
///
/// # Errors
///
/// If an outline is not simple, a formula has no interior, or holes leave nothing.
pub fn require_solid(shape: &Shape, dimensions: usize) -> Result<(), ModelError> {
    float_state::with_default(|| {
        let refuse = |cause: &str| Err(ModelError::new(ModelFault::Geometry, cause));
        let each = |parts: &[Part]| {
            parts
                .iter()
                .enumerate()
                .try_for_each(|(index, part)| require_solid(&part.shape, dimensions).under(index))
        };
        match shape.kind() {
            ShapeKind::Polygon { corners } => crossing(corners)
                .map_or(Ok(()), |cause| refuse(&cause))
                .under("points")?,
            ShapeKind::Formula { inside, bounds } => {
                if is_empty_formula(inside, bounds) {
                    return refuse("the formula is empty: within `bounds` it holds nowhere, or only on a set with no interior").under("inside");
                }
            }
            ShapeKind::Union { parts } => each(parts).under("parts")?,
            ShapeKind::Box { .. }
            | ShapeKind::Ball { .. }
            | ShapeKind::Ellipsoid { .. }
            | ShapeKind::Capsule { .. }
            | ShapeKind::Cylinder { .. } => {}
        }
        each(shape.holes()).under("holes")?;
        if !shape.holes().is_empty() && is_all_holes(shape, dimensions) {
            return refuse("the holes leave nothing of the shape").under("holes");
        }
        Ok(())
    })
}

/// Why an outline is not a simple closed curve, or `None` if it is proved to be one.
pub fn outline_flaw(corners: &[Corner], effort: &Effort<'_>) -> Decision<Option<String>> {
    outline(corners, &Vector::zero(2))?.flaw(effort)
}

/// Why an outline is proved not to be a simple closed curve, or is too tangled to look through.
fn crossing(corners: &[Corner]) -> Option<String> {
    let deadline = Deadline::default();
    let effort = Effort::new(OUTLINE_STEPS, &deadline);
    outline_flaw(corners, &effort).unwrap_or_else(|_| {
        let cause = "too many edges pass near each other to show that none cross; use a union of simpler outlines";
        effort.ran_out().then(|| cause.to_owned())
    })
}

/// Whether a formula is proved to have no interior within its bounds.
fn is_empty_formula(inside: &Formula, bounds: &[[Expr; 2]]) -> bool {
    formula_solids(inside, bounds, &Vector::zero(bounds.len()))
        .is_ok_and(|[frame, condition]| share_no_interior(&frame, &condition))
}

/// Whether a shape's holes are proved to leave no interior. Its outlines must be simple.
fn is_all_holes(shape: &Shape, dimensions: usize) -> bool {
    let origin = Vector::zero(dimensions);
    let rest = || -> Decision<[Arc<Solid>; 2]> {
        let holes = shape
            .holes()
            .iter()
            .map(|hole| Solid::of_part(hole, &origin))
            .collect::<Decision<_>>()?;
        Ok([
            Solid::without_holes(shape.kind(), &origin)?,
            Solid::any(holes, dimensions).complement().clone(),
        ])
    };
    rest().is_ok_and(|[whole, between_holes]| share_no_interior(&whole, &between_holes))
}

fn share_no_interior(first: &Solid, second: &Solid) -> bool {
    let (still, deadline) = (&Motion::none(first.dimensions()), Deadline::default());
    let effort = &Effort::new(EMPTINESS_STEPS, &deadline);
    let pair = Pair {
        first,
        second,
        to_first: still,
        to_second: still,
        clearance: &Real::ZERO,
        measure: false,
        effort,
    };
    matches!(pair.by_any_means(None), Ok(None))
}
