//! Raises the bound by rungs, each a tree of its own with a limit on its nodes.
//!
//! A rung is put halfway between the bound and the least cost that is known to be too much to
//! refute, or too dear for now. When those two draw close, the limit grows.

use geost_interval::Rational;
use geost_model::InspectProblem;
use geost_shape::Constant;

use super::attempt::{Attempt, Formulation};
use super::discs;
use super::goal::Goal;
use super::reading::Notepad;
use super::rule::{PruningRule, Rules};
use super::shortest::shortest_between;
use super::survey::Survey;

const FIRST_LIMIT: u64 = 256;

/// The largest parts are tried alone up to this many.
const MOST_PARTS: usize = 48;

pub(super) struct Ladder {
    /// `None` once it has nothing more to give.
    formulation: Option<Formulation>,
    /// Whether it goes on to more parts when these give no more.
    is_partial: bool,
    rules: Rules,
    pub rung: Option<Attempt>,
    limit: u64,
    /// A rung here met a layout, or what looks like one.
    attained: f64,
    /// A rung here passed the limit.
    too_dear: f64,
}

impl Ladder {
    /// On the whole problem.
    pub fn whole(formulation: Formulation, rules: Rules, survey: &Survey<'_>) -> Self {
        let formulation = survey.problem.objective().map(|_| formulation);
        Self {
            formulation,
            is_partial: false,
            rules,
            rung: None,
            limit: FIRST_LIMIT,
            attained: f64::INFINITY,
            too_dear: f64::INFINITY,
        }
    }

    /// On ever more of the largest parts alone.
    pub fn partial(whole: Formulation, rules: Rules, survey: &Survey<'_>) -> Self {
        let mut ladder = Self {
            is_partial: true,
            ..Self::whole(whole, rules, survey)
        };
        let applies = rules.allow(PruningRule::LargestParts) && !survey.counts_placed();
        ladder.formulation = applies.then(|| ladder.with_more_parts(0, survey)).flatten();
        ladder
    }

    fn with_more_parts(&self, parts: usize, survey: &Survey<'_>) -> Option<Formulation> {
        let more = (parts + 1 + parts / 3).min(survey.movers).min(MOST_PARTS);
        let as_discs = discs::may_serve(survey, self.rules) && discs::is_close(survey, Some(more));
        let repeats_whole = more == survey.movers && (!as_discs || discs::is_exact(survey));
        (more > parts && !repeats_whole).then_some(Formulation {
            as_discs,
            largest: Some(more),
        })
    }

    fn move_on(&mut self, survey: &Survey<'_>) {
        let parts = self.formulation.and_then(|formulation| formulation.largest);
        self.formulation = parts.and_then(|parts| self.with_more_parts(parts, survey));
        (self.limit, self.attained, self.too_dear) = (FIRST_LIMIT, f64::INFINITY, f64::INFINITY);
    }

    /// The rung to work on and the nodes that it may still take, if there is one.
    pub fn refresh(&mut self, survey: &Survey<'_>) -> Option<(&mut Attempt, u64)> {
        if let Some(rung) = self.rung.take() {
            self.judge(rung, survey);
        }
        while self.rung.is_none() {
            let formulation = self.formulation?;
            match self.next_goal(survey) {
                Some(goal) => {
                    self.rung = Attempt::open_either(survey, formulation, goal, self.rules);
                    self.formulation = self.rung.as_ref().map(|_| formulation);
                }
                None if self.is_partial => self.move_on(survey),
                None => return None,
            }
        }
        let rung = self.rung.as_mut()?;
        let left = if rung.goal.below.is_some() {
            self.limit.saturating_sub(rung.tally().nodes)
        } else {
            u64::MAX
        };
        Some((rung, left))
    }

    /// Keeps the rung, or learns from its end.
    fn judge(&mut self, rung: Attempt, survey: &Survey<'_>) {
        let (tally, incumbent) = (rung.tally(), survey.incumbent);
        let Some(below) = &rung.goal.below else {
            match tally.abandoned {
                Some(_) => self.move_on(survey),
                None => self.rung = Some(rung),
            }
            return;
        };
        let is_overtaken = incumbent.bound().is_some_and(|bound| bound >= *below)
            || incumbent.best().is_some_and(|best| best.cost <= *below);
        if tally.abandoned.is_some() || rung.is_finished() && !is_overtaken {
            self.attained = below.approximate();
        } else if tally.nodes >= self.limit && !is_overtaken {
            self.too_dear = below.approximate();
        } else if !is_overtaken {
            self.rung = Some(rung);
        }
    }

    fn next_goal(&mut self, survey: &Survey<'_>) -> Option<Goal> {
        if survey.problem.objective().is_none() {
            return Some(Goal::NO_LAYOUT);
        }
        let incumbent = survey.incumbent;
        let bound = incumbent.bound();
        let low = bound
            .as_ref()
            .map_or(f64::NEG_INFINITY, Constant::approximate);
        let closing = incumbent
            .closing_bound()
            .map(|closing| survey.attainable.at_least(closing).approximate());
        let top = closing.unwrap_or_else(|| most_cost(survey));
        let high = top.min(self.attained);
        let reach = if top.is_finite() {
            top - low
        } else {
            low.abs()
        };
        let least_gain = match incumbent.best() {
            _ if self.is_partial && self.attained < top => reach.min(low.abs()) / 64.0,
            // The last step is the closing tree's.
            Some(best) => 2.0 * (best.cost.approximate() - top),
            None => low.abs() * incumbent.budget.gap / 4.0,
        };
        if low.is_finite() && high - low <= least_gain.max(low.abs().max(1e-6) * 1e-13) {
            return None;
        }
        let rung_under = |high: f64| {
            let goal = survey.attainable.goal(Some(between(low, high)?));
            goal.below
                .as_ref()
                .is_some_and(|below| below.approximate() < high && Some(below) > bound.as_ref())
                .then_some(goal)
        };
        let has_room = self.too_dear - low
            > if high.is_finite() {
                (high - low) / 16.0
            } else {
                low.abs() / 64.0
            }
            || !low.is_finite();
        if let Some(goal) = (self.too_dear < high && has_room)
            .then(|| rung_under(self.too_dear))
            .flatten()
        {
            return Some(goal);
        }
        if self.too_dear < high {
            // What was too dear is the nearest thing to try with more nodes.
            self.limit = self.limit.saturating_mul(4);
            let again = rung_under(high.min(low + 4.0 * (self.too_dear - low)));
            self.too_dear = f64::INFINITY;
            return again.or_else(|| rung_under(high));
        }
        rung_under(high)
    }
}

/// No layout costs more.
fn most_cost(survey: &Survey<'_>) -> f64 {
    match &survey.cost {
        Some(cost) => cost
            .value(&survey.network.root().ranges, &mut Notepad::default())
            .hi(),
        None => 1.0,
    }
}

/// A short decimal well inside a range that may be vast.
fn between(low: f64, high: f64) -> Option<Rational> {
    const VAST: f64 = 1e150;
    let stride = |end: f64| 4.0 * end.abs() + 1.0;
    let (low, high) = match (low.is_finite(), high.is_finite()) {
        (false, false) => (-1.0, 1.0),
        (false, true) => (high - 4.0 * stride(high), high),
        (true, _) => (low, high.min(low + stride(low))),
    };
    let width = high - low;
    shortest_between(low + 0.4 * width, low + 0.6 * width).filter(|_| low.abs() < VAST)
}
