//! The inflater of one comparison: the forward phase (§3.1), and the start of the backward one.

use geost_expr::{BinaryOp, Comparison, Instruction, Tape, UnaryOp};
use geost_interval::{Interval, Scalar};

use super::goal::Goal;
use super::slots::Slots;
use super::{backward, undefined};

/// What is worked out once about a comparison.
#[derive(Clone, Debug)]
pub(super) struct Plan<T: Scalar> {
    forbidding: Vec<Interval<T>>,
    allowing: Vec<Interval<T>>,
    /// For each sum, the part of the slack that its left operand is offered.
    shares: Vec<f64>,
}

impl<T: Scalar> Plan<T> {
    pub fn new(comparison: &Comparison<T>) -> Self {
        Self {
            forbidding: Goal::Forbid.targets(comparison),
            allowing: Goal::Allow.targets(comparison),
            shares: shares(comparison.tape().instructions()),
        }
    }

    pub fn share(&self, slot: usize) -> f64 {
        self.shares[slot]
    }

    #[inline]
    pub fn targets(&self, goal: Goal) -> &[Interval<T>] {
        match goal {
            Goal::Forbid => &self.forbidding,
            Goal::Allow => &self.allowing,
        }
    }

    #[inline]
    pub fn target_around(&self, goal: Goal, value: &Interval<T>) -> Option<&Interval<T>> {
        let mut targets = self.targets(goal).iter();
        targets.find(|target| value.is_subset(target))
    }

    /// Whether evaluation proves the goal on a box. It leaves the enclosures in `values`.
    #[inline]
    pub fn holds_on(
        &self,
        tape: &Tape<T>,
        goal: Goal,
        sides: &[Interval<T>],
        values: &mut Vec<Interval<T>>,
    ) -> bool {
        tape.forward(sides, values);
        let value = &values[tape.root()];
        (value.is_empty() || self.target_around(goal, value).is_some())
            && goal.undefined().allows(|| tape.is_defined(values))
    }

    /// Shrinks the area. `slots.anchor` holds the enclosures of an anchor on which the goal holds.
    #[inline]
    pub fn inflate(
        &self,
        tape: &Tape<T>,
        goal: Goal,
        area: &mut [Interval<T>],
        slots: &mut Slots<T>,
    ) {
        if self.holds_on(tape, goal, area, &mut slots.area) {
            return;
        }
        let root = tape.root();
        let undefined_from = match slots.anchor[root].is_empty() {
            true => undefined::stand_in(tape, slots),
            false => root,
        };
        let value = &slots.anchor[root];
        let target = self.target_around(goal, value);
        // An enclosure that is not the tightest may be wider on the anchor than on the area.
        slots.needed.clear();
        let widest = slots.area.iter().zip(&slots.anchor);
        slots
            .needed
            .extend(widest.map(|(area, anchor)| area.hull(anchor)));
        let start = match target {
            Some(target) if !value.is_empty() => {
                slots.needed[root] = slots.needed[root].intersection(target);
                root
            }
            _ => {
                slots.needed[undefined_from] = Interval::empty(value.precision());
                undefined_from
            }
        };
        backward::run(tape, &self.shares, goal.undefined(), start, slots, area);
    }
}

/// Shares each sum's slack by the number of terms on its two sides. A long sum so gives all terms
/// the same, where halving at each step would starve the first ones.
fn shares(instructions: &[Instruction]) -> Vec<f64> {
    use BinaryOp::{Add, Sub};
    // Sharing can double the count at each step.
    const MOST_TERMS: f64 = 1e9;
    let mut terms = Vec::<f64>::with_capacity(instructions.len());
    let mut shares = Vec::with_capacity(instructions.len());
    for instruction in instructions {
        let (count, share) = match *instruction {
            Instruction::Binary(Add | Sub, left, right) => {
                let (left, right) = (terms[left as usize], terms[right as usize]);
                ((left + right).min(MOST_TERMS), left / (left + right))
            }
            Instruction::Unary(UnaryOp::Neg, inner)
            | Instruction::ConstantRight(Add | Sub, inner, _)
            | Instruction::ConstantLeft(Add | Sub, _, inner) => (terms[inner as usize], 1.0),
            _ => (1.0, 1.0),
        };
        terms.push(count);
        shares.push(share);
    }
    shares
}
