//! The positions at which one block meets another.
//!
//! This is the no-fit region of nesting: the Minkowski difference of the two, itself a rounded box.

use geost_interval::Round::{Down, Up};
use geost_interval::{Interval, Scalar};
use smallvec::SmallVec;

use super::{Block, Coordinates, SHORT_OF};
use crate::numbers::{Point, float, least, most, share_out};

/// An open set of forbidden positions. The gap of `p` on an axis is `max(lo - p, p - hi)`.
///
/// With a positive radius it holds the points whose positive gaps have a length under the radius;
/// with none, the points whose gaps are all negative. `lo` may exceed `hi`.
#[derive(Clone, Debug)]
pub struct NoFitRegion<T: Scalar> {
    /// The lower corner of the box.
    pub lo: Coordinates<T>,
    /// The upper corner of the box.
    pub hi: Coordinates<T>,
    /// How far the box is widened: both radii and the clearance.
    pub radius: T,
}

impl<T: Scalar> NoFitRegion<T> {
    /// Where `own` is nearer than `clearance` to `other`, wherever in `places` that lies.
    #[inline]
    pub fn between(
        own: &Block<T>,
        other: &Block<T>,
        places: &[Interval<T>],
        clearance: &T,
    ) -> Self {
        let axes = 0..own.lo.len();
        let lo = |k: usize| {
            other.lo[k]
                .sub_round(&own.hi[k], Up)
                .add_round(&most(&places[k]), Up)
        };
        let hi = |k: usize| {
            other.hi[k]
                .sub_round(&own.lo[k], Down)
                .add_round(&least(&places[k]), Down)
        };
        Self {
            lo: axes.clone().map(lo).collect(),
            hi: axes.map(hi).collect(),
            radius: own
                .radius
                .add_round(&other.radius, Down)
                .add_round(clearance, Down),
        }
    }

    /// The points nearer than `radius` to every point of a box.
    pub fn around(centres: &[Interval<T>], radius: T) -> Self {
        Self {
            lo: centres.iter().map(most).collect(),
            hi: centres.iter().map(least).collect(),
            radius,
        }
    }

    /// The starts at which a stay of `own` meets a stay of `other` that begins in `starts`.
    pub fn in_time(own: &T, other: &T, starts: &Interval<T>) -> Self {
        Self {
            lo: Coordinates::from_elem(most(starts).sub_round(own, Up), 1),
            hi: Coordinates::from_elem(least(starts).add_round(other, Down), 1),
            radius: T::zero_at(own.precision()),
        }
    }

    /// The greatest gap of a side, or +∞.
    #[inline]
    fn gap(&self, axis: usize, side: &Interval<T>) -> T {
        let below = self.lo[axis].sub_round(&least(side), Up);
        let above = most(side).sub_round(&self.hi[axis], Up);
        if below.is_nan() || above.is_nan() {
            T::infinity(below.precision())
        } else {
            below.greater(&above)
        }
    }

    #[inline]
    fn squared_gap(&self, axis: usize, side: &Interval<T>) -> T {
        let gap = self
            .gap(axis, side)
            .greater(&T::zero_at(self.radius.precision()));
        gap.mul_round(&gap, Up)
    }

    #[inline]
    fn holds_side(&self, axis: usize, side: &Interval<T>) -> bool {
        self.lo[axis] < least(side) && most(side) < self.hi[axis]
    }

    /// What is left of the squared radius after these squared gaps.
    #[inline]
    fn room(&self, squares: impl Iterator<Item = T>) -> T {
        squares.fold(self.radius.mul_round(&self.radius, Down), |room, square| {
            room.sub_round(&square, Down)
        })
    }

    /// Whether all of a box is forbidden.
    #[inline]
    pub fn holds(&self, sides: &[Interval<T>]) -> bool {
        let mut axes = sides[..self.lo.len()].iter().enumerate();
        match self.radius.above_zero() {
            true => self
                .room(axes.map(|(axis, side)| self.squared_gap(axis, side)))
                .above_zero(),
            false => axes.all(|(axis, side)| self.holds_side(axis, side)),
        }
    }

    /// HC4: cuts off each end that is forbidden across the whole box. False if nothing is left.
    pub fn narrow(&self, sides: &mut [Interval<T>]) -> bool {
        let axes = 0..self.lo.len();
        let squares: Coordinates<T> = match self.radius.above_zero() {
            true => axes
                .clone()
                .map(|axis| self.squared_gap(axis, &sides[axis]))
                .collect(),
            false => Coordinates::new(),
        };
        for axis in axes.clone() {
            let mut others = axes.clone().filter(|&other| other != axis);
            let mut reach = T::zero_at(self.radius.precision());
            if self.radius.above_zero() {
                let room = self.room(others.map(|other| squares[other].clone()));
                if !room.above_zero() {
                    continue;
                }
                let whole = squares
                    .iter()
                    .enumerate()
                    .all(|(k, square)| k == axis || square.equals_zero());
                reach = if whole {
                    self.radius.clone()
                } else {
                    room.sqrt_round(Down)
                };
            } else if !others.all(|other| self.holds_side(other, &sides[other])) {
                continue;
            }
            let (left, right) = (
                self.lo[axis].sub_round(&reach, Up),
                self.hi[axis].add_round(&reach, Down),
            );
            let forbidden = |end: &T| left < *end && *end < right;
            let (lo, hi) = (least(&sides[axis]), most(&sides[axis]));
            sides[axis] = match (forbidden(&lo), forbidden(&hi)) {
                (true, true) => return false,
                (true, false) => Interval::new(right, hi),
                (false, true) => Interval::new(lo, left),
                (false, false) => continue,
            };
        }
        true
    }

    /// Shrinks `area` to a forbidden box about `anchor`. The squared radius that the anchor leaves
    /// is shared evenly among the axes, as the inflater of a sum would share it.
    pub fn inflate(&self, anchor: &[Interval<T>], area: &mut [Interval<T>]) -> bool {
        let axes = 0..self.lo.len();
        if !self.radius.above_zero() {
            let forbidden = self.holds(anchor);
            for axis in axes.filter(|_| forbidden) {
                let open = Interval::new(self.lo[axis].next_up(), self.hi[axis].next_down());
                area[axis] = area[axis].intersection(&open);
            }
            return forbidden;
        }
        let least_squares: Coordinates<T> = axes
            .clone()
            .map(|k| self.squared_gap(k, &anchor[k]))
            .collect();
        let room = self.room(least_squares.iter().cloned());
        if !room.above_zero() {
            return false;
        }
        let precision = self.radius.precision();
        let full: Coordinates<T> = axes
            .clone()
            .map(|k| self.squared_gap(k, &area[k]))
            .collect();
        let claims: Point = full
            .iter()
            .zip(&least_squares)
            .map(|(a, b)| float(a) - float(b))
            .collect();
        let spare = float(&room) - (1.0 - SHORT_OF) * float(&self.radius).powi(2);
        let reaches: SmallVec<[Option<T>; 3]> = (share_out(spare.max(0.0), &claims)
            .iter()
            .zip(&least_squares))
        .map(|(grant, least)| {
            Some(T::from_f64(
                (float(least) + (*grant)?).sqrt(),
                precision,
                Down,
            ))
        })
        .collect();
        let squares = axes.clone().map(|axis| match &reaches[axis] {
            Some(reach) => reach.mul_round(reach, Up).greater(&least_squares[axis]),
            None => full[axis].clone(),
        });
        if !self.room(squares).above_zero() {
            area[axes.clone()].clone_from_slice(&anchor[axes]);
            return true;
        }
        for (axis, reach) in reaches.iter().enumerate() {
            if let Some(reach) = reach {
                let near = Interval::new(
                    self.lo[axis].sub_round(reach, Up),
                    self.hi[axis].add_round(reach, Down),
                );
                area[axis] = area[axis].intersection(&near).hull(&anchor[axis]);
            }
        }
        true
    }
}
