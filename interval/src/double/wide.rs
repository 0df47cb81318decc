//! Double-double arithmetic, and its rounding to a bound.
//!
//! Each operation has a relative error under 2^-100, for operands from 2^-400 to 2^400 in magnitude
//! (smaller ones add an absolute error under 2^-800). Only `+ - * / sqrt` to nearest are used, so
//! every processor gives the same bits.

use std::ops::{Add, Div, Mul, Neg, Sub};

use super::emulated::correct;
use super::exact::{power_of_two, scale_round};
use crate::Round::{self, Up};

/// The number `hi + lo`, where `hi` is the double nearest to it.
#[derive(Clone, Copy, Debug)]
pub(super) struct Wide {
    pub hi: f64,
    pub lo: f64,
}

impl Wide {
    pub const ONE: Self = Self::exact(1.0);

    #[inline(always)]
    pub const fn exact(hi: f64) -> Self {
        Self { hi, lo: 0.0 }
    }

    /// `a + b` exactly (Knuth).
    #[inline(always)]
    pub fn sum(a: f64, b: f64) -> Self {
        let hi = a + b;
        let b_part = hi - a;
        Self {
            hi,
            lo: (a - (hi - b_part)) + (b - b_part),
        }
    }

    /// `large + small` exactly, if `|large| >= |small|` or `large` is zero (Dekker).
    #[inline(always)]
    pub fn ordered_sum(large: f64, small: f64) -> Self {
        let hi = large + small;
        Self {
            hi,
            lo: small - (hi - large),
        }
    }

    /// `a * b` exactly (Dekker).
    #[inline(always)]
    pub fn product(a: f64, b: f64) -> Self {
        let halves = |value: f64| {
            let spread = value * 134_217_729.0;
            let head = spread - (spread - value);
            (head, value - head)
        };
        let (hi, (a_head, a_tail), (b_head, b_tail)) = (a * b, halves(a), halves(b));
        Self {
            hi,
            lo: (((a_head * b_head - hi) + a_head * b_tail) + a_tail * b_head) + a_tail * b_tail,
        }
    }

    /// The product with a power of two or its negation, which is exact.
    #[inline(always)]
    pub fn scaled(self, factor: f64) -> Self {
        Self {
            hi: self.hi * factor,
            lo: self.lo * factor,
        }
    }

    /// `self + slope * step + tail`, the last step of a table method, for a product no larger
    /// than about half of `self` unless that is zero. It adds an error of 2^-52 of the tail.
    #[inline(always)]
    pub fn plus_product(self, slope: Self, step: Self, tail: f64) -> Self {
        let product = Self::product(slope.hi, step.hi);
        let head = Self::sum(self.hi, product.hi);
        let small = (self.lo + (slope.hi * step.lo + slope.lo * step.hi)) + (product.lo + head.lo);
        Self::ordered_sum(head.hi, small + tail)
    }

    pub fn sqrt(self) -> Self {
        let root = self.hi.sqrt();
        if root == 0.0 {
            return self;
        }
        Self::ordered_sum(root, (self - Self::product(root, root)).hi / (2.0 * root))
    }

    /// `(fraction, exponent)` with `self = fraction * 2^exponent` and `1 <= fraction.hi < 2`, for a
    /// positive number.
    #[inline]
    pub fn normalised(self) -> (Self, i32) {
        let shift = match self.hi {
            ..1e-200 => 256,
            1e200.. => -256,
            _ => 0,
        };
        let moderate = self.scaled(power_of_two(shift));
        let exponent = (moderate.hi.to_bits() >> 52) as i32 - 1023;
        (moderate.scaled(power_of_two(-exponent)), exponent - shift)
    }
}

impl Neg for Wide {
    type Output = Self;
    #[inline(always)]
    fn neg(self) -> Self {
        Self {
            hi: -self.hi,
            lo: -self.lo,
        }
    }
}

impl Add for Wide {
    type Output = Self;
    #[inline]
    fn add(self, other: Self) -> Self {
        let (high, low) = (Self::sum(self.hi, other.hi), Self::sum(self.lo, other.lo));
        let partial = Self::ordered_sum(high.hi, high.lo + low.hi);
        Self::ordered_sum(partial.hi, partial.lo + low.lo)
    }
}

impl Sub for Wide {
    type Output = Self;
    #[inline]
    fn sub(self, other: Self) -> Self {
        self + -other
    }
}

impl Mul for Wide {
    type Output = Self;
    #[inline]
    fn mul(self, other: Self) -> Self {
        let head = Self::product(self.hi, other.hi);
        Self::ordered_sum(head.hi, head.lo + (self.hi * other.lo + self.lo * other.hi))
    }
}

impl Div for Wide {
    type Output = Self;
    #[inline]
    fn div(self, other: Self) -> Self {
        let first = self.hi / other.hi;
        let back = other * Self::exact(first);
        Self::ordered_sum(
            first,
            ((self.hi - back.hi) + (self.lo - back.lo)) / other.hi,
        )
    }
}

/// A real within a relative `error` of `value * 2^scale`.
#[derive(Clone, Copy, Debug)]
pub(super) struct Estimate {
    pub value: Wide,
    pub scale: i32,
    /// At most 2^-56, so that the real lies between the neighbours of `value.hi`.
    pub error: f64,
}

impl Estimate {
    /// A bound on the real: the tightest, or one float wider if it is not [`decisive`](Self::decisive).
    #[inline(always)]
    pub fn round(self, round: Round) -> f64 {
        let Wide { hi, lo } = self.value;
        let margin = self.error * hi.abs();
        let excess = if round == Up {
            lo + margin
        } else {
            lo - margin
        };
        scale_round(correct(hi, excess, round), self.scale, round)
    }

    /// Whether the side of `value.hi` on which the real lies is known.
    #[inline]
    pub fn decisive(self) -> bool {
        self.value.lo.abs() > self.error * self.value.hi.abs() || self.error == 0.0
    }
}

/// `c[0] + c[1] x + c[2] x² + ...` in doubles.
#[inline(always)]
pub(super) fn polynomial<const N: usize>(x: f64, coefficients: [f64; N]) -> f64 {
    (0..N - 1).rev().fold(coefficients[N - 1], |sum, degree| {
        sum * x + coefficients[degree]
    })
}

/// `first * (1 + r(1) x (1 + r(2) x (...)))` to `terms` terms, where `r` gives a fraction.
pub(super) fn series(first: Wide, x: Wide, terms: u32, ratio: impl Fn(f64) -> (f64, f64)) -> Wide {
    let nested = (1..terms).rev().fold(Wide::ONE, |inner, index| {
        let (above, below) = ratio(f64::from(index));
        Wide::ONE + inner * (x * (Wide::exact(above) / Wide::exact(below)))
    });
    first * nested
}

/// The nearest integer, as a double and as a number, for a magnitude under 2^31.
#[inline(always)]
pub(super) fn nearest_integer(value: f64) -> (f64, i32) {
    // The sum has no bits below the units, and ends in the integer's two's complement.
    const SHIFT: f64 = 1.5 * power_of_two(52);
    let shifted = value + SHIFT;
    (shifted - SHIFT, shifted.to_bits() as i32)
}
