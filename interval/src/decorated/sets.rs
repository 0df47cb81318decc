//! The operations that are no function of reals: sets, reverses, numbers and comparisons.

use super::Decorated;
use super::Decoration::Trv;
use crate::Round::Up;
use crate::{Interval, Overlap, Scalar};

macro_rules! trivial {
    ($($name:ident($($other:ident),*))*) => {$(
        #[doc = concat!("As [`Interval::", stringify!($name), "`], with the trivial decoration.")]
        pub fn $name(&self $(, $other: &Self)*) -> Self {
            Self::derived(self.interval.$name($(&$other.interval),*), Trv, [self $(, $other)*])
        }
    )*};
}

macro_rules! numbers {
    ($($name:ident)*) => {$(
        #[doc = concat!("As [`Interval::", stringify!($name), "`], and NaN for NaI.")]
        pub fn $name(&self) -> T {
            let nan = || T::from_f64(f64::NAN, self.interval.precision(), Up);
            self.bare().map_or_else(nan, Interval::$name)
        }
    )*};
}

macro_rules! tests {
    ($($name:ident($($other:ident)?))*) => {$(
        #[doc = concat!("As [`Interval::", stringify!($name), "`], and false for NaI.")]
        pub fn $name(&self $(, $other: &Self)?) -> bool {
            !self.is_nai() $(&& !$other.is_nai())? && self.interval.$name($(&$other.interval)?)
        }
    )*};
}

impl<T: Scalar> Decorated<T> {
    trivial! {
        intersection(other) hull(other) cancel_minus(other) cancel_plus(other)
        sqr_rev(x) abs_rev(x) sin_rev(x) cos_rev(x) tan_rev(x) cosh_rev(x) mul_rev(other, x)
        pow_rev_base(exponent, base) pow_rev_exponent(base, exponent)
        atan2_rev_y(x, y) atan2_rev_x(y, x)
    }

    numbers! { lo hi mid rad width mag mig }

    tests! {
        is_empty() is_entire() is_point() is_bounded()
        is_subset(other) is_interior(other) is_disjoint(other)
        less(other) strictly_less(other) precedes(other) strictly_precedes(other)
    }

    fn bare(&self) -> Option<&Interval<T>> {
        (!self.is_nai()).then_some(&self.interval)
    }

    /// As [`Interval::powi_rev`], with the trivial decoration.
    pub fn powi_rev(&self, exponent: i32, x: &Self) -> Self {
        Self::derived(
            self.interval.powi_rev(exponent, &x.interval),
            Trv,
            [self, x],
        )
    }

    /// As [`Interval::contains`].
    pub fn contains(&self, value: &T) -> bool {
        self.interval.contains(value)
    }

    /// As [`Interval::overlap`], and `None` for NaI.
    pub fn overlap(&self, other: &Self) -> Option<Overlap> {
        Some(self.bare()?.overlap(other.bare()?))
    }
}

/// Equality as sets, whatever the decorations. Like NaN, NaI equals nothing.
impl<T: Scalar> PartialEq for Decorated<T> {
    fn eq(&self, other: &Self) -> bool {
        self.bare().is_some() && self.bare() == other.bare()
    }
}
