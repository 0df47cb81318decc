//! Takes nests to the checker: quickly while better ones keep coming, and polished once one lasts.

use std::time::Duration;

use geost_check::{Incumbent, Offer};
use geost_nest::{Compactor, Nest};
use geost_shape::{Constant, Deadline};

use super::model::Model;
use crate::finish::{Candidate, Finisher, Polish, rounded_layout};
use crate::instance::Aim;
use crate::penalty::Penalty;
use crate::relax::Relaxer;
use crate::tuning;

#[derive(Default)]
pub struct Publisher {
    /// The last nest that gave a valid layout.
    pub valid: Option<Nest>,
    /// The cost of the last that was polished.
    polished: Option<f64>,
    /// The incumbent's cost after the last offer. A layout that costs less came from elsewhere.
    pub offered: Option<f64>,
    polish: Polish,
    /// Seconds that went into quick offers, and into polishing.
    spent: [f64; 2],
    /// When the valid nest was offered, and how long that took.
    last_offer: [f64; 2],
}

/// When a polish must end.
pub struct Allowance {
    pub deadline: Deadline,
    pub work: u64,
    /// A nest of more edges is not compacted on its true outlines.
    pub edges: usize,
}

impl Publisher {
    pub fn is_new(&self, nest: &Nest) -> bool {
        self.valid
            .as_ref()
            .is_none_or(|valid| nest.cost < valid.cost)
    }

    /// Whether the clock allows an offer, or calls for a polish.
    pub fn is_due(&self, incumbent: &Incumbent<'_>, cost: f64) -> bool {
        let now = incumbent.stats().seconds;
        if self.valid.as_ref().is_none_or(|valid| cost < valid.cost) {
            self.valid.is_none()
                || self.spent[0] <= tuning::OFFERING_SHARE * now
                || self.is_late(incumbent)
        } else {
            let has_lasted = now - self.last_offer[0] > tuning::LASTING_SHARE * now;
            self.polished != Some(cost)
                && (has_lasted && self.spent[1] <= tuning::OFFERING_SHARE * now
                    || self.is_late(incumbent))
        }
    }

    fn is_late(&self, incumbent: &Incumbent<'_>) -> bool {
        let kept = tuning::LAST_POLISH_SHARE * incumbent.budget.time_limit.as_secs_f64()
            + 3.0 * self.last_offer[1];
        incumbent.deadline.remaining().as_secs_f64() < kept
    }

    /// Offers a new nest, or polishes one that is not. Returns `false` if it gives no valid layout.
    pub fn publish_in_time(
        &mut self,
        incumbent: &Incumbent<'_>,
        model: &Model<'_>,
        nest: &Nest,
    ) -> bool {
        let (start, is_new) = (incumbent.stats().seconds, self.is_new(nest));
        let is_valid = !is_new || self.offer(incumbent, model, nest);
        if !is_new {
            let limit = if self.is_late(incumbent) {
                incumbent.deadline.remaining()
            } else {
                Duration::from_secs_f64(tuning::OFFERING_SHARE * start + tuning::CERTIFYING_SECONDS)
            };
            let deadline = incumbent.deadline.capped(limit);
            self.polish(
                incumbent,
                model,
                nest,
                &Allowance {
                    deadline,
                    work: u64::MAX,
                    edges: tuning::MOST_POLISHED_EDGES,
                },
            );
        }
        let end = incumbent.stats().seconds;
        log::debug!(
            "{} a nest took {:.4} s",
            if is_new { "offering" } else { "polishing" },
            end - start
        );
        self.spent[usize::from(!is_new)] += end - start;
        if is_new {
            self.last_offer = [end, end - start];
        }
        is_valid
    }

    /// Offers a nest about as it is. Returns whether that gave a valid layout.
    pub fn offer(&mut self, incumbent: &Incumbent<'_>, model: &Model<'_>, nest: &Nest) -> bool {
        incumbent.note_fit();
        let with_gaps = || {
            Compactor::new(&model.job, model, nest, tuning::NEST_GAP)
                .is_some_and(|open| offer_open(incumbent, model, &open.nest()))
        };
        // The penalty function finds the shortest decimals, and exact fits.
        let mut by_penalty = || {
            let mut relaxer =
                Relaxer::new(Penalty::new(&model.instance), incumbent.deadline.clone());
            Finisher::new(incumbent, &mut relaxer, &mut self.polish).offer_fit(&model.state(nest))
        };
        let is_valid = if model.instance.aim == Aim::Fit && model.is_light(nest) {
            by_penalty() || with_gaps()
        } else {
            with_gaps() || model.may_fit_exactly(nest) && by_penalty()
        };
        if is_valid {
            self.valid = Some(nest.clone());
        }
        self.note_offer(incumbent);
        is_valid
    }

    /// Compacts a nest, first on the fine polygons and then on the true outlines, and offers it.
    pub fn polish(
        &mut self,
        incumbent: &Incumbent<'_>,
        model: &Model<'_>,
        nest: &Nest,
        allowance: &Allowance,
    ) {
        if self.polished.replace(nest.cost) == Some(nest.cost)
            || model.instance.aim != Aim::LeastCost
        {
            return;
        }
        let compacted =
            Compactor::new(&model.job, model, nest, tuning::NEST_GAP).map(|mut compactor| {
                compactor.compact(|work| work > allowance.work || allowance.deadline.has_passed());
                compactor.nest()
            });
        let record = incumbent
            .best()
            .map_or(f64::INFINITY, |best| best.cost.approximate());
        if let Some(compacted) = compacted
            .as_ref()
            .filter(|compacted| compacted.cost < record)
        {
            offer_open(incumbent, model, compacted);
        }
        let nest = compacted.as_ref().unwrap_or(nest);
        if model.edges(nest) <= allowance.edges && !allowance.deadline.has_passed() {
            let (instance, state) = (&model.instance, model.state(nest));
            let mut relaxer = Relaxer::new(Penalty::new(instance), allowance.deadline.clone());
            relaxer.penalty.load(&state);
            let resistance = instance
                .unknowns
                .iter()
                .map(|unknown| unknown.resistance)
                .fold(1.0, f64::max);
            let objective_weight = 3.0 * tuning::NEST_OVERLAP * resistance
                / relaxer.penalty.cost_steepness(&state.values);
            let mut candidate = Candidate {
                state,
                cost: nest.cost,
                objective_weight,
                depth: f64::INFINITY,
            };
            Finisher::new(incumbent, &mut relaxer, &mut self.polish)
                .offer_cheaper(&mut candidate, false);
        }
        self.note_offer(incumbent);
    }

    fn note_offer(&mut self, incumbent: &Incumbent<'_>) {
        self.offered = incumbent.best().map(|best| best.cost.approximate());
    }
}

/// Offers a nest whose contacts are open. Returns whether it was valid.
fn offer_open(incumbent: &Incumbent<'_>, model: &Model<'_>, nest: &Nest) -> bool {
    let layout = rounded_layout(&model.instance, &model.state(nest), 0.1 * tuning::NEST_GAP);
    let is_refused = matches!(incumbent.offer(layout), Offer::Refused(_));
    if is_refused {
        log::debug!("the checker refused a nest");
    }
    !is_refused
}
