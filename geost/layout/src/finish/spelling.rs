//! Tries ever longer numbers for a relaxed state, until some are valid.

use geost_check::Offer;
use geost_collide::norm;

use super::super::MANY;
use super::super::relax::Until;
use super::super::state::State;
use super::rounding::{self, Rounded};
use super::{Finisher, equalities};

impl Finisher<'_, '_> {
    /// Holds the unknowns of the cost at the round values that they are within `nearness` of, if all are.
    pub(super) fn attempt_round_cost(&mut self, state: &State, nearness: f64) -> bool {
        let mut state = state.clone();
        for variable in self.scene.cost.iter().flat_map(|cost| &cost.variables) {
            let geost_model::Variable::Unknown(index) = *variable else {
                return false;
            };
            let unit = self.scene.unknowns[index].unit;
            let Some(round) = rounding::nearby_round(state.values[index] * unit, unit, nearness)
            else {
                self.relaxer.field.held.clear();
                return false;
            };
            state.values[index] = round / unit;
            self.relaxer.field.held.push(index);
        }
        let is_valid = self.relax(&mut state, 0.0, 0.0).deepest < 1e-12
            && [1e-3, 1e-6, 0.0]
                .iter()
                .any(|&gap| self.refusals == 0 && self.attempt(&state, gap, 0.0, true));
        self.relaxer.field.held.clear();
        self.refusals = 0;
        is_valid
    }

    /// For an exact fit that can slide or turn: holds one value after another at a round number.
    pub(super) fn pin_round_values(&mut self, state: &State) -> bool {
        const MOST_VALUES: usize = 80;
        let mut state = state.clone();
        if state.values.len() > MOST_VALUES || self.relax(&mut state, 0.0, 0.0).deepest > 1e-10 {
            return false;
        }
        // Angles come first, and they are last in a slot.
        let (scene, mut order) = (self.scene, (0..state.values.len()).collect::<Vec<_>>());
        order.sort_by_key(|index| {
            index
                .checked_sub(scene.offset(0))
                .map(|at| at % scene.stride)
                != scene.angle_at
        });
        for resolution in [3.0, 0.3, 0.03] {
            for &index in &order {
                if self.relaxer.field.still().contains(&index) || self.should_stop() {
                    continue;
                }
                let mut trial = state.clone();
                trial.values[index] =
                    Rounded::new(scene, &state, resolution, 1).state.values[index];
                self.relaxer.field.held.push(index);
                let until = Until {
                    iterations: 300,
                    depth: 1e-15,
                    hopeless: 0.0,
                    ..Until::converged(&trial)
                };
                if self.relaxer.relax(&mut trial, until).deepest < 1e-11 {
                    state = trial;
                } else {
                    self.relaxer.field.held.pop();
                    self.relaxer.field.load(&state);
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
        let divisor = self.scene.divisor();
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
        let scene = self.scene;
        let extent = state
            .values
            .iter()
            .fold(1.0, |most: f64, value| most.max(value.abs()));
        let far = if scene.rules.is_empty() {
            0.0
        } else {
            norm(&scene.origin) / scene.unit
        };
        let noise = if scene.is_plain { 4e-15 } else { 1e-13 } * (extent + far);
        let mut resolution = if state.slots.len() > MANY {
            (1e3 * finest).min(0.03)
        } else {
            3.0
        };
        (self.relaxer.field.gap, self.relaxer.field.pressure) = (slack, 0.0);
        while resolution >= finest {
            let mut rounded = Rounded::new(scene, state, resolution, divisor);
            resolution *= 0.1;
            let mut strain = self.relaxer.field.measure(&rounded.state);
            let equalities = self.relaxer.field.equalities(&rounded.state.values);
            let mut layout = None;
            if !equalities.is_empty() {
                let deadline = &self.relaxer.deadline;
                let Some(mended) =
                    equalities::mend(scene.problem, rounded.layout(scene), &equalities, deadline)
                else {
                    if deadline.has_passed() {
                        return false;
                    }
                    if strain.deepest < slack + 1e-6 {
                        self.incumbent.note_unspelt(strain.cost);
                    }
                    continue;
                };
                rounded.state = scene.read(&mended);
                (strain, layout) = (self.relaxer.field.measure(&rounded.state), Some(mended));
            }
            if strain.deepest <= noise && strain.cost <= self.ceiling {
                match self
                    .incumbent
                    .offer(layout.unwrap_or_else(|| rounded.layout(scene)))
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
