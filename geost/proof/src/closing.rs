//! The tree that would settle the question: no layout at all, or none much better than the best.

use std::time::Duration;

use geost_interval::{Rational, Round};
use geost_shape::{Constant, decimal};

use super::attempt::{Attempt, Formulation};
use super::goal::Goal;
use super::rule::Rules;
use super::shortest::shortest_between;
use super::survey::Survey;

pub(super) struct Closing {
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
fn closing_goal(survey: &Survey<'_>) -> Goal {
    /// The incumbent keeps this many digits of a bound.
    const DIGITS: u32 = 17;
    let below = survey
        .incumbent
        .closing_bound()
        .zip(survey.incumbent.best())
        .map(|(closing, best)| {
            let closing = decimal::round(&closing, DIGITS, Round::Up);
            let farthest = &closing + (&best.cost - &closing) / Rational::from_integer(8.into());
            let short = shortest_between(
                closing.enclosure().hi().next_up(),
                farthest.enclosure().lo(),
            );
            short.filter(|short| *short >= closing).unwrap_or(closing)
        });
    survey.attainable.goal(below)
}

impl Closing {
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
    pub fn refresh(&mut self, survey: &Survey<'_>) -> Option<&mut Attempt> {
        let wanted = closing_goal(survey);
        let falls_short =
            |attempt: &Attempt| attempt.is_finished() && wanted.exceeds(&attempt.goal);
        if self.wanted.as_ref() != Some(&wanted) || self.attempt.as_ref().is_some_and(falls_short) {
            // Discs need a finite container and a number to place, which a first layout may bring.
            let may_switch = |attempt: &Attempt| {
                attempt.formulation != self.formulation && attempt.goal.exceeds(&wanted)
            };
            if self.formulation.as_discs && self.attempt.as_ref().is_some_and(may_switch) {
                let discs = Attempt::open(survey, self.formulation, wanted.clone(), self.rules);
                self.attempt = discs.or(self.attempt.take());
            }
            self.attempt = self
                .attempt
                .take()
                .and_then(|attempt| suited(attempt, &wanted, survey))
                .or_else(|| {
                    (self.marks, self.spent) = ([(Duration::ZERO, 0.0); 2], Duration::ZERO);
                    Attempt::open_either(survey, self.formulation, wanted.clone(), self.rules)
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
        const TRIAL: Duration = Duration::from_millis(100);
        /// The pace of a depth-first search is a poor guide.
        const BENEFIT_OF_DOUBT: f64 = 100.0;
        self.attempt.as_ref().is_some_and(|attempt| {
            let (tally, (then, closed_then)) = (attempt.tally(), self.marks[0]);
            let pace = (tally.closed - closed_then) / (self.spent - then).as_secs_f64();
            let is_in_reach = self.spent < TRIAL
                || pace * left.as_secs_f64() * BENEFIT_OF_DOUBT > 1.0 - tally.closed;
            !attempt.is_finished()
                && tally
                    .abandoned
                    .is_none_or(|bound| attempt.goal.excludes(bound))
                && is_in_reach
        })
    }
}

/// The attempt, if it is still the best start toward `wanted`.
fn suited(mut attempt: Attempt, wanted: &Goal, survey: &Survey<'_>) -> Option<Attempt> {
    if !attempt.goal.exceeds(wanted) {
        // From a checkpoint with a wider gap. It is finished first, for the sake of its bound.
        return Some(attempt).filter(|attempt| !attempt.is_finished() || attempt.goal == *wanted);
    }
    // Cells and symmetry were chosen for the goal that the tree was built for. Starting again is
    // worth it until much has been spent, and whenever a node that was given up is in the way.
    const CHEAP: u64 = 2_000;
    let tally = attempt.tally();
    if attempt.follows_goal() {
        attempt.goal = wanted.clone();
        let is_blocked = tally.abandoned.is_some_and(|bound| !wanted.excludes(bound));
        let is_worth_keeping = tally.nodes > CHEAP || survey.movers == 0 || survey.counts_placed();
        return (is_worth_keeping && !is_blocked).then_some(attempt);
    }
    let (own, wanted, best) = (
        attempt.goal.below.as_ref()?,
        wanted.below.as_ref()?,
        survey.incumbent.best()?,
    );
    (own - wanted < &best.cost - own && tally.abandoned.is_none()).then_some(attempt)
}
