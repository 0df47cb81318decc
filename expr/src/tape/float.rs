//! Values and gradients in plain floats. They guide a search, and prove nothing.

use num_traits::ToPrimitive;

use super::compile::{Names, Program};
use super::formula::flatten;
use super::pass::{self, Adjoint};
use super::plan::Plan;
use super::{Clause, CompileError};
use crate::calculus::Algebra;
use crate::simplify::simplify_all;
use crate::{BinaryOp, Expr, Formula, Relation, UnaryOp};

/// An expression, or the violation of a formula, compiled for plain `f64` arithmetic.
///
/// Results are rounded to nearest and carry no guarantee. A point is a slice with one number for
/// each variable name; those that a short slice lacks are NaN.
#[derive(Clone, Debug)]
pub struct FloatTape {
    plan: Plan,
    constants: Vec<f64>,
    /// The slot of each comparison's violation.
    roots: Vec<u32>,
    /// Empty for an expression.
    clauses: Vec<Clause>,
}

/// Working memory for any [`FloatTape`]. Once it has grown, evaluation allocates nothing.
#[derive(Clone, Debug, Default)]
pub struct FloatScratch {
    values: Vec<f64>,
    adjoints: Vec<f64>,
    clauses: Vec<Active>,
}

/// A result, and the slot that it came from.
type Active = (f64, Option<u32>);

impl FloatTape {
    /// Compiles an expression. Its value is NaN where it is undefined.
    ///
    /// # Errors
    ///
    /// If the expression has a variable that is not listed.
    pub fn compile(expr: &Expr, variables: &[impl AsRef<str>]) -> Result<Self, CompileError> {
        let names = Names::new(variables);
        let expr = &names.adopt(expr)?;
        Ok(Self::lower(std::slice::from_ref(expr), Vec::new(), &names))
    }

    /// Compiles the signed violation of a formula: positive where it fails, negative where it
    /// holds with room to spare, and never NaN.
    ///
    /// | Formula | Violation |
    /// |---|---|
    /// | `a <= b`, `a < b` | `a - b` |
    /// | `a >= b`, `a > b` | `b - a` |
    /// | `a == b`, `a != b` | `abs(a - b)`, `-abs(a - b)` |
    /// | `and`, `or` | the greatest, the least of its members |
    /// | `false`, an undefined comparison | infinity, with a gradient of 0 |
    ///
    /// # Errors
    ///
    /// If the formula has a variable that is not listed.
    pub fn violation(
        formula: &Formula,
        variables: &[impl AsRef<str>],
    ) -> Result<Self, CompileError> {
        let names = Names::new(variables);
        let formula = &names.adopt_formula(formula)?;
        let (clauses, violations) = flatten(formula, |a, relation, b| match relation {
            Relation::Lt | Relation::Le => a - b,
            Relation::Gt | Relation::Ge => b - a,
            Relation::Eq => (a - b).abs(),
            Relation::Ne => -(a - b).abs(),
        });
        Ok(Self::lower(&violations, clauses, &names))
    }

    fn lower(roots: &[Expr], clauses: Vec<Clause>, names: &Names<'_>) -> Self {
        let Program {
            instructions,
            constants,
            roots,
        } = Program::<f64>::new(&simplify_all(roots), names, ());
        let constants = constants.iter().map(|(expr, enclosure)| {
            expr.as_rational()
                .and_then(ToPrimitive::to_f64)
                .unwrap_or(enclosure.mid())
        });
        Self {
            plan: Plan::new(instructions, &roots),
            constants: constants.collect(),
            roots,
            clauses,
        }
    }

    /// The value at a point.
    pub fn value(&self, point: &[f64], scratch: &mut FloatScratch) -> f64 {
        self.run(point, scratch).0
    }

    /// The value at a point, which it returns, and its partial derivatives, by reverse mode.
    ///
    /// At a kink the gradient lies between those of the two sides. A slope that does not exist
    /// counts as 0, so `sqrt(x^2 + y^2)` has the gradient 0 at the origin. So has any undefined
    /// value.
    pub fn value_and_gradient(
        &self,
        point: &[f64],
        gradient: &mut [f64],
        scratch: &mut FloatScratch,
    ) -> f64 {
        let (value, slot) = self.run(point, scratch);
        match slot {
            Some(slot) if !value.is_nan() => {
                let values = &scratch.values[..self.plan.instructions.len()];
                pass::backward(
                    &self.plan,
                    &self.constants,
                    values,
                    slot as usize,
                    &mut scratch.adjoints,
                    gradient,
                );
            }
            _ => gradient.fill(0.0),
        }
        value
    }

    fn run(&self, point: &[f64], scratch: &mut FloatScratch) -> Active {
        let values = pass::room(&mut scratch.values, self.plan.instructions.len(), || 0.0);
        pass::forward(&self.plan, &self.constants, point, || f64::NAN, values);
        let root = |index: usize| (values[self.roots[index] as usize], Some(self.roots[index]));
        scratch.clauses.clear();
        for clause in &self.clauses {
            let extreme = |members: &[usize], sign: f64| {
                let members = members.iter().map(|&member| scratch.clauses[member]);
                members.fold((-sign * f64::INFINITY, None), |best, next| {
                    if sign * next.0 > sign * best.0 {
                        next
                    } else {
                        best
                    }
                })
            };
            scratch.clauses.push(match clause {
                Clause::Compare(index) if root(*index).0.is_nan() => (f64::INFINITY, None),
                Clause::Compare(index) => root(*index),
                Clause::And(members) => extreme(members, 1.0),
                Clause::Or(members) => extreme(members, -1.0),
            });
        }
        scratch.clauses.last().copied().unwrap_or_else(|| root(0))
    }
}

#[inline(always)]
fn only_if(defined: bool, value: f64) -> f64 {
    if defined { value } else { f64::NAN }
}

/// Whatever is undefined is NaN, and NaN passes through every operation.
impl Algebra for f64 {
    #[inline(always)]
    fn integer(&self, value: i32) -> Self {
        value.into()
    }

    #[inline(always)]
    fn unary(&self, op: UnaryOp) -> Self {
        let x = *self;
        match op {
            UnaryOp::Neg => -x,
            UnaryOp::Sqr => x * x,
            UnaryOp::Sqrt => x.sqrt(),
            UnaryOp::Recip => only_if(x != 0.0, x.recip()),
            UnaryOp::Abs => x.abs(),
            UnaryOp::Sign if x == 0.0 => 0.0,
            UnaryOp::Sign => x.signum(),
            UnaryOp::Floor => x.floor(),
            UnaryOp::Ceil => x.ceil(),
            UnaryOp::Exp => x.exp(),
            UnaryOp::Exp2 => x.exp2(),
            UnaryOp::Exp10 => 10f64.powf(x),
            UnaryOp::Ln => only_if(x > 0.0, x.ln()),
            UnaryOp::Log2 => only_if(x > 0.0, x.log2()),
            UnaryOp::Log10 => only_if(x > 0.0, x.log10()),
            UnaryOp::Sin => x.sin(),
            UnaryOp::Cos => x.cos(),
            UnaryOp::Tan => x.tan(),
            UnaryOp::Asin => x.asin(),
            UnaryOp::Acos => x.acos(),
            UnaryOp::Atan => x.atan(),
            UnaryOp::Sinh => x.sinh(),
            UnaryOp::Cosh => x.cosh(),
            UnaryOp::Tanh => x.tanh(),
            UnaryOp::Asinh => x.asinh(),
            UnaryOp::Acosh => x.acosh(),
            UnaryOp::Atanh => only_if(x.abs() < 1.0, x.atanh()),
        }
    }

    #[inline(always)]
    fn binary(&self, op: BinaryOp, right: &Self) -> Self {
        let (a, b) = (*self, *right);
        let numbers = || !a.is_nan() && !b.is_nan();
        match op {
            BinaryOp::Add => a + b,
            BinaryOp::Sub => a - b,
            BinaryOp::Mul => a * b,
            BinaryOp::Div => only_if(b != 0.0, a / b),
            BinaryOp::Pow => only_if(numbers() && (a > 0.0 || (a == 0.0 && b > 0.0)), a.powf(b)),
            BinaryOp::Min => only_if(numbers(), a.min(b)),
            BinaryOp::Max => only_if(numbers(), a.max(b)),
            // Adding 0 makes a negative zero positive, which keeps the angle above -pi.
            BinaryOp::Atan2 => only_if(a != 0.0 || b != 0.0, (a + 0.0).atan2(b)),
            BinaryOp::Hypot => only_if(numbers(), a.hypot(b)),
        }
    }

    #[inline]
    fn power(&self, exponent: i32) -> Self {
        only_if(
            !self.is_nan() && (exponent >= 0 || *self != 0.0),
            self.powi(exponent),
        )
    }
}

impl Adjoint for f64 {
    #[inline(always)]
    fn is_zero(&self) -> bool {
        *self == 0.0
    }

    /// A slope that does not exist, as that of `sqrt` at 0, counts as 0.
    #[inline(always)]
    fn accumulate(&mut self, weight: &Self, slope: &Self) {
        let product = weight * slope;
        *self += if product.is_nan() { 0.0 } else { product };
    }
}
