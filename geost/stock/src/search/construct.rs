//! Fills one container after another, and learns from a plan which parts are hard to place.
//!
//! This is sequential value correction (Mukhacheva and Zalgaller, 1993; Belov and Scheithauer,
//! 2007): a part that ended in a poorly used container is worth more the next time.

use std::sync::Arc;

use rand::Rng;

use crate::bin::Bin;
use crate::clock::Random;
use crate::cover::{self, Row, Supply};
use crate::job::Job;
use crate::packer::Packer;
use crate::plan::Plan;
use crate::tuning;

/// At first, large parts are worth more than their volume: small ones fill the gaps later.
pub fn first_weights(job: &Job<'_>) -> Vec<f64> {
    let largest = job.volumes.iter().copied().fold(0.0, f64::max);
    let most = job.losses.iter().copied().fold(f64::MIN_POSITIVE, f64::max);
    let weight = |(volume, loss): (&f64, &f64)| {
        let bonus = if job.is_selection {
            0.0
        } else {
            tuning::SIZE_BONUS
        };
        (loss / most * (volume / largest).powf(bonus)).max(f64::EPSILON)
    };
    job.volumes.iter().zip(&job.losses).map(weight).collect()
}

/// Moves each weight toward its first one, divided by the use of the containers that hold the part.
pub fn correct(job: &Job<'_>, plan: &Plan, weights: &mut [f64]) {
    let (mut wasted, first) = (vec![0.0; weights.len()], first_weights(job));
    let best = plan
        .bins
        .iter()
        .map(|(bin, _)| bin.utilisation)
        .fold(0.0, f64::max);
    for (bin, times) in &plan.bins {
        let waste = (best / bin.utilisation).min(tuning::MOST_CORRECTION);
        for (object, count) in bin.parts.iter() {
            wasted[object] += waste * (count * times) as f64;
        }
    }
    for (object, count) in job.demand.iter() {
        let left = plan.left.count(object) as f64;
        let aim = match (job.is_selection, left > 0.0) {
            (true, _) => first[object],
            (false, true) => weights[object].max(first[object]) * tuning::MOST_CORRECTION,
            (false, false) => first[object] * wasted[object] / count as f64,
        };
        let aim = aim.min(first[object] / f64::EPSILON);
        weights[object] += tuning::CORRECTION_RATE * (aim - weights[object]);
    }
}

/// Each weight times a random factor near 1.
pub fn shaken(weights: &[f64], random: &mut Random) -> Vec<f64> {
    let spread = tuning::MOST_NOISE * random.random::<f64>();
    let noisy = |weight: &f64| weight * (1.0 + spread * random.random_range(-1.0..1.0));
    weights.iter().map(noisy).collect()
}

/// Places what is left of a plan in its spare containers, while the whole costs at most `budget`.
pub fn complete(
    packer: &Packer<'_>,
    plan: &mut Plan,
    weights: &[f64],
    budget: f64,
    random: &mut Random,
) {
    while !plan.left.is_empty() && !packer.clock.is_late() {
        let Some((bin, times)) = next_bin(packer, plan, weights, budget, random) else {
            return;
        };
        if plan.add(&bin, times) == 0 {
            return;
        }
    }
}

/// Fills the kinds that the cheapest cover of the remaining weight would take, until one of them
/// is known to hold what was hoped. Returns its layout, and how often the cover takes it.
fn next_bin(
    packer: &Packer<'_>,
    plan: &Plan,
    weights: &[f64],
    budget: f64,
    random: &mut Random,
) -> Option<(Arc<Bin>, usize)> {
    let (job, need) = (packer.job, plan.left.weigh(weights));
    let money = budget - plan.cost(job);
    let supply = |(kind, &spare): (&crate::job::Kind, &usize)| Supply {
        cost: kind.cost,
        count: if kind.cost > 0.0 {
            spare.min((money / kind.cost) as usize)
        } else {
            spare
        },
    };
    let supplies: Vec<_> = job.kinds.iter().zip(&plan.spare).map(supply).collect();
    let hope = |kind: usize| {
        let fitting = plan
            .left
            .iter()
            .filter(|&(object, _)| packer.rooms[kind].most[object] > 0);
        let fitting: crate::parts::Parts = fitting.collect();
        let share = job.kinds[kind].volume / fitting.weigh(&job.volumes);
        if supplies[kind].count > 0 {
            fitting.weigh(weights) * share.min(1.0)
        } else {
            0.0
        }
    };
    let holds = (0..supplies.len()).map(hope).collect();
    let (mut row, mut filled) = (
        [Row { need, holds }],
        vec![None::<Arc<Bin>>; supplies.len()],
    );
    loop {
        let counts = cover::cheapest(&supplies, &row).counts;
        let holds = &mut row[0].holds;
        let is_wanted = |kind: &usize| counts.as_ref().is_none_or(|counts| counts[*kind] > 0);
        // With too little stock all of it is used, and the small containers get the pick of parts.
        let price = |kind: usize| match counts {
            Some(_) => (supplies[kind].cost / holds[kind], -holds[kind]),
            None => (job.kinds[kind].volume, 0.0),
        };
        let kinds = (0..supplies.len())
            .filter(|&kind| holds[kind] > 0.0)
            .filter(is_wanted);
        let kind = kinds.min_by(|&a, &b| price(a).partial_cmp(&price(b)).unwrap_or(a.cmp(&b)))?;
        if let Some(bin) = filled[kind].take() {
            return Some((
                bin,
                counts.map_or(supplies[kind].count, |counts| counts[kind]),
            ));
        }
        filled[kind] = fill_with_something(*packer, kind, plan, weights, random);
        holds[kind] = filled[kind]
            .as_ref()
            .map_or(0.0, |bin| bin.parts.weigh(weights));
        if filled.iter().flatten().count() >= tuning::KINDS_TRIED {
            let untried = (0..holds.len()).filter(|&kind| filled[kind].is_none());
            untried.for_each(|kind| holds[kind] = 0.0);
        }
    }
}

/// A short search may end before its first layout, so an empty result is tried again with more effort.
fn fill_with_something(
    mut packer: Packer<'_>,
    kind: usize,
    plan: &Plan,
    weights: &[f64],
    random: &mut Random,
) -> Option<Arc<Bin>> {
    (0..tuning::FILL_ATTEMPTS).find_map(|_| {
        let bin = packer.fill(kind, (&plan.left, weights), None, random);
        packer.intensity *= tuning::RETRY_FACTOR;
        packer.most_effort *= tuning::RETRY_FACTOR;
        bin
    })
}
