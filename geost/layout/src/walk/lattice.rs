//! Lattice starts for many equal parts: square, hexagonal and cubic, stretched to fit, with vacancies.

use geost_collide::{Vec2, Vector};
use rand::Rng;
use rand::seq::SliceRandom;

use super::super::scene::Wall;
use super::super::state::{Slot, State};
use super::Mover;

/// A lattice, as some of the points of a rectangular grid.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Pattern {
    Square,
    /// The points whose indices have an even sum: hexagonal in the plane, face-centred in space.
    Chequered,
    /// Hexagonal layers, each in the hollows of the last.
    Layered,
    /// Hexagonal layers, each right above the last.
    Columns,
}

impl Pattern {
    /// The grid's pitch at which balls of diameter one touch.
    pub fn pitch(self, axis: usize, dimensions: usize) -> f64 {
        let squares = match (self, dimensions) {
            (Self::Square, _) => return 1.0,
            (Self::Chequered, 3..) => return 0.5_f64.sqrt(),
            (Self::Layered, _) => [0.25, 1.0 / 12.0, 2.0 / 3.0],
            _ => [0.25, 0.75, 1.0],
        };
        f64::sqrt(squares[axis])
    }

    fn keeps(self, indices: &[i64]) -> bool {
        match self {
            Self::Square => true,
            Self::Chequered => indices.iter().sum::<i64>() % 2 == 0,
            Self::Columns => (indices[0] + indices[1]) % 2 == 0,
            Self::Layered => {
                (indices[1] - indices[2].rem_euclid(2)) % 3 == 0
                    && (indices[0] + indices[1]) % 2 == 0
            }
        }
    }

    /// The grid has this many points for each that is kept.
    fn sparseness(self) -> f64 {
        match self {
            Self::Square => 1.0,
            Self::Chequered | Self::Columns => 2.0,
            Self::Layered => 6.0,
        }
    }

    /// The kept points of a grid with this many rows along each axis.
    pub fn points(self, rows: &[i64]) -> impl Iterator<Item = smallvec::SmallVec<[i64; 3]>> {
        let indices = move |mut rest: i64| {
            let digit = |&rows: &i64| {
                let index = rest % rows;
                rest /= rows;
                index
            };
            rows.iter()
                .map(digit)
                .collect::<smallvec::SmallVec<[i64; 3]>>()
        };
        (0..rows.iter().product())
            .map(indices)
            .filter(move |indices| self.keeps(indices))
    }
}

/// A lattice for items of one size, and the space that their centres may take.
struct Plan {
    pattern: Pattern,
    /// The axis of space along which each axis of the grid runs.
    axes: Vec<usize>,
    /// By axis of space.
    room: Vec<[f64; 2]>,
    widths: Vector,
    count: usize,
}

impl Plan {
    fn pitch(&self, axis: usize) -> f64 {
        self.pattern.pitch(axis, self.axes.len()) * self.widths[self.axes[axis]]
    }

    fn length(&self, axis: usize) -> f64 {
        (self.room[self.axes[axis]][1] - self.room[self.axes[axis]][0]).max(0.0)
    }

    /// How far apart neighbours are, in widths, when this many rows span the room.
    fn spacing(&self, rows: &[i64]) -> f64 {
        let step = |axis: usize| {
            self.length(axis) / (rows[axis] - 1).max(1) as f64 / self.widths[self.axes[axis]]
        };
        let near: Vec<_> = rows.iter().map(|&rows| rows.min(7)).collect();
        let distance = |indices: &[i64]| {
            indices
                .iter()
                .enumerate()
                .map(|(axis, &index)| (index as f64 * step(axis)).powi(2))
                .sum()
        };
        self.pattern
            .points(&near)
            .skip(1)
            .map(|indices| f64::sqrt(distance(&indices)))
            .fold(f64::MAX, f64::min)
    }
}

impl Mover<'_, '_> {
    pub(super) fn are_nearly_equal(&self, slots: &[Slot]) -> bool {
        let volumes = || slots.iter().map(|slot| self.scene.kinds[slot.kind].volume);
        let mean = volumes().sum::<f64>() / slots.len() as f64;
        let alike = volumes()
            .filter(|volume| (volume / mean - 1.0).abs() < 0.25)
            .count();
        self.scene.dimensions <= 5 && self.scene.start_at.is_none() && 10 * alike >= 8 * slots.len()
    }

    /// Moves the loose items onto a lattice. Any for which it has no point stay where they are.
    pub(super) fn lay_lattice(&mut self, state: &mut State) {
        let (scene, dimensions) = (self.scene, self.scene.dimensions);
        let model = self.any_loose(state);
        let (model_slot, form) = (state.slots[model], &scene.forms[state.slots[model].form]);
        for slot in scene.pinned..state.slots.len() {
            if scene.kinds[state.slots[slot].kind].forms == scene.kinds[model_slot.kind].forms {
                state.slots[slot].form = model_slot.form;
            }
            if let Some(at) = scene.angle_at {
                state.values[scene.offset(slot) + at] = 0.0;
            }
        }
        let patterns: &[Pattern] = match (dimensions, scene.is_all_balls) {
            (1, _) => &[Pattern::Square],
            (2, true) => &[Pattern::Chequered; 7],
            (3, true) => &[Pattern::Chequered, Pattern::Chequered, Pattern::Layered],
            (3, false) => &[Pattern::Square, Pattern::Columns, Pattern::Chequered],
            _ => &[Pattern::Square, Pattern::Chequered],
        };
        let mut plan = Plan {
            pattern: patterns
                .get(self.random.random_range(0..=patterns.len()))
                .copied()
                .unwrap_or(Pattern::Square),
            axes: (0..dimensions).collect(),
            room: (0..dimensions)
                .map(|axis| self.room(state, model, axis))
                .collect(),
            widths: form
                .spans
                .iter()
                .map(|[low, high]| high - low + scene.clearance)
                .collect(),
            count: state.slots.len() - scene.pinned,
        };
        plan.axes.shuffle(self.random);
        let is_boxed = self.relaxer.field.vessel().is_none_or(|vessel| {
            vessel.obstacles.is_none()
                && scene.pinned == 0
                && matches!(&vessel.wall, Wall::Block(block) if block.is_box())
        });
        let mut points = if is_boxed {
            self.span_box(&plan)
        } else {
            self.cut_from_lattice(&plan, state)
        };
        if state.slots.len() <= super::super::MANY || points.len() > plan.count {
            points.shuffle(self.random);
        }
        for (slot, point) in (scene.pinned..state.slots.len()).zip(points) {
            for (axis, at) in point.iter().enumerate() {
                state.values[scene.offset(slot) + axis] = at + 0.01 * self.signed();
            }
        }
    }

    /// Rows that reach from wall to wall, the widest spaced of a few choices.
    fn span_box(&mut self, plan: &Plan) -> Vec<Vector> {
        let dimensions = plan.axes.len();
        let wanted = plan.count
            - if self.random.random_bool(0.2) {
                self.random.random_range(0..=plan.count.isqrt() / 4)
            } else {
                0
            };
        let rows_at =
            |scale: f64, axis: usize| plan.length(axis) / (scale * plan.pitch(axis)) + 1.0;
        let capacity = |scale: f64| {
            (0..dimensions)
                .map(|axis| rows_at(scale, axis))
                .product::<f64>()
                / plan.pattern.sparseness()
        };
        let scale = (0..30).fold(1.0, |scale, _| {
            scale * (capacity(scale) / wanted as f64).powf((dimensions as f64).recip())
        });
        let mut best = (f64::NEG_INFINITY, vec![1; dimensions]);
        for _ in 0..self.random.random_range(1..8) {
            let jitter = |axis: usize| {
                (rows_at(scale, axis) + 1.3 * self.signed())
                    .round()
                    .clamp(1.0, 6.0 * wanted as f64)
                    .max(1.0) as i64
            };
            let mut rows: Vec<_> = (0..dimensions).map(jitter).collect();
            let free = self.random.random_range(0..dimensions);
            rows[free] = 1;
            rows[free] = ((wanted as f64 * plan.pattern.sparseness()) as i64
                / rows.iter().product::<i64>()
                - 3)
            .max(1);
            for _ in 0..12 {
                rows[free] += i64::from(plan.pattern.points(&rows).count() < wanted);
            }
            if plan.spacing(&rows) > best.0 {
                best = (plan.spacing(&rows), rows);
            }
        }
        let rows = best.1;
        let place = |indices: smallvec::SmallVec<[i64; 3]>| {
            let mut point = Vector::from_elem(0.0, dimensions);
            for (axis, &along) in plan.axes.iter().enumerate() {
                point[along] = plan.room[along][0]
                    + plan.length(axis) * indices[axis] as f64 / (rows[axis] - 1).max(1) as f64;
            }
            point
        };
        plan.pattern.points(&rows).map(place).collect()
    }

    /// The deepest points of a lattice in any container, for the best of a few offsets.
    fn cut_from_lattice(&mut self, plan: &Plan, state: &State) -> Vec<Vector> {
        let (scene, dimensions) = (self.scene, plan.axes.len());
        let half_width = 0.5
            * (plan.widths.iter().copied().fold(f64::MAX, f64::min) - scene.clearance)
            + scene.margin;
        let is_slanted = scene.is_all_balls && dimensions == 2 && self.random.random_bool(0.3);
        let turn = Vec2::at_angle(if is_slanted { self.signed() } else { 0.0 });
        let offsets: Vec<Vector> = (0..(20_000 / plan.count).clamp(1, 6))
            .map(|_| {
                (0..dimensions)
                    .map(|_| self.signed())
                    .map(|shift| {
                        if shift.abs() > 0.8 {
                            shift.signum()
                        } else {
                            shift
                        }
                    })
                    .collect()
            })
            .collect();
        let Some(vessel) = self.relaxer.field.vessel() else {
            return Vec::new();
        };
        let depth = |point: &[f64]| {
            let is_blocked = (0..scene.pinned).any(|slot| {
                scene.covers(&state.slots[slot], &state.values[scene.pose(slot)], point)
            });
            let beyond = point
                .iter()
                .zip(&plan.room)
                .map(|(at, [low, high])| (low - at).max(at - high))
                .fold(f64::MIN, f64::max);
            if is_blocked {
                f64::NEG_INFINITY
            } else {
                (vessel.depth(point) - half_width).min(-beyond)
            }
        };
        let lay = |scale: f64, offset: &[f64]| {
            let diagonal = (0..dimensions)
                .map(|axis| plan.length(axis).powi(2))
                .sum::<f64>()
                .sqrt();
            let length = |axis: usize| {
                if is_slanted {
                    diagonal
                } else {
                    plan.length(axis)
                }
            };
            let rows: Vec<_> = (0..dimensions)
                .map(|axis| (length(axis) / (scale * plan.pitch(axis))).min(1e9) as i64 + 4)
                .collect();
            if rows.iter().map(|&rows| rows as f64).product::<f64>()
                > 1e4 + 100.0 * plan.count as f64
            {
                return Vec::new();
            }
            let place = |indices: smallvec::SmallVec<[i64; 3]>| {
                let mut point = Vector::from_elem(0.0, dimensions);
                for (axis, &along) in plan.axes.iter().enumerate() {
                    point[along] = ((indices[axis] - rows[axis] / 2) as f64 + offset[axis])
                        * scale
                        * plan.pitch(axis);
                }
                if is_slanted {
                    point = Vec2::of(&point).turned(turn).lifted().array()[..2].into();
                }
                point
                    .iter_mut()
                    .zip(&plan.room)
                    .for_each(|(at, [low, high])| *at += 0.5 * (low + high));
                (depth(&point), point)
            };
            plan.pattern
                .points(&rows)
                .map(place)
                .filter(|(depth, _)| *depth > -half_width)
                .collect::<Vec<_>>()
        };
        let inside =
            |points: &[(f64, Vector)]| points.iter().filter(|(depth, _)| *depth >= 0.0).count();
        // Two corrections bring the count near the mark. The rest is left to the relaxation.
        let correct = |scale: f64, _| {
            let ratio = (inside(&lay(scale, &offsets[0])) as f64 + 1.0) / (plan.count as f64 + 1.0);
            scale * ratio.powf((dimensions as f64).recip()).clamp(0.7, 1.4)
        };
        let scale = (0..3).fold(1.0, correct);
        let deepest = |offset: &Vector| {
            let mut points = lay(scale, offset);
            points.sort_by(|a, b| b.0.total_cmp(&a.0));
            points.truncate(plan.count);
            let overlap: f64 = points
                .iter()
                .map(|(depth, _)| (0.2 - depth).max(0.0).powi(2))
                .sum();
            (overlap + (plan.count - points.len()) as f64, points)
        };
        let best = offsets
            .iter()
            .map(deepest)
            .min_by(|a, b| a.0.total_cmp(&b.0));
        best.into_iter()
            .flat_map(|(_, points)| points)
            .map(|(_, point)| point)
            .collect()
    }
}
