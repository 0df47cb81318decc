//! Dichotomic search for a lower bound, by probes: each a tree of its own with a limit on its nodes.
//!
//! A probe is put halfway between the bound and the least cost that is known to be too much to
//! refute, or too costly for now. When those two draw close, the limit grows.

use geost_interval::Rational;
use geost_model::InspectProblem;
use geost_shape::Constant;

use super::attempt::Attempt;
use super::discs;
use super::formulation::Formulation;
use super::goal::Goal;
use super::presolve::Presolve;
use super::rule::{PruningRule, Rules};
use super::shortest::shortest_between;
use super::tape::TapeScratch;
use crate::tuning;

pub(super) struct Dichotomy {
    /// `None` once it has nothing more to give.
    formulation: Option<Formulation>,
    /// Whether it goes on to more parts when these give no more.
    is_partial: bool,
    rules: Rules,
    pub probe: Option<Attempt>,
    limit: u64,
    /// A probe here met a layout, or what looks like one.
    attained: f64,
    /// A probe here passed the limit.
    too_costly: f64,
}

impl Dichotomy {
    /// On the whole problem.
    pub fn whole(formulation: Formulation, rules: Rules, presolve: &Presolve<'_>) -> Self {
        let formulation = presolve.problem.objective().map(|_| formulation);
        Self {
            formulation,
            is_partial: false,
            rules,
            probe: None,
            limit: tuning::FIRST_PROBE_NODES,
            attained: f64::INFINITY,
            too_costly: f64::INFINITY,
        }
    }

    /// On ever more of the largest parts alone.
    pub fn partial(whole: Formulation, rules: Rules, presolve: &Presolve<'_>) -> Self {
        let mut dichotomy = Self {
            is_partial: true,
            ..Self::whole(whole, rules, presolve)
        };
        let applies = rules.allow(PruningRule::LargestParts) && !presolve.counts_placed();
        dichotomy.formulation = applies
            .then(|| dichotomy.with_more_parts(0, presolve))
            .flatten();
        dichotomy
    }

    fn with_more_parts(&self, parts: usize, presolve: &Presolve<'_>) -> Option<Formulation> {
        let more = (parts + 1 + parts / 3)
            .min(presolve.movers)
            .min(tuning::MOST_LARGEST_PARTS);
        let as_discs =
            discs::may_serve(presolve, self.rules) && discs::is_close(presolve, Some(more));
        let repeats_whole = more == presolve.movers && (!as_discs || discs::is_exact(presolve));
        (more > parts && !repeats_whole).then_some(Formulation {
            as_discs,
            largest: Some(more),
        })
    }

    fn move_on(&mut self, presolve: &Presolve<'_>) {
        let parts = self.formulation.and_then(|formulation| formulation.largest);
        self.formulation = parts.and_then(|parts| self.with_more_parts(parts, presolve));
        (self.limit, self.attained, self.too_costly) =
            (tuning::FIRST_PROBE_NODES, f64::INFINITY, f64::INFINITY);
    }

    /// The probe to work on and the nodes that it may still take, if there is one.
    pub fn refresh(&mut self, presolve: &Presolve<'_>) -> Option<(&mut Attempt, u64)> {
        if let Some(probe) = self.probe.take() {
            self.judge(probe, presolve);
        }
        while self.probe.is_none() {
            let formulation = self.formulation?;
            match self.next_goal(presolve) {
                Some(goal) => {
                    self.probe = Attempt::open_either(presolve, formulation, goal, self.rules);
                    self.formulation = self.probe.as_ref().map(|_| formulation);
                }
                None if self.is_partial => self.move_on(presolve),
                None => return None,
            }
        }
        let probe = self.probe.as_mut()?;
        let left = if probe.goal.below.is_some() {
            self.limit.saturating_sub(probe.tally().nodes)
        } else {
            u64::MAX
        };
        Some((probe, left))
    }

    /// Keeps the probe, or learns from its end.
    fn judge(&mut self, probe: Attempt, presolve: &Presolve<'_>) {
        let (tally, incumbent) = (probe.tally(), presolve.incumbent);
        let Some(below) = &probe.goal.below else {
            match tally.abandoned {
                Some(_) => self.move_on(presolve),
                None => self.probe = Some(probe),
            }
            return;
        };
        let is_overtaken = incumbent.bound().is_some_and(|bound| bound >= *below)
            || incumbent.best().is_some_and(|best| best.cost <= *below);
        if tally.abandoned.is_some() || probe.is_finished() && !is_overtaken {
            self.attained = below.approximate();
        } else if tally.nodes >= self.limit && !is_overtaken {
            self.too_costly = below.approximate();
        } else if !is_overtaken {
            self.probe = Some(probe);
        }
    }

    fn next_goal(&mut self, presolve: &Presolve<'_>) -> Option<Goal> {
        if presolve.problem.objective().is_none() {
            return Some(Goal::NO_LAYOUT);
        }
        let incumbent = presolve.incumbent;
        let bound = incumbent.bound();
        let low = bound
            .as_ref()
            .map_or(f64::NEG_INFINITY, Constant::approximate);
        let closing = incumbent
            .closing_bound()
            .map(|closing| presolve.attainable.at_least(closing).approximate());
        let top = closing.unwrap_or_else(|| most_cost(presolve));
        let high = top.min(self.attained);
        let reach = if top.is_finite() {
            top - low
        } else {
            low.abs()
        };
        let least_gain = match incumbent.best() {
            _ if self.is_partial && self.attained < top => {
                reach.min(low.abs()) * tuning::LEAST_PROBE_GAIN
            }
            // The last step is the main tree's.
            Some(best) => 2.0 * (best.cost.approximate() - top),
            None => low.abs() * incumbent.budget.gap / 4.0,
        };
        if low.is_finite() && high - low <= least_gain.max(low.abs().max(1e-6) * 1e-13) {
            return None;
        }
        let probe_under = |high: f64| {
            let goal = presolve.attainable.goal(Some(between(low, high)?));
            goal.below
                .as_ref()
                .is_some_and(|below| below.approximate() < high && Some(below) > bound.as_ref())
                .then_some(goal)
        };
        let has_room = self.too_costly - low
            > if high.is_finite() {
                (high - low) * tuning::LEAST_PROBE_ROOM
            } else {
                low.abs() * tuning::LEAST_PROBE_GAIN
            }
            || !low.is_finite();
        if let Some(goal) = (self.too_costly < high && has_room)
            .then(|| probe_under(self.too_costly))
            .flatten()
        {
            return Some(goal);
        }
        if self.too_costly < high {
            // What was too costly is the nearest thing to try with more nodes.
            self.limit = self.limit.saturating_mul(tuning::PROBE_GROWTH);
            let again = probe_under(high.min(low + 4.0 * (self.too_costly - low)));
            self.too_costly = f64::INFINITY;
            return again.or_else(|| probe_under(high));
        }
        probe_under(high)
    }
}

/// No layout costs more.
fn most_cost(presolve: &Presolve<'_>) -> f64 {
    match &presolve.cost {
        Some(cost) => cost
            .value(&presolve.network.root().ranges, &mut TapeScratch::default())
            .hi(),
        None => 1.0,
    }
}

/// A short decimal well inside a range that may be vast.
fn between(low: f64, high: f64) -> Option<Rational> {
    let stride = |end: f64| 4.0 * end.abs() + 1.0;
    let (low, high) = match (low.is_finite(), high.is_finite()) {
        (false, false) => (-1.0, 1.0),
        (false, true) => (high - 4.0 * stride(high), high),
        (true, _) => (low, high.min(low + stride(low))),
    };
    let width = high - low;
    shortest_between(
        low + tuning::PROBE_WINDOW[0] * width,
        low + tuning::PROBE_WINDOW[1] * width,
    )
    .filter(|_| low.abs() < tuning::VAST_COST)
}
