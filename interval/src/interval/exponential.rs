//! Exponentials, logarithms, and the hyperbolic functions with their inverses.

use crate::{Elementary, Interval, Scalar};

impl<T: Scalar> Interval<T> {
    /// `e^x`. Range `(0, ∞)`.
    pub fn exp(&self) -> Self {
        self.rising(Elementary::Exp)
    }

    /// `2^x`. Range `(0, ∞)`.
    pub fn exp2(&self) -> Self {
        self.rising(Elementary::Exp2)
    }

    /// `10^x`. Range `(0, ∞)`.
    pub fn exp10(&self) -> Self {
        self.rising(Elementary::Exp10)
    }

    /// The natural logarithm. Domain `(0, ∞)`.
    pub fn ln(&self) -> Self {
        self.logarithm(Elementary::Ln)
    }

    /// The logarithm to base 2. Domain `(0, ∞)`.
    pub fn log2(&self) -> Self {
        self.logarithm(Elementary::Log2)
    }

    /// The logarithm to base 10. Domain `(0, ∞)`.
    pub fn log10(&self) -> Self {
        self.logarithm(Elementary::Log10)
    }

    /// The hyperbolic sine.
    pub fn sinh(&self) -> Self {
        self.rising(Elementary::Sinh)
    }

    /// The hyperbolic cosine. Range `[1, ∞)`.
    pub fn cosh(&self) -> Self {
        self.abs().rising(Elementary::Cosh)
    }

    /// The hyperbolic tangent. Range `(−1, 1)`.
    pub fn tanh(&self) -> Self {
        self.rising(Elementary::Tanh)
    }

    /// The inverse hyperbolic sine.
    pub fn asinh(&self) -> Self {
        self.rising(Elementary::Asinh)
    }

    /// The inverse hyperbolic cosine. Domain `[1, ∞)`, range `[0, ∞)`.
    pub fn acosh(&self) -> Self {
        self.clamped(1.0, f64::INFINITY).rising(Elementary::Acosh)
    }

    /// The inverse hyperbolic tangent. Domain `(−1, 1)`.
    pub fn atanh(&self) -> Self {
        let Self { lo, hi } = self.clamped(-1.0, 1.0).rising(Elementary::Atanh);
        // At an end of the domain alone, both bounds are the same infinity.
        Self::new(lo, hi)
    }

    fn logarithm(&self, function: Elementary) -> Self {
        if self.hi.above_zero() {
            self.non_negative_part().rising(function)
        } else {
            self.emptied()
        }
    }

    pub(super) fn rising(&self, function: Elementary) -> Self {
        self.increasing(|bound, round| bound.apply(function, round))
    }

    pub(super) fn clamped(&self, lo: f64, hi: f64) -> Self {
        self.intersection(&self.constant(lo, hi))
    }
}
