//! The step that gives each part its variables, and keeps one layout of each symmetric family.
//!
//! A layout is brought into line in this order: turn the whole, renumber copies, turn each polygon
//! onto itself. No step undoes an earlier one.

use std::io::Read;
use std::rc::Rc;

use geost_interval::Interval;

use crate::number::Enclosure;
use crate::question::{Part, Question};
use crate::stream::{Stop, Stream, require};

const MOST_ITEMS: usize = 1_000;
const MOST_CELLS: usize = 4_096;

pub struct Item<'q> {
    pub part: &'q Part,
    /// Whether the next item is a copy that comes after this one: in a later cell or, without a
    /// grid, at no smaller x.
    pub precedes: bool,
    pub grid: Option<Rc<Grid>>,
}

/// Equal cells over the positions of a pivot, too small for two. The last axis runs fastest.
pub struct Grid {
    /// For each axis, the ends of its cells.
    pub marks: Vec<Vec<Enclosure>>,
}

struct Group {
    object: usize,
    count: usize,
    symmetry: usize,
    /// For each axis: how far the grid reaches either way, and its number of cells.
    grid: Option<Vec<(f64, usize)>>,
}

pub struct Placing {
    /// Whether the first item is on the positive x axis.
    is_anchored: bool,
    groups: Vec<Group>,
}

impl Item<'_> {
    pub fn listed_angles(&self) -> Option<&[Interval]> {
        self.part.polygon.as_ref()?.angles.as_deref()
    }
}

impl Placing {
    pub fn read(stream: &mut Stream<impl Read>, dimensions: usize) -> Result<Self, Stop> {
        let is_anchored = stream.flag()?;
        let mut groups = Vec::new();
        for _ in 0..stream.at_most(MOST_ITEMS)? {
            let (object, count, symmetry) = (
                stream.index()?,
                stream.at_most(MOST_ITEMS)?,
                stream.at_most(4)?,
            );
            let has_grid = stream.flag()?;
            let axes = (0..dimensions)
                .map(|_| Ok::<_, Stop>((stream.real()?, stream.at_most(MOST_CELLS)?)));
            groups.push(Group {
                object,
                count,
                symmetry,
                grid: has_grid.then(|| axes.collect()).transpose()?,
            });
        }
        Ok(Self {
            is_anchored,
            groups,
        })
    }

    pub(super) fn items<'q>(
        &self,
        question: &'q Question,
        unknowns: &[[f64; 2]],
    ) -> Result<(Vec<Item<'q>>, Vec<[f64; 2]>), Stop> {
        let container = question
            .container
            .as_ref()
            .ok_or("the container is no box or ball")?;
        let halves = container
            .halves(unknowns)
            .ok_or("the container is undefined")?;
        let (mut items, mut ranges) = (Vec::new(), Vec::new());
        for (rank, group) in self.groups.iter().enumerate() {
            let part = question
                .parts
                .get(group.object)
                .and_then(Option::as_ref)
                .ok_or("an object is no ball or convex polygon that moves")?;
            require(
                self.groups[..rank]
                    .iter()
                    .all(|earlier| earlier.object != group.object),
                "an object is placed twice",
            )?;
            require(
                group.count <= part.required,
                "more copies are placed than a layout needs",
            )?;
            require(
                !self.is_anchored
                    || container.is_round && question.dimensions > 1 && part.turns_freely(),
                "turning the whole is no symmetry of this problem",
            )?;
            let symmetry = part.polygon.as_ref().map_or(1, |polygon| polygon.symmetry);
            require(
                group.symmetry > 0 && symmetry.is_multiple_of(group.symmetry),
                "a part does not have the symmetry claimed",
            )?;
            let last_angle = part.polygon.as_ref().map_or(0, |polygon| {
                polygon
                    .angles
                    .as_ref()
                    .map_or(360 / group.symmetry, |angles| {
                        angles.len().saturating_sub(1)
                    })
            });
            let grid = group
                .grid
                .as_ref()
                .map(|axes| Grid::new(axes, part, &halves, question))
                .transpose()?
                .map(Rc::new);
            for copy in 0..group.count {
                let is_anchor = self.is_anchored && items.is_empty();
                let grid = grid.clone().filter(|_| !is_anchor);
                ranges.push([0.0, grid.as_ref().map_or(0, |grid| grid.cells() - 1) as f64]);
                ranges.push([0.0, last_angle as f64]);
                ranges.extend(
                    (0..question.dimensions).map(|axis| match (is_anchor, axis) {
                        (false, _) => [f64::NEG_INFINITY, f64::INFINITY],
                        (true, 0) => [0.0, f64::INFINITY],
                        (true, _) => [0.0; 2],
                    }),
                );
                items.push(Item {
                    part,
                    precedes: !is_anchor && copy + 1 < group.count,
                    grid,
                });
            }
            require(items.len() <= MOST_ITEMS, "too many parts are placed")?;
        }
        Ok((items, ranges))
    }
}

impl Grid {
    fn new(
        axes: &[(f64, usize)],
        part: &Part,
        halves: &[Enclosure],
        question: &Question,
    ) -> Result<Self, Stop> {
        let cells = axes
            .iter()
            .fold(1usize, |cells, (_, count)| cells.saturating_mul(*count));
        require(cells <= MOST_CELLS, "a grid has too many cells")?;
        let (mut marks, mut diagonal) = (Vec::new(), Enclosure::ZERO);
        for (&(reach, count), &half) in axes.iter().zip(halves) {
            require(reach >= 0.0, "a grid is inside out")?;
            let reach = Enclosure::point(reach);
            require(
                (half - part.core - question.margin).hi <= reach.lo,
                "the cells do not cover the container",
            )?;
            let side = (reach + reach)
                .over(Enclosure::point(count as f64))
                .ok_or("a grid has no cells")?;
            diagonal = diagonal + side.power(2);
            marks.push(
                (0..=count)
                    .map(|mark| side * Enclosure::point(mark as f64) - reach)
                    .collect(),
            );
        }
        require(
            diagonal.is_below((part.core + part.core + question.clearance).power(2)),
            "two copies could share a cell",
        )?;
        Ok(Self { marks })
    }

    fn cells(&self) -> usize {
        self.marks.iter().map(|marks| marks.len() - 1).product()
    }

    pub fn misses(&self, mut cell: usize, position: &[[f64; 2]]) -> bool {
        self.marks
            .iter()
            .zip(position)
            .rev()
            .any(|(marks, &range)| {
                let (place, range) = (cell % (marks.len() - 1), Enclosure::between(range));
                cell /= marks.len() - 1;
                range.is_below(marks[place]) || marks[place + 1].is_below(range)
            })
    }
}
