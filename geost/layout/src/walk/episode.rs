//! One run of hops from one start.

use geost_model::{InspectProblem, Variable};
use rand::Rng;

use super::Walker;
use super::starts::Start;
use crate::finish::Setback;
use crate::instance::Aim;
use crate::penalty::Evaluation;
use crate::state::State;
use crate::tuning;

pub struct Episode {
    pub state: State,
    evaluation: Evaluation,
    /// How much each slot is in the way, once a move has asked.
    pub item_losses: Vec<f64>,
    best: (State, Evaluation),
    /// The typical overlap that the objective weight is meant to cause.
    level: f64,
    objective_weight: f64,
    /// The share of the energy by which a hop may typically make things worse.
    temperature: f64,
    /// About how much the cost changes when everything moves across the container.
    breadth: f64,
    /// How many hops may pass without a new best, and how many have.
    patience: u32,
    stalls: u32,
    /// How many more starts of this sort to try before hopping from the best of them.
    restarts: (Start, u32),
    /// The merits of states that were screened.
    screened: Vec<f64>,
    /// Whether the objective weight has forced parts through each other.
    is_locked: bool,
}

impl Walker<'_> {
    fn log_uniform(&mut self, [low, high]: [f64; 2]) -> f64 {
        low * (high / low).powf(self.memory.random.random())
    }

    /// A state to start from, and what sort it is. `None` when nothing can beat the record.
    fn choose_start(&mut self) -> Option<(State, Start)> {
        let (episodes, is_large) = (
            self.memory.episodes,
            self.instance.problem.items().len() > tuning::MANY / 5,
        );
        let is_growing = self.instance.aim == Aim::MostValue && self.memory.growth > 1;
        let chance = if is_large || is_growing {
            tuning::RESUME_CHANCE_LARGE
        } else {
            tuning::RESUME_CHANCE
        };
        let is_given = self.memory.start.is_some();
        if self.instance.aim == Aim::MostValue
            && !(is_given && episodes == 0)
            && (episodes == 0 || self.memory.random.random_bool(tuning::REFILL_CHANCE))
        {
            let floor = (-self.target()).max(0.0);
            if let Some(state) = self.mover().fill(floor) {
                self.memory.growth = 1;
                return Some((state, Start::Known));
            }
        }
        let resumes = if episodes == 0 {
            is_given
        } else {
            self.memory.random.random_bool(chance)
        };
        let given = self.memory.start.as_ref().filter(|_| episodes == 0);
        let known = given
            .or(self.best_state())
            .or(self.memory.start.as_ref())
            .filter(|_| resumes)
            .cloned();
        let start = if known.is_some() {
            Start::Known
        } else {
            Start::Scattered
        };
        let mut state = known.unwrap_or_else(|| self.instance.bare_state());
        match (self.instance.aim, start) {
            (Aim::MostValue, _) => self.select(&mut state, start)?,
            (_, Start::Known) => {}
            _ => self
                .instance
                .loose_items()
                .for_each(|item| self.instance.add(&mut state, item)),
        }
        if start == Start::Known {
            return Some((state, start));
        }
        // A first layout that is built looks tidy, and finds the holes.
        let is_first = episodes == 0 && self.instance.aim == Aim::Fit && state.slots.len() <= 100;
        let start = if is_first {
            Start::Built
        } else {
            self.mover().choose_arrangement(&state)
        };
        self.mover().arrange(&mut state, start);
        Some((state, start))
    }

    pub(super) fn begin(&mut self) -> Option<Episode> {
        let Some((mut state, start)) = self.choose_start() else {
            self.memory.is_exhausted = self.memory.candidate.is_none();
            return None;
        };
        self.memory.episodes += 1;
        log::debug!("episode {} starts: {start:?}", self.memory.episodes);
        let count = (state.slots.len() - self.instance.pinned) as f64;
        let level = match start {
            Start::Known if self.memory.episodes == 1 => tuning::GIVEN_OVERLAP,
            Start::Known | Start::Lattice => self.log_uniform(tuning::ORDERED_OVERLAPS),
            _ => self.log_uniform(tuning::RANDOM_OVERLAPS),
        };
        self.memory.weight_scale = (tuning::WEIGHT_RECOVERY * self.memory.weight_scale).min(1.0);
        let level = level * self.memory.weight_scale;
        let objective_weight = self.objective_weight_for(&state, level);
        self.relaxer.penalty.objective_weight = objective_weight;
        let evaluation = self.mover().settle(&mut state, f64::INFINITY);

        // Unlike parts can be arranged in far more ways, and need longer runs.
        let variety = self.instance.forms.len().min(state.slots.len()) as f64
            + if self.instance.angle_at.is_some() {
                count
            } else {
                0.0
            };
        let longest = f64::from(self.memory.episodes)
            .powf(tuning::PATIENCE_EXPONENT)
            .min(tuning::MOST_PATIENCE_FACTOR);
        let patience = (5.0 + count.min(100.0) + 0.5 * variety.min(60.0).powi(2))
            * self.log_uniform([1.0, longest]);
        let is_hasty = self.instance.aim == Aim::MostValue && self.memory.growth > 1
            || start == Start::Lattice && self.memory.random.random_bool(0.5);
        if self.instance.aim == Aim::Fit
            && evaluation.penetration.is_finite()
            && evaluation.penetration > tuning::FITS
        {
            self.incumbent
                .note_near_miss(evaluation.penetration * self.instance.unit);
        }
        let mut episode = Episode {
            breadth: 3.0 * count * self.relaxer.penalty.cost_steepness(&state.values),
            best: (state.clone(), evaluation),
            state,
            evaluation,
            item_losses: Vec::new(),
            level,
            objective_weight,
            temperature: self.log_uniform(tuning::TEMPERATURES) / count.max(1.0).sqrt(),
            patience: if is_hasty {
                tuning::HASTY_PATIENCE
            } else {
                patience as u32
            },
            stalls: 0,
            restarts: (
                start,
                match start {
                    Start::Lattice => self.memory.episodes.min(tuning::MOST_LATTICE_RESTARTS),
                    Start::Built if !self.instance.is_all_balls => tuning::BUILT_RESTARTS,
                    _ => 0,
                },
            ),
            screened: Vec::new(),
            is_locked: false,
        };
        (!self.examine(&mut episode, true)).then_some(episode)
    }

    /// The objective weight at which overlaps come out about `level` deep.
    fn objective_weight_for(&mut self, state: &State, level: f64) -> f64 {
        let Some(cost) = &self.instance.cost else {
            return 0.0;
        };
        let resistance = |variable: &Variable| match variable {
            Variable::Unknown(index) => self.instance.unknowns[*index].resistance,
            _ => 1.0,
        };
        let resistance = cost.variables.iter().map(resistance).fold(1.0, f64::max);
        // On a grid, overlapping by a whole step must not pay.
        let grids = self
            .instance
            .kinds
            .iter()
            .filter_map(|kind| kind.grid.as_deref().filter(|grid| grid.is_coarse()));
        let level = grids.fold(level, |level, grid| {
            level.min(0.1 * grid.step / resistance.powi(2))
        });
        self.relaxer.penalty.load(state);
        let objective_weight =
            3.0 * level * resistance / self.relaxer.penalty.cost_steepness(&state.values);
        if objective_weight.is_normal() {
            objective_weight
        } else {
            level
        }
    }

    /// Sees whether the episode's state beats the record. Returns whether that ends the episode.
    fn examine(&mut self, episode: &mut Episode, is_new_best: bool) -> bool {
        if self.instance.aim != Aim::LeastCost {
            let fits = self.accept_fit(&episode.state, &episode.evaluation);
            if fits {
                self.memory.growth =
                    (2 * self.memory.growth).clamp(1, 1 + episode.state.slots.len() / 2);
            }
            return fits;
        }
        let merit = self.relaxer.merit(&episode.evaluation);
        let is_same = |known: &f64| (known - merit).abs() <= 1e-5 * episode.evaluation.energy;
        let [stepping, screening] = self.memory.work;
        let is_affordable = screening
            <= if is_new_best {
                stepping
            } else {
                stepping / tuning::SCREENING_RATIO
            };
        if (is_affordable || episode.stalls >= episode.patience)
            && self.relaxer.estimate(&episode.evaluation) < self.target()
            && !episode
                .screened
                .iter()
                .rev()
                .take(tuning::RECALLED)
                .any(is_same)
        {
            episode.screened.push(merit);
            episode.is_locked = self.screen(&episode.state) == Err(Setback::Locked);
        }
        false
    }

    /// One step. Returns the episode if it goes on.
    pub(super) fn hop(&mut self, mut episode: Episode) -> Option<Episode> {
        self.relaxer.penalty.objective_weight = episode.objective_weight;
        if episode.stalls >= episode.patience {
            return self.conclude(episode);
        }
        if std::mem::take(&mut episode.is_locked) && episode.level > 1e-3 {
            self.memory.weight_scale =
                (tuning::WEIGHT_BACKOFF * self.memory.weight_scale).max(tuning::LEAST_WEIGHT_SCALE);
            self.ease(&mut episode, tuning::UNLOCKING_FACTOR);
            return Some(episode);
        }
        let (work, mut trial) = (self.relaxer.penalty.work, episode.state.clone());
        let (present, mut chosen) = (self.relaxer.merit(&episode.evaluation), None);
        let mut threshold = present;
        if episode.restarts.1 > 0 {
            episode.restarts.1 -= 1;
            self.mover().arrange(&mut trial, episode.restarts.0);
        } else {
            chosen = Some(self.perturb(&mut trial, &mut episode));
            let luck = -(1.0 - self.memory.random.random::<f64>()).ln();
            // Angular parts are searched at objective weights so low that their energy alone
            // would freeze the walk.
            let heat = if self.instance.is_angular {
                tuning::ANGULAR_HEAT
                    * episode.objective_weight
                    * episode.evaluation.cost.abs().min(episode.breadth)
            } else {
                0.0
            };
            threshold += episode.temperature * (episode.best.1.energy + heat) * luck;
            episode.stalls += 1;
        }
        let evaluation = self.mover().settle(&mut trial, threshold);
        let (merit, work) = (
            self.relaxer.merit(&evaluation),
            self.relaxer.penalty.work - work,
        );
        let noticeable = tuning::NOTICEABLE_GAIN * evaluation.energy
            + 1e-12 * (episode.objective_weight * evaluation.cost).abs();
        self.memory.work[0] += work;
        if let Some(chosen) = chosen {
            self.memory
                .operators
                .learn(chosen, work, merit < present - noticeable);
        }
        if merit > threshold || merit == f64::INFINITY {
            return Some(episode);
        }
        (episode.state, episode.evaluation) = (trial, evaluation);
        episode.item_losses.clear();
        let is_new_best = merit < self.relaxer.merit(&episode.best.1) - noticeable;
        if is_new_best {
            episode.best.0.copy_from(&episode.state);
            (episode.best.1, episode.stalls) = (evaluation, 0);
        }
        (!self.examine(&mut episode, is_new_best)).then_some(episode)
    }

    /// Ends a stalled episode, or carries a promising one on under a lower objective weight.
    fn conclude(&mut self, mut episode: Episode) -> Option<Episode> {
        episode.state.copy_from(&episode.best.0);
        episode.evaluation = episode.best.1;
        if self.instance.aim != Aim::LeastCost {
            self.give_up(episode.state, episode.evaluation);
            return None;
        }
        self.examine(&mut episode, true);
        if self.record.state().is_none() && episode.evaluation.penetration > tuning::FITS {
            self.note_miss(&episode.state);
        }
        self.ease(&mut episode, tuning::EASING_FACTOR);
        episode.patience /= 2;
        let compression = 2.0 * episode.evaluation.energy / episode.objective_weight;
        let is_promising =
            self.relaxer.estimate(&episode.evaluation) < self.target() + 0.5 * compression;
        (is_promising && episode.level > tuning::LEAST_OVERLAP).then_some(episode)
    }

    /// Lowers an episode's objective weight, and starts its count afresh.
    fn ease(&mut self, episode: &mut Episode, factor: f64) {
        (episode.level, episode.objective_weight) =
            (factor * episode.level, factor * episode.objective_weight);
        self.relaxer.penalty.objective_weight = episode.objective_weight;
        episode.evaluation = self.mover().settle(&mut episode.state, f64::INFINITY);
        (episode.best, episode.stalls) = ((episode.state.clone(), episode.evaluation), 0);
        episode.item_losses.clear();
        self.examine(episode, true);
    }

    fn note_miss(&mut self, state: &State) {
        let objective_weight = std::mem::take(&mut self.relaxer.penalty.objective_weight);
        let penetration = self.mover().settle(&mut state.clone(), 0.0).penetration;
        self.relaxer.penalty.objective_weight = objective_weight;
        if penetration.is_finite() {
            self.incumbent
                .note_near_miss(penetration.max(f64::EPSILON) * self.instance.unit);
        }
    }
}
