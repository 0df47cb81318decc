//! The backward pass of HC4.

use geost_interval::{Interval, Scalar, float_state};

use super::plan::Code;
use super::{Instruction, Scratch, Tape, pass};

/// Intersects a value with `limit`.
#[inline(always)]
fn cut<T: Scalar>(
    values: &mut [Interval<T>],
    slot: usize,
    limit: impl FnOnce(&[Interval<T>]) -> Interval<T>,
) {
    values[slot] = values[slot].intersection(&limit(values));
}

#[inline(always)]
fn split_difference<T: Scalar>(
    difference: Interval<T>,
    a: usize,
    b: usize,
    values: &mut [Interval<T>],
) {
    let limit = &values[a] - &difference;
    cut(values, a, |of| &difference + &of[b]);
    cut(values, b, |_| limit);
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
        float_state::with_default(|| {
            self.run(domain, &mut scratch.values);
            self.project(target, domain, scratch).is_some()
        })
    }

    /// All users of a slot come after it, so each has narrowed it before its turn. An empty value
    /// needs no test at each step: it empties its operands, and so reaches a variable.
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
        for (place, &slot) in self.plan.others.iter().enumerate() {
            forward[place].clone_from(&values[slot as usize]);
        }
        cut(values, self.root(), |_| target.clone());
        let constants = &self.constants[..];
        for step in self.plan.steps.iter().rev() {
            let (z, a, b) = step.indices();
            match step.code {
                // In a sum, projecting from the old `a` loses nothing, and need not wait.
                Code::Add => {
                    let limit = &values[z] - &values[a];
                    cut(values, a, |of| &of[z] - &of[b]);
                    cut(values, b, |_| limit);
                }
                Code::Sub => split_difference(values[z].clone(), a, b, values),
                Code::SquaredSub => {
                    split_difference(values[z].sqr_rev(&values[z - 1]), a, b, values)
                }
                Code::Mul => {
                    values[a] = values[z].mul_rev(&values[b], &values[a]);
                    values[b] = values[z].mul_rev(&values[a], &values[b]);
                }
                Code::Sqr => values[a] = values[z].sqr_rev(&values[a]),
                Code::AddConstant => cut(values, a, |of| &of[z] - &constants[b]),
                Code::SubConstant => cut(values, a, |of| &of[z] + &constants[b]),
                Code::FromConstant => cut(values, a, |of| &constants[b] - &of[z]),
                Code::MulConstant => values[a] = values[z].mul_rev(&constants[b], &values[a]),
                Code::Other => {
                    self.project_other(self.plan.instructions[z], z, &forward[a], values)?
                }
            }
        }
        for &(slot, dimension) in &self.plan.loads {
            let value = values[slot as usize].clone().non_empty()?;
            if let Some(side) = domain.get_mut(dimension as usize) {
                *side = value;
            }
        }
        Some(())
    }

    #[inline(never)]
    pub(super) fn project_other(
        &self,
        instruction: Instruction,
        slot: usize,
        forward: &Interval<T>,
        values: &mut [Interval<T>],
    ) -> Option<()> {
        let z = &values[slot].clone().non_empty()?;
        // A result that was not narrowed says nothing new, unless the operation has a domain.
        if instruction.is_total() && forward.is_subset(z) {
            return Some(());
        }
        type Reverse<'a, T> = &'a dyn Fn(&Interval<T>, &Interval<T>) -> Interval<T>;
        let mut reverse = |operand: u32, narrowed: Reverse<'_, T>| {
            let [a, b] = instruction.operands(&self.constants, slot, values);
            a.bounds().and(b.bounds())?;
            values[operand as usize] = narrowed(a, b).non_empty()?;
            Some(())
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
