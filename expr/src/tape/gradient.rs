//! Interval gradients, for mean-value forms and tests of monotonicity.

use geost_interval::{Interval, Scalar, float_state};

use super::pass::{self, Adjoint};
use super::{Instruction, Scratch, Tape};
use crate::{BinaryOp, UnaryOp};

/// How an operation behaves on a box where it is defined, worst first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Regularity {
    /// It may jump, or have an infinite slope.
    Singular,
    Kinked,
    Smooth,
}

impl<T: Scalar> Tape<T> {
    /// Encloses the value, which it returns, and the partial derivatives on the box.
    ///
    /// Gives `None`, and leaves `gradient` alone, unless the expression is proved to be defined
    /// and smooth on the whole box. Then `f(x) - f(c)` is in `gradient · (x - c)` for any two
    /// points of the box.
    pub fn gradient(
        &self,
        domain: &[Interval<T>],
        gradient: &mut [Interval<T>],
        scratch: &mut Scratch<T>,
    ) -> Option<Interval<T>> {
        self.differentiate(Regularity::Smooth, domain, gradient, scratch)
    }

    /// Like [`Tape::gradient`], but it also passes the kinks of `abs`, `min` and `max`, where it
    /// encloses the slopes on both sides. The mean-value form still holds.
    pub fn generalized_gradient(
        &self,
        domain: &[Interval<T>],
        gradient: &mut [Interval<T>],
        scratch: &mut Scratch<T>,
    ) -> Option<Interval<T>> {
        self.differentiate(Regularity::Kinked, domain, gradient, scratch)
    }

    fn differentiate(
        &self,
        needed: Regularity,
        domain: &[Interval<T>],
        gradient: &mut [Interval<T>],
        scratch: &mut Scratch<T>,
    ) -> Option<Interval<T>> {
        float_state::with_default(|| {
            let value = self.evaluate_defined(domain, scratch)?;
            if (0..self.plan.instructions.len())
                .any(|slot| self.regularity(slot, &scratch.values) < needed)
            {
                return None;
            }
            let values = &scratch.values[..=self.root()];
            pass::backward(
                &self.plan,
                &self.constants,
                values,
                self.root(),
                &mut scratch.spare,
                gradient,
            );
            Some(value)
        })
    }

    fn regularity(&self, slot: usize, values: &[Interval<T>]) -> Regularity {
        use Regularity::{Kinked, Singular, Smooth};
        let [a, b] = self.plan.instructions[slot].operands(&self.constants, slot, values);
        let one = || T::one_at(self.precision);
        let (smooth, otherwise) = match self.plan.instructions[slot] {
            Instruction::Unary(op, _) => match op {
                UnaryOp::Abs => (!(a.lo().below_zero() && a.hi().above_zero()), Kinked),
                UnaryOp::Sign | UnaryOp::Floor | UnaryOp::Ceil => {
                    (values[slot].is_point(), Singular)
                }
                UnaryOp::Sqrt => (a.lo().above_zero(), Singular),
                UnaryOp::Asin | UnaryOp::Acos => (a.mag() < one(), Singular),
                UnaryOp::Acosh => (a.lo() > one(), Singular),
                _ => return Smooth,
            },
            Instruction::Binary(op, ..)
            | Instruction::ConstantRight(op, ..)
            | Instruction::ConstantLeft(op, ..) => match op {
                BinaryOp::Min | BinaryOp::Max => (a.precedes(b) || b.precedes(a), Kinked),
                BinaryOp::Pow => (a.lo().above_zero(), Singular),
                BinaryOp::Hypot => (!(a.contains_zero() && b.contains_zero()), Singular),
                // The angle jumps by a turn just below the negative axis.
                BinaryOp::Atan2 => (
                    b.lo().above_zero() || !a.lo().below_zero() || a.hi().below_zero(),
                    Singular,
                ),
                BinaryOp::Add | BinaryOp::Sub | BinaryOp::Mul | BinaryOp::Div => return Smooth,
            },
            Instruction::Variable(_) | Instruction::Constant(_) | Instruction::Powi(..) => {
                return Smooth;
            }
        };
        if smooth { Smooth } else { otherwise }
    }
}

impl<T: Scalar> Adjoint for Interval<T> {
    #[inline]
    fn is_zero(&self) -> bool {
        self.is_point() && self.contains_zero()
    }

    #[inline]
    fn accumulate(&mut self, weight: &Self, slope: &Self) {
        *self += weight * slope;
    }
}
