//! The variables and constraints of a tree of boxes, and the reason that each gives for a refutation.

use geost_interval::Interval;
use smallvec::SmallVec;

use super::geometry::Poses;
use super::scope::{Evaluator, Scope};
use crate::cells::Cells;
use crate::classes::unit_ball;
use crate::steps::{Steps, Tag};
use crate::tuning;

#[derive(Clone, Copy)]
pub(super) enum Constraint {
    Rule(usize),
    Cost,
    Volume,
    Wall(usize),
    Cell(usize),
    /// Of this item and the next.
    Order(usize),
    Pair(usize, usize),
}

/// The code of a reason, its indices, and for a wall its direction.
pub(super) struct Reason(usize, SmallVec<[usize; 3]>, SmallVec<[f64; 3]>);

impl Reason {
    fn of(code: usize, indices: &[usize]) -> Self {
        Self(code, indices.into(), SmallVec::new())
    }

    pub fn write(&self, steps: &mut Steps) {
        steps.index(self.0);
        self.1
            .iter()
            .fold(steps, |steps, &index| steps.index(index))
            .integers(&self.2);
    }
}

struct Item {
    object: usize,
    /// The cells of its object, if it has a grid.
    grid: Option<usize>,
}

/// The unknowns come first. Then each item has its cell, its angle and its coordinates.
pub(super) struct Network {
    pub scope: Scope,
    /// The cost must be below this.
    below: Option<f64>,
    /// Of the parts that must be placed.
    volume: f64,
    items: Vec<Item>,
    grids: Vec<Vec<Vec<Interval>>>,
    /// Each with its variables.
    pub constraints: Vec<(Constraint, Vec<usize>)>,
    /// The size of the container.
    pub scale: f64,
}

impl Network {
    /// Over the unknowns alone. `required` counts the copies of each object.
    pub fn new(scope: Scope, below: Option<f64>, required: &[usize]) -> Self {
        let unknowns = || (0..scope.unknowns.len()).collect();
        let rules = scope
            .rules
            .iter()
            .enumerate()
            .map(|(index, rule)| (Constraint::Rule(index), rule.unknowns.clone()));
        let cost = below
            .and(scope.cost.as_ref())
            .map(|_| (Constraint::Cost, unknowns()));
        let room = scope
            .figures
            .first()
            .map(|_| (Constraint::Volume, unknowns()));
        Self {
            constraints: cost.into_iter().chain(rules).chain(room).collect(),
            volume: scope
                .figures
                .iter()
                .zip(required)
                .map(|(figure, &count)| figure.volume(scope.dimensions) * count as f64)
                .sum(),
            scope,
            below,
            items: Vec::new(),
            grids: Vec::new(),
            scale: 1.0,
        }
    }

    fn first_of(&self, item: usize) -> usize {
        self.scope.unknowns.len() + item * (self.scope.dimensions + 2)
    }

    /// The item of a variable, and which of its variables that is.
    fn owner(&self, variable: usize) -> Option<(&Item, usize)> {
        let (rank, stride) = (
            variable.checked_sub(self.scope.unknowns.len())?,
            self.scope.dimensions + 2,
        );
        Some((&self.items[rank / stride], rank % stride))
    }

    /// Whether a variable takes whole values: a cell, or an index into a list of angles.
    pub fn counts(&self, variable: usize) -> bool {
        self.owner(variable).is_some_and(|(item, rank)| {
            rank == 0 || rank == 1 && self.scope.figures[item.object].angles.is_some()
        })
    }

    /// How far a unit of an item's variable moves it.
    pub fn lever(&self, variable: usize) -> Option<f64> {
        self.owner(variable).map(|(item, rank)| {
            if rank == 1 {
                self.scope.figures[item.object].reach.to_radians()
            } else {
                1.0
            }
        })
    }

    /// The greatest reach of the container along each axis.
    pub fn halves(&self, ranges: &[[f64; 2]], evaluator: &mut Evaluator) -> SmallVec<[f64; 3]> {
        evaluator.load(&ranges[..self.scope.unknowns.len()]);
        self.scope
            .halves
            .iter()
            .map(|half| evaluator.value(half).hi())
            .collect()
    }

    /// Adds so many copies of each object, and writes the step that says so.
    pub fn place(&mut self, counts: &[usize], ranges: &mut Vec<[f64; 2]>, steps: &mut Steps) {
        let (halves, dimensions) = (
            self.halves(ranges, &mut Evaluator::default()),
            self.scope.dimensions,
        );
        self.scale = halves.iter().fold(0.0, |scale, half| half.max(scale));
        let mut objects: Vec<_> = (0..counts.len())
            .filter(|&object| counts[object] > 0)
            .collect();
        objects.sort_by(|&a, &b| {
            self.scope.figures[b]
                .core
                .total_cmp(&self.scope.figures[a].core)
        });
        let is_anchored = self.scope.is_round
            && dimensions > 1
            && objects
                .iter()
                .all(|&object| self.scope.figures[object].angles.is_none());
        steps.tag(Tag::Place).flag(is_anchored).index(objects.len());
        for object in objects {
            let grid = self.add_grid(object, counts[object], &halves, steps);
            let figure = &self.scope.figures[object];
            let last_angle = match &figure.angles {
                _ if figure.corners.is_empty() => 0,
                Some(angles) => angles.len() - 1,
                None => 360 / figure.symmetry,
            };
            for copy in 0..counts[object] {
                let is_anchor = is_anchored && self.items.is_empty();
                let grid = grid.filter(|_| !is_anchor);
                ranges.extend(
                    [
                        grid.map_or(0, |grid| self.grids[grid].len() - 1),
                        last_angle,
                    ]
                    .map(|last| [0.0, last as f64]),
                );
                let ends = |axis| {
                    if is_anchor {
                        [0.0, if axis == 0 { f64::INFINITY } else { 0.0 }]
                    } else {
                        [f64::NEG_INFINITY, f64::INFINITY]
                    }
                };
                ranges.extend((0..dimensions).map(ends));
                self.add_item(
                    Item { object, grid },
                    !is_anchor && copy + 1 < counts[object],
                );
            }
        }
    }

    /// Writes the group of an object, with cells too small for two copies if those are few.
    fn add_grid(
        &mut self,
        object: usize,
        count: usize,
        halves: &[f64],
        steps: &mut Steps,
    ) -> Option<usize> {
        let (scope, slack) = (&self.scope, self.slack());
        let figure = &scope.figures[object];
        let reaches = halves
            .iter()
            .map(|half| (half - figure.core - scope.margin + slack).max(0.0));
        let region: Vec<_> = reaches.map(|reach| Interval::new(-reach, reach)).collect();
        let is_small = |cell: &[Interval]| {
            cell.iter()
                .map(|side| side.width().powi(2))
                .sum::<f64>()
                .sqrt()
                < 2.0 * figure.core + scope.clearance - slack
        };
        let cells = Cells::fit(
            &region,
            &vec![1.0; region.len()],
            tuning::CELLS_A_DISC * count,
            is_small,
        )
        .filter(|_| count > 2);
        steps
            .index(object)
            .index(count)
            .index(figure.symmetry)
            .flag(cells.is_some());
        let cells = cells?;
        for (side, &count) in region.iter().zip(cells.counts()) {
            steps.real(side.hi()).index(count);
        }
        self.grids
            .push((0..cells.len()).map(|cell| cells.cell(cell)).collect());
        Some(self.grids.len() - 1)
    }

    fn add_item(&mut self, item: Item, precedes: bool) {
        let (index, stride) = (self.items.len(), self.scope.dimensions + 2);
        let first = self.first_of(index);
        let pose = first + 1..first + stride;
        self.constraints.push((
            Constraint::Wall(index),
            pose.clone().chain(0..self.scope.unknowns.len()).collect(),
        ));
        if item.grid.is_some() {
            self.constraints.push((
                Constraint::Cell(index),
                (first + 2..first + stride).chain([first]).collect(),
            ));
        }
        if precedes {
            let key = if item.grid.is_some() {
                first
            } else {
                first + 2
            };
            self.constraints
                .push((Constraint::Order(index), vec![key, key + stride]));
        }
        for earlier in 0..index {
            let other = self.first_of(earlier);
            self.constraints.push((
                Constraint::Pair(earlier, index),
                (other + 1..other + stride).chain(pose.clone()).collect(),
            ));
        }
        self.items.push(item);
    }

    /// A conflict must be this deep, so that the verifier sees it through its own rounding.
    fn slack(&self) -> f64 {
        self.scale * tuning::CERTIFIED_SLACK
    }

    fn poses<'n>(&'n self, item: usize, ranges: &'n [[f64; 2]]) -> Poses<'n> {
        let (figure, first) = (
            &self.scope.figures[self.items[item].object],
            self.first_of(item),
        );
        let [lo, hi] = ranges[first + 1];
        let hull = |listed: &Vec<f64>| {
            listed[lo as usize..=hi as usize]
                .iter()
                .fold([f64::MAX, f64::MIN], |[lo, hi], &angle| {
                    [lo.min(angle), hi.max(angle)]
                })
        };
        Poses {
            figure,
            position: &ranges[first + 2..][..self.scope.dimensions],
            degrees: figure.angles.as_ref().map_or([lo, hi], hull),
        }
    }

    /// Whether a constraint can have no effect anywhere in the box.
    pub fn is_idle(&self, constraint: Constraint, ranges: &[[f64; 2]]) -> bool {
        let Constraint::Pair(first, second) = constraint else {
            return false;
        };
        let (first, second) = (self.poses(first, ranges), self.poses(second, ranges));
        first.pivot_distances(&second)[0]
            >= first.figure.reach + second.figure.reach + self.scope.clearance
    }

    /// Why a constraint fails throughout a box, if it does.
    pub fn refute(
        &self,
        constraint: Constraint,
        ranges: &[[f64; 2]],
        evaluator: &mut Evaluator,
    ) -> Option<Reason> {
        let (scope, unknowns) = (&self.scope, &ranges[..self.scope.unknowns.len()]);
        match constraint {
            Constraint::Rule(rule) => evaluator
                .load(unknowns)
                .refutes(&scope.rules[rule])
                .then(|| Reason::of(0, &[rule])),
            Constraint::Cost => (evaluator.load(unknowns).value(scope.cost.as_ref()?).lo()
                >= self.below?)
                .then(|| Reason::of(1, &[])),
            Constraint::Volume => {
                evaluator.load(unknowns);
                let unit = if scope.is_round {
                    unit_ball(scope.dimensions).mid()
                } else {
                    2f64.powi(scope.dimensions as i32)
                };
                let room = scope
                    .halves
                    .iter()
                    .fold(unit, |room, half| room * evaluator.value(half).mag());
                (room < self.volume * (1.0 - tuning::CERTIFIED_SLACK)).then(|| Reason::of(2, &[]))
            }
            Constraint::Wall(item) => self.wall_passed(
                item,
                &self.poses(item, ranges),
                &self.halves(ranges, evaluator),
            ),
            Constraint::Cell(item) => {
                let ([first, last], position, slack) = (
                    ranges[self.first_of(item)],
                    self.poses(item, ranges).position,
                    self.slack(),
                );
                let misses = |cell: &Vec<Interval>| {
                    cell.iter()
                        .zip(position)
                        .any(|(side, [lo, hi])| *hi < side.lo() - slack || *lo > side.hi() + slack)
                };
                self.grids[self.items[item].grid?][first as usize..=last as usize]
                    .iter()
                    .all(misses)
                    .then(|| Reason::of(4, &[item]))
            }
            Constraint::Order(item) => {
                let (own, next) = (
                    &ranges[self.first_of(item)..],
                    &ranges[self.first_of(item + 1)..],
                );
                let is_reversed = if self.items[item].grid.is_some() {
                    own[0][0] >= next[0][1]
                } else {
                    own[2][0] > next[2][1]
                };
                is_reversed.then(|| Reason::of(5, &[item]))
            }
            Constraint::Pair(first, second) => self.conflict([first, second], ranges),
        }
    }

    fn conflict(&self, items: [usize; 2], ranges: &[[f64; 2]]) -> Option<Reason> {
        let (poses, clearance, slack) = (
            items.map(|item| self.poses(item, ranges)),
            self.scope.clearance,
            self.slack(),
        );
        let [first, second] = &poses;
        let farthest = first.pivot_distances(second)[1] - clearance + slack;
        if farthest < first.figure.core + second.figure.core {
            return Some(Reason::of(6, &items));
        } else if farthest >= first.figure.reach + second.figure.reach {
            return None;
        }
        let is_polygon = poses
            .each_ref()
            .map(|poses| !poses.figure.corners.is_empty());
        if is_polygon == [true; 2]
            && first.has_no_separating_edge(second, slack)
            && second.has_no_separating_edge(first, slack)
        {
            return Some(Reason::of(7, &items));
        }
        let mut polygons = [0, 1]
            .into_iter()
            .filter(|&side| is_polygon[side] && (clearance > 0.0 || !is_polygon[1 - side]));
        polygons.find_map(|side| {
            let feature = poses[1 - side].feature_near(&poses[side], clearance, slack)?;
            Some(Reason::of(8, &[items[1 - side], feature, items[side]]))
        })
    }

    /// Tries the faces of a box, or the tangents of a ball that face the pivot and each corner.
    fn wall_passed(&self, item: usize, poses: &Poses<'_>, halves: &[f64]) -> Option<Reason> {
        let passed = |direction: SmallVec<[f64; 3]>| {
            let length = direction.iter().map(|part| part * part).sum::<f64>().sqrt();
            let sides = || {
                direction
                    .iter()
                    .enumerate()
                    .filter(|(_, part)| **part != 0.0)
            };
            let pivot: f64 = sides()
                .map(|(axis, part)| part * poses.position[axis][usize::from(*part < 0.0)])
                .sum();
            let wall = if self.scope.is_round {
                halves[0] * length
            } else {
                sides().map(|(axis, part)| part.abs() * halves[axis]).sum()
            };
            let room = wall - pivot + (self.slack() - self.scope.margin) * length;
            (room < poses.figure.reach * length).then_some(())?;
            let (feature, beyond) = poses.farthest_feature(&direction, length);
            (room < beyond).then(|| Reason(3, [item, feature][..].into(), direction))
        };
        let dimensions = self.scope.dimensions;
        if !self.scope.is_round {
            let face = |face: usize| {
                (0..dimensions)
                    .map(|axis| {
                        if axis == face / 2 {
                            [1.0, -1.0][face % 2]
                        } else {
                            0.0
                        }
                    })
                    .collect()
            };
            return (0..2 * dimensions).map(face).find_map(passed);
        }
        let facing = |offset: [f64; 2]| {
            let shift = |axis: usize| offset.get(axis).unwrap_or(&0.0);
            let nearest = poses
                .position
                .iter()
                .enumerate()
                .map(|(axis, [lo, hi])| 0f64.clamp(lo + shift(axis), hi + shift(axis)));
            let longest = nearest
                .clone()
                .fold(0.0, |longest, part| part.abs().max(longest));
            // Any direction will do for a part that is too large wherever it is.
            nearest
                .map(|part| {
                    if longest > 0.0 {
                        (part / longest * tuning::DIRECTION_UNITS).round()
                    } else {
                        1.0
                    }
                })
                .collect()
        };
        let (sin, cos) = poses.degrees[0]
            .midpoint(poses.degrees[1])
            .to_radians()
            .sin_cos();
        let corners = poses
            .figure
            .corners
            .iter()
            .map(|[x, y]| [x * cos - y * sin, x * sin + y * cos]);
        std::iter::once([0.0; 2])
            .chain(corners)
            .map(facing)
            .find_map(passed)
    }
}
