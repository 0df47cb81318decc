//! Exact views of a double, and directed rounding of exact numbers.

use num_bigint::{BigInt, BigUint};
use num_integer::Integer;
use num_traits::{One, Signed, ToPrimitive, Zero};

use crate::Round::{self, Down, Up};
use crate::{Rational, Scalar};

/// `(digits, scale)` with `|value| = digits * 2^scale`, for a finite value.
#[inline]
pub(super) fn decompose(value: f64) -> (u64, i32) {
    let bits = value.abs().to_bits();
    let fraction = bits & ((1 << 52) - 1);
    match (bits >> 52) as i32 {
        0 => (fraction, -1074),
        biased => (fraction | 1 << 52, biased - 1075),
    }
}

/// `2^exponent`, for an exponent from −1022 to 1023.
#[inline]
pub(super) const fn power_of_two(exponent: i32) -> f64 {
    f64::from_bits(((exponent + 1023) as u64) << 52)
}

/// Rounds `digits * 2^scale`.
pub(super) fn round_scaled(digits: &BigUint, scale: i64, round: Round) -> f64 {
    let Some(trailing_zeros) = digits.trailing_zeros() else {
        return 0.0;
    };
    let top = digits.bits() as i64 + scale;
    if top > 1024 {
        return if round == Up { f64::INFINITY } else { f64::MAX };
    }
    let last_place = (top - 53).max(-1074);
    let dropped = last_place - scale;
    let kept = if dropped >= 0 {
        digits >> dropped
    } else {
        digits << -dropped
    };
    // The leading bit of a normal number adds one to the exponent field, as does a carry.
    let truncated = (((last_place + 1074) as u64) << 52) + kept.to_u64().unwrap_or_default();
    f64::from_bits(truncated + u64::from(round == Up && dropped > trailing_zeros as i64))
}

/// Rounds `numerator / denominator * 2^scale`, for a denominator other than zero.
pub(super) fn round_quotient(
    numerator: &BigUint,
    denominator: &BigUint,
    scale: i64,
    round: Round,
) -> f64 {
    let shift = (denominator.bits() + 64).saturating_sub(numerator.bits());
    let (mut quotient, remainder) = (numerator << shift).div_rem(denominator);
    // The lowest bit is far below the last place, so it can stand for the whole remainder.
    if !remainder.is_zero() {
        quotient.set_bit(0, true);
    }
    round_scaled(&quotient, scale - shift as i64, round)
}

pub(super) fn from_rational(value: &Rational, round: Round) -> f64 {
    let (numerator, denominator) = (value.numer().magnitude(), value.denom().magnitude());
    if denominator.is_zero() {
        f64::NAN
    } else if value.is_negative() {
        -round_quotient(numerator, denominator, 0, round.opposite())
    } else {
        round_quotient(numerator, denominator, 0, round)
    }
}

pub(super) fn to_rational(value: f64) -> Option<Rational> {
    if value == 0.0 || !value.is_finite() {
        return value.is_finite().then(Rational::zero);
    }
    let (digits, scale) = decompose(value);
    let scale = scale + digits.trailing_zeros() as i32;
    let odd = BigInt::from((digits >> digits.trailing_zeros()) as i64 * value.signum() as i64);
    Some(Rational::new_raw(
        odd << scale.max(0),
        BigInt::one() << (-scale).max(0),
    ))
}

/// The position of a double in the order of all doubles, with both zeros at 0.
#[inline]
fn ordinal(value: f64) -> i64 {
    let magnitude = value.abs().to_bits() as i64;
    if value < 0.0 { -magnitude } else { magnitude }
}

#[inline]
pub(super) fn ordinal_midpoint(a: f64, b: f64) -> Option<f64> {
    let (from, to) = (ordinal(a), ordinal(b));
    let middle = from.midpoint(to);
    (from.abs_diff(to) > 1 && !a.is_nan() && !b.is_nan())
        .then(|| f64::from_bits(middle.unsigned_abs()).copysign(middle as f64))
}

/// Rounds a number of the given sign, from a way to round its magnitude.
#[inline(always)]
pub(super) fn with_sign(negative: bool, round: Round, magnitude: impl FnOnce(Round) -> f64) -> f64 {
    let away = negative == (round == Down);
    let value = magnitude(if away { Up } else { Down });
    if negative { -value } else { value }
}

/// Rounds `value * 2^scale`, for a value from 2^-100 to 2^100 in magnitude unless the scale is 0.
#[inline(always)]
pub(super) fn scale_round(value: f64, scale: i32, round: Round) -> f64 {
    if scale.abs() < 900 {
        return value * power_of_two(scale);
    }
    let scale = scale.clamp(-1600, 1600);
    (value * power_of_two(scale / 2)).mul_round(&power_of_two(scale - scale / 2), round)
}

/// The bound on a real that lies strictly between `value` and its neighbour on one `side`.
#[inline]
pub(super) fn just_past(value: f64, side: Round, round: Round) -> f64 {
    if side == round {
        value.next_toward(side)
    } else {
        value
    }
}
