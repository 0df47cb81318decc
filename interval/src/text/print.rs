//! Printing. The text always denotes a superset, and [`Interval::parse`] reads it.

use std::fmt::{self, Alignment, Formatter};

use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::{Signed, Zero};

use super::{MAX_EXPONENT, scaled};
use crate::Round::{self, Down, Up};
use crate::{Interval, IntervalBox, Rational, Scalar};

/// Rounds outward, to enough digits to tell neighbouring floats apart. A precision, as in `{:.3}`,
/// counts the digits after the point.
impl<T: Scalar> fmt::Display for Interval<T> {
    fn fmt(&self, formatter: &mut Formatter<'_>) -> fmt::Result {
        let (places, digits) = (formatter.precision(), self.distinguishing_digits());
        self.write(formatter, |value, round| match places {
            Some(places) => fixed(value, places, round),
            None => match decimal_exponent(value) {
                exponent @ -5..16 => trim(&fixed(
                    value,
                    (digits as i64 - 1 - exponent).max(0) as usize,
                    round,
                )),
                _ => scientific(value, digits - 1, round, trim),
            },
        })
    }
}

/// Like `Display`, with an exponent on each bound.
impl<T: Scalar> fmt::LowerExp for Interval<T> {
    fn fmt(&self, formatter: &mut Formatter<'_>) -> fmt::Result {
        let (places, digits) = (formatter.precision(), self.distinguishing_digits());
        self.write(formatter, |value, round| match places {
            Some(places) => scientific(value, places, round, str::to_owned),
            None => scientific(value, digits - 1, round, trim),
        })
    }
}

/// The exact bounds, as in `[0x1.8p+0, 0x1p+1]`, which parse back to the same interval.
impl<T: Scalar> fmt::LowerHex for Interval<T> {
    fn fmt(&self, formatter: &mut Formatter<'_>) -> fmt::Result {
        self.write(formatter, |value, _| hexadecimal(value))
    }
}

impl<T: Scalar> fmt::Display for IntervalBox<T> {
    fn fmt(&self, formatter: &mut Formatter<'_>) -> fmt::Result {
        self.iter().enumerate().try_for_each(|(index, side)| {
            formatter.write_str(if index == 0 { "" } else { " × " })?;
            side.fmt(formatter)
        })
    }
}

impl<T: Scalar> Interval<T> {
    fn distinguishing_digits(&self) -> usize {
        (f64::from(T::significand_bits(self.precision())) * std::f64::consts::LOG10_2) as usize + 2
    }

    fn write(
        &self,
        formatter: &mut Formatter<'_>,
        finite: impl Fn(&Rational, Round) -> String,
    ) -> fmt::Result {
        let bound = |value: &T, round| match within_limits(value, round).to_rational() {
            Some(value) => finite(&value, round),
            None => (if round == Down { "-inf" } else { "inf" }).to_owned(),
        };
        let text = match self.bounds() {
            Some((lo, hi)) => format!("[{}, {}]", bound(lo, Down), bound(hi, Up)),
            None => "[empty]".to_owned(),
        };
        // `Formatter::pad` would cut the text at the precision.
        let padding = formatter.width().unwrap_or(0).saturating_sub(text.len());
        let before = match formatter.align() {
            Some(Alignment::Right) => padding,
            Some(Alignment::Center) => padding / 2,
            _ => 0,
        };
        let fill = formatter.fill().to_string();
        write!(
            formatter,
            "{}{text}{}",
            fill.repeat(before),
            fill.repeat(padding - before)
        )
    }
}

/// Rounds a number whose binary exponent is past the limit of the parser. No double is.
pub(crate) fn within_limits<T: Scalar>(value: &T, round: Round) -> T {
    let precision = value.precision();
    let two = T::from_f64(2.0, precision, Up);
    let (least, greatest) = (
        two.powi_round(-(MAX_EXPONENT as i32), Down),
        two.powi_round(MAX_EXPONENT as i32, Up),
    );
    let away = value.below_zero() == (round == Down);
    let magnitude = match value.abs() {
        huge if huge > greatest => {
            if away {
                T::infinity(precision)
            } else {
                greatest
            }
        }
        tiny if tiny < least && tiny.above_zero() => {
            if away {
                least
            } else {
                T::zero_at(precision)
            }
        }
        moderate => moderate,
    };
    if value.below_zero() {
        magnitude.negated()
    } else {
        magnitude
    }
}

/// `value * 10^exponent`, rounded to an integer.
fn shifted(value: &Rational, exponent: i64, round: Round) -> BigInt {
    let (above, below) = scaled(value.clone().into_raw(), 10, exponent);
    if round == Down {
        above.div_floor(&below)
    } else {
        Integer::div_ceil(&above, &below)
    }
}

/// The power of ten of the leading digit; 0 for zero.
fn decimal_exponent(value: &Rational) -> i64 {
    if value.is_zero() {
        return 0;
    }
    let binary = value.numer().bits() as f64 - value.denom().bits() as f64;
    let too_low = (binary * std::f64::consts::LOG10_2) as i64 - 3;
    too_low + shifted(&value.abs(), -too_low, Down).to_string().len() as i64 - 1
}

fn with_point(digits: &BigInt, places: usize) -> String {
    let text = digits.magnitude().to_string();
    let text = "0".repeat((places + 1).saturating_sub(text.len())) + &text;
    let (whole, fraction) = text.split_at(text.len() - places);
    let sign = if digits.is_negative() { "-" } else { "" };
    format!(
        "{sign}{whole}{}{fraction}",
        if places == 0 { "" } else { "." }
    )
}

fn fixed(value: &Rational, places: usize, round: Round) -> String {
    with_point(&shifted(value, places as i64, round), places)
}

fn scientific(value: &Rational, places: usize, round: Round, finish: fn(&str) -> String) -> String {
    let mut exponent = decimal_exponent(value);
    let mut digits = shifted(value, places as i64 - exponent, round);
    if digits.magnitude().to_string().len() > places + 1 {
        (digits, exponent) = (digits / 10, exponent + 1);
    }
    format!("{}e{exponent}", finish(&with_point(&digits, places)))
}

/// Drops zeros at the end of a fraction.
fn trim(text: &str) -> String {
    (if text.contains('.') {
        text.trim_end_matches('0').trim_end_matches('.')
    } else {
        text
    })
    .to_owned()
}

/// For a fraction over a power of two.
fn hexadecimal(value: &Rational) -> String {
    let Some(fraction_bits) = value.numer().bits().checked_sub(1) else {
        return "0x0p+0".to_owned();
    };
    let digits = format!(
        "{:x}",
        value.numer().magnitude() << (fraction_bits.next_multiple_of(4) - fraction_bits)
    );
    let exponent = value.numer().bits() as i64 - value.denom().bits() as i64;
    let sign = if value.is_negative() { "-" } else { "" };
    format!(
        "{sign}0x{}p{exponent:+}",
        trim(&format!("1.{}", &digits[1..]))
    )
}
