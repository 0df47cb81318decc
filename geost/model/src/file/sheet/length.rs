//! Lengths as shops write them: `600 mm`, `23 5/8`, `23-5/8"`, `2' 6"`.

use geost_drawing::Unit;
use geost_expr::parse_decimal;
use geost_interval::Rational;

use super::number::{Marks, is_digits};

/// How many of `to` one `from` is.
pub(super) fn factor(from: Unit, to: Unit) -> Rational {
    let millimetres =
        |unit: Unit| Rational::new(unit.fraction().0.into(), unit.fraction().1.into());
    millimetres(from) / millimetres(to)
}

/// The text before a unit at its end, and that unit.
pub(super) fn split_unit(text: &str) -> (&str, Option<Unit>) {
    let number = text.trim_end_matches(|letter: char| !letter.is_numeric());
    match text[number.len()..].parse() {
        Ok(unit) if !number.is_empty() => (number, Some(unit)),
        _ => (text, None),
    }
}

/// The length in `unit`, if it is written in one of these ways. A number that has no unit of its
/// own is in `implied`. The error says why it is in doubt.
pub(super) fn read(
    text: &str,
    marks: Marks,
    implied: Unit,
    unit: Unit,
) -> Option<Result<Rational, String>> {
    let bare = text.trim_start_matches(['\'', 'Ø', 'ø', '⌀']).trim();
    if let Some((feet, inches)) = feet_and_inches(bare) {
        let inches = number(split_unit(inches).0, marks)?;
        let sum = inches.map(|inches| inches + feet * factor(Unit::Foot, Unit::Inch));
        return Some(sum.map(|inches| inches * factor(Unit::Inch, unit)));
    }
    let (digits, own) = split_unit(bare);
    Some(number(digits, marks)?.map(|number| number * factor(own.unwrap_or(implied), unit)))
}

pub(super) fn feet_and_inches(text: &str) -> Option<(Rational, &str)> {
    let (feet, rest) = ["'", "′", "’", "ft"]
        .iter()
        .find_map(|mark| text.split_once(mark))?;
    let inches = rest.trim_start_matches([' ', '-']);
    // Three digits after an apostrophe are Swiss thousands.
    let is_inches = (1..=2).contains(&inches.bytes().take_while(u8::is_ascii_digit).count());
    Some((
        parse_decimal(feet.trim()).ok().filter(|_| is_inches)?,
        inches,
    ))
}

fn number(text: &str, marks: Marks) -> Option<Result<Rational, String>> {
    const SIGNS: [(char, &str); 7] = [
        ('½', " 1/2"),
        ('¼', " 1/4"),
        ('¾', " 3/4"),
        ('⅛', " 1/8"),
        ('⅜', " 3/8"),
        ('⅝', " 5/8"),
        ('⅞', " 7/8"),
    ];
    let spelt = SIGNS
        .iter()
        .fold(text.replace('⁄', "/"), |text, (sign, fraction)| {
            text.replace(*sign, fraction)
        });
    let Some((start, denominator)) = spelt.trim().split_once('/') else {
        return match marks.read(text.into()) {
            Ok(decimal) => parse_decimal(&decimal).ok().map(Ok),
            Err(cause) => Some(Err(cause)),
        };
    };
    let (whole, numerator) = start
        .rsplit_once([' ', '\u{a0}', '-'])
        .unwrap_or(("0", start));
    let whole = if start.contains('-') {
        whole
    } else {
        whole.trim_end()
    };
    let [numerator, denominator] =
        [numerator, denominator].map(|digits| digits.parse::<u32>().ok());
    let (numerator, denominator) = (numerator?, denominator.filter(|parts| *parts > 0)?);
    // With a hyphen, any other fraction is more likely a date.
    let is_of_inch = denominator.is_power_of_two() && denominator <= 128 && numerator % 2 == 1;
    let is_sound =
        is_digits(whole) && numerator < denominator && (is_of_inch || !start.contains('-'));
    let fraction = Rational::new(numerator.into(), denominator.into());
    Some(Ok(parse_decimal(whole).ok().filter(|_| {
        is_sound || !start.contains([' ', '\u{a0}', '-'])
    })? + fraction))
}
