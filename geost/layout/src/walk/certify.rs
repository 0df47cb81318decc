//! Which states go to the checker, and when.

use geost_check::TightFit;
use rand::seq::IndexedRandom;

use super::Walker;
use crate::finish::{Candidate, Finisher, Setback};
use crate::instance::Aim;
use crate::penalty::Evaluation;
use crate::state::State;
use crate::tuning;

pub const SEARCHING: usize = 0;
const CERTIFYING: usize = 1;

impl Walker<'_> {
    pub(super) fn metered(
        &mut self,
        account: usize,
        meter: impl Fn(&Self) -> f64,
        work: impl FnOnce(&mut Self),
    ) {
        let before = meter(self);
        work(self);
        self.memory.effort[account] += meter(self) - before;
    }

    /// Certifies the candidate as far as a fifth of the effort, plus `allowance`, pays for. While
    /// improvements come fast, they are thus offered roughly or skipped, and only one that lasts is polished.
    pub(super) fn publish_within_budget(
        &mut self,
        meter: impl Fn(&Self) -> f64 + Copy,
        allowance: f64,
        is_final: bool,
    ) {
        while let Some(candidate) = &self.memory.candidate {
            let [searching, certifying] = self.memory.effort;
            let spare = tuning::CERTIFYING_SHARE * searching + allowance - certifying;
            // A gain of a percent is not left waiting.
            let is_urgent = self.record.cost() - candidate.cost
                > tuning::URGENT_GAIN * candidate.cost.abs()
                && candidate.depth.is_infinite();
            if spare < 0.0 && !is_final && !is_urgent && self.instance.aim != Aim::Fit
                || self.relaxer.deadline.has_passed()
            {
                return;
            }
            let size = candidate.state.slots.len()
                * if self.instance.is_plain {
                    1
                } else {
                    tuning::CURVED_SIZE
                };
            self.metered(CERTIFYING, meter, |walker| {
                walker.publish(size > tuning::STAGED_SIZE)
            });
        }
    }

    /// Offers the candidate, unless the incumbent has meanwhile got a layout as good. A large one is
    /// polished by stages, and stays the candidate until the last.
    fn publish(&mut self, is_large: bool) {
        let Some(mut candidate) = self.memory.candidate.take() else {
            return;
        };
        self.read_incumbent();
        if candidate.cost >= self.target() {
            return;
        }
        let first_estimate = candidate.cost;
        let mut finisher =
            Finisher::new(self.incumbent, &mut self.relaxer, &mut self.memory.polish);
        if self.instance.aim != Aim::LeastCost {
            if !finisher.offer_fit(&candidate.state) {
                self.memory.growth = 1;
                self.note_refusal(&candidate.state);
                self.fall_back(candidate);
            }
        } else if !finisher.offer_cheaper(&mut candidate, is_large) {
            self.memory.refused.push(first_estimate);
        } else if candidate.depth > 0.0 {
            self.memory.candidate = Some(candidate);
        } else {
            self.read_incumbent();
            let loss = self.record.cost() - candidate.cost;
            if loss <= 100.0 * self.resolution() * candidate.cost.abs().max(1e-9) {
                self.memory.finished = self.memory.finished.min(candidate.cost);
            } else {
                // Floats were too hopeful about this state, which says nothing of costlier ones.
                self.memory.refused.extend([first_estimate, candidate.cost]);
            }
        }
        self.read_incumbent();
    }

    /// Records how nearly a state fitted, unless it was the clock that stopped its rounding.
    fn note_refusal(&mut self, state: &State) {
        if self.instance.aim == Aim::Fit && !self.incumbent.deadline.has_passed() {
            let penetration = self.relaxer.penalty.measure(state).penetration;
            self.incumbent
                .note_near_miss(penetration.max(f64::EPSILON) * self.instance.unit);
        }
    }

    /// A choice of items that is too tight to certify may be less so with one item fewer.
    fn fall_back(&mut self, mut candidate: Candidate) {
        let instance = self.instance;
        if instance.aim != Aim::MostValue || self.relaxer.deadline.has_passed() {
            return;
        }
        let (state, cost) = (&mut candidate.state, candidate.cost);
        let overlap = self
            .mover()
            .settle(state, 0.0)
            .penetration
            .max(f64::EPSILON);
        let room = (tuning::ROOM_PER_OVERLAP * overlap).max(tuning::LEAST_ROOM) * instance.unit;
        self.incumbent.note_tight_fit(TightFit {
            cost,
            overlap: overlap * instance.unit,
            room: 10_f64.powf(room.log10().ceil()),
        });
        self.read_incumbent();
        let spare: Vec<_> = (instance.pinned..state.slots.len())
            .filter(|&slot| {
                cost + instance.kinds[state.slots[slot].kind].value < self.target().min(0.0)
            })
            .collect();
        if let Some(&slot) = spare.choose(&mut self.memory.random) {
            instance.remove(state, slot);
            candidate.cost = -instance.value(state);
            self.memory.candidate = Some(candidate);
        }
    }

    /// What a state that fits costs.
    fn cost_of(&self, state: &State, evaluation: &Evaluation) -> f64 {
        match self.instance.aim {
            Aim::Fit => 0.0,
            Aim::LeastCost => evaluation.cost,
            Aim::MostValue => -self.instance.value(state),
        }
    }

    /// Takes a state that fits as the candidate. Returns whether it did.
    pub(super) fn accept_fit(&mut self, state: &State, evaluation: &Evaluation) -> bool {
        let cost = self.cost_of(state, evaluation);
        if evaluation.penetration > tuning::FITS || cost >= self.target() {
            return false;
        }
        self.incumbent.note_fit();
        self.memory.candidate = Some(Candidate {
            state: state.clone(),
            cost,
            objective_weight: 0.0,
            depth: f64::INFINITY,
        });
        true
    }

    /// Removes the overlaps of a copy of the state, and makes it the candidate if it beats the record.
    pub(super) fn screen(&mut self, state: &State) -> Result<(), Setback> {
        let (objective_weight, work) = (
            self.relaxer.penalty.objective_weight,
            self.relaxer.penalty.work,
        );
        let (mut state, target) = (state.clone(), self.target());
        // The estimate is low by up to a few times what the overlaps account for.
        let depth = |estimate: f64, owed: f64| {
            if estimate + 3.0 * owed < target {
                tuning::ROUGH_DEPTH
            } else {
                tuning::CLOSE_DEPTH
            }
        };
        let outcome = self
            .relaxer
            .decompress(&mut state, depth, target)
            .map(|evaluation| {
                let estimate = self.relaxer.estimate(&evaluation);
                let cost = estimate
                    + if evaluation.penetration > tuning::CLOSE_DEPTH {
                        estimate - evaluation.cost
                    } else {
                        0.0
                    };
                let is_known =
                    |refused: &f64| (refused - cost).abs() <= 10.0 * self.resolution() * cost.abs();
                if cost < target
                    && !self
                        .memory
                        .refused
                        .iter()
                        .rev()
                        .take(tuning::RECALLED)
                        .any(is_known)
                {
                    let objective_weight = self.relaxer.penalty.objective_weight;
                    self.memory.candidate = Some(Candidate {
                        state,
                        cost,
                        objective_weight,
                        depth: f64::INFINITY,
                    });
                }
            });
        self.relaxer.penalty.drop_extra_probes();
        self.relaxer.penalty.objective_weight = objective_weight;
        self.memory.work[1] += self.relaxer.penalty.work - work;
        outcome
    }
}
