//! Runs of the beam search, ever wider and each with its own blocks, between turns of the search for layers.

use std::sync::Arc;

use rand::SeedableRng;

use crate::beam::Beam;
use crate::cargo::{Cargo, Placed, volume};
use crate::fitness::Waste;
use crate::layers::PalletLayer;
use crate::recipe::Recipe;
use crate::{Random, Stop, tuning};

/// A search for the load of most value, which can be paused.
pub struct Loader {
    cargo: Arc<Cargo>,
    wastes: Arc<[Waste; 3]>,
    random: Random,
    /// No load is worth more.
    bound: f64,
    may_load_all: bool,
    value: f64,
    load: Vec<Placed>,
    beam: Option<Beam>,
    /// Of the last run that began.
    width: usize,
    layers: Vec<PalletLayer>,
    /// The work that the layers get before the next run.
    layer_work: u64,
    is_exhausted: bool,
    work: u64,
}

impl std::fmt::Debug for Loader {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        (formatter
            .debug_struct("Loader")
            .field("value", &self.value)
            .field("width", &self.width))
        .finish_non_exhaustive()
    }
}

impl Loader {
    /// Prepares a search. The first step gives a load.
    pub fn new(mut cargo: Cargo, seed: u64) -> Self {
        cargo.make_sense();
        Self {
            may_load_all: cargo.may_all_fit(),
            wastes: Arc::new([0, 1, 2].map(|axis| Waste::new(&cargo, axis))),
            random: Random::seed_from_u64(seed),
            bound: cargo.relaxation(1.0).0,
            value: 0.0,
            load: Vec::new(),
            beam: None,
            width: 0,
            layers: Vec::new(),
            layer_work: 0,
            is_exhausted: false,
            work: tuning::SET_UP_WORK,
            cargo: Arc::new(cargo),
        }
    }

    /// The best load so far.
    pub fn load(&self) -> &[Placed] {
        &self.load
    }

    /// The summed value of that load.
    pub fn value(&self) -> f64 {
        self.value
    }

    /// Whether each part fits the room, and all of them its volume.
    pub fn may_load_all(&self) -> bool {
        self.may_load_all
    }

    /// The work done so far. A step takes somewhat under a millisecond.
    pub fn steps(&self) -> u64 {
        self.work.div_ceil(tuning::WORK_A_STEP)
    }

    /// Searches for about this many steps. Returns `false` once more would be of no use.
    pub fn advance(&mut self, steps: u64, stop: Stop<'_>) -> bool {
        let work = steps.max(1).saturating_mul(tuning::WORK_A_STEP);
        let until = self.work.saturating_add(work);
        while !self.is_finished() && (self.width == 0 || self.work < until && !stop()) {
            if self.beam.is_none() && !self.search_layers() {
                self.begin_run();
            }
            self.search_beam(work, stop);
        }
        !self.is_finished()
    }

    fn is_finished(&self) -> bool {
        let is_best = self.value >= self.bound * (1.0 - tuning::VALUE_NOISE);
        self.is_exhausted || is_best && self.width > 0
    }

    fn search_beam(&mut self, work: u64, stop: Stop<'_>) {
        let Some(beam) = &mut self.beam else { return };
        let before = beam.work;
        if let Some(better) = beam.advance(work, self.value * (1.0 + tuning::VALUE_NOISE), stop) {
            (self.value, self.load) = better;
        }
        self.work += beam.work - before;
        if beam.is_done() {
            let has_layers_to_come = self.layers.iter().any(|layer| !layer.pallet.is_done());
            self.is_exhausted =
                !has_layers_to_come && (!beam.is_narrow || self.width >= tuning::WIDEST);
            let share = if self.cargo.kinds.len() == 1 {
                tuning::LAYER_SHARE_ALONE
            } else {
                tuning::LAYER_SHARE
            };
            self.layer_work = (share * beam.work.max(tuning::WORK_A_STEP) as f64) as u64;
            self.beam = None;
            if self.width == 1 && !self.is_finished() {
                self.layers = PalletLayer::all(&self.cargo);
            }
        }
    }

    /// Gives each unfinished layer a turn, if they are owed one. Returns whether it did.
    fn search_layers(&mut self) -> bool {
        let mut done = 0;
        for layer in self.layers.iter_mut().filter(|_| self.layer_work > 0) {
            done += layer
                .pallet
                .advance(self.layer_work.min(tuning::WORK_A_STEP));
        }
        self.work += done;
        self.layer_work = self.layer_work.saturating_sub(done);
        done > 0
    }

    fn begin_run(&mut self) {
        let wider = (self.width as f64 * tuning::WIDENING) as usize;
        self.width = wider.max(self.width + 1).min(tuning::WIDEST);
        let recipe = Recipe {
            cargo: &self.cargo,
            width: self.width,
            waste: self.waste(),
        };
        let patterns = self
            .layers
            .iter()
            .flat_map(|layer| layer.blocks(&self.cargo));
        let plan = recipe.plan(patterns, &self.wastes, &mut self.random, &mut self.work);
        self.beam = Some(Beam::new(plan, self.width));
    }

    /// The share of the room that the best load leaves empty.
    fn waste(&self) -> f64 {
        let form = |part: &Placed| self.cargo.kinds[part.kind].forms[part.form];
        let filled: f64 = self.load.iter().map(|part| volume(form(part).size)).sum();
        1.0 - filled / volume(self.cargo.room)
    }
}
