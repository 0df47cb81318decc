//! Serialization as exact text, since formats such as JSON have no infinity and may misround.

use serde::de::Error;
use serde::{Deserialize, Deserializer, Serialize, Serializer};

use crate::{Interval, IntervalBox};

/// A string with the exact bounds in hexadecimal.
impl Serialize for Interval<f64> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_str(&format_args!("{self:x}"))
    }
}

/// Any string that [`Interval::parse`] reads.
impl<'de> Deserialize<'de> for Interval<f64> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        String::deserialize(deserializer)?
            .parse()
            .map_err(D::Error::custom)
    }
}

/// A pair: the bits of precision, and a string with the bounds in hexadecimal.
#[cfg(feature = "mpfr")]
impl Serialize for Interval<crate::Mpfr> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let bits = self.lo.as_float().prec().max(self.hi.as_float().prec());
        (bits, format!("{self:x}")).serialize(serializer)
    }
}

#[cfg(feature = "mpfr")]
impl<'de> Deserialize<'de> for Interval<crate::Mpfr> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let (bits, text) = <(u32, String)>::deserialize(deserializer)?;
        Self::parse(&text, bits).map_err(D::Error::custom)
    }
}

/// The sequence of the sides.
impl<T> Serialize for IntervalBox<T>
where
    Interval<T>: Serialize,
{
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_seq(self)
    }
}

impl<'de, T> Deserialize<'de> for IntervalBox<T>
where
    Interval<T>: Deserialize<'de>,
{
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        Vec::deserialize(deserializer).map(Self::from)
    }
}
