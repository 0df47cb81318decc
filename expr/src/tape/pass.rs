//! The passes over a tape that floats and intervals share.

use super::Instruction;
use super::plan::{Code, Plan};
use crate::BinaryOp::{Add, Mul, Sub};
use crate::UnaryOp;
use crate::calculus::{Algebra, Side, binary_slope, power_slope, unary_slope};

/// Gives each slot its value. A dimension that `point` lacks has the value `missing`.
#[inline(always)]
pub(super) fn forward<A: Algebra>(
    plan: &Plan,
    constants: &[A],
    point: &[A],
    missing: impl Fn() -> A,
    values: &mut [A],
) {
    for &(slot, dimension) in &plan.loads {
        match point.get(dimension as usize) {
            Some(value) => values[slot as usize].clone_from(value),
            None => values[slot as usize] = missing(),
        }
    }
    for step in &plan.steps {
        let (slot, a, b) = step.indices();
        // Each arm stores for itself: a result shared with the call would pass through memory.
        match step.code {
            Code::Add => values[slot] = values[a].binary(Add, &values[b]),
            Code::Sub => values[slot] = values[a].binary(Sub, &values[b]),
            Code::Mul => values[slot] = values[a].binary(Mul, &values[b]),
            Code::Sqr => values[slot] = values[a].unary(UnaryOp::Sqr),
            Code::SquaredSub => {
                let difference = values[a].binary(Sub, &values[b]);
                values[slot] = difference.unary(UnaryOp::Sqr);
                values[slot - 1] = difference;
            }
            Code::AddConstant => values[slot] = values[a].binary(Add, &constants[b]),
            Code::SubConstant => values[slot] = values[a].binary(Sub, &constants[b]),
            Code::FromConstant => values[slot] = constants[b].binary(Sub, &values[a]),
            Code::MulConstant => values[slot] = values[a].binary(Mul, &constants[b]),
            Code::Other => forward_other(plan.instructions[slot], constants, slot, values),
        }
    }
}

#[inline(never)]
fn forward_other<A: Algebra>(
    instruction: Instruction,
    constants: &[A],
    slot: usize,
    values: &mut [A],
) {
    values[slot] = match (instruction, instruction.operands(constants, slot, values)) {
        (Instruction::Variable(_) | Instruction::Constant(_), [x, _]) => x.clone(),
        (Instruction::Unary(op, _), [x, _]) => x.unary(op),
        (Instruction::Powi(_, exponent), [x, _]) => x.power(exponent),
        (
            Instruction::Binary(op, ..)
            | Instruction::ConstantRight(op, ..)
            | Instruction::ConstantLeft(op, ..),
            [a, b],
        ) => a.binary(op, b),
    };
}

/// The first `count` entries of a buffer, which grows if it must. They hold anything.
#[inline(always)]
pub(super) fn room<A: Clone>(
    buffer: &mut Vec<A>,
    count: usize,
    filler: impl FnOnce() -> A,
) -> &mut [A] {
    if buffer.len() < count {
        buffer.resize(count, filler());
    }
    &mut buffer[..count]
}

/// What reverse-mode differentiation needs of a number.
pub(super) trait Adjoint: Algebra {
    fn is_zero(&self) -> bool;
    /// Adds `weight * slope`.
    fn accumulate(&mut self, weight: &Self, slope: &Self);
}

/// Sets `gradient` to that of the slot `root`.
#[inline]
pub(super) fn backward<A: Adjoint>(
    plan: &Plan,
    constants: &[A],
    values: &[A],
    root: usize,
    adjoints: &mut Vec<A>,
    gradient: &mut [A],
) {
    let zero = values[root].integer(0);
    let adjoints = room(adjoints, values.len(), || zero.clone());
    adjoints.fill(zero.clone());
    adjoints[root] = zero.integer(1);
    for step in plan.steps.iter().rev() {
        let (slot, a, b) = step.indices();
        let weight = &adjoints[slot].clone();
        let mut shift =
            |operand: usize, op| adjoints[operand] = adjoints[operand].binary(op, weight);
        match step.code {
            Code::AddConstant | Code::SubConstant => shift(a, Add),
            Code::FromConstant => shift(a, Sub),
            Code::Add => {
                shift(a, Add);
                shift(b, Add);
            }
            Code::Sub => {
                shift(a, Add);
                shift(b, Sub);
            }
            Code::Mul => {
                adjoints[a].accumulate(weight, &values[b]);
                adjoints[b].accumulate(weight, &values[a]);
            }
            Code::Sqr => adjoints[a].accumulate(weight, &values[a].binary(Add, &values[a])),
            Code::SquaredSub => {
                let slope = values[slot - 1].binary(Add, &values[slot - 1]);
                adjoints[a].accumulate(weight, &slope);
                adjoints[b].accumulate(weight, &slope.unary(UnaryOp::Neg));
            }
            Code::MulConstant => adjoints[a].accumulate(weight, &constants[b]),
            Code::Other if weight.is_zero() => {}
            Code::Other => {
                backward_other(plan.instructions[slot], constants, slot, values, adjoints)
            }
        }
    }
    gradient.fill(zero);
    for &(slot, dimension) in &plan.loads {
        if let Some(entry) = gradient.get_mut(dimension as usize) {
            entry.clone_from(&adjoints[slot as usize]);
        }
    }
}

#[inline(never)]
fn backward_other<A: Adjoint>(
    instruction: Instruction,
    constants: &[A],
    slot: usize,
    values: &[A],
    adjoints: &mut [A],
) {
    let ([a, b], result) = (instruction.operands(constants, slot, values), &values[slot]);
    let weight = adjoints[slot].clone();
    let mut pass_down =
        |operand: u32, slope: A| adjoints[operand as usize].accumulate(&weight, &slope);
    let slope = |op, side| binary_slope(op, side, a, b, result);
    match instruction {
        Instruction::Variable(_) | Instruction::Constant(_) => {}
        Instruction::Unary(op, x) => pass_down(x, unary_slope(op, a, result)),
        Instruction::Powi(x, exponent) => pass_down(x, power_slope(a, exponent)),
        Instruction::ConstantRight(op, left, _) => pass_down(left, slope(op, Side::Left)),
        Instruction::ConstantLeft(op, _, right) => pass_down(right, slope(op, Side::Right)),
        Instruction::Binary(op, left, right) => {
            pass_down(left, slope(op, Side::Left));
            pass_down(right, slope(op, Side::Right));
        }
    }
}
