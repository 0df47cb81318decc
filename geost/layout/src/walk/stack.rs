//! Stacks the parts' bounding boxes in a box, and searches the order in which they are tried.
//!
//! Boxes do not slide past each other, so the energy alone locks when there are many.

use std::ops::ControlFlow;

use geost_collide::{Brick, Space, Spaces};
use geost_model::InspectProblem;
use rand::Rng;

use super::Mover;
use crate::instance::{Aim, Instance, Wall};
use crate::state::State;

const MOST_ITEMS: usize = 20_000;
/// Fewer parts that are not boxes gain nothing from a stack.
const MANY_SHAPES: usize = 60;
const WORK_A_STEP: u64 = 1_000_000;
/// Far beyond any container, in the search's unit.
const OPEN: f64 = 1e9;

/// A form, turned by a right angle or not, with its share of the clearance.
#[derive(Clone, Copy)]
struct OrientedBox {
    kind: usize,
    form: usize,
    is_turned: bool,
    /// From its centre to its least corner.
    corner: [f64; 3],
    size: [f64; 3],
}

impl Brick for OrientedBox {
    fn kind(&self) -> usize {
        self.kind
    }

    fn size(&self) -> [f64; 3] {
        self.size
    }
}

impl OrientedBox {
    fn new(instance: &Instance<'_>, kind: usize, form: usize, is_turned: bool) -> Self {
        let (mut corner, mut size) = ([0.0; 3], [1.0; 3]);
        let spans = &instance.forms[form].spans;
        // The bounds of a curve are not known to the last digit.
        let air = if instance.is_plain { 0.0 } else { 1e-6 };
        for axis in 0..instance.dimensions {
            let [low, high] = match (is_turned, axis) {
                (false, _) => spans[axis],
                (true, 0) => [-spans[1][1], -spans[1][0]],
                (true, _) => spans[0],
            };
            (corner[axis], size[axis]) = (low - air, high - low + 2.0 * air + instance.clearance);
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
    order: Vec<OrientedBox>,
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
    pub fn new(instance: &Instance<'_>) -> Option<Self> {
        let loose = || {
            instance
                .kinds
                .iter()
                .enumerate()
                .filter(|(_, kind)| kind.pin.is_none())
        };
        let count = instance.problem.items().len() - instance.pinned;
        let is_boxy = loose().all(|(_, kind)| kind.volume > 0.9 * kind.bulk);
        let is_free = loose().all(|(_, kind)| kind.grid.is_none() && kind.within.is_empty());
        let is_served = is_free
            && instance.rules.is_empty()
            && instance.start_at.is_none()
            && instance.container.is_plain;
        let is_worth_it = !instance.is_all_balls
            && (if is_boxy { 4 } else { MANY_SHAPES }..=MOST_ITEMS).contains(&count);
        (is_served && is_worth_it && instance.dimensions <= 3).then_some(())?;
        let mut order = Vec::new();
        for (index, kind) in
            loose().filter(|(_, kind)| instance.aim != Aim::MostValue || kind.value > 0.0)
        {
            for form in kind.forms.clone() {
                order.push(OrientedBox::new(instance, index, form, false));
                order.extend(
                    kind.arm
                        .map(|_| OrientedBox::new(instance, index, form, true)),
                );
            }
        }
        (!order.is_empty() && order.len() * count <= 500_000_000).then_some(())?;
        let rank = |oriented: &OrientedBox| {
            let (kind, volume) = (
                &instance.kinds[oriented.kind],
                oriented.size.iter().product::<f64>(),
            );
            // The value for its volume counts first, in coarse steps.
            let efficiency = if instance.aim == Aim::MostValue {
                (8.0 * (kind.value / volume).ln()).round()
            } else {
                0.0
            };
            50.0 * efficiency + volume.ln()
        };
        order.sort_by(|a, b| rank(b).total_cmp(&rank(a)));
        Some(Self {
            order,
            leniency: 0.03,
            worth: f64::NEG_INFINITY,
            base: instance.bare_state(),
            axes: [0, 1, 2],
            end: None,
            density: 0.9,
            stalls: [0, 16],
            is_boxy,
            work: 0,
        })
    }

    /// Climbs for one step. Returns a stack that is better than those before it.
    /// Breaks when the container is no box, and the stacker is of no further use.
    pub fn climb(
        &mut self,
        mover: &mut Mover<'_, '_>,
    ) -> ControlFlow<Option<State>, Option<State>> {
        let (instance, until) = (mover.instance, self.work + WORK_A_STEP);
        let mut best = None;
        while self.work < until && !mover.relaxer.deadline.has_passed() {
            let Some(spaces) = self.empty_container(mover) else {
                return ControlFlow::Break(best);
            };
            let (mut order, mut leniency) = (self.order.clone(), self.leniency);
            if self.worth.is_finite() {
                vary(&mut order, &mut leniency, mover);
            }
            let laid = self.stack(mover, spaces, &order, leniency);
            let worth_of = |(oriented, _): &(OrientedBox, Space)| match instance.aim {
                Aim::MostValue => instance.kinds[oriented.kind].value,
                _ => instance.kinds[oriented.kind].bulk,
            };
            let worth: f64 = laid.iter().map(worth_of).sum();
            let is_whole = laid.len() == instance.problem.items().len() - instance.pinned;
            let is_better = worth > self.worth + 1e-9 * worth;
            self.stalls[0] = if is_better { 0 } else { self.stalls[0] + 1 };
            if worth >= self.worth - 1e-9 * worth || is_whole {
                (self.order, self.leniency, self.worth) = (order, leniency, worth);
            }
            if is_whole || is_better && instance.aim == Aim::MostValue {
                best = self.state(mover, &laid).or(best);
            }
            if is_whole && instance.aim != Aim::LeastCost {
                break;
            }
        }
        ControlFlow::Continue(best)
    }

    /// The room that the pinned items leave, or `None` if the container is no box.
    fn empty_container(&mut self, mover: &mut Mover<'_, '_>) -> Option<Spaces> {
        let instance = mover.instance;
        let is_stalled = self.stalls[0] > self.stalls[1] && instance.container.varying.len() > 1;
        if self.end.is_none() || is_stalled {
            self.size_container(mover)?;
        }
        mover.relaxer.penalty.update_container(&self.base.values);
        let mut container = room(mover)?;
        container.high[self.axes[0]] = self.end?;
        let mut spaces = Spaces::new(container, self.axes);
        for (index, slot) in self.base.slots.iter().enumerate() {
            let oriented = OrientedBox::new(instance, slot.kind, slot.form, false);
            let mut taken = Space {
                low: oriented.corner,
                high: oriented.size,
            };
            for axis in 0..instance.dimensions {
                taken.low[axis] += self.base.values[instance.offset(index) + axis];
                taken.high[axis] += taken.low[axis];
            }
            spaces.occupy(&taken);
        }
        self.work += 100;
        Some(spaces)
    }

    fn size_container(&mut self, mover: &mut Mover<'_, '_>) -> Option<()> {
        let instance = mover.instance;
        let bulk = |item: usize| instance.padded_bulk(instance.problem.items()[item].object);
        let volume = instance.loose_items().map(bulk).sum();
        let (density, spread) = (
            self.density * (1.0 + 0.01 * mover.signed()),
            if self.end.is_some() { 0.3 } else { 0.0 },
        );
        instance.guess_unknowns(
            &mut self.base.values[..instance.unknowns.len()],
            (volume, density),
            spread,
            mover.random,
        );
        mover.relaxer.penalty.update_container(&self.base.values);
        let container = room(mover)?;
        let grows = |axis: usize| {
            instance
                .container
                .varying
                .iter()
                .any(|(measure, _)| *measure == instance.dimensions + axis)
        };
        let claim = |axis: usize| {
            (
                axis < instance.dimensions,
                grows(axis),
                container.high[axis] - container.low[axis],
            )
        };
        self.axes.sort_by(|&a, &b| {
            claim(b)
                .partial_cmp(&claim(a))
                .unwrap_or(std::cmp::Ordering::Equal)
        });
        let is_open = instance.aim != Aim::MostValue && grows(self.axes[0]);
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
        order: &[OrientedBox],
        leniency: f64,
    ) -> Vec<(OrientedBox, Space)> {
        let mut counts: Vec<_> = mover
            .instance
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
    fn state(&mut self, mover: &mut Mover<'_, '_>, laid: &[(OrientedBox, Space)]) -> Option<State> {
        let (instance, mut state) = (mover.instance, self.base.clone());
        let mut items: Vec<_> = (0..instance.kinds.len())
            .map(|kind| instance.problem.items_of(kind))
            .collect();
        let mut far = [f64::NEG_INFINITY; 3];
        for (oriented, taken) in laid {
            let slot = state.slots.len();
            instance.add(&mut state, items[oriented.kind].next()?);
            state.slots[slot].form = oriented.form;
            let pose = &mut state.values[instance.pose(slot)];
            for axis in 0..instance.dimensions {
                pose[axis] = taken.low[axis] - oriented.corner[axis];
                far[axis] = far[axis].max(taken.high[axis]);
            }
            if let Some(arm) = instance.kinds[oriented.kind]
                .arm
                .filter(|_| oriented.is_turned)
            {
                pose[instance.dimensions] = arm * std::f64::consts::FRAC_PI_2;
            }
        }
        if instance.aim != Aim::MostValue {
            mover.relaxer.penalty.update_container(&self.base.values);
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

fn vary(order: &mut [OrientedBox], leniency: &mut f64, mover: &mut Mover<'_, '_>) {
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
    let (instance, sized) = (mover.instance, mover.relaxer.penalty.sized_container()?);
    matches!(&sized.wall, Wall::Block(block) if block.is_box()).then_some(())?;
    let mut room = Space {
        low: [0.0; 3],
        high: [1.0; 3],
    };
    for (axis, [low, high]) in sized.spans.iter().enumerate() {
        (room.low[axis], room.high[axis]) = (
            low + instance.margin,
            high - instance.margin + instance.clearance,
        );
    }
    Some(room)
}

/// Gives each unknown of the container the least value at which it reaches to `far`.
fn shrink_around(mover: &mut Mover<'_, '_>, state: &mut State, far: [f64; 3]) {
    let instance = mover.instance;
    let range = |index: usize| {
        instance.unknowns[index]
            .range
            .map(|end| (end / instance.unknowns[index].unit).clamp(-OPEN, OPEN))
    };
    for &index in &instance.container.unknowns {
        state.values[index] = range(index)[1];
    }
    for &index in &instance.container.unknowns {
        let [mut short, mut enough] = range(index);
        for _ in 0..90 {
            state.values[index] = short.midpoint(enough);
            mover.relaxer.penalty.update_container(&state.values);
            let reaches =
                room(mover).is_some_and(|room| (0..3).all(|axis| room.high[axis] >= far[axis]));
            *(if reaches { &mut enough } else { &mut short }) = state.values[index];
        }
        state.values[index] = enough;
    }
}
