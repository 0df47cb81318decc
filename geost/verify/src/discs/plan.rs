//! The step that restates a problem as whole-number discs, and keeps one layout of each symmetric
//! family.

use std::io::Read;

use super::outline::{Outline, Point};
use crate::number::Enclosure;
use crate::question::Question;
use crate::stream::{Stop, Stream, require};

/// A node has one bit a slot.
pub const MOST_SLOTS: usize = 64;

/// A mirror or quarter turn of the plane: exchange the axes or not, then negate some.
#[derive(Clone, Copy, PartialEq)]
struct Map {
    swaps: bool,
    flips: [bool; 2],
}

/// Room for one disc: a certain one, or one that may occupy a cell.
pub struct Slot {
    pub radius: i64,
    /// Whether its x is at least that of the slot before it.
    pub follows: bool,
}

/// Slots that are the cells of some equal discs.
pub struct Tiling {
    pub mask: u64,
    pub discs: u32,
    /// For each symmetry, the slots in the order of comparison, each with the slot that it maps to.
    pub comparisons: Vec<Vec<(usize, usize)>>,
}

pub struct Plan {
    /// The container is measured in units of two to the minus this.
    scale: i64,
    pub is_round: bool,
    /// Its radius, or half of each side.
    pub halves: Point,
    /// The radius of each disc.
    radii: Vec<i64>,
    pub slots: Vec<Slot>,
    pub tilings: Vec<Tiling>,
    pub outlines: Vec<Outline>,
    /// The symmetries that keep all that is assumed so far.
    maps: Vec<Map>,
    /// Whether the first disc was moved out to the wall.
    is_on_wall: bool,
}

impl Plan {
    /// Checks all that does not depend on the problem.
    pub fn read(stream: &mut Stream<impl Read>) -> Result<Self, Stop> {
        let (scale, is_round, width) = (stream.integer()?, stream.flag()?, stream.integer()?);
        let halves = [width, if is_round { width } else { stream.integer()? }];
        let all = (0..8).map(|bits| Map {
            swaps: bits & 4 != 0,
            flips: [bits & 1 != 0, bits & 2 != 0],
        });
        let maps = all
            .filter(|map| !map.swaps || halves[0] == halves[1])
            .collect();
        let mut plan = Self {
            scale,
            is_round,
            halves,
            radii: Vec::new(),
            slots: Vec::new(),
            tilings: Vec::new(),
            outlines: Vec::new(),
            maps,
            is_on_wall: false,
        };
        for _ in 0..stream.at_most(MOST_SLOTS)? {
            let (kind, radius, count) = (
                stream.byte()?,
                stream.integer()?,
                stream.at_most(MOST_SLOTS)?,
            );
            let reach = halves.map(|half| half - radius);
            require(
                radius >= 0 && reach[0] >= 0 && reach[1] >= 0,
                "a radius is out of range",
            )?;
            match kind {
                0 if count == 1 => plan.read_anchor(stream, radius, reach[0])?,
                1 => plan.read_row(stream, radius, count, reach)?,
                2 => plan.read_tiling(stream, radius, count, reach)?,
                _ => return Err("there is no such group of discs".into()),
            }
            plan.radii.extend(std::iter::repeat_n(radius, count));
        }
        let are_equal = plan.radii.windows(2).all(|pair| pair[0] == pair[1]);
        require(
            are_equal || !plan.is_on_wall,
            "only among equal discs can one be moved to the wall",
        )?;
        Ok(plan)
    }

    /// Reads a rectangle that must hold the one from `low / parts` to `high / parts`.
    fn read_slot(
        &mut self,
        stream: &mut Stream<impl Read>,
        slot: Slot,
        [low, high]: [Point; 2],
        parts: Point,
    ) -> Result<(), Stop> {
        let (from, to) = (
            [stream.integer()?, stream.integer()?],
            [stream.integer()?, stream.integer()?],
        );
        let covers = (0..2).all(|axis| {
            from[axis] * parts[axis] <= low[axis] && high[axis] <= to[axis] * parts[axis]
        });
        require(
            covers,
            "an outline leaves out positions that its disc may have",
        )?;
        require(self.slots.len() < MOST_SLOTS, "there are too many slots")?;
        self.slots.push(slot);
        self.outlines.push(Outline::rectangle(from, to, 0));
        Ok(())
    }

    /// A turn brings any one disc onto the x axis. Among equal discs take the outermost: moving it
    /// straight out to the wall brings it nearer to none.
    fn read_anchor(
        &mut self,
        stream: &mut Stream<impl Read>,
        radius: i64,
        reach: i64,
    ) -> Result<(), Stop> {
        require(
            self.is_round && self.slots.is_empty(),
            "turning the whole is no symmetry here",
        )?;
        self.is_on_wall = stream.flag()?;
        self.maps.retain(|map| !map.swaps && !map.flips[0]);
        let nearest = if self.is_on_wall { reach } else { 0 };
        self.read_slot(
            stream,
            Slot {
                radius,
                follows: false,
            },
            [[nearest, 0], [reach, 0]],
            [1; 2],
        )
    }

    /// Discs, perhaps in the order of their x. A mirror keeps the first on the negative side of an axis.
    fn read_row(
        &mut self,
        stream: &mut Stream<impl Read>,
        radius: i64,
        count: usize,
        reach: Point,
    ) -> Result<(), Stop> {
        let (is_ordered, mirrored) = (stream.flag()?, [stream.flag()?, stream.flag()?]);
        let has_mirror = |axis: usize| {
            self.maps.contains(&Map {
                swaps: false,
                flips: [axis == 0, axis == 1],
            })
        };
        require(
            (0..2).all(|axis| !mirrored[axis] || has_mirror(axis)),
            "a mirror is no symmetry here",
        )?;
        self.maps.retain(|_| count == 0);
        (0..count).try_for_each(|copy| {
            let high = [0, 1].map(|axis| {
                if copy == 0 && mirrored[axis] {
                    0
                } else {
                    reach[axis]
                }
            });
            self.read_slot(
                stream,
                Slot {
                    radius,
                    follows: is_ordered && copy > 0,
                },
                [reach.map(|half| -half), high],
                [1; 2],
            )
        })
    }

    fn read_tiling(
        &mut self,
        stream: &mut Stream<impl Read>,
        radius: i64,
        count: usize,
        reach: Point,
    ) -> Result<(), Stop> {
        let [columns, rows] = [stream.at_most(MOST_SLOTS)?, stream.at_most(MOST_SLOTS)?];
        let (first, cells, parts) = (
            self.slots.len(),
            columns * rows,
            [columns as i64, rows as i64],
        );
        require(
            (1..=MOST_SLOTS).contains(&cells),
            "a grid has no cells, or too many",
        )?;
        // A cell's diagonal against a diameter, both times half the number of cells.
        let square = |length: i64, times: usize| (i128::from(length) * times as i128).pow(2);
        require(
            square(reach[0], rows) + square(reach[1], columns) < square(radius, cells),
            "two discs could share a cell",
        )?;
        for cell in 0..cells {
            let places = [cell / rows, cell % rows];
            let end = |step: i64| {
                [0, 1].map(|axis| reach[axis] * (2 * (places[axis] as i64 + step) - parts[axis]))
            };
            self.read_slot(
                stream,
                Slot {
                    radius,
                    follows: false,
                },
                [end(0), end(1)],
                parts,
            )?;
        }
        let order: Vec<usize> = (0..cells)
            .map(|_| stream.at_most(cells - 1))
            .collect::<Result<_, _>>()?;
        let image = |map: Map, cell: usize| {
            let (column, row) = if map.swaps {
                (cell % rows, cell / rows)
            } else {
                (cell / rows, cell % rows)
            };
            (if map.flips[0] {
                columns - 1 - column
            } else {
                column
            }) * rows
                + if map.flips[1] { rows - 1 - row } else { row }
        };
        let maps = self
            .maps
            .drain(..)
            .filter(|map| !map.swaps || columns == rows);
        self.tilings.push(Tiling {
            mask: u64::MAX >> (64 - cells) << first,
            discs: count as u32,
            comparisons: maps
                .map(|map| {
                    order
                        .iter()
                        .map(|&cell| (first + cell, first + image(map, cell)))
                        .collect()
                })
                .collect(),
        });
        Ok(())
    }

    /// Requires that any layout in question holds one of these discs. Each disc grows by half the
    /// clearance, and the wall with it.
    pub fn require_implied(&self, question: &Question, unknowns: &[[f64; 2]]) -> Result<(), Stop> {
        let container = question
            .container
            .as_ref()
            .filter(|container| question.dimensions == 2 && container.is_round == self.is_round);
        let halves = container
            .ok_or("the container is of another shape")?
            .halves(unknowns)
            .ok_or("the container is undefined")?;
        require(self.scale.abs() < 1000, "the scale is out of range")?;
        let scale = Enclosure::point(f64::from_bits(((self.scale + 1023) as u64) << 52));
        let growth = Enclosure {
            lo: question.clearance.lo,
            hi: question.clearance.lo,
        } * Enclosure::point(0.5);
        let whole = |length: i64| Enclosure::point(length as f64).lo;
        let holds = |axis: usize| {
            ((halves[axis] - question.margin + growth) * scale).hi <= whole(self.halves[axis])
        };
        require(
            holds(0) && holds(1),
            "the container is larger than the certificate takes it to be",
        )?;

        let parts = question.parts.iter().flatten();
        let mut given: Vec<_> = parts
            .flat_map(|part| {
                std::iter::repeat_n(
                    ((part.core + growth) * scale).lo,
                    part.required.min(self.radii.len()),
                )
            })
            .collect();
        let mut claimed: Vec<_> = self.radii.iter().map(|&radius| whole(radius)).collect();
        given.sort_unstable();
        claimed.sort_unstable();
        let are_held = claimed.len() <= given.len()
            && claimed
                .iter()
                .rev()
                .zip(given.iter().rev())
                .all(|(claimed, given)| claimed <= given);
        require(
            are_held,
            "the parts are fewer or smaller than the certificate takes them to be",
        )
    }
}
