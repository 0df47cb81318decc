//! The positions at which a block sticks out of a ball.
//!
//! They are the complement of what nesting calls the inner-fit region, which the type describes.

use geost_interval::Round::{Down, Up};
use geost_interval::{Interval, Scalar};
use smallvec::SmallVec;

use super::{Block, Coordinates, SHORT_OF};
use crate::numbers::{Point, float, least, most, share_out};

/// An open set of forbidden positions. The reach of `p` on an axis is `max(p - lo, hi - p, 0)`,
/// and `p` is forbidden when its reaches have a length over the radius.
#[derive(Clone, Debug)]
pub struct InnerFitRegion<T: Scalar> {
    /// Reaches upward are measured from here.
    pub lo: Coordinates<T>,
    /// Reaches downward are measured from here.
    pub hi: Coordinates<T>,
    /// Negative when every position is forbidden.
    pub radius: T,
}

impl<T: Scalar> InnerFitRegion<T> {
    /// Where `own` leaves the ball of at most `radius` about any point of `centre`.
    #[inline]
    pub fn of(own: &Block<T>, centre: &[Interval<T>], radius: &T) -> Self {
        let axes = centre.iter().enumerate();
        Self {
            lo: axes
                .clone()
                .map(|(k, at)| most(at).sub_round(&own.hi[k], Up))
                .collect(),
            hi: axes
                .map(|(k, at)| least(at).sub_round(&own.lo[k], Down))
                .collect(),
            radius: radius.sub_round(&own.radius, Up),
        }
    }

    /// The least squared reach of a side.
    #[inline]
    fn squared_reach(&self, axis: usize, side: &Interval<T>) -> T {
        let precision = self.radius.precision();
        let (lo, hi) = (&self.lo[axis], &self.hi[axis]);
        let centred = hi
            .sub_round(lo, Down)
            .mul_round(&T::from_f64(0.5, precision, Down), Down);
        let reaches = [
            least(side).sub_round(lo, Down),
            hi.sub_round(&most(side), Down),
            centred,
        ];
        let reach = reaches
            .iter()
            .fold(T::zero_at(precision), |reach, next| next.greater(&reach));
        reach.mul_round(&reach, Down)
    }

    fn squares(&self, sides: &[Interval<T>]) -> Coordinates<T> {
        (0..self.lo.len())
            .map(|axis| self.squared_reach(axis, &sides[axis]))
            .collect()
    }

    /// What is left of the squared radius after these squared reaches.
    #[inline]
    fn room(&self, squares: impl Iterator<Item = T>) -> T {
        squares.fold(self.radius.mul_round(&self.radius, Up), |room, square| {
            room.sub_round(&square, Up)
        })
    }

    /// A lower bound on the length of the reaches over a box.
    pub fn least_length(&self, sides: &[Interval<T>]) -> T {
        let zero = T::zero_at(self.radius.precision());
        self.squares(sides)
            .iter()
            .fold(zero, |sum, square| sum.add_round(square, Down))
            .sqrt_round(Down)
    }

    /// HC4. False if nothing is left.
    pub fn narrow(&self, sides: &mut [Interval<T>]) -> bool {
        if self.radius.below_zero() {
            return false;
        }
        let squares = self.squares(sides);
        (0..squares.len()).all(|axis| {
            let others = || {
                squares
                    .iter()
                    .enumerate()
                    .filter(|(other, _)| *other != axis)
            };
            let room = self.room(others().map(|(_, square)| square.clone()));
            if room.below_zero() {
                return false;
            }
            let reach = room.sqrt_round(Up).lesser(&self.radius);
            let (lo, hi) = (
                self.hi[axis].sub_round(&reach, Down),
                self.lo[axis].add_round(&reach, Up),
            );
            if !(lo.is_nan() || hi.is_nan()) {
                sides[axis] = sides[axis].intersection(&Interval::new(lo, hi));
            }
            !sides[axis].is_empty()
        })
    }

    /// Shrinks `area` to a forbidden box about `anchor`.
    pub fn inflate(&self, anchor: &[Interval<T>], area: &mut [Interval<T>]) -> bool {
        if self.radius.below_zero() {
            return true;
        }
        let (axes, precision) = (0..self.lo.len(), self.radius.precision());
        let at_anchor = self.squares(anchor);
        let room = self.room(at_anchor.iter().cloned());
        if !room.below_zero() {
            return false;
        }
        let full = self.squares(area);
        let claims: Point = at_anchor
            .iter()
            .zip(&full)
            .map(|(a, b)| float(a) - float(b))
            .collect();
        let excess = -float(&room);
        let spare = excess * SHORT_OF - (1.0 - SHORT_OF) * float(&self.radius).powi(2);
        let grants = share_out(spare.max(0.0), &claims);
        let kept: SmallVec<[Interval<T>; 3]> = (axes.clone())
            .map(|axis| {
                let Some(grant) = grants[axis] else {
                    return area[axis].clone();
                };
                let reach = T::from_f64(
                    (float(&at_anchor[axis]) - grant).max(0.0).sqrt(),
                    precision,
                    Up,
                );
                let (lo, hi, at) = (&self.lo[axis], &self.hi[axis], &anchor[axis]);
                let beyond = match least(at).sub_round(lo, Down) > hi.sub_round(&most(at), Down) {
                    true => Interval::at_least(lo.add_round(&reach, Up)),
                    false => Interval::at_most(hi.sub_round(&reach, Down)),
                };
                area[axis].intersection(&beyond).hull(at)
            })
            .collect();
        let confirmed = self.room(self.squares(&kept).into_iter()).below_zero();
        area[axes.clone()].clone_from_slice(if confirmed { &kept } else { &anchor[axes] });
        true
    }
}
