//! The backward pass of HC4 on many boxes.

use geost_interval::Interval;
use geost_interval::slices::{
    self, LengthMismatch, narrow_to_difference, narrow_to_product, narrow_to_sum,
};

use super::columns::{Columns, repeat};
use crate::BinaryOp::{Add, Div, Mul, Sub};
use crate::UnaryOp;
use crate::tape::{Comparison, Instruction, Tape};

#[derive(Clone, Debug, Default)]
pub(super) struct Projection {
    /// Whether the comparison may narrow each box. The lanes of the others run along, unread.
    is_open: Vec<bool>,
    /// The forward values of the slots that are projected box by box, the last slot last.
    forward: Vec<Interval>,
    old: Vec<Interval>,
}

fn has_lanes(instruction: Instruction) -> bool {
    match instruction {
        Instruction::Variable(_) | Instruction::Unary(UnaryOp::Sqr, _) => true,
        Instruction::ConstantRight(op, ..) => matches!(op, Add | Sub | Mul | Div),
        Instruction::ConstantLeft(op, ..) => matches!(op, Add | Sub | Mul),
        Instruction::Binary(op, a, b) => matches!(op, Add | Sub | Mul) && a != b,
        Instruction::Constant(_) | Instruction::Unary(..) | Instruction::Powi(..) => false,
    }
}

impl Projection {
    /// Narrows the boxes that still survive, from the forward values in `columns`.
    pub fn run(
        &mut self,
        comparison: &Comparison,
        columns: &mut Columns,
        boxes: &mut [Interval],
        survive: &mut [bool],
    ) {
        let (tape, count) = (comparison.tape(), columns.count);
        self.forward.clear();
        for (slot, &instruction) in tape.instructions().iter().enumerate() {
            if !has_lanes(instruction) {
                self.forward.extend_from_slice(columns.column(slot));
            }
        }
        self.cut(
            comparison,
            &mut columns.values[tape.root() * count..],
            survive,
        );
        if !self.is_open.contains(&true) {
            return;
        }
        for (slot, &instruction) in tape.instructions().iter().enumerate().rev() {
            if has_lanes(instruction) {
                let done = self.in_lanes(tape, slot, columns);
                done.expect("the columns have one length");
            } else {
                self.box_by_box(tape, slot, columns, survive);
            }
        }
        for &(slot, side) in &tape.plan.loads {
            let values = columns.column(slot as usize);
            for ((survives, is_open), value) in survive.iter_mut().zip(&self.is_open).zip(values) {
                *survives &= !(is_open & value.is_empty());
            }
            let given = boxes
                .get_mut(side as usize..)
                .unwrap_or_default()
                .chunks_mut(tape.dimension);
            for ((sides, value), &is_open) in given.zip(values).zip(&self.is_open) {
                if is_open {
                    sides[0] = *value;
                }
            }
        }
    }

    /// Cuts the results to what the relation allows, and marks the boxes with something to project.
    fn cut(&mut self, comparison: &Comparison, results: &mut [Interval], survive: &mut [bool]) {
        let (target, is_total) = (&comparison.target, comparison.tape().partial.is_empty());
        self.is_open.resize(survive.len(), false);
        for ((result, survives), is_open) in results.iter_mut().zip(survive).zip(&mut self.is_open)
        {
            *survives &= !comparison.refuted_by(result);
            *is_open = *survives && !(is_total && result.is_subset(target));
            if *is_open {
                *result = result.intersection(target);
            }
        }
    }

    fn in_lanes(
        &mut self,
        tape: &Tape,
        slot: usize,
        columns: &mut Columns,
    ) -> Result<(), LengthMismatch> {
        let count = columns.count;
        let (earlier, rest) = columns.values.split_at_mut(slot * count);
        let (z, rows) = (&rest[..count], |at: u32| {
            at as usize * count..(at as usize + 1) * count
        });
        match tape.instructions()[slot] {
            Instruction::Unary(_, x) => slices::sqr_rev(z, &mut earlier[rows(x)]),
            instruction @ (Instruction::ConstantRight(op, x, entry)
            | Instruction::ConstantLeft(op, entry, x)) => {
                let held = repeat(&mut columns.repeated, tape.constants[entry as usize], count);
                let x = &mut earlier[rows(x)];
                match (op, instruction) {
                    (Add, _) => narrow_to_difference(z, held, x),
                    (Sub, Instruction::ConstantLeft(..)) => narrow_to_difference(held, z, x),
                    (Sub, _) => narrow_to_sum(z, held, x),
                    (Mul, _) => slices::mul_rev(z, held, x),
                    _ => narrow_to_product(z, held, x),
                }
            }
            Instruction::Binary(op, a, b) => {
                let both = earlier.get_disjoint_mut([rows(a), rows(b)]);
                let [a, b] = both.expect("the operands are two earlier slots");
                if op == Mul {
                    return slices::mul_rev(z, b, a).and(slices::mul_rev(z, a, b));
                }
                self.old.clear();
                self.old.extend_from_slice(a);
                match op {
                    Add => narrow_to_difference(z, b, a).and(narrow_to_difference(z, &self.old, b)),
                    _ => narrow_to_sum(z, b, a).and(narrow_to_difference(&self.old, z, b)),
                }
            }
            Instruction::Variable(_) | Instruction::Constant(_) | Instruction::Powi(..) => Ok(()),
        }
    }

    fn box_by_box(
        &mut self,
        tape: &Tape,
        slot: usize,
        columns: &mut Columns,
        survive: &mut [bool],
    ) {
        let (instruction, [a, b]) = tape.instructions()[slot].localised();
        let (count, start) = (columns.count, self.forward.len() - columns.count);
        for row in (0..count).filter(|&row| self.is_open[row]) {
            let mut values = columns.local([a, b], slot, row);
            let forward = &self.forward[start + row];
            survive[row] = survive[row]
                && tape
                    .project_other(instruction, 2, forward, &mut values)
                    .is_some();
            if survive[row] {
                columns.values[b * count + row] = values[1];
                columns.values[a * count + row] = values[0];
            }
        }
        self.forward.truncate(start);
    }
}
