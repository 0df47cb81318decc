//! Chooses which parts to try next, when the most value is wanted.

use rand::Rng;

use crate::job::{Job, Placed};
use crate::{Random, tuning};

/// Parts to take out of a nest, by index, and kinds to put in.
#[derive(Default)]
pub struct Exchange {
    pub leaving: Vec<usize>,
    pub entering: Vec<usize>,
}

/// How many of each kind are worth placing, and are not placed.
pub fn spare(job: &Job, parts: &[Placed]) -> Vec<usize> {
    let mut spare: Vec<_> = job
        .kinds
        .iter()
        .map(|kind| if kind.value > 0.0 { kind.count } else { 0 })
        .collect();
    parts
        .iter()
        .for_each(|part| spare[part.kind] = spare[part.kind].saturating_sub(1));
    spare
}

/// The kinds by falling value for their area, with some noise. Of equals, the larger comes first.
pub fn by_merit(job: &Job, noise: f64, random: &mut Random) -> Vec<usize> {
    let mut merit = |kind: usize| {
        job.kinds[kind].value / job.area(kind).powf(tuning::AREA_EXPONENT)
            * (1.0 + noise * random.random::<f64>())
    };
    let mut kinds: Vec<_> = (0..job.kinds.len())
        .map(|kind| (merit(kind), kind))
        .collect();
    kinds.sort_by(|a, b| b.0.total_cmp(&a.0));
    kinds.into_iter().map(|(_, kind)| kind).collect()
}

/// Of some random exchanges that gain value and need at most `room` more area, the one that gains
/// most for the area that it needs. The fewer the `draws`, the more it is left to chance.
pub fn exchange(
    job: &Job,
    parts: &[Placed],
    spare: &[usize],
    room: f64,
    draws: usize,
    random: &mut Random,
) -> Option<Exchange> {
    let kinds: Vec<_> = (0..spare.len()).filter(|&kind| spare[kind] > 0).collect();
    let (mut best, mut found) = (None::<(f64, Exchange)>, 0);
    for _ in 0..if kinds.is_empty() {
        0
    } else {
        tuning::MOST_DRAWS
    } {
        let mut exchange = Exchange::default();
        let leaving = random.random_range(0..=tuning::MOST_LEAVING.min(parts.len()));
        exchange.leaving = rand::seq::index::sample(random, parts.len(), leaving).into_vec();
        let gone: Vec<_> = exchange
            .leaving
            .iter()
            .map(|&index| parts[index].kind)
            .collect();
        let value = |kinds: &[usize]| kinds.iter().map(|&kind| job.kinds[kind].value).sum::<f64>();
        let area = |kinds: &[usize]| kinds.iter().map(|&kind| job.area(kind)).sum::<f64>();
        let gain = |entering: &[usize]| value(entering) - value(&gone) * (1.0 + 1e-9);
        for _ in 0..tuning::MOST_ENTERING {
            let kind = kinds[random.random_range(0..kinds.len())];
            let taken = exchange
                .entering
                .iter()
                .filter(|&&other| other == kind)
                .count();
            if gain(&exchange.entering) <= 0.0 && taken < spare[kind] && !gone.contains(&kind) {
                exchange.entering.push(kind);
            }
        }
        let (gain, growth) = (
            gain(&exchange.entering),
            area(&exchange.entering) - area(&gone),
        );
        if gain <= 0.0 || growth > room {
            continue;
        }
        // What is disturbed counts too, or the search would creep by the least of gains.
        let price = (growth + tuning::DISTURBANCE * area(&exchange.entering))
            / gain.powf(tuning::GAIN_EXPONENT);
        if best.as_ref().is_none_or(|best| price < best.0) {
            best = Some((price, exchange));
        }
        found += 1;
        if found >= draws {
            break;
        }
    }
    best.map(|(_, exchange)| exchange)
}
