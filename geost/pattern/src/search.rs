//! Hill climbing on recipes, with restarts, in several lanes at once.

use geost_interval::float_state;
use geost_shape::Deadline;
use rand::{Rng, SeedableRng};
use rayon::prelude::*;

use crate::catalogue::{Catalogue, Pose};
use crate::mutation::Mutator;
use crate::nofit::NoFit;
use crate::packing::Packing;
use crate::pool::Pool;
use crate::recipe::{Goal, Score, Step, Trial, first_steps};
use crate::sheet::Sheet;
use crate::{Random, tuning};

struct Task {
    catalogue: Catalogue,
    sheet: Sheet,
    goal: Goal,
}

/// One climber, with all that it changes.
struct Lane {
    nofit: NoFit,
    pools: Vec<Option<Pool>>,
    random: Random,
    /// Where it is, while that is not the best layout.
    roaming: Option<Trial>,
    stalls: usize,
    trials: u64,
    /// The work that went into finding lattices.
    exploring: u64,
}

/// A search for a good layout on one sheet.
///
/// The seed, the number of lanes and the amounts of work decide its result, unless a deadline passes.
pub struct Search {
    task: Task,
    lanes: Vec<Lane>,
    best: Option<Trial>,
    /// What to try first on a new sheet.
    carried: Option<Vec<Step>>,
}

impl std::fmt::Debug for Search {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        formatter
            .debug_struct("Search")
            .field("score", &self.score())
            .finish_non_exhaustive()
    }
}

impl Search {
    /// The lanes run side by side on the current `rayon` pool.
    pub fn new(catalogue: Catalogue, sheet: Sheet, goal: Goal, seed: u64, lanes: usize) -> Self {
        let mut seeds = Random::seed_from_u64(seed);
        let lane = |_| Lane {
            nofit: NoFit::default(),
            pools: vec![None; catalogue.kinds.len()],
            random: Random::from_rng(&mut seeds),
            roaming: None,
            stalls: 0,
            trials: 0,
            exploring: 0,
        };
        let lanes = (0..lanes.max(1)).map(lane).collect();
        Self {
            task: Task {
                catalogue,
                sheet,
                goal,
            },
            lanes,
            best: None,
            carried: None,
        }
    }

    /// The parts.
    pub fn catalogue(&self) -> &Catalogue {
        &self.task.catalogue
    }

    /// Forgets the best layout, and goes on from its recipe on another sheet.
    pub fn move_to(&mut self, sheet: Sheet) {
        self.task.sheet = sheet;
        self.carried = self
            .best
            .take()
            .map(|best| best.steps)
            .or(self.carried.take());
        for lane in &mut self.lanes {
            (lane.roaming, lane.stalls) = (None, 0);
            for pool in lane.pools.iter_mut().flatten() {
                pool.move_to(&self.task.catalogue, &self.task.sheet, &mut lane.nofit);
            }
        }
    }

    /// Builds a first layout if there is none. Else each lane tries others, for `work` or until `pause`.
    ///
    /// A layout that is being built is cut short only by `deadline`.
    pub fn improve(&mut self, work: u64, pause: &Deadline, deadline: &Deadline) {
        let task = &self.task;
        let Some(best) = &self.best else {
            return self.open(deadline);
        };
        if best.steps.is_empty() {
            return;
        }
        let lanes = self.lanes.par_iter_mut().with_max_len(1);
        let found: Vec<_> = lanes
            .filter_map(|lane| {
                float_state::with_default(|| lane.climb(task, best, work, [pause, deadline]))
            })
            .collect();
        found.into_iter().for_each(|trial| self.keep(trial));
    }

    fn open(&mut self, deadline: &Deadline) {
        let fresh = first_steps(&self.task.catalogue, &self.task.sheet, self.task.goal);
        for steps in self
            .carried
            .take()
            .filter(|steps| *steps != fresh)
            .into_iter()
            .chain([fresh])
        {
            let trial = self.lanes[0].build(&self.task, steps, None, deadline);
            self.keep(trial);
        }
        if let Some((first, others)) = self.lanes.split_first_mut() {
            for (pool, known) in others
                .iter_mut()
                .flat_map(|lane| lane.pools.iter_mut().zip(&first.pools))
            {
                *pool = pool.take().or_else(|| known.clone());
            }
        }
    }

    fn keep(&mut self, trial: Trial) {
        if self.score().is_none_or(|best| trial.score.beats(&best)) {
            self.best = Some(trial);
        }
    }

    /// Of the best layout.
    pub fn score(&self) -> Option<Score> {
        self.best.as_ref().map(|best| best.score)
    }

    /// The best layout.
    pub fn poses(&self) -> impl Iterator<Item = Pose> {
        self.best
            .iter()
            .flat_map(|best| &best.placed)
            .map(|placed| {
                let pose = self.task.catalogue.forms[placed.form].pose;
                let [x, y] = pose.position;
                Pose {
                    position: [x + placed.at.x, y + placed.at.y],
                    ..pose
                }
            })
    }

    /// The work done in all lanes. A unit takes some 25 ns.
    pub fn work(&self) -> u64 {
        self.lanes.iter().map(|lane| lane.nofit.work).sum()
    }

    /// The number of layouts built in all lanes.
    pub fn trials(&self) -> u64 {
        self.lanes.iter().map(|lane| lane.trials).sum()
    }

    /// From 0 to 1: how much of the best layout's area is of parts that it repeats many times.
    pub fn repeated_share(&self) -> f64 {
        let kinds = &self.task.catalogue.kinds;
        let mut counts = vec![0.0; kinds.len()];
        self.poses().for_each(|pose| counts[pose.part] += 1.0);
        let area = |weight: fn(f64) -> f64| -> f64 {
            kinds
                .iter()
                .zip(&counts)
                .map(|(kind, &count)| kind.area * count * weight(count))
                .sum()
        };
        area(|count| (count / tuning::MANY_COPIES).min(1.0).powi(2)) / area(|_| 1.0).max(1.0)
    }
}

impl Lane {
    fn build(
        &mut self,
        task: &Task,
        steps: Vec<Step>,
        earlier: Option<&Trial>,
        deadline: &Deadline,
    ) -> Trial {
        self.trials += 1;
        self.nofit.work += tuning::WORK_A_STEP * steps.len() as u64;
        let packing = Packing::new(&task.catalogue, &task.sheet, &mut self.nofit);
        Trial::build(
            steps,
            earlier,
            packing,
            &mut self.pools,
            task.goal,
            deadline,
        )
    }

    /// Returns a layout that beats `best`, if it finds one.
    fn climb(
        &mut self,
        task: &Task,
        best: &Trial,
        work: u64,
        [pause, deadline]: [&Deadline; 2],
    ) -> Option<Trial> {
        let (end, mut found) = (self.nofit.work.saturating_add(work), None::<Trial>);
        while self.nofit.work < end && !pause.has_passed() {
            let (record, roaming) = (found.as_ref().unwrap_or(best), self.roaming.take());
            self.explore(task, record);
            let current = roaming.as_ref().unwrap_or(record);
            let mut mutator = Mutator {
                catalogue: &task.catalogue,
                sheet: &task.sheet,
                pools: &self.pools,
                random: &mut self.random,
            };
            let is_stuck = self.stalls > tuning::PATIENCE * current.steps.len();
            let steps = if !is_stuck {
                mutator.mutate(current)
            } else if roaming.is_some() && mutator.random.random_bool(tuning::RETURN_CHANCE) {
                self.stalls = 0;
                continue;
            } else {
                let mut steps = first_steps(&task.catalogue, &task.sheet, task.goal);
                mutator.scramble(&mut steps);
                steps
            };
            let trial = self.build(task, steps, Some(current), deadline);
            let is_kept = is_stuck || trial.score.beats(&current.score);
            self.stalls = if is_kept { 0 } else { self.stalls + 1 };
            if trial.score.beats(&record.score) {
                found = Some(trial);
            } else {
                self.roaming = if is_kept { Some(trial) } else { roaming };
            }
        }
        found
    }

    /// Looks for lattices, until that has had its share of the work.
    fn explore(&mut self, task: &Task, best: &Trial) {
        while !best.placed.is_empty()
            && (self.exploring as f64) < tuning::EXPLORING_SHARE * self.nofit.work as f64
        {
            let placed = best.placed[self.random.random_range(0..best.placed.len())];
            let before = self.nofit.work;
            match &mut self.pools[task.catalogue.forms[placed.form].pose.part] {
                Some(pool) => pool.explore(
                    &task.catalogue,
                    &task.sheet,
                    &mut self.nofit,
                    &mut self.random,
                ),
                None => self.exploring += tuning::WORK_A_MISSED_DRAW,
            }
            self.exploring += self.nofit.work - before + 1;
        }
    }
}
