//! A formula as an inflater.

use geost_expr::{Formula, FormulaTape};
use geost_inner_inflate::{BuildError, FormulaInflater, Scratch};
use geost_interval::{Interval, Round, Scalar};

use crate::{Inflater, WorkingArea};

type Reach = [[f64; 2]; 3];

const EVERYWHERE: Reach = [[f64::NEG_INFINITY, f64::INFINITY]; 3];

/// Forbids the points where a formula is false or undefined.
#[derive(Clone, Debug)]
pub struct FormulaConstraint<T: Scalar = f64> {
    inflater: FormulaInflater<T>,
    scratch: Scratch<T>,
    grows: bool,
    /// The first sides of a box around all that it forbids, kept inline for a quick scan.
    reach: Reach,
}

impl<T: Scalar> FormulaConstraint<T> {
    /// Compiles a formula for boxes whose sides are `variables`, in that order. The precision is
    /// `()` for `f64`.
    pub fn new(
        formula: &Formula,
        variables: &[impl AsRef<str>],
        precision: T::Precision,
    ) -> Result<Self, BuildError> {
        let mut constraint = Self::from(FormulaInflater::new(formula, variables, precision)?);
        constraint.reach = reach::<T>(formula, variables, precision).unwrap_or(EVERYWHERE);
        Ok(constraint)
    }

    /// Adds the pass of [`FormulaInflater::forbidden_grown`]: where variables repeat, the sweep then
    /// takes fewer and dearer steps.
    #[must_use]
    pub fn with_growth(mut self) -> Self {
        self.grows = true;
        self
    }

    #[inline(never)]
    fn attempt(&mut self, source: usize, work: &mut WorkingArea<T>) {
        work.attempt(source, |anchor, area| self.inflate(anchor, area));
    }
}

/// A box around the points where a formula that is defined everywhere is false.
fn reach<T: Scalar>(
    formula: &Formula,
    variables: &[impl AsRef<str>],
    precision: T::Precision,
) -> Option<Reach> {
    formula
        .comparisons()
        .iter()
        .all(|(left, _, right)| left.is_total() && right.is_total())
        .then_some(())?;
    let negation = FormulaTape::<T>::compile(&!formula.clone(), variables, precision).ok()?;
    let mut reach = vec![Interval::entire(precision); variables.len()];
    negation
        .contract(&mut reach, &mut geost_expr::Scratch::default())
        .then_some(())?;
    let ends = |side: &Interval<T>| [side.lo().to_f64(Round::Down), side.hi().to_f64(Round::Up)];
    Some(std::array::from_fn(|side| {
        reach.get(side).map_or(EVERYWHERE[side], ends)
    }))
}

impl<T: Scalar> From<FormulaInflater<T>> for FormulaConstraint<T> {
    fn from(inflater: FormulaInflater<T>) -> Self {
        Self {
            inflater,
            scratch: Scratch::default(),
            grows: false,
            reach: EVERYWHERE,
        }
    }
}

impl<T: Scalar> Inflater<T> for FormulaConstraint<T> {
    fn inflate(&mut self, anchor: &[Interval<T>], area: &mut [Interval<T>]) -> bool {
        if self.grows {
            self.inflater
                .forbidden_grown(anchor, area, &mut self.scratch)
        } else {
            self.inflater.forbidden(anchor, area, &mut self.scratch)
        }
    }

    /// Most constraints are far from the anchor, and comparing costs far less than evaluating.
    #[inline]
    fn propose(&mut self, source: usize, work: &mut WorkingArea<T>) {
        // One branch that is seldom taken, where a test for each end would be taken at random.
        let sides = work.rough_anchor.iter().zip(&self.reach);
        let excess = sides.map(|(at, [lo, hi])| greater(lo - at, at - hi));
        if excess.fold(0.0, |most, excess| greater(excess, most)) <= 0.0 {
            self.attempt(source, work);
        }
    }
}

/// `second` if either is NaN.
#[inline]
fn greater(first: f64, second: f64) -> f64 {
    if first > second { first } else { second }
}
