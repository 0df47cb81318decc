//! Changes to a few containers that gather parts in the fuller ones, or use cheaper stock.

use std::sync::Arc;

use rand::Rng;
use rand::seq::IndexedRandom;

use super::construct::{self, shaken};
use crate::bin::Bin;
use crate::clock::Random;
use crate::packer::Packer;
use crate::parts::Parts;
use crate::plan::{Exchange, Plan};
use crate::tuning;

/// One attempt, of a random sort. The caller judges what comes of it.
pub fn propose(
    packer: &Packer<'_>,
    plan: &Plan,
    weights: &[f64],
    random: &mut Random,
) -> Option<Exchange> {
    let giver = if random.random_bool(tuning::EMPTIEST_CHANCE) {
        plan.emptiest()?
    } else {
        pick(plan, None, random)?
    };
    let has_choice = packer.job.kinds.len() > 1 && random.random_bool(tuning::RESTOCK_CHANCE);
    match pick(plan, Some(giver), random) {
        Some(taker) if !has_choice => {
            let mut pair = [taker, giver];
            pair.sort_by(|a, b| b.utilisation.total_cmp(&a.utilisation));
            if random.random_bool(tuning::TRANSFER_CHANCE) {
                transfer(packer, pair, random)
            } else {
                repack(packer, pair, random)
            }
        }
        other => {
            let other = other.filter(|_| random.random());
            let old = [giver].into_iter().chain(other).cloned().collect();
            restock(packer, plan, old, &shaken(weights, random), random)
        }
    }
}

/// A container other than one with the layout `taken`, the emptier the likelier.
pub fn pick<'p>(
    plan: &'p Plan,
    taken: Option<&Arc<Bin>>,
    random: &mut Random,
) -> Option<&'p Arc<Bin>> {
    let chance = |(bin, times): &(Arc<Bin>, usize)| {
        let is_taken = *times == 1 && taken.is_some_and(|taken| Arc::ptr_eq(taken, bin));
        if is_taken {
            0.0
        } else {
            (1.0 - bin.utilisation).max(0.0) + tuning::FULL_CHANCE
        }
    };
    Some(&plan.bins.choose_weighted(random, chance).ok()?.0)
}

/// Squeezes a few parts of the emptier container into the fuller, perhaps for a smaller one.
fn transfer(
    packer: &Packer<'_>,
    [taker, giver]: [&Arc<Bin>; 2],
    random: &mut Random,
) -> Option<Exchange> {
    let volumes = &packer.job.volumes;
    let most = giver.placed.len();
    let count = (most as f64).powf(random.random::<f64>().powi(2)).round() as usize;
    // The rightmost parts are those that shorten the emptier one.
    let from = if random.random() {
        most - count
    } else {
        random.random_range(0..=most - count)
    };
    let moved: Parts = giver.placed[from..from + count]
        .iter()
        .map(|part| (part.object, 1))
        .collect();
    let smaller = taker
        .placed
        .iter()
        .filter(|part| volumes[part.object] < moved.weigh(volumes));
    let smaller: Vec<_> = smaller.map(|part| (part.object, 1)).collect();
    let mut wanted = taker.parts.plus(&moved);
    if random.random() || !packer.rooms[taker.kind].may_hold(&wanted) {
        wanted.remove(&smaller.choose(random).copied().into_iter().collect(), 1);
    }
    let fuller = packer.fit(taker.kind, &wanted, Some(taker), random)?;
    settle(packer, [taker, giver], fuller, random)
}

/// Fills either container as full as can be from the parts of both.
fn repack(packer: &Packer<'_>, mut pair: [&Arc<Bin>; 2], random: &mut Random) -> Option<Exchange> {
    let (parts, to_beat) = (pair[0].parts.plus(&pair[1].parts), pair[0].utilisation);
    let start = random.random_bool(tuning::WARM_CHANCE).then(|| {
        pair.rotate_left(random.random_range(0..2));
        &**pair[0]
    });
    let weights = shaken(&packer.job.volumes, random);
    let fuller = packer.fill(pair[0].kind, (&parts, &weights), start, random)?;
    let is_gain = fuller.utilisation > to_beat || fuller.parts == parts;
    settle(packer, pair, Some(fuller).filter(|_| is_gain)?, random)
}

/// Puts in the second container whatever `fuller`, the new layout of the first, does not hold.
fn settle(
    packer: &Packer<'_>,
    [taker, giver]: [&Arc<Bin>; 2],
    fuller: Arc<Bin>,
    random: &mut Random,
) -> Option<Exchange> {
    let rest = taker.parts.plus(&giver.parts).minus(&fuller.parts);
    let emptier = if giver.parts.times(&rest) > 0 {
        giver.keeping(packer.job, &rest)
    } else {
        Some(packer.fit(giver.kind, &rest, Some(giver), random)?)
    };
    Some(Exchange {
        old: vec![taker.clone(), giver.clone()],
        new: [fuller].into_iter().chain(emptier).collect(),
    })
}

/// Places the parts of some containers anew, in whatever stock is cheapest.
fn restock(
    packer: &Packer<'_>,
    plan: &Plan,
    old: Vec<Arc<Bin>>,
    weights: &[f64],
    random: &mut Random,
) -> Option<Exchange> {
    let mut rest = plan.clone();
    old.iter().try_for_each(|bin| rest.remove(bin))?;
    let has_all = plan.left.is_empty();
    let saved = plan.cost(packer.job) - rest.cost(packer.job);
    // Half the time, only a saving will do.
    let budget = if has_all {
        saved - f64::from(random.random::<bool>())
    } else {
        f64::INFINITY
    };
    rest.bins.clear();
    construct::complete(packer, &mut rest, weights, budget, random);
    let new = rest
        .bins
        .into_iter()
        .flat_map(|(bin, times)| std::iter::repeat_n(bin, times));
    Some(Exchange {
        old,
        new: new.collect(),
    })
}
