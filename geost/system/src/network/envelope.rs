//! Planes that hold the graph of a node over a box.
//!
//! Products have McCormick's envelope (1976), and curves their tangents and their chord. Slopes
//! are any floats; the offsets are enclosed, so every plane is true as it stands.

use geost_expr::{BinaryOp, Scratch, UnaryOp};
use geost_interval::{Interval, Round, Scalar};

use super::curve::{Curve, Line};
use super::form::Slot;
use super::{Network, Node};
use crate::tuning::CLOSE_PLANE;

/// At every solution in the box, `slot - slopes · operands` lies in `offset`.
#[derive(Clone, Debug)]
pub(crate) struct Plane<T: Scalar> {
    pub slot: Slot,
    pub slopes: [(Slot, T); 2],
    pub offset: Interval<T>,
}

impl<T: Scalar> Plane<T> {
    fn of_line(slot: Slot, operand: Slot, line: Line<T>) -> Self {
        let zero = T::zero_at(line.slope.precision());
        Self {
            slot,
            slopes: [(operand, line.slope), (operand, zero)],
            offset: line.offset,
        }
    }

    /// From `ab = qa + pb - pq + (a - p)(b - q)`.
    fn of_product(slot: Slot, [a, b]: [Slot; 2], [p, q]: [T; 2], values: &[Interval<T>]) -> Self {
        let (at_a, at_b) = (Interval::point(p.clone()), Interval::point(q.clone()));
        Self {
            slot,
            slopes: [(a, q), (b, p)],
            offset: (&values[a] - &at_a) * (&values[b] - &at_b) - at_a * at_b,
        }
    }

    /// Keeps only the side of the offset that `round` names.
    fn one_sided(mut self, side: Round) -> Self {
        self.offset = match side {
            Round::Down => Interval::at_least(self.offset.lo()),
            Round::Up => Interval::at_most(self.offset.hi()),
        };
        self
    }
}

impl<T: Scalar> Network<T> {
    /// The plane through the centre of the box, whose error is of second order. `None` for a leaf
    /// or a sum, and where the node's own range is as narrow.
    pub fn central_plane(&self, slot: Slot, values: &[Interval<T>]) -> Option<Plane<T>> {
        let plane = match &self.nodes[slot] {
            Node::Unknown | Node::Constant | Node::Sum(_) => return None,
            &(Node::Product(a, b)
            | Node::Quotient {
                top: a,
                reciprocal: b,
                ..
            }) => Plane::of_product(slot, [a, b], [values[a].mid(), values[b].mid()], values),
            Node::Curve(curve, a) => {
                let x = &values[*a];
                let line = match (curve, curve.curvature(x)?) {
                    (Curve::Unary(UnaryOp::Abs), bend) => {
                        let mut chord = curve.chord(x, &bend)?;
                        let zero = Interval::at_least(T::zero_at(self.precision));
                        let is_gentle = chord.slope.abs() <= T::one_at(self.precision);
                        chord.offset = is_gentle.then(|| chord.offset.intersection(&zero))?;
                        chord
                    }
                    (_, bend) => curve.tangent(x, &bend, x.mid())?,
                };
                Plane::of_line(slot, *a, line)
            }
            Node::Pair(_, a, b, tape) => {
                let sides = [values[*a].clone(), values[*b].clone()];
                let (mut gradient, scratch) = (sides.clone(), &mut Scratch::default());
                tape.generalized_gradient(&sides, &mut gradient, scratch)?;
                let centre = sides.each_ref().map(|side| Interval::point(side.mid()));
                let mut offset = tape.evaluate(&centre, scratch);
                for ((slopes, side), at) in gradient.iter().zip(&sides).zip(&centre) {
                    let slope = Interval::point(slopes.mid());
                    offset += (slopes - &slope) * (side - at) - slope * at;
                }
                Plane {
                    slot,
                    slopes: [(*a, gradient[0].mid()), (*b, gradient[1].mid())],
                    offset,
                }
            }
        };
        // Rounding alone can make the offset wider than a range that is all but a point.
        let range = &values[slot];
        let allowed = range
            .width()
            .to_f64(Round::Up)
            .max(CLOSE_PLANE * range.mag().to_f64(Round::Up).max(1.0));
        let width = plane.offset.width().to_f64(Round::Up);
        (width <= allowed && width.is_finite()).then_some(plane)
    }

    /// Adds planes that together hug a node. A curve also gets its tangent at each of the `hints`.
    pub fn envelope(
        &self,
        slot: Slot,
        values: &[Interval<T>],
        hints: &[&[T]],
        planes: &mut Vec<Plane<T>>,
    ) {
        match &self.nodes[slot] {
            Node::Unknown | Node::Constant | Node::Sum(_) => {}
            &Node::Product(a, b) => mccormick(slot, [a, b], values, planes),
            &Node::Quotient {
                top,
                bottom,
                reciprocal,
            } => {
                mccormick(slot, [top, reciprocal], values, planes);
                mccormick(top, [slot, bottom], values, planes);
            }
            Node::Curve(curve, a) => {
                let hints = hints.iter().map(|point| point[*a].clone());
                curve_envelope(curve, slot, *a, &values[*a], hints, planes);
            }
            &Node::Pair(op, a, b, _) => {
                planes.extend(self.central_plane(slot, values));
                let (zero, one) = (T::zero_at(self.precision), T::one_at(self.precision));
                let offset = match op {
                    BinaryOp::Min => Interval::at_most(zero.clone()),
                    BinaryOp::Max | BinaryOp::Hypot => Interval::at_least(zero.clone()),
                    _ => return,
                };
                planes.extend([a, b].map(|operand| Plane {
                    slot,
                    slopes: [(operand, one.clone()), (operand, zero.clone())],
                    offset: offset.clone(),
                }));
            }
        }
    }
}

fn mccormick<T: Scalar>(
    slot: Slot,
    [a, b]: [Slot; 2],
    values: &[Interval<T>],
    planes: &mut Vec<Plane<T>>,
) {
    let (x, y) = (&values[a], &values[b]);
    let corners = [
        ([x.lo(), y.lo()], Round::Down),
        ([x.hi(), y.hi()], Round::Down),
        ([x.lo(), y.hi()], Round::Up),
        ([x.hi(), y.lo()], Round::Up),
    ];
    for (corner, side) in corners {
        if corner.iter().all(T::is_finite) {
            planes.push(Plane::of_product(slot, [a, b], corner, values).one_sided(side));
        }
    }
}

fn curve_envelope<T: Scalar>(
    curve: &Curve<T>,
    slot: Slot,
    operand: Slot,
    x: &Interval<T>,
    hints: impl Iterator<Item = T>,
    planes: &mut Vec<Plane<T>>,
) {
    let Some(bend) = curve.curvature(x) else {
        return;
    };
    // The side on which tangents lie, if the curve is convex or concave.
    let side = (!bend.lo().below_zero()).then_some(Round::Down);
    let side = side.or((!bend.hi().above_zero()).then_some(Round::Up));
    let mut add = |line: Option<Line<T>>, side: Option<Round>| {
        let plane = line.map(|line| Plane::of_line(slot, operand, line));
        planes.extend(plane.map(|plane| match side {
            Some(side) => plane.one_sided(side),
            None => plane,
        }));
    };
    add(curve.chord(x, &bend), side.map(Round::opposite));
    let centre = (x.is_bounded() || x.is_entire()).then(|| x.mid());
    let inside = hints.filter(|at| x.lo() < *at && *at < x.hi());
    for at in [x.lo(), x.hi()].into_iter().chain(centre).chain(inside) {
        add(curve.tangent(x, &bend, at), side);
    }
}
