//! Many boxes at once. Each instruction runs down a column of values, in vector lanes.
//!
//! Every result is the same set as that of the call for one box.

mod columns;
mod project;

use geost_interval::{Interval, float_state};

pub use columns::Columns;

use super::{Clause, Comparison, FormulaTape, Scratch, Tape};
use crate::Truth;

/// Working memory for the methods that take many boxes. Once it has grown, they allocate nothing.
#[derive(Clone, Debug, Default)]
pub struct BatchScratch {
    columns: Columns,
    projection: project::Projection,
    /// For each clause, its truth on each box.
    truths: Vec<Truth>,
    flags: Vec<bool>,
    single: Scratch,
}

/// The sides of the boxes from the one at `first` on. There may be too few.
fn from(boxes: &[Interval], first: usize, dimension: usize) -> &[Interval] {
    &boxes[(first * dimension).min(boxes.len())..]
}

fn from_mut(boxes: &mut [Interval], first: usize, dimension: usize) -> &mut [Interval] {
    let start = (first * dimension).min(boxes.len());
    &mut boxes[start..]
}

impl Tape {
    /// [`Tape::evaluate`] on a box for each entry of `values`.
    ///
    /// The boxes lie end to end, with [`Tape::dimension`] sides each. Sides that a short slice
    /// lacks count as unbounded.
    pub fn evaluate_each(
        &self,
        boxes: &[Interval],
        values: &mut [Interval],
        scratch: &mut BatchScratch,
    ) {
        let size = self.batch_size();
        for (index, values) in values.chunks_mut(size).enumerate() {
            let boxes = from(boxes, index * size, self.dimension);
            self.forward_each(boxes, values.len(), &mut scratch.columns);
            values.copy_from_slice(scratch.columns.column(self.root()));
        }
    }
}

impl FormulaTape {
    /// [`FormulaTape::truth`] on a box for each entry of `truths`, laid out as for
    /// [`Tape::evaluate_each`].
    ///
    /// ```
    /// use geost_expr::{BatchScratch, FormulaTape, Interval, Truth};
    ///
    /// let tape = FormulaTape::compile(&"x^2 <= 4".parse()?, &["x"], ())?;
    /// let mut boxes = [(0.0, 1.0), (1.0, 3.0), (3.0, 4.0)].map(|(lo, hi)| Interval::new(lo, hi));
    /// let (mut truths, mut scratch) = ([Truth::Unknown; 3], BatchScratch::default());
    /// tape.truth_each(&boxes, &mut truths, &mut scratch);
    /// assert_eq!(truths, [Truth::True, Truth::Unknown, Truth::False]);
    ///
    /// let mut survive = [true; 3];
    /// tape.contract_each(&mut boxes, &mut survive, &mut scratch);
    /// assert_eq!((survive, boxes[1]), ([true, true, false], Interval::new(1.0, 2.0)));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn truth_each(&self, boxes: &[Interval], truths: &mut [Truth], scratch: &mut BatchScratch) {
        let size = self.batch_size();
        float_state::with_default(|| {
            for (index, truths) in truths.chunks_mut(size).enumerate() {
                self.truth_of_batch(from(boxes, index * size, self.dimension()), truths, scratch);
            }
        });
    }

    /// [`FormulaTape::contract`] on a box for each entry of `survive`, which is set to its result.
    ///
    /// A formula with an `or` is contracted one box at a time.
    pub fn contract_each(
        &self,
        boxes: &mut [Interval],
        survive: &mut [bool],
        scratch: &mut BatchScratch,
    ) {
        let (size, dimension) = (self.batch_size(), self.dimension());
        let has_or = self
            .clauses
            .iter()
            .any(|clause| matches!(clause, Clause::Or(_)));
        float_state::with_default(|| {
            if !has_or {
                for (index, survive) in survive.chunks_mut(size).enumerate() {
                    self.contract_batch(from_mut(boxes, index * size, dimension), survive, scratch);
                }
            }
            let is_compound = self.clauses.len() > 1;
            for (index, survives) in survive.iter_mut().enumerate() {
                let sides = from_mut(boxes, index, dimension);
                if has_or {
                    *survives = self.contract(sides, &mut scratch.single);
                } else if is_compound && *survives {
                    *survives = !self.leaves_only_a_strict_boundary(sides, &mut scratch.single);
                }
            }
        });
    }

    fn batch_size(&self) -> usize {
        let sizes = self.comparisons.iter().map(|one| one.tape().batch_size());
        sizes.min().unwrap_or(1)
    }

    fn truth_of_batch(&self, boxes: &[Interval], truths: &mut [Truth], scratch: &mut BatchScratch) {
        let count = truths.len();
        scratch.truths.clear();
        for clause in &self.clauses {
            let (members, neutral, join): (_, _, fn(Truth, Truth) -> Truth) = match clause {
                Clause::And(members) => (members, Truth::True, Truth::min),
                Clause::Or(members) => (members, Truth::False, Truth::max),
                Clause::Compare(index) => {
                    self.comparisons[*index].push_truths(boxes, count, scratch);
                    continue;
                }
            };
            truths.fill(neutral);
            for member in members {
                let own = truths.iter_mut().zip(&scratch.truths[member * count..]);
                own.for_each(|(truth, &member)| *truth = join(*truth, member));
            }
            scratch.truths.extend_from_slice(truths);
        }
        truths.copy_from_slice(&scratch.truths[scratch.truths.len() - count..]);
    }

    /// For a comparison, or a conjunction of them.
    fn contract_batch(
        &self,
        boxes: &mut [Interval],
        survive: &mut [bool],
        scratch: &mut BatchScratch,
    ) {
        survive.fill(true);
        let members = match self.clauses.last() {
            Some(Clause::And(members)) => &members[..],
            _ => &[0],
        };
        for &member in members {
            if let Clause::Compare(index) = self.clauses[member]
                && survive.contains(&true)
            {
                let (comparison, columns) = (&self.comparisons[index], &mut scratch.columns);
                comparison
                    .tape()
                    .forward_each(boxes, survive.len(), columns);
                scratch.projection.run(comparison, columns, boxes, survive);
            }
        }
    }
}

impl Comparison {
    fn push_truths(&self, boxes: &[Interval], count: usize, scratch: &mut BatchScratch) {
        let (tape, holds) = (self.tape(), &mut scratch.flags);
        tape.forward_each(boxes, count, &mut scratch.columns);
        let values = scratch.columns.column(tape.root());
        holds.clear();
        holds.extend(
            values
                .iter()
                .map(|value| self.always(self.relation(), value)),
        );
        tape.keep_defined(&scratch.columns, holds);
        let truth = |(value, holds): (&Interval, &bool)| match holds {
            _ if self.refuted_by(value) => Truth::False,
            true => Truth::True,
            false => Truth::Unknown,
        };
        scratch.truths.extend(values.iter().zip(&*holds).map(truth));
    }
}
