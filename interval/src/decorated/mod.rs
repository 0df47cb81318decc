//! The decorated intervals of IEEE 1788 (clause 11).

mod functions;
mod sets;
mod text;

use crate::{Interval, Scalar};

/// What is known of the computation that gave an interval. A greater one says more.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Decoration {
    /// Ill-formed: it comes from something that is not an interval.
    Ill,
    /// Trivial: nothing is known.
    Trv,
    /// The function is defined on the whole box, which is not empty.
    Def,
    /// Also, its restriction to the box is continuous.
    Dac,
    /// Common: also, it is continuous at each point of the box, and every step was bounded.
    Com,
}

/// An interval with a [`Decoration`], which every operation carries on.
///
/// It has the operations of [`Interval`] that IEEE 1788 requires, by the same names.
///
/// ```
/// use geost_interval::{Decorated, Decoration, Interval};
///
/// let of = |lo, hi| Decorated::new(Interval::new(lo, hi));
/// assert_eq!((of(1.0, 4.0).sqrt() + of(0.0, 1.0)).to_string(), "[1, 3]_com");
/// assert_eq!(of(0.5, 1.5).floor().decoration(), Decoration::Def); // it jumps
/// assert_eq!(of(-1.0, 4.0).sqrt().decoration(), Decoration::Trv); // undefined below 0
/// ```
#[derive(Clone, Copy)]
pub struct Decorated<T = f64> {
    interval: Interval<T>,
    decoration: Decoration,
}

impl<T: Scalar> Decorated<T> {
    /// An input of a computation, with the greatest decoration that suits it: `newDec`.
    pub fn new(interval: Interval<T>) -> Self {
        Self::with_decoration(interval, Decoration::Com)
    }

    /// With this decoration, or the greatest below it that suits the interval: `setDec`.
    pub fn with_decoration(interval: Interval<T>, decoration: Decoration) -> Self {
        let most = match decoration {
            Decoration::Ill => return Self::nai(interval.precision()),
            _ if interval.is_empty() => Decoration::Trv,
            _ if interval.is_bounded() => Decoration::Com,
            _ => Decoration::Dac,
        };
        let decoration = decoration.min(most);
        Self {
            interval,
            decoration,
        }
    }

    /// The reals from `lo` to `hi`, or [NaI](Self::nai) if there are none.
    pub fn from_bounds(lo: T, hi: T) -> Self {
        let precision = lo.precision();
        Interval::try_new(lo, hi).map_or_else(|_| Self::nai(precision), Self::new)
    }

    /// Not an interval. Every operation on it gives it again, every number of it is NaN, and every
    /// comparison with it is false.
    pub fn nai(precision: T::Precision) -> Self {
        Self {
            interval: Interval::empty(precision),
            decoration: Decoration::Ill,
        }
    }

    /// Whether it is not an interval.
    pub fn is_nai(&self) -> bool {
        self.decoration == Decoration::Ill
    }

    /// The bare interval, which is empty for NaI.
    pub fn interval(&self) -> &Interval<T> {
        &self.interval
    }

    /// What is known of its computation.
    pub fn decoration(&self) -> Decoration {
        self.decoration
    }

    /// The tightest interval of doubles around this one. An overflow lowers `Com` to `Dac`.
    pub fn to_f64(&self) -> Decorated<f64> {
        Decorated::with_decoration(self.interval.to_f64(), self.decoration)
    }

    /// The result of a function that is as good as `local` on the operands.
    fn derived<const N: usize>(
        value: Interval<T>,
        local: Decoration,
        operands: [&Self; N],
    ) -> Self {
        let least = operands
            .iter()
            .fold(local, |least, x| least.min(x.decoration));
        Self::with_decoration(value, least)
    }
}

impl<T: Scalar> From<Interval<T>> for Decorated<T> {
    fn from(interval: Interval<T>) -> Self {
        Self::new(interval)
    }
}
