//! Local minimisation of the merit, by limited-memory BFGS (Liu and Nocedal, Mathematical
//! Programming 45, 1989) with a backtracking line search.

use geost_shape::Deadline;

use crate::penalty::{Evaluation, Penalty};
use crate::state::State;
use crate::tuning;

/// When a minimisation ends.
#[derive(Clone, Copy, Debug)]
pub struct Until {
    pub iterations: usize,
    /// The forces balance to within this share of their size.
    pub balance: f64,
    /// A window of iterations gains no more than this share of the energy.
    pub progress: f64,
    /// With no objective weight: no overlap is deeper than this.
    pub depth: f64,
    /// The merit falls too slowly ever to come below this.
    pub hopeless: f64,
}

impl Until {
    /// As near to a minimum as a polish needs, within a bounded effort.
    pub fn converged(state: &State) -> Self {
        let iterations = (tuning::POLISH_WORK / (state.values.len() + 1)).clamp(
            tuning::LEAST_POLISH_ITERATIONS,
            tuning::MOST_POLISH_ITERATIONS,
        );
        Self {
            iterations,
            balance: tuning::POLISH_BALANCE,
            progress: tuning::POLISH_PROGRESS,
            depth: 0.0,
            hopeless: f64::INFINITY,
        }
    }
}

/// Sums in fixed lanes, so that vector registers of any width give the same bits.
#[inline(always)]
fn dot(first: &[f64], second: &[f64]) -> f64 {
    let ((first, first_rest), (second, second_rest)) =
        (first.as_chunks::<8>(), second.as_chunks::<8>());
    let mut lanes = [0.0; 8];
    for (first, second) in first.iter().zip(second) {
        for lane in 0..8 {
            lanes[lane] += first[lane] * second[lane];
        }
    }
    let mut sum = ((lanes[0] + lanes[4]) + (lanes[2] + lanes[6]))
        + ((lanes[1] + lanes[5]) + (lanes[3] + lanes[7]));
    for (first, second) in first_rest.iter().zip(second_rest) {
        sum += first * second;
    }
    sum
}

#[inline(always)]
fn add_scaled(sum: &mut [f64], factor: f64, term: &[f64]) {
    for (sum, term) in sum.iter_mut().zip(term) {
        *sum += factor * term;
    }
}

/// One step, and the change of gradient along it.
#[derive(Default)]
struct Secant {
    step: Vec<f64>,
    change: Vec<f64>,
    inverse_product: f64,
}

/// The last few secants.
#[derive(Default)]
struct History {
    /// The newest first.
    secants: [Secant; tuning::SECANTS],
    count: usize,
    scale: f64,
}

impl History {
    fn clear(&mut self) {
        (self.count, self.scale) = (0, tuning::FIRST_STEP_SCALE);
    }

    /// Sets `direction` to the quasi-Newton step.
    fn descend(&self, gradient: &[f64], direction: &mut [f64]) {
        #[cfg(target_arch = "x86_64")]
        if is_x86_feature_detected!("avx2") {
            // SAFETY: the processor has the one feature that the function is compiled for.
            return unsafe { self.descend_in_wide_registers(gradient, direction) };
        }
        self.two_loops(gradient, direction);
    }

    #[cfg(target_arch = "x86_64")]
    #[target_feature(enable = "avx2")]
    fn descend_in_wide_registers(&self, gradient: &[f64], direction: &mut [f64]) {
        self.two_loops(gradient, direction);
    }

    #[inline(always)]
    fn two_loops(&self, gradient: &[f64], direction: &mut [f64]) {
        direction
            .iter_mut()
            .zip(gradient)
            .for_each(|(part, slope)| *part = -slope);
        let (secants, mut weights) = (&self.secants[..self.count], [0.0; tuning::SECANTS]);
        for (secant, weight) in secants.iter().zip(&mut weights) {
            *weight = secant.inverse_product * dot(&secant.step, direction);
            add_scaled(direction, -*weight, &secant.change);
        }
        direction.iter_mut().for_each(|part| *part *= self.scale);
        for (secant, weight) in secants.iter().zip(&weights).rev() {
            add_scaled(
                direction,
                weight - secant.inverse_product * dot(&secant.change, direction),
                &secant.step,
            );
        }
    }

    fn record(&mut self, values: [&[f64]; 2], gradients: [&[f64]; 2]) {
        self.count = self.count.min(tuning::SECANTS - 1);
        let secant = &mut self.secants[self.count];
        for (difference, [before, after]) in
            [(&mut secant.step, values), (&mut secant.change, gradients)]
        {
            difference.clear();
            difference.extend(
                before
                    .iter()
                    .zip(after)
                    .map(|(before, after)| after - before),
            );
        }
        let (product, square) = (
            dot(&secant.step, &secant.change),
            dot(&secant.change, &secant.change),
        );
        if product > 0.0 && (product / square).is_normal() && product.is_normal() {
            (secant.inverse_product, self.scale) = (product.recip(), product / square);
            self.count += 1;
            self.secants[..self.count].rotate_right(1);
        } else {
            // With no curvature in the way, longer steps are safe.
            self.scale *= 4.0;
        }
    }
}

/// A penalty function, with the buffers to minimise it.
pub struct Relaxer<'s> {
    pub penalty: Penalty<'s>,
    pub deadline: Deadline,
    history: History,
    gradient: Vec<f64>,
    direction: Vec<f64>,
    trial: Vec<f64>,
    trial_gradient: Vec<f64>,
    next_look: u64,
}

impl<'s> Relaxer<'s> {
    pub fn new(penalty: Penalty<'s>, deadline: Deadline) -> Self {
        let [gradient, direction, trial, trial_gradient] = Default::default();
        Self {
            penalty,
            deadline,
            history: History::default(),
            gradient,
            direction,
            trial,
            trial_gradient,
            next_look: 0,
        }
    }

    /// The energy plus the objective weight times the cost.
    pub fn merit(&self, evaluation: &Evaluation) -> f64 {
        let merit = evaluation.energy + self.penalty.objective_weight * evaluation.cost;
        if merit.is_nan() { f64::INFINITY } else { merit }
    }

    pub fn is_out_of_time(&mut self) -> bool {
        if self.penalty.work < self.next_look {
            return false;
        }
        let has_passed = self.deadline.has_passed();
        self.next_look = if has_passed {
            0
        } else {
            self.penalty.work + tuning::WORK_BETWEEN_LOOKS
        };
        has_passed
    }

    /// Moves the state downhill, and returns its evaluation there.
    pub fn relax(&mut self, state: &mut State, until: Until) -> Evaluation {
        self.penalty.load(state);
        self.history.clear();
        for buffer in [
            &mut self.gradient,
            &mut self.direction,
            &mut self.trial,
            &mut self.trial_gradient,
        ] {
            buffer.resize(state.values.len(), 0.0);
        }
        let objective_weight = self.penalty.objective_weight;
        let drive = (objective_weight * self.penalty.cost_steepness(&state.values)).powi(2);
        let hopeless = until.hopeless - objective_weight * self.penalty.base_cost;
        let mut value = self.penalty.evaluate(&state.values, &mut self.gradient);
        let (mut evaluation, mut longest) = (self.penalty.evaluation, 1.0);
        let mut recent = [f64::INFINITY; tuning::WINDOW];
        for iteration in 0..until.iterations {
            let forces = if evaluation.energy > 0.0 {
                evaluation.energy
            } else {
                1e-8 * drive
            };
            let is_balanced = dot(&self.gradient, &self.gradient) <= until.balance.powi(2) * forces;
            let fall = std::mem::replace(&mut recent[iteration % tuning::WINDOW], value) - value;
            if is_balanced
                || !value.is_finite()
                || objective_weight == 0.0 && evaluation.penetration <= until.depth
                || value - hopeless > tuning::HOPELESS_WINDOWS * fall
                || fall <= until.progress * evaluation.energy
                || self.is_out_of_time()
            {
                break;
            }
            self.history.descend(&self.gradient, &mut self.direction);
            match self.search_line(&state.values, value, &evaluation, &mut longest) {
                Some(lower) => {
                    self.history.record(
                        [&state.values, &self.trial],
                        [&self.gradient, &self.trial_gradient],
                    );
                    std::mem::swap(&mut state.values, &mut self.trial);
                    std::mem::swap(&mut self.gradient, &mut self.trial_gradient);
                    (value, evaluation) = (lower, self.penalty.evaluation);
                }
                None if self.history.count == 0 => break,
                None => self.history.clear(),
            }
        }
        evaluation
    }

    /// Backtracks along the direction until the merit falls, and leaves that point as the trial.
    /// No value moves by more than `longest`, which grows while that is all that limits the steps.
    fn search_line(
        &mut self,
        values: &[f64],
        value: f64,
        evaluation: &Evaluation,
        longest: &mut f64,
    ) -> Option<f64> {
        let slope = Some(dot(&self.gradient, &self.direction)).filter(|slope| *slope < 0.0)?;
        let mut length = 1.0;
        if dot(&self.direction, &self.direction) > longest.powi(2) {
            length = (*longest
                / self
                    .direction
                    .iter()
                    .fold(0.0, |most: f64, part| most.max(part.abs())))
            .min(1.0);
        }
        let noise = 1e-14
            * (evaluation.energy.sqrt() + (self.penalty.objective_weight * evaluation.cost).abs());
        for attempt in 0..tuning::MOST_BACKTRACKS {
            for ((trial, value), part) in self.trial.iter_mut().zip(values).zip(&self.direction) {
                *trial = value + length * part;
            }
            let reached = self.penalty.evaluate(&self.trial, &mut self.trial_gradient);
            let rise = reached - value;
            // Where the energy is lost in rounding, the slope still tells whether the step overshot.
            if rise <= tuning::ARMIJO * length * slope
                || rise <= noise && dot(&self.trial_gradient, &self.direction) < -0.8 * slope
            {
                let is_limited = attempt == 0 && length < 1.0 && rise < 0.8 * length * slope;
                *longest = if is_limited {
                    (2.0 * *longest).min(1e100)
                } else {
                    (0.5 * *longest).max(1.0)
                };
                return Some(reached);
            }
            if self.is_out_of_time() {
                break;
            }
            let least = 0.5 * length * slope / (length * slope - rise);
            length *= if least.is_nan() {
                0.1
            } else {
                least.clamp(0.05, 0.5)
            };
        }
        None
    }
}
