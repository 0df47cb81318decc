//! The penalty energy of a state: the summed squares of all overlaps, and of all else that is amiss,
//! plus a pressure times the cost.

mod balls;
mod contact;
mod neighbours;
mod pair;
mod probe;
mod rules;
mod trial;
mod vessel;
mod wall;

use contact::{Contacts, Pose, Push};
use geost_collide::Vec2;
use geost_expr::FloatScratch;
use neighbours::Neighbours;
use rules::RuleScratch;
pub(super) use trial::Surroundings;

use super::scene::{Scene, Vessel};
use super::state::{Slot, State};

/// Which grids hold their objects still.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Grids {
    None,
    Coarse,
    All,
}

/// What the last evaluation found.
#[derive(Clone, Copy, Debug, Default)]
pub struct Strain {
    /// The energy without the cost.
    pub energy: f64,
    pub deepest: f64,
    pub cost: f64,
}

impl Strain {
    #[inline]
    fn add(&mut self, energy: f64, depth: f64) {
        self.energy += energy;
        if depth > self.deepest {
            self.deepest = depth;
        }
    }
}

pub struct Field<'s> {
    pub scene: &'s Scene<'s>,
    /// Room that is asked for beyond what the problem asks.
    pub gap: f64,
    pub pressure: f64,
    pub grids: Grids,
    /// Values to hold still, besides those that the problem holds.
    pub held: Vec<usize>,
    pub strain: Strain,
    /// The cost from which the pressure's share of the energy is counted, to keep its digits.
    pub base_cost: f64,
    /// A count of elementary operations, which stands in for time.
    pub work: u64,
    /// What the last weighted burden came from: the other slot, or its own for the container, and the depth.
    pub met: Vec<(usize, f64)>,
    slots: Vec<Slot>,
    reaches: Vec<f64>,
    turns: Vec<Vec2>,
    still: Vec<usize>,
    /// The slots that have a `within` or a start.
    bounded: Vec<usize>,
    neighbours: Neighbours,
    contacts: Contacts,
    push: Push,
    /// The container at the last values, when it has unknowns.
    vessel: Option<Vessel>,
    touching: Vec<usize>,
    rule_scratch: RuleScratch,
    scratch: FloatScratch,
}

impl<'s> Field<'s> {
    pub fn new(scene: &'s Scene<'s>) -> Self {
        Self {
            scene,
            gap: 0.0,
            pressure: 0.0,
            grids: Grids::Coarse,
            held: Vec::new(),
            strain: Strain::default(),
            base_cost: 0.0,
            work: 0,
            met: Vec::new(),
            slots: Vec::new(),
            reaches: Vec::new(),
            turns: Vec::new(),
            still: Vec::new(),
            bounded: Vec::new(),
            neighbours: Neighbours::default(),
            contacts: Contacts::default(),
            push: Push::new(scene.dimensions),
            vessel: None,
            touching: Vec::new(),
            rule_scratch: RuleScratch::default(),
            scratch: FloatScratch::default(),
        }
    }

    /// Makes ready to evaluate values near this state's. Call it after any change of settings.
    pub fn load(&mut self, state: &State) {
        let scene = self.scene;
        if self.slots != state.slots {
            self.slots.clone_from(&state.slots);
            self.reaches.clear();
            self.reaches
                .extend(state.slots.iter().map(|slot| scene.forms[slot.form].reach));
            self.turns.clear();
            self.turns
                .extend(state.slots.iter().map(|slot| scene.forms[slot.form].turn));
            self.neighbours.forget();
            self.blunt();
        }
        if !scene.is_all_balls {
            self.contacts.forget_directions(self.slots.len());
        }
        self.list_freedom();
        self.load_rules(&state.values);
    }

    fn list_freedom(&mut self) {
        let scene = self.scene;
        self.still.clone_from(&self.held);
        self.bounded.clear();
        let is_single = |[low, high]: [f64; 2]| low == high;
        self.still.extend(
            (0..scene.unknowns.len()).filter(|&index| is_single(scene.unknowns[index].range)),
        );
        for (index, slot) in self.slots.iter().enumerate() {
            let (kind, offset) = (&scene.kinds[slot.kind], scene.offset(index));
            let is_gridded = kind.grid.as_ref().is_some_and(|grid| {
                self.grids == Grids::All || self.grids == Grids::Coarse && grid.is_coarse()
            });
            if kind.pin.is_some() || is_gridded {
                self.still.extend(offset..offset + scene.dimensions);
            }
            if let (Some(at), Some(timing)) = (scene.start_at, &kind.timing) {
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

    /// The energy, with the pressure's share, and its gradient. Infinite where something is undefined.
    pub fn evaluate(&mut self, values: &[f64], gradient: &mut [f64]) -> f64 {
        let scene = self.scene;
        gradient.fill(0.0);
        self.strain = Strain::default();
        self.update_poses(values);
        match (
            scene.is_all_balls && scene.stride == scene.dimensions,
            scene.dimensions,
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
        let total = self.strain.energy + self.pressure * (self.strain.cost - self.base_cost);
        if total.is_finite() {
            return total;
        }
        (self.strain.energy, self.strain.deepest) = (f64::INFINITY, f64::INFINITY);
        f64::INFINITY
    }

    /// Loads a state and evaluates it.
    pub fn measure(&mut self, state: &State) -> Strain {
        self.load(state);
        self.evaluate(&state.values, &mut vec![0.0; state.values.len()]);
        self.strain
    }

    fn update_poses(&mut self, values: &[f64]) {
        let scene = self.scene;
        if scene.angle_at.is_some() {
            for (index, slot) in self.slots.iter().enumerate() {
                self.turns[index] = scene.turn(slot, &values[scene.pose(index)]);
            }
        }
        let poses = &values[scene.offset(0)..];
        self.work +=
            self.neighbours
                .update(scene, poses, &self.reaches, scene.clearance + self.gap);
    }

    fn add_pairs(&mut self, values: &[f64], gradient: &mut [f64]) {
        let (scene, gap) = (self.scene, self.gap);
        for pair in &self.neighbours.pairs {
            let [first, second] = [pair.first, pair.second].map(|index| {
                let index = index as usize;
                Pose::new(
                    scene,
                    index,
                    &self.slots[index],
                    &values[scene.pose(index)],
                    self.turns[index],
                )
            });
            if self
                .contacts
                .pair(scene, [&first, &second], gap, &mut self.push)
            {
                self.strain.add(self.push.energy, self.push.deepest);
                self.push
                    .act(scene, &first, &mut gradient[scene.pose(first.index)]);
                self.push.react(
                    scene,
                    [&first, &second],
                    &mut gradient[scene.pose(second.index)],
                );
            }
        }
    }

    fn add_bounds(&mut self, values: &[f64], gradient: &mut [f64]) {
        let scene = self.scene;
        for (index, unknown) in scene.unknowns.iter().enumerate() {
            let excess = excess(
                values[index],
                unknown.range.map(|end| end / unknown.unit),
                self.gap,
            );
            self.strain.add(excess * excess, excess.abs());
            gradient[index] += 2.0 * excess;
        }
        for &index in &self.bounded {
            let range = scene.pose(index);
            let slot = &self.slots[index];
            add_slot_bounds(
                scene,
                slot,
                &values[range.clone()],
                self.gap,
                &mut self.strain,
                &mut gradient[range],
            );
        }
    }

    /// Makes the probes follow the true curves where the state is nearly in contact. Returns whether
    /// any were added.
    pub fn sharpen(&mut self, state: &State) -> bool {
        if self.scene.is_all_balls {
            return false;
        }
        self.load(state);
        self.contacts.added = Some(0);
        self.measure(state);
        self.contacts.added.take() != Some(0)
    }

    /// Drops the probes that [`sharpen`](Self::sharpen) added.
    pub fn blunt(&mut self) {
        self.contacts.extra_probes.clear();
    }
}

/// By how much a value passes a range that is narrowed by `gap`, as far as it can be.
fn excess(value: f64, [low, high]: [f64; 2], gap: f64) -> f64 {
    let gap = gap.min(0.5 * (high - low));
    (value - high + gap).max(0.0) + (value - low - gap).min(0.0)
}

fn add_slot_bounds(
    scene: &Scene<'_>,
    slot: &Slot,
    pose: &[f64],
    gap: f64,
    strain: &mut Strain,
    gradient: &mut [f64],
) {
    let kind = &scene.kinds[slot.kind];
    if let (Some(at), Some(timing)) = (scene.start_at, &kind.timing) {
        let excess = excess(pose[at], timing.start, gap);
        strain.add(excess * excess, excess.abs());
        gradient[at] += 2.0 * excess;
    }
    if kind.within.is_empty() {
        return;
    }
    // A grid point is exact, and needs no room for rounding.
    let (lever, gap) = (
        scene.lever(slot, pose),
        if kind.grid.is_some() { 0.0 } else { gap },
    );
    for (axis, &range) in kind.within.iter().enumerate() {
        let excess = excess(pose[axis] - lever[axis], range, gap);
        strain.add(excess * excess, excess.abs());
        gradient[axis] += 2.0 * excess;
        if let Some(arm) = kind.arm {
            gradient[2] += 2.0 * excess / arm * if axis == 0 { lever[1] } else { -lever[0] };
        }
    }
}
