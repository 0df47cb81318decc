//! Pi, exp, ln, atan, sin and cos, by power series whose tails are bounded.

use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::ToPrimitive;

use super::bounds::Bounds;
use super::dyadic::Dyadic;

/// Arguments of `exp` are followed up to this power of two.
const EXP_ORDER: i128 = 36;

/// Sums a series from its first term, and a function that gives term `n` from term `n - 1`.
///
/// At each point of the argument, every term must be at most half the one before in magnitude.
/// All that follows a term then adds up to no more than that term, which bounds the tail.
fn sum(first: Bounds, mut next: impl FnMut(&Bounds, u64) -> Bounds) -> Bounds {
    let negligible = first.order() - i128::from(first.bits);
    let (mut total, mut term) = (first.clone(), first);
    for n in 1..=u64::from(total.bits) {
        term = next(&term, n);
        total = total.add(&term);
        if term.order() < negligible || term.sign().is_some_and(|sign| sign.is_eq()) {
            break;
        }
    }
    total.add(&term.symmetric())
}

/// `x + x*ratio/3 + x*ratio^2/5 + ...`, for `|ratio| <= 1/2`.
///
/// That is atanh for a ratio of `x^2`, and atan for `-x^2`.
fn odd_series(x: &Bounds, ratio: &Bounds) -> Bounds {
    let mut power = x.clone();
    sum(x.clone(), |_, n| {
        power = power.mul(ratio);
        power.over(2 * n + 1)
    })
}

/// By Machin's formula.
pub(super) fn pi(bits: u32) -> Bounds {
    let atan_of_reciprocal = |count| {
        let x = Bounds::point(&Dyadic::integer(1), bits).over(count);
        odd_series(&x, &x.sqr().neg())
    };
    atan_of_reciprocal(5)
        .shifted(4)
        .sub(&atan_of_reciprocal(239).shifted(2))
}

/// Gives `None` if the result is too large to follow.
pub(super) fn exp(x: &Bounds) -> Option<Bounds> {
    x.through(|x| {
        if x.order() > EXP_ORDER {
            // Here e^x < 2^x <= 2^(-2^EXP_ORDER).
            let hi = Dyadic::integer(1).shifted(-(1 << EXP_ORDER));
            return x.sign()?.is_lt().then(|| Bounds { hi, ..x.integer(0) });
        }
        // Each squaring doubles the relative error, and so costs a bit.
        let halvings = (x.order() + 8).max(0);
        let small = x.with_bits(x.bits + halvings as u32).shifted(-halvings);
        let series = sum(small.integer(1), |term, n| term.mul(&small).over(n));
        Some(
            (0..halvings)
                .fold(series, |value, _| value.sqr())
                .with_bits(x.bits),
        )
    })
}

/// Gives `None` unless every member is positive.
pub(super) fn ln(x: &Bounds) -> Option<Bounds> {
    // For `m` from 1/2 to 2, the argument of atanh is at most 1/3 in magnitude.
    let near_one = |m: &Bounds| {
        let t = m.sub(&m.integer(1)).div(&m.add(&m.integer(1)))?;
        Some(odd_series(&t, &t.sqr()).shifted(1))
    };
    x.sign().filter(|sign| sign.is_gt())?;
    x.through(|x| match x.order() {
        0 | 1 => near_one(x),
        order => Some(
            near_one(&x.shifted(-order))?.add(&near_one(&x.integer(2))?.mul(&x.integer(order))),
        ),
    })
}

pub(super) fn atan(x: &Bounds) -> Option<Bounds> {
    x.through(|x| {
        // Halving the angle three times brings its tangent under tan(pi/16) < 1/5.
        let one = x.integer(1);
        let small =
            (0..3).try_fold(x.clone(), |t, _| t.div(&one.add(&one.add(&t.sqr()).sqrt())))?;
        (small.order() < 0).then(|| odd_series(&small, &small.sqr().neg()).shifted(3))
    })
}

/// The sine and the cosine. Where the angle is too vague or too large, both are `[-1, 1]`.
pub(super) fn sin_cos(x: &Bounds) -> [Bounds; 2] {
    let unit = x.integer(1).symmetric();
    let Some((quarter_turns, rest)) = reduce(x) else {
        return [unit.clone(), unit];
    };
    // With |rest| < 1, each term is less than half the one before.
    let ratio = rest.sqr().neg();
    let sin = sum(rest.clone(), |term, n| {
        term.mul(&ratio).over(2 * n * (2 * n + 1))
    });
    let cos = sum(rest.integer(1), |term, n| {
        term.mul(&ratio).over(2 * n * (2 * n - 1))
    });
    let turned = (0..quarter_turns).fold([sin, cos], |[sin, cos], _| [cos, sin.neg()]);
    turned.map(|value| value.min(&x.integer(1)).max(&x.integer(-1)))
}

/// Splits an angle into quarter turns, modulo 4, and a rest of magnitude under 1.
fn reduce(x: &Bounds) -> Option<(u8, Bounds)> {
    if x.order() <= 0 {
        return Some((0, x.clone()));
    }
    if x.order() > 2 * i128::from(x.bits) || x.width_order() > 0 {
        return None;
    }
    let bits = x.bits + x.order() as u32;
    let (fine, quarter) = (x.with_bits(bits), pi(bits).shifted(-1));
    let nearest = fine
        .div(&quarter)?
        .add(&x.integer(1).shifted(-1))
        .whole(false)
        .lo
        .to_rational()
        .to_integer();
    let rest = fine
        .sub(&quarter.mul(&x.integer(nearest.clone())))
        .with_bits(x.bits);
    (rest.order() <= 0).then_some((nearest.mod_floor(&BigInt::from(4)).to_u8()?, rest))
}
