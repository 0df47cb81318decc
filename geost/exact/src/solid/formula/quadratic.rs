//! Recognises the comparisons that describe a half-space, an ellipsoid or a cylinder.

use std::cmp::Ordering;
use std::collections::BTreeMap;
use std::sync::Arc;

use geost_expr::{BinaryOp, Expr, Node, UnaryOp};
use geost_shape::AXIS_NAMES;

use super::Site;
use crate::number::{Real, Vector};
use crate::planar::Outline;
use crate::solid::{Ellipsoid, Primitive, Rounded, Solid};

/// Constant coefficients, by the powers of x, y and z. The degree is at most two.
type Polynomial = BTreeMap<[u8; 3], Expr>;

/// A solid that is, within the site's frame, where `function` is negative.
pub(super) fn closed_form(function: &Expr, site: &Site<'_>) -> Option<Arc<Solid>> {
    let dimensions = site.origin.len();
    let (mut constant, mut linear, mut square) = (
        Real::ZERO,
        Vector::zero(dimensions),
        Vector::zero(dimensions),
    );
    for (powers, coefficient) in expanded(function)? {
        let coefficient = Real::of(&coefficient).ok()?;
        let mut axes = (0..3).filter(|&axis| powers[axis] > 0);
        match (axes.next(), axes.next()) {
            _ if coefficient.is_zero().ok()? => {}
            (None, _) => constant = coefficient,
            (Some(axis), None) if powers[axis] == 1 => linear[axis] = coefficient,
            (Some(axis), None) => square[axis] = coefficient,
            _ => return None,
        }
    }
    let Some(leading) = square.iter().find(|value| !value.is_evidently_zero()) else {
        return site.half_space(&linear, &(constant - linear.dot(site.origin)));
    };
    if leading.is_negative().ok()? {
        return Some(
            site.bowl(&-&square, &-&linear, -constant)?
                .complement()
                .clone(),
        );
    }
    site.bowl(&square, &linear, constant)
}

impl Site<'_> {
    /// A box with room to spare around the frame.
    fn surroundings(&self) -> Option<Rounded> {
        let reach = self
            .frame
            .bounds
            .iter()
            .map(|range| (range.mag().log2().ceil() + 1.0).exp2());
        let corner = Vector::of_doubles(&reach.collect::<Vec<_>>());
        corner
            .iter()
            .all(|value| !value.is_rough())
            .then(|| Rounded::cuboid(-&corner, corner))
    }

    /// Where `normal·p + constant` is negative, in the solid's own coordinates.
    fn half_space(&self, normal: &Vector, constant: &Real) -> Option<Arc<Solid>> {
        let dimensions = normal.len();
        let mut room = self.surroundings()?;
        let axes: Vec<_> = (0..dimensions)
            .filter(|&axis| !normal[axis].is_evidently_zero())
            .collect();
        match axes[..] {
            [] => Some(Solid::constant(constant.is_negative().ok()?, dimensions)),
            [axis] => {
                let end = if normal[axis].is_positive().ok()? {
                    &mut room.high
                } else {
                    &mut room.low
                };
                end[axis] = -constant / &normal[axis];
                let is_empty = room.high[axis].is_at_most(&room.low[axis]).ok()?;
                Some(if is_empty {
                    Solid::constant(false, dimensions)
                } else {
                    Solid::rounded(room)
                })
            }
            _ if dimensions == 2 => {
                // A rectangle on one side of the line, about the foot of the room's corner.
                let foot = &room.low
                    - normal
                        .scaled(&((normal.dot(&room.low) + constant) / normal.squared_length()));
                let span = ((&room.high - &room.low).length() + (&foot - &room.low).length())
                    / normal.length();
                let inward = normal.scaled(&Real::from(
                    -span.enclosure().hi().log2().ceil().exp2() * 2.0,
                ));
                let (left, right) = (&foot + inward.leftward(), &foot - inward.leftward());
                let corners = [&right + &inward, &left + &inward, left, right]
                    .map(|corner| (corner, Real::ZERO));
                Some(Solid::leaf(
                    Primitive::Outline(Outline::new(&corners).ok()?.into_area().ok()?),
                    false,
                ))
            }
            _ => None,
        }
    }

    /// Where `square·p² + linear·p + constant` is negative, in the formula's coordinates.
    fn bowl(&self, square: &Vector, linear: &Vector, constant: Real) -> Option<Arc<Solid>> {
        let dimensions = square.len();
        let (mut centre, mut depth, mut curved) = (self.origin.clone(), -constant, Vec::new());
        for axis in 0..dimensions {
            match square[axis].sign().ok()? {
                Ordering::Equal if linear[axis].is_evidently_zero() => {}
                Ordering::Greater => {
                    let shift = linear[axis].half() / &square[axis];
                    depth = depth + shift.square() * &square[axis];
                    centre[axis] = &centre[axis] - shift;
                    curved.push(axis);
                }
                _ => return None,
            }
        }
        if !depth.is_positive().ok()? {
            return Some(Solid::constant(false, dimensions));
        }
        let radius = |axis: usize| (&depth / &square[axis]).sqrt();
        if curved.len() == dimensions {
            return Some(Solid::ellipsoid(Ellipsoid {
                radii: (0..dimensions).map(radius).collect(),
                centre,
            }));
        }
        let mut prism = self.surroundings()?;
        let half_width = if curved.len() == 1 {
            radius(curved[0])
        } else {
            Real::ZERO
        };
        for &axis in &curved {
            (prism.low[axis], prism.high[axis]) =
                (&centre[axis] - &half_width, &centre[axis] + &half_width);
        }
        if let [first, second] = curved[..] {
            square[first]
                .compare(&square[second])
                .ok()
                .filter(|order| order.is_eq())?;
            (prism.radius, prism.flat) = (radius(first), Some(3 - first - second));
        }
        Some(Solid::rounded(prism))
    }
}

/// For a function whose constants are defined and whose divisors are constants other than zero.
fn expanded(function: &Expr) -> Option<Polynomial> {
    let constant = |value: Expr| Polynomial::from([([0; 3], value)]);
    function.fold(|part, operands: &[&Option<Polynomial>]| {
        let operand = |position: usize| operands[position].as_ref();
        let negated = |position: usize| product(operand(position)?, &constant((-1).into()));
        match part.node() {
            _ if part.is_constant() => Some(constant(part.clone())),
            Node::Variable(name) => Some(Polynomial::from([(
                AXIS_NAMES.map(|axis| u8::from(axis == name)),
                1.into(),
            )])),
            Node::Unary(UnaryOp::Neg, _) => negated(0),
            Node::Unary(UnaryOp::Sqr, _) | Node::Powi(_, 2) => product(operand(0)?, operand(0)?),
            Node::Binary(BinaryOp::Add, ..) => Some(sum(operand(0)?.clone(), operand(1)?.clone())),
            Node::Binary(BinaryOp::Sub, ..) => Some(sum(operand(0)?.clone(), negated(1)?)),
            Node::Binary(BinaryOp::Mul, ..) => product(operand(0)?, operand(1)?),
            Node::Binary(BinaryOp::Div, _, divisor) if divisor.is_constant() => {
                product(operand(0)?, &constant(1 / divisor))
            }
            _ => None,
        }
    })
}

fn sum(mut total: Polynomial, terms: impl IntoIterator<Item = ([u8; 3], Expr)>) -> Polynomial {
    for (powers, coefficient) in terms {
        let earlier = total.remove(&powers).unwrap_or_else(|| 0.into());
        total.insert(powers, earlier + coefficient);
    }
    total
}

fn product(first: &Polynomial, second: &Polynomial) -> Option<Polynomial> {
    let terms = first.iter().flat_map(|(left, a)| {
        second
            .iter()
            .map(move |(right, b)| (std::array::from_fn(|axis| left[axis] + right[axis]), a * b))
    });
    Some(sum(Polynomial::new(), terms))
        .filter(|total| total.keys().all(|powers| powers.iter().sum::<u8>() <= 2))
}
