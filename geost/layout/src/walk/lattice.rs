//! Lattice starts for many equal parts: square, hexagonal and cubic, stretched to fit, with vacancies.

use geost_collide::{Vec2, Vector};
use rand::Rng;
use rand::seq::SliceRandom;

use super::Mover;
use super::pattern::{Pattern, Plan};
use crate::instance::Wall;
use crate::state::{Slot, State};
use crate::{patterns, tuning};

impl Mover<'_, '_> {
    /// Whether the items are nearly equal. Angular ones in the plane have had better lattices.
    pub(super) fn suit_lattice(&self, slots: &[Slot]) -> bool {
        if self.instance.is_angular && patterns::is_served(self.instance.problem) {
            return false;
        }
        let volumes = || {
            slots
                .iter()
                .map(|slot| self.instance.kinds[slot.kind].volume)
        };
        let mean = volumes().sum::<f64>() / slots.len() as f64;
        let alike = volumes()
            .filter(|volume| (volume / mean - 1.0).abs() < tuning::ALIKE_VOLUME)
            .count();
        self.instance.dimensions <= 5
            && self.instance.start_at.is_none()
            && 10 * alike >= 8 * slots.len()
    }

    /// Moves the loose items onto a lattice. Any for which it has no point stay where they are.
    pub(super) fn lay_lattice(&mut self, state: &mut State) {
        let (instance, dimensions) = (self.instance, self.instance.dimensions);
        let model = self.any_loose(state);
        self.share_form(state, state.slots[model].form);
        if let Some(at) = instance.angle_at {
            for slot in instance.pinned..state.slots.len() {
                state.values[instance.offset(slot) + at] = 0.0;
            }
        }
        let patterns: &[Pattern] = match (dimensions, instance.is_all_balls) {
            (1, _) => &[Pattern::Square],
            (2, true) => &[Pattern::Chequered; 7],
            (3, true) => &[Pattern::Chequered, Pattern::Chequered, Pattern::Layered],
            (3, false) => &[Pattern::Square, Pattern::Columns, Pattern::Chequered],
            _ => &[Pattern::Square, Pattern::Chequered],
        };
        let drawn = patterns.get(self.random.random_range(0..=patterns.len()));
        let plan = self.plan_lattice(state, model, *drawn.unwrap_or(&Pattern::Square));
        let is_boxed = self.relaxer.penalty.sized_container().is_none_or(|sized| {
            sized.obstacles.is_none()
                && instance.pinned == 0
                && matches!(&sized.wall, Wall::Block(block) if block.is_box())
        });
        let mut points = if is_boxed {
            self.span_box(&plan)
        } else {
            self.cut_from_lattice(&plan, state)
        };
        if state.slots.len() <= tuning::MANY || points.len() > plan.count {
            points.shuffle(self.random);
        }
        for (slot, point) in (instance.pinned..state.slots.len()).zip(points) {
            for (axis, at) in point.iter().enumerate() {
                state.values[instance.offset(slot) + axis] =
                    at + tuning::LATTICE_JITTER * self.signed();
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
            plan.point(|axis| {
                plan.room[plan.axes[axis]][0]
                    + plan.length(axis) * indices[axis] as f64 / (rows[axis] - 1).max(1) as f64
            })
        };
        plan.pattern.points(&rows).map(place).collect()
    }

    /// The deepest points of a lattice in any container, for the best of a few offsets.
    fn cut_from_lattice(&mut self, plan: &Plan, state: &State) -> Vec<Vector> {
        let (instance, dimensions) = (self.instance, plan.axes.len());
        let half_width = 0.5
            * (plan.widths.iter().copied().fold(f64::MAX, f64::min) - instance.clearance)
            + instance.margin;
        let is_slanted = instance.is_all_balls
            && dimensions == 2
            && self.random.random_bool(tuning::SLANT_CHANCE);
        let turn = Vec2::at_angle(if is_slanted { self.signed() } else { 0.0 });
        let offsets: Vec<Vector> = (0..(tuning::LATTICE_POINTS / plan.count)
            .clamp(1, tuning::MOST_LATTICE_OFFSETS))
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
        let Some(sized) = self.relaxer.penalty.sized_container() else {
            return Vec::new();
        };
        let depth = |point: &[f64]| {
            let is_blocked = (0..instance.pinned).any(|slot| {
                instance.covers(
                    &state.slots[slot],
                    &state.values[instance.pose(slot)],
                    point,
                )
            });
            let beyond = point
                .iter()
                .zip(&plan.room)
                .map(|(at, [low, high])| (low - at).max(at - high))
                .fold(f64::MIN, f64::max);
            if is_blocked {
                f64::NEG_INFINITY
            } else {
                (sized.depth(point) - half_width).min(-beyond)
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
            if plan.is_too_fine(&rows, 100.0) {
                return Vec::new();
            }
            let place = |indices: smallvec::SmallVec<[i64; 3]>| {
                let mut point = plan.point(|axis| {
                    ((indices[axis] - rows[axis] / 2) as f64 + offset[axis])
                        * scale
                        * plan.pitch(axis)
                });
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
