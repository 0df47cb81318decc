//! The blocks and the settings of one run. No one setting suits all jobs, so each run draws its own.

use std::sync::Arc;

use rand::Rng;

use crate::block::Block;
use crate::cargo::{Cargo, Kind, volume};
use crate::catalogue::Catalogue;
use crate::fitness::{Taste, Waste};
use crate::grids::grids;
use crate::joins::add_joins;
use crate::layers::cylinder_blocks;
use crate::spaces::Corners;
use crate::stowage::Plan;
use crate::{Random, tuning};

pub struct Recipe<'r> {
    pub cargo: &'r Arc<Cargo>,
    pub width: usize,
    /// The share of the room that the best load leaves empty: the measure of what is a small gap.
    pub waste: f64,
}

impl Recipe<'_> {
    pub fn plan(
        &self,
        patterns: impl Iterator<Item = Block>,
        wastes: &Arc<[Waste; 3]>,
        random: &mut Random,
        work: &mut u64,
    ) -> Plan {
        let (cargo, waste) = (self.cargo, self.waste.clamp(0.0, tuning::MOST_WASTE));
        let limit = (tuning::BLOCKS_A_WIDTH * self.width).min(tuning::MOST_BLOCKS);
        let mut blocks = grids(cargo, limit);
        if self.width > 1 {
            let least_fill = 1.0 - waste * random.random_range(tuning::JOIN_WASTE).max(0.0);
            let limit = limit + 2 * cargo.forms().count();
            *work += add_joins(&mut blocks, cargo, (limit, least_fill), random);
        }
        blocks.extend(cylinder_blocks(cargo, limit).into_iter().chain(patterns));
        *work += tuning::BLOCK_WORK * blocks.len() as u64;
        let weights = weights(cargo, random.random_range(tuning::GREED));
        let is_deep = |axis: usize| {
            cargo
                .forms()
                .any(|(.., form)| form.size[axis] < cargo.room[axis])
        };
        Plan {
            catalogue: Catalogue::new(blocks, cargo, &weights, random.random_range(tuning::THRIFT)),
            corners: self.corners(random),
            taste: Taste {
                tolerance: (waste * random.random_range(tuning::TOLERANCE)) as f32,
                has_faces: [true, is_deep(1), is_deep(2)],
            },
            shortlist: tuning::SHORTLIST * self.width,
            cargo: cargo.clone(),
            wastes: wastes.clone(),
        }
    }

    fn corners(&self, random: &mut Random) -> Corners {
        let (room, is_first) = (self.cargo.room, self.width == 1);
        let longest = (0..3).max_by_key(|&axis| room[axis]).unwrap_or(0);
        let mut corners = Corners {
            room,
            weights: [1.0; 3],
            is_two_ended: [!is_first; 3],
        };
        corners.is_two_ended[longest] &= random.random_bool(tuning::TWO_ENDED);
        corners.weights[longest] = if is_first {
            tuning::FIRST_SWEEP
        } else {
            random.random_range(tuning::SWEEP)
        };
        corners
    }
}

/// What each kind counts for in the choice of a block: its volume, and more or less as its value
/// for that volume is above or below that of the last kind for which there is room.
fn weights(cargo: &Cargo, greed: f64) -> Vec<f64> {
    let critical = cargo.relaxation(tuning::LIKELY_FILL).1;
    let weight = |kind: &Kind| {
        let own = kind.volume_within(cargo.room)?;
        let ratio = (kind.value / own / critical).min(tuning::GREATEST_RATIO);
        // To leave out what is worth too little matters more than the order of the rest.
        let power = if ratio < 1.0 {
            2.0 * greed
        } else {
            0.5 * greed
        };
        Some(own / volume(cargo.room) * ratio.powf(power))
    };
    cargo
        .kinds
        .iter()
        .map(|kind| weight(kind).unwrap_or(0.0))
        .collect()
}
