//! From a state in floats to a layout in short decimals that the checker accepts.

mod decimals;
mod decompress;
mod directions;
mod equalities;
mod magnify;
mod rounding;

pub use decompress::Setback;
use geost_check::Incumbent;
pub use magnify::magnified_repair;

use crate::instance::Instance;
use crate::penalty::{Evaluation, Grids};
use crate::relax::{Relaxer, Until};
use crate::state::State;
use crate::tuning;

/// The layout in decimals that moves nothing by more than about `resolution`.
pub fn rounded_layout(
    instance: &Instance<'_>,
    state: &State,
    resolution: f64,
) -> geost_model::Layout {
    rounding::Rounded::new(instance, state, resolution, 1).layout(instance)
}

/// A state that beats the record, and waits to be certified.
pub struct Candidate {
    pub state: State,
    pub cost: f64,
    /// The objective weight under which it is in balance.
    pub objective_weight: f64,
    /// The overlap to which it was last polished and offered. Zero when nothing is left to do.
    pub depth: f64,
}

/// What one attempt teaches the next.
#[derive(Default)]
pub struct Polish {
    /// The gap at which the checker last gave way, when a narrower one was refused.
    caution: f64,
    /// How many states fitted in floats and in no decimals.
    failures: u32,
}

pub struct Finisher<'f, 's> {
    incumbent: &'f Incumbent<'f>,
    instance: &'s Instance<'s>,
    relaxer: &'f mut Relaxer<'s>,
    polish: &'f mut Polish,
    refusals: usize,
    /// A rounded layout must cost no more than this.
    ceiling: f64,
}

impl<'f, 's> Finisher<'f, 's> {
    pub fn new(
        incumbent: &'f Incumbent<'f>,
        relaxer: &'f mut Relaxer<'s>,
        polish: &'f mut Polish,
    ) -> Self {
        Self {
            incumbent,
            instance: relaxer.penalty.instance,
            relaxer,
            polish,
            refusals: 0,
            ceiling: f64::INFINITY,
        }
    }

    /// Offers a state that has room to spare. Returns whether it was valid.
    pub fn offer_loose(&mut self, state: &State) -> bool {
        self.on_grids(state, 0.0, |finisher, state| {
            finisher.attempt(state, tuning::LOOSE_GAP, 0.0, false)
        })
    }

    /// Offers a state that fits, or very nearly. Returns whether it was valid.
    pub fn offer_fit(&mut self, state: &State) -> bool {
        let is_valid = self.on_grids(state, 0.0, |finisher, state| {
            // The search for round numbers is costly, so a problem that always defeats it gets fewer.
            let failures = finisher.polish.failures;
            finisher.attempt_fit(state)
                || (failures < tuning::FREE_FAILURES
                    || failures.is_multiple_of(tuning::FAILURE_PERIOD))
                    && (finisher.pin_round_values(state)
                        || finisher.offer_along_decimal_directions(state))
        });
        self.polish.failures += u32::from(!is_valid);
        is_valid
    }

    /// Takes a candidate one stage nearer to no overlap, and offers it. Returns whether it was valid.
    pub fn offer_cheaper(&mut self, candidate: &mut Candidate, is_in_a_hurry: bool) -> bool {
        let finest = if self.instance.is_plain {
            tuning::FINEST_PLAIN_DEPTH
        } else {
            tuning::FINEST_CURVED_DEPTH
        };
        let coarser = tuning::POLISH_STAGES
            .into_iter()
            .find(|&depth| depth < candidate.depth);
        let depth = coarser.filter(|_| is_in_a_hurry).unwrap_or(finest);
        self.reset();
        self.relaxer.penalty.objective_weight = candidate.objective_weight;
        let Ok(evaluation) =
            self.relaxer
                .decompress(&mut candidate.state, |_, _| depth, f64::INFINITY)
        else {
            candidate.depth = 0.0;
            return false;
        };
        let (objective_weight, least) = (
            self.relaxer.penalty.objective_weight,
            self.relaxer.estimate(&evaluation),
        );
        let steepness = self.relaxer.penalty.cost_steepness(&candidate.state.values);
        (candidate.objective_weight, candidate.cost) = (objective_weight, least);
        candidate.depth = if depth == finest { 0.0 } else { depth };
        self.on_grids(&candidate.state, objective_weight, |finisher, state| {
            finisher.ceiling = least + 10.0 * finest * least.abs().max(steepness);
            depth == finest && finisher.attempt_round_cost(state, 20.0 * finest)
                || finisher.attempt_widening(
                    state,
                    3.0 * finest.max(evaluation.penetration),
                    objective_weight,
                )
        })
    }

    fn reset(&mut self) {
        let penalty = &mut self.relaxer.penalty;
        (penalty.gap, penalty.objective_weight, penalty.grids) = (0.0, 0.0, Grids::Coarse);
        penalty.held.clear();
    }

    fn should_stop(&self) -> bool {
        self.refusals >= tuning::MOST_REFUSALS || self.relaxer.deadline.has_passed()
    }

    /// Tries `offer` with every object on its grid, making ever more room for the move to a fine grid.
    fn on_grids(
        &mut self,
        state: &State,
        objective_weight: f64,
        mut offer: impl FnMut(&mut Self, &State) -> bool,
    ) -> bool {
        let instance = self.instance;
        let grids = instance
            .kinds
            .iter()
            .filter_map(|kind| kind.grid.as_deref());
        let step = grids
            .filter(|grid| !grid.is_coarse())
            .map(|grid| grid.step)
            .fold(0.0, f64::max);
        let widths = [
            0.0,
            0.3,
            0.6,
            1.0,
            2.0,
            (instance.dimensions as f64).sqrt() + 1.0,
        ];
        let is_valid = widths[..if step > 0.0 { widths.len() } else { 1 }]
            .iter()
            .any(|width| {
                let mut state = state.clone();
                self.reset();
                if *width > 0.0 {
                    self.relax(&mut state, width * step, objective_weight);
                }
                for (index, slot) in state.slots.iter().enumerate() {
                    instance.snap(
                        slot,
                        &mut state.values[instance.pose(index)],
                        rounding::PHASE,
                    );
                }
                self.relaxer.penalty.grids = Grids::All;
                if step > 0.0
                    && self.relax(&mut state, 0.0, objective_weight).penetration
                        > 1e-3 * step + 1e-7
                {
                    return false;
                }
                self.refusals = 0;
                offer(self, &state)
            });
        self.reset();
        self.relaxer.penalty.drop_extra_probes();
        is_valid
    }

    fn relax(&mut self, state: &mut State, gap: f64, objective_weight: f64) -> Evaluation {
        (
            self.relaxer.penalty.gap,
            self.relaxer.penalty.objective_weight,
        ) = (gap, objective_weight);
        let hopeless = if objective_weight > 0.0 || gap == 0.0 {
            f64::INFINITY
        } else {
            0.0
        };
        let progress = if objective_weight > 0.0 && gap > 1e-6 {
            1e-3
        } else {
            1e-7
        };
        let until = Until {
            depth: (0.25 * gap).max(1e-15),
            hopeless,
            progress,
            ..Until::converged(state)
        };
        self.relaxer.relax_on_curves(state, until)
    }

    fn attempt_fit(&mut self, state: &State) -> bool {
        let gaps = tuning::FIT_GAPS;
        gaps.iter()
            .any(|&gap| self.attempt(state, gap, 0.0, gap < 1e-2))
    }

    /// Widens the gap until the checker gives way.
    fn attempt_widening(&mut self, state: &State, least_gap: f64, objective_weight: f64) -> bool {
        let mut gap = least_gap.max(0.25 * self.polish.caution);
        let mut too_narrow = gap;
        while gap < tuning::WIDEST_GAP && !self.should_stop() {
            if self.attempt(state, gap, objective_weight, true) {
                self.polish.caution = if self.refusals > 0 {
                    self.narrow_again(state, [too_narrow, gap], objective_weight)
                } else {
                    0.5 * self.polish.caution
                };
                return true;
            }
            too_narrow = gap;
            gap *= if self.refusals > 2 {
                tuning::FAST_GAP_GROWTH
            } else {
                tuning::GAP_GROWTH
            };
        }
        false
    }

    /// Bisects between a gap that was refused and one that was accepted, while the difference
    /// shows in the cost. Returns the narrowest accepted.
    fn narrow_again(
        &mut self,
        state: &State,
        [mut refused, mut accepted]: [f64; 2],
        objective_weight: f64,
    ) -> f64 {
        while accepted > 1e-5
            && accepted > tuning::GAP_BRACKET * refused
            && !self.relaxer.deadline.has_passed()
        {
            let gap = (refused * accepted).sqrt();
            self.refusals = 0;
            if self.attempt(state, gap, objective_weight, false) {
                accepted = gap;
            } else {
                refused = gap;
            }
        }
        accepted
    }

    /// Opens a gap at every contact, rounds and offers. Where there is no room for the gap, and
    /// `may_touch`, it closes again: contacts that could open stay open, and the others become exact.
    fn attempt(&mut self, state: &State, gap: f64, objective_weight: f64, may_touch: bool) -> bool {
        if self.should_stop() {
            return false;
        }
        let mut state = state.clone();
        let evaluation = self.relax(&mut state, gap, objective_weight);
        if objective_weight > 0.0 {
            let steepness = self.relaxer.penalty.cost_steepness(&state.values);
            self.ceiling = evaluation.cost + 0.5 * gap * evaluation.cost.abs().max(steepness);
        }
        if gap > 0.0 && evaluation.penetration < 0.6 * gap {
            // Curved contacts are slow to prove, and fitted curves are not exact.
            let slack = if self.instance.is_plain {
                0.0
            } else {
                0.5 * (gap - evaluation.penetration)
            };
            return self.round_and_offer(&state, slack, 0.01 * gap, 1);
        }
        may_touch
            && self.relax(&mut state, 0.0, 0.0).penetration < 1e-10
            && self.offer_touching(&state)
    }
}
