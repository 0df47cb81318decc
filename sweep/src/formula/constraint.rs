//! A formula as an inflater.

use geost_expr::Formula;
use geost_inner_inflate::{BuildError, FormulaInflater, Scratch};
use geost_interval::{Interval, Scalar};

use crate::Inflater;

/// Forbids the points where a formula is false or undefined.
#[derive(Clone, Debug)]
pub struct FormulaConstraint<T: Scalar = f64> {
    inflater: FormulaInflater<T>,
    scratch: Scratch<T>,
    grows: bool,
}

impl<T: Scalar> FormulaConstraint<T> {
    /// Compiles a formula for boxes whose sides are `variables`, in that order. The precision is
    /// `()` for `f64`.
    pub fn new(
        formula: &Formula,
        variables: &[impl AsRef<str>],
        precision: T::Precision,
    ) -> Result<Self, BuildError> {
        FormulaInflater::new(formula, variables, precision).map(Self::from)
    }

    /// Adds the pass of [`FormulaInflater::forbidden_grown`]: where variables repeat, the sweep then
    /// takes fewer and dearer steps.
    #[must_use]
    pub fn with_growth(mut self) -> Self {
        self.grows = true;
        self
    }
}

impl<T: Scalar> From<FormulaInflater<T>> for FormulaConstraint<T> {
    fn from(inflater: FormulaInflater<T>) -> Self {
        Self {
            inflater,
            scratch: Scratch::default(),
            grows: false,
        }
    }
}

impl<T: Scalar> Inflater<T> for FormulaConstraint<T> {
    #[inline]
    fn inflate(&mut self, anchor: &[Interval<T>], area: &mut [Interval<T>]) -> bool {
        if self.grows {
            self.inflater
                .forbidden_grown(anchor, area, &mut self.scratch)
        } else {
            self.inflater.forbidden(anchor, area, &mut self.scratch)
        }
    }
}
