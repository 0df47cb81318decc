//! Exact numbers as decimals.

use geost_interval::{Rational, Round};
use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::{One, Signed, Zero};

/// Ten to the power `exponent`.
pub fn power_of_ten(exponent: i32) -> Rational {
    let power = Rational::from_integer(BigInt::from(10).pow(exponent.unsigned_abs()));
    if exponent < 0 { power.recip() } else { power }
}

/// The decimal that a double prints as, or `None` if it is not finite.
pub fn shortest(value: f64) -> Option<Rational> {
    value
        .is_finite()
        .then(|| geost_expr::parse_decimal(&format!("{value:e}")).ok())?
}

/// How many digits follow the point, or `None` if they never end.
pub fn places(value: &Rational) -> Option<u32> {
    let twos = value.denom().trailing_zeros()?;
    let mut rest = value.denom() >> twos;
    let mut fives = 0;
    while (&rest % 5u32).is_zero() {
        rest /= 5u32;
        fives += 1;
    }
    rest.is_one().then(|| u32::try_from(twos.max(fives)).ok())?
}

/// The nearest decimal of at most `digits` significant digits on one side of `value`.
pub fn round(value: &Rational, digits: u32, direction: Round) -> Rational {
    if value.is_zero() {
        return value.clone();
    }
    let length = |integer: &BigInt| integer.magnitude().to_string().len() as i32;
    let estimate = length(value.numer()) - length(value.denom());
    let leading = if value.abs() < power_of_ten(estimate) {
        estimate - 1
    } else {
        estimate
    };
    let unit = power_of_ten(leading + 1 - digits as i32);
    let units = value / &unit;
    unit * match direction {
        Round::Down => units.floor(),
        Round::Up => units.ceil(),
    }
}

/// The greatest number of which both are whole multiples.
pub fn common_divisor(first: &Rational, second: &Rational) -> Rational {
    Rational::new(
        first.numer().gcd(second.numer()),
        first.denom().lcm(second.denom()),
    )
}

/// Writes a number exactly: as a decimal if it has one, otherwise as a fraction such as `1/3`.
///
/// ```
/// let third = geost_interval::Rational::new(1.into(), 3.into());
/// assert_eq!(geost_shape::exact_text(&third), "1/3");
/// assert_eq!(geost_shape::exact_text(&geost_expr::parse_decimal("-2.50e-2").unwrap()), "-0.025");
/// ```
pub fn exact_text(value: &Rational) -> String {
    let Some(places) = places(value) else {
        return value.to_string();
    };
    let scaled = value.numer() * (BigInt::from(10).pow(places) / value.denom());
    let sign = if value.is_negative() { "-" } else { "" };
    let digits = scaled.magnitude().to_string();
    let places = places as usize;
    const MOST_LEADING_ZEROS: usize = 12;
    match digits.len().checked_sub(places) {
        _ if places == 0 => format!("{sign}{digits}"),
        Some(whole) if whole > 0 => format!("{sign}{}.{}", &digits[..whole], &digits[whole..]),
        _ if places - digits.len() <= MOST_LEADING_ZEROS => format!("{sign}0.{digits:0>places$}"),
        _ => {
            let (first, rest) = digits.split_at(1);
            let point = if rest.is_empty() { "" } else { "." };
            format!("{sign}{first}{point}{rest}e-{}", places - rest.len())
        }
    }
}

#[cfg(test)]
mod tests {
    use geost_expr::parse_decimal;

    use super::*;

    #[test]
    fn text_reads_back_as_the_same_number() {
        for text in [
            "0",
            "-7",
            "1200",
            "0.5",
            "-0.00125",
            "31.4159",
            "1e-75",
            "-2.53e-20",
        ] {
            assert_eq!(exact_text(&parse_decimal(text).unwrap()), text);
        }
    }

    #[test]
    fn rounding_goes_to_the_side_asked() {
        let cases = [
            (2, 3, "0.666", "0.667"),
            (-200, 3, "-66.7", "-66.6"),
            (1000, 1, "1000", "1000"),
            (9999, 10, "999", "1000"),
        ];
        for (numerator, denominator, down, up) in cases {
            let value = Rational::new(numerator.into(), denominator.into());
            assert_eq!(exact_text(&round(&value, 3, Round::Down)), down);
            assert_eq!(exact_text(&round(&value, 3, Round::Up)), up);
        }
    }
}
