//! The backward pass of HC4.

use geost_interval::{Interval, Scalar};

use super::plan::Code;
use super::{Instruction, Scratch, Tape, pass};

/// Replaces a value with a subset of it. Gives `None` if that is empty.
#[inline(always)]
fn narrow<T: Scalar>(
    values: &mut [Interval<T>],
    slot: usize,
    subset: impl FnOnce(&[Interval<T>]) -> Interval<T>,
) -> Option<()> {
    values[slot] = subset(values).non_empty()?;
    Some(())
}

/// Intersects a value with `limit`. Gives `None` if nothing is left.
#[inline(always)]
fn cut<T: Scalar>(
    values: &mut [Interval<T>],
    slot: usize,
    limit: impl FnOnce(&[Interval<T>]) -> Interval<T>,
) -> Option<()> {
    narrow(values, slot, |values| {
        values[slot].intersection(&limit(values))
    })
}

impl<T: Scalar> Tape<T> {
    /// Narrows the box by HC4 to where the expression is defined and its value is in `target`.
    ///
    /// Returns `false` if it proves that there is no such point; the box is then of no use.
    #[must_use = "false means that the box holds no solution"]
    pub fn contract(
        &self,
        target: &Interval<T>,
        domain: &mut [Interval<T>],
        scratch: &mut Scratch<T>,
    ) -> bool {
        self.run(domain, &mut scratch.values);
        self.project(target, domain, scratch).is_some()
    }

    /// All users of a slot come after it, so each has narrowed it before its turn.
    #[inline(always)]
    pub(super) fn project(
        &self,
        target: &Interval<T>,
        domain: &mut [Interval<T>],
        scratch: &mut Scratch<T>,
    ) -> Option<()> {
        let values = &mut scratch.values[..=self.root()];
        let root = &values[self.root()];
        if self.partial.is_empty() && root.is_subset(target) {
            return root.bounds().map(drop);
        }
        // A dear operation is skipped if its result was not narrowed, so keep what that was.
        let forward = pass::room(&mut scratch.forward, self.plan.others.len(), || {
            target.clone()
        });
        for (kept, &slot) in forward.iter_mut().zip(&self.plan.others) {
            kept.clone_from(&values[slot as usize]);
        }
        cut(values, self.root(), |_| target.clone())?;
        let constants = &self.constants[..];
        for step in self.plan.steps.iter().rev() {
            let (z, a, b) = step.indices();
            match step.code {
                Code::Add => {
                    cut(values, a, |of| &of[z] - &of[b])?;
                    cut(values, b, |of| &of[z] - &of[a])?;
                }
                Code::Sub => {
                    cut(values, a, |of| &of[z] + &of[b])?;
                    cut(values, b, |of| &of[a] - &of[z])?;
                }
                Code::Mul => {
                    narrow(values, a, |of| of[z].mul_rev(&of[b], &of[a]))?;
                    narrow(values, b, |of| of[z].mul_rev(&of[a], &of[b]))?;
                }
                Code::Sqr => narrow(values, a, |of| of[z].sqr_rev(&of[a]))?,
                Code::AddConstant => cut(values, a, |of| &of[z] - &constants[b])?,
                Code::SubConstant => cut(values, a, |of| &of[z] + &constants[b])?,
                Code::FromConstant => cut(values, a, |of| &constants[b] - &of[z])?,
                Code::MulConstant => narrow(values, a, |of| of[z].mul_rev(&constants[b], &of[a]))?,
                Code::Other => self.project_other(z, &forward[a], values)?,
            }
        }
        for &(slot, dimension) in &self.plan.loads {
            if let Some(side) = domain.get_mut(dimension as usize) {
                side.clone_from(&values[slot as usize]);
            }
        }
        Some(())
    }

    #[inline(never)]
    fn project_other(
        &self,
        slot: usize,
        forward: &Interval<T>,
        values: &mut [Interval<T>],
    ) -> Option<()> {
        let instruction = self.plan.instructions[slot];
        let z = &values[slot].clone();
        // A result that was not narrowed says nothing new, unless the operation has a domain.
        if instruction.is_total() && forward.is_subset(z) {
            return Some(());
        }
        type Reverse<'a, T> = &'a dyn Fn(&Interval<T>, &Interval<T>) -> Interval<T>;
        let mut reverse = |operand: u32, narrowed: Reverse<'_, T>| {
            narrow(values, operand as usize, |values| {
                let [a, b] = instruction.operands(&self.constants, slot, values);
                narrowed(a, b)
            })
        };
        match instruction {
            Instruction::Variable(_) | Instruction::Constant(_) => Some(()),
            Instruction::Unary(op, x) => reverse(x, &|x, _| op.reverse(z, x)),
            Instruction::Powi(x, exponent) => reverse(x, &|x, _| z.powi_rev(exponent, x)),
            Instruction::ConstantRight(op, a, _) => reverse(a, &|a, b| op.reverse_left(z, a, b)),
            Instruction::ConstantLeft(op, _, b) => reverse(b, &|a, b| op.reverse_right(z, a, b)),
            Instruction::Binary(op, a, b) => {
                reverse(a, &|a, b| op.reverse_left(z, a, b))?;
                reverse(b, &|a, b| op.reverse_right(z, a, b))
            }
        }
    }
}
