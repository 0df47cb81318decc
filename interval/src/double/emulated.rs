//! Directed rounding from round-to-nearest: compute, find the side of the error exactly, and step.
//!
//! The results are those of IEEE 754 in the directed modes, signs of zero included. Everything is
//! inlined, so that `mul_add` is one instruction in a caller compiled for FMA.

use super::exact::decompose;
use crate::Round::{self, Down, Up};

/// From here up, a product that is within rounding of this number differs from it by a multiple of
/// the least double, so that the difference cannot vanish in underflow.
pub(super) const SAFE_FROM_UNDERFLOW: f64 = 1e-290;

/// Moves `nearest` by one float if the true value is beyond it. `excess` has the sign of the true
/// value less `nearest`; NaN counts as zero.
#[inline(always)]
pub(super) fn correct(nearest: f64, excess: f64, round: Round) -> f64 {
    // Rounding keeps the sign, so even a zero tells which way its bits must move.
    let bits = nearest.to_bits() as i64;
    let upward = (bits >> 63) | 1;
    let step = match round {
        Down => -upward * i64::from(excess < 0.0),
        Up => upward * i64::from(excess > 0.0),
    };
    f64::from_bits(bits.wrapping_add(step) as u64)
}

/// A number with the sign of `a * b - c`.
#[inline(always)]
fn residual(a: f64, b: f64, c: f64) -> f64 {
    let rounded = a.mul_add(b, -c);
    if c.abs() < SAFE_FROM_UNDERFLOW && rounded == 0.0 && a != 0.0 && b != 0.0 {
        return underflowed_residual(a, b, c);
    }
    rounded
}

#[cold]
fn underflowed_residual(a: f64, b: f64, c: f64) -> f64 {
    let ((a_digits, a_scale), (b_digits, b_scale)) = (decompose(a), decompose(b));
    let (c_digits, c_scale) = decompose(c);
    let normalised = |digits: u128, scale: i32| {
        let shift = digits.leading_zeros();
        (digits != 0).then(|| (scale - shift as i32, digits << shift))
    };
    let product = normalised(
        u128::from(a_digits) * u128::from(b_digits),
        a_scale + b_scale,
    );
    // The difference underflowed, so `c` is zero or has the sign of the product.
    let order = product.cmp(&normalised(c_digits.into(), c_scale));
    f64::from(order as i8) * a.signum() * b.signum()
}

#[inline(always)]
pub(super) fn add(a: f64, b: f64, round: Round) -> f64 {
    let add_up = |a: f64, b: f64| {
        let sum = a + b;
        // Taking away the larger term is exact, and the other test cannot contradict it.
        let short = (sum - a < b) | (sum - b < a);
        correct(sum, f64::from(u8::from(short)), Up)
    };
    match round {
        Down => -add_up(-a, -b),
        Up => add_up(a, b),
    }
}

#[inline(always)]
pub(super) fn mul(a: f64, b: f64, round: Round) -> f64 {
    let product = a * b;
    correct(product, residual(a, b, product), round)
}

#[inline(always)]
pub(super) fn div(a: f64, b: f64, round: Round) -> f64 {
    let quotient = a / b;
    correct(
        quotient,
        residual(quotient, b, a) * -1f64.copysign(b),
        round,
    )
}

#[inline(always)]
pub(super) fn sqrt(a: f64, round: Round) -> f64 {
    let root = a.sqrt();
    correct(root, -residual(root, root, a), round)
}
