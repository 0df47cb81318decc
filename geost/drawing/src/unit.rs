//! Units of length.

use std::fmt;
use std::str::FromStr;

/// A unit of length.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Unit {
    /// `mm`
    #[default]
    Millimetre,
    /// `cm`
    Centimetre,
    /// `m`
    Metre,
    /// `in`
    Inch,
    /// `ft`
    Foot,
    /// `pt`, 72 to the inch
    Point,
    /// `px`, 96 to the inch
    Pixel,
}

impl Unit {
    /// Its length in millimetres, as a numerator and a denominator.
    pub fn fraction(self) -> (u32, u32) {
        match self {
            Self::Millimetre => (1, 1),
            Self::Centimetre => (10, 1),
            Self::Metre => (1000, 1),
            Self::Inch => (127, 5),
            Self::Foot => (1524, 5),
            Self::Point => (127, 360),
            Self::Pixel => (127, 480),
        }
    }

    pub(crate) fn millimetres(self) -> f64 {
        let (numerator, denominator) = self.fraction();
        f64::from(numerator) / f64::from(denominator)
    }
}

impl fmt::Display for Unit {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Millimetre => "mm",
            Self::Centimetre => "cm",
            Self::Metre => "m",
            Self::Inch => "in",
            Self::Foot => "ft",
            Self::Point => "pt",
            Self::Pixel => "px",
        })
    }
}

/// Reads a symbol, a name or the marks `"` and `'`.
impl FromStr for Unit {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        let word = text.trim().trim_end_matches('.').to_lowercase();
        Ok(match word.replace("meter", "metre").as_str() {
            "mm" | "millimetre" | "millimetres" => Self::Millimetre,
            "cm" | "centimetre" | "centimetres" => Self::Centimetre,
            "m" | "metre" | "metres" => Self::Metre,
            "in" | "inch" | "inches" | "\"" | "″" | "”" | "''" => Self::Inch,
            "ft" | "foot" | "feet" | "'" | "′" | "’" => Self::Foot,
            "pt" => Self::Point,
            "px" => Self::Pixel,
            _ => return Err("expected mm, cm, m, in, ft, pt or px".to_owned()),
        })
    }
}
