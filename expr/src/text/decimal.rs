//! Decimal text to and from exact rationals.

use num_bigint::BigInt;
use num_traits::{One, Signed, Zero};

use super::{ParseError, ParseErrorKind};
use crate::Rational;
use crate::exact::ratio;
use crate::limits::{MAX_DIGITS, MAX_EXPONENT};

/// Reads a decimal number, such as `-12.5` or `1e-3`, as exactly the value typed.
///
/// Space around it is ignored, and a minus may be typographic.
///
/// # Errors
///
/// Anything else is refused, as are `inf`, `nan`, a decimal comma, and a number past the
/// [`limits`](crate::limits) on digits and exponent.
pub fn parse_decimal(text: &str) -> Result<Rational, ParseError> {
    let start = text.len() - text.trim_start_matches(is_space).len();
    let number = text.trim_matches(is_space);
    let (negative, unsigned) = split_sign(number);
    let length = number_length(unsigned);
    let value = if length > 0 && length == unsigned.len() {
        unsigned_value(unsigned)
    } else if unsigned[length..]
        .strip_prefix(',')
        .is_some_and(|rest| digit_count(rest) > 0)
    {
        Err(ParseErrorKind::DecimalComma)
    } else {
        Err(ParseErrorKind::InvalidNumber)
    };
    let value = value.map_err(|kind| kind.at(start..start + number.len()))?;
    Ok(if negative { -value } else { value })
}

/// Writes a rational as the shortest decimal that is exactly equal to it.
///
/// Gives `None` if there is no such decimal, as for one third, or if it would have more digits
/// than [`parse_decimal`] reads. Very large and very small numbers get an exponent.
pub fn format_decimal(value: &Rational) -> Option<String> {
    if value.is_zero() {
        return Some("0".to_owned());
    }
    let twos = value.denom().trailing_zeros()?;
    let odd = value.denom() >> twos;
    // Powers of five are more than a bit apart, so the length picks the only candidate.
    let fives = ((odd.bits() - 1) as f64 / 5f64.log2()).ceil() as u64;
    let power = |base: u32, count: u64| Some(BigInt::from(base).pow(u32::try_from(count).ok()?));
    if !odd.is_one() && power(5, fives)? != odd {
        return None;
    }
    let places = twos.max(fives);
    let scaled =
        (value.numer().abs() * power(2, places - twos)? * power(5, places - fives)?).to_string();
    let digits = scaled.trim_end_matches('0');
    if digits.len() > MAX_DIGITS {
        return None;
    }
    let point = scaled.len() as i64 - places as i64;
    let body = match point {
        1..=21 if digits.len() <= point as usize => format!("{digits:0<0$}", point as usize),
        1..=21 => format!(
            "{}.{}",
            &digits[..point as usize],
            &digits[point as usize..]
        ),
        -6..=0 if digits.len() + 7 <= MAX_DIGITS => {
            format!("0.{}{digits}", "0".repeat(-point as usize))
        }
        _ if digits.len() == 1 => format!("{digits}e{}", point - 1),
        _ => format!("{}.{}e{}", &digits[..1], &digits[1..], point - 1),
    };
    Some(if value.is_negative() {
        format!("-{body}")
    } else {
        body
    })
}

/// White space, with the invisible marks that come along when text is pasted.
pub(super) fn is_space(character: char) -> bool {
    character.is_whitespace() || matches!(character, '\u{200b}' | '\u{2060}' | '\u{feff}')
}

/// The hyphen, the minus sign and the en dash that word processors make of them.
pub(super) const MINUS_SIGNS: [char; 3] = ['-', '−', '–'];

fn split_sign(text: &str) -> (bool, &str) {
    match text.strip_prefix(MINUS_SIGNS) {
        Some(rest) => (true, rest),
        None => (false, text.strip_prefix('+').unwrap_or(text)),
    }
}

pub(super) fn digit_count(text: &str) -> usize {
    text.bytes().take_while(u8::is_ascii_digit).count()
}

/// The length of the unsigned number that `text` starts with, or 0.
pub(super) fn number_length(text: &str) -> usize {
    let whole = digit_count(text);
    let mantissa = whole
        + text[whole..]
            .strip_prefix('.')
            .map_or(0, |rest| 1 + digit_count(rest));
    if whole == 0 && mantissa <= 1 {
        return 0;
    }
    let exponent = text[mantissa..]
        .strip_prefix(['e', 'E'])
        .map(|rest| split_sign(rest).1);
    match exponent {
        Some(rest) if digit_count(rest) > 0 => text.len() - rest.len() + digit_count(rest),
        _ => mantissa,
    }
}

/// The value of a text that [`number_length`] accepts whole.
pub(super) fn unsigned_value(text: &str) -> Result<Rational, ParseErrorKind> {
    let (mantissa, exponent) = text.split_once(['e', 'E']).unwrap_or((text, "0"));
    let (whole, fraction) = mantissa.split_once('.').unwrap_or((mantissa, ""));
    if whole.len() + fraction.len() > MAX_DIGITS {
        return Err(ParseErrorKind::TooManyDigits);
    }
    let (negative, exponent) = split_sign(exponent);
    let exponent = i64::from(
        exponent
            .parse::<u32>()
            .map_err(|_| ParseErrorKind::ExponentTooLarge)?,
    );
    let scale = if negative { -exponent } else { exponent } - fraction.len() as i64;
    let digits = [whole, fraction].concat();
    let digits = digits.trim_start_matches('0');
    if digits.is_empty() {
        return Ok(Rational::zero());
    }
    if (scale + digits.len() as i64 - 1).unsigned_abs() > MAX_EXPONENT as u64 {
        return Err(ParseErrorKind::ExponentTooLarge);
    }
    let digits: BigInt = digits.parse().map_err(|_| ParseErrorKind::InvalidNumber)?;
    let power = BigInt::from(10).pow(scale.unsigned_abs() as u32);
    Ok(if scale < 0 {
        ratio::reduced(digits, power)
    } else {
        ratio::integer(digits * power)
    })
}
