//! The quadratic penalty function (Nocedal and Wright, *Numerical Optimization*, chapter 17).
//!
//! A state's *energy* is the summed squares of all overlaps, and of all else that is amiss. Its *merit*
//! adds the objective weight times the cost.

mod balls;
mod contact;
mod container;
mod loss;
mod neighbours;
mod pair;
mod probe;
mod rules;
mod wall;

use contact::{ContactGradient, Contacts, PosedForm};
use geost_collide::Vec2;
use geost_expr::FloatScratch;
pub(super) use loss::Surroundings;
use neighbours::Neighbours;
use rules::RuleScratch;

use crate::instance::{Instance, SizedContainer};
use crate::state::{Slot, State};

/// Which grids hold their objects still.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Grids {
    None,
    Coarse,
    All,
}

/// What the last evaluation found.
#[derive(Clone, Copy, Debug, Default)]
pub struct Evaluation {
    /// The energy without the cost.
    pub energy: f64,
    pub penetration: f64,
    pub cost: f64,
}

impl Evaluation {
    #[inline]
    fn add(&mut self, energy: f64, depth: f64) {
        self.energy += energy;
        if depth > self.penetration {
            self.penetration = depth;
        }
    }
}

/// Evaluates the merit of states and its gradient, with caches for states that are near each other.
pub struct Penalty<'s> {
    pub instance: &'s Instance<'s>,
    /// Room that is asked for beyond what the problem asks.
    pub gap: f64,
    pub objective_weight: f64,
    pub grids: Grids,
    /// Values to hold still, besides those that the problem holds.
    pub held: Vec<usize>,
    pub evaluation: Evaluation,
    /// The cost from which the objective's share of the merit is counted, to keep its digits.
    pub base_cost: f64,
    /// A count of elementary operations, which stands in for time.
    pub work: u64,
    slots: Vec<Slot>,
    reaches: Vec<f64>,
    turns: Vec<Vec2>,
    still: Vec<usize>,
    /// The slots that have a `within` or a start.
    bounded: Vec<usize>,
    neighbours: Neighbours,
    contacts: Contacts,
    contact: ContactGradient,
    /// The container at the last values, when it has unknowns.
    sized: Option<SizedContainer>,
    touching: Vec<usize>,
    rule_scratch: RuleScratch,
    scratch: FloatScratch,
}

impl<'s> Penalty<'s> {
    pub fn new(instance: &'s Instance<'s>) -> Self {
        Self {
            instance,
            gap: 0.0,
            objective_weight: 0.0,
            grids: Grids::Coarse,
            held: Vec::new(),
            evaluation: Evaluation::default(),
            base_cost: 0.0,
            work: 0,
            slots: Vec::new(),
            reaches: Vec::new(),
            turns: Vec::new(),
            still: Vec::new(),
            bounded: Vec::new(),
            neighbours: Neighbours::default(),
            contacts: Contacts::default(),
            contact: ContactGradient::new(instance.dimensions),
            sized: None,
            touching: Vec::new(),
            rule_scratch: RuleScratch::default(),
            scratch: FloatScratch::default(),
        }
    }

    /// Makes ready to evaluate values near this state's. Call it after any change of settings.
    pub fn load(&mut self, state: &State) {
        let instance = self.instance;
        if self.slots != state.slots {
            self.slots.clone_from(&state.slots);
            self.reaches.clear();
            self.reaches.extend(
                state
                    .slots
                    .iter()
                    .map(|slot| instance.forms[slot.form].reach),
            );
            self.turns.clear();
            self.turns.extend(
                state
                    .slots
                    .iter()
                    .map(|slot| instance.forms[slot.form].turn),
            );
            self.neighbours.forget();
            self.drop_extra_probes();
        }
        if !instance.is_all_balls {
            self.contacts.forget_directions(self.slots.len());
        }
        self.list_freedom();
        self.load_rules(&state.values);
    }

    fn list_freedom(&mut self) {
        let instance = self.instance;
        self.still.clone_from(&self.held);
        self.bounded.clear();
        let is_single = |[low, high]: [f64; 2]| low == high;
        self.still.extend(
            (0..instance.unknowns.len()).filter(|&index| is_single(instance.unknowns[index].range)),
        );
        for (index, slot) in self.slots.iter().enumerate() {
            let (kind, offset) = (&instance.kinds[slot.kind], instance.offset(index));
            let is_gridded = kind.grid.as_ref().is_some_and(|grid| {
                self.grids == Grids::All || self.grids == Grids::Coarse && grid.is_coarse()
            });
            if kind.pin.is_some() || is_gridded {
                self.still.extend(offset..offset + instance.dimensions);
            }
            if let (Some(at), Some(timing)) = (instance.start_at, &kind.timing) {
                self.still
                    .extend(is_single(timing.start).then_some(offset + at));
            }
            if kind.timing.is_some() || !kind.within.is_empty() {
                self.bounded.push(index);
            }
        }
    }

    /// Has items keep each other's bounding balls apart, which is cheap and more than enough.
    pub fn treat_as_balls(&mut self, as_balls: bool) {
        self.contacts.as_balls = as_balls;
    }

    /// The values that cannot move.
    pub fn still(&self) -> &[usize] {
        &self.still
    }

    /// The merit, counted from the base cost, and its gradient. Infinite where something is undefined.
    pub fn evaluate(&mut self, values: &[f64], gradient: &mut [f64]) -> f64 {
        let instance = self.instance;
        gradient.fill(0.0);
        self.evaluation = Evaluation::default();
        self.update_poses(values);
        match (
            instance.is_all_balls && instance.stride == instance.dimensions,
            instance.dimensions,
        ) {
            (true, 2) => self.add_ball_pairs::<2>(values, gradient),
            (true, 3) => self.add_ball_pairs::<3>(values, gradient),
            _ => self.add_pairs(values, gradient),
        }
        self.add_container(values, gradient);
        self.add_bounds(values, gradient);
        self.add_rules(values, gradient);
        self.add_cost(values, gradient);
        self.still.iter().for_each(|&index| gradient[index] = 0.0);
        self.work += 8 + (4 * values.len() + self.neighbours.pairs.len()) as u64;
        self.work += std::mem::take(&mut self.contacts.work);
        let total = self.evaluation.energy
            + self.objective_weight * (self.evaluation.cost - self.base_cost);
        if total.is_finite() {
            return total;
        }
        (self.evaluation.energy, self.evaluation.penetration) = (f64::INFINITY, f64::INFINITY);
        f64::INFINITY
    }

    /// Loads a state and evaluates it.
    pub fn measure(&mut self, state: &State) -> Evaluation {
        self.load(state);
        self.evaluate(&state.values, &mut vec![0.0; state.values.len()]);
        self.evaluation
    }

    fn update_poses(&mut self, values: &[f64]) {
        let instance = self.instance;
        if instance.angle_at.is_some() {
            for (index, slot) in self.slots.iter().enumerate() {
                self.turns[index] = instance.turn(slot, &values[instance.pose(index)]);
            }
        }
        let poses = &values[instance.offset(0)..];
        self.work += self.neighbours.update(
            instance,
            poses,
            &self.reaches,
            instance.clearance + self.gap,
        );
    }

    fn add_pairs(&mut self, values: &[f64], gradient: &mut [f64]) {
        let (instance, gap) = (self.instance, self.gap);
        for pair in &self.neighbours.pairs {
            let [first, second] = [pair.first, pair.second].map(|index| {
                let index = index as usize;
                PosedForm::new(
                    instance,
                    index,
                    &self.slots[index],
                    &values[instance.pose(index)],
                    self.turns[index],
                )
            });
            if self
                .contacts
                .pair(instance, [&first, &second], gap, &mut self.contact)
            {
                self.evaluation
                    .add(self.contact.energy, self.contact.penetration);
                self.contact
                    .act(instance, &first, &mut gradient[instance.pose(first.index)]);
                self.contact.react(
                    instance,
                    [&first, &second],
                    &mut gradient[instance.pose(second.index)],
                );
            }
        }
    }

    fn add_bounds(&mut self, values: &[f64], gradient: &mut [f64]) {
        let instance = self.instance;
        for (index, unknown) in instance.unknowns.iter().enumerate() {
            let excess = excess(
                values[index],
                unknown.range.map(|end| end / unknown.unit),
                self.gap,
            );
            self.evaluation.add(excess * excess, excess.abs());
            gradient[index] += 2.0 * excess;
        }
        for &index in &self.bounded {
            let range = instance.pose(index);
            let slot = &self.slots[index];
            add_slot_bounds(
                instance,
                slot,
                &values[range.clone()],
                self.gap,
                &mut self.evaluation,
                &mut gradient[range],
            );
        }
    }

    /// Makes the probes follow the true curves where the state is nearly in contact. Returns whether
    /// any were added.
    pub fn refine_probes(&mut self, state: &State) -> bool {
        if self.instance.is_all_balls {
            return false;
        }
        self.load(state);
        self.contacts.added = Some(0);
        self.measure(state);
        self.contacts.added.take() != Some(0)
    }

    /// Drops the probes that [`refine_probes`](Self::refine_probes) added.
    pub fn drop_extra_probes(&mut self) {
        self.contacts.extra_probes.clear();
    }
}

/// By how much a value passes a range that is narrowed by `gap`, as far as it can be.
fn excess(value: f64, [low, high]: [f64; 2], gap: f64) -> f64 {
    let gap = gap.min(0.5 * (high - low));
    (value - high + gap).max(0.0) + (value - low - gap).min(0.0)
}

fn add_slot_bounds(
    instance: &Instance<'_>,
    slot: &Slot,
    pose: &[f64],
    gap: f64,
    evaluation: &mut Evaluation,
    gradient: &mut [f64],
) {
    let kind = &instance.kinds[slot.kind];
    if let (Some(at), Some(timing)) = (instance.start_at, &kind.timing) {
        let excess = excess(pose[at], timing.start, gap);
        evaluation.add(excess * excess, excess.abs());
        gradient[at] += 2.0 * excess;
    }
    if kind.within.is_empty() {
        return;
    }
    // A grid point is exact, and needs no room for rounding.
    let (lever, gap) = (
        instance.lever(slot, pose),
        if kind.grid.is_some() { 0.0 } else { gap },
    );
    for (axis, &range) in kind.within.iter().enumerate() {
        let excess = excess(pose[axis] - lever[axis], range, gap);
        evaluation.add(excess * excess, excess.abs());
        gradient[axis] += 2.0 * excess;
        if let Some(arm) = kind.arm {
            gradient[2] += 2.0 * excess / arm * if axis == 0 { lever[1] } else { -lever[0] };
        }
    }
}
