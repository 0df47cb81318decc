//! The forward pass on many boxes.

use geost_interval::slices::{self, LengthMismatch};
use geost_interval::{Interval, float_state};

use crate::tape::{Instruction, Tape, pass};
use crate::{BinaryOp, UnaryOp};

/// Boxes in one pass: enough to make the dispatch of an instruction cheap, and few enough that the
/// columns of a usual tape stay in the first cache.
const BATCH: usize = 64;

/// Most intervals in the columns of a long tape, unless one box takes more.
const BATCH_INTERVALS: usize = 1 << 16;

/// The enclosure of each slot of a tape, on each of some boxes.
#[derive(Clone, Debug, Default)]
pub struct Columns {
    /// Slot by slot.
    pub(super) values: Vec<Interval>,
    pub(super) count: usize,
    /// A constant, once for each box.
    pub(super) repeated: Vec<Interval>,
}

impl Columns {
    /// The enclosures of one slot, box by box.
    ///
    /// # Panics
    ///
    /// If no tape with that slot has filled them.
    #[inline]
    pub fn column(&self, slot: usize) -> &[Interval] {
        &self.values[slot * self.count..][..self.count]
    }

    /// The operands of `slot` on one box, and its value, as [`Instruction::localised`] numbers them.
    #[inline]
    pub(super) fn local(&self, [a, b]: [usize; 2], slot: usize, row: usize) -> [Interval; 3] {
        [a, b, slot].map(|slot| self.values[slot * self.count + row])
    }
}

pub(super) fn repeat(buffer: &mut Vec<Interval>, value: Interval, count: usize) -> &[Interval] {
    buffer.clear();
    buffer.resize(count, value);
    buffer
}

impl Instruction {
    /// The same operation on the slots 0 and 1, and the slots that those stand for. With one slot
    /// to read, it reads 0, and both stand for that one.
    pub fn localised(self) -> (Self, [usize; 2]) {
        let (local, a, b) = match self {
            Self::Variable(_) | Self::Constant(_) => (self, 0, 0),
            Self::Unary(op, x) => (Self::Unary(op, 0), x, x),
            Self::Powi(x, exponent) => (Self::Powi(0, exponent), x, x),
            Self::Binary(op, a, b) => (Self::Binary(op, 0, u32::from(a != b)), a, b),
            Self::ConstantRight(op, x, entry) => (Self::ConstantRight(op, 0, entry), x, x),
            Self::ConstantLeft(op, entry, x) => (Self::ConstantLeft(op, entry, 0), x, x),
        };
        (local, [a as usize, b as usize])
    }
}

impl Tape {
    /// How many boxes [`Tape::forward_each`] is best given.
    pub fn batch_size(&self) -> usize {
        (BATCH_INTERVALS / self.instructions().len()).clamp(1, BATCH)
    }

    /// [`Tape::forward`] on the first `count` boxes, laid out as for [`Tape::evaluate_each`].
    pub fn forward_each(&self, boxes: &[Interval], count: usize, columns: &mut Columns) {
        columns.count = count;
        pass::room(
            &mut columns.values,
            self.instructions().len() * count,
            || Interval::ENTIRE,
        );
        float_state::with_default(|| {
            for slot in 0..=self.root() {
                let done = self.fill(slot, boxes, columns);
                done.expect("the columns have one length");
            }
        });
    }

    fn fill(
        &self,
        slot: usize,
        boxes: &[Interval],
        columns: &mut Columns,
    ) -> Result<(), LengthMismatch> {
        let count = columns.count;
        let (earlier, rest) = columns.values.split_at_mut(slot * count);
        let (column, output) = (
            |at: u32| &earlier[at as usize * count..][..count],
            &mut rest[..count],
        );
        let (constant, repeated) = (|at: u32| self.constants[at as usize], &mut columns.repeated);
        match self.instructions()[slot] {
            Instruction::Variable(side) => {
                let given = boxes
                    .get(side as usize..)
                    .unwrap_or_default()
                    .chunks(self.dimension);
                output[given.len().min(count)..].fill(Interval::ENTIRE);
                output
                    .iter_mut()
                    .zip(given)
                    .for_each(|(value, sides)| *value = sides[0]);
            }
            Instruction::Constant(entry) => output.fill(constant(entry)),
            Instruction::Unary(UnaryOp::Sqr, x) => slices::sqr(column(x), output)?,
            Instruction::Unary(UnaryOp::Sqrt, x) => slices::sqrt(column(x), output)?,
            Instruction::Unary(op, x) => each(column(x), output, |x| op.apply(x)),
            Instruction::Powi(x, exponent) => each(column(x), output, |x| x.powi(exponent)),
            Instruction::Binary(op, a, b) => binary(op, column(a), column(b), output)?,
            Instruction::ConstantRight(op, a, b) => {
                binary(op, column(a), repeat(repeated, constant(b), count), output)?;
            }
            Instruction::ConstantLeft(op, a, b) => {
                binary(op, repeat(repeated, constant(a), count), column(b), output)?;
            }
        }
        Ok(())
    }

    /// Clears the flag of each box on which [`Tape::is_defined`] is false.
    pub fn keep_defined(&self, columns: &Columns, flags: &mut [bool]) {
        for (flag, value) in flags.iter_mut().zip(columns.column(self.root())) {
            *flag &= !value.is_empty();
        }
        float_state::with_default(|| {
            for &slot in &self.partial {
                let (instruction, operands) = self.instructions()[slot as usize].localised();
                for (row, flag) in flags.iter_mut().enumerate().take(columns.count) {
                    let values = || columns.local(operands, slot as usize, row);
                    *flag = *flag && instruction.is_defined(&self.constants, 2, &values());
                }
            }
        });
    }
}

fn each(x: &[Interval], output: &mut [Interval], apply: impl Fn(&Interval) -> Interval) {
    output
        .iter_mut()
        .zip(x)
        .for_each(|(result, x)| *result = apply(x));
}

fn binary(
    op: BinaryOp,
    a: &[Interval],
    b: &[Interval],
    output: &mut [Interval],
) -> Result<(), LengthMismatch> {
    match op {
        BinaryOp::Add => slices::add(a, b, output),
        BinaryOp::Sub => slices::sub(a, b, output),
        BinaryOp::Mul => slices::mul(a, b, output),
        BinaryOp::Div => slices::div(a, b, output),
        _ => {
            let rows = output.iter_mut().zip(a.iter().zip(b));
            rows.for_each(|(result, (a, b))| *result = op.apply(a, b));
            Ok(())
        }
    }
}
