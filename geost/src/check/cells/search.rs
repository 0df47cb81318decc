//! Branch and bound over pairs of cells, the pair that may be deepest in conflict first.

use std::collections::BinaryHeap;

use geost_interval::{Interval, Round, Scalar};

use super::cell::{Cell, Cells, Parts};
use super::field::Field;
use super::term::Term;
use super::{exactly, length};
use crate::check::judge::Pair;
use crate::check::motion::{Bounds, EnclosedMotion, Turn};
use crate::check::number::{Decision, Floats, Real, Undecided};

/// Units in the last place of the coordinates below which nothing more can be learned.
const NOISE: f64 = 32.0;

/// Cuts in one descent, which looks for a clash too thin for the ordered search to reach.
const DIVE: usize = 150;

/// Two cells not yet shown to be apart.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Open {
    /// The bits of a positive double: how much of the clearance may be lacking.
    lack: u64,
    cells: [usize; 2],
}

/// A point of each solid, proved to be too near the other.
pub(super) struct Witness<T: Scalar> {
    /// The first solid's point, in its frame.
    pub point: Bounds<T>,
    /// With a clearance, by how much they are; without, a guess at the depth.
    pub lack: f64,
    /// The surfaces' normals there, in the first frame.
    pub normals: Vec<Floats>,
}

pub(super) struct Search<'a, T: Scalar> {
    pub pair: Pair<'a>,
    sides: [Cells<T>; 2],
    /// Into the frame of each side, from the other's.
    motions: [EnclosedMotion<T>; 2],
    turns: [Turn<f64>; 2],
    enclosed_turn: Turn<Interval>,
    clearance: Interval<T>,
    open: BinaryHeap<Open>,
    resolution: f64,
    /// Only a greater lack than this is of interest.
    pub tolerated: f64,
    /// Whether some pair was too fine to judge.
    has_given_up: bool,
}

/// Two cells side by side.
struct View<'a, T: Scalar> {
    cells: [&'a Cell<T>; 2],
    /// From the first centre to the second, in the first frame.
    offset: Bounds<T>,
    shift: Floats,
}

impl<'a, T: Scalar> Search<'a, T> {
    /// `None` if one solid is nowhere near the other.
    pub(super) fn new(pair: Pair<'a>, precision: T::Precision) -> Decision<Option<Self>> {
        let reach = pair.clearance.enclosure() * Interval::new(-1.0, 1.0);
        let within = |own: &[Interval], other: Bounds| -> Bounds {
            own.iter()
                .zip(other)
                .map(|(own, other)| own.intersection(&(other + reach)))
                .collect()
        };
        let first = within(
            &pair.first.bounds,
            pair.to_first.bounds(&pair.second.bounds),
        );
        let second = within(&pair.second.bounds, pair.to_second.bounds(&first));
        let rooms = [within(&first, pair.to_first.bounds(&second)), second];
        if rooms.iter().flatten().any(Interval::is_empty) {
            return Ok(None);
        }
        if !rooms.iter().flatten().all(Interval::is_bounded) {
            return Err(Undecided);
        }
        let scale = rooms
            .iter()
            .flatten()
            .map(Interval::mag)
            .fold(reach.mag(), f64::max);
        let cells = |solid, room: &Bounds| {
            let wider = room
                .iter()
                .map(|range| *range + Interval::new(-1.0, 1.0) * (range.width() + 1e-9 * scale));
            let field = Field::new(solid, wider.collect(), precision, pair.effort)?;
            Ok(Cells::new(
                field,
                room.iter()
                    .map(|range| Interval::from_f64_bounds(range.lo(), range.hi(), precision))
                    .collect(),
            ))
        };
        let (first, second) = match (cells(pair.first, &rooms[0]), cells(pair.second, &rooms[1])) {
            (Ok(None), _) | (_, Ok(None)) => return Ok(None),
            (first, second) => first?.zip(second?).ok_or(Undecided)?,
        };
        let mut search = Self {
            pair,
            sides: [first, second],
            motions: [pair.to_first, pair.to_second].map(|motion| motion.enclosed(precision)),
            turns: [pair.to_first, pair.to_second]
                .map(|motion| motion.turn.convert(Real::approximate)),
            enclosed_turn: pair.to_second.turn.convert(Real::enclosure),
            clearance: pair.clearance.enclose(precision),
            open: BinaryHeap::new(),
            resolution: NOISE
                * scale
                * (-f64::from(T::significand_bits(precision).min(900))).exp2(),
            tolerated: 0.0,
            has_given_up: false,
        };
        search.open.extend(search.assess([0, 0]));
        Ok(Some(search))
    }

    /// Goes on until it finds a clash, or `None` if there is proved to be none.
    pub(super) fn next_witness(&mut self) -> Decision<Option<Witness<T>>> {
        let mut count = 0u64;
        while let Some(open) = self.open.pop() {
            let lack = f64::from_bits(open.lack);
            if lack <= self.tolerated {
                break;
            }
            if self.has_given_up && (lack <= self.resolution || !self.pair.measure) {
                return Err(Undecided);
            }
            self.pair.effort.spend(6)?;
            count += 1;
            let is_time_to_dive = count >= 1024 && count.is_power_of_two();
            let witness = self
                .witness(open)
                .or_else(|| is_time_to_dive.then(|| self.dive(open))?);
            match self.split(open) {
                Some(parts) => self.open.extend(parts.into_iter().flatten()),
                None => self.has_given_up = true,
            }
            if witness.is_some() {
                return Ok(witness);
            }
        }
        if self.has_given_up {
            Err(Undecided)
        } else {
            Ok(None)
        }
    }

    fn dive(&mut self, mut open: Open) -> Option<Witness<T>> {
        (0..DIVE)
            .try_fold((), |(), _| {
                open = self
                    .split(open)
                    .and_then(|parts| parts.into_iter().max()?)
                    .ok_or(None)?;
                self.witness(open)
                    .map_or(Ok(()), |witness| Err(Some(witness)))
            })
            .err()?
    }

    /// Sharpens a cell's half-spaces if their slack is what is in the way, and otherwise makes a
    /// cell smaller. `None` if neither can help.
    fn split(&mut self, open: Open) -> Option<[Option<Open>; 2]> {
        let (lack, cells) = (
            f64::from_bits(open.lack) - self.tolerated,
            self.cells(open.cells),
        );
        let slackest = usize::from(cells[1].slack > cells[0].slack);
        if lack.max(cells[slackest].slack) <= self.resolution {
            return None;
        }
        let (side, cut) = if 8.0 * cells[slackest].slack >= lack {
            (slackest, cells[slackest].sharpest_cut)
        } else {
            let need = |cell: &Cell<T>| (!cell.is_full() && 8.0 * cell.size() >= lack, cell.size());
            let side = usize::from(need(cells[1]) > need(cells[0]));
            (side, cells[side].widest_cut())
        };
        let parts: Parts = self.sides[side].split(open.cells[side], cut)?;
        Some(parts.map(|part| {
            let mut cells = open.cells;
            cells[side] = part?;
            self.assess(cells)
        }))
    }

    fn cells(&self, cells: [usize; 2]) -> [&Cell<T>; 2] {
        [&self.sides[0][cells[0]], &self.sides[1][cells[1]]]
    }

    fn view(&self, cells: [usize; 2]) -> View<'_, T> {
        let cells = self.cells(cells);
        let moved = self.motions[0].bounds(&cells[1].frame.centre);
        let offset: Bounds<T> = moved
            .iter()
            .zip(&cells[0].frame.centre)
            .map(|(to, from)| to - from)
            .collect();
        View {
            cells,
            shift: offset.iter().map(|entry| entry.to_f64().mid()).collect(),
            offset,
        }
    }

    /// A point in each cell near the other's, both as offsets from their own centres.
    fn facing_points(&self, view: &View<'_, T>, inset: f64) -> [Floats; 2] {
        let [first, second] = view.cells;
        let toward_second = |point: &[f64]| {
            let seen: Floats = self.turns[1].apply(
                &point
                    .iter()
                    .zip(&view.shift)
                    .map(|(a, b)| a - b)
                    .collect::<Floats>(),
            );
            second.term.pulled_in(&second.frame.radii, &seen, inset)
        };
        let start = if first.size() < second.size() {
            toward_second(&first.foot)
        } else {
            second.foot.clone()
        };
        let own = first
            .term
            .pulled_in(&first.frame.radii, &self.in_first(view, &start), inset);
        let other = toward_second(&own);
        [own, other]
    }

    fn in_first(&self, view: &View<'_, T>, point: &[f64]) -> Floats {
        let turned: Floats = self.turns[0].apply(point);
        turned.iter().zip(&view.shift).map(|(a, b)| a + b).collect()
    }

    /// The normals of both cells' surfaces, pointing from the first solid to the second.
    fn normals(&self, view: &View<'_, T>, mut visit: impl FnMut(Floats)) {
        for (side, cell) in view.cells.iter().enumerate() {
            let mut allowance = 4;
            cell.term.visit_leaves(&mut |leaf| {
                if let (
                    Term::Curved {
                        slope: Some(slope), ..
                    },
                    1..,
                ) = (leaf, allowance)
                {
                    allowance -= 1;
                    visit(if side == 0 {
                        slope.normal.clone()
                    } else {
                        self.turns[0]
                            .apply::<Floats>(&slope.normal)
                            .iter()
                            .map(|entry| -entry)
                            .collect()
                    });
                }
            });
        }
    }

    /// `None` if the cells are proved to keep the clearance.
    fn assess(&self, cells: [usize; 2]) -> Option<Open> {
        let view = self.view(cells);
        let least = std::cell::Cell::new(f64::MAX);
        let try_along = |direction: Floats| {
            if least.get() > 0.0 {
                least.set(least.get().min(self.lack_along(&view, direction)));
            }
        };
        self.normals(&view, try_along);
        if least.get() > 0.0 && !self.pair.clearance.is_evidently_zero() {
            let [own, other] = self.facing_points(&view, 0.0);
            try_along(
                self.in_first(&view, &other)
                    .iter()
                    .zip(&own)
                    .map(|(to, from)| to - from)
                    .collect(),
            );
        }
        let frames = if self.pair.to_first.turn.keeps_axes() {
            1
        } else {
            2
        };
        for (frame, axis) in
            (0..frames).flat_map(|frame| (0..view.shift.len()).map(move |axis| (frame, axis)))
        {
            let unit: Floats = (0..view.shift.len())
                .map(|other| f64::from(u8::from(other == axis)))
                .collect();
            let unit: Floats = if frame == 0 {
                unit
            } else {
                self.turns[0].apply(&unit)
            };
            let sign = super::dot(&unit, &view.shift).signum();
            try_along(unit.iter().map(|entry| sign * entry).collect());
        }
        (least.get() > 0.0).then(|| Open {
            lack: least.get().to_bits(),
            cells,
        })
    }

    /// About how much of the clearance is lacking along a direction. Zero only if none is proved to be.
    fn lack_along(&self, view: &View<'_, T>, mut direction: Floats) -> f64 {
        let norm = length(&direction);
        if !norm.is_normal() {
            return f64::MAX;
        }
        direction.iter_mut().for_each(|entry| *entry /= norm);
        let [first, second] = view.cells;
        let back: Floats = self.turns[1]
            .apply::<Floats>(&direction)
            .iter()
            .map(|entry| -entry)
            .collect();
        let reaches = first.term.reach(&first.frame.radii, &direction)
            + second.term.reach(&second.frame.radii, &back);
        let clearance = self.pair.clearance.approximate();
        let guess = reaches + clearance - super::dot(&direction, &view.shift);
        if guess > 1e-13 * (clearance + reaches.abs()) {
            return guess;
        }
        let precision = self.clearance.precision();
        let exact: Bounds<T> = direction
            .iter()
            .map(|&entry| Interval::from_f64_bounds(entry, entry, precision))
            .collect();
        let zero = Interval::point(T::zero_at(precision));
        let lead = exact
            .iter()
            .zip(&view.offset)
            .fold(zero.clone(), |sum, (a, b)| sum + a * b);
        let needed = &self.clearance
            * &exact
                .iter()
                .fold(zero, |sum, entry| sum + entry.sqr())
                .sqrt();
        let direction: Bounds = direction.iter().map(|&entry| exactly(entry)).collect();
        let back: Bounds = self
            .enclosed_turn
            .apply::<Bounds>(&direction)
            .iter()
            .map(|entry| -entry)
            .collect();
        let reaches = exactly(first.term.proved_reach(&first.frame.radii, &direction))
            + exactly(second.term.proved_reach(&second.frame.radii, &back));
        let lack = reaches + (needed - lead).to_f64();
        if lack.is_empty() {
            f64::MAX
        } else {
            lack.hi().clamp(0.0, f64::MAX)
        }
    }

    fn witness(&mut self, open: Open) -> Option<Witness<T>> {
        let view = self.view(open.cells);
        let lack = f64::from_bits(open.lack);
        let offsets = self.facing_points(&view, (lack - self.tolerated) / 16.0);
        let points = [0, 1].map(|side| displaced(&view.cells[side].frame.centre, &offsets[side]));
        let in_first = self.motions[0].bounds(&points[1]);
        let (point, lack) = if self.pair.clearance.is_evidently_zero() {
            (
                [points[0].clone(), in_first]
                    .into_iter()
                    .find(|point| self.is_in_both(point))?,
                lack,
            )
        } else {
            let squares = points[0].iter().zip(&in_first).map(|(a, b)| (a - b).sqr());
            let lack = (&self.clearance - &squares.reduce(|sum, square| sum + square)?.sqrt())
                .lo()
                .to_f64(Round::Down);
            let is_proved = lack > self.tolerated
                && lack.is_finite()
                && [0, 1]
                    .into_iter()
                    .all(|side| self.sides[side].field.fills(around(&points[side])));
            (is_proved.then(|| points[0].clone())?, lack)
        };
        let mut normals = Vec::new();
        self.normals(&self.view(open.cells), |normal| normals.push(normal));
        Some(Witness {
            point,
            lack,
            normals,
        })
    }

    /// Whether some volume about a point of the first frame is proved to be in both solids.
    pub(super) fn is_in_both(&mut self, point: &[Interval<T>]) -> bool {
        let surroundings = around(point);
        self.sides[1]
            .field
            .fills(self.motions[1].bounds(&surroundings))
            && self.sides[0].field.fills(surroundings)
    }
}

pub(super) fn displaced<T: Scalar>(point: &[Interval<T>], offset: &[f64]) -> Bounds<T> {
    let moved = |(entry, &offset): (&Interval<T>, &f64)| {
        let offset = exactly(offset);
        entry + &Interval::from_f64_bounds(offset.lo(), offset.hi(), entry.precision())
    };
    point.iter().zip(offset).map(moved).collect()
}

/// A box with a volume, so that filling it shows an interior point.
fn around<T: Scalar>(point: &[Interval<T>]) -> Bounds<T> {
    point
        .iter()
        .map(|entry| Interval::new(entry.lo().next_down(), entry.hi().next_up()))
        .collect()
}
