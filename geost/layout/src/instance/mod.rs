//! The problem in floats, in units that make a typical object about 2 across and 2 long in time,
//! and about an origin that is near the container.

mod container;
mod divisor;
mod kind;
mod reading;
mod rule;
mod ruler;
mod unknown;

use std::sync::OnceLock;

pub(super) use container::{Container, SizedContainer, Wall};
use geost_collide::{Frame, Point, Vec2, Vector};
use geost_model::{InspectProblem, Objective, Problem};
use geost_shape::{Constant, Deadline};
pub(super) use kind::{Form, Kind};
pub(super) use rule::{Cost, Rule};
use ruler::{Ruler, clock, landmark, typical_size};
use unknown::Unknown;

use crate::state::{Slot, State};

/// What the search is for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Aim {
    Fit,
    LeastCost,
    MostValue,
}

pub struct Instance<'p> {
    pub problem: &'p Problem,
    pub aim: Aim,
    pub dimensions: usize,
    /// How many values a slot has, and which of them are its angle and its start.
    pub stride: usize,
    pub angle_at: Option<usize>,
    pub start_at: Option<usize>,
    pub unit: f64,
    pub axes: Vec<Ruler>,
    /// The rulers' origins, as floats.
    pub origin: Vector,
    pub clock: Ruler,
    pub clock_origin: f64,
    pub kinds: Vec<Kind>,
    pub forms: Vec<Form>,
    pub unknowns: Vec<Unknown>,
    pub container: Container,
    pub rules: Vec<Rule>,
    pub cost: Option<Cost>,
    pub clearance: f64,
    pub margin: f64,
    /// How many items are pinned.
    pub pinned: usize,
    /// Whether every form is one ball.
    pub is_all_balls: bool,
    /// Whether some form has corners or hollows, and so does not slide past others.
    pub is_angular: bool,
    /// Whether there are only balls and boxes, which floats and the checker both know to the last digit.
    pub is_plain: bool,
    divisor: OnceLock<u32>,
}

impl<'p> Instance<'p> {
    /// `None` when time ran out, or a formula is nested too deeply.
    pub fn new(problem: &'p Problem, deadline: &Deadline) -> Option<Self> {
        let dimensions = problem.dimensions();
        let unit = typical_size(problem);
        let axes: Vec<_> = landmark(problem)
            .iter()
            .map(|&near| Ruler::new(near, unit))
            .collect();
        let clock = clock(problem);
        let rules: Vec<_> = problem
            .rules()
            .iter()
            .map(|rule| Rule::new(problem, rule))
            .collect::<Option<_>>()?;
        let cost = match problem.cost() {
            Some(cost) => Some(Cost::new(problem, &cost)?),
            None => None,
        };
        let (kinds, forms) =
            kind::read_objects(problem, &axes, &clock, (&rules, cost.as_ref()), deadline)?;
        let turns = kinds.iter().any(|kind| kind.arm.is_some());
        let is_timed = kinds.iter().any(|kind| kind.timing.is_some());
        let is_all_balls = forms.iter().all(|form| form.is_ball);
        let is_simple = |form: &Form| {
            form.blocks.iter().all(|one| {
                one.as_ref()
                    .is_some_and(|one| one.is_ball() || one.is_box())
            })
        };
        let mut instance = Self {
            problem,
            aim: match problem.objective() {
                None => Aim::Fit,
                Some(Objective::MaximizePlaced) => Aim::MostValue,
                Some(_) => Aim::LeastCost,
            },
            dimensions,
            stride: dimensions + usize::from(turns) + usize::from(is_timed),
            angle_at: turns.then_some(dimensions),
            start_at: is_timed.then_some(dimensions + usize::from(turns)),
            unit,
            origin: axes.iter().map(|axis| axis.origin.approximate()).collect(),
            container: Container::new(problem, &axes, is_all_balls)?,
            axes,
            clock_origin: clock.origin.approximate(),
            clock,
            unknowns: Vec::new(),
            rules,
            cost,
            clearance: problem.clearance().approximate() / unit,
            margin: problem.margin().approximate() / unit,
            pinned: problem
                .objects()
                .iter()
                .filter(|object| object.is_pinned())
                .map(|object| object.copies())
                .sum(),
            is_all_balls,
            is_angular: forms.iter().any(|form| !form.collider.is_rounded()),
            is_plain: forms.iter().all(is_simple),
            divisor: OnceLock::new(),
            kinds,
            forms,
        };
        instance.is_plain &= instance.container.is_plain;
        instance.measure_unknowns();
        Some(instance)
    }

    /// Where a slot's values begin.
    #[inline]
    pub fn offset(&self, slot: usize) -> usize {
        self.unknowns.len() + slot * self.stride
    }

    /// The indices of a slot's values.
    #[inline]
    pub fn pose(&self, slot: usize) -> std::ops::Range<usize> {
        self.offset(slot)..self.offset(slot + 1)
    }

    /// The turn of a slot with these values.
    #[inline]
    pub fn turn(&self, slot: &Slot, pose: &[f64]) -> Vec2 {
        match self.kinds[slot.kind].arm {
            Some(arm) => Vec2::at_angle(pose[self.dimensions] / arm),
            None => self.forms[slot.form].turn,
        }
    }

    /// How far a slot's centre is from its position.
    pub fn lever(&self, slot: &Slot, pose: &[f64]) -> Vector {
        let pivot = &self.forms[slot.form].pivot;
        if self.kinds[slot.kind].arm.is_none() {
            return pivot.clone();
        }
        let lever = Vec2::of(pivot).turned(self.turn(slot, pose));
        Vector::from_slice(&[lever.x, lever.y])
    }

    /// Gives an item a slot, in its first form, at its pin or at the origin.
    pub fn add(&self, state: &mut State, item: usize) {
        let kind = self.problem.items()[item].object;
        state.slots.push(Slot {
            item,
            kind,
            form: self.kinds[kind].forms.start,
        });
        let offset = state.values.len();
        state.values.resize(offset + self.stride, 0.0);
        let (kind, pose) = (&self.kinds[kind], &mut state.values[offset..]);
        for (axis, at) in kind.pin.iter().flatten().enumerate() {
            pose[axis] = at + self.forms[kind.forms.start].pivot[axis];
        }
        if let (Some(at), Some(timing)) = (self.start_at, &kind.timing) {
            pose[at] = 0.0_f64.max(timing.start[0]).min(timing.start[1]);
        }
    }

    /// Takes a slot away, and puts the last one in its place.
    pub fn remove(&self, state: &mut State, slot: usize) -> usize {
        let last = state.slots.len() - 1;
        state.values.copy_within(self.pose(last), self.offset(slot));
        state.values.truncate(self.offset(last));
        state.slots.swap_remove(slot).item
    }

    /// A state of the pinned items alone.
    pub fn bare_state(&self) -> State {
        let mut state = State {
            slots: Vec::new(),
            values: vec![0.0; self.unknowns.len()],
        };
        let pinned = (0..self.kinds.len()).filter(|&kind| self.kinds[kind].pin.is_some());
        pinned
            .flat_map(|kind| self.problem.items_of(kind))
            .for_each(|item| self.add(&mut state, item));
        state
    }

    /// The items that are not pinned.
    pub fn loose_items(&self) -> impl Iterator<Item = usize> {
        let loose = (0..self.kinds.len()).filter(|&kind| self.kinds[kind].pin.is_none());
        loose.flat_map(|kind| self.problem.items_of(kind))
    }

    /// The summed value of the loose items that have a slot.
    pub fn value(&self, state: &State) -> f64 {
        state.slots[self.pinned..]
            .iter()
            .map(|slot| self.kinds[slot.kind].value)
            .sum()
    }

    /// The room that a copy takes, with its share of the clearance and of the time that it may choose from.
    pub fn padded_volume(&self, kind: usize) -> f64 {
        let kind = &self.kinds[kind];
        let spans = self.forms[kind.forms.start].spans.iter();
        let padding: f64 = spans
            .map(|[low, high]| 1.0 + self.clearance / (high - low).max(1e-9))
            .product();
        let presence = kind.timing.as_ref().map_or(1.0, |at| {
            at.duration / (at.duration + at.start[1] - at.start[0])
        });
        kind.volume * padding * presence.max(0.2)
    }

    /// Whether a copy is not plainly wider than a container that has no unknowns.
    pub fn may_fit(&self, kind: &Kind) -> bool {
        let Some(sized) = self.container.fixed.as_ref().filter(|_| kind.arm.is_none()) else {
            return true;
        };
        self.forms[kind.forms.clone()].iter().any(|form| {
            let has_loose_bounds = self.dimensions == 3 && form.blocks.iter().any(Option::is_none);
            let fits = |(own, room): (&[f64; 2], &[f64; 2])| {
                own[1] - own[0] + 2.0 * self.margin <= room[1] - room[0] + 1e-7
            };
            has_loose_bounds || form.spans.iter().zip(&sized.spans).all(fits)
        })
    }

    /// Whether a point is inside a slot's solid.
    pub fn covers(&self, slot: &Slot, pose: &[f64], point: &[f64]) -> bool {
        let form = &self.forms[slot.form];
        let frame = Frame {
            origin: Point::of(&pose[..self.dimensions]),
            turn: self.turn(slot, pose),
            axes: form.axes,
        };
        self.dimensions <= 3 && form.collider.depth(frame.inward(Point::of(point))) > 0.0
    }

    /// Moves a slot to the nearest point of its grid. A common `phase` keeps whole distances whole.
    pub fn snap(&self, slot: &Slot, pose: &mut [f64], phase: f64) {
        let kind = &self.kinds[slot.kind];
        let Some(grid) = &kind.grid else { return };
        for (axis, lever) in self.lever(slot, pose).iter().enumerate() {
            let steps = |position: f64| (position - grid.base[axis]) / grid.step;
            let mut count = (steps(pose[axis] - lever) + phase).floor();
            if let Some([low, high]) = kind.within.get(axis) {
                count = count
                    .max((steps(*low) - 1e-9).ceil())
                    .min((steps(*high) + 1e-9).floor());
            }
            pose[axis] = grid.base[axis] + count * grid.step + lever;
        }
    }
}
