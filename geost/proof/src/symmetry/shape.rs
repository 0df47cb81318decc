//! Which axis maps take a shape onto itself. Decided on exact measures; in doubt, none.

use geost_expr::{BinaryOp, Expr, Formula, Node, UnaryOp};
use geost_interval::Rational;
use geost_shape::{AXIS_NAMES, Corner, InspectShape, Part, Shape, ShapeKind};

use super::AxisMap;
use crate::tuning;

/// A point of the shape's frame that each symmetry found here leaves in place.
pub(crate) fn centre(shape: &Shape, dimensions: usize) -> Vec<Expr> {
    let mean = |points: Vec<Vec<Expr>>| {
        let count = Expr::constant(Rational::from_integer(points.len().max(1).into()));
        let sum = |axis: usize| {
            points
                .iter()
                .fold(Expr::from(0), |sum, point| sum + point[axis].clone())
        };
        (0..dimensions)
            .map(|axis| sum(axis) / count.clone())
            .collect()
    };
    match shape.kind() {
        ShapeKind::Box { size } => size.iter().map(|length| length.clone() / 2).collect(),
        ShapeKind::Polygon { corners } if corners.len() <= tuning::MOST_SYMMETRY_CORNERS => mean(
            corners
                .iter()
                .map(|corner| vec![corner.x.clone(), corner.y.clone()])
                .collect(),
        ),
        ShapeKind::Union { parts } if parts.len() <= tuning::MOST_SYMMETRY_PARTS => mean(
            parts
                .iter()
                .map(|part| sum(&centre(&part.shape, dimensions), &part.offset))
                .collect(),
        ),
        ShapeKind::Ball { .. }
        | ShapeKind::Ellipsoid { .. }
        | ShapeKind::Capsule { .. }
        | ShapeKind::Cylinder { .. }
        | ShapeKind::Polygon { .. }
        | ShapeKind::Formula { .. }
        | ShapeKind::Union { .. } => vec![Expr::from(0); dimensions],
    }
}

/// Whether every turn and mirror about the origin takes the shape onto itself.
pub(crate) fn is_round(shape: &Shape) -> bool {
    let concentric = |part: &Part| {
        part.offset.iter().all(|offset| *offset == Expr::from(0)) && is_round(&part.shape)
    };
    let outline = match shape.kind() {
        ShapeKind::Ball { .. } => true,
        ShapeKind::Ellipsoid { radii } => radii.windows(2).all(|pair| pair[0] == pair[1]),
        ShapeKind::Box { .. }
        | ShapeKind::Capsule { .. }
        | ShapeKind::Cylinder { .. }
        | ShapeKind::Polygon { .. }
        | ShapeKind::Formula { .. }
        | ShapeKind::Union { .. } => false,
    };
    outline && shape.holes().iter().all(concentric)
}

/// Whether `map`, applied about the shape's centre, takes it onto itself.
pub(super) fn is_invariant(shape: &Shape, map: &AxisMap) -> bool {
    lands_on(shape, shape, map)
}

/// Whether `map` takes `from` onto `onto`, when both have their centres at the origin.
fn lands_on(from: &Shape, onto: &Shape, map: &AxisMap) -> bool {
    let dimensions = map.sources().count();
    let keeps_axis = |axis: usize| {
        map.sources()
            .nth(axis)
            .is_some_and(|(source, _)| source == axis)
    };
    let permuted = |from: &[Expr], onto: &[Expr]| {
        map.sources()
            .zip(onto)
            .all(|((source, _), onto)| from[source] == *onto)
    };
    let parts_land = |from_parts: &[Part], onto_parts: &[Part]| {
        if from_parts.len() != onto_parts.len() || from_parts.len() > tuning::MOST_SYMMETRY_PARTS {
            return false;
        }
        let places = |parts: &[Part], owner: &Shape| -> Option<Vec<Vec<Rational>>> {
            let origin = centre(owner, dimensions);
            parts
                .iter()
                .map(|part| {
                    relative(
                        &sum(&centre(&part.shape, dimensions), &part.offset),
                        &origin,
                    )
                })
                .collect()
        };
        let (Some(from_places), Some(onto_places)) =
            (places(from_parts, from), places(onto_parts, onto))
        else {
            return false;
        };
        pair_off(from_parts.len(), |a, b| {
            image(&from_places[a], map) == onto_places[b]
                && lands_on(&from_parts[a].shape, &onto_parts[b].shape, map)
        })
    };
    let outline = match (from.kind(), onto.kind()) {
        (ShapeKind::Ball { .. }, _) => from.kind() == onto.kind(),
        (ShapeKind::Box { size: from }, ShapeKind::Box { size: onto })
        | (ShapeKind::Ellipsoid { radii: from }, ShapeKind::Ellipsoid { radii: onto }) => {
            permuted(from, onto)
        }
        (ShapeKind::Capsule { .. }, _) => from.kind() == onto.kind() && keeps_axis(0),
        (ShapeKind::Cylinder { .. }, _) => from.kind() == onto.kind() && keeps_axis(2),
        (
            ShapeKind::Polygon {
                corners: from_corners,
            },
            ShapeKind::Polygon {
                corners: onto_corners,
            },
        ) => edges(from_corners, &centre(from, 2), map).is_some_and(|edges_from| {
            Some(edges_from) == edges(onto_corners, &centre(onto, 2), &AxisMap::identity(2))
        }),
        (ShapeKind::Formula { inside, bounds }, _) => {
            from.kind() == onto.kind() && formula_is_invariant(inside, bounds, map)
        }
        (ShapeKind::Union { parts: from }, ShapeKind::Union { parts: onto }) => {
            parts_land(from, onto)
        }
        (
            ShapeKind::Box { .. }
            | ShapeKind::Ellipsoid { .. }
            | ShapeKind::Polygon { .. }
            | ShapeKind::Union { .. },
            _,
        ) => false,
    };
    outline
        && (from.holes().is_empty() && onto.holes().is_empty()
            || parts_land(from.holes(), onto.holes()))
}

/// Whether `count` things can each be given a different partner. Matching is an equivalence.
fn pair_off(count: usize, matches: impl Fn(usize, usize) -> bool) -> bool {
    let mut free: Vec<usize> = (0..count).collect();
    (0..count).all(|from| {
        free.iter()
            .position(|&onto| matches(from, onto))
            .map(|at| free.swap_remove(at))
            .is_some()
    })
}

fn sum(point: &[Expr], offset: &[Expr]) -> Vec<Expr> {
    point
        .iter()
        .zip(offset)
        .map(|(point, offset)| point.clone() + offset.clone())
        .collect()
}

fn relative(point: &[Expr], origin: &[Expr]) -> Option<Vec<Rational>> {
    point
        .iter()
        .zip(origin)
        .map(|(point, origin)| Some(point.as_rational()? - origin.as_rational()?))
        .collect()
}

fn image(point: &[Rational], map: &AxisMap) -> Vec<Rational> {
    map.sources()
        .map(|(source, flipped)| {
            if flipped {
                -&point[source]
            } else {
                point[source].clone()
            }
        })
        .collect()
}

type ExactArc = (Vec<Rational>, Vec<Rational>, Rational);

/// The images of the edges, each from its lesser end, sorted.
fn edges(corners: &[Corner], origin: &[Expr], map: &AxisMap) -> Option<Vec<ExactArc>> {
    if corners.len() > tuning::MOST_SYMMETRY_CORNERS {
        return None;
    }
    let point = |corner: &Corner| {
        Some(image(
            &relative(&[corner.x.clone(), corner.y.clone()], origin)?,
            map,
        ))
    };
    let edge = |(corner, next): (&Corner, &Corner)| {
        let (start, end, bulge) = (
            point(corner)?,
            point(next)?,
            corner.bulge.as_rational()?.clone(),
        );
        let bulge = if map.in_plane().1 { -bulge } else { bulge };
        Some(if start <= end {
            (start, end, bulge)
        } else {
            (end, start, -bulge)
        })
    };
    let mut edges: Vec<ExactArc> = corners
        .iter()
        .zip(corners.iter().cycle().skip(1))
        .map(edge)
        .collect::<Option<_>>()?;
    edges.sort();
    Some(edges)
}

/// Only mirrors through the origin are recognised, by the parity of each comparison.
fn formula_is_invariant(inside: &Formula, bounds: &[[Expr; 2]], map: &AxisMap) -> bool {
    let is_balanced = |[lower, upper]: &[Expr; 2]| {
        lower
            .as_rational()
            .zip(upper.as_rational())
            .is_some_and(|(lower, upper)| -lower == *upper)
    };
    let mirrors_only = map.sources().enumerate().all(|(axis, (source, flipped))| {
        source == axis && (!flipped || is_balanced(&bounds[axis]))
    });
    let flipped: Vec<&str> = AXIS_NAMES
        .iter()
        .zip(map.sources())
        .filter(|(_, (_, flipped))| *flipped)
        .map(|(name, _)| *name)
        .collect();
    let is_even = |side: &Expr| is_negated(side, &flipped) == Some(false);
    mirrors_only
        && inside
            .comparisons()
            .iter()
            .all(|(left, _, right)| is_even(left) && is_even(right))
}

/// Whether negating the `flipped` variables negates the value or keeps it, if it does either.
fn is_negated(expression: &Expr, flipped: &[&str]) -> Option<bool> {
    use BinaryOp as Binary;
    use UnaryOp as Unary;
    expression.fold(|expression, operands: &[&Option<bool>]| {
        let odd = |index: usize| *operands[index];
        match expression.node() {
            Node::Variable(name) => Some(flipped.contains(&name.as_str())),
            _ if operands.iter().all(|operand| **operand == Some(false)) => Some(false),
            Node::Unary(Unary::Sqr | Unary::Abs | Unary::Cos | Unary::Cosh, _) => {
                odd(0).map(|_| false)
            }
            Node::Unary(
                Unary::Neg | Unary::Recip | Unary::Sin | Unary::Sinh | Unary::Atan | Unary::Tanh,
                _,
            ) => odd(0),
            Node::Powi(_, exponent) => Some(odd(0)? && exponent % 2 != 0),
            Node::Binary(Binary::Mul | Binary::Div, ..) => Some(odd(0)? != odd(1)?),
            Node::Binary(Binary::Add | Binary::Sub, ..) => (odd(0)? && odd(1)?).then_some(true),
            Node::Binary(Binary::Hypot, ..) => odd(0).and(odd(1)).map(|_| false),
            _ => None,
        }
    })
}
