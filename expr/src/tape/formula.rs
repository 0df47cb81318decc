//! Compiled formulas, and their truth on a box.

use geost_interval::{Interval, Scalar, float_state};

use super::compile::Names;
use super::{Comparison, CompileError, Instruction, Scratch};
use crate::limits::MAX_OPERATIONS;
use crate::{Expr, Formula, FormulaNode, Relation, Truth};

/// One node of the logic of a [`FormulaTape`].
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Clause {
    /// This entry of [`FormulaTape::comparisons`].
    Compare(usize),
    /// All of these earlier clauses.
    And(Vec<usize>),
    /// One of these earlier clauses.
    Or(Vec<usize>),
}

/// A formula compiled for interval evaluation and HC4. Boxes are as for a [`Tape`](super::Tape).
#[derive(Clone, Debug)]
pub struct FormulaTape<T: Scalar = f64> {
    pub(super) comparisons: Vec<Comparison<T>>,
    pub(super) clauses: Vec<Clause>,
    /// The dimensions that some comparison reads, in order.
    pub(super) used: Vec<usize>,
    pub(super) has_strict: bool,
    dimension: usize,
}

/// A conjunction or disjunction that is being worked through.
#[derive(Clone, Copy, Debug)]
pub(super) struct Frame {
    clause: usize,
    next: usize,
    so_far: Truth,
}

/// What to do at each point of a walk through the logic.
pub(super) trait Visitor<T: Scalar> {
    fn compare(&mut self, comparison: &Comparison<T>, scratch: &mut Scratch<T>) -> Truth;
    fn open_or(&mut self, _scratch: &mut Scratch<T>) {}
    fn after_alternative(&mut self, _truth: Truth, _scratch: &mut Scratch<T>) {}
    fn close_or(&mut self, _truth: Truth, _scratch: &mut Scratch<T>) {}
}

/// The logic of a formula, and what `compile` makes of each comparison.
pub(super) fn flatten<C>(
    formula: &Formula,
    mut compile: impl FnMut(&Expr, Relation, &Expr) -> C,
) -> (Vec<Clause>, Vec<C>) {
    let (mut clauses, mut comparisons) = (Vec::new(), Vec::new());
    formula.fold(|node, members: &[&usize]| {
        let members = members.iter().map(|member| **member).collect();
        clauses.push(match node {
            FormulaNode::Compare(left, relation, right) => {
                comparisons.push(compile(left, *relation, right));
                Clause::Compare(comparisons.len() - 1)
            }
            FormulaNode::And(_) => Clause::And(members),
            FormulaNode::Or(_) => Clause::Or(members),
        });
        clauses.len() - 1
    });
    (clauses, comparisons)
}

impl<T: Scalar> FormulaTape<T> {
    /// Simplifies and compiles `formula`. Dimension `i` of a box is the variable `variables[i]`.
    ///
    /// # Errors
    ///
    /// If the formula has a variable that is not listed, or passes [`MAX_OPERATIONS`].
    pub fn compile(
        formula: &Formula,
        variables: &[impl AsRef<str>],
        precision: T::Precision,
    ) -> Result<Self, CompileError> {
        float_state::with_default(|| {
            let names = Names::new(variables);
            let formula = &names.adopt_formula(formula)?;
            let tape = Self::lower(formula, &names, precision);
            if tape.operations() > MAX_OPERATIONS {
                return Err(CompileError::TooLarge);
            }
            Ok(tape)
        })
    }

    /// The most work of one walk, which visits a shared clause at each of its uses.
    fn operations(&self) -> usize {
        let mut counts: Vec<usize> = Vec::with_capacity(self.clauses.len());
        for clause in &self.clauses {
            counts.push(match clause {
                Clause::Compare(index) => self.comparisons[*index].tape().instructions().len(),
                Clause::And(members) | Clause::Or(members) => members
                    .iter()
                    .fold(1, |sum, &member| counts[member].saturating_add(sum)),
            });
        }
        counts.last().copied().unwrap_or(0)
    }

    fn lower(formula: &Formula, names: &Names<'_>, precision: T::Precision) -> Self {
        let (clauses, comparisons) = flatten(formula, |left, relation, right| {
            Comparison::<T>::new(left, relation, right, names, precision)
        });
        let instructions = comparisons
            .iter()
            .flat_map(|comparison| comparison.tape().instructions());
        let mut used: Vec<usize> = instructions
            .filter_map(|instruction| match instruction {
                Instruction::Variable(dimension) => Some(*dimension as usize),
                _ => None,
            })
            .collect();
        used.sort_unstable();
        used.dedup();
        let has_strict = comparisons
            .iter()
            .any(|comparison| !comparison.relation().accepts(std::cmp::Ordering::Equal));
        Self {
            comparisons,
            clauses,
            used,
            has_strict,
            dimension: names.count,
        }
    }

    /// The comparisons, each with a tape of its own.
    pub fn comparisons(&self) -> &[Comparison<T>] {
        &self.comparisons
    }

    /// The logic. Members come before their users, and the last clause is the whole formula.
    pub fn clauses(&self) -> &[Clause] {
        &self.clauses
    }

    /// The number of variable names that the formula was compiled for.
    pub fn dimension(&self) -> usize {
        self.dimension
    }

    /// What interval evaluation proves about the formula on the whole box.
    #[inline]
    pub fn truth(&self, domain: &[Interval<T>], scratch: &mut Scratch<T>) -> Truth {
        match self.clauses[..] {
            [Clause::Compare(only)] => self.comparisons[only].truth(domain, scratch),
            _ => self.walk(&mut { domain }, scratch),
        }
    }

    /// Kleene's logic from left to right, cut short where the answer is known, without recursion.
    pub(super) fn walk(&self, visitor: &mut impl Visitor<T>, scratch: &mut Scratch<T>) -> Truth {
        scratch.frames.clear();
        let mut frame = self.open(self.clauses.len() - 1, visitor, scratch);
        loop {
            let (members, decisive) = match &self.clauses[frame.clause] {
                Clause::Compare(_) => (&[][..], Truth::False),
                Clause::And(members) => (&members[..], Truth::False),
                Clause::Or(members) => (&members[..], Truth::True),
            };
            if let Some(&member) = members.get(frame.next).filter(|_| frame.so_far != decisive) {
                scratch.frames.push(Frame {
                    next: frame.next + 1,
                    ..frame
                });
                frame = self.open(member, visitor, scratch);
                continue;
            }
            let truth = frame.so_far;
            if decisive == Truth::True {
                visitor.close_or(truth, scratch);
            }
            let Some(parent) = scratch.frames.pop() else {
                return truth;
            };
            frame = parent;
            frame.so_far = if let Clause::Or(_) = self.clauses[frame.clause] {
                visitor.after_alternative(truth, scratch);
                frame.so_far.max(truth)
            } else {
                frame.so_far.min(truth)
            };
        }
    }

    #[inline]
    fn open(
        &self,
        clause: usize,
        visitor: &mut impl Visitor<T>,
        scratch: &mut Scratch<T>,
    ) -> Frame {
        let so_far = match self.clauses[clause] {
            Clause::Compare(index) => visitor.compare(&self.comparisons[index], scratch),
            Clause::And(_) => Truth::True,
            Clause::Or(_) => {
                visitor.open_or(scratch);
                Truth::False
            }
        };
        Frame {
            clause,
            next: 0,
            so_far,
        }
    }
}

impl<T: Scalar> Visitor<T> for &[Interval<T>] {
    fn compare(&mut self, comparison: &Comparison<T>, scratch: &mut Scratch<T>) -> Truth {
        comparison.truth(self, scratch)
    }
}
