//! The interval literals of IEEE 1788.

use std::str::FromStr;

use num_bigint::{BigInt, BigUint};
use num_traits::{One, Zero};

use super::{MAX_EXPONENT, MAX_LENGTH, scaled};
use crate::IntervalError::{self, Syntax};
use crate::Round::{self, Down, Up};
use crate::{Interval, Rational, Scalar};

/// A fraction that need not be reduced, over a positive denominator; ±1/0 stands for ±∞.
type Exact = (BigInt, BigInt);

fn infinity(sign: i8) -> Exact {
    (sign.into(), BigInt::zero())
}

impl<T: Scalar> Interval<T> {
    /// The tightest interval around what a text denotes. Letter case does not matter.
    ///
    /// | Text | Meaning |
    /// |---|---|
    /// | `0.1`, `[0.1]`, `1e-3`, `2/3`, `0x1.8p3` | one exact number |
    /// | `[1, 2.5]`, `[-inf, 0]`, `[0,]` | two bounds; one left out is infinite |
    /// | `[empty]`, `[]`, `[entire]` | no reals, or all |
    /// | `3.56?2`, `3.56?`, `3.56?2u`, `3.56??d`, `3.56?2e5` | 3.56 ± 0.02; ± 0.005; upward only; unbounded downward; scaled |
    ///
    /// A text over 100,000 bytes, or an exponent beyond ±100,000, is refused at once.
    pub fn parse(text: &str, precision: T::Precision) -> Result<Self, IntervalError> {
        Ok(Self::parse_with_boundedness(text, precision)?.0)
    }

    /// Also tells whether the text denotes a bounded interval, which rounding may hide.
    pub(crate) fn parse_with_boundedness(
        text: &str,
        precision: T::Precision,
    ) -> Result<(Self, bool), IntervalError> {
        if text.len() > MAX_LENGTH {
            return Err(IntervalError::TooLong { limit: MAX_LENGTH });
        }
        let text = text.trim().to_ascii_lowercase();
        let bracketed = text
            .strip_prefix('[')
            .and_then(|rest| rest.strip_suffix(']'));
        let (lo, hi) = match (bracketed.map(str::trim), text.split_once('?')) {
            (Some("" | "empty"), _) => return Ok((Self::empty(precision), true)),
            (Some("entire"), _) => (infinity(-1), infinity(1)),
            (Some(inside), _) => match inside.split_once(',') {
                Some((lo, hi)) => (bound(lo.trim(), -1)?, bound(hi.trim(), 1)?),
                None => point(inside)?,
            },
            (None, Some((centre, rest))) => uncertain(centre, rest)?,
            (None, None) => point(&text)?,
        };
        if &lo.0 * &hi.1 > &hi.0 * &lo.1 {
            return Err(IntervalError::Reversed);
        }
        let rounded = |(above, below): Exact, round: Round| match (below.is_zero(), above.is_one())
        {
            (true, true) => T::infinity(precision),
            (true, false) => T::neg_infinity(precision),
            _ => T::from_rational(&Rational::new_raw(above, below), precision, round),
        };
        let is_bounded = !(lo.1.is_zero() || hi.1.is_zero());
        Ok((
            Self::try_new(rounded(lo, Down), rounded(hi, Up))?,
            is_bounded,
        ))
    }
}

impl FromStr for Interval<f64> {
    type Err = IntervalError;

    /// See [`Interval::parse`].
    fn from_str(text: &str) -> Result<Self, IntervalError> {
        Self::parse(text, ())
    }
}

fn point(text: &str) -> Result<(Exact, Exact), IntervalError> {
    number(text).map(|value| (value.clone(), value))
}

fn bound(text: &str, side: i8) -> Result<Exact, IntervalError> {
    if text.is_empty() {
        Ok(infinity(side))
    } else {
        number(text)
    }
}

fn number(text: &str) -> Result<Exact, IntervalError> {
    let (sign, text) = split_sign(text);
    let (above, below) = if matches!(text, "inf" | "infinity") {
        infinity(1)
    } else if text == "nan" {
        return Err(IntervalError::NanBound);
    } else if let Some((above, below)) = text.split_once('/') {
        let below = Some(integer(below, 10)?).filter(|below| !below.is_zero());
        (integer(above, 10)?, below.ok_or(Syntax)?)
    } else if let Some(hexadecimal) = text.strip_prefix("0x") {
        let (text, exponent) = split_exponent(hexadecimal, 'p')?;
        let (digits, places) = significand(text, 16)?;
        scaled((digits, BigInt::one()), 2, exponent - 4 * places)
    } else {
        let (text, exponent) = split_exponent(text, 'e')?;
        let (digits, places) = significand(text, 10)?;
        scaled((digits, BigInt::one()), 10, exponent - places)
    };
    Ok((above * sign, below))
}

/// The form `centre?radius`, where the radius counts units of the centre's last place.
fn uncertain(centre: &str, rest: &str) -> Result<(Exact, Exact), IntervalError> {
    let (sign, centre) = split_sign(centre);
    let (digits, places) = significand(centre, 10)?;
    let (rest, exponent) = split_exponent(rest, 'e')?;
    let radius = rest.strip_suffix(['u', 'd']).unwrap_or(rest);
    let half_units = match radius {
        "" => Some(BigInt::one()),
        "?" => None,
        units => Some(integer(units, 10)? * 2),
    };
    let end = |side: i8, is_centre: bool| {
        let reach = if is_centre {
            Some(BigInt::zero())
        } else {
            half_units.clone()
        };
        reach.map_or(infinity(side), |reach| {
            scaled(
                (&digits * (2 * sign) + reach * side, 2.into()),
                10,
                exponent - places,
            )
        })
    };
    Ok((end(-1, rest.ends_with('u')), end(1, rest.ends_with('d'))))
}

fn split_sign(text: &str) -> (i8, &str) {
    match text.strip_prefix('-') {
        Some(rest) => (-1, rest),
        None => (1, text.strip_prefix('+').unwrap_or(text)),
    }
}

fn split_exponent(text: &str, marker: char) -> Result<(&str, i64), IntervalError> {
    let Some((before, exponent)) = text.split_once(marker) else {
        return Ok((text, 0));
    };
    let (sign, digits) = split_sign(exponent);
    let magnitude = u32::try_from(integer(digits, 10)?)
        .ok()
        .filter(|&value| value <= MAX_EXPONENT);
    let magnitude = magnitude.ok_or(IntervalError::ExponentTooLarge {
        limit: MAX_EXPONENT,
    })?;
    Ok((before, i64::from(sign) * i64::from(magnitude)))
}

/// The digits without their point, and how many came after it.
fn significand(text: &str, radix: u32) -> Result<(BigInt, i64), IntervalError> {
    let (whole, fraction) = text.split_once('.').unwrap_or((text, ""));
    Ok((
        integer(&[whole, fraction].concat(), radix)?,
        fraction.len() as i64,
    ))
}

fn integer(text: &str, radix: u32) -> Result<BigInt, IntervalError> {
    let only_digits = text.chars().all(|character| character.is_digit(radix));
    let value = only_digits
        .then(|| BigUint::parse_bytes(text.as_bytes(), radix))
        .flatten();
    value.map(BigInt::from).ok_or(Syntax)
}
