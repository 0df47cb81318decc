//! The limits that `within` and the container set on a position, in exact numbers.
//!
//! Intervals find the same limits, but a bound such as 0.1 leaves them as 0.09999999999999999.

use geost_expr::Expr;
use geost_interval::Rational;
use geost_model::{InspectObject, InspectProblem, Object, Problem, Rotation};
use geost_shape::{InspectShape, Range, Shape, ShapeKind};
use num_traits::Zero;

/// The exact ends of a shape along an axis, where they are simple and rational.
fn ends(shape: &Shape, axis: usize) -> Option<[Rational; 2]> {
    let exact = |measure: &Expr| measure.as_rational().cloned();
    let about_zero = |reach: Expr| exact(&reach).map(|reach| [-&reach, reach]);
    match shape.kind() {
        ShapeKind::Box { size } => Some([Rational::zero(), exact(&size[axis])?]),
        ShapeKind::Ellipsoid { radii } => about_zero(radii[axis].clone()),
        ShapeKind::Capsule { radius, length } if axis == 0 => about_zero(radius + length / 2),
        ShapeKind::Cylinder { height, .. } if axis == 2 => about_zero(height / 2),
        ShapeKind::Ball { radius }
        | ShapeKind::Capsule { radius, .. }
        | ShapeKind::Cylinder { radius, .. } => about_zero(radius.clone()),
        ShapeKind::Polygon { .. } | ShapeKind::Formula { .. } | ShapeKind::Union { .. } => None,
    }
}

/// Whether no rotation changes the outer boundary of a shape.
fn is_round(shape: &Shape) -> bool {
    match shape.kind() {
        ShapeKind::Ball { .. } => true,
        ShapeKind::Box { .. }
        | ShapeKind::Ellipsoid { .. }
        | ShapeKind::Capsule { .. }
        | ShapeKind::Cylinder { .. }
        | ShapeKind::Polygon { .. }
        | ShapeKind::Formula { .. }
        | ShapeKind::Union { .. } => false,
    }
}

fn between_walls(problem: &Problem, object: &Object, axis: usize) -> Option<[Rational; 2]> {
    let [shape] = object.shapes() else {
        return None;
    };
    let unturned = *object.rotation() == Rotation::None || is_round(shape);
    let [down, up] = ends(shape, axis).filter(|_| unturned && shape.holes().is_empty())?;
    let ([lower, upper], margin) = (
        ends(problem.container()?, axis)?,
        problem.margin().as_rational()?,
    );
    Some([lower + margin - down, upper - margin - up])
}

/// A range that holds one coordinate of an object's position in every solution.
pub(super) fn limits(problem: &Problem, object: &Object, axis: usize) -> Range {
    if let Some(at) = object.pinned_at() {
        return Range {
            lower: Some(at[axis].clone()),
            upper: Some(at[axis].clone()),
        };
    }
    let within = object
        .position_ranges()
        .get(axis)
        .cloned()
        .unwrap_or_default();
    let Some([lower, upper]) = between_walls(problem, object, axis) else {
        return within;
    };
    let typed = |end: Option<Expr>| end.and_then(|end| end.as_rational().cloned());
    let lower = typed(within.lower).into_iter().fold(lower, Ord::max);
    let upper = typed(within.upper).into_iter().fold(upper, Ord::min);
    Range {
        lower: Some(Expr::constant(lower)),
        upper: Some(Expr::constant(upper)),
    }
}
