//! The MPFR back end.

mod scalar;

use std::cmp::Ordering;
use std::fmt;

use rug::ops::AssignRound;
use rug::{Float, float};

use crate::Round::{self, Down, Up};
use crate::Scalar;

/// A binary floating-point number of any precision, on MPFR. Every operation is tightest, except
/// that a circular function of an angle beyond `2^(bits + 65536)` gives its whole range.
///
/// Its [`Precision`](Scalar::Precision) is a count of bits, which is kept within
/// [`MIN_BITS`](Self::MIN_BITS) and [`MAX_BITS`](Self::MAX_BITS). Each number carries its own: there
/// is no default precision or rounding mode.
///
/// ```
/// use geost_interval::{Interval, Mpfr, Round, Scalar};
///
/// let sine = Interval::<Mpfr>::pi(200).sin();
/// assert!(sine.contains_zero() && sine.width().to_f64(Round::Up) < 1e-59);
/// ```
#[derive(Clone, PartialEq, PartialOrd)]
pub struct Mpfr(Float);

impl Mpfr {
    /// The least precision.
    pub const MIN_BITS: u32 = 2;
    /// The greatest precision.
    pub const MAX_BITS: u32 = 1 << 24;

    /// The number as `rug` has it.
    pub fn as_float(&self) -> &Float {
        &self.0
    }

    fn rounded<V>(bits: u32, value: V, round: Round) -> Self
    where
        Float: AssignRound<V, Round = float::Round, Ordering = Ordering>,
    {
        Self(
            Float::with_val_round(
                bits.clamp(Self::MIN_BITS, Self::MAX_BITS),
                value,
                mode(round),
            )
            .0,
        )
    }

    fn joint_precision(&self, other: &Self) -> u32 {
        self.0.prec().max(other.0.prec())
    }

    fn changed(&self, change: impl FnOnce(&mut Float)) -> Self {
        let mut value = self.0.clone();
        change(&mut value);
        Self(value)
    }

    /// The same number, with +0 for −0.
    fn unsigned_zero(&self) -> Float {
        if self.0.is_zero() {
            Float::new(self.0.prec())
        } else {
            self.0.clone()
        }
    }

    /// Whether the angle can be reduced in reasonable time, which grows with its exponent. Past the
    /// limit, neighbours are many turns apart, so only the enclosure of a single point suffers.
    fn is_reducible_angle(&self) -> bool {
        self.binade() <= i64::from(self.precision()) + (1 << 16)
    }

    /// The binary exponent of a magnitude, with 0 and ∞ just past the ends of the range.
    fn binade(&self) -> i64 {
        match self.0.get_exp() {
            Some(exponent) => exponent.into(),
            None if self.0.is_zero() => i64::from(float::exp_min()) - 1,
            None => i64::from(float::exp_max()) + 1,
        }
    }
}

fn mode(round: Round) -> float::Round {
    match round {
        Down => float::Round::Down,
        Up => float::Round::Up,
    }
}

impl From<Float> for Mpfr {
    fn from(value: Float) -> Self {
        Self(value)
    }
}

impl From<Mpfr> for Float {
    fn from(value: Mpfr) -> Self {
        value.0
    }
}

impl fmt::Debug for Mpfr {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Debug::fmt(&self.0, formatter)
    }
}

impl fmt::Display for Mpfr {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(&self.0, formatter)
    }
}
