//! Sets up the next attempt.

use rand::Rng;

use super::Search;
use crate::job::{Detail, Goal, Nest, Placed};
use crate::{selection, tuning};

impl Search<'_> {
    pub(super) fn plan(&mut self) {
        self.is_filling = false;
        self.is_retreating = self
            .near_miss
            .take()
            .is_some_and(|nest| self.retreat(&nest));
        if self.is_retreating {
            return;
        }
        self.patience = tuning::PATIENCE;
        // More freedom must not give less, so the likely angles have their turn first.
        self.scene.is_free |=
            self.progress > tuning::LISTED_SHARE || self.failures > 0 && self.base.is_none();
        let has_proportions = self.scene.unknowns.len() > 1;
        let most_failures = match self.job.goal {
            Goal::LeastCost if self.base.is_none() => 1,
            Goal::LeastCost if has_proportions || !self.has_separated => tuning::FEW_FAILURES,
            _ => tuning::MOST_FAILURES,
        };
        let is_stale = self.failures >= most_failures && !self.is_compressing;
        match (self.job.goal, self.base.clone().filter(|_| !is_stale)) {
            (Goal::Fit, Some(_)) => self.is_exhausted = true,
            (Goal::LeastCost, Some(base)) if self.is_compressing => self.compress(&base),
            (Goal::LeastCost, Some(base)) if self.pool.is_empty() => self.tighten(&base),
            (Goal::MostValue, Some(base))
                if self.pool.is_empty() || self.random.random_bool(tuning::EXCHANGE_CHANCE) =>
            {
                self.exchange(&base)
            }
            _ if is_stale || self.pool.is_empty() => self.start_afresh(),
            (Goal::Fit, _) if self.scene.detail == Detail::Rough => self.refine(),
            _ => self.disrupt(),
        }
    }

    /// Tries a near miss again, halfway back to the base's container. Returns whether it can.
    fn retreat(&mut self, nest: &Nest) -> bool {
        let Some(base) = &self.base else { return false };
        let unknowns: Vec<_> = nest
            .unknowns
            .iter()
            .zip(&base.unknowns)
            .map(|(own, base)| 0.5 * (own + base))
            .collect();
        let is_ready = self.scene.sizing.cost(&unknowns) < base.cost
            && self.scene.load(nest, self.scene.detail)
            && self.scene.resize(unknowns, None);
        if is_ready {
            self.patience = tuning::RETREATING_PATIENCE;
            self.begin_if_whole();
        }
        is_ready
    }

    /// Padded outlines may be all that is in the way of a tight fit, so those get the fine ones too.
    fn detail(&self) -> Detail {
        let is_fine = match self.job.goal {
            Goal::Fit => true,
            Goal::MostValue => self.failures % 2 == 1,
            Goal::LeastCost => false,
        };
        if is_fine { Detail::Fine } else { Detail::Rough }
    }

    fn start_afresh(&mut self) {
        let density = match (self.job.goal, &self.best) {
            (Goal::MostValue, _) => tuning::LEAST_DENSITY,
            (_, Some(_)) => tuning::FIRST_DENSITY,
            (_, None) => (tuning::FIRST_DENSITY * 0.6_f64.powi(self.starts as i32))
                .max(tuning::LEAST_DENSITY),
        };
        let unknowns = self.scene.sizing.roomy(density, &mut self.random);
        // Parts that are put in one by one may block each other by their pads alone.
        let is_small =
            self.job.kinds.iter().map(|kind| kind.count).sum::<usize>() <= tuning::FEW_PARTS;
        let detail = if is_small && self.job.goal == Goal::Fit {
            Detail::Fine
        } else {
            Detail::Rough
        };
        self.starts += 1;
        (self.base, self.failures, self.stride) = (None, 0, tuning::FIRST_STRIDE);
        self.pool.clear();
        if self.scene.load(
            &Nest {
                unknowns,
                ..Nest::default()
            },
            detail,
        ) {
            self.complete();
        }
    }

    /// Puts in the parts that the scene lacks: all of them, largest first, or those that find room.
    pub(super) fn complete(&mut self) {
        let (job, parts) = (self.job, self.scene.nest().parts);
        self.is_filling = job.goal == Goal::MostValue;
        self.patience = tuning::HASTY_PATIENCE;
        self.entering.clear();
        if self.is_filling {
            let noise = if self.starts > 1 {
                tuning::MERIT_NOISE
            } else {
                0.0
            };
            let spare = selection::spare(job, &parts);
            for kind in selection::by_merit(job, noise, &mut self.random)
                .into_iter()
                .rev()
            {
                let most = (self.scene.container.area / job.area(kind)) as usize;
                self.entering.extend(std::iter::repeat_n(
                    kind,
                    spare[kind].min(most.saturating_add(1)),
                ));
            }
        } else {
            let mut missing: Vec<_> = job.kinds.iter().map(|kind| kind.count).collect();
            parts
                .iter()
                .for_each(|part| missing[part.kind] = missing[part.kind].saturating_sub(1));
            let kinds = missing
                .iter()
                .enumerate()
                .flat_map(|(kind, &count)| std::iter::repeat_n(kind, count));
            self.entering.extend(kinds);
            self.sort_entering();
        }
        self.begin_if_whole();
    }

    fn sort_entering(&mut self) {
        let size = |kind: &usize| self.job.figures[self.job.kinds[*kind].forms[0].outline].size;
        self.entering.sort_by(|a, b| size(a).total_cmp(&size(b)));
    }

    fn tighten(&mut self, base: &Nest) {
        self.scene.is_free |= self.failures > tuning::LISTED_FAILURES;
        if self.stride > tuning::LEAST_STRIDE {
            self.patience = tuning::HASTY_PATIENCE;
        }
        self.shrink(base, self.stride, Detail::Rough);
    }

    /// Takes ever smaller steps from the best, on the fine outlines.
    fn compress(&mut self, base: &Nest) {
        let left = (1.0 - self.progress) / (1.0 - tuning::EXPLORING_SHARE);
        let share = tuning::COMPRESSING_STRIDE * left.max(0.1) * self.random.random_range(0.3..1.0);
        self.scene.is_free = true;
        self.patience = tuning::HASTY_PATIENCE;
        self.shrink(
            base,
            share.max(self.stride - tuning::LEAST_STRIDE),
            Detail::Fine,
        );
    }

    fn shrink(&mut self, base: &Nest, share: f64, detail: Detail) {
        let Some(unknowns) =
            self.scene
                .sizing
                .tightened(&base.unknowns, share, Some(&mut self.random))
        else {
            self.is_exhausted = true;
            return;
        };
        let cut = (share < tuning::LONGEST_CUT).then(|| self.random.random());
        if self.scene.load(base, detail) && self.scene.resize(unknowns, cut) {
            self.begin_if_whole();
        } else {
            self.failures += 1;
            self.stride *= 0.5;
        }
    }

    fn exchange(&mut self, base: &Nest) {
        let (job, spare) = (self.job, selection::spare(self.job, &base.parts));
        let room = self.scene.container.area * (1.0 + 1e-9)
            - base
                .parts
                .iter()
                .map(|part| job.area(part.kind))
                .sum::<f64>();
        let draws = 1 << self.random.random_range(0..tuning::DRAW_DOUBLINGS);
        self.scene.is_free |= self.failures > 0;
        let Some(exchange) =
            selection::exchange(job, &base.parts, &spare, room, draws, &mut self.random)
        else {
            self.is_exhausted = spare.iter().all(|&count| count == 0);
            self.failures += 1;
            self.work += tuning::STEP_WORK;
            return;
        };
        let stays =
            |(index, part): (usize, &Placed)| (!exchange.leaving.contains(&index)).then_some(*part);
        let parts = base.parts.iter().enumerate().filter_map(stays).collect();
        if self.failures < tuning::HASTY_FAILURES {
            self.patience = tuning::HASTY_PATIENCE;
        }
        if self.scene.load(
            &Nest {
                parts,
                ..base.clone()
            },
            self.detail(),
        ) {
            self.entering = exchange.entering;
            self.sort_entering();
        }
    }

    /// Goes on from the nearest miss, on the fine outlines.
    fn refine(&mut self) {
        if self.scene.load(&self.pool[0].1, Detail::Fine) {
            self.begin_if_whole();
        } else {
            self.pool.clear();
        }
    }

    /// Goes on from one of the nearer misses, with two of its large parts swapped.
    fn disrupt(&mut self) {
        let rank = self.random.random::<f64>().powi(3) * self.pool.len() as f64;
        let mut nest = self.pool[rank as usize].1.clone();
        self.scene.is_free |= self.failures > tuning::LISTED_FAILURES;
        let mut draw = |unlike: Option<usize>| {
            let size = |index: &usize| {
                let part = &nest.parts[*index];
                if Some(part.kind) == unlike {
                    0.0
                } else {
                    self.job.figure(part).size
                }
            };
            let some = (0..tuning::SWAP_DRAWS.min(nest.parts.len()))
                .map(|_| self.random.random_range(0..nest.parts.len()));
            some.max_by(|a, b| size(a).total_cmp(&size(b)))
        };
        if let Some(first) = draw(None)
            && let Some(second) = draw(Some(nest.parts[first].kind))
        {
            let places = [first, second].map(|index| nest.parts[index].at);
            for (index, at) in [(first, places[1]), (second, places[0])] {
                let listed = &self.job.listed[nest.parts[index].kind];
                let (form, angle) = listed[self.random.random_range(0..listed.len())];
                nest.parts[index] = Placed {
                    form,
                    angle,
                    at,
                    ..nest.parts[index]
                };
            }
        }
        if self.scene.load(&nest, self.detail()) {
            self.begin_if_whole();
        }
    }
}
