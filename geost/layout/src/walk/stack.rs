//! Stacks the parts' bounding boxes in a box, and searches the order in which they are tried.
//!
//! Boxes do not slide past each other, so the energy alone locks when there are many.

use geost_collide::{Brick, Space, Spaces};
use geost_model::InspectProblem;
use rand::Rng;

use super::super::scene::{Aim, Scene, Wall};
use super::super::state::State;
use super::Mover;

const MOST_ITEMS: usize = 20_000;
/// Fewer parts that are not boxes gain nothing from a stack.
const MANY_SHAPES: usize = 60;
const WORK_A_STEP: u64 = 1_000_000;
/// Far beyond any container, in the search's unit.
const OPEN: f64 = 1e9;

/// A form, turned by a right angle or not, with its share of the clearance.
#[derive(Clone, Copy)]
struct Lie {
    kind: usize,
    form: usize,
    is_turned: bool,
    /// From its centre to its least corner.
    corner: [f64; 3],
    size: [f64; 3],
}

impl Brick for Lie {
    fn kind(&self) -> usize {
        self.kind
    }

    fn size(&self) -> [f64; 3] {
        self.size
    }
}

impl Lie {
    fn new(scene: &Scene<'_>, kind: usize, form: usize, is_turned: bool) -> Self {
        let (mut corner, mut size) = ([0.0; 3], [1.0; 3]);
        let spans = &scene.forms[form].spans;
        // The bounds of a curve are not known to the last digit.
        let air = if scene.is_plain { 0.0 } else { 1e-6 };
        for axis in 0..scene.dimensions {
            let [low, high] = match (is_turned, axis) {
                (false, _) => spans[axis],
                (true, 0) => [-spans[1][1], -spans[1][0]],
                (true, _) => spans[0],
            };
            (corner[axis], size[axis]) = (low - air, high - low + 2.0 * air + scene.clearance);
        }
        Self {
            kind,
            form,
            is_turned,
            corner,
            size,
        }
    }
}

/// A hill climb toward stacking the most, within a length that shrinks whenever all is stacked.
pub struct Stacker {
    order: Vec<Lie>,
    leniency: f64,
    /// What this order stacks: value, or else volume.
    worth: f64,
    /// The pinned items, and the unknowns that give the container's width.
    base: State,
    axes: [usize; 3],
    /// Where the stack must end along the first axis. `None` until the container is sized.
    end: Option<f64>,
    /// The share of its container that the last whole stack took.
    density: f64,
    /// How many tries have brought nothing, and how many may before the container is sized anew.
    stalls: [u32; 2],
    /// Whether every part is its bounding box, or nearly.
    pub is_boxy: bool,
    pub work: u64,
}

impl Stacker {
    /// `None` unless the container is a box, and the parts may lie anywhere in it.
    pub fn new(scene: &Scene<'_>) -> Option<Self> {
        let loose = || {
            scene
                .kinds
                .iter()
                .enumerate()
                .filter(|(_, kind)| kind.pin.is_none())
        };
        let count = scene.problem.items().len() - scene.pinned;
        let is_boxy = loose().all(|(_, kind)| kind.volume > 0.9 * kind.bulk);
        let is_free = loose().all(|(_, kind)| kind.grid.is_none() && kind.within.is_empty());
        let is_served = is_free
            && scene.rules.is_empty()
            && scene.start_at.is_none()
            && scene.container.is_plain;
        let is_worth_it = !scene.is_all_balls
            && (if is_boxy { 4 } else { MANY_SHAPES }..=MOST_ITEMS).contains(&count);
        (is_served && is_worth_it && scene.dimensions <= 3).then_some(())?;
        let mut order = Vec::new();
        for (index, kind) in
            loose().filter(|(_, kind)| scene.aim != Aim::MostValue || kind.value > 0.0)
        {
            for form in kind.forms.clone() {
                order.push(Lie::new(scene, index, form, false));
                order.extend(kind.arm.map(|_| Lie::new(scene, index, form, true)));
            }
        }
        (!order.is_empty() && order.len() * count <= 500_000_000).then_some(())?;
        let rank = |lie: &Lie| {
            let (kind, volume) = (&scene.kinds[lie.kind], lie.size.iter().product::<f64>());
            // The value for its volume counts first, in coarse steps.
            let merit = if scene.aim == Aim::MostValue {
                (8.0 * (kind.value / volume).ln()).round()
            } else {
                0.0
            };
            50.0 * merit + volume.ln()
        };
        order.sort_by(|a, b| rank(b).total_cmp(&rank(a)));
        Some(Self {
            order,
            leniency: 0.03,
            worth: f64::NEG_INFINITY,
            base: scene.bare_state(),
            axes: [0, 1, 2],
            end: None,
            density: 0.9,
            stalls: [0, 16],
            is_boxy,
            work: 0,
        })
    }

    /// Climbs for one step. Returns a stack that is better than those before it.
    pub fn climb(&mut self, mover: &mut Mover<'_, '_>) -> Option<State> {
        let (scene, until) = (mover.scene, self.work + WORK_A_STEP);
        let mut best = None;
        while self.work < until && !mover.relaxer.deadline.has_passed() {
            let Some(spaces) = self.empty_container(mover) else {
                self.work = u64::MAX / 2;
                break;
            };
            let (mut order, mut leniency) = (self.order.clone(), self.leniency);
            if self.worth.is_finite() {
                vary(&mut order, &mut leniency, mover);
            }
            let laid = self.stack(mover, spaces, &order, leniency);
            let worth_of = |(lie, _): &(Lie, Space)| match scene.aim {
                Aim::MostValue => scene.kinds[lie.kind].value,
                _ => scene.kinds[lie.kind].bulk,
            };
            let worth: f64 = laid.iter().map(worth_of).sum();
            let is_whole = laid.len() == scene.problem.items().len() - scene.pinned;
            let is_better = worth > self.worth + 1e-9 * worth;
            self.stalls[0] = if is_better { 0 } else { self.stalls[0] + 1 };
            if worth >= self.worth - 1e-9 * worth || is_whole {
                (self.order, self.leniency, self.worth) = (order, leniency, worth);
            }
            if is_whole || is_better && scene.aim == Aim::MostValue {
                best = self.state(mover, &laid).or(best);
            }
            if is_whole && scene.aim != Aim::LeastCost {
                break;
            }
        }
        best
    }

    /// The room that the pinned items leave, or `None` if the container is no box.
    fn empty_container(&mut self, mover: &mut Mover<'_, '_>) -> Option<Spaces> {
        let scene = mover.scene;
        let is_stalled = self.stalls[0] > self.stalls[1] && scene.container.varying.len() > 1;
        if self.end.is_none() || is_stalled {
            self.size_container(mover)?;
        }
        mover.relaxer.field.update_vessel(&self.base.values);
        let mut container = room(mover)?;
        container.high[self.axes[0]] = self.end?;
        let mut spaces = Spaces::new(container, self.axes);
        for (index, slot) in self.base.slots.iter().enumerate() {
            let lie = Lie::new(scene, slot.kind, slot.form, false);
            let mut taken = Space {
                low: lie.corner,
                high: lie.size,
            };
            for axis in 0..scene.dimensions {
                taken.low[axis] += self.base.values[scene.offset(index) + axis];
                taken.high[axis] += taken.low[axis];
            }
            spaces.occupy(&taken);
        }
        self.work += 100;
        Some(spaces)
    }

    fn size_container(&mut self, mover: &mut Mover<'_, '_>) -> Option<()> {
        let scene = mover.scene;
        let bulk = |item: usize| scene.padded_bulk(scene.problem.items()[item].object);
        let volume = scene.loose_items().map(bulk).sum();
        let (density, spread) = (
            self.density * (1.0 + 0.01 * mover.signed()),
            if self.end.is_some() { 0.3 } else { 0.0 },
        );
        scene.guess_unknowns(
            &mut self.base.values[..scene.unknowns.len()],
            (volume, density),
            spread,
            mover.random,
        );
        mover.relaxer.field.update_vessel(&self.base.values);
        let container = room(mover)?;
        let grows = |axis: usize| {
            scene
                .container
                .varying
                .iter()
                .any(|(measure, _)| *measure == scene.dimensions + axis)
        };
        let claim = |axis: usize| {
            (
                axis < scene.dimensions,
                grows(axis),
                container.high[axis] - container.low[axis],
            )
        };
        self.axes.sort_by(|&a, &b| {
            claim(b)
                .partial_cmp(&claim(a))
                .unwrap_or(std::cmp::Ordering::Equal)
        });
        let is_open = scene.aim != Aim::MostValue && grows(self.axes[0]);
        self.end = Some(if is_open {
            OPEN
        } else {
            container.high[self.axes[0]]
        });
        (self.worth, self.stalls) = (
            f64::NEG_INFINITY,
            [0, self.stalls[1].saturating_add(self.stalls[1] / 4)],
        );
        Some(())
    }

    fn stack(
        &mut self,
        mover: &Mover<'_, '_>,
        mut spaces: Spaces,
        order: &[Lie],
        leniency: f64,
    ) -> Vec<(Lie, Space)> {
        let mut counts: Vec<_> = mover
            .scene
            .problem
            .objects()
            .iter()
            .map(|object| object.copies())
            .collect();
        let mut laid = Vec::new();
        while let Some((index, taken)) = spaces.lay(order, &counts, leniency) {
            counts[order[index].kind] -= 1;
            laid.push((order[index], taken));
            if laid.len() % 256 == 0 && mover.relaxer.deadline.has_passed() {
                break;
            }
        }
        self.work += spaces.work;
        laid
    }

    /// The stack in the least container that holds it. The next one must be shorter.
    fn state(&mut self, mover: &mut Mover<'_, '_>, laid: &[(Lie, Space)]) -> Option<State> {
        let (scene, mut state) = (mover.scene, self.base.clone());
        let mut items: Vec<_> = (0..scene.kinds.len())
            .map(|kind| scene.problem.items_of(kind))
            .collect();
        let mut far = [f64::NEG_INFINITY; 3];
        for (lie, taken) in laid {
            let slot = state.slots.len();
            scene.add(&mut state, items[lie.kind].next()?);
            state.slots[slot].form = lie.form;
            let pose = &mut state.values[scene.pose(slot)];
            for axis in 0..scene.dimensions {
                pose[axis] = taken.low[axis] - lie.corner[axis];
                far[axis] = far[axis].max(taken.high[axis]);
            }
            if let Some(arm) = scene.kinds[lie.kind].arm.filter(|_| lie.is_turned) {
                pose[scene.dimensions] = arm * std::f64::consts::FRAC_PI_2;
            }
        }
        if scene.aim != Aim::MostValue {
            mover.relaxer.field.update_vessel(&self.base.values);
            let mut used = room(mover)?;
            let leading = self.axes[0];
            used.high[leading] = far[leading];
            let volume = |space: &Space| space.size().iter().product::<f64>();
            self.density = laid.iter().map(|(_, taken)| volume(taken)).sum::<f64>() / volume(&used);
            self.end = Some(far[leading] - 1e-4 * (far[leading] - used.low[leading]));
            self.worth = f64::NEG_INFINITY;
            shrink_around(mover, &mut state, far);
        }
        Some(state)
    }
}

fn vary(order: &mut [Lie], leniency: &mut f64, mover: &mut Mover<'_, '_>) {
    let [first, second] = [0; 2].map(|_| mover.random.random_range(0..order.len()));
    // Most changes are between near ranks, so that large parts stay early.
    let near = (first + 1 + second % (2 + order.len() / 8)).min(order.len() - 1);
    match mover.random.random_range(0..10) {
        0 => *leniency = 0.2 * mover.random.random::<f64>().powi(2),
        1..4 => order.swap(first, second),
        4..7 => order.swap(first, near),
        _ => order[first.min(second)..=first.max(second)].rotate_right(1),
    }
}

/// Where bricks may lie in the container as it stands.
fn room(mover: &Mover<'_, '_>) -> Option<Space> {
    let (scene, vessel) = (mover.scene, mover.relaxer.field.vessel()?);
    matches!(&vessel.wall, Wall::Block(block) if block.is_box()).then_some(())?;
    let mut room = Space {
        low: [0.0; 3],
        high: [1.0; 3],
    };
    for (axis, [low, high]) in vessel.spans.iter().enumerate() {
        (room.low[axis], room.high[axis]) =
            (low + scene.margin, high - scene.margin + scene.clearance);
    }
    Some(room)
}

/// Gives each unknown of the container the least value at which it reaches to `far`.
fn shrink_around(mover: &mut Mover<'_, '_>, state: &mut State, far: [f64; 3]) {
    let scene = mover.scene;
    let range = |index: usize| {
        scene.unknowns[index]
            .range
            .map(|end| (end / scene.unknowns[index].unit).clamp(-OPEN, OPEN))
    };
    for &index in &scene.container.unknowns {
        state.values[index] = range(index)[1];
    }
    for &index in &scene.container.unknowns {
        let [mut short, mut enough] = range(index);
        for _ in 0..90 {
            state.values[index] = short.midpoint(enough);
            mover.relaxer.field.update_vessel(&state.values);
            let reaches =
                room(mover).is_some_and(|room| (0..3).all(|axis| room.high[axis] >= far[axis]));
            *(if reaches { &mut enough } else { &mut short }) = state.values[index];
        }
        state.values[index] = enough;
    }
}
