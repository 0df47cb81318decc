//! The reductions of IEEE 1788, in an exact accumulator (Kulisch).

use num_bigint::BigInt;
use num_traits::{One, ToPrimitive};

use super::exact::decompose;
use crate::{Interval, Rational, Round, Scalar};

/// The last place of a product of two doubles is at least 2 to the minus this.
const PLACES: i32 = 2 * 1074;

/// A sum of doubles, or of their products, that is rounded only when it is read.
///
/// It reads as NaN if a term is NaN or `0 * ∞`, or if infinities of both signs occur.
///
/// ```
/// use geost_interval::ExactSum;
///
/// assert_eq!(ExactSum::of([1e300, 1.0, -1e300]).nearest(), 1.0);
/// assert_eq!(ExactSum::of_products([(3.0, 0.1), (-1.0, 0.3)]).nearest(), 2f64.powi(-55));
/// ```
#[derive(Clone, Debug, Default)]
pub struct ExactSum {
    /// In units of the last place.
    finite: BigInt,
    /// The sum of the terms that are not finite.
    special: f64,
}

impl ExactSum {
    /// The standard's `sum`.
    pub fn of(terms: impl IntoIterator<Item = f64>) -> Self {
        Self::of_products(terms.into_iter().map(|term| (term, 1.0)))
    }

    /// The standard's `sumAbs`.
    pub fn of_magnitudes(terms: impl IntoIterator<Item = f64>) -> Self {
        Self::of(terms.into_iter().map(f64::abs))
    }

    /// The standard's `sumSquare`.
    pub fn of_squares(terms: impl IntoIterator<Item = f64>) -> Self {
        Self::of_products(terms.into_iter().map(|term| (term, term)))
    }

    /// The standard's `dot`.
    pub fn of_products(pairs: impl IntoIterator<Item = (f64, f64)>) -> Self {
        let mut sum = Self::default();
        for (a, b) in pairs {
            if !(a.is_finite() && b.is_finite()) {
                sum.special += a * b;
                continue;
            }
            let ((a_digits, a_scale), (b_digits, b_scale)) = (decompose(a), decompose(b));
            let sign = if a.is_sign_negative() == b.is_sign_negative() {
                1
            } else {
                -1
            };
            let digits = sign * i128::from(a_digits) * i128::from(b_digits);
            sum.finite += BigInt::from(digits) << (a_scale + b_scale + PLACES);
        }
        sum
    }

    fn read(&self, round: impl FnOnce(&Rational) -> f64) -> f64 {
        if self.special != 0.0 {
            return self.special;
        }
        round(&Rational::new_raw(
            self.finite.clone(),
            BigInt::one() << PLACES,
        ))
    }

    /// The nearest double, with ties to even.
    pub fn nearest(&self) -> f64 {
        self.read(|value| value.to_f64().unwrap_or(f64::NAN))
    }

    /// The nearest double on one side.
    pub fn rounded(&self, round: Round) -> f64 {
        self.read(|value| f64::from_rational(value, (), round))
    }

    /// The nearest double that is no greater in magnitude.
    pub fn truncated(&self) -> f64 {
        let is_negative = self.finite < BigInt::ZERO;
        self.rounded(if is_negative { Round::Up } else { Round::Down })
    }

    /// The tightest interval around it. It is empty if a term is not finite.
    pub fn enclosure(&self) -> Interval {
        Interval::new(self.rounded(Round::Down), self.rounded(Round::Up))
    }
}
