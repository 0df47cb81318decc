//! Inflation of many boxes at once. Each instruction runs down a column, in vector lanes.

use geost_expr::BinaryOp::{Add, Div, Mul, Sub};
use geost_expr::{Columns, Instruction, Tape, UnaryOp};
use geost_interval::slices::{self, LengthMismatch, inner};
use geost_interval::{Interval, float_state};

use super::comparison::Plan;
use super::goal::Goal;
use super::{FormulaInflater, Scratch, backward, nests};
use crate::operator::Undefined;

/// Working memory for the methods that take many boxes. It allocates only while it grows.
#[derive(Clone, Debug, Default)]
pub struct BatchScratch {
    anchors: Columns,
    areas: Columns,
    /// Where its users need each slot to stay, slot by slot.
    needed: Vec<Interval>,
    spare: Vec<Interval>,
    is_whole: Vec<bool>,
    /// The boxes that have to shrink. The lanes of the others run along, unread.
    rows: Vec<usize>,
    single: Scratch,
}

impl FormulaInflater {
    /// [`forbidden`](Self::forbidden) for each entry of `found`, which is set to its result.
    ///
    /// The anchors lie end to end, and so do the areas. Each box is the same as from a call of its
    /// own. A formula of several comparisons is inflated one box at a time.
    ///
    /// ```
    /// use geost_inner_inflate::{BatchScratch, FormulaInflater, Interval};
    ///
    /// let inflater = FormulaInflater::new(&"x^2 < 4".parse()?, &["x"], ())?;
    /// let anchors = [-3.0, 0.0, 3.0].map(Interval::point);
    /// let (mut areas, mut found) = ([Interval::new(-9.0, 9.0); 3], [false; 3]);
    /// inflater.forbidden_each(&anchors, &mut areas, &mut found, &mut BatchScratch::default());
    /// assert_eq!((found, areas[2]), ([true, false, true], Interval::new(2.0, 9.0)));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn forbidden_each(
        &self,
        anchors: &[Interval],
        areas: &mut [Interval],
        found: &mut [bool],
        scratch: &mut BatchScratch,
    ) {
        float_state::with_default(|| {
            self.inflate_each(Goal::Forbid, anchors, areas, found, scratch)
        });
    }

    /// [`allowed`](Self::allowed) for many boxes, as in [`forbidden_each`](Self::forbidden_each).
    pub fn allowed_each(
        &self,
        anchors: &[Interval],
        areas: &mut [Interval],
        found: &mut [bool],
        scratch: &mut BatchScratch,
    ) {
        float_state::with_default(|| {
            self.inflate_each(Goal::Allow, anchors, areas, found, scratch)
        });
    }

    fn inflate_each(
        &self,
        goal: Goal,
        anchors: &[Interval],
        areas: &mut [Interval],
        found: &mut [bool],
        scratch: &mut BatchScratch,
    ) {
        let dimension = self.dimension;
        if anchors.len() != found.len() * dimension || areas.len() != anchors.len() {
            return found.fill(false);
        }
        let Some(only) = self.tree.lone_comparison() else {
            for (row, found) in found.iter_mut().enumerate() {
                let sides = row * dimension..(row + 1) * dimension;
                *found = self.inflate(
                    goal,
                    &anchors[sides.clone()],
                    &mut areas[sides],
                    &mut scratch.single,
                );
            }
            return;
        };
        let (tape, plan) = (self.tape.comparisons()[only].tape(), &self.plans[only]);
        let (pass, size) = (
            Pass {
                inflater: self,
                tape,
                plan,
                goal,
            },
            tape.batch_size(),
        );
        for (index, found) in found.chunks_mut(size).enumerate() {
            let sides = index * size * dimension..(index * size + found.len()) * dimension;
            let done = pass.run(&anchors[sides.clone()], &mut areas[sides], found, scratch);
            done.expect("the columns have one length");
        }
    }
}

/// The inflation of a lone comparison.
struct Pass<'a> {
    inflater: &'a FormulaInflater,
    tape: &'a Tape,
    plan: &'a Plan<f64>,
    goal: Goal,
}

impl Pass<'_> {
    fn run(
        &self,
        anchors: &[Interval],
        areas: &mut [Interval],
        found: &mut [bool],
        scratch: &mut BatchScratch,
    ) -> Result<(), LengthMismatch> {
        let (count, dimension) = (found.len(), self.inflater.dimension);
        self.judge(anchors, &mut scratch.anchors, found);
        for (row, found) in found.iter_mut().enumerate() {
            *found &= nests(
                &anchors[row * dimension..][..dimension],
                &areas[row * dimension..],
            );
        }
        if !found.contains(&true) {
            return Ok(());
        }
        scratch.is_whole.resize(count, false);
        self.judge(areas, &mut scratch.areas, &mut scratch.is_whole);
        let slots = self.tape.instructions().len();
        scratch.needed.resize(slots * count, Interval::ENTIRE);
        for (slot, needed) in scratch.needed.chunks_mut(count).enumerate() {
            slices::hull(
                scratch.areas.column(slot),
                scratch.anchors.column(slot),
                needed,
            )?;
        }
        self.aim(anchors, areas, found, scratch);
        for (slot, &instruction) in self.tape.instructions().iter().enumerate().rev() {
            if let Instruction::Variable(side) = instruction {
                for &row in &scratch.rows {
                    areas[row * dimension + side as usize] = scratch.needed[slot * count + row];
                }
            } else if !self.in_lanes(slot, count, scratch)? {
                self.box_by_box(slot, count, scratch);
            }
        }
        Ok(())
    }

    /// Sets each flag to whether evaluation proves the goal on its box.
    fn judge(&self, boxes: &[Interval], columns: &mut Columns, holds: &mut [bool]) {
        self.tape.forward_each(boxes, holds.len(), columns);
        for (holds, value) in holds.iter_mut().zip(columns.column(self.tape.root())) {
            *holds = value.is_empty() || self.plan.target_around(self.goal, value).is_some();
        }
        if self.goal.undefined() == Undefined::Reject {
            self.tape.keep_defined(columns, holds);
        }
    }

    /// Lists the boxes that have to shrink, and sets what is needed of their results.
    fn aim(
        &self,
        anchors: &[Interval],
        areas: &mut [Interval],
        found: &[bool],
        scratch: &mut BatchScratch,
    ) {
        let (root, dimension) = (self.tape.root(), self.inflater.dimension);
        scratch.rows.clear();
        for (row, value) in scratch.anchors.column(root).iter().enumerate() {
            if !found[row] || scratch.is_whole[row] {
                continue;
            }
            match self.plan.target_around(self.goal, value) {
                Some(target) if !value.is_empty() => {
                    let needed = &mut scratch.needed[root * found.len() + row];
                    *needed = needed.intersection(target);
                    scratch.rows.push(row);
                }
                // Where the anchor is undefined, the backward phase starts elsewhere.
                _ => {
                    let sides = row * dimension..(row + 1) * dimension;
                    let (anchor, area) = (&anchors[sides.clone()], &mut areas[sides]);
                    self.inflater
                        .inflate(self.goal, anchor, area, &mut scratch.single);
                }
            }
        }
    }

    /// Passes a need on to the operands, and returns whether the instruction has a form in lanes.
    fn in_lanes(
        &self,
        slot: usize,
        count: usize,
        scratch: &mut BatchScratch,
    ) -> Result<bool, LengthMismatch> {
        scratch.spare.resize(4 * count, Interval::ENTIRE);
        let (target, spare) = scratch.spare.split_at_mut(count);
        let (other, spare) = spare.split_at_mut(count);
        let (needed, own) = scratch.needed.split_at_mut(slot * count);
        inner::binding(&own[..count], scratch.areas.column(slot), target)?;
        let anchor = |at: u32| scratch.anchors.column(at as usize);
        let rows = |at: u32| at as usize * count..(at as usize + 1) * count;
        match self.tape.instructions()[slot] {
            Instruction::Unary(UnaryOp::Sqr, x) => {
                inner::square(target, anchor(x), &mut needed[rows(x)])?
            }
            instruction @ (Instruction::ConstantRight(op, x, entry)
            | Instruction::ConstantLeft(op, entry, x)) => {
                let held = self.tape.constants()[entry as usize];
                let is_right = matches!(instruction, Instruction::ConstantRight(..));
                let inflate = match op {
                    Add | Sub => inner::term,
                    Mul if !held.contains_zero() => inner::factor,
                    Div if is_right && held.lo() > 0.0 => inner::dividend,
                    _ => return Ok(false),
                };
                other.fill(if op == Sub { -held } else { held });
                if op == Sub && !is_right {
                    negate(target);
                }
                inflate(target, other, anchor(x), &mut needed[rows(x)])?;
            }
            Instruction::Binary(op @ (Add | Sub), x, y) => {
                let Ok([x_needed, y_needed]) = needed.get_disjoint_mut([rows(x), rows(y)]) else {
                    return Ok(false);
                };
                let (y_anchor, offer) = spare.split_at_mut(count);
                y_anchor.copy_from_slice(anchor(y));
                if op == Sub {
                    negate(y_anchor);
                    negate(y_needed);
                }
                offer.copy_from_slice(x_needed);
                other.fill(Interval::point(self.plan.share(slot)));
                inner::part_of_term(target, y_anchor, other, anchor(x), offer)?;
                inner::term(target, offer, y_anchor, y_needed)?;
                inner::term(target, y_needed, anchor(x), x_needed)?;
                if op == Sub {
                    negate(y_needed);
                }
            }
            _ => return Ok(false),
        }
        Ok(true)
    }

    fn box_by_box(&self, slot: usize, count: usize, scratch: &mut BatchScratch) {
        let (instruction, operands) = self.tape.instructions()[slot].localised();
        let step = backward::Step {
            instruction,
            constants: self.tape.constants(),
            share: self.plan.share(slot),
            undefined: self.goal.undefined(),
        };
        for &row in &scratch.rows {
            let anchors = operands.map(|at| scratch.anchors.column(at)[row]);
            let mut needed =
                [operands[0], operands[1], slot].map(|at| scratch.needed[at * count + row]);
            step.run(2, &scratch.areas.column(slot)[row], &anchors, &mut needed);
            scratch.needed[operands[1] * count + row] = needed[1];
            scratch.needed[operands[0] * count + row] = needed[0];
        }
    }
}

fn negate(column: &mut [Interval]) {
    column.iter_mut().for_each(|value| *value = -*value);
}
