//! Proved bounds on the cost and on the value placed. `docs/stock.md` says why they hold.

mod refutation;
mod room;

use geost_check::Incumbent;
use geost_interval::{Rational, Round, Scalar};
use geost_model::{InspectObject, InspectProblem};
use geost_proof::{Capacity, ProofOptions};
use geost_shape::Constant;
use refutation::Questions;
pub use room::Room;
use room::{most_value, total_value, weight_of};

use crate::clock::Clock;
use crate::cover::{self, Row, Supply};
use crate::job::{Job, common_unit};
use crate::plan::Plan;
use crate::tuning;

pub struct Bound<'s> {
    job: &'s Job<'s>,
    clock: &'s Clock<'s>,
    options: ProofOptions<'s>,
    /// One for each kind.
    pub rooms: Vec<Room>,
    /// The kinds from this one on are still to be measured.
    measured: usize,
    questions: Questions,
}

impl<'s> Bound<'s> {
    pub fn new(job: &'s Job<'s>, clock: &'s Clock<'s>, options: ProofOptions<'s>) -> Self {
        Self {
            job,
            clock,
            options,
            rooms: vec![Room::unlimited(job); job.kinds.len()],
            measured: 0,
            questions: Questions::default(),
        }
    }

    /// Finds the capacity bounds of the kinds that still lack them.
    pub fn measure(&mut self, effort: f64) {
        let (context, until) = (
            (self.job, self.clock, &self.options),
            self.clock.now() + effort,
        );
        while let Some(kind) = self.job.kinds.get(self.measured) {
            let (room, left) = (&mut self.rooms[self.measured], until - self.clock.now());
            if kind.count > 0
                && room
                    .measure(context, kind.shape.clone(), left.max(0.0))
                    .is_none()
            {
                return;
            }
            self.measured += 1;
        }
    }

    /// The kinds in stock that an object may fit.
    fn homes(&self, object: usize) -> impl Iterator<Item = usize> + '_ {
        let kinds = 0..self.rooms.len();
        kinds.filter(move |&kind| {
            self.job.kinds[kind].count > 0 && self.rooms[kind].most[object] > 0
        })
    }

    /// Raises the incumbent's bound, or says why there is no layout.
    pub fn apply(&self, incumbent: &Incumbent<'_>) -> Result<(), String> {
        let job = self.job;
        if job.is_selection {
            if let Some(most) = self.most_value() {
                incumbent.raise_bound(&-most);
            }
            return Ok(());
        }
        let mut objects = job.demand.iter().map(|(object, _)| object);
        if let Some(misfit) = objects.find(|&object| self.homes(object).next().is_none()) {
            return Err(self.misfit_message(misfit));
        }
        let supply = |kind: &crate::job::Kind| Supply {
            cost: kind.cost,
            count: kind.count,
        };
        let supplies: Vec<_> = job.kinds.iter().map(supply).collect();
        let rows: Vec<_> = self
            .weightings()
            .iter()
            .map(|weights| self.row(weights))
            .collect();
        let least = cover::cheapest(&supplies, &rows).bound.to_rational();
        let least = least.ok_or_else(|| self.shortage_message())?;
        incumbent.raise_bound(&(least * &job.cost_unit));
        Ok(())
    }

    fn row(&self, weights: &[f64]) -> Row {
        Row {
            need: weight_of(&self.job.demand, weights),
            holds: self.rooms.iter().map(|room| room.holds(weights)).collect(),
        }
    }

    /// Ways to weigh the parts. Any would be sound; these are the ones that tend to bind.
    fn weightings(&self) -> Vec<Vec<f64>> {
        let (job, objects) = (self.job, self.job.volumes.len());
        let ones = vec![1.0; objects];
        let only = |weights: &[f64], is_kept: &dyn Fn(usize) -> bool| -> Vec<f64> {
            let weight = |object| {
                if is_kept(object) {
                    weights[object]
                } else {
                    0.0
                }
            };
            (0..objects).map(weight).collect()
        };
        let mut all = vec![job.volumes.clone()];
        let mut by_size: Vec<_> = job.demand.iter().map(|(object, _)| object).collect();
        by_size.sort_by(|&a, &b| job.volumes[b].total_cmp(&job.volumes[a]));

        // Parts that fit only some kinds.
        let homes: Vec<Vec<_>> = (0..objects)
            .map(|object| self.homes(object).collect())
            .collect();
        let mut sets: Vec<_> = by_size.iter().map(|&object| &homes[object]).collect();
        sets.sort_by_key(|set| (set.len(), *set));
        sets.dedup();
        for set in sets.into_iter().take(tuning::WEIGHTINGS_OF_A_SORT) {
            let is_confined = |object: usize| homes[object].iter().all(|kind| set.contains(kind));
            all.extend([only(&job.volumes, &is_confined), only(&ones, &is_confined)]);
        }
        // The largest parts, by number.
        for step in 1..=tuning::WEIGHTINGS_OF_A_SORT {
            let rank = (step * by_size.len()).div_ceil(tuning::WEIGHTINGS_OF_A_SORT);
            let least = by_size[..rank]
                .last()
                .map_or(0.0, |&object| job.volumes[object]);
            all.push(only(&ones, &|object| job.volumes[object] >= least));
        }
        // The objects whose copies alone take the most containers.
        let most = |object: usize| {
            self.homes(object)
                .map(|kind| self.rooms[kind].most[object])
                .max()
        };
        by_size.sort_by_cached_key(|&object| {
            std::cmp::Reverse(job.demand.count(object).div_ceil(most(object).unwrap_or(1)))
        });
        for &alone in by_size.iter().take(tuning::WEIGHTINGS_OF_A_SORT) {
            all.push(only(&ones, &|object| object == alone));
        }
        // Those of the kinds' own limits, the first of each kind first.
        let ranked = self
            .rooms
            .iter()
            .flat_map(|room| room.limits.iter().enumerate());
        let mut ranked: Vec<_> = ranked.collect();
        ranked.sort_by_key(|(rank, _)| *rank);
        all.extend(ranked.into_iter().map(|(_, limit)| limit.weights.clone()));

        let affordable = tuning::WEIGHING_WORK / (objects * self.rooms.len()).max(1);
        let mut distinct = Vec::new();
        for weights in all {
            if distinct.len() < affordable.max(1) && !distinct.contains(&weights) {
                distinct.push(weights);
            }
        }
        distinct
    }

    /// At least what the whole stock holds.
    fn supply(&self, weights: &[f64]) -> f64 {
        let holds: Vec<_> = self.rooms.iter().map(|room| room.holds(weights)).collect();
        let counts: Vec<_> = self.job.kinds.iter().map(|kind| kind.count).collect();
        total_value(&holds, &counts)
    }

    /// No layout places a greater value. Rational values are counted in their common unit.
    fn most_value(&self) -> Option<Rational> {
        let (job, objects) = (self.job, self.job.problem.objects());
        let exact: Option<Vec<_>> = objects
            .iter()
            .map(|object| object.worth().as_rational())
            .collect();
        let unit = common_unit(exact.iter().flatten().copied());
        let values: Vec<_> = match &exact {
            Some(exact) => exact
                .iter()
                .map(|&value| (value / &unit).enclosure().hi())
                .collect(),
            None => objects
                .iter()
                .map(|object| object.worth().enclosure().hi())
                .collect(),
        };
        let placeable = |object: usize| {
            self.homes(object)
                .next()
                .map_or(0, |_| job.demand.count(object))
        };
        let counts: Vec<_> = (0..objects.len()).map(placeable).collect();
        let by_weights = self.weightings().into_iter().map(|weights| {
            let capacity = self.supply(&weights);
            most_value(&values, &counts, &Capacity { weights, capacity })
        });
        let most = by_weights.fold(
            total_value(&values, &counts).min(self.supply(&values)),
            f64::min,
        );
        Some(if exact.is_some() { most.floor() } else { most }.to_rational()? * unit)
    }

    /// Whether no layout in the containers of this plan leaves more of its emptiest free.
    pub fn is_shortest(&self, plan: &Plan, gap: f64, effort: f64) -> bool {
        let Some(last) = plan.emptiest() else {
            return true;
        };
        let Some(cut) = self.job.cut(last.kind, last.used_length * (1.0 - gap)) else {
            return true;
        };
        let mut room = self.rooms[last.kind].clone();
        room.measure((self.job, self.clock, &self.options), cut, effort);
        let mut counts: Vec<_> = (self.job.kinds.iter().zip(&plan.spare))
            .map(|(kind, spare)| kind.count - spare)
            .collect();
        counts[last.kind] -= 1;
        let own = room.limits.iter().map(|limit| limit.weights.clone());
        self.weightings().into_iter().chain(own).any(|weights| {
            let Row { need, holds } = self.row(&weights);
            total_value(&holds, &counts).add_round(&room.holds(&weights), Round::Up) < need
        })
    }

    fn misfit_message(&self, object: usize) -> String {
        let (job, problem) = (self.job, self.job.problem);
        let describe = |kind: usize| {
            let (name, size) = (problem.stock()[kind].name(), job.sizes.of_stock(kind));
            format!("`{name}` is {}", size.describe())
        };
        let mut kinds: Vec<_> = (0..job.kinds.len())
            .filter(|&kind| job.kinds[kind].count > 0)
            .collect();
        if kinds.is_empty() {
            return "too little stock: every `count` is 0".to_owned();
        }
        kinds.sort_by(|&a, &b| job.kinds[b].volume.total_cmp(&job.kinds[a].volume));
        let mut stock: Vec<_> = kinds
            .iter()
            .take(tuning::KINDS_QUOTED)
            .map(|&kind| describe(kind))
            .collect();
        if kinds.len() > stock.len() {
            stock.push(format!("{} more are smaller", kinds.len() - stock.len()));
        }
        let margin = match problem.margin() {
            margin if margin.approximate() > 0.0 => format!(", less a margin of {margin}"),
            _ => String::new(),
        };
        let sizes: Vec<_> = job
            .sizes
            .of_object(object)
            .map(|size| size.describe())
            .collect();
        format!(
            "`{}` fits no stock: it is {}, and {}{margin}",
            problem.objects()[object].name(),
            sizes.join(" or "),
            stock.join(", ")
        )
    }

    fn shortage_message(&self) -> String {
        let job = self.job;
        let name = |object: usize| job.problem.objects()[object].name();
        let places = |object: usize| -> usize {
            let each = |kind: usize| {
                job.kinds[kind]
                    .count
                    .saturating_mul(self.rooms[kind].most[object])
            };
            self.homes(object).map(each).fold(0, usize::saturating_add)
        };
        let volume: f64 = job
            .kinds
            .iter()
            .map(|kind| kind.volume * kind.count as f64)
            .sum();
        let share = job.demand.weigh(&job.volumes) / volume;
        let cause = match job
            .demand
            .iter()
            .find(|&(object, count)| places(object) < count)
        {
            Some((object, count)) => format!(
                "it has room for at most {} of the {count} copies of `{}`",
                places(object),
                name(object)
            ),
            None if share > 1.0 => format!("the parts need {:.1}% of its room", 100.0 * share),
            None => {
                "the parts cannot be shared out so that each container holds its own".to_owned()
            }
        };
        format!("too little stock: {cause}")
    }
}
