//! The whole multiples of an exact step.

use geost_interval::{Interval, Rational, Round, Scalar, float_state};

use crate::heading::Heading;

/// The whole multiples of a rational step.
///
/// A point such as 3 × 0.1 is no float, so the sweep works with the enclosure of each point and
/// loses none. Far from zero, where floats cannot tell neighbours apart, a grid is swept as if it
/// were continuous.
#[derive(Clone, Debug)]
pub struct Grid<T: Scalar = f64> {
    numerator: Interval<T>,
    denominator: Interval<T>,
    step: f64,
    /// Below this magnitude the enclosures of neighbouring points are well apart.
    resolved_below: f64,
}

impl<T: Scalar> Grid<T> {
    /// The multiples of `step`, or `None` unless it is positive.
    pub fn new(step: &Rational, precision: T::Precision) -> Option<Self> {
        float_state::with_default(|| {
            const GUARD_BITS: i32 = 6;
            if *step <= Rational::default() {
                return None;
            }
            let enclose = |value: Rational| Interval::<T>::from_rational(&value, precision);
            let mut numerator = enclose(step.numer().clone().into());
            let mut denominator = enclose(step.denom().clone().into());
            if !(numerator.is_point() && denominator.is_point()) {
                numerator = enclose(step.clone());
                denominator = Interval::point(T::one_at(precision));
            }
            let step = f64::from_rational(step, (), Round::Down);
            let bits = T::significand_bits(precision).min(1000) as i32;
            let resolved_below = if step.is_normal() {
                step * 2f64.powi(bits - GUARD_BITS)
            } else {
                0.0
            };
            Some(Self {
                numerator,
                denominator,
                step,
                resolved_below,
            })
        })
    }

    /// Narrows `side` to its first and last grid points, rounded outward. Empty if it has none.
    #[must_use]
    pub fn snap(&self, side: &Interval<T>) -> Interval<T> {
        float_state::with_default(|| {
            let Some((lo, hi)) = side.bounds() else {
                return side.clone();
            };
            let first = self.first(lo, Heading::Ascending, false);
            let last = self.first(hi, Heading::Descending, false);
            let lo = first.map_or_else(|| lo.clone(), |point| point.lo());
            let hi = last.map_or_else(|| hi.clone(), |point| point.hi());
            Interval::new(lo, hi).intersection(side)
        })
    }

    pub(crate) fn step(&self) -> f64 {
        self.step
    }

    pub(crate) fn resolves(&self, value: &T) -> bool {
        value.to_f64(Round::Up).abs() < self.resolved_below
    }

    /// Encloses the first point that the sweep meets from `start` on, or strictly after it.
    pub(crate) fn first(&self, start: &T, heading: Heading, strictly: bool) -> Option<Interval<T>> {
        match heading {
            Heading::Ascending => self.least_from(start, strictly),
            Heading::Descending => self
                .least_from(&start.negated(), strictly)
                .map(|point| -point),
        }
    }

    fn least_from(&self, start: &T, strictly: bool) -> Option<Interval<T>> {
        if !self.resolves(start) {
            return None;
        }
        let one = T::one_at(start.precision());
        let steps = &(&Interval::point(start.clone()) * &self.denominator) / &self.numerator;
        let mut index = steps.lo().floor();
        for _ in 0..4 {
            let product = &Interval::point(index.clone()) * &self.numerator;
            let point = &product / &self.denominator;
            // After a single rounding, an inexact value is strictly inside its enclosure.
            let below_its_upper_end = product.is_point() && !point.is_point();
            let passed = if strictly || below_its_upper_end {
                point.hi() <= *start
            } else {
                point.hi() < *start
            };
            if !passed {
                return point.non_empty();
            }
            index = index.add_round(&one, Round::Down);
        }
        None
    }
}
