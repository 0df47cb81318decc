//! A paving as JSON.

use std::fmt::Write;

use geost_interval::{Interval, Rational, Round};
use geost_model::file::{FORMAT, json_string};
use geost_shape::AxisTurn;
use geost_shape::decimal::round;
use geost_system::Paving;

use super::json::{Members, exact, float, lines, list};

/// The digits of a volume.
const DIGITS: u32 = 12;

/// What [`pave`](crate::pave()) or [`pave_room`](crate::pave_room) found in `seconds`, as a JSON
/// document.
///
/// The end of a box is a double with all its digits, so it reads the same as a float or as a
/// decimal. An infinite number is `"-inf"` or `"inf"`.
pub fn paving_json(paving: &Paving, seconds: f64) -> String {
    let keys: Vec<_> = paving
        .axes()
        .iter()
        .map(|axis| json_string(axis.name()))
        .collect();
    let has_turns = paving
        .axes()
        .iter()
        .any(|axis| axis.is_label() && axis.name() == "turn");
    let matrix = |turn: AxisTurn| {
        list(
            turn.matrix()
                .map(|row| list(row.map(|entry| entry.to_string()))),
        )
    };
    let stats = Members::default()
        .with("seconds", float(seconds))
        .with("nodes", paving.nodes.to_string());
    Members::default()
        .with("format", FORMAT.to_string())
        .with("status", json_string(&paving.status.to_string()))
        .with("message", paving.message.as_deref().map(json_string))
        .with("inner_volume", volume(paving.inner_volume, Round::Down))
        .with(
            "undecided_volume",
            volume(paving.undecided_volume, Round::Up),
        )
        .with(
            "inner",
            lines(paving.inner().map(|sides| one_box(&keys, sides))),
        )
        .with(
            "undecided",
            lines(paving.undecided().map(|sides| one_box(&keys, sides))),
        )
        .with(
            "turns",
            has_turns.then(|| lines(AxisTurn::all().map(matrix))),
        )
        .with("stats", stats.on_one_line())
        .into_document()
}

fn volume(value: f64, side: Round) -> String {
    let rounded = Rational::from_float(value).map(|value| exact(&round(&value, DIGITS, side)));
    rounded.unwrap_or_else(|| json_string("inf"))
}

fn one_box(keys: &[String], sides: &[Interval]) -> String {
    let mut text = String::with_capacity(64 * keys.len());
    for (key, side) in keys.iter().zip(sides) {
        text.extend([if text.is_empty() { "{ " } else { ", " }, key, ": ["]);
        push_exact(&mut text, side.lo());
        text += ", ";
        push_exact(&mut text, side.hi());
        text += "]";
    }
    text + " }"
}

fn push_exact(text: &mut String, value: f64) {
    /// With up to so many bits after the point, the decimals fit in 128 bits.
    const BITS: u32 = 38;
    let whole = value.abs() as u64;
    let scaled = (value.abs() - whole as f64) * (1u64 << BITS) as f64;
    if value.abs() >= 1e15 || scaled as u64 as f64 != scaled {
        let infinite = || json_string(if value < 0.0 { "-inf" } else { "inf" });
        return *text += &Rational::from_float(value).map_or_else(infinite, |value| exact(&value));
    }
    _ = write!(text, "{}{whole}", if value < 0.0 { "-" } else { "" });
    if scaled > 0.0 {
        let zeros = (scaled as u64).trailing_zeros();
        let (digits, places) = (u128::from(scaled as u64 >> zeros), BITS - zeros);
        _ = write!(text, ".{:01$}", digits * 5u128.pow(places), places as usize);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_end_is_written_with_all_its_digits() {
        let finest = 0.5f64.powi(38);
        for value in [
            0.0,
            -0.0,
            3.0,
            -0.0625,
            1.0 - finest,
            5.0 + finest,
            0.1,
            -1e15,
            1e300,
            5e-324,
        ] {
            let mut text = String::new();
            push_exact(&mut text, value);
            assert_eq!(
                geost_expr::parse_decimal(&text).ok(),
                Rational::from_float(value),
                "{text}"
            );
        }
    }
}
