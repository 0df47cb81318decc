//! Tries ever longer numbers for a relaxed state, until some are valid.

use geost_check::Offer;
use geost_collide::norm;

use super::rounding::{self, Rounded};
use super::{Finisher, equalities};
use crate::relax::Until;
use crate::state::State;
use crate::tuning;

impl Finisher<'_, '_> {
    /// Holds the unknowns of the cost at the round values that they are within `nearness` of, if all are.
    pub(super) fn attempt_round_cost(&mut self, state: &State, nearness: f64) -> bool {
        let mut state = state.clone();
        for variable in self.instance.cost.iter().flat_map(|cost| &cost.variables) {
            let geost_model::Variable::Unknown(index) = *variable else {
                return false;
            };
            let unit = self.instance.unknowns[index].unit;
            let Some(round) = rounding::nearby_round(state.values[index] * unit, unit, nearness)
            else {
                self.relaxer.penalty.held.clear();
                return false;
            };
            state.values[index] = round / unit;
            self.relaxer.penalty.held.push(index);
        }
        let is_valid = self.relax(&mut state, 0.0, 0.0).penetration < 1e-12
            && tuning::ROUND_COST_GAPS
                .iter()
                .any(|&gap| self.refusals == 0 && self.attempt(&state, gap, 0.0, true));
        self.relaxer.penalty.held.clear();
        self.refusals = 0;
        is_valid
    }

    /// For an exact fit that can slide or turn: holds one value after another at a round number.
    pub(super) fn pin_round_values(&mut self, state: &State) -> bool {
        let mut state = state.clone();
        if state.values.len() > tuning::MOST_PINNED_VALUES
            || self.relax(&mut state, 0.0, 0.0).penetration > 1e-10
        {
            return false;
        }
        // Angles come first, and they are last in a slot.
        let (instance, mut order) = (self.instance, (0..state.values.len()).collect::<Vec<_>>());
        order.sort_by_key(|index| {
            index
                .checked_sub(instance.offset(0))
                .map(|at| at % instance.stride)
                != instance.angle_at
        });
        for resolution in tuning::PINNED_RESOLUTIONS {
            for &index in &order {
                if self.relaxer.penalty.still().contains(&index) || self.should_stop() {
                    continue;
                }
                let mut trial = state.clone();
                trial.values[index] =
                    Rounded::new(instance, &state, resolution, 1).state.values[index];
                self.relaxer.penalty.held.push(index);
                let until = Until {
                    iterations: tuning::PINNING_ITERATIONS,
                    depth: 1e-15,
                    hopeless: 0.0,
                    ..Until::converged(&trial)
                };
                if self.relaxer.relax(&mut trial, until).penetration < 1e-11 {
                    state = trial;
                } else {
                    self.relaxer.penalty.held.pop();
                    self.relaxer.penalty.load(&state);
                }
            }
            if self.attempt(&state, 1e-5, 0.0, true) || self.offer_touching(&state) {
                return true;
            }
        }
        false
    }

    /// Offers a state with closed contacts: in decimals, or else in the fractions that the problem has.
    pub(super) fn offer_touching(&mut self, state: &State) -> bool {
        if self.round_and_offer(state, 0.0, 1e-12, 1) {
            return true;
        }
        let divisor = self.instance.divisor();
        divisor > 1 && self.round_and_offer(state, 0.0, 1e-12, divisor)
    }

    /// Offers the coarsest rounding that leaves `slack` at every contact, as far as floats can tell.
    pub(super) fn round_and_offer(
        &mut self,
        state: &State,
        slack: f64,
        finest: f64,
        divisor: u32,
    ) -> bool {
        let instance = self.instance;
        let extent = state
            .values
            .iter()
            .fold(1.0, |most: f64, value| most.max(value.abs()));
        let far = if instance.rules.is_empty() {
            0.0
        } else {
            norm(&instance.origin) / instance.unit
        };
        let noise = if instance.is_plain { 4e-15 } else { 1e-13 } * (extent + far);
        let mut resolution = if state.slots.len() > tuning::MANY {
            (1e3 * finest).min(0.03)
        } else {
            3.0
        };
        (
            self.relaxer.penalty.gap,
            self.relaxer.penalty.objective_weight,
        ) = (slack, 0.0);
        while resolution >= finest {
            let mut rounded = Rounded::new(instance, state, resolution, divisor);
            resolution *= 0.1;
            let mut evaluation = self.relaxer.penalty.measure(&rounded.state);
            let equalities = self.relaxer.penalty.equalities(&rounded.state.values);
            let mut layout = None;
            if !equalities.is_empty() {
                let deadline = &self.relaxer.deadline;
                let Some(mended) = equalities::mend(
                    instance.problem,
                    rounded.layout(instance),
                    &equalities,
                    deadline,
                ) else {
                    if deadline.has_passed() {
                        return false;
                    }
                    if evaluation.penetration < slack + 1e-6 {
                        self.incumbent.note_unroundable(evaluation.cost);
                    }
                    continue;
                };
                rounded.state = instance.read(&mended);
                (evaluation, layout) = (self.relaxer.penalty.measure(&rounded.state), Some(mended));
            }
            if evaluation.penetration <= noise && evaluation.cost <= self.ceiling {
                match self
                    .incumbent
                    .offer(layout.unwrap_or_else(|| rounded.layout(instance)))
                {
                    Offer::Refused(_) => self.refusals += 1,
                    Offer::Best | Offer::Valid => return true,
                }
                // A short number may touch what floats could not see, so one long one is tried too.
                if resolution < 100.0 * finest || self.should_stop() {
                    return false;
                }
                resolution = 10.0 * finest;
            }
        }
        false
    }
}
