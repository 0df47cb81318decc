//! `+ - * /` on values and references, and with plain doubles.

use std::ops::{Add, AddAssign, Div, DivAssign, Mul, MulAssign, Neg, Sub, SubAssign};

use crate::{Interval, Scalar};

impl<T: Scalar> Neg for &Interval<T> {
    type Output = Interval<T>;
    #[inline]
    fn neg(self) -> Interval<T> {
        Interval::raw(self.hi.negated(), self.lo.negated())
    }
}

impl<T: Scalar> Neg for Interval<T> {
    type Output = Self;
    #[inline]
    fn neg(self) -> Self {
        -&self
    }
}

#[inline]
fn subtract<T: Scalar>(x: &Interval<T>, y: &Interval<T>) -> Interval<T> {
    T::interval_add(x, &-y)
}

macro_rules! operator {
    ($name:ident $method:ident, $assign:ident $assign_method:ident, $apply:expr) => {
        operator!(@pair $name $method, $apply, Interval<T>, Interval<T>);
        operator!(@pair $name $method, $apply, Interval<T>, &Interval<T>);
        operator!(@pair $name $method, $apply, &Interval<T>, Interval<T>);
        operator!(@pair $name $method, $apply, &Interval<T>, &Interval<T>);

        impl<T: Scalar> $assign for Interval<T> {
            #[inline]
            fn $assign_method(&mut self, other: Self) {
                *self = $apply(self, &other);
            }
        }
        impl<T: Scalar> $assign<&Self> for Interval<T> {
            #[inline]
            fn $assign_method(&mut self, other: &Self) {
                *self = $apply(self, other);
            }
        }
        impl $assign<f64> for Interval<f64> {
            #[inline]
            fn $assign_method(&mut self, other: f64) {
                self.$assign_method(Self::point(other));
            }
        }
        operator!(@double $name $method, Interval<f64>);
        operator!(@double $name $method, &Interval<f64>);
    };
    (@double $name:ident $method:ident, $interval:ty) => {
        impl $name<f64> for $interval {
            type Output = Interval<f64>;
            #[inline]
            fn $method(self, other: f64) -> Interval<f64> {
                self.$method(Interval::point(other))
            }
        }
        impl $name<$interval> for f64 {
            type Output = Interval<f64>;
            #[inline]
            fn $method(self, other: $interval) -> Interval<f64> {
                Interval::point(self).$method(other)
            }
        }
    };
    (@pair $name:ident $method:ident, $apply:expr, $left:ty, $right:ty) => {
        impl<T: Scalar> $name<$right> for $left {
            type Output = Interval<T>;
            #[inline]
            fn $method(self, other: $right) -> Interval<T> {
                $apply(&self, &other)
            }
        }
    };
}

operator!(Add add, AddAssign add_assign, T::interval_add);
operator!(Sub sub, SubAssign sub_assign, subtract::<T>);
operator!(Mul mul, MulAssign mul_assign, T::interval_mul);
operator!(Div div, DivAssign div_assign, T::interval_div);
