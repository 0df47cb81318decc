//! Binary floating-point numbers of any length, with directed rounding.

use std::cmp::Ordering;

use num_bigint::{BigInt, Sign};
use num_integer::Integer;
use num_traits::{One, Zero};

use super::ratio;
use crate::Rational;

/// `mantissa * 2^exponent`.
#[derive(Clone, Debug)]
pub(super) struct Dyadic {
    mantissa: BigInt,
    exponent: i128,
}

/// How a result is rounded: to so many bits, and in which direction.
#[derive(Clone, Copy)]
pub(super) struct Rounding {
    pub bits: u32,
    pub up: bool,
}

impl Dyadic {
    pub fn integer(value: impl Into<BigInt>) -> Self {
        Self {
            mantissa: value.into(),
            exponent: 0,
        }
    }

    pub fn sign(&self) -> Sign {
        self.mantissa.sign()
    }

    /// The least `n` with `|self| < 2^n`; for 0, less than that of any other number.
    pub fn order(&self) -> i128 {
        if self.mantissa.is_zero() {
            i128::MIN / 4
        } else {
            self.exponent + i128::from(self.mantissa.bits())
        }
    }

    pub fn negated(&self) -> Self {
        Self {
            mantissa: -&self.mantissa,
            exponent: self.exponent,
        }
    }

    /// `self * 2^power`.
    pub fn shifted(&self, power: i128) -> Self {
        Self {
            mantissa: self.mantissa.clone(),
            exponent: self.exponent + power,
        }
    }

    /// Rounds to a multiple of `2^exponent`.
    pub fn coarsened(self, exponent: i128, up: bool) -> Self {
        if self.mantissa.is_zero() {
            return Self::integer(0);
        }
        if exponent <= self.exponent {
            return self;
        }
        // A right shift rounds toward minus infinity.
        let shift = (exponent - self.exponent).min(i128::from(self.mantissa.bits()) + 1);
        let mantissa = if up {
            -(-self.mantissa >> shift)
        } else {
            self.mantissa >> shift
        };
        Self { mantissa, exponent }
    }

    fn rounded(self, rounding: Rounding) -> Self {
        let exponent = self.order() - i128::from(rounding.bits);
        self.coarsened(exponent, rounding.up)
    }

    /// The mantissa for an exponent that is not larger than the present one.
    fn mantissa_at(&self, exponent: i128) -> BigInt {
        &self.mantissa << (self.exponent - exponent)
    }

    pub fn add(&self, other: &Self, rounding: Rounding) -> Self {
        let (large, small) = if self.order() >= other.order() {
            (self, other)
        } else {
            (other, self)
        };
        // Aligning with a far smaller operand would need room for all the zeros between them.
        let finest = large.order() - 2 * i128::from(rounding.bits);
        let small = small
            .clone()
            .coarsened(finest.min(large.exponent), rounding.up);
        if small.mantissa.is_zero() {
            return large.clone().rounded(rounding);
        }
        let exponent = large.exponent.min(small.exponent);
        Self {
            mantissa: large.mantissa_at(exponent) + small.mantissa_at(exponent),
            exponent,
        }
        .rounded(rounding)
    }

    pub fn mul(&self, other: &Self, rounding: Rounding) -> Self {
        let mantissa = &self.mantissa * &other.mantissa;
        Self {
            mantissa,
            exponent: self.exponent + other.exponent,
        }
        .rounded(rounding)
    }

    /// The divisor must not be 0.
    pub fn div(&self, divisor: &Self, rounding: Rounding) -> Self {
        let shift = (u64::from(rounding.bits) + divisor.mantissa.bits())
            .saturating_sub(self.mantissa.bits());
        let dividend = &self.mantissa << shift;
        let mantissa = if rounding.up {
            Integer::div_ceil(&dividend, &divisor.mantissa)
        } else {
            dividend.div_floor(&divisor.mantissa)
        };
        Self {
            mantissa,
            exponent: self.exponent - divisor.exponent - i128::from(shift),
        }
        .rounded(rounding)
    }

    /// The number must not be negative.
    pub fn sqrt(&self, rounding: Rounding) -> Self {
        let shift = (2 * u64::from(rounding.bits)).saturating_sub(self.mantissa.bits());
        let half = (self.exponent - i128::from(shift)).div_euclid(2);
        let square = self.mantissa_at(2 * half);
        let root = square.sqrt();
        let short = rounding.up && &root * &root < square;
        Self {
            mantissa: root + u8::from(short),
            exponent: half,
        }
        .rounded(rounding)
    }

    pub fn compare(&self, other: &Self) -> Ordering {
        let by_order = self.order().cmp(&other.order());
        match self.sign() {
            sign if sign != other.sign() => sign.cmp(&other.sign()),
            Sign::NoSign => Ordering::Equal,
            Sign::Plus if by_order.is_ne() => by_order,
            Sign::Minus if by_order.is_ne() => by_order.reverse(),
            _ => {
                let exponent = self.exponent.min(other.exponent);
                self.mantissa_at(exponent).cmp(&other.mantissa_at(exponent))
            }
        }
    }

    /// The exact value. Its length is that of the exponent, which the caller must have bounded.
    pub fn to_rational(&self) -> Rational {
        let Some(zeros) = self.mantissa.trailing_zeros() else {
            return Rational::zero();
        };
        let (odd, exponent) = (&self.mantissa >> zeros, self.exponent + i128::from(zeros));
        if exponent >= 0 {
            ratio::integer(odd << exponent)
        } else {
            Rational::new_raw(odd, BigInt::one() << -exponent)
        }
    }
}
