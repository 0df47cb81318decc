//! Which states go to the checker, and when.

use super::super::energy::Strain;
use super::super::finish::{Candidate, Finisher, Setback};
use super::super::scene::Aim;
use super::super::state::State;
use super::{FITS, Walker};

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
            let spare = 0.25 * searching + allowance - certifying;
            // A gain of a percent is not left waiting.
            let is_urgent = self.record.cost() - candidate.cost > 0.01 * candidate.cost.abs()
                && candidate.depth.is_infinite();
            if spare < 0.0 && !is_final && !is_urgent && self.scene.aim != Aim::Fit
                || self.relaxer.deadline.has_passed()
            {
                return;
            }
            let size = candidate.state.slots.len() * if self.scene.is_plain { 1 } else { 10 };
            self.metered(CERTIFYING, meter, |walker| walker.publish(size > 60));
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
        if candidate.is_stack {
            if !finisher.offer_stack(&candidate.state) {
                self.memory.stacker = None;
            }
        } else if self.scene.aim != Aim::LeastCost {
            if !finisher.offer_fit(&candidate.state) {
                self.memory.growth = 1;
                self.note_refusal(&candidate.state);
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
                // Floats were too hopeful about this state, which says nothing of dearer ones.
                self.memory.refused.extend([first_estimate, candidate.cost]);
            }
        }
        self.read_incumbent();
    }

    /// Records how nearly a state fitted, unless it was the clock that stopped its rounding.
    fn note_refusal(&mut self, state: &State) {
        if self.scene.aim == Aim::Fit && !self.incumbent.deadline.has_passed() {
            let deepest = self.relaxer.field.measure(state).deepest;
            self.incumbent
                .note_near_miss(deepest.max(f64::EPSILON) * self.scene.unit);
        }
    }

    /// What a state that fits costs.
    fn cost_of(&self, state: &State, strain: &Strain) -> f64 {
        match self.scene.aim {
            Aim::Fit => 0.0,
            Aim::LeastCost => strain.cost,
            Aim::MostValue => -self.scene.value(state),
        }
    }

    /// Takes a state that fits as the candidate. Returns whether it did.
    pub(super) fn accept_fit(&mut self, state: &State, strain: &Strain) -> bool {
        let cost = self.cost_of(state, strain);
        if strain.deepest > FITS || cost >= self.target() {
            return false;
        }
        self.incumbent.note_fit();
        self.memory.candidate = Some(Candidate {
            state: state.clone(),
            cost,
            pressure: 0.0,
            depth: f64::INFINITY,
            is_stack: false,
        });
        true
    }

    /// Takes a stack as the candidate, if it fits and beats the record.
    pub(super) fn accept_stack(&mut self, state: State) {
        self.relaxer.field.pressure = 0.0;
        let strain = self.relaxer.field.measure(&state);
        let cost = self.cost_of(&state, &strain);
        if strain.deepest > FITS {
            return;
        }
        self.memory.stacked = self.memory.stacked.min(cost);
        if cost < self.target() {
            self.incumbent.note_fit();
            self.memory.candidate = Some(Candidate {
                state,
                cost,
                pressure: 0.0,
                depth: f64::INFINITY,
                is_stack: true,
            });
        }
    }

    /// Takes the pressure off a copy of the state, and makes it the candidate if it beats the record.
    pub(super) fn screen(&mut self, state: &State) -> Result<(), Setback> {
        let (pressure, work) = (self.relaxer.field.pressure, self.relaxer.field.work);
        let (mut state, target) = (state.clone(), self.target());
        // The estimate is low by up to a few times what the overlaps account for.
        let depth = |estimate: f64, owed: f64| {
            if estimate + 3.0 * owed < target {
                3e-3
            } else {
                1e-5
            }
        };
        let outcome = self
            .relaxer
            .decompress(&mut state, depth, target)
            .map(|strain| {
                let estimate = self.relaxer.estimate(&strain);
                let cost = estimate
                    + if strain.deepest > 1e-5 {
                        estimate - strain.cost
                    } else {
                        0.0
                    };
                let is_known =
                    |refused: &f64| (refused - cost).abs() <= 10.0 * self.resolution() * cost.abs();
                if cost < target && !self.memory.refused.iter().rev().take(64).any(is_known) {
                    let pressure = self.relaxer.field.pressure;
                    self.memory.candidate = Some(Candidate {
                        state,
                        cost,
                        pressure,
                        depth: f64::INFINITY,
                        is_stack: false,
                    });
                }
            });
        self.relaxer.field.blunt();
        self.relaxer.field.pressure = pressure;
        self.memory.work[1] += self.relaxer.field.work - work;
        outcome
    }
}
