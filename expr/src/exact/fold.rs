//! Operations on rationals whose result is rational.
//!
//! Each gives `None` where the result is undefined, irrational, or longer than `max_bits`.

use num_bigint::BigInt;
use num_traits::{One, Signed, ToPrimitive, Zero};

use super::ratio::{self, integer};
use crate::{BinaryOp, Rational, UnaryOp};

pub(crate) fn unary(op: UnaryOp, x: &Rational, max_bits: u64) -> Option<Rational> {
    use UnaryOp::*;
    match op {
        Neg => Some(-x),
        Sqr => powi(x, 2, max_bits),
        Sqrt => ratio::root(x, 2),
        Recip => (!x.is_zero()).then(|| x.recip()),
        Abs => Some(x.abs()),
        Sign => Some(x.signum()),
        Floor => Some(x.floor()),
        Ceil => Some(x.ceil()),
        Exp2 => pow(&integer(2), x, max_bits),
        Exp10 => pow(&integer(10), x, max_bits),
        Log2 => logarithm(x, 2),
        Log10 => logarithm(x, 10),
        Exp | Cos | Cosh => x.is_zero().then(Rational::one),
        Sin | Tan | Asin | Atan | Sinh | Tanh | Asinh | Atanh => x.is_zero().then(Rational::zero),
        Ln | Acos | Acosh => x.is_one().then(Rational::zero),
    }
}

pub(crate) fn binary(op: BinaryOp, a: &Rational, b: &Rational, max_bits: u64) -> Option<Rational> {
    use BinaryOp::*;
    let result = match op {
        Add => ratio::add(a, b),
        Sub => ratio::sub(a, b),
        Mul => ratio::mul(a, b),
        Div => ratio::div(a, b)?,
        Pow => pow(a, b, max_bits)?,
        Min => std::cmp::min_by(a, b, |a, b| ratio::compare(a, b)).clone(),
        Max => std::cmp::max_by(a, b, |a, b| ratio::compare(a, b)).clone(),
        Atan2 => (a.is_zero() && b.is_positive()).then(Rational::zero)?,
        Hypot => ratio::root(
            &ratio::add(&powi(a, 2, max_bits)?, &powi(b, 2, max_bits)?),
            2,
        )?,
    };
    // An operand that is already long may be carried along, as long as it hardly grows.
    let allowed = max_bits.max(ratio::size(a)).max(ratio::size(b));
    (ratio::size(&result) <= allowed).then_some(result)
}

pub(crate) fn powi(base: &Rational, exponent: i32, max_bits: u64) -> Option<Rational> {
    let count = exponent.unsigned_abs();
    let least_size = (ratio::size(base) - 1).saturating_mul(count.into());
    if least_size > max_bits || (base.is_zero() && exponent < 0) {
        return None;
    }
    let power = Rational::new_raw(base.numer().pow(count), base.denom().pow(count));
    (ratio::size(&power) <= max_bits).then(|| if exponent < 0 { power.recip() } else { power })
}

fn pow(base: &Rational, exponent: &Rational, max_bits: u64) -> Option<Rational> {
    if base.is_one() || (base.is_zero() && exponent.is_positive()) {
        return Some(base.clone());
    }
    if !base.is_positive() {
        return None;
    }
    powi(
        &ratio::root(base, exponent.denom().to_u32()?)?,
        exponent.numer().to_i32()?,
        max_bits,
    )
}

/// The logarithm of a whole power of `base`, which is twice an odd number.
fn logarithm(x: &Rational, base: u32) -> Option<Rational> {
    let of_whole = |whole: &BigInt| {
        let twos = u32::try_from(whole.trailing_zeros()?).ok()?;
        (BigInt::from(base).pow(twos) == *whole).then_some(i64::from(twos))
    };
    Some(integer(of_whole(x.numer())? - of_whole(x.denom())?))
}
