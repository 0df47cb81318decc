//! Rational arithmetic that stays quick on long numbers.
//!
//! The operators of [`Rational`] reduce with a bit-by-bit gcd and compare by recursion on a
//! continued fraction. These use Lehmer's gcd and cross-multiplication.

use std::cmp::Ordering;

use num_bigint::{BigInt, BigUint};
use num_integer::Integer;
use num_traits::{One, Signed, ToPrimitive, Zero};

use crate::Rational;

pub(crate) fn gcd(a: &BigInt, b: &BigInt) -> BigInt {
    if a.is_one() || b.is_one() {
        return BigInt::one();
    }
    let (a, b) = (a.magnitude(), b.magnitude());
    let (mut large, mut small) = (a.max(b).clone(), a.min(b).clone());
    while !small.is_zero() {
        if let (Some(a), Some(b)) = (large.to_u64(), small.to_u64()) {
            return a.gcd(&b).into();
        }
        (large, small) = euclid_steps(large, small);
    }
    large.into()
}

/// As many steps of Euclid's algorithm as the leading bits decide, and at least one.
fn euclid_steps(large: BigUint, small: BigUint) -> (BigUint, BigUint) {
    let shift = large.bits().saturating_sub(61);
    let leading = |value: &BigUint| (value >> shift).to_i64().unwrap_or(0);
    let (mut x, mut y) = (leading(&large), leading(&small));
    let (mut a, mut b, mut c, mut d) = (1i64, 0i64, 0i64, 1i64);
    while y + c > 0 && y + d > 0 {
        let quotient = (x + a) / (y + c);
        if quotient != (x + b) / (y + d) {
            break;
        }
        (a, c) = (c, a - quotient * c);
        (b, d) = (d, b - quotient * d);
        (x, y) = (y, x - quotient * y);
    }
    if b == 0 {
        let remainder = large % &small;
        return (small, remainder);
    }
    let (large, small) = (BigInt::from(large), BigInt::from(small));
    let combine = |p: i64, q: i64| (&large * p + &small * q).into_parts().1;
    (combine(a, b), combine(c, d))
}

/// `numerator / denominator` in lowest terms, for a positive denominator.
pub(crate) fn reduced(numerator: BigInt, denominator: BigInt) -> Rational {
    let common = gcd(&numerator, &denominator);
    if common.is_one() {
        return Rational::new_raw(numerator, denominator);
    }
    Rational::new_raw(numerator / &common, denominator / common)
}

/// `a + b`.
pub fn add(a: &Rational, b: &Rational) -> Rational {
    if a.denom() == b.denom() {
        return reduced(a.numer() + b.numer(), a.denom().clone());
    }
    let common = gcd(a.denom(), b.denom());
    let (only_a, only_b) = (a.denom() / &common, b.denom() / &common);
    let numerator = a.numer() * &only_b + b.numer() * &only_a;
    let cancelled = gcd(&numerator, &common);
    Rational::new_raw(numerator / &cancelled, only_a * (b.denom() / cancelled))
}

/// `a - b`.
pub fn sub(a: &Rational, b: &Rational) -> Rational {
    add(a, &-b)
}

/// `a * b`.
pub fn mul(a: &Rational, b: &Rational) -> Rational {
    let (first, second) = (gcd(a.numer(), b.denom()), gcd(b.numer(), a.denom()));
    Rational::new_raw(
        (a.numer() / &first) * (b.numer() / &second),
        (a.denom() / second) * (b.denom() / first),
    )
}

/// `a / b`, unless `b` is 0.
pub fn div(a: &Rational, b: &Rational) -> Option<Rational> {
    (!b.is_zero()).then(|| mul(a, &b.recip()))
}

/// How `a` compares with `b`.
pub fn compare(a: &Rational, b: &Rational) -> Ordering {
    (a.numer() * b.denom()).cmp(&(b.numer() * a.denom()))
}

pub(crate) fn integer(value: impl Into<BigInt>) -> Rational {
    Rational::from_integer(value.into())
}

/// The length in bits of the longer of numerator and denominator.
pub(crate) fn size(value: &Rational) -> u64 {
    value.numer().bits().max(value.denom().bits())
}

/// The root of a number that is a perfect power and not negative.
pub fn root(value: &Rational, degree: u32) -> Option<Rational> {
    let whole_root = |whole: &BigInt| {
        if whole.bits() > 1 && whole.bits() <= u64::from(degree) {
            return None;
        }
        let root = whole.nth_root(degree);
        (root.pow(degree) == *whole).then_some(root)
    };
    if value.is_negative() || degree == 0 {
        return None;
    }
    Some(Rational::new_raw(
        whole_root(value.numer())?,
        whole_root(value.denom())?,
    ))
}
