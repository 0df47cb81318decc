//! The forward functions: each is the bare one, with where it is defined and continuous.

use std::ops::{Add, Div, Mul, Neg, Sub};

use super::Decorated;
use super::Decoration::{self, Com, Dac, Def, Trv};
use crate::Round::{Down, Up};
use crate::{Interval, Scalar};

/// For a function that is continuous wherever it is defined.
fn where_defined(is_defined: bool) -> Decoration {
    if is_defined { Com } else { Trv }
}

/// Methods of the same names as the bare ones. Each has a test of its domain, or none.
macro_rules! continuous {
    ($($name:ident($x:ident $(, $other:ident)*) $(if $domain:expr)?;)*) => {$(
        #[doc = concat!("As [`Interval::", stringify!($name), "`].")]
        pub fn $name(&self $(, $other: &Self)*) -> Self {
            let operands = [self $(, $other)*];
            let ($x, $($other,)*) = (&self.interval, $(&$other.interval,)*);
            Self::derived($x.$name($($other),*), where_defined(true $(&& $domain)?), operands)
        }
    )*};
}

/// The same for functions that are constant between jumps. Each has a test of whether it jumps at a number.
macro_rules! stepwise {
    ($($name:ident jumps at |$at:ident| $jumps:expr;)*) => {$(
        #[doc = concat!("As [`Interval::", stringify!($name), "`].")]
        pub fn $name(&self) -> Self {
            self.stepwise(self.interval.$name(), |$at| $jumps)
        }
    )*};
}

fn is_whole<T: Scalar>(value: &T) -> bool {
    value.floor() == *value
}

fn is_tie<T: Scalar>(value: &T) -> bool {
    !is_whole(value) && is_whole(&value.add_round(value, Up))
}

impl<T: Scalar> Decorated<T> {
    continuous! {
        sqr(x); abs(x); exp(x); exp2(x); exp10(x); sin(x); cos(x); atan(x);
        sinh(x); cosh(x); tanh(x); asinh(x); min(x, other); max(x, other); hypot(x, other);
        mul_add(x, factor, addend);
        recip(x) if !x.contains_zero();
        sqrt(x) if !x.lo.below_zero();
        ln(x) if x.lo.above_zero();
        log2(x) if x.lo.above_zero();
        log10(x) if x.lo.above_zero();
        asin(x) if x.mag().to_f64(Up) <= 1.0;
        acos(x) if x.mag().to_f64(Up) <= 1.0;
        acosh(x) if x.lo.to_f64(Down) >= 1.0;
        atanh(x) if x.mag().to_f64(Down) < 1.0;
        pow(x, exponent) if x.lo.above_zero() || (x.lo.equals_zero() && exponent.lo.above_zero());
    }

    stepwise! {
        sign jumps at |x| x.equals_zero();
        floor jumps at |x| is_whole(x);
        ceil jumps at |x| is_whole(x);
        trunc jumps at |x| is_whole(x) && !x.equals_zero();
        round jumps at |x| is_tie(x);
        round_ties_even jumps at |x| is_tie(x);
    }

    fn stepwise(&self, value: Interval<T>, jumps_at: impl Fn(&T) -> bool) -> Self {
        let local = match value.is_point() {
            false => Def,
            true if jumps_at(&self.interval.lo) || jumps_at(&self.interval.hi) => Dac,
            true => Com,
        };
        Self::derived(value, local, [self])
    }

    /// As [`Interval::tan`].
    pub fn tan(&self) -> Self {
        let value = self.interval.tan();
        let local = where_defined(value.is_bounded());
        Self::derived(value, local, [self])
    }

    /// As [`Interval::powi`].
    pub fn powi(&self, exponent: i32) -> Self {
        let local = where_defined(exponent >= 0 || !self.interval.contains_zero());
        Self::derived(self.interval.powi(exponent), local, [self])
    }

    /// As [`Interval::root`].
    pub fn root(&self, degree: u32) -> Self {
        let local = where_defined(degree % 2 == 1 || !self.interval.lo.below_zero());
        Self::derived(self.interval.root(degree), local, [self])
    }

    /// As [`Interval::atan2`]. It jumps by a turn just below the negative axis.
    pub fn atan2(&self, x: &Self) -> Self {
        let (up, across) = (&self.interval, &x.interval);
        let local = match up.contains_zero() {
            true if across.contains_zero() => Trv,
            true if across.lo.below_zero() && up.lo.below_zero() => Def,
            true if across.lo.below_zero() => Dac,
            _ => Com,
        };
        Self::derived(up.atan2(across), local, [self, x])
    }

    /// As [`Interval::mul_rev_to_pair`]. Unless `other` holds zero, the first is a quotient.
    pub fn mul_rev_to_pair(&self, other: &Self) -> (Self, Self) {
        let (first, second) = self.interval.mul_rev_to_pair(&other.interval);
        let local = where_defined(!other.interval.contains_zero());
        (
            Self::derived(first, local, [self, other]),
            Self::derived(second, Trv, [self, other]),
        )
    }
}

impl<T: Scalar> Neg for &Decorated<T> {
    type Output = Decorated<T>;
    fn neg(self) -> Decorated<T> {
        Decorated::derived(-&self.interval, Com, [self])
    }
}

impl<T: Scalar> Neg for Decorated<T> {
    type Output = Self;
    fn neg(self) -> Self {
        -&self
    }
}

macro_rules! operator {
    ($name:ident $method:ident, |$right:ident| $is_defined:expr) => {
        impl<T: Scalar> $name for &Decorated<T> {
            type Output = Decorated<T>;
            fn $method(self, other: Self) -> Decorated<T> {
                let $right = &other.interval;
                let value = (&self.interval).$method($right);
                Decorated::derived(value, where_defined($is_defined), [self, other])
            }
        }

        impl<T: Scalar> $name for Decorated<T> {
            type Output = Self;
            fn $method(self, other: Self) -> Self {
                (&self).$method(&other)
            }
        }
    };
}

operator!(Add add, |term| true);
operator!(Sub sub, |term| true);
operator!(Mul mul, |factor| true);
operator!(Div div, |divisor| !divisor.contains_zero());
