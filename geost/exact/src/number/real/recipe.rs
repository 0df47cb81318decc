//! How a number was made, kept so that it can be worked out again with more care.

use std::collections::HashMap;
use std::sync::{Arc, OnceLock};

use geost_expr::Expr;
use geost_interval::Rational;

use super::Real;
use crate::number::fraction::Fraction;
use crate::number::surd::{self, Surd};

#[derive(Debug)]
pub(in crate::number) struct Recipe {
    operation: Operation,
    exact: OnceLock<Option<Surd>>,
}

#[derive(Debug)]
pub(in crate::number) enum Operation {
    Fraction(Fraction),
    /// A constant with no form in square roots.
    Given(Expr),
    /// The sine of an angle in degrees.
    Sine(Arc<Rational>),
    Negate(Real),
    /// Of a number that is not negative.
    Root(Real),
    Add(Real, Real),
    Subtract(Real, Real),
    Multiply(Real, Real),
    Divide(Real, Real),
    Greater(Real, Real),
}

impl Recipe {
    pub(in crate::number) fn new(operation: Operation) -> Arc<Self> {
        Arc::new(Self {
            operation,
            exact: OnceLock::new(),
        })
    }

    fn work_out(&self) -> Option<Surd> {
        let value = match &self.operation {
            Operation::Fraction(value) => Surd::Fraction(value.clone()),
            Operation::Given(_) | Operation::Sine(_) => return None,
            Operation::Negate(a) => a.surd()?.negated(),
            Operation::Root(a) => a.surd()?.root()?,
            Operation::Add(a, b) => a.surd()?.plus(&b.surd()?),
            Operation::Subtract(a, b) => a.surd()?.minus(&b.surd()?),
            Operation::Multiply(a, b) => match (a.surd(), b.surd()) {
                (Some(surd::ZERO), _) | (_, Some(surd::ZERO)) => surd::ZERO,
                (a, b) => a?.times(&b?),
            },
            Operation::Divide(a, b) => a.surd()?.times(&b.surd()?.reciprocal()?),
            Operation::Greater(a, b) => {
                let (a, b) = (a.surd()?, b.surd()?);
                let difference = Some(a.minus(&b)).filter(Surd::is_manageable)?;
                if difference.sign().is_ge() { a } else { b }
            }
        };
        Some(value).filter(Surd::is_manageable)
    }
}

impl Real {
    /// The exact value, if a few square roots spell it.
    pub(in crate::number) fn surd(&self) -> Option<Surd> {
        match self.recipe() {
            Some(recipe) => recipe.exact.get_or_init(|| recipe.work_out()).clone(),
            None => Fraction::of_double(self.double()?).map(Surd::Fraction),
        }
    }

    /// The exact value as an expression. A rough number has none.
    pub(in crate::number) fn expression(&self) -> Option<Expr> {
        self.spelled(&mut HashMap::new())
    }

    fn spelled(&self, known: &mut HashMap<*const Recipe, Expr>) -> Option<Expr> {
        if let Some(Surd::Fraction(value)) = self.surd() {
            return Some(Expr::constant(value.rational().into_owned()));
        }
        let recipe = self.recipe()?;
        if let Some(expression) = known.get(&Arc::as_ptr(recipe)) {
            return Some(expression.clone());
        }
        let expression = match &recipe.operation {
            Operation::Fraction(value) => Expr::constant(value.rational().into_owned()),
            Operation::Given(value) => value.clone(),
            Operation::Sine(degrees) => (Expr::from(&**degrees) / 180 * Expr::pi()).sin(),
            Operation::Negate(a) => -a.spelled(known)?,
            // An enclosure of the radicand may dip below zero.
            Operation::Root(a) => a.spelled(known)?.max(0).sqrt(),
            Operation::Add(a, b) => a.spelled(known)? + b.spelled(known)?,
            Operation::Subtract(a, b) => a.spelled(known)? - b.spelled(known)?,
            Operation::Multiply(a, b) => a.spelled(known)? * b.spelled(known)?,
            Operation::Divide(a, b) => a.spelled(known)? / b.spelled(known)?,
            Operation::Greater(a, b) => a.spelled(known)?.max(b.spelled(known)?),
        };
        known.insert(Arc::as_ptr(recipe), expression.clone());
        Some(expression)
    }
}
