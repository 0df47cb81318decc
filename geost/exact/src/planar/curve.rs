//! Segments and circular arcs, in one rational form.
//!
//! With `m` the middle of the chord, `u` half of it and `β` the bulge, the *carrier* (the whole
//! line or circle) is `m + u·(t - iβ)/(1 - iβt)` in complex numbers. The chord's ends are at
//! `t = ±1`. Nothing here divides by the bulge except where an arc's centre is asked for.

use std::cmp::Ordering;

use geost_interval::Interval;
use smallvec::SmallVec;

use crate::box_tree::meet;
use crate::motion::Motion;
use crate::number::{Decision, Real, Vector, both, either};

#[derive(Clone)]
pub struct Curve {
    pub middle: Vector,
    pub half: Vector,
    /// The squared length of `half`, kept from before any turn so that it stays exact.
    pub scale: Real,
    /// Evidently zero, or not zero.
    pub bulge: Real,
    /// The parameters of the two ends, rising.
    pub range: [Real; 2],
    pub ends: [Vector; 2],
    /// No point is farther from the segment between the ends.
    pub bow: f64,
    pub bounds: [Interval; 2],
}

/// How two curves meet.
#[derive(Default)]
pub(super) struct Contacts {
    /// On each curve, the parameters of the common points; of a common stretch, its ends.
    pub parameters: [SmallVec<[Real; 2]>; 2],
    /// If they have one carrier, whether they run the same way on it.
    pub same_way: Option<bool>,
}

impl Curve {
    /// The ends must differ.
    pub(super) fn new(from: &Vector, to: &Vector, bulge: Real) -> Self {
        let (middle, half) = ((from + to).map(Real::half), (to - from).map(Real::half));
        let bow = (bulge.rough().abs() * half.rough().length())
            .enclosure()
            .hi();
        let (range, ends) = ([-Real::ONE, Real::ONE], [from.clone(), to.clone()]);
        Self {
            scale: half.squared_length(),
            middle,
            half,
            bulge,
            range,
            ends,
            bow,
            bounds: [Interval::ENTIRE; 2],
        }
        .bounded()
    }

    fn bounded(mut self) -> Self {
        let chord: [_; 2] = std::array::from_fn(|axis| {
            self.ends[0][axis]
                .enclosure()
                .hull(&self.ends[1][axis].enclosure())
        });
        self.bounds = chord;
        if !self.is_straight() {
            let rough = self.rough();
            let (centre, radius, tangents) = (rough.centre(), rough.radius(), rough.tangents());
            for (axis, sign) in [(0, -1.0), (0, 1.0), (1, -1.0), (1, 1.0)] {
                let sign = Real::from(sign);
                if rough.spans(tangents.each_ref().map(|tangent| &tangent[axis] * &sign))
                    != Ok(false)
                {
                    let near_chord = chord[axis] + Interval::new(-self.bow, self.bow);
                    let extreme = (&centre[axis] + &radius * sign)
                        .enclosure()
                        .intersection(&near_chord);
                    self.bounds[axis] = self.bounds[axis].hull(&extreme);
                }
            }
        }
        self
    }

    pub(crate) fn rough(&self) -> Self {
        let (range, ends) = (
            self.range.each_ref().map(Real::rough),
            self.ends.each_ref().map(Vector::rough),
        );
        Self {
            middle: self.middle.rough(),
            half: self.half.rough(),
            scale: self.scale.rough(),
            bulge: self.bulge.rough(),
            range,
            ends,
            ..*self
        }
    }

    /// Each parameter goes with its point. A mirror exchanges left and right.
    pub(super) fn moved(&self, motion: &Motion) -> Self {
        let bulge = if motion.turn.is_mirror() {
            -&self.bulge
        } else {
            self.bulge.clone()
        };
        let (range, ends) = (
            self.range.clone(),
            self.ends.each_ref().map(|end| motion.point(end)),
        );
        Self {
            middle: motion.point(&self.middle),
            half: motion.direction(&self.half),
            scale: self.scale.clone(),
            bulge,
            range,
            ends,
            ..*self
        }
        .bounded()
    }

    pub(super) fn reversed(self) -> Self {
        let ([start, end], [from, to]) = (self.range, self.ends);
        Self {
            half: -&self.half,
            bulge: -self.bulge,
            range: [-end, -start],
            ends: [to, from],
            ..self
        }
    }

    pub(super) fn trimmed(&self, range: &[Real; 2]) -> Self {
        let end = |which: usize| match (&range[which] - &self.range[which]).is_evidently_zero() {
            true => self.ends[which].clone(),
            false => self.at(&range[which]),
        };
        Self {
            range: range.clone(),
            ends: [end(0), end(1)],
            ..self.clone()
        }
        .bounded()
    }

    pub(crate) fn is_straight(&self) -> bool {
        self.bulge.is_evidently_zero()
    }

    pub(super) fn at(&self, parameter: &Real) -> Vector {
        if self.is_straight() {
            return &self.middle + self.half.scaled(parameter);
        }
        let weight = Real::ONE + (&self.bulge * parameter).square();
        let along = parameter * (Real::ONE + self.bulge.square()) / &weight;
        let across = &self.bulge * (parameter.square() - Real::ONE) / weight;
        &self.middle + self.half.scaled(&along) + self.half.leftward().scaled(&across)
    }

    /// Zero on the carrier, and negative to its left.
    pub(crate) fn side(&self, point: &Vector) -> Real {
        let offset = point - &self.middle;
        let across = offset.cross(&self.half);
        if self.is_straight() {
            return across;
        }
        &self.bulge * (offset.squared_length() - &self.scale)
            + across * (Real::ONE - self.bulge.square())
    }

    /// The gradient of [`side`](Self::side).
    pub(crate) fn rightward(&self, point: &Vector) -> Vector {
        let at_middle = self
            .half
            .leftward()
            .scaled(&(self.bulge.square() - Real::ONE));
        if self.is_straight() {
            at_middle
        } else {
            at_middle + (point - &self.middle).scaled(&(&self.bulge + &self.bulge))
        }
    }

    /// For an arc.
    pub(super) fn centre(&self) -> Vector {
        &self.middle
            + self
                .half
                .leftward()
                .scaled(&((Real::ONE - self.bulge.square()).half() / &self.bulge))
    }

    /// For an arc.
    pub(super) fn radius(&self) -> Real {
        self.scale.sqrt() * (Real::ONE + self.bulge.square()).half() / self.bulge.abs()
    }

    /// The forward directions at the two ends.
    pub(super) fn tangents(&self) -> [Vector; 2] {
        self.ends
            .each_ref()
            .map(|end| self.rightward(end).leftward())
    }

    /// Whether something lies between the normals at the ends, given how far ahead of each it is.
    pub(super) fn spans(&self, [past_start, past_end]: [Real; 2]) -> Decision<bool> {
        let not = |decision: Decision<bool>| decision.map(|holds| !holds);
        let (after, before) = (not(past_start.is_negative()), not(past_end.is_positive()));
        let is_major =
            || (Real::ONE + self.bulge.square() * &self.range[0] * &self.range[1]).is_negative();
        either(both(after, || before), || {
            both(either(after, || before), is_major)
        })
    }

    /// Whether a point of the carrier is on the curve, and its parameter if it is.
    pub(crate) fn locate(&self, point: &Vector) -> (Decision<bool>, Real) {
        let offset = point - &self.middle;
        let (along, weight) = (
            offset.dot(&self.half),
            &self.scale - &self.bulge * self.half.cross(&offset),
        );
        let in_range = || {
            both((&self.range[0] * &weight).is_at_most(&along), || {
                along.is_at_most(&(&self.range[1] * &weight))
            })
        };
        (both(weight.is_positive(), in_range), &along / &weight)
    }

    /// The coefficients, constant first, of a quadratic with the sign of `other.side(self.at(t))`.
    pub(super) fn against(&self, other: &Self) -> [Real; 3] {
        let (value, slope) = (other.side(&self.middle), other.rightward(&self.middle));
        let (curving, across) = (
            &other.bulge * &self.scale,
            &self.bulge * self.half.cross(&slope),
        );
        let bulge_squared = self.bulge.square();
        [
            &curving * &bulge_squared - &across + &value,
            slope.dot(&self.half) * (Real::ONE + &bulge_squared),
            curving + across + value * bulge_squared,
        ]
    }

    /// For two curves on one carrier.
    pub(super) fn runs_with(&self, other: &Self) -> Decision<bool> {
        self.rightward(&self.ends[0])
            .dot(&other.rightward(&self.ends[0]))
            .is_positive()
    }

    pub(super) fn contacts(&self, other: &Self) -> Decision<Contacts> {
        let mut contacts = Contacts::default();
        let [constant, linear, square] = self.against(other);
        let anywhere = Real::within(self.range[0].enclosure().hull(&self.range[1].enclosure()));
        if !(&square * anywhere.square() + &linear * anywhere + &constant)
            .enclosure()
            .contains_zero()
        {
            return Ok(contacts);
        }
        let mut roots = SmallVec::<[Real; 2]>::new();
        if !square.is_zero()? {
            let vertex = -linear.half() / &square;
            let spread = vertex.square() - constant / square;
            match spread.sign()? {
                Ordering::Less => {}
                Ordering::Equal => roots.push(vertex),
                Ordering::Greater => {
                    roots.extend([&vertex - spread.sqrt(), &vertex + spread.sqrt()])
                }
            }
        } else if !linear.is_zero()? {
            roots.push(-constant / linear);
        } else if constant.is_zero()? {
            contacts.same_way = Some(self.runs_with(other)?);
            for (own, parameters, ends) in [(self, 0, &other.ends), (other, 1, &self.ends)] {
                for (is_on, parameter) in ends.iter().map(|end| own.locate(end)) {
                    contacts.parameters[parameters].extend(is_on?.then_some(parameter));
                }
            }
        }
        for root in roots {
            let in_range = both(self.range[0].is_at_most(&root), || {
                root.is_at_most(&self.range[1])
            });
            if in_range == Ok(false) {
                continue;
            }
            let (is_on_other, parameter) = other.locate(&self.at(&root));
            if both(is_on_other, || in_range)? {
                contacts.parameters[0].push(root);
                contacts.parameters[1].push(parameter);
            }
        }
        Ok(contacts)
    }

    /// False only if no point of the box is within `reach` of the curve.
    pub(crate) fn may_reach(&self, bounds: &[Interval; 2], reach: f64) -> bool {
        meet(
            &self
                .bounds
                .map(|range| range + Interval::new(-reach, reach)),
            bounds,
        ) && !self.is_beside(&[*bounds], Interval::point(reach))
    }

    /// False only if the curves are more than `reach` apart.
    pub(super) fn may_approach(&self, other: &Self, reach: f64) -> bool {
        let is_clear = |own: &Self, other: &Self| {
            own.is_beside(
                &other.end_boxes(),
                Interval::point(reach) + Interval::new(0.0, other.bow),
            )
        };
        !is_clear(self, other) && !is_clear(other, self)
    }

    fn end_boxes(&self) -> [[Interval; 2]; 2] {
        self.ends
            .each_ref()
            .map(|end| [end[0].enclosure(), end[1].enclosure()])
    }

    /// Whether the boxes all lie to one side of the chord's line, past the bow and `reach`.
    fn is_beside(&self, boxes: &[[Interval; 2]], reach: Interval) -> bool {
        let [from, to] = self.end_boxes();
        let (x, y) = (to[0] - from[0], to[1] - from[1]);
        let leftward = boxes.iter().fold(Interval::EMPTY, |all, point| {
            all.hull(&(x * (point[1] - from[1]) - y * (point[0] - from[0])))
        });
        let reach = reach + Interval::new(0.0, self.bow);
        !reach.is_empty() && leftward.mig() > (reach * (x.sqr() + y.sqr()).sqrt()).hi()
    }
}
