//! Does without a container: its parts wait in a pool, and are traded into the others.
//!
//! A trade is kept if the pool gets lighter, and a part gets heavier while it waits, as in guided
//! local search (Voudouris and Tsang, 1999). So what ends up waiting is what is easy to place.

use std::sync::Arc;

use rand::Rng;

use super::construct::{self, shaken};
use super::exchange::pick;
use crate::clock::Random;
use crate::job::Job;
use crate::packer::Packer;
use crate::plan::{Exchange, Plan};
use crate::tuning;

/// A plan that leaves parts out, and what each part now weighs.
#[derive(Clone)]
pub struct Trial {
    pub plan: Plan,
    weights: Vec<f64>,
}

impl Trial {
    pub fn new(job: &Job<'_>, plan: Plan) -> Self {
        let weights = construct::first_weights(job);
        Self { plan, weights }
    }

    /// Takes weak containers out of a complete plan, and puts in cheaper ones, to cost at most
    /// `budget`. `None` if that leaves too little room.
    pub fn cheaper(
        packer: &Packer<'_>,
        plan: &Plan,
        budget: f64,
        random: &mut Random,
    ) -> Option<Self> {
        let (job, mut trial) = (packer.job, Self::new(packer.job, plan.clone()));
        let Self { plan, weights } = &mut trial;
        let has_choice = job.kinds.len() > 1;
        while plan.cost(job) > budget || (has_choice && random.random_bool(tuning::RESTOCK_CHANCE))
        {
            let paid = plan
                .bins
                .iter()
                .map(|(bin, _)| bin)
                .filter(|bin| job.kinds[bin.kind].cost > 0.0);
            let mut weakness = |bin: &Arc<crate::bin::Bin>| {
                bin.utilisation
                    + if has_choice {
                        random.random::<f64>() * tuning::WEAKNESS_NOISE
                    } else {
                        0.0
                    }
            };
            let ranked = paid.map(|bin| (weakness(bin), bin.clone()));
            let Some((_, weakest)) = ranked.min_by(|a, b| a.0.total_cmp(&b.0)) else {
                break;
            };
            plan.remove(&weakest)?;
        }
        construct::complete(packer, plan, weights, budget, random);
        let free = plan.total(|bin| job.kinds[bin.kind].volume * (1.0 - bin.utilisation));
        let has_room = plan.left.weigh(&job.volumes) <= free * (1.0 + tuning::TIE.sqrt());
        (has_room && plan.cost(job) <= budget).then_some(trial)
    }

    /// Fills one container or two again, from their own parts and the pool.
    pub fn propose(&self, packer: &Packer<'_>, random: &mut Random) -> Option<Exchange> {
        let first = pick(&self.plan, None, random)?;
        let second = pick(&self.plan, Some(first), random)
            .filter(|_| random.random_bool(tuning::PAIR_CHANCE));
        let old: Vec<_> = [first].into_iter().chain(second).cloned().collect();
        let mut pool = (old.iter()).fold(self.plan.left.clone(), |pool, bin| pool.plus(&bin.parts));
        let (weights, mut new) = (shaken(&self.weights, random), Vec::new());
        for bin in &old {
            let start = random.random_bool(tuning::WARM_CHANCE).then_some(&**bin);
            if let Some(filled) = packer.fill(bin.kind, (&pool, &weights), start, random) {
                pool.remove(&filled.parts, 1);
                new.push(filled);
            }
        }
        Some(Exchange { old, new })
    }

    /// With one container there is nothing to trade, so one long search gets all the effort.
    pub fn fill_alone(
        &mut self,
        packer: &Packer<'_>,
        effort: f64,
        random: &mut Random,
    ) -> Option<()> {
        let (job, bin) = (packer.job, self.plan.bins.first()?.0.clone());
        let (pool, weights) = (
            self.plan.left.plus(&bin.parts),
            construct::first_weights(job),
        );
        let packer = Packer {
            intensity: f64::INFINITY,
            most_effort: effort,
            ..*packer
        };
        let new = if job.is_selection || !packer.rooms[bin.kind].may_hold(&pool) {
            packer.fill(bin.kind, (&pool, &weights), Some(&bin), random)?
        } else {
            packer.fit(bin.kind, &pool, None, random)?
        };
        let (old, new) = (vec![bin], vec![new]);
        self.plan = self.plan.after(&Exchange { old, new })?;
        Some(())
    }

    /// Keeps a trade unless the pool gets heavier, and then makes what waits heavier.
    pub fn commit(&mut self, exchange: Option<Exchange>) {
        let waiting = |plan: &Plan| plan.left.weigh(&self.weights);
        let after = exchange.and_then(|exchange| self.plan.after(&exchange));
        if let Some(after) = after.filter(|after| waiting(after) <= waiting(&self.plan)) {
            self.plan = after;
        }
        let growth = 1.0 + tuning::WAITING_GROWTH / self.plan.bins.len().max(1) as f64;
        for (object, _) in self.plan.left.iter() {
            self.weights[object] *= growth;
        }
    }

    /// Lets weights fall back toward `first`, so that none grows without end.
    pub fn relax(&mut self, first: &[f64]) {
        let rate = tuning::WEIGHT_DECAY / self.plan.bins.len().max(1) as f64;
        for (weight, first) in self.weights.iter_mut().zip(first) {
            *weight *= (first / *weight).powf(rate);
        }
    }
}
