//! The simplest number in a range: exact fits hide at such numbers.

use geost_interval::Rational;
use geost_shape::decimal;
use num_bigint::BigInt;
use num_traits::Zero;

/// The decimal with the fewest digits from `lo` to `hi`, the least in magnitude among equals.
///
/// A double stands here for the decimal that it prints as, so the answer may lie outside the range
/// by less than a unit in the last place. It is only ever a proposal.
pub(super) fn shortest_between(lo: f64, hi: f64) -> Option<Rational> {
    if lo.is_nan() || hi.is_nan() || lo > hi {
        return None;
    }
    if lo <= 0.0 && hi >= 0.0 {
        return Some(Rational::zero());
    }
    if hi < 0.0 {
        return shortest_between(-hi, -lo).map(|value| -value);
    }
    let text = format!("{lo:e}");
    let (mantissa, exponent) = text.split_once('e')?;
    let exponent: i32 = exponent.parse().ok()?;
    let digits = mantissa.replace('.', "");
    let mut leading = 0u64;
    for kept in 0..digits.len() {
        let place = exponent + 1 - kept as i32;
        // The next power of ten is no shorter than a single digit, and farther.
        if kept > 0 && format!("{}e{place}", leading + 1).parse::<f64>().ok()? <= hi {
            return Some(Rational::from(BigInt::from(leading + 1)) * decimal::power_of_ten(place));
        }
        leading = leading * 10 + u64::from(digits.as_bytes()[kept] - b'0');
    }
    decimal::shortest(lo)
}

#[cfg(test)]
mod tests {
    use geost_shape::exact_text;

    use super::*;

    #[test]
    fn the_fewest_digits_win() {
        let cases = [
            (-1.0, 7.0, "0"),
            (0.099_999_999_999, 0.100_000_000_001, "0.1"),
            (0.3, 0.3, "0.3"),
            (2.71, 2.79, "2.71"),
            (2.71, 3.5, "3"),
            (669.999_3, 670.000_4, "670"),
            (-1.260_1, -1.249, "-1.25"),
            (13.0, f64::INFINITY, "20"),
        ];
        for (lo, hi, expected) in cases {
            assert_eq!(
                shortest_between(lo, hi)
                    .map(|value| exact_text(&value))
                    .as_deref(),
                Some(expected)
            );
        }
        assert_eq!(shortest_between(2.0, 1.0), None);
    }
}
