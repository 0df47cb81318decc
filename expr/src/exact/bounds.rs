//! Intervals of dyadic numbers. Each result is rounded outward.

use std::cmp::{Ordering, max_by, min_by};

use num_bigint::{BigInt, Sign};

use super::dyadic::{Dyadic, Rounding};
use crate::Rational;

/// A closed, bounded interval that is not empty.
#[derive(Clone, Debug)]
pub(super) struct Bounds {
    pub lo: Dyadic,
    pub hi: Dyadic,
    /// The precision of results that have this interval as their first operand.
    pub bits: u32,
}

fn lesser(a: Dyadic, b: Dyadic) -> Dyadic {
    min_by(a, b, Dyadic::compare)
}

fn greater(a: Dyadic, b: Dyadic) -> Dyadic {
    max_by(a, b, Dyadic::compare)
}

impl Bounds {
    /// From a function that gives a bound for each direction of rounding.
    fn rounding(bits: u32, bound: impl Fn(Rounding) -> Dyadic) -> Self {
        Self {
            lo: bound(Rounding { bits, up: false }),
            hi: bound(Rounding { bits, up: true }),
            bits,
        }
    }

    pub fn point(value: &Dyadic, bits: u32) -> Self {
        Self::rounding(bits, |_| value.clone())
    }

    pub fn from_rational(value: &Rational, bits: u32) -> Self {
        let part = |whole: &BigInt| Dyadic::integer(whole.clone());
        Self::rounding(bits, |to| part(value.numer()).div(&part(value.denom()), to))
    }

    /// An integer, with the precision of `self`.
    pub fn integer(&self, value: impl Into<BigInt>) -> Self {
        Self::point(&Dyadic::integer(value), self.bits)
    }

    pub fn with_bits(&self, bits: u32) -> Self {
        Self {
            bits,
            ..self.clone()
        }
    }

    fn end(&self, upper: bool) -> &Dyadic {
        if upper { &self.hi } else { &self.lo }
    }

    /// The least `n` such that every member is less than `2^n` in magnitude.
    pub fn order(&self) -> i128 {
        self.lo.order().max(self.hi.order())
    }

    /// The same for the width.
    pub fn width_order(&self) -> i128 {
        self.hi
            .add(&self.lo.negated(), Rounding { bits: 8, up: true })
            .order()
    }

    /// The ways in which the least and the greatest member compare with an integer.
    pub fn against(&self, value: i32) -> (Ordering, Ordering) {
        let value = Dyadic::integer(value);
        (self.lo.compare(&value), self.hi.compare(&value))
    }

    /// How every member compares with 0, if they all agree.
    pub fn sign(&self) -> Option<Ordering> {
        let (lo, hi) = self.against(0);
        (lo == hi).then_some(lo)
    }

    /// The image under an increasing function, from enclosures of its values at both ends.
    pub fn through(&self, function: impl Fn(&Self) -> Option<Self>) -> Option<Self> {
        let at_lo = function(&Self::point(&self.lo, self.bits))?;
        if self.lo.compare(&self.hi).is_eq() {
            return Some(at_lo);
        }
        Some(Self {
            hi: function(&Self::point(&self.hi, self.bits))?.hi,
            ..at_lo
        })
    }

    pub fn neg(&self) -> Self {
        Self {
            lo: self.hi.negated(),
            hi: self.lo.negated(),
            bits: self.bits,
        }
    }

    /// `self * 2^power`.
    pub fn shifted(&self, power: i128) -> Self {
        Self::rounding(self.bits, |to| self.end(to.up).shifted(power))
    }

    pub fn abs(&self) -> Self {
        self.max(&self.neg()).max(&self.integer(0))
    }

    /// From minus to plus the largest magnitude.
    pub fn symmetric(&self) -> Self {
        let hi = self.abs().hi;
        Self {
            lo: hi.negated(),
            hi,
            bits: self.bits,
        }
    }

    pub fn min(&self, other: &Self) -> Self {
        Self::rounding(self.bits, |to| {
            lesser(self.end(to.up).clone(), other.end(to.up).clone())
        })
    }

    pub fn max(&self, other: &Self) -> Self {
        self.neg().min(&other.neg()).neg()
    }

    /// The ceiling if `up`, and otherwise the floor.
    pub fn whole(&self, up: bool) -> Self {
        Self::rounding(self.bits, |to| self.end(to.up).clone().coarsened(0, up))
    }

    pub fn add(&self, other: &Self) -> Self {
        Self::rounding(self.bits, |to| self.end(to.up).add(other.end(to.up), to))
    }

    pub fn sub(&self, other: &Self) -> Self {
        self.add(&other.neg())
    }

    /// The hull of a product or quotient. `reversing` if it falls as a positive `other` grows.
    fn corners(
        &self,
        other: &Self,
        reversing: bool,
        op: fn(&Dyadic, &Dyadic, Rounding) -> Dyadic,
    ) -> Self {
        Self::rounding(self.bits, |to| {
            if other.lo.sign() == Sign::Plus {
                let own = self.end(to.up);
                return op(
                    own,
                    other.end(to.up ^ reversing ^ (own.sign() == Sign::Minus)),
                    to,
                );
            }
            let extreme = if to.up { greater } else { lesser };
            let side = |own| extreme(op(own, &other.lo, to), op(own, &other.hi, to));
            extreme(side(&self.lo), side(&self.hi))
        })
    }

    pub fn mul(&self, other: &Self) -> Self {
        self.corners(other, false, Dyadic::mul)
    }

    /// Gives `None` if the divisor holds 0.
    pub fn div(&self, divisor: &Self) -> Option<Self> {
        divisor
            .sign()
            .is_some_and(Ordering::is_ne)
            .then(|| self.corners(divisor, true, Dyadic::div))
    }

    /// Divides by a count that is not 0.
    pub fn over(&self, count: u64) -> Self {
        self.corners(&self.integer(count), true, Dyadic::div)
    }

    pub fn sqr(&self) -> Self {
        let magnitude = self.abs();
        Self::rounding(self.bits, |to| {
            magnitude.end(to.up).mul(magnitude.end(to.up), to)
        })
    }

    /// The square roots of the members that are not negative, of which there must be one.
    pub fn sqrt(&self) -> Self {
        Self::rounding(self.bits, |to| {
            greater(self.end(to.up).clone(), Dyadic::integer(0)).sqrt(to)
        })
    }

    /// Gives `None` for a negative power of an interval that holds 0.
    pub fn powi(&self, exponent: i32) -> Option<Self> {
        let count = exponent.unsigned_abs();
        let places = (0..u32::BITS - count.leading_zeros()).rev();
        let power = places.fold(self.integer(1), |power, place| {
            if count >> place & 1 == 1 {
                power.sqr().mul(self)
            } else {
                power.sqr()
            }
        });
        if exponent < 0 {
            self.integer(1).div(&power)
        } else {
            Some(power)
        }
    }
}
