//! Anchors at which an expression is undefined.
//!
//! The undefined region is forbidden, but a box of it alone ends one float before the domain
//! begins, and a sweep would be stuck there. So an undefined operation is given the value that it
//! takes at the nearest edge of its domain. If the comparison is violated with that stand-in, the
//! backward phase goes on as usual, and the box reaches across the edge. Any stand-in is sound,
//! because the true value at the anchor, the empty set, lies in every target.

use geost_expr::{BinaryOp, Instruction, Tape, UnaryOp};
use geost_interval::{Interval, Scalar};

use super::slots::Slots;
use crate::operator::{Operand, domain};

/// Fills the empty slots of the anchor where it can, and returns the first that was empty.
#[cold]
pub(super) fn stand_in<T: Scalar>(tape: &Tape<T>, slots: &mut Slots<T>) -> usize {
    let mut first = None;
    for (slot, instruction) in tape.instructions().iter().enumerate() {
        if slots.anchor[slot].is_empty() {
            first.get_or_insert(slot);
            let operand =
                |slot: u32| Operand::new(&slots.anchor[slot as usize], &slots.area[slot as usize]);
            let constant = |index: u32| Operand::held(&tape.constants()[index as usize]);
            let value = match *instruction {
                Instruction::Variable(_) | Instruction::Constant(_) => continue,
                Instruction::Unary(op, x) => unary(op, operand(x)),
                Instruction::Powi(x, exponent) => beside_pole(operand(x), |x| x.powi(exponent)),
                Instruction::Binary(op, x, y) => binary(op, operand(x), operand(y)),
                Instruction::ConstantRight(op, x, y) => binary(op, operand(x), constant(y)),
                Instruction::ConstantLeft(op, x, y) => binary(op, constant(x), operand(y)),
            };
            slots.anchor[slot] = value;
        }
    }
    first.unwrap_or(tape.root())
}

fn unary<T: Scalar>(op: UnaryOp, x: Operand<'_, T>) -> Interval<T> {
    match domain::of(op, x.anchor.precision()) {
        Some(domain) => at_edge(x, &domain, |x| op.apply(x)),
        None => beside_pole(x, |x| op.apply(x)),
    }
}

fn binary<T: Scalar>(op: BinaryOp, x: Operand<'_, T>, y: Operand<'_, T>) -> Interval<T> {
    if op == BinaryOp::Pow {
        let domain = domain::positive(x.anchor.precision());
        at_edge(x, &domain, |x| op.apply(x, y.anchor))
    } else {
        beside_pole(y, |y| op.apply(x.anchor, y))
    }
}

/// The value at the anchor, or else at the nearest point of the domain within the area.
fn at_edge<T: Scalar>(
    x: Operand<'_, T>,
    domain: &Interval<T>,
    function: impl Fn(&Interval<T>) -> Interval<T>,
) -> Interval<T> {
    let value = function(x.anchor);
    if !value.is_empty() || x.anchor.is_empty() {
        return value;
    }
    let reachable = domain.intersection(x.area);
    let edge = x
        .anchor
        .hi()
        .greater(&reachable.lo())
        .lesser(&reachable.hi());
    function(&Interval::point(edge))
}

/// The value at the anchor, or else just beside it.
fn beside_pole<T: Scalar>(
    x: Operand<'_, T>,
    function: impl Fn(&Interval<T>) -> Interval<T>,
) -> Interval<T> {
    let value = function(x.anchor);
    if !value.is_empty() || x.anchor.is_empty() {
        return value;
    }
    domain::off_zero(x).next().map_or(value, |x| function(&x))
}
