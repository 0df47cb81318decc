//! Decorated literals, such as `[1, 2]_com` and `[nai]`.

use std::fmt::{self, Formatter};
use std::str::FromStr;

use super::Decorated;
use super::Decoration::{self, Com, Dac, Def, Ill, Trv};
use crate::{Interval, IntervalError, Scalar};

impl Decoration {
    /// The standard's name for it, in lower case.
    pub fn name(self) -> &'static str {
        match self {
            Ill => "ill",
            Trv => "trv",
            Def => "def",
            Dac => "dac",
            Com => "com",
        }
    }
}

impl FromStr for Decoration {
    type Err = IntervalError;

    fn from_str(text: &str) -> Result<Self, IntervalError> {
        let mut all = [Ill, Trv, Def, Dac, Com].into_iter();
        all.find(|one| one.name().eq_ignore_ascii_case(text))
            .ok_or(IntervalError::Syntax)
    }
}

impl<T: Scalar> Decorated<T> {
    /// Reads `[nai]`, or what [`Interval::parse`] does with an optional suffix such as `_dac`.
    pub fn parse(text: &str, precision: T::Precision) -> Result<Self, IntervalError> {
        let text = text.trim();
        let inside = text
            .strip_prefix('[')
            .and_then(|rest| rest.strip_suffix(']'));
        if inside.is_some_and(|word| word.trim().eq_ignore_ascii_case("nai")) {
            return Ok(Self::nai(precision));
        }
        let Some((bare, suffix)) = text.rsplit_once('_') else {
            return Interval::parse(text, precision).map(Self::new);
        };
        let (interval, is_bounded) = Interval::parse_with_boundedness(bare, precision)?;
        match suffix.parse()? {
            Ill => Err(IntervalError::Decoration),
            Def | Dac | Com if interval.is_empty() => Err(IntervalError::Decoration),
            Com if !is_bounded => Err(IntervalError::Decoration),
            decoration => Ok(Self::with_decoration(interval, decoration)),
        }
    }
}

impl FromStr for Decorated<f64> {
    type Err = IntervalError;

    /// See [`Decorated::parse`].
    fn from_str(text: &str) -> Result<Self, IntervalError> {
        Self::parse(text, ())
    }
}

macro_rules! formats {
    ($($format:ident)*) => {$(
        /// As the bare interval, and then the decoration.
        impl<T: Scalar> fmt::$format for Decorated<T> {
            fn fmt(&self, formatter: &mut Formatter<'_>) -> fmt::Result {
                if self.is_nai() {
                    return formatter.write_str("[nai]");
                }
                fmt::$format::fmt(&self.interval, formatter)?;
                write!(formatter, "_{}", self.decoration.name())
            }
        }
    )*};
}

formats! { Debug Display LowerExp LowerHex }
