//! The passes over a tape that floats and intervals share.

use super::Instruction;
use crate::BinaryOp;
use crate::calculus::{Algebra, Side, binary_slope, power_slope, unary_slope};

/// Gives each slot its value. A dimension that `point` lacks has the value `missing`.
#[inline(always)]
pub(super) fn forward<A: Algebra>(
    instructions: &[Instruction],
    constants: &[A],
    point: &[A],
    missing: &A,
    values: &mut Vec<A>,
) {
    if values.len() != instructions.len() {
        values.resize(instructions.len(), missing.clone());
    }
    let values = &mut values[..instructions.len()];
    for (slot, instruction) in instructions.iter().enumerate() {
        let (value, constant) = (
            |at: u32| &values[at as usize],
            |at: u32| &constants[at as usize],
        );
        values[slot] = match *instruction {
            Instruction::Variable(dimension) => {
                point.get(dimension as usize).unwrap_or(missing).clone()
            }
            Instruction::Constant(entry) => constant(entry).clone(),
            Instruction::Unary(op, x) => value(x).unary(op),
            Instruction::Powi(x, exponent) => value(x).power(exponent),
            Instruction::Binary(op, a, b) => value(a).binary(op, value(b)),
            Instruction::ConstantRight(op, a, b) => value(a).binary(op, constant(b)),
            Instruction::ConstantLeft(op, a, b) => constant(a).binary(op, value(b)),
        };
    }
}

/// What reverse-mode differentiation needs of a number.
pub(super) trait Adjoint: Algebra {
    fn is_zero(&self) -> bool;
    /// Adds `weight * slope`.
    fn accumulate(&mut self, weight: &Self, slope: &Self);
}

/// Sets `gradient` to `seed` times the gradient of the last of `instructions`.
#[inline]
pub(super) fn backward<A: Adjoint>(
    instructions: &[Instruction],
    constants: &[A],
    values: &[A],
    seed: A,
    adjoints: &mut Vec<A>,
    gradient: &mut [A],
) {
    let zero = seed.integer(0);
    gradient.fill(zero.clone());
    adjoints.clear();
    adjoints.resize(instructions.len() - 1, zero);
    adjoints.push(seed);
    let (value, constant) = (
        |at: u32| &values[at as usize],
        |at: u32| &constants[at as usize],
    );
    for (slot, instruction) in instructions.iter().enumerate().rev() {
        let (adjoints, [weight, ..]) = adjoints.split_at_mut(slot) else {
            continue;
        };
        if weight.is_zero() {
            continue;
        }
        let result = &values[slot];
        match *instruction {
            Instruction::Variable(dimension) => {
                if let Some(entry) = gradient.get_mut(dimension as usize) {
                    entry.clone_from(weight);
                }
            }
            Instruction::Constant(_) => {}
            Instruction::Unary(op, x) => {
                adjoints[x as usize].accumulate(weight, &unary_slope(op, value(x), result))
            }
            Instruction::Powi(x, exponent) => {
                adjoints[x as usize].accumulate(weight, &power_slope(value(x), exponent))
            }
            Instruction::Binary(op, a, b) => {
                let operands = [value(a), value(b), result];
                pass_down(op, Side::Left, operands, weight, &mut adjoints[a as usize]);
                pass_down(op, Side::Right, operands, weight, &mut adjoints[b as usize]);
            }
            Instruction::ConstantRight(op, a, b) => {
                pass_down(
                    op,
                    Side::Left,
                    [value(a), constant(b), result],
                    weight,
                    &mut adjoints[a as usize],
                );
            }
            Instruction::ConstantLeft(op, a, b) => {
                pass_down(
                    op,
                    Side::Right,
                    [constant(a), value(b), result],
                    weight,
                    &mut adjoints[b as usize],
                );
            }
        }
    }
}

#[inline(always)]
fn pass_down<A: Adjoint>(
    op: BinaryOp,
    side: Side,
    [a, b, result]: [&A; 3],
    weight: &A,
    adjoint: &mut A,
) {
    match op {
        BinaryOp::Sub if side == Side::Right => *adjoint = adjoint.binary(BinaryOp::Sub, weight),
        BinaryOp::Add | BinaryOp::Sub => *adjoint = adjoint.binary(BinaryOp::Add, weight),
        _ => adjoint.accumulate(weight, &binary_slope(op, side, a, b, result)),
    }
}
