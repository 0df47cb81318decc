//! A partial load, and the greedy way to complete it: the fittest block into the foremost space.

use std::sync::Arc;

use crate::cargo::{Cargo, Cuboid, Placed, fits};
use crate::catalogue::Catalogue;
use crate::fitness::{Surroundings, Taste, Waste};
use crate::settle::settle;
use crate::spaces::{Corners, Spaces};
use crate::{Stop, tuning};

/// All that stays the same through one run of the search.
pub struct Plan {
    pub cargo: Arc<Cargo>,
    pub wastes: Arc<[Waste; 3]>,
    pub catalogue: Catalogue,
    pub corners: Corners,
    pub taste: Taste,
    /// The most blocks that are scored for one space.
    pub shortlist: usize,
}

#[derive(Clone, Default)]
pub struct Stowage {
    /// The copies of each kind that are not loaded.
    left: Vec<u32>,
    /// The set of the blocks that those are enough for.
    available: Vec<u64>,
    spaces: Spaces,
    /// The obstacles, and then the loaded blocks.
    solids: Vec<Cuboid>,
    /// The ranks of the loaded blocks.
    pub blocks: Vec<u32>,
    pub value: f64,
    /// Equal for loads of the same parts.
    pub signature: u64,
}

/// What one thread reuses from choice to choice.
#[derive(Default)]
pub struct Scratch {
    surroundings: Surroundings,
    /// The fittest blocks with their scores, the best first.
    pub choices: Vec<(f32, u32)>,
    pub work: u64,
}

impl Stowage {
    pub fn new(plan: &Plan) -> Self {
        let Plan {
            cargo, catalogue, ..
        } = plan;
        let mut spaces = Spaces::new(cargo.room);
        for obstacle in &cargo.obstacles {
            spaces.occupy(obstacle, &plan.corners, catalogue.least);
        }
        Self {
            left: cargo.kinds.iter().map(|kind| kind.count).collect(),
            available: catalogue.everything(),
            spaces,
            solids: cargo.obstacles.clone(),
            ..Self::default()
        }
    }

    /// Like `clone_from`, which a derived `Clone` does not spare the allocations.
    pub fn copy_from(&mut self, other: &Self) {
        self.left.clone_from(&other.left);
        self.available.clone_from(&other.available);
        self.spaces.copy_from(&other.spaces);
        self.solids.clone_from(&other.solids);
        self.blocks.clone_from(&other.blocks);
        (self.value, self.signature) = (other.value, other.signature);
    }

    /// Finds the foremost space that takes a block, and puts its `count` fittest into `scratch`.
    pub fn choose(&mut self, plan: &Plan, count: usize, scratch: &mut Scratch) -> Option<Cuboid> {
        while let Some((index, space)) = self.spaces.foremost() {
            scratch.work += (self.spaces.len() + self.available.len()) as u64 / 2 + 20;
            self.rank_blocks(plan, &space, count, scratch);
            if !scratch.choices.is_empty() {
                return Some(space);
            }
            self.spaces.discard(index);
        }
        None
    }

    fn rank_blocks(&self, plan: &Plan, space: &Cuboid, count: usize, scratch: &mut Scratch) {
        let Scratch {
            surroundings,
            choices,
            work,
        } = scratch;
        choices.clear();
        let (size, mut bar, mut scored) = (space.size(), -1.0, 0);
        let [x, y, z] = plan.catalogue.sets_within(size);
        let words =
            (self.available.iter().zip(x).zip(y).zip(z)).map(|(((all, x), y), z)| all & x & y & z);
        for (first, mut word) in (0..).step_by(64).zip(words) {
            while word != 0 {
                let rank = first + word.trailing_zeros();
                word &= word - 1;
                let entry = plan.catalogue.entries[rank as usize];
                if entry.merit <= bar || scored >= plan.shortlist.max(count) {
                    return;
                }
                *work += 5;
                if !fits(entry.size, size) {
                    continue;
                }
                if scored == 0 {
                    let solids = &self.solids[self.solids.len().saturating_sub(tuning::RECALL)..];
                    surroundings.survey(space, solids, &plan.corners, &plan.taste);
                    *work += solids.len() as u64 + 100;
                }
                scored += 1;
                let score = entry.merit
                    * surroundings.fitness(
                        entry.size,
                        bar / entry.merit,
                        &plan.taste,
                        &plan.wastes,
                    );
                if score > bar {
                    choices.truncate(count - 1);
                    choices.insert(
                        choices.partition_point(|other| other.0 >= score),
                        (score, rank),
                    );
                    bar = choices.get(count - 1).map_or(bar, |last| last.0);
                }
            }
        }
    }

    /// Loads a block that is available into a space that it fits.
    pub fn load(&mut self, plan: &Plan, space: &Cuboid, rank: u32, work: &mut u64) {
        let block = plan.catalogue.block(rank);
        let taken = plan.corners.anchor(space, block.size);
        *work += self.spaces.len() as u64 + 150;
        self.spaces
            .occupy(&taken, &plan.corners, plan.catalogue.least);
        self.solids.push(taken);
        self.blocks.push(rank);
        for &(kind, count) in &block.needs {
            let (users, left) = (
                &plan.catalogue.users[kind as usize],
                &mut self.left[kind as usize],
            );
            let [from, to] =
                [*left - count, *left].map(|left| users.partition_point(|user| user.0 <= left));
            for &(_, user) in &users[from..to] {
                self.available[user as usize / 64] &= !(1 << (user % 64));
            }
            *left -= count;
            *work += (to - from) as u64 / 2;
            self.value += f64::from(count) * plan.cargo.kinds[kind as usize].value;
            self.signature = self
                .signature
                .wrapping_add(scrambled(kind).wrapping_mul(count.into()));
        }
    }

    /// Loads up to `most` further blocks, each the fittest.
    pub fn load_greedily(
        &mut self,
        plan: &Plan,
        most: usize,
        scratch: &mut Scratch,
        stop: Stop<'_>,
    ) {
        for loaded in 1..=most {
            let Some(space) = self.choose(plan, 1, scratch) else {
                return;
            };
            self.load(plan, &space, scratch.choices[0].1, &mut scratch.work);
            if loaded % 128 == 0 && stop() {
                return;
            }
        }
    }

    /// The loaded parts, once they have settled.
    pub fn parts(
        &self,
        Plan {
            cargo, catalogue, ..
        }: &Plan,
        work: &mut u64,
    ) -> Vec<Placed> {
        let mut leaves = Vec::new();
        for (&rank, solid) in self
            .blocks
            .iter()
            .zip(&self.solids[cargo.obstacles.len()..])
        {
            catalogue
                .block(rank)
                .take_apart(solid.low, &catalogue.blocks, &mut leaves);
        }
        let (mut solids, blocks): (Vec<_>, Vec<_>) = leaves.into_iter().unzip();
        *work += settle(&mut solids, &cargo.obstacles);
        let mut parts = Vec::new();
        for (solid, block) in solids.iter().zip(blocks) {
            block.unpack(solid.low, cargo, &mut parts);
        }
        *work += 5 * parts.len() as u64;
        parts
    }
}

fn scrambled(kind: u32) -> u64 {
    let mixed = (u64::from(kind) + 1).wrapping_mul(0x9e37_79b9_7f4a_7c15);
    (mixed ^ mixed >> 29).wrapping_mul(0xbf58_476d_1ce4_e5b9) ^ mixed >> 32
}
