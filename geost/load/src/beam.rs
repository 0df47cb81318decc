//! Beam search in which a partial load is worth what its greedy completion is (BSG: Araya and Riff,
//! Computers & Operations Research 43, 2014).

use std::collections::HashSet;

use rayon::prelude::*;

use crate::cargo::{Cuboid, Placed, fits};
use crate::stowage::{Plan, Scratch, Stowage};
use crate::{Stop, tuning};

/// What a greedy completion came to.
#[derive(Clone, Copy)]
struct Outcome {
    value: f64,
    signature: u64,
    blocks: usize,
}

/// A load of the beam, with one more block.
struct Child {
    parent: usize,
    space: Cuboid,
    block: u32,
    outcome: Option<Outcome>,
}

/// One run, at one width.
pub struct Beam {
    plan: Plan,
    width: usize,
    parents: Vec<Stowage>,
    children: Vec<Child>,
    /// How many of the children have been completed.
    judged: usize,
    /// The work of a recent completion.
    completion_work: u64,
    /// Whether some load was passed over for want of width.
    pub is_narrow: bool,
    pub work: u64,
}

impl Beam {
    pub fn new(plan: Plan, width: usize) -> Self {
        let root = Stowage::new(&plan);
        let mut beam = Self {
            plan,
            width,
            parents: Vec::new(),
            children: Vec::new(),
            judged: 0,
            completion_work: u64::MAX,
            is_narrow: false,
            work: 0,
        };
        beam.branch(vec![(root, None)], width * width);
        beam.add_richest_start();
        beam
    }

    pub fn is_done(&self) -> bool {
        self.children.is_empty()
    }

    /// A layer pattern may be the whole answer, however it scores.
    fn add_richest_start(&mut self) {
        let (
            Some(&Child { space, .. }),
            Plan {
                cargo, catalogue, ..
            },
        ) = (self.children.first(), &self.plan)
        else {
            return;
        };
        let value = |rank: u32| catalogue.block(rank).total(|kind| cargo.kinds[kind].value);
        let richest = (0..catalogue.entries.len() as u32)
            .filter(|&rank| fits(catalogue.entries[rank as usize].size, space.size()))
            .map(|rank| (rank, value(rank)))
            .min_by(|a, b| b.1.total_cmp(&a.1));
        if let Some((block, _)) =
            richest.filter(|(block, _)| self.children.iter().all(|child| child.block != *block))
        {
            self.children.push(Child {
                parent: 0,
                space,
                block,
                outcome: None,
            });
        }
    }

    /// Makes these loads the beam. The fittest child of each ends as its parent did.
    fn branch(&mut self, loads: Vec<(Stowage, Option<Outcome>)>, count: usize) {
        let mut scratch = Scratch::default();
        (self.parents, self.children, self.judged) = (Vec::new(), Vec::new(), 0);
        for (mut load, mut outcome) in loads {
            if let Some(space) = load.choose(&self.plan, count, &mut scratch) {
                self.is_narrow |= scratch.choices.len() == count;
                let parent = self.parents.len();
                let child = |&(_, block): &(f32, u32)| Child {
                    parent,
                    space,
                    block,
                    outcome: outcome.take(),
                };
                self.children.extend(scratch.choices.iter().map(child));
                self.parents.push(load);
            }
        }
        self.work += scratch.work;
    }

    /// Does about this much work. Returns the best load met, if it is worth more than `record`.
    pub fn advance(
        &mut self,
        work: u64,
        record: f64,
        stop: Stop<'_>,
    ) -> Option<(f64, Vec<Placed>)> {
        let count = (work / self.completion_work).max(least_batch(work)) as usize;
        let end = self.children.len().min(self.judged + count);
        let (plan, parents) = (&self.plan, &self.parents);
        let batch = self.children[self.judged..end]
            .par_iter_mut()
            .filter(|child| child.outcome.is_none());
        let results: Vec<_> = batch
            .map_init(<(Stowage, Scratch)>::default, |(load, scratch), child| {
                scratch.work = 0;
                load.copy_from(&parents[child.parent]);
                load.load(plan, &child.space, child.block, &mut scratch.work);
                load.load_greedily(plan, usize::MAX, scratch, stop);
                child.outcome = Some(Outcome {
                    value: load.value,
                    signature: load.signature,
                    blocks: load.blocks.len(),
                });
                (
                    scratch.work,
                    (load.value > record).then(|| Box::new(load.clone())),
                )
            })
            .collect();
        let done: u64 = results.iter().map(|(work, _)| work).sum();
        if let Some(mean) = done.checked_div(results.len() as u64) {
            self.completion_work = mean.max(1);
        }
        (self.work, self.judged) = (self.work + done + tuning::BATCH_WORK, end);
        let best = results
            .into_iter()
            .filter_map(|(_, load)| load)
            .min_by(|a, b| b.value.total_cmp(&a.value));
        let best = best.map(|load| (load.value, load.parts(&self.plan, &mut self.work)));
        if end == self.children.len() {
            self.descend(stop);
        }
        best
    }

    /// Keeps the best children. Those that end with the same parts as a better one come last.
    fn descend(&mut self, stop: Stop<'_>) {
        let judged = self
            .children
            .iter()
            .filter_map(|child| Some((child, child.outcome?)));
        let mut ranked: Vec<_> = judged.filter(|_| self.width > 1).collect();
        ranked.sort_by(|a, b| b.1.value.total_cmp(&a.1.value));
        self.is_narrow |= self.children.len() > self.width;
        let mut seen = HashSet::new();
        let (novel, alike): (Vec<_>, Vec<_>) = ranked
            .into_iter()
            .partition(|(_, outcome)| seen.len() < self.width && seen.insert(outcome.signature));
        let mut scratch = Scratch::default();
        let loads = novel
            .into_iter()
            .chain(alike)
            .take(self.width)
            .map(|(child, outcome)| {
                let mut load = self.parents[child.parent].clone();
                load.load(&self.plan, &child.space, child.block, &mut scratch.work);
                // A long load is branched only now and then, and more often toward its end.
                let stride = outcome.blocks.saturating_sub(load.blocks.len())
                    / (tuning::LEVELS_A_WIDTH * self.width);
                self.is_narrow |= stride > 0;
                load.load_greedily(&self.plan, stride, &mut scratch, stop);
                (load, Some(outcome))
            });
        let loads = loads.collect();
        self.work += scratch.work + 20 * self.children.len() as u64;
        self.branch(loads, self.width);
    }
}

/// The fewest completions of a batch: one for each step asked for, so that long ones too are
/// spread over the threads.
fn least_batch(work: u64) -> u64 {
    (work / tuning::WORK_A_STEP).max(1)
}
