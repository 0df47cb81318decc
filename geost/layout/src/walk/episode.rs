//! One run of hops from one start.

use geost_model::{InspectProblem, Variable};
use rand::Rng;

use super::super::MANY;
use super::super::energy::Strain;
use super::super::finish::Setback;
use super::super::scene::Aim;
use super::super::state::State;
use super::starts::Start;
use super::untangle::Tangle;
use super::{FITS, Walker};

pub struct Episode {
    pub state: State,
    strain: Strain,
    /// How much each slot is in the way, once a move has asked.
    pub burdens: Vec<f64>,
    pub tangle: Option<Tangle>,
    best: (State, Strain),
    /// The typical overlap that the pressure is meant to cause.
    level: f64,
    pressure: f64,
    /// The share of the energy by which a hop may typically make things worse.
    temperature: f64,
    /// About how much the cost changes when everything moves across the container.
    breadth: f64,
    /// How many hops may pass without a new best, and how many have.
    patience: u32,
    stalls: u32,
    /// How many more starts of this sort to try before hopping from the best of them.
    rivals: (Start, u32),
    /// The enthalpies of states that were screened.
    screened: Vec<f64>,
    /// Whether the pressure has forced parts through each other.
    is_locked: bool,
}

impl Walker<'_> {
    fn log_uniform(&mut self, low: f64, high: f64) -> f64 {
        low * (high / low).powf(self.memory.random.random())
    }

    /// A state to start from, and what sort it is. `None` when nothing can beat the record.
    fn choose_start(&mut self) -> Option<(State, Start)> {
        let (episodes, is_large) = (
            self.memory.episodes,
            self.scene.problem.items().len() > MANY / 5,
        );
        let is_growing = self.scene.aim == Aim::MostValue && self.memory.growth > 1;
        let chance = if is_large || is_growing { 0.5 } else { 0.25 };
        let is_given = self.memory.start.is_some();
        if self.scene.aim == Aim::MostValue
            && !(is_given && episodes == 0)
            && (episodes == 0 || self.memory.random.random_bool(0.05))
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
        let mut state = known.unwrap_or_else(|| self.scene.bare_state());
        match (self.scene.aim, start) {
            (Aim::MostValue, _) => self.select(&mut state, start)?,
            (_, Start::Known) => {}
            _ => self
                .scene
                .loose_items()
                .for_each(|item| self.scene.add(&mut state, item)),
        }
        if start == Start::Known {
            return Some((state, start));
        }
        // A first layout that is built looks tidy, and finds the holes.
        let is_first = episodes == 0 && self.scene.aim == Aim::Fit && state.slots.len() <= 100;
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
        let count = (state.slots.len() - self.scene.pinned) as f64;
        let level = match start {
            Start::Known if self.memory.episodes == 1 => 1e-4,
            Start::Known | Start::Lattice => self.log_uniform(0.002, 0.03),
            _ => self.log_uniform(0.01, 0.1),
        };
        self.memory.gentleness = (1.3 * self.memory.gentleness).min(1.0);
        let level = level * self.memory.gentleness;
        let pressure = self.pressure_for(&state, level);
        self.relaxer.field.pressure = pressure;
        let strain = self.mover().settle(&mut state, f64::INFINITY);

        // Unlike parts can be arranged in far more ways, and need longer runs.
        let variety = self.scene.forms.len().min(state.slots.len()) as f64
            + if self.scene.angle_at.is_some() {
                count
            } else {
                0.0
            };
        let longest = f64::from(self.memory.episodes).powf(0.7).min(30.0);
        let patience = (5.0 + count.min(100.0) + 0.5 * variety.min(60.0).powi(2))
            * self.log_uniform(1.0, longest);
        let is_hasty = self.scene.aim == Aim::MostValue && self.memory.growth > 1
            || start == Start::Lattice && self.memory.random.random_bool(0.5);
        if self.scene.aim == Aim::Fit && strain.deepest.is_finite() && strain.deepest > FITS {
            self.incumbent
                .note_near_miss(strain.deepest * self.scene.unit);
        }
        let mut episode = Episode {
            breadth: 3.0 * count * self.relaxer.field.cost_steepness(&state.values),
            best: (state.clone(), strain),
            state,
            strain,
            burdens: Vec::new(),
            tangle: None,
            level,
            pressure,
            temperature: self.log_uniform(0.02, 0.3) / count.max(1.0).sqrt(),
            patience: if is_hasty { 4 } else { patience as u32 },
            stalls: 0,
            rivals: (
                start,
                match start {
                    Start::Lattice => self.memory.episodes.min(8),
                    Start::Built if !self.scene.is_all_balls => 3,
                    _ => 0,
                },
            ),
            screened: Vec::new(),
            is_locked: false,
        };
        (!self.examine(&mut episode, true)).then_some(episode)
    }

    /// The pressure at which overlaps come out about `level` deep.
    fn pressure_for(&mut self, state: &State, level: f64) -> f64 {
        let Some(cost) = &self.scene.cost else {
            return 0.0;
        };
        let resistance = |variable: &Variable| match variable {
            Variable::Unknown(index) => self.scene.unknowns[*index].resistance,
            _ => 1.0,
        };
        let resistance = cost.variables.iter().map(resistance).fold(1.0, f64::max);
        // On a grid, overlapping by a whole step must not pay.
        let grids = self
            .scene
            .kinds
            .iter()
            .filter_map(|kind| kind.grid.as_deref().filter(|grid| grid.is_coarse()));
        let level = grids.fold(level, |level, grid| {
            level.min(0.1 * grid.step / resistance.powi(2))
        });
        self.relaxer.field.load(state);
        let pressure = 3.0 * level * resistance / self.relaxer.field.cost_steepness(&state.values);
        if pressure.is_normal() {
            pressure
        } else {
            level
        }
    }

    /// Sees whether the episode's state beats the record. Returns whether that ends the episode.
    fn examine(&mut self, episode: &mut Episode, is_new_best: bool) -> bool {
        if self.scene.aim != Aim::LeastCost {
            let fits = self.accept_fit(&episode.state, &episode.strain);
            if fits {
                self.memory.growth =
                    (2 * self.memory.growth).clamp(1, 1 + episode.state.slots.len() / 2);
            }
            return fits;
        }
        let enthalpy = self.relaxer.enthalpy(&episode.strain);
        let is_same = |known: &f64| (known - enthalpy).abs() <= 1e-5 * episode.strain.energy;
        let [stepping, screening] = self.memory.work;
        let is_affordable = screening <= if is_new_best { stepping } else { stepping / 5 };
        if (is_affordable || episode.stalls >= episode.patience)
            && self.relaxer.estimate(&episode.strain) < self.target()
            && !episode.screened.iter().rev().take(64).any(is_same)
        {
            episode.screened.push(enthalpy);
            episode.is_locked = self.screen(&episode.state) == Err(Setback::Locked);
        }
        false
    }

    /// One step. Returns the episode if it goes on.
    pub(super) fn hop(&mut self, mut episode: Episode) -> Option<Episode> {
        self.relaxer.field.pressure = episode.pressure;
        if episode.stalls >= episode.patience {
            return self.conclude(episode);
        }
        if std::mem::take(&mut episode.is_locked) && episode.level > 1e-3 {
            self.memory.gentleness = (0.6 * self.memory.gentleness).max(0.03);
            self.ease(&mut episode, 0.4);
            return Some(episode);
        }
        let (work, mut trial) = (self.relaxer.field.work, episode.state.clone());
        let (present, mut chosen) = (self.relaxer.enthalpy(&episode.strain), None);
        let mut threshold = present;
        if episode.rivals.1 > 0 {
            episode.rivals.1 -= 1;
            self.mover().arrange(&mut trial, episode.rivals.0);
        } else {
            chosen = Some(self.perturb(&mut trial, &mut episode));
            let luck = -(1.0 - self.memory.random.random::<f64>()).ln();
            // Angular parts are searched at pressures so low that their energy alone would freeze the walk.
            let warmth = if self.scene.is_angular {
                0.05 * episode.pressure * episode.strain.cost.abs().min(episode.breadth)
            } else {
                0.0
            };
            threshold += episode.temperature * (episode.best.1.energy + warmth) * luck;
            episode.stalls += 1;
        }
        let strain = self.mover().settle(&mut trial, threshold);
        let (enthalpy, work) = (
            self.relaxer.enthalpy(&strain),
            self.relaxer.field.work - work,
        );
        let noticeable = 1e-3 * strain.energy + 1e-12 * (episode.pressure * strain.cost).abs();
        self.memory.work[0] += work;
        if let Some(chosen) = chosen {
            self.memory
                .repertoire
                .learn(chosen, work, enthalpy < present - noticeable);
        }
        if enthalpy > threshold || enthalpy == f64::INFINITY {
            return Some(episode);
        }
        (episode.state, episode.strain) = (trial, strain);
        episode.burdens.clear();
        let is_new_best = enthalpy < self.relaxer.enthalpy(&episode.best.1) - noticeable;
        if is_new_best {
            episode.best.0.copy_from(&episode.state);
            (episode.best.1, episode.stalls, episode.tangle) = (strain, 0, None);
        }
        (!self.examine(&mut episode, is_new_best)).then_some(episode)
    }

    /// Ends a stalled episode, or carries a promising one on under less pressure.
    fn conclude(&mut self, mut episode: Episode) -> Option<Episode> {
        episode.state.copy_from(&episode.best.0);
        episode.strain = episode.best.1;
        if self.scene.aim != Aim::LeastCost {
            self.give_up(episode.state, episode.strain);
            return None;
        }
        self.examine(&mut episode, true);
        if self.record.state().is_none() && episode.strain.deepest > FITS {
            self.note_miss(&episode.state);
        }
        self.ease(&mut episode, 0.2);
        episode.patience /= 2;
        let compression = 2.0 * episode.strain.energy / episode.pressure;
        let is_promising =
            self.relaxer.estimate(&episode.strain) < self.target() + 0.5 * compression;
        (is_promising && episode.level > 3e-4).then_some(episode)
    }

    /// Lowers an episode's pressure, and starts its count afresh.
    fn ease(&mut self, episode: &mut Episode, factor: f64) {
        (episode.level, episode.pressure) = (factor * episode.level, factor * episode.pressure);
        self.relaxer.field.pressure = episode.pressure;
        episode.strain = self.mover().settle(&mut episode.state, f64::INFINITY);
        (episode.best, episode.stalls) = ((episode.state.clone(), episode.strain), 0);
        episode.burdens.clear();
        self.examine(episode, true);
    }

    fn note_miss(&mut self, state: &State) {
        let pressure = std::mem::take(&mut self.relaxer.field.pressure);
        let deepest = self.mover().settle(&mut state.clone(), 0.0).deepest;
        self.relaxer.field.pressure = pressure;
        if deepest.is_finite() {
            self.incumbent
                .note_near_miss(deepest.max(f64::EPSILON) * self.scene.unit);
        }
    }
}
