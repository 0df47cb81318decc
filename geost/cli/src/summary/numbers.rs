//! Numbers for a person to read.

use geost::{Bounds, Rational, exact_text};

/// The exact number, or its first digits and an ellipsis. A digit shown is never rounded.
pub fn short(value: &Rational) -> String {
    const DIGITS: usize = 12;
    let text = exact_text(value);
    let (mantissa, exponent) = text.split_at(text.find('e').unwrap_or(text.len()));
    let Some(point) = mantissa.find('.') else {
        return text;
    };
    let first = mantissa
        .find(|digit| ('1'..='9').contains(&digit))
        .unwrap_or(0);
    let end = (first + DIGITS + usize::from(first < point)).max(point + 2);
    if end + 1 < mantissa.len() {
        format!("{}…{exponent}", &mantissa[..end])
    } else {
        text
    }
}

pub fn point(coordinates: &[Rational]) -> String {
    format!(
        "({})",
        coordinates.iter().map(short).collect::<Vec<_>>().join(", ")
    )
}

/// With every digit, since cutting one would move an end inward.
pub fn range(bounds: &Bounds) -> String {
    let end = |end: &Option<Rational>, infinity: &str| {
        end.as_ref().map_or(infinity.to_owned(), exact_text)
    };
    format!(
        "[{}, {}]",
        end(&bounds.lower, "-inf"),
        end(&bounds.upper, "inf")
    )
}

/// A narrow range as `≈ 1.41421356`, and a wider one in full.
pub fn about(bounds: &Bounds) -> String {
    let ends =
        [&bounds.lower, &bounds.upper].map(|end| exact_text(end.as_ref()?).parse::<f64>().ok());
    match ends {
        [Some(_), _] if bounds.lower == bounds.upper => {
            format!("= {}", bounds.lower.as_ref().map(short).unwrap_or_default())
        }
        [Some(lo), Some(hi)] if lo <= 0.0 && 0.0 <= hi && hi - lo < 1e-12 => "≈ 0".to_owned(),
        [Some(lo), Some(hi)] if hi - lo <= 1e-9 * hi.abs() => format!("≈ {}", approximate(hi)),
        _ => format!("in {}", range(bounds)),
    }
}

/// Nine significant digits.
pub fn approximate(value: f64) -> String {
    let rounded: f64 = format!("{value:.8e}").parse().unwrap_or(value);
    format!("{rounded:?}").trim_end_matches(".0").to_owned()
}

pub fn relative(gap: f64) -> String {
    match gap {
        0.0 => "0".to_owned(),
        ..1e-4 => format!("{gap:.1e}"),
        _ => format!("{:.2}%", 100.0 * gap),
    }
}

/// With commas between the thousands.
pub fn grouped(count: u64) -> String {
    match count {
        ..1000 => count.to_string(),
        _ => format!("{},{:03}", grouped(count / 1000), count % 1000),
    }
}

/// As in `1 object` and `1,200 objects`.
pub fn counted(count: usize, noun: &str) -> String {
    format!(
        "{} {noun}{}",
        grouped(count as u64),
        if count == 1 { "" } else { "s" }
    )
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn long_numbers_are_cut_and_never_rounded() {
        for (exact, shown) in [
            ("1.5", "1.5"),
            ("-2.99999999999999999", "-2.99999999999…"),
            ("0.000123456789012345678", "0.000123456789012…"),
            ("1.23456789012345678e-40", "1.23456789012…e-40"),
            ("123456789012345678", "123456789012345678"),
            ("123456789012345678.125", "123456789012345678.1…"),
        ] {
            assert_eq!(short(&geost::parse_decimal(exact).unwrap()), shown);
        }
    }

    #[test]
    fn counts_and_gaps_read_well() {
        assert_eq!(counted(1, "object"), "1 object");
        assert_eq!(counted(1_002_030, "object"), "1,002,030 objects");
        assert_eq!(
            [0.0, 3.21e-7, 0.0225].map(relative),
            ["0", "3.2e-7", "2.25%"]
        );
        assert_eq!(
            [30.0, 4.307212345678].map(approximate),
            ["30", "4.30721235"]
        );
    }
}
