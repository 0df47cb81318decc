//! Small random changes to a recipe.

use rand::Rng;

use crate::Random;
use crate::block::Plan;
use crate::catalogue::Catalogue;
use crate::pool::Pool;
use crate::recipe::{Step, Trial};
use crate::sheet::Sheet;

pub struct Mutator<'m> {
    pub catalogue: &'m Catalogue,
    pub sheet: &'m Sheet,
    pub pools: &'m [Option<Pool>],
    pub random: &'m mut Random,
}

impl Mutator<'_> {
    /// The steps of a trial, with one change or a few.
    pub fn mutate(&mut self, trial: &Trial) -> Vec<Step> {
        let mut steps = trial.steps.clone();
        // A step that placed nothing is worth only moving, and late steps are the cheapest to redo.
        let index = self.late(steps.len());
        if steps.len() > 1 && (trial.count(index) == 0 || self.random.random_bool(0.35)) {
            self.reorder(&mut steps, index);
        } else if steps[index].copies > 1
            && steps.len() < 4 * self.catalogue.kinds.len() + 8
            && self.random.random_bool(0.08)
        {
            self.split(&mut steps, index, trial.count(index));
        } else {
            self.change(&mut steps[index]);
            while self.random.random_bool(0.4) {
                self.change(&mut steps[index]);
            }
        }
        steps
    }

    /// Draws every choice of each step anew.
    pub fn scramble(&mut self, steps: &mut [Step]) {
        for step in steps {
            step.rule.lead = self.random.random_range(-1.0..1.0);
            if let Some((plan, pool)) = step.plan.as_mut().zip(self.pools[step.kind].as_ref()) {
                *plan = Plan {
                    lattice: pool.draw(self.random),
                    ..Plan::default()
                };
            }
            self.change(step);
        }
    }

    fn late(&mut self, count: usize) -> usize {
        count - 1 - (self.random.random::<f64>().powf(1.5) * count as f64) as usize
    }

    fn reorder(&mut self, steps: &mut Vec<Step>, index: usize) {
        let reach = if self.random.random() { 3 } else { steps.len() };
        let other = self
            .random
            .random_range(index.saturating_sub(reach)..(index + reach).min(steps.len() - 1));
        let step = steps.remove(index);
        steps.insert(other + usize::from(other >= index), step);
    }

    /// Puts some copies off until later.
    fn split(&mut self, steps: &mut Vec<Step>, index: usize, placed: usize) {
        let placed = placed.clamp(2, steps[index].copies);
        let kept =
            placed - 1 - (self.random.random::<f64>().powi(2) * (placed - 1) as f64) as usize;
        let mut rest = Step {
            copies: steps[index].copies - kept,
            ..steps[index].clone()
        };
        rest.plan = rest
            .plan
            .map(|_| Plan::default())
            .filter(|_| self.random.random());
        self.change(&mut rest);
        steps[index].copies = kept;
        steps.insert(self.random.random_range(index..steps.len()) + 1, rest);
    }

    fn change(&mut self, step: &mut Step) {
        let pool = self.pools[step.kind].as_ref();
        match (self.random.random_range(0..12), &mut step.plan, pool) {
            (0, plan @ Some(_), _) => *plan = None,
            (0..4, plan @ None, Some(_)) => *plan = Some(Plan::default()),
            (3.., Some(plan), Some(pool)) => self.change_plan(plan, pool, step.copies),
            _ if self.random.random() => {
                step.rule.lead = self.random.random_range(-1.5_f64..1.5).clamp(-1.0, 1.0)
            }
            _ => step.rule.barred = self.barred(step.kind),
        }
    }

    /// No form, all but one and its half turn, or any.
    fn barred(&mut self, kind: usize) -> u64 {
        let forms = self.catalogue.kinds[kind].forms.clone();
        let form = self.random.random_range(forms.clone());
        let bit = |form: usize| 1 << ((form - forms.start) % 64);
        match self.random.random_range(0..3) {
            0 => 0,
            1 => !(bit(form) | bit(self.catalogue.half_turn(form))),
            _ => self.random.random::<u64>() & !bit(form),
        }
    }

    fn change_plan(&mut self, plan: &mut Plan, pool: &Pool, copies: usize) {
        let random = &mut *self.random;
        let (axis, resets) = (random.random_range(0..2), random.random_bool(0.15));
        let width = (copies as f64).sqrt();
        // Mostly a few lines.
        let most = if random.random_bool(0.8) {
            width.min(4.0)
        } else {
            width
        };
        let lines = if resets {
            0.0
        } else {
            most * random.random::<f64>()
        };
        match random.random_range(0..if self.sheet.is_plain() { 10 } else { 18 }) {
            0..3 => plan.lattice = pool.draw(random).filter(|_| !resets),
            3..6 => plan.trim[axis] = lines,
            6 => plan.share = 1.0 - (lines / width).powi(2),
            7 => plan.borders[axis] ^= true,
            8 => plan.is_top_whole ^= true,
            10 | 11 => plan.slides ^= true,
            12..15 => plan.phase[axis] += random.random_range(-1.0_f64..1.0).powi(3) / 4.0,
            _ => plan.phase[axis] = if resets { 0.0 } else { random.random() },
        }
    }
}
