//! Proves a comparison's goal on a box, with more care than one evaluation.
//!
//! Where a derivative keeps its sign, only one face of the box matters. What remains is bounded by
//! the mean-value form, and split if that is not enough.

use geost_expr::Tape;
use geost_interval::Round::{self, Down, Up};
use geost_interval::{Interval, Scalar};

use super::comparison::Plan;
use super::goal::Goal;
use crate::operator::{beyond, bound};

/// Most pieces looked at for one bound.
const BUDGET: usize = 12;

#[derive(Clone, Debug)]
pub(super) struct Pieces<T: Scalar> {
    /// The boxes still to prove, end to end.
    pending: Vec<Interval<T>>,
    centre: Vec<Interval<T>>,
    gradient: Vec<Interval<T>>,
    values: Vec<Interval<T>>,
    scratch: geost_expr::Scratch<T>,
}

impl<T: Scalar> Default for Pieces<T> {
    fn default() -> Self {
        Self {
            pending: Vec::new(),
            centre: Vec::new(),
            gradient: Vec::new(),
            values: Vec::new(),
            scratch: geost_expr::Scratch::default(),
        }
    }
}

/// What became of the last pending piece.
enum Finding {
    Proved,
    Hopeless,
    /// It was narrowed to a face, which deserves a new gradient.
    Narrowed,
    Split(usize),
}

impl<T: Scalar> Pieces<T> {
    pub fn prove(
        &mut self,
        tape: &Tape<T>,
        plan: &Plan<T>,
        goal: Goal,
        sides: &[Interval<T>],
    ) -> bool {
        if plan.holds_on(tape, goal, sides, &mut self.values) {
            return true;
        }
        let value = self.values[tape.root()].clone();
        let needs_domain = !goal.undefined().allows(|| tape.is_defined(&self.values));
        plan.targets(goal).iter().any(|target| {
            !value.is_disjoint(target)
                && [Down, Up].into_iter().all(|side| {
                    let limit = bound(target, side);
                    // Each search proves the domain too, and every target has a finite bound.
                    let is_kept = !needs_domain && !beyond(side, &bound(&value, side), &limit);
                    !limit.is_finite() || is_kept || self.stays(tape, goal, sides, side, &limit)
                })
        })
    }

    /// Whether the value never goes beyond `limit` toward `side`.
    fn stays(
        &mut self,
        tape: &Tape<T>,
        goal: Goal,
        sides: &[Interval<T>],
        side: Round,
        limit: &T,
    ) -> bool {
        self.pending.clear();
        self.pending.extend_from_slice(sides);
        self.gradient.clone_from(&self.pending);
        for _ in 0..BUDGET {
            let base = self.pending.len() - sides.len();
            match self.examine(tape, goal, base, side, limit) {
                Finding::Proved if base == 0 => return true,
                Finding::Proved => self.pending.truncate(base),
                Finding::Hopeless => return false,
                Finding::Narrowed => {}
                Finding::Split(dimension) => {
                    let Some((low, high)) = self.pending[base + dimension].bisect() else {
                        return false;
                    };
                    self.pending.extend_from_within(base..);
                    self.pending[base + dimension] = low;
                    self.pending[base + sides.len() + dimension] = high;
                }
            }
        }
        false
    }

    fn examine(
        &mut self,
        tape: &Tape<T>,
        goal: Goal,
        base: usize,
        side: Round,
        limit: &T,
    ) -> Finding {
        let keeps = |value: &Interval<T>| !beyond(side, &bound(value, side), limit);
        let piece = &mut self.pending[base..];
        let Some(value) = tape.generalized_gradient(piece, &mut self.gradient, &mut self.scratch)
        else {
            tape.forward(piece, &mut self.values);
            let is_proved = keeps(&self.values[tape.root()])
                && goal.undefined().allows(|| tape.is_defined(&self.values));
            return match is_proved {
                true => Finding::Proved,
                false => split_at_most(piece.iter().map(Interval::width)),
            };
        };
        if keeps(&value) {
            return Finding::Proved;
        }
        let is_narrowed = narrow_to_worst_faces(piece, &self.gradient, side);
        self.centre.clear();
        let centres = piece.iter().map(|side| Interval::point(side.mid()));
        self.centre.extend(centres);
        let at_centre = tape.evaluate(&self.centre, &mut self.scratch);
        if at_centre.is_empty() || !keeps(&at_centre) {
            return Finding::Hopeless;
        }
        let changes = piece.iter().zip(&self.centre).zip(&self.gradient);
        let changes = changes.map(|((side, centre), slope)| slope * (side - centre));
        let mean_value = changes.clone().fold(at_centre, |sum, change| sum + change);
        if !mean_value.is_empty() && keeps(&mean_value) {
            Finding::Proved
        } else if is_narrowed {
            Finding::Narrowed
        } else {
            split_at_most(changes.map(|change| change.width()))
        }
    }
}

/// Replaces each side along which the value is monotone with the end where it is farthest toward
/// `side`. Returns whether any changed.
fn narrow_to_worst_faces<T: Scalar>(
    piece: &mut [Interval<T>],
    gradient: &[Interval<T>],
    side: Round,
) -> bool {
    let mut is_narrowed = false;
    for (extent, slope) in piece.iter_mut().zip(gradient) {
        let worst = match (slope.lo().below_zero(), slope.hi().above_zero()) {
            (false, true) => bound(extent, side),
            (true, false) => bound(extent, side.opposite()),
            _ => continue,
        };
        if worst.is_finite() && !extent.is_point() {
            *extent = Interval::point(worst);
            is_narrowed = true;
        }
    }
    is_narrowed
}

fn split_at_most<T: Scalar>(sizes: impl Iterator<Item = T>) -> Finding {
    let largest = sizes
        .enumerate()
        .reduce(|best, next| if next.1 > best.1 { next } else { best });
    largest.map_or(Finding::Hopeless, |(dimension, _)| {
        Finding::Split(dimension)
    })
}
