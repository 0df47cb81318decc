//! Reverses of the circular functions.

use super::raise_lower_bound;
use crate::{Interval, Scalar};

impl<T: Scalar> Interval<T> {
    /// Narrows `x` to where `sin(x)` is in `self`.
    pub fn sin_rev(&self, x: &Self) -> Self {
        self.periodic_rev(x, Self::sin, 2.0, |pi| {
            let rising = self.asin();
            [pi - &rising, rising]
        })
    }

    /// Narrows `x` to where `cos(x)` is in `self`.
    pub fn cos_rev(&self, x: &Self) -> Self {
        self.periodic_rev(x, Self::cos, 2.0, |_| {
            let falling = self.acos();
            [-&falling, falling]
        })
    }

    /// Narrows `x` to where `tan(x)` is in `self`.
    pub fn tan_rev(&self, x: &Self) -> Self {
        self.periodic_rev(x, Self::tan, 1.0, |_| [self.atan()])
    }

    /// The solutions are the `pieces`, made from π, and their shifts by the period.
    fn periodic_rev<const N: usize>(
        &self,
        x: &Self,
        function: impl Fn(&Self) -> Self,
        half_turns: f64,
        pieces: impl FnOnce(&Self) -> [Self; N],
    ) -> Self {
        let image = function(x);
        if image.is_subset(self) {
            return x.clone();
        }
        if image.is_disjoint(self) {
            return x.emptied();
        }
        let pi = Self::pi(x.precision());
        let pieces = pieces(&pi);
        let period = pi * x.constant(half_turns, half_turns);
        let may_hold = |part: &Self| !function(part).is_disjoint(self);
        let raised = raise_lower_bound(x, may_hold, |from| next_start(from, &pieces, &period));
        let mirrored = pieces.map(|piece| -piece);
        -raise_lower_bound(
            &-raised,
            |part| may_hold(&-part),
            |from| next_start(from, &mirrored, &period),
        )
    }

    /// Narrows `y` to where `atan2(y, x)` can be in `self`.
    pub fn atan2_rev_y(&self, x: &Self, y: &Self) -> Self {
        self.atan2_rev(y, x).0
    }

    /// Narrows `x` to where `atan2(y, x)` can be in `self`.
    pub fn atan2_rev_x(&self, y: &Self, x: &Self) -> Self {
        self.atan2_rev(y, x).1
    }

    /// Solves `y cos θ = x sin θ` in each quadrant, mirrored onto the first.
    fn atan2_rev(&self, y: &Self, x: &Self) -> (Self, Self) {
        let flip = |value: &Self, negate: bool| if negate { -value } else { value.clone() };
        let (mut all_y, mut all_x) = (y.emptied(), x.emptied());
        for (below, left) in [(false, false), (false, true), (true, false), (true, true)] {
            let (y, x) = (
                flip(y, below).non_negative_part(),
                flip(x, left).non_negative_part(),
            );
            let angle = flip(self, below).intersection(&y.atan2(&flip(&x, left)));
            let (sin, cos) = (
                angle.sin().non_negative_part(),
                flip(&angle.cos(), left).non_negative_part(),
            );
            all_y = all_y.hull(&flip(&(&x * &sin).mul_rev(&cos, &y), below));
            all_x = all_x.hull(&flip(&(&y * &cos).mul_rev(&sin, &x), left));
        }
        (all_y, all_x)
    }
}

/// A lower bound on the start of the first shifted piece that reaches `from`.
fn next_start<T: Scalar>(from: &T, pieces: &[Interval<T>], period: &Interval<T>) -> T {
    let starts = pieces.iter().map(|piece| {
        let turns = ((Interval::point(from.clone()) - piece) / period).lo.ceil();
        (Interval::point(turns) * period + piece).lo.greater(from)
    });
    starts
        .reduce(|a, b| a.lesser(&b))
        .unwrap_or_else(|| from.clone())
}
