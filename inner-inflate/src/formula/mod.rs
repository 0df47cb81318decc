//! The inflater of a formula (§3 of the paper).

mod backward;
mod batch;
mod choice;
mod comparison;
mod goal;
mod growth;
mod range;
mod slots;
mod tree;
mod undefined;

use geost_expr::{Formula, FormulaTape};
use geost_interval::{Interval, Scalar, float_state};

pub use batch::BatchScratch;

use crate::BuildError;
use comparison::Plan;
use goal::Goal;
use slots::Slots;
use tree::Tree;

/// Builds boxes in which a formula is false everywhere, or true everywhere.
///
/// Every method takes an `anchor` and an `area`, each with one side for each variable. It either
/// shrinks the area in place to a closed box that still holds the anchor and returns `true`, or
/// leaves the area alone and returns `false`. The anchor is a box, often a point. To hold a
/// variable at its whole domain, give it that domain as both anchor and area.
///
/// The answer is `false` when interval evaluation does not prove the claim on the anchor itself,
/// and also when the anchor is empty, leaves the area, or has the wrong number of sides.
///
/// A call takes time linear in the formula. The inflater is immutable, so threads may share it,
/// each with its own [`Scratch`].
#[derive(Clone, Debug)]
pub struct FormulaInflater<T: Scalar = f64> {
    tape: FormulaTape<T>,
    /// One for each comparison of the tape.
    plans: Vec<Plan<T>>,
    tree: Tree,
    dimension: usize,
}

/// Working memory, good for any inflater. On `f64`, it allocates only while it grows.
#[derive(Clone, Debug)]
pub struct Scratch<T: Scalar = f64> {
    slots: Slots<T>,
    /// Whether the claim is proved, for each node of the tree.
    proved: Vec<bool>,
    choices: choice::Choices<T>,
    growth: growth::Growth<T>,
    range: range::Pieces<T>,
}

impl<T: Scalar> Default for Scratch<T> {
    fn default() -> Self {
        Self {
            slots: Slots::default(),
            proved: Vec::new(),
            choices: choice::Choices::default(),
            growth: growth::Growth::default(),
            range: range::Pieces::default(),
        }
    }
}

impl<T: Scalar> FormulaInflater<T> {
    /// Compiles a formula for boxes whose sides are `variables`, in that order. The precision is
    /// `()` for `f64`.
    pub fn new(
        formula: &Formula,
        variables: &[impl AsRef<str>],
        precision: T::Precision,
    ) -> Result<Self, BuildError> {
        float_state::with_default(|| {
            let tape = FormulaTape::compile(formula, variables, precision)?;
            Ok(Self {
                plans: tape.comparisons().iter().map(Plan::new).collect(),
                tree: Tree::new(&tape),
                dimension: variables.len(),
                tape,
            })
        })
    }

    /// The number of sides of a box.
    pub fn dimension(&self) -> usize {
        self.dimension
    }

    /// The compiled formula, for evaluation and HC4.
    pub fn tape(&self) -> &FormulaTape<T> {
        &self.tape
    }

    /// Shrinks `area` to a box with no solution: at each point the formula is false or undefined.
    pub fn forbidden(
        &self,
        anchor: &[Interval<T>],
        area: &mut [Interval<T>],
        scratch: &mut Scratch<T>,
    ) -> bool {
        self.inflate(Goal::Forbid, anchor, area, scratch)
    }

    /// Shrinks `area` to a box of solutions: at each point the formula is defined and true.
    pub fn allowed(
        &self,
        anchor: &[Interval<T>],
        area: &mut [Interval<T>],
        scratch: &mut Scratch<T>,
    ) -> bool {
        self.inflate(Goal::Allow, anchor, area, scratch)
    }

    /// Like [`forbidden`](Self::forbidden), then pushes each face outward for as long as
    /// derivatives prove it sound. That costs many plain calls, and pays where variables repeat.
    pub fn forbidden_grown(
        &self,
        anchor: &[Interval<T>],
        area: &mut [Interval<T>],
        scratch: &mut Scratch<T>,
    ) -> bool {
        self.inflate_and_grow(Goal::Forbid, anchor, area, scratch)
    }

    /// Like [`allowed`](Self::allowed), with the growth of [`forbidden_grown`](Self::forbidden_grown).
    pub fn allowed_grown(
        &self,
        anchor: &[Interval<T>],
        area: &mut [Interval<T>],
        scratch: &mut Scratch<T>,
    ) -> bool {
        self.inflate_and_grow(Goal::Allow, anchor, area, scratch)
    }

    fn inflate(
        &self,
        goal: Goal,
        anchor: &[Interval<T>],
        area: &mut [Interval<T>],
        scratch: &mut Scratch<T>,
    ) -> bool {
        float_state::with_default(|| {
            if anchor.len() != self.dimension || area.len() != self.dimension {
                return false;
            }
            let Scratch {
                slots,
                proved,
                choices,
                ..
            } = scratch;
            let tapes = self.tape.comparisons();
            if let Some(only) = self.tree.lone_comparison() {
                let (tape, plan) = (tapes[only].tape(), &self.plans[only]);
                let holds =
                    plan.holds_on(tape, goal, anchor, &mut slots.anchor) && nests(anchor, area);
                if holds {
                    plan.inflate(tape, goal, area, slots);
                }
                return holds;
            }
            let mut evaluate = |index: usize| {
                self.plans[index].holds_on(tapes[index].tape(), goal, anchor, &mut slots.anchor)
            };
            if !(self.tree.judge_each(goal, proved, &mut evaluate) && nests(anchor, area)) {
                return false;
            }
            let mut shrink = |index: usize, area: &mut [Interval<T>]| {
                let tape = tapes[index].tape();
                tape.forward(anchor, &mut slots.anchor);
                self.plans[index].inflate(tape, goal, area, slots);
            };
            self.tree
                .inflate(goal, proved, anchor, area, choices, &mut shrink);
            true
        })
    }

    fn inflate_and_grow(
        &self,
        goal: Goal,
        anchor: &[Interval<T>],
        area: &mut [Interval<T>],
        scratch: &mut Scratch<T>,
    ) -> bool {
        float_state::with_default(|| {
            let mut growth = std::mem::take(&mut scratch.growth);
            growth.set_limits(area);
            let is_found = self.inflate(goal, anchor, area, scratch);
            if is_found {
                growth.reinflate(area, &mut |anchor, area| {
                    self.inflate(goal, anchor, area, scratch)
                });
                growth.push_faces(area, &mut |slab| {
                    self.tree.judge(goal, &mut scratch.proved, &mut |index| {
                        let tape = self.tape.comparisons()[index].tape();
                        scratch.range.prove(tape, &self.plans[index], goal, slab)
                    })
                });
            }
            scratch.growth = growth;
            is_found
        })
    }
}

#[inline]
fn nests<T: Scalar>(anchor: &[Interval<T>], area: &[Interval<T>]) -> bool {
    let sides = anchor.iter().zip(area);
    sides.fold(true, |nests, (anchor, area)| {
        nests & !anchor.is_empty() & anchor.is_subset(area)
    })
}
