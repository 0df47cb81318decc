//! Arguments and results. Literals are read without the crate under test.

use anyhow::{Context, Result, bail, ensure};
use geost_interval::{Interval, Round, Scalar};
use rug::Float;

/// A result, with its numbers as doubles.
#[derive(Clone, Debug, PartialEq)]
pub enum Value {
    Interval(Interval),
    Number(f64),
    /// A truth value or an overlap state, in lower case.
    Word(String),
}

impl Value {
    pub fn parse(word: &str) -> Result<Self> {
        if word.starts_with('[') {
            return interval(word).map(Self::Interval);
        }
        Ok(number(word).map_or_else(|_| Self::Word(word.to_ascii_lowercase()), Self::Number))
    }

    /// MPFR has no subnormals and overflows later, so its result is rounded to a double again.
    pub fn from_number<T: Scalar>(value: &T, round: Round) -> Self {
        Self::Number(value.to_f64(round))
    }
}

/// The double nearest to a decimal or hexadecimal literal.
pub fn number(word: &str) -> Result<f64> {
    let text = word.trim().to_ascii_lowercase();
    let Some((sign, hexadecimal)) = text.split_once("0x") else {
        return text
            .trim_end_matches(['l', 'u'])
            .parse()
            .or_else(|_| text.trim_end_matches('f').parse())
            .with_context(|| format!("`{word}` is not a number"));
    };
    let (digits, exponent) = hexadecimal.split_once('p').unwrap_or((hexadecimal, "0"));
    let digits = Float::with_val(
        4 * text.len() as u32,
        Float::parse_radix(format!("{sign}{digits}"), 16)?,
    );
    Ok((digits << exponent.trim_end_matches(['f', 'l']).parse::<i32>()?).to_f64())
}

pub fn interval(word: &str) -> Result<Interval> {
    let Some(inside) = word
        .strip_prefix('[')
        .and_then(|rest| rest.strip_suffix(']'))
    else {
        bail!("`{word}` is not an interval");
    };
    let bound = |text: &str, absent: f64| {
        if text.trim().is_empty() {
            Ok(absent)
        } else {
            number(text)
        }
    };
    let (lo, hi) = match (
        inside.trim().to_ascii_lowercase().as_str(),
        inside.split_once(','),
    ) {
        ("" | "empty", _) => return Ok(Interval::EMPTY),
        ("entire", _) => return Ok(Interval::ENTIRE),
        (_, Some((lo, hi))) => (bound(lo, f64::NEG_INFINITY)?, bound(hi, f64::INFINITY)?),
        (point, None) => (number(point)?, number(point)?),
    };
    ensure!(lo <= hi, "the bounds of `{word}` are not in order");
    Ok(Interval::try_new(lo, hi)?)
}

/// The arguments of a case, read on demand for one back end.
pub struct Arguments<'a, T: Scalar> {
    pub words: &'a [String],
    pub precision: T::Precision,
}

impl<T: Scalar> Arguments<'_, T> {
    pub fn word(&self, index: usize) -> Result<&str> {
        self.words
            .get(index)
            .map(String::as_str)
            .context("too few arguments")
    }

    pub fn interval(&self, index: usize) -> Result<Interval<T>> {
        let bounds = interval(self.word(index)?)?;
        Ok(Interval::from_f64_bounds(
            bounds.lo(),
            bounds.hi(),
            self.precision,
        ))
    }

    pub fn number(&self, index: usize) -> Result<T> {
        Ok(T::from_f64(
            number(self.word(index)?)?,
            self.precision,
            Round::Up,
        ))
    }

    pub fn integer(&self, index: usize) -> Result<i32> {
        let value = number(self.word(index)?)?;
        ensure!(
            f64::from(value as i32) == value,
            "{value} is not a 32-bit integer"
        );
        Ok(value as i32)
    }
}
