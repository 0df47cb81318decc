//! Proofs that a shape is no solid, for the model to refuse it by.

use std::sync::Arc;

use geost_expr::{Expr, Formula};
use geost_shape::{Corner, Deadline, InspectShape, Shape};

use super::effort::Effort;
use super::judge::Pair;
use super::motion::Motion;
use super::number::{Decision, Real, Vector};
use super::solid::{Solid, formula_solids, outline};

/// Steps allowed for looking for a crossing in one outline.
pub const OUTLINE_STEPS: u64 = 50_000_000;

/// Steps allowed for proving one shape empty.
const EMPTINESS_STEPS: u64 = 30_000;

pub fn outline_flaw(corners: &[Corner], effort: &Effort<'_>) -> Decision<Option<String>> {
    outline(corners, &Vector::zero(2))?.flaw(effort)
}

/// Why an outline is proved not to be a simple closed curve, or is too tangled to look through.
pub fn crossing(corners: &[Corner]) -> Option<String> {
    let deadline = Deadline::default();
    let effort = Effort::new(OUTLINE_STEPS, &deadline);
    outline_flaw(corners, &effort).unwrap_or_else(|_| {
        let cause = "too many edges pass near each other to show that none cross; use a union of simpler outlines";
        effort.ran_out().then(|| cause.to_owned())
    })
}

/// Whether a formula is proved to have no interior within its bounds.
pub fn is_empty_formula(inside: &Formula, bounds: &[[Expr; 2]]) -> bool {
    formula_solids(inside, bounds, &Vector::zero(bounds.len()))
        .is_ok_and(|[frame, condition]| share_no_interior(&frame, &condition))
}

/// Whether a shape's holes are proved to leave no interior. Its outlines must be simple.
pub fn is_all_holes(shape: &Shape, dimensions: usize) -> bool {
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
