//! The circular functions and their inverses. Angles are in radians.

use crate::Round::{Down, Up};
use crate::{Elementary, Interval, Scalar};

impl<T: Scalar> Interval<T> {
    /// The sine. Range `[−1, 1]`.
    pub fn sin(&self) -> Self {
        self.wave(Elementary::Sin, 1)
    }

    /// The cosine. Range `[−1, 1]`.
    pub fn cos(&self) -> Self {
        self.wave(Elementary::Cos, 0)
    }

    /// The tangent. Domain: all but the odd multiples of π/2.
    pub fn tan(&self) -> Self {
        match self.quadrants() {
            Some((first, crossed))
                if first % 2 + crossed < 3 && (first % 2 == 1 || crossed == 0) =>
            {
                self.rising(Elementary::Tan)
            }
            _ if self.is_empty() => self.clone(),
            _ => Self::entire(self.precision()),
        }
    }

    /// The inverse sine. Domain `[−1, 1]`, range `[−π/2, π/2]`.
    pub fn asin(&self) -> Self {
        self.clamped(-1.0, 1.0).rising(Elementary::Asin)
    }

    /// The inverse cosine. Domain `[−1, 1]`, range `[0, π]`.
    pub fn acos(&self) -> Self {
        self.clamped(-1.0, 1.0)
            .decreasing(|bound, round| bound.apply(Elementary::Acos, round))
    }

    /// The inverse tangent. Range `(−π/2, π/2)`.
    pub fn atan(&self) -> Self {
        self.rising(Elementary::Atan)
    }

    /// The angle of the point `(x, self)`. Domain: all but the origin. Range `(−π, π]`.
    pub fn atan2(&self, x: &Self) -> Self {
        let upper = self.angle_in_upper_half(x);
        if self.lo.below_zero() {
            upper.hull(&-(-self).angle_in_upper_half(x))
        } else {
            upper
        }
    }

    fn angle_in_upper_half(&self, x: &Self) -> Self {
        let y = self.non_negative_part();
        if y.is_empty() || x.is_empty() || (y.is_only_zero() && x.is_only_zero()) {
            return self.emptied();
        }
        // On the axis, an end at the origin has the angle of the other end.
        let on_axis = y.is_only_zero();
        let right = if on_axis && x.hi.equals_zero() {
            &x.lo
        } else {
            &x.hi
        };
        let left = if on_axis && x.lo.equals_zero() {
            &x.hi
        } else {
            &x.lo
        };
        Self::raw(
            (if right.above_zero() { &y.lo } else { &y.hi }).atan2_round(right, Down),
            (if left.below_zero() { &y.lo } else { &y.hi }).atan2_round(left, Up),
        )
    }

    /// The quadrant of the lower bound, and how many multiples of π/2 follow it in the interval.
    /// `None` if the interval is empty, surely holds a whole turn, or is too far out to tell.
    fn quadrants(&self) -> Option<(u8, u8)> {
        // A width under 8 crosses at most 6 multiples, so counting modulo 8 is enough.
        (self.width() < T::from_f64(8.0, self.precision(), Down)).then(|| {
            let (first, last) = (self.lo.quarter_turns()?, self.hi.quarter_turns()?);
            Some((first % 4, last.wrapping_sub(first) % 8))
        })?
    }

    /// The sine or the cosine, whose maximum is at the start of quadrant `peak`.
    fn wave(&self, function: Elementary, peak: u8) -> Self {
        let Some((first, crossed)) = self.quadrants() else {
            return if self.is_empty() {
                self.clone()
            } else {
                self.constant(-1.0, 1.0)
            };
        };
        let value = |bound: &T, round| bound.apply(function, round);
        let past_peak = (first + 4 - peak) % 4;
        let holds_peak = past_peak + crossed >= 4;
        let holds_trough = (past_peak + 2) % 4 + crossed >= 4;
        let one = T::one_at(self.precision());
        match (holds_trough, holds_peak) {
            (true, true) => Self::raw(one.negated(), one),
            (true, false) => Self::raw(
                one.negated(),
                value(&self.lo, Up).greater(&value(&self.hi, Up)),
            ),
            (false, true) => Self::raw(value(&self.lo, Down).lesser(&value(&self.hi, Down)), one),
            (false, false) if past_peak < 2 => self.decreasing(value),
            (false, false) => self.increasing(value),
        }
    }
}
