//! Tightest fused products, integer powers and norms.
//!
//! A double-double estimate decides nearly always, and exact arithmetic does the rest.

use num_bigint::BigUint;

use super::emulated::correct;
use super::exact::{self, decompose, just_past, power_of_two, scale_round, with_sign};
use super::wide::{Estimate, Wide};
use crate::Round::{self, Down, Up};
use crate::Scalar;

/// A number with the sign of the exact sum, by Shewchuk's expansion.
fn sign_of_sum<const N: usize>(mut terms: [f64; N]) -> f64 {
    for next in 1..N {
        for earlier in 0..next {
            let Wide { hi, lo } = Wide::sum(terms[next], terms[earlier]);
            (terms[next], terms[earlier]) = (hi, lo);
        }
    }
    terms.into_iter().rfind(|&term| term != 0.0).unwrap_or(0.0)
}

pub(super) fn fma(a: f64, b: f64, c: f64, round: Round) -> f64 {
    if a == 0.0 || b == 0.0 || !a.is_finite() || !b.is_finite() {
        return (a * b).add_round(&c, round);
    }
    let moderate = |value: f64| (1e-100..1e100).contains(&value.abs());
    if moderate(a) && moderate(b) && c.abs() < 1e300 {
        let product = Wide::product(a, b);
        if product.lo == 0.0 {
            return product.hi.add_round(&c, round);
        }
        let nearest = a.mul_add(b, c);
        return correct(
            nearest,
            sign_of_sum([product.lo, product.hi, c, -nearest]),
            round,
        );
    }
    match [a, b, c].map(exact::to_rational) {
        [Some(a), Some(b), Some(c)] => {
            // Reducing the fraction would cost far more than rounding it.
            let below = a.denom() * b.denom();
            let above = a.numer() * b.numer() * c.denom() + c.numer() * &below;
            exact::from_rational(&crate::Rational::new_raw(above, below * c.denom()), round)
        }
        _ => c,
    }
}

pub(super) fn powi(base: f64, exponent: i64, round: Round) -> f64 {
    match exponent {
        0 => 1.0,
        1 => base,
        2 => base.mul_round(&base, round),
        -1 => 1.0.div_round(&base, round),
        _ => with_sign(
            base.is_sign_negative() && exponent % 2 != 0,
            round,
            |round| {
                let base = base.abs();
                if base == 0.0 || !base.is_finite() {
                    return if exponent > 0 { base } else { 1.0 / base };
                }
                let estimate = estimate_power(base, exponent);
                if estimate.decisive() {
                    estimate.round(round)
                } else {
                    exact_power(base, exponent, round)
                }
            },
        ),
    }
}

fn estimate_power(base: f64, exponent: i64) -> Estimate {
    let count = exponent.unsigned_abs();
    let (fraction, base_scale) = Wide::exact(base).normalised();
    let (mut value, mut scale, mut exact) = (fraction, 0i64, true);
    for bit in (0..count.ilog2()).rev() {
        exact &= value.lo == 0.0;
        (value, scale) = (value * value, 2 * scale);
        if count >> bit & 1 == 1 {
            exact &= value.lo == 0.0;
            value = value * fraction;
        }
        if value.hi > power_of_two(64) {
            let (reduced, shift) = value.normalised();
            (value, scale) = (reduced, scale + i64::from(shift));
        }
    }
    if exponent < 0 {
        exact &= fraction.hi == 1.0;
        (value, scale) = (Wide::ONE / value, -scale);
    }
    Estimate {
        value,
        scale: (scale + i64::from(base_scale) * exponent).clamp(-2000, 2000) as i32,
        // Squaring doubles the error so far, so the steps add up to less than `2 * count` of them.
        error: if exact {
            0.0
        } else {
            count as f64 * power_of_two(-98)
        },
    }
}

/// Brackets the power with ever more bits, until both ends round alike.
#[cold]
fn exact_power(base: f64, exponent: i64, round: Round) -> f64 {
    let (digits, base_scale) = decompose(base);
    let count = exponent.unsigned_abs();
    let bound = |bits: u64, side: Round| {
        let (mut power, mut scale) = (BigUint::from(1u8), 0i64);
        for bit in (0..=count.ilog2()).rev() {
            power = &power * &power * if count >> bit & 1 == 1 { digits } else { 1 };
            let dropped = power.bits().saturating_sub(bits);
            let inexact = power.trailing_zeros().is_some_and(|zeros| zeros < dropped);
            power = (power >> dropped) + u8::from(inexact && side == Up);
            scale = 2 * scale + dropped as i64;
        }
        scale += i64::from(base_scale) * count as i64;
        if exponent > 0 {
            exact::round_scaled(&power, scale, round)
        } else {
            exact::round_quotient(&BigUint::from(1u8), &power, -scale, round)
        }
    };
    let mut bits = 256;
    loop {
        let below = bound(bits, Down);
        if below == bound(bits, Up) {
            return below;
        }
        bits *= 2;
    }
}

pub(super) fn hypot(a: f64, b: f64, round: Round) -> f64 {
    let (a, b) = (a.abs(), b.abs());
    if a == 0.0 || b == 0.0 || !a.is_finite() || !b.is_finite() {
        return a + b;
    }
    let (long, scale) = Wide::exact(a.max(b)).normalised();
    let (short, short_scale) = Wide::exact(a.min(b)).normalised();
    if short_scale < scale - 28 {
        return just_past(a.max(b), Up, round);
    }
    let short = short.scaled(power_of_two(short_scale - scale));
    let (first, second) = (long * long, short * short);
    let estimate = Estimate {
        value: (first + second).sqrt(),
        scale,
        error: power_of_two(-96),
    };
    if estimate.decisive() {
        return estimate.round(round);
    }
    let nearest = estimate.value.hi;
    let square = Wide::product(nearest, nearest);
    let excess = sign_of_sum([
        first.lo, second.lo, -square.lo, first.hi, second.hi, -square.hi,
    ]);
    scale_round(correct(nearest, excess, round), scale, round)
}
