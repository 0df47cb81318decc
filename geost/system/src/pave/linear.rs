//! The mean-value form of each comparison, and the parts of a box on either side of it.
//!
//! Its error is of the second order, so near a smooth boundary it cuts as tightly as a box can be.

use geost_expr::{Clause, Comparison, FormulaTape, Relation, Scratch, Truth};
use geost_interval::Interval;

use super::axis::Axis;
use super::separator::Sides;
use super::tuning;

#[derive(Clone, Copy, Debug)]
enum Form {
    /// It has this truth on the whole box.
    Settled(bool),
    /// Where its numbers start: the excess over the bound at the centre, and then the slopes.
    Plane(u32),
    /// It may jump, or be undefined.
    Opaque,
}

/// The comparisons of a formula, as linear functions on one box.
#[derive(Clone, Debug, Default)]
pub struct LinearForms {
    /// They hold nowhere else.
    domain: Sides,
    centre: Sides,
    forms: Vec<Form>,
    numbers: Vec<Interval>,
}

/// Working memory for [`LinearForms::separate`].
#[derive(Debug, Default)]
pub(super) struct Hulls {
    /// For each clause, a box around where it may be true, and then one around where it may not be.
    /// A box with no point has every side empty.
    clauses: Vec<Interval>,
    terms: Vec<Term>,
}

/// The share of one axis in a linear function.
#[derive(Clone, Copy, Debug)]
struct Term {
    offset: Interval,
    value: Interval,
    /// The sum of the constant and of the terms before this one.
    before: Interval,
}

impl LinearForms {
    /// Sets them up for a bounded box.
    pub(super) fn build(&mut self, tape: &FormulaTape, sides: &[Interval], scratch: &mut Scratch) {
        self.domain = Sides::from_slice(sides);
        self.centre = sides
            .iter()
            .map(|side| Interval::point(side.mid()))
            .collect();
        self.forms.clear();
        self.numbers.clear();
        let is_alone = tape.comparisons().len() == 1;
        for comparison in tape.comparisons() {
            // A lone comparison is seldom here if it is settled.
            let truth = if is_alone {
                Truth::Unknown
            } else {
                comparison.truth(sides, scratch)
            };
            let form = match truth {
                Truth::Unknown => self.plane(comparison, scratch),
                known => Form::Settled(known == Truth::True),
            };
            self.forms.push(form);
        }
    }

    fn plane(&mut self, comparison: &Comparison, scratch: &mut Scratch) -> Form {
        let (tape, start) = (comparison.tape(), self.numbers.len());
        self.numbers
            .resize(start + 1 + self.domain.len(), Interval::EMPTY);
        let (excess, slopes) = self.numbers[start..].split_at_mut(1);
        if tape
            .generalized_gradient(&self.domain, slopes, scratch)
            .is_some()
        {
            excess[0] = tape.evaluate(&self.centre, scratch) - comparison.bound();
        }
        match u32::try_from(start) {
            Ok(at) if !self.numbers[start..].iter().any(Interval::is_empty) => Form::Plane(at),
            _ => {
                self.numbers.truncate(start);
                Form::Opaque
            }
        }
    }

    /// Whether each form is wrong by less than it rises over `reach` along some axis.
    fn locate_within(&self, reach: impl Fn(usize) -> f64) -> bool {
        let is_accurate = |numbers: &[Interval]| {
            let (mut error, mut rise) = (numbers[0].width(), 0.0_f64);
            for (index, (slope, side)) in numbers[1..].iter().zip(&self.domain).enumerate() {
                error += slope.width() * side.width() / 2.0;
                rise = rise.max(slope.mig() * reach(index));
            }
            error < rise
        };
        !self.forms.iter().any(|form| matches!(form, Form::Opaque))
            && self.numbers.chunks(1 + self.domain.len()).all(is_accurate)
    }

    /// Whether they locate the boundary so well that HC4 and inflation would add little.
    pub(super) fn are_sharp(&self) -> bool {
        self.locate_within(|index| tuning::SHARP_ERROR * self.domain[index].width())
    }

    /// Whether no part of the box needs forms of its own, and they are small enough to keep.
    pub(super) fn are_worth_keeping(&self, axes: &[Axis]) -> bool {
        self.numbers.len() + self.forms.len() / 2 <= tuning::LINEAR_SIZE
            && self.locate_within(|index| tuning::LINEAR_ERROR * axes[index].width())
    }

    /// Narrows `sides` to their domain and to where the formula may be true, and sets `doubtful`
    /// to where it may not be.
    pub(super) fn separate(
        &self,
        tape: &FormulaTape,
        sides: &mut [Interval],
        doubtful: &mut [Interval],
        hulls: &mut Hulls,
    ) {
        meet(sides, &self.domain);
        if sides[0].is_empty() {
            return;
        }
        let dimension = sides.len();
        hulls
            .clauses
            .resize(2 * dimension * tape.clauses().len(), Interval::EMPTY);
        for (index, clause) in tape.clauses().iter().enumerate() {
            let (earlier, own) = hulls.clauses.split_at_mut(2 * dimension * index);
            let (holds, fails) = own[..2 * dimension].split_at_mut(dimension);
            holds.copy_from_slice(sides);
            fails.copy_from_slice(sides);
            match clause {
                Clause::Compare(index) => match self.forms[*index] {
                    Form::Settled(true) => fails.fill(Interval::EMPTY),
                    Form::Settled(false) => holds.fill(Interval::EMPTY),
                    Form::Opaque => {}
                    Form::Plane(start) => {
                        let numbers = &self.numbers[start as usize..][..=dimension];
                        let relation = tape.comparisons()[*index].relation();
                        self.split(numbers, relation, [holds, fails], &mut hulls.terms);
                    }
                },
                Clause::And(members) => join(members, earlier, [(holds, 0), (fails, 1)]),
                Clause::Or(members) => join(members, earlier, [(fails, 1), (holds, 0)]),
            }
        }
        let (holds, fails) =
            hulls.clauses[hulls.clauses.len() - 2 * dimension..].split_at(dimension);
        sides.copy_from_slice(holds);
        doubtful.copy_from_slice(fails);
    }

    /// Narrows two copies of a box: to where the relation may hold, and to where it may not.
    fn split(
        &self,
        numbers: &[Interval],
        relation: Relation,
        boxes: [&mut [Interval]; 2],
        terms: &mut Vec<Term>,
    ) {
        let (mut range, slopes) = (numbers[0], &numbers[1..]);
        terms.clear();
        for ((side, centre), slope) in boxes[0].iter().zip(&self.centre).zip(slopes) {
            let offset = side - centre;
            let value = slope * offset;
            terms.push(Term {
                offset,
                value,
                before: range,
            });
            range += value;
        }
        for (sides, relation) in boxes.into_iter().zip([relation, relation.negated()]) {
            let (is_possible, allowed) = match relation {
                Relation::Lt => (range.lo() < 0.0, Interval::at_most(0.0)),
                Relation::Le => (range.lo() <= 0.0, Interval::at_most(0.0)),
                Relation::Eq => (range.contains_zero(), Interval::ZERO),
                Relation::Ne => (range != Interval::ZERO, Interval::ENTIRE),
                Relation::Ge => (range.hi() >= 0.0, Interval::at_least(0.0)),
                Relation::Gt => (range.hi() > 0.0, Interval::at_least(0.0)),
            };
            let mut left = allowed;
            for (index, term) in terms.iter().enumerate().rev() {
                let offset = (left - term.before).mul_rev(&slopes[index], &term.offset);
                sides[index] = sides[index].intersection(&(offset + self.centre[index]));
                left -= term.value;
            }
            if !is_possible || sides.iter().any(Interval::is_empty) {
                sides.fill(Interval::EMPTY);
            }
        }
    }
}

fn meet(sides: &mut [Interval], other: &[Interval]) {
    sides
        .iter_mut()
        .zip(other)
        .for_each(|(side, other)| *side = side.intersection(other));
    if sides.iter().any(Interval::is_empty) {
        sides.fill(Interval::EMPTY);
    }
}

/// Makes one box the intersection of the members' boxes, and another their hull. Each comes with
/// which of a member's two boxes it takes.
fn join(
    members: &[usize],
    clauses: &[Interval],
    [(common, first), (hull, second)]: [(&mut [Interval], usize); 2],
) {
    let dimension = common.len();
    hull.fill(Interval::EMPTY);
    for member in members {
        let of = |which: usize| &clauses[(2 * member + which) * dimension..][..dimension];
        meet(common, of(first));
        hull.iter_mut()
            .zip(of(second))
            .for_each(|(side, other)| *side = side.hull(other));
    }
}
