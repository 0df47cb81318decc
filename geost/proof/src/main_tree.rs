//! The main tree of the branch and bound, which would settle the question: no layout at all, or
//! none much better than the incumbent.

use std::time::Duration;

use geost_interval::{Rational, Round};
use geost_shape::{Constant, decimal};

use super::attempt::Attempt;
use super::formulation::Formulation;
use super::goal::Goal;
use super::presolve::Presolve;
use super::rule::Rules;
use super::shortest::shortest_between;
use crate::tuning;

pub(super) struct MainTree {
    formulation: Formulation,
    rules: Rules,
    pub attempt: Option<Attempt>,
    /// The goal that the attempt was last made to suit.
    wanted: Option<Goal>,
    /// The work spent and the share closed, at the last two doublings of the work.
    marks: [(Duration, f64); 2],
    spent: Duration,
}

/// The least bound that makes the best layout optimal, or a shorter decimal just above it.
pub(super) fn closing_goal(presolve: &Presolve<'_>) -> Goal {
    /// The incumbent keeps this many digits of a bound.
    const DIGITS: u32 = 17;
    let below = presolve
        .incumbent
        .closing_bound()
        .zip(presolve.incumbent.best())
        .map(|(closing, best)| {
            let closing = decimal::round(&closing, DIGITS, Round::Up);
            let farthest = &closing + (&best.cost - &closing) / Rational::from_integer(8.into());
            let short = shortest_between(
                closing.enclosure().hi().next_up(),
                farthest.enclosure().lo(),
            );
            short.filter(|short| *short >= closing).unwrap_or(closing)
        });
    presolve.attainable.goal(below)
}

impl MainTree {
    pub fn new(formulation: Formulation, rules: Rules, attempt: Option<Attempt>) -> Self {
        Self {
            formulation,
            rules,
            attempt,
            wanted: None,
            marks: [(Duration::ZERO, 0.0); 2],
            spent: Duration::ZERO,
        }
    }

    /// Suits the attempt to the incumbent's best layout. Returns it if there is work to do on it.
    pub fn refresh(&mut self, presolve: &Presolve<'_>) -> Option<&mut Attempt> {
        let wanted = closing_goal(presolve);
        let falls_short =
            |attempt: &Attempt| attempt.is_finished() && wanted.exceeds(&attempt.goal);
        if self.wanted.as_ref() != Some(&wanted) || self.attempt.as_ref().is_some_and(falls_short) {
            // Discs need a finite container and a number to place, which a first layout may bring.
            let may_switch = |attempt: &Attempt| {
                attempt.formulation != self.formulation && attempt.goal.exceeds(&wanted)
            };
            if self.formulation.as_discs && self.attempt.as_ref().is_some_and(may_switch) {
                let discs = Attempt::open(presolve, self.formulation, wanted.clone(), self.rules);
                self.attempt = discs.or(self.attempt.take());
            }
            self.attempt = self
                .attempt
                .take()
                .and_then(|attempt| suited(attempt, &wanted, presolve))
                .or_else(|| {
                    (self.marks, self.spent) = ([(Duration::ZERO, 0.0); 2], Duration::ZERO);
                    Attempt::open_either(presolve, self.formulation, wanted.clone(), self.rules)
                });
            self.wanted = Some(wanted);
        }
        self.attempt
            .as_mut()
            .filter(|attempt| !attempt.is_finished())
    }

    pub fn record(&mut self, spent: Duration) {
        self.spent += spent;
        if let Some(attempt) = self
            .attempt
            .as_ref()
            .filter(|_| self.spent >= 2 * self.marks[1].0)
        {
            self.marks = [self.marks[1], (self.spent, attempt.tally().closed)];
        }
    }

    /// Whether, at its recent pace, it could end in something like the time that is left.
    pub fn is_promising(&self, left: Duration) -> bool {
        self.attempt.as_ref().is_some_and(|attempt| {
            let (tally, (then, closed_then)) = (attempt.tally(), self.marks[0]);
            let pace = (tally.closed - closed_then) / (self.spent - then).as_secs_f64();
            let is_in_reach = self.spent < tuning::MAIN_TREE_TRIAL
                || pace * left.as_secs_f64() * tuning::PACE_OPTIMISM > 1.0 - tally.closed;
            !attempt.is_finished()
                && tally
                    .abandoned
                    .is_none_or(|bound| attempt.goal.excludes(bound))
                && is_in_reach
        })
    }
}

/// The attempt, if it is still the best start toward `wanted`.
fn suited(mut attempt: Attempt, wanted: &Goal, presolve: &Presolve<'_>) -> Option<Attempt> {
    if !attempt.goal.exceeds(wanted) {
        // From a checkpoint with a wider gap. It is finished first, for the sake of its bound.
        return Some(attempt).filter(|attempt| !attempt.is_finished() || attempt.goal == *wanted);
    }
    // Cells and symmetry were chosen for the goal that the tree was built for. Starting again is
    // worth it until much has been spent, and whenever a node that was given up is in the way.
    let tally = attempt.tally();
    if attempt.follows_goal() {
        attempt.goal = wanted.clone();
        let is_blocked = tally.abandoned.is_some_and(|bound| !wanted.excludes(bound));
        let is_worth_keeping = tally.nodes > tuning::CHEAP_RESTART_NODES
            || presolve.movers == 0
            || presolve.counts_placed();
        return (is_worth_keeping && !is_blocked).then_some(attempt);
    }
    let (own, wanted, best) = (
        attempt.goal.below.as_ref()?,
        wanted.below.as_ref()?,
        presolve.incumbent.best()?,
    );
    (own - wanted < &best.cost - own && tally.abandoned.is_none()).then_some(attempt)
}
