//! One interval as a register, in plain Rust, for the operations that exist only in lanes.

use super::kernel::Lanes;
use crate::Round::{Down, Up};
use crate::{Interval, Scalar};

#[derive(Clone, Copy)]
pub(super) struct Pair(f64, f64);

impl Pair {
    #[inline(always)]
    fn with(self, other: Self, operation: impl Fn(f64, f64) -> f64) -> Self {
        Self(operation(self.0, other.0), operation(self.1, other.1))
    }

    #[inline(always)]
    fn chosen((first, second): (bool, bool), then: Self, otherwise: Self) -> Self {
        Self(
            if first { then.0 } else { otherwise.0 },
            if second { then.1 } else { otherwise.1 },
        )
    }
}

impl Lanes for Pair {
    type Chunk = Interval;

    fn load(interval: Interval) -> Self {
        Self(interval.lo, interval.hi)
    }
    fn store(self) -> Interval {
        Interval::raw(self.0, self.1)
    }
    fn pairs(lo: f64, hi: f64) -> Self {
        Self(lo, hi)
    }
    fn swapped(self) -> Self {
        Self(self.1, self.0)
    }
    fn lows(self) -> Self {
        Self(self.0, self.0)
    }
    fn highs(self) -> Self {
        Self(self.1, self.1)
    }
    fn xor(self, other: Self) -> Self {
        self.with(other, |a, b| f64::from_bits(a.to_bits() ^ b.to_bits()))
    }
    fn lesser(self, other: Self) -> Self {
        self.with(other, |a, b| a.lesser(&b))
    }
    fn greater(self, other: Self) -> Self {
        self.with(other, |a, b| a.greater(&b))
    }
    fn if_negative(self, then: Self, otherwise: Self) -> Self {
        Self::chosen((self.0 < 0.0, self.1 < 0.0), then, otherwise)
    }
    fn if_at_most(self, other: Self, then: Self, otherwise: Self) -> Self {
        Self::chosen((self.0 <= other.0, self.1 <= other.1), then, otherwise)
    }
    fn with_highs_of(self, other: Self) -> Self {
        Self(self.0, other.1)
    }
    fn either_has_nan(self, other: Self) -> bool {
        [self.0, self.1, other.0, other.1]
            .iter()
            .any(|lane| lane.is_nan())
    }
    fn add_up(self, other: Self) -> Self {
        self.with(other, |a, b| a.add_round(&b, Up))
    }
    fn mul_up(self, other: Self) -> Self {
        self.with(other, |a, b| a.mul_round(&b, Up))
    }
    fn div_up(self, other: Self) -> Self {
        self.with(other, |a, b| a.div_round(&b, Up))
    }
    fn sqrt_outward(self) -> Self {
        Self(self.0.sqrt_round(Down), self.1.sqrt_round(Up))
    }
}
