//! Branch and bound over pairs of cells.

use geost_interval::{Interval, Round, Scalar};

use super::agenda::{Agenda, Open};
use super::cell::{Cell, Cells};
use super::classifier::Classifier;
use super::exactly;
use super::view::{Setting, View};
use crate::motion::IntervalBox;
use crate::number::{Decision, Floats, Undecided};
use crate::pair::Pair;
use crate::tuning::{DIVE_CUTS, NOISE_ULPS, SHALLOW_INSET};

/// A point of each solid, proved to be too near the other.
pub(super) struct Witness<T: Scalar> {
    /// The first solid's point, in its frame.
    pub point: IntervalBox<T>,
    /// With a clearance, by how much they are; without, a guess at the depth.
    pub lack: f64,
    /// The surfaces' normals there, in the first frame.
    pub normals: Vec<Floats>,
}

pub(super) struct Search<'a, T: Scalar> {
    pub pair: Pair<'a>,
    sides: [Cells<T>; 2],
    setting: Setting<T>,
    open: Agenda,
    resolution: f64,
    /// Only a greater lack than this is of interest.
    pub tolerated: f64,
    /// Whether some pair was too fine to judge.
    has_given_up: bool,
}

impl<'a, T: Scalar> Search<'a, T> {
    /// `None` if one solid is nowhere near the other.
    pub(super) fn new(pair: Pair<'a>, precision: T::Precision) -> Decision<Option<Self>> {
        let reach = pair.clearance.enclosure() * Interval::new(-1.0, 1.0);
        let within = |own: &[Interval], other: IntervalBox| -> IntervalBox {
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
        let cells = |solid, room: &IntervalBox| {
            let wider = room
                .iter()
                .map(|range| *range + Interval::new(-1.0, 1.0) * (range.width() + 1e-9 * scale));
            let classifier = Classifier::new(solid, wider.collect(), precision, pair.effort)?;
            Ok(Cells::new(
                classifier,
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
            setting: Setting::new(pair, precision),
            open: Agenda::default(),
            resolution: NOISE_ULPS
                * scale
                * (-f64::from(T::significand_bits(precision).min(900))).exp2(),
            tolerated: 0.0,
            has_given_up: false,
        };
        search
            .assess([0, 0])
            .into_iter()
            .for_each(|open| search.put_off(open));
        Ok(Some(search))
    }

    /// Goes on until it finds a clash, or `None` if there is proved to be none.
    pub(super) fn next_witness(&mut self) -> Decision<Option<Witness<T>>> {
        let mut count = 0u64;
        while let Some(open) = self.open.pop(self.tolerated) {
            if self.has_given_up && !self.pair.measure {
                return Err(Undecided);
            }
            if self.has_given_up && f64::from_bits(open.lack) <= self.resolution {
                continue;
            }
            self.pair.effort.spend(6)?;
            count += 1;
            let parts = self.split(open);
            self.has_given_up |= parts.is_none();
            // A point is often found beside the most doubtful cell and never in it, so each pair
            // is tried when it is made.
            let mut parts = parts.into_iter().flatten().flatten();
            parts.clone().for_each(|part| self.put_off(part));
            let is_time_to_dive = count >= 1024 && count.is_power_of_two();
            let witness = parts.find_map(|part| self.witness(part));
            if let Some(witness) = witness.or_else(|| is_time_to_dive.then(|| self.dive(open))?) {
                return Ok(Some(witness));
            }
        }
        if self.has_given_up {
            Err(Undecided)
        } else {
            Ok(None)
        }
    }

    fn put_off(&mut self, open: Open) {
        let [first, second] = self.cells(open.cells).map(Cell::size);
        self.open.push(open, first.max(second));
    }

    fn dive(&mut self, mut open: Open) -> Option<Witness<T>> {
        for _ in 0..DIVE_CUTS {
            open = self.split(open)?.into_iter().max()??;
            if let Some(witness) = self.witness(open) {
                return Some(witness);
            }
        }
        None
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
            // Seen from as far as the clearance, a cell's breadth counts only by its square.
            let clearance = self.pair.clearance.approximate();
            let breadth = |size: f64| size * (size / clearance).min(1.0);
            let need = |cell: &Cell<T>| (!cell.is_full(), cell.slack + breadth(cell.size()));
            let side = usize::from(need(cells[1]) > need(cells[0]));
            (side, cells[side].widest_cut())
        };
        let parts = self.sides[side].split(open.cells[side], cut)?;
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
        View::new(&self.setting, self.cells(cells))
    }

    /// `None` if the cells are proved to keep the clearance.
    fn assess(&self, cells: [usize; 2]) -> Option<Open> {
        let lack = self.view(cells).lack();
        (lack > 0.0).then(|| Open {
            lack: lack.to_bits(),
            cells,
        })
    }

    /// Tries points well inside both solids, and then barely inside: near a sharp edge, or in a
    /// thin wall, there are no others.
    fn witness(&mut self, open: Open) -> Option<Witness<T>> {
        let lack = Some(f64::from_bits(open.lack)).filter(|&lack| lack > self.tolerated)?;
        let deep = (lack - self.tolerated) / 16.0;
        let cells = self.cells(open.cells);
        let is_sharp = cells.iter().any(|cell| cell.term.has_edge());
        let shallow = SHALLOW_INSET * deep.min(cells[0].size()).min(cells[1].size());
        self.witness_at(open, deep)
            .or_else(|| is_sharp.then(|| self.witness_at(open, shallow))?)
    }

    fn witness_at(&mut self, open: Open, inset: f64) -> Option<Witness<T>> {
        let (mut lack, view) = (f64::from_bits(open.lack), self.view(open.cells));
        let offsets = view.facing_points(inset);
        let [mut point, other] =
            [0, 1].map(|side| displaced(&view.cells[side].frame.centre, &offsets[side]));
        let other_in_first = self.setting.motions[0].bounds(&other);
        if self.pair.clearance.is_evidently_zero() {
            point = [point, other_in_first]
                .into_iter()
                .find(|point| self.is_in_both(point))?;
        } else {
            let squares = point
                .iter()
                .zip(&other_in_first)
                .map(|(a, b)| (a - b).sqr());
            let distance = squares.reduce(|sum, square| sum + square)?.sqrt();
            lack = (&self.setting.clearance - &distance)
                .non_empty()?
                .lo()
                .to_f64(Round::Down);
            let [first, second] = &mut self.sides;
            if !(lack > self.tolerated
                && first.classifier.fills(around(&point))
                && second.classifier.fills(around(&other)))
            {
                return None;
            }
        }
        let mut normals = Vec::new();
        self.view(open.cells)
            .visit_normals(|normal| normals.push(normal));
        Some(Witness {
            point,
            lack,
            normals,
        })
    }

    /// Whether some volume about a point of the first frame is proved to be in both solids.
    pub(super) fn is_in_both(&mut self, point: &[Interval<T>]) -> bool {
        let ([first, second], surroundings) = (&mut self.sides, around(point));
        second
            .classifier
            .fills(self.setting.motions[1].bounds(&surroundings))
            && first.classifier.fills(surroundings)
    }
}

pub(super) fn displaced<T: Scalar>(point: &[Interval<T>], offset: &[f64]) -> IntervalBox<T> {
    let moved = |(entry, &offset): (&Interval<T>, &f64)| {
        let offset = exactly(offset);
        entry + &Interval::from_f64_bounds(offset.lo(), offset.hi(), entry.precision())
    };
    point.iter().zip(offset).map(moved).collect()
}

/// A box with a volume, so that filling it shows an interior point.
fn around<T: Scalar>(point: &[Interval<T>]) -> IntervalBox<T> {
    point
        .iter()
        .map(|entry| Interval::new(entry.lo().next_down(), entry.hi().next_up()))
        .collect()
}
