//! Runs of the beam search, ever wider and each with its own blocks, between turns of the search for layers.

use std::sync::Arc;

use rand::{Rng, SeedableRng};

use crate::beam::Beam;
use crate::cargo::{Cargo, LONGEST, Placed, fits, other_axes, volume};
use crate::catalogue::Catalogue;
use crate::fitness::{Taste, Waste};
use crate::grids::grids;
use crate::joins::add_joins;
use crate::layers::{PalletLayer, cylinder_blocks};
use crate::spaces::Corners;
use crate::stowage::Plan;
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
        let room = cargo.room.map(|side| side.clamp(0, LONGEST));
        cargo.room = room;
        for obstacle in &mut cargo.obstacles {
            for corner in [&mut obstacle.low, &mut obstacle.high] {
                *corner = std::array::from_fn(|axis| corner[axis].clamp(0, room[axis]));
            }
        }
        cargo
            .obstacles
            .retain(|obstacle| fits([1; 3], obstacle.size()));
        for form in cargo.kinds.iter_mut().flat_map(|kind| &mut kind.forms) {
            let is_round = |&axis: &usize| {
                axis < 3
                    && other_axes(axis)
                        .map(|side| form.size[side])
                        .windows(2)
                        .all(|pair| pair[0] == pair[1])
            };
            form.round = form.round.filter(is_round);
        }
        let needed = cargo
            .kinds
            .iter()
            .filter(|kind| kind.count > 0)
            .map(|kind| Some(f64::from(kind.count) * kind.volume_within(room)?));
        Self {
            may_load_all: needed
                .sum::<Option<f64>>()
                .is_some_and(|needed| needed <= volume(room) * (1.0 + tuning::VALUE_NOISE)),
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
        let is_whole = || {
            self.load.len() as u64
                == self
                    .cargo
                    .kinds
                    .iter()
                    .map(|kind| u64::from(kind.count))
                    .sum()
        };
        self.is_exhausted
            || self.value >= self.bound * (1.0 - tuning::VALUE_NOISE) && (self.width > 0)
            || is_whole()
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
                .advance(self.layer_work.min(tuning::WORK_A_STEP))
                .0;
        }
        self.work += done;
        self.layer_work = self.layer_work.saturating_sub(done);
        done > 0
    }

    fn begin_run(&mut self) {
        self.width = (self.width + 1)
            .max((self.width as f64 * tuning::WIDENING) as usize)
            .min(tuning::WIDEST);
        let room = self.cargo.room;
        let has_faces = [0, 1, 2].map(|axis| {
            axis == 0
                || self
                    .cargo
                    .forms()
                    .any(|(.., form)| form.size[axis] < room[axis])
        });
        let plan = Plan {
            catalogue: self.catalogue(),
            corners: Corners {
                room,
                weights: [1.0; 3],
                is_two_ended: [true; 3],
            },
            taste: Taste {
                tolerance: tuning::TOLERANCE * self.random.random_range(0.75..1.25),
                has_faces,
            },
            cargo: self.cargo.clone(),
            wastes: self.wastes.clone(),
        };
        self.beam = Some(Beam::new(plan, self.width));
    }

    fn catalogue(&mut self) -> Catalogue {
        let cargo = &*self.cargo;
        let limit = (tuning::BLOCKS_A_WIDTH * self.width).min(tuning::MOST_BLOCKS);
        let mut blocks = grids(cargo, limit);
        if self.width > 1 {
            self.work += add_joins(
                &mut blocks,
                cargo,
                (limit, tuning::LEAST_FILL),
                &mut self.random,
            );
        }
        blocks.extend(cylinder_blocks(cargo, limit));
        blocks.extend(self.layers.iter().flat_map(|layer| layer.blocks(cargo)));
        self.work += tuning::BLOCK_WORK * blocks.len() as u64;
        let greed = self.random.random_range(tuning::GREED);
        let thrift = tuning::THRIFT * self.random.random_range(0.75..1.25);
        Catalogue::new(blocks, cargo, &weights(cargo, greed), thrift)
    }
}

/// What each kind counts for in the choice of a block: its volume, and more or less as its value
/// for that volume is above or below that of the last kind for which there is room.
fn weights(cargo: &Cargo, greed: f64) -> Vec<f64> {
    let critical = cargo.relaxation(tuning::LIKELY_FILL).1;
    let weight = |kind: &crate::Kind| {
        let own = kind.volume_within(cargo.room)?;
        let ratio = kind.value / own / critical;
        Some(
            own / volume(cargo.room)
                * ratio.powf(if ratio < 1.0 {
                    2.0 * greed
                } else {
                    0.5 * greed
                }),
        )
    };
    cargo
        .kinds
        .iter()
        .map(|kind| weight(kind).unwrap_or(0.0))
        .collect()
}
