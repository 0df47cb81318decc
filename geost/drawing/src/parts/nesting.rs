//! Which contour lies in which. By the even-odd rule they are outlines and holes in turn.

use rstar::RTree;

use super::Context;
use super::piece::Loop;
use crate::error::Outcome;
use crate::geometry::{Bounds, Edge, Indexed, Point, Ring, Side};
use crate::tuning::ROUGH;

pub(super) struct Forest {
    /// The largest first.
    pub loops: Vec<Loop>,
    pub depths: Vec<usize>,
    pub children: Vec<Vec<usize>>,
    tree: RTree<Indexed>,
    join: f64,
}

/// Which sides of a contour some points lie on.
#[derive(Clone, Copy, Default)]
pub(super) struct Sides {
    pub inside: Option<Point>,
    pub outside: Option<Point>,
}

enum Place {
    Top,
    In(usize),
    Duplicate,
}

impl Forest {
    pub(super) fn new(mut loops: Vec<Loop>, context: &mut Context) -> Outcome<Self> {
        let bulk =
            |Ring { bounds, area, .. }: &Ring| bounds.size().x * bounds.size().y + area.abs();
        loops.sort_by(|a, b| bulk(&b.ring).total_cmp(&bulk(&a.ring)));
        let boxes = loops
            .iter()
            .enumerate()
            .map(|(index, one)| one.ring.bounds.indexed(index));
        let mut forest = Self {
            tree: RTree::bulk_load(boxes.collect()),
            depths: vec![0; loops.len()],
            children: vec![Vec::new(); loops.len()],
            loops,
            join: context.join,
        };
        for index in 0..forest.loops.len() {
            match forest.place(index, context)? {
                Place::Top => {}
                Place::In(parent) => {
                    forest.depths[index] = forest.depths[parent] + 1;
                    forest.children[parent].push(index);
                }
                Place::Duplicate => {
                    context
                        .notes
                        .tally("dropped contours that are drawn twice", 1);
                    forest.depths[index] = DROPPED;
                }
            }
        }
        Ok(forest)
    }

    fn place(&self, index: usize, context: &mut Context) -> Outcome<Place> {
        let ring = &self.loops[index].ring;
        let mut larger = self.near(&ring.bounds, context)?;
        larger.retain(|&other| other < index);
        let points: Vec<_> = ring.edges.iter().flat_map(samples).collect();
        for other in larger {
            let sides = self.sides(other, &points, self.nearness(&ring.bounds), context)?;
            match (sides.inside, sides.outside) {
                (None, None) => return Ok(Place::Duplicate),
                (Some(_), None) => return Ok(Place::In(other)),
                (Some(point), Some(_)) if self.is_outline(other) => {
                    let line = format!(
                        "two contours cross near {}; the smaller is no hole of the larger, but a part of its own",
                        context.place(point)
                    );
                    context.notes.place("contours that cross", line);
                }
                _ => {}
            }
        }
        Ok(Place::Top)
    }

    /// The contours whose boxes meet `bounds`, the smallest first.
    pub(super) fn near(&self, bounds: &Bounds, context: &Context) -> Outcome<Vec<usize>> {
        let found = self
            .tree
            .locate_in_envelope_intersecting(&bounds.grown(self.join).envelope());
        let mut found: Vec<_> = found.map(|found| found.data).collect();
        context.budget.spend(found.len())?;
        found.retain(|&index| self.depths[index] != DROPPED);
        found.sort_unstable_by(|a, b| b.cmp(a));
        Ok(found)
    }

    /// How near to a contour something of this size must stay to be on it.
    pub(super) fn nearness(&self, bounds: &Bounds) -> f64 {
        let size = bounds.diagonal();
        self.join.clamp(4.0 * ROUGH * size, 1e-3 * size)
    }

    pub(super) fn sides(
        &self,
        contour: usize,
        points: &[Point],
        near: f64,
        context: &Context,
    ) -> Outcome<Sides> {
        context.budget.spend(points.len())?;
        let mut sides = Sides::default();
        for &point in points {
            match self.loops[contour].ring.side(point, near) {
                Side::Inside => sides.inside = Some(point),
                Side::Outside => sides.outside = Some(point),
                Side::On => {}
            }
        }
        Ok(sides)
    }

    pub(super) fn is_outline(&self, index: usize) -> bool {
        self.depths[index].is_multiple_of(2)
    }

    pub(super) fn outlines(&self) -> impl Iterator<Item = usize> {
        (0..self.loops.len()).filter(|&index| self.is_outline(index))
    }

    /// An outline and its holes.
    pub(super) fn part(&self, outline: usize) -> impl Iterator<Item = usize> {
        std::iter::once(outline).chain(self.children[outline].iter().copied())
    }

    pub(super) fn net_area(&self, outline: usize) -> f64 {
        let area = |index: &usize| self.loops[*index].ring.area.abs();
        area(&outline) - self.children[outline].iter().map(area).sum::<f64>()
    }

    /// Its contours, but for duplicates, with their indices.
    pub(super) fn into_loops(self) -> impl Iterator<Item = (usize, Loop)> {
        let loops = self.loops.into_iter().enumerate();
        loops.filter(move |(index, _)| self.depths[*index] != DROPPED)
    }
}

/// The depth of a duplicate. It is odd, so that a duplicate is no outline.
const DROPPED: usize = usize::MAX;

/// Points by which to judge where an edge lies.
pub(super) fn samples(edge: &Edge) -> impl Iterator<Item = Point> + use<> {
    let (edge, count) = (*edge, 2 + (8.0 * edge.bulge.abs()) as u8);
    (0..count).map(move |step| edge.point(f64::from(step) / f64::from(count)))
}
