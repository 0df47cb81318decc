//! The backward phase (§3.3): each instruction passes what is needed of it on to its operands.
//!
//! An operand is inflated inside what its other users already need. A shared node or a repeated
//! variable so ends with the intersection of the needs, and a later user hands the room that it
//! cannot use to its other operand.

use geost_expr::{Instruction, Tape};
use geost_interval::{Interval, Scalar};

use super::slots::Slots;
use crate::operator::{
    Operand, Undefined, inflate_binary, inflate_left, inflate_pown, inflate_right, inflate_unary,
    spanning,
};

/// Runs from the instruction `start` down, and writes what is needed of each variable to `sides`.
#[inline]
pub(super) fn run<T: Scalar>(
    tape: &Tape<T>,
    shares: &[f64],
    undefined: Undefined,
    start: usize,
    slots: &mut Slots<T>,
    sides: &mut [Interval<T>],
) {
    let (instructions, constants) = (&tape.instructions()[..=start], tape.constants());
    let count = instructions.len();
    let (anchors, areas) = (&slots.anchor[..count], &slots.area[..count]);
    let (needed, shares) = (&mut slots.needed[..count], &shares[..count]);
    for (slot, instruction) in instructions.iter().enumerate().rev() {
        if let Instruction::Variable(side) = *instruction {
            sides[side as usize] = needed[slot].clone();
            continue;
        }
        let step = Step {
            instruction: *instruction,
            constants,
            share: shares[slot],
            undefined,
        };
        step.run(slot, &areas[slot], anchors, needed);
    }
}

/// One instruction, with what it takes to run it backward.
pub(super) struct Step<'a, T> {
    pub instruction: Instruction,
    pub constants: &'a [Interval<T>],
    pub share: f64,
    pub undefined: Undefined,
}

impl<T: Scalar> Step<'_, T> {
    /// Passes what is needed of `slot`, whose enclosure on the area is `area`, on to its operands.
    #[inline(always)]
    pub fn run(
        &self,
        slot: usize,
        area: &Interval<T>,
        anchors: &[Interval<T>],
        needed: &mut [Interval<T>],
    ) {
        let Self {
            instruction,
            constants,
            share,
            undefined,
        } = *self;
        if area.is_subset(&needed[slot]) && undefined.allows(|| is_total(&instruction)) {
            return;
        }
        let target = binding_part(&needed[slot], area);
        let operand = |slot: u32| Operand::new(&anchors[slot as usize], &needed[slot as usize]);
        match instruction {
            Instruction::Variable(_) | Instruction::Constant(_) => {}
            Instruction::Unary(op, x) => {
                needed[x as usize] = inflate_unary(op, operand(x), &target, undefined);
            }
            Instruction::Powi(x, exponent) => {
                needed[x as usize] = inflate_pown(operand(x), exponent, &target, undefined);
            }
            Instruction::ConstantRight(op, x, constant) => {
                let held = &constants[constant as usize];
                needed[x as usize] = inflate_left(op, operand(x), held, &target, undefined);
            }
            Instruction::ConstantLeft(op, constant, y) => {
                let held = &constants[constant as usize];
                needed[y as usize] = inflate_right(op, held, operand(y), &target, undefined);
            }
            Instruction::Binary(op, x, y) => {
                let [x_box, mut y_box] =
                    inflate_binary(op, operand(x), operand(y), &target, undefined, share);
                if x == y {
                    y_box = y_box.intersection(&x_box);
                }
                needed[x as usize] = x_box;
                needed[y as usize] = y_box;
            }
        }
    }
}

/// `needed` without the bounds that the area keeps anyway (§3.4). They would only cost time, and
/// skew the balance between operands.
#[inline(always)]
fn binding_part<T: Scalar>(needed: &Interval<T>, area: &Interval<T>) -> Interval<T> {
    let precision = needed.precision();
    let (mut lo, mut hi) = (needed.lo(), needed.hi());
    if lo <= area.lo() {
        lo = T::neg_infinity(precision);
    }
    if hi >= area.hi() {
        hi = T::infinity(precision);
    }
    spanning(lo, hi)
}

#[inline]
fn is_total(instruction: &Instruction) -> bool {
    match *instruction {
        Instruction::Variable(_) | Instruction::Constant(_) => true,
        Instruction::Unary(op, _) => op.is_total(),
        Instruction::Powi(_, exponent) => exponent >= 0,
        Instruction::Binary(op, ..)
        | Instruction::ConstantRight(op, ..)
        | Instruction::ConstantLeft(op, ..) => op.is_total(),
    }
}
