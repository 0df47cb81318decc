//! The search for a plan. Its three ways of changing one take turns with shortening the last container.

mod construct;
mod emptying;
mod exchange;

use std::sync::Arc;

use emptying::Trial;
use geost_model::{InspectProblem, Layout};
use geost_proof::ProofOptions;
use rand::Rng;

use crate::bin::Bin;
use crate::clock::Random;
use crate::job::Job;
use crate::packer::Packer;
use crate::plan::{Exchange, Plan};
use crate::record::Record;
use crate::tuning;

pub struct Search {
    /// What is learnt of how hard each object is to place.
    weights: Vec<f64>,
    /// The attempt at a lower cost, and the cost that it is to beat.
    trial: Option<(Trial, f64)>,
    /// The effort of the last plan that was made from nothing, and its intensity.
    last_pass: (f64, f64),
}

/// Most searches are short, and each doubling of their length gets about the same share of the effort.
fn varied<'s>(packer: &Packer<'s>, random: &mut Random) -> Packer<'s> {
    let intensity = packer.intensity / (1.0 - random.random::<f64>());
    Packer {
        intensity,
        ..*packer
    }
}

impl Search {
    pub fn new(job: &Job<'_>) -> Self {
        Self {
            weights: construct::first_weights(job),
            trial: None,
            last_pass: (0.0, 1.0),
        }
    }

    /// Makes a first plan. What fits of the caller's layout stays where it is.
    pub fn open(&mut self, packer: &Packer<'_>, record: &mut Record<'_>, start: Option<&Layout>) {
        let (job, random, before) = (packer.job, &mut packer.clock.random(), packer.clock.now());
        let mut plan = record.current.clone();
        let loads = start
            .filter(|_| plan.bins.is_empty())
            .and_then(|start| Some((start, job.problem.loads(start).ok()?)));
        for (start, load) in loads
            .iter()
            .flat_map(|(start, loads)| loads.iter().map(move |load| (start, load)))
        {
            let placements = load
                .placements
                .iter()
                .map(|&index| &start.placements[index]);
            let given =
                Bin::new(job, load.stock, placements).and_then(|bin| bin.keeping(job, &plan.left));
            let repaired = given.and_then(|given| {
                (packer.fit(given.kind, &given.parts, Some(&given), random)).or_else(|| {
                    packer.fill(
                        given.kind,
                        (&given.parts, &self.weights),
                        Some(&given),
                        random,
                    )
                })
            });
            repaired.map(|bin| plan.add(&bin, 1));
        }
        construct::complete(packer, &mut plan, &self.weights, f64::INFINITY, random);
        construct::correct(job, &plan, &mut self.weights);
        self.last_pass = (packer.clock.now() - before, packer.intensity);
        record.consider(plan);
    }

    /// Makes whole plans from nothing, if one is likely to end within `effort`.
    pub fn construct(&mut self, packer: &Packer<'_>, record: &mut Record<'_>, effort: f64) {
        let (job, clock, (last_effort, last_intensity)) =
            (packer.job, packer.clock, self.last_pass);
        let passes =
            effort / last_effort.max(tuning::LEAST_EFFORT) * last_intensity / packer.intensity;
        if passes < 1.0 && record.best.is_complete(job) {
            return;
        }
        // More effort goes half into more passes, and half into longer ones.
        let intensity = packer.intensity * passes.sqrt().max(1.0);
        let (packer, before) = (
            Packer {
                intensity,
                ..*packer
            },
            clock.now(),
        );
        let pass = |weights: &Vec<f64>, random: &mut Random| {
            let (mut plan, weights) = (Plan::empty(job), construct::shaken(weights, random));
            construct::complete(&packer, &mut plan, &weights, f64::INFINITY, random);
            plan
        };
        let mut count = 0.0;
        let until = before + effort * (1.0 - passes.sqrt().recip());
        clock.race(until, &mut self.weights, pass, |weights, plan| {
            count += 1.0;
            construct::correct(job, &plan, weights);
            record.consider(plan);
            !record.is_finished()
        });
        let side_by_side = if clock.counts_work() {
            1.0
        } else {
            rayon::current_num_threads() as f64
        };
        self.last_pass = (
            (clock.now() - before) / (count / side_by_side).max(1.0),
            intensity,
        );
    }

    /// Exchanges parts between containers of the current plan.
    pub fn exchange(&self, packer: &Packer<'_>, record: &mut Record<'_>, effort: f64) {
        let propose = |plan: &Plan, random: &mut Random| {
            exchange::propose(&varied(packer, random), plan, &self.weights, random)
        };
        let until = packer.clock.now() + effort;
        packer.clock.race(
            until,
            &mut record.current.clone(),
            propose,
            |plan, exchange| {
                if exchange.is_some_and(|exchange| record.apply(&exchange)) {
                    plan.clone_from(&record.current);
                }
                !record.is_finished()
            },
        );
    }

    /// Tries to place what is left out or, if nothing is, to do with less stock.
    pub fn empty(&mut self, packer: &Packer<'_>, record: &mut Record<'_>, effort: f64) {
        let (job, clock) = (packer.job, packer.clock);
        let (until, random) = (clock.now() + effort, &mut clock.random());
        let first = construct::first_weights(job);
        while clock.now() < until && clock.left() > 0.0 && !record.is_cheapest() {
            let cost = record.current.cost(job);
            let kept = self.trial.take().filter(|(trial, to_beat)| {
                let is_behind =
                    record.current.left.weigh(&job.losses) < trial.plan.left.weigh(&job.losses);
                if record.current.left.is_empty() {
                    *to_beat == cost && job.kinds.len() == 1
                } else {
                    !is_behind
                }
            });
            let fresh = |random| match &record.current {
                plan if plan.left.is_empty() => Trial::cheaper(packer, plan, cost - 1.0, random),
                plan => Some(Trial::new(job, plan.clone())),
            };
            let Some(mut trial) = kept.map(|(trial, _)| trial).or_else(|| fresh(random)) else {
                return;
            };
            if !trial.plan.left.is_empty() && trial.plan.len() == 1 {
                trial.fill_alone(packer, until - clock.now(), random);
                record.consider(trial.plan.clone());
            } else if !trial.plan.left.is_empty() && !trial.plan.bins.is_empty() {
                let propose = |trial: &Trial, random: &mut Random| {
                    trial.propose(&varied(packer, random), random)
                };
                clock.race(until, &mut trial, propose, |trial, exchange| {
                    if !trial.plan.left.is_empty() {
                        trial.commit(exchange);
                        trial.relax(&first);
                        record.consider(trial.plan.clone());
                    }
                    !trial.plan.left.is_empty() && !record.is_cheapest()
                });
            }
            // Even where it failed, less may now be left for the last container.
            let mut plan = trial.plan.clone();
            construct::complete(packer, &mut plan, &self.weights, f64::INFINITY, random);
            record.consider(plan);
            if !trial.plan.left.is_empty() {
                self.trial = Some((trial, cost));
                return;
            }
        }
    }
}

/// Shortens the emptiest container. Returns whether that of the best plan is proved shortest for its parts.
pub fn shorten(
    packer: &Packer<'_>,
    record: &mut Record<'_>,
    proof: Option<&ProofOptions<'_>>,
    effort: f64,
) -> bool {
    let until = packer.clock.now() + effort;
    let emptiest = |plan: &Plan| plan.emptiest().cloned();
    let run = |record: &mut Record<'_>, mut old: Arc<Bin>, effort: f64| {
        packer.shorten(&old.clone(), proof, effort, &mut |new| {
            let old = vec![std::mem::replace(&mut old, new.clone())];
            record.apply(&Exchange {
                old,
                new: vec![new.clone()],
            });
        })
    };
    if let (Some(current), Some(best)) = (emptiest(&record.current), emptiest(&record.best))
        && !Arc::ptr_eq(&current, &best)
    {
        run(record, current, effort / 2.0);
    }
    let left = until - packer.clock.now();
    emptiest(&record.best).is_some_and(|best| left > 0.0 && run(record, best, left))
}
