//! One solid cut into cells, as finely as is asked for.

use geost_interval::{Interval, Scalar};
use smallvec::SmallVec;

use super::classifier::{Classifier, Frame};
use super::length;
use super::term::{Term, Wall};
use crate::motion::IntervalBox;
use crate::number::Floats;
use crate::tuning::BENT_SHARE;

/// A box that may hold part of the solid.
pub(super) struct Cell<T: Scalar> {
    pub frame: Frame<T>,
    pub term: Term,
    /// About how far the term's half-spaces are from the true surface.
    pub slack: f64,
    /// The cut that does most to lessen the slack.
    pub sharpest_cut: Cut,
    /// A point near its surface, as an offset from its centre.
    pub foot: Floats,
    parts: SmallVec<[(Cut, Parts); 1]>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Cut {
    /// Along the first wall in the term.
    AtWall,
    Across(usize),
}

/// The cells that a cut leaves; `None` where none of the solid is.
pub(super) type Parts = [Option<usize>; 2];

pub(super) struct Cells<T: Scalar> {
    pub classifier: Classifier<T>,
    cells: Vec<Cell<T>>,
}

impl<T: Scalar> std::ops::Index<usize> for Cells<T> {
    type Output = Cell<T>;

    fn index(&self, cell: usize) -> &Cell<T> {
        &self.cells[cell]
    }
}

impl<T: Scalar> Cells<T> {
    /// The first cell is number 0. `None` if none of the solid is in the box.
    pub(super) fn new(classifier: Classifier<T>, bounds: IntervalBox<T>) -> Option<Self> {
        let root = classifier.root.clone();
        let mut cells = Self {
            classifier,
            cells: Vec::new(),
        };
        let cell = Self::cell(&mut cells.classifier, bounds, &root, None)?;
        cells.cells.push(cell);
        Some(cells)
    }

    /// The box shrinks to the walls that bind its term. It is then a little larger than the part
    /// of space that the cell stands for, which ends exactly at those walls.
    fn cell(
        classifier: &mut Classifier<T>,
        mut bounds: IntervalBox<T>,
        parent: &Term,
        wall: Option<Wall>,
    ) -> Option<Cell<T>> {
        let (mut assumed, mut term): (SmallVec<[Wall; 6]>, _) = (wall.into_iter().collect(), None);
        loop {
            for &wall in &assumed {
                let level = classifier.level(wall);
                let side = if wall.below {
                    Interval::at_most(level.hi())
                } else {
                    Interval::at_least(level.lo())
                };
                bounds[wall.axis] = bounds[wall.axis].intersection(&side).non_empty()?;
            }
            let frame = Frame::new(bounds.clone());
            let narrowed = classifier.narrowed(term.as_ref().unwrap_or(parent), &frame, &assumed);
            assumed = narrowed.binding_walls().collect();
            let contradict =
                |a: &Wall, b: &Wall| a.axis == b.axis && a.below && !b.below && a.rank <= b.rank;
            if matches!(narrowed, Term::Constant(false))
                || assumed
                    .iter()
                    .any(|a| assumed.iter().any(|b| contradict(a, b)))
            {
                return None;
            }
            if assumed.is_empty() {
                return Some(Cell::new(frame, narrowed));
            }
            term = Some(narrowed);
        }
    }

    /// `None` if the cell is too narrow to cut.
    pub(super) fn split(&mut self, cell: usize, cut: Cut) -> Option<Parts> {
        let parent = &self.cells[cell];
        if let Some((_, parts)) = parent.parts.iter().find(|(known, _)| *known == cut) {
            return Some(*parts);
        }
        let mut halves = [
            (parent.frame.bounds.clone(), None),
            (parent.frame.bounds.clone(), None),
        ];
        match cut {
            Cut::Across(axis) => {
                (halves[0].0[axis], halves[1].0[axis]) = parent.frame.bounds[axis].bisect()?
            }
            Cut::AtWall => {
                let wall = first_wall(&parent.term)?;
                (halves[0].1, halves[1].1) = (
                    Some(Wall {
                        below: true,
                        ..wall
                    }),
                    Some(Wall {
                        below: false,
                        ..wall
                    }),
                );
            }
        }
        let halves = halves
            .map(|(bounds, wall)| Self::cell(&mut self.classifier, bounds, &parent.term, wall));
        let parts = halves.map(|half| {
            self.cells.push(half?);
            Some(self.cells.len() - 1)
        });
        self.cells[cell].parts.push((cut, parts));
        Some(parts)
    }
}

fn first_wall(term: &Term) -> Option<Wall> {
    let mut first = None;
    term.visit_leaves(&mut |leaf| {
        if let Term::Wall(wall) = leaf {
            first.get_or_insert(*wall);
        }
    });
    first
}

fn greatest(values: &[f64]) -> usize {
    (0..values.len())
        .max_by(|&a, &b| values[a].total_cmp(&values[b]))
        .unwrap_or(0)
}

impl<T: Scalar> Cell<T> {
    fn new(frame: Frame<T>, term: Term) -> Self {
        let radii = &frame.radii;
        let (mut slack, mut sharpest) = (0.0, greatest(radii));
        term.visit_leaves(&mut |leaf| {
            let (own_slack, axis) = match leaf {
                Term::Constant(_) => return,
                Term::Curved {
                    slope: Some(slope), ..
                } => {
                    let error: f64 = slope.errors.iter().sum();
                    let rise: f64 = slope
                        .normal
                        .iter()
                        .zip(radii)
                        .map(|(entry, radius)| entry.abs() * radius)
                        .sum();
                    let matters =
                        |axis: usize| slope.normal[axis] != 0.0 || slope.errors[axis] > 0.0;
                    let extent = (0..radii.len())
                        .filter(|&axis| matters(axis))
                        .map(|axis| radii[axis])
                        .fold(0.0, f64::max);
                    (
                        if error > BENT_SHARE * rise {
                            extent
                        } else {
                            error / length(&slope.normal)
                        },
                        greatest(&slope.errors),
                    )
                }
                _ => (length(radii), greatest(radii)),
            };
            if own_slack > slack {
                (slack, sharpest) = (own_slack, axis);
            }
        });
        if term.has_corner() && slack < radii[greatest(radii)] {
            (slack, sharpest) = (radii[greatest(radii)], greatest(radii));
        }
        let sharpest_cut = if first_wall(&term).is_some() {
            Cut::AtWall
        } else {
            Cut::Across(sharpest)
        };
        let mut foot: Floats = radii.iter().map(|_| 0.0).collect();
        if let Term::Curved {
            slope: Some(slope), ..
        } = &term
        {
            let step = slope.inner.midpoint(slope.outer) / super::dot(&slope.normal, &slope.normal);
            foot = slope
                .normal
                .iter()
                .zip(radii)
                .map(|(entry, &radius)| (step * entry).min(radius).max(-radius))
                .collect();
        }
        Self {
            frame,
            term,
            slack,
            sharpest_cut,
            foot,
            parts: SmallVec::new(),
        }
    }

    pub(super) fn is_full(&self) -> bool {
        matches!(self.term, Term::Constant(_))
    }

    pub(super) fn size(&self) -> f64 {
        self.frame.radii[greatest(&self.frame.radii)]
    }

    /// The cut that does most to make it smaller.
    pub(super) fn widest_cut(&self) -> Cut {
        if self.sharpest_cut == Cut::AtWall {
            Cut::AtWall
        } else {
            Cut::Across(greatest(&self.frame.radii))
        }
    }
}
