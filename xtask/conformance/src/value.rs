//! Arguments and results. Literals are read without the crate under test.

use anyhow::{Context, Result, bail, ensure};
use geost_interval::{Decorated, Decoration, Interval, Round, Scalar};
use rug::Float;

/// A result, with its numbers as doubles.
#[derive(Clone, Debug, PartialEq)]
pub enum Value {
    Interval(Interval),
    Decorated(Interval, Decoration),
    Number(f64),
    /// A truth value or an overlap state, in lower case.
    Word(String),
}

impl Value {
    pub fn parse(word: &str) -> Result<Self> {
        if word.starts_with('[') {
            let (bare, decoration) = split_decoration(word)?;
            return Ok(
                decoration.map_or(Self::Interval(bare), |known| Self::Decorated(bare, known))
            );
        }
        Ok(number(word).map_or_else(|_| Self::Word(word.to_ascii_lowercase()), Self::Number))
    }

    /// MPFR has no subnormals and overflows later, so its result is rounded to a double again.
    pub fn from_number<T: Scalar>(value: &T, round: Round) -> Self {
        Self::Number(value.to_f64(round))
    }
}

impl From<Decorated> for Value {
    fn from(result: Decorated) -> Self {
        Self::Decorated(*result.interval(), result.decoration())
    }
}

fn split_decoration(word: &str) -> Result<(Interval, Option<Decoration>)> {
    let word = word.to_ascii_lowercase();
    if word.replace(' ', "") == "[nai]" {
        return Ok((Interval::EMPTY, Some(Decoration::Ill)));
    }
    let Some((bare, suffix)) = word.rsplit_once('_') else {
        return Ok((interval(&word)?, None));
    };
    let decoration = match suffix {
        "trv" => Decoration::Trv,
        "def" => Decoration::Def,
        "dac" => Decoration::Dac,
        "com" => Decoration::Com,
        _ => bail!("`{suffix}` is not a decoration"),
    };
    Ok((interval(bare)?, Some(decoration)))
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

    pub fn has_interval(&self, index: usize) -> bool {
        self.word(index).is_ok_and(|word| word.starts_with('['))
    }

    pub fn decorated(&self, index: usize) -> Result<Decorated<T>> {
        let decoration = split_decoration(self.word(index)?)?
            .1
            .unwrap_or(Decoration::Com);
        Ok(Decorated::with_decoration(
            self.interval(index)?,
            decoration,
        ))
    }

    pub fn last_integer(&self) -> Result<i32> {
        self.integer(self.words.len().max(2) - 1)
    }

    /// Without its decoration, if it has one.
    pub fn interval(&self, index: usize) -> Result<Interval<T>> {
        let (bounds, _) = split_decoration(self.word(index)?)?;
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
