//! Two cells side by side: whether they are apart, and where they come nearest.

use geost_interval::{Interval, Scalar};

use super::cell::Cell;
use super::term::Term;
use super::{dot, exactly, length};
use crate::motion::{EnclosedMotion, ExactRotation, IntervalBox};
use crate::number::{Floats, Real};
use crate::pair::Pair;
use crate::tuning::MOST_NORMALS;

/// How two solids lie to each other, in each kind of number that is needed.
pub(super) struct Setting<T: Scalar> {
    /// Into the frame of each side, from the other's.
    pub motions: [EnclosedMotion<T>; 2],
    turns: [ExactRotation<f64>; 2],
    turn_to_second: ExactRotation<Interval>,
    pub clearance: Interval<T>,
    /// Positive, unless there is no clearance.
    about_clearance: f64,
}

impl<T: Scalar> Setting<T> {
    pub(super) fn new(pair: Pair<'_>, precision: T::Precision) -> Self {
        let motions = [pair.to_first, pair.to_second];
        Self {
            motions: motions.map(|motion| motion.enclosed(precision)),
            turns: motions.map(|motion| motion.turn.convert(Real::approximate)),
            turn_to_second: pair.to_second.turn.convert(Real::enclosure),
            clearance: pair.clearance.enclose(precision),
            about_clearance: pair.clearance.enclosure().hi(),
        }
    }
}

pub(super) struct View<'a, T: Scalar> {
    setting: &'a Setting<T>,
    pub cells: [&'a Cell<T>; 2],
    /// From the first centre to the second, in the first frame.
    offset: IntervalBox<T>,
    shift: Floats,
}

fn reversed(vector: Floats) -> Floats {
    vector.iter().map(|entry| -entry).collect()
}

fn difference(to: &[f64], from: &[f64]) -> Floats {
    to.iter().zip(from).map(|(to, from)| to - from).collect()
}

impl<'a, T: Scalar> View<'a, T> {
    pub(super) fn new(setting: &'a Setting<T>, cells: [&'a Cell<T>; 2]) -> Self {
        let moved = setting.motions[0].bounds(&cells[1].frame.centre);
        let offset: IntervalBox<T> = moved
            .iter()
            .zip(&cells[0].frame.centre)
            .map(|(to, from)| to - from)
            .collect();
        Self {
            setting,
            cells,
            shift: offset.iter().map(|entry| entry.to_f64().mid()).collect(),
            offset,
        }
    }

    /// An offset from the other cell's centre, as one from the centre of this side's cell.
    fn seen_from(&self, side: usize, point: &[f64]) -> Floats {
        if side == 1 {
            return self.setting.turns[1].apply(&difference(point, &self.shift));
        }
        let turned: Floats = self.setting.turns[0].apply(point);
        turned.iter().zip(&self.shift).map(|(a, b)| a + b).collect()
    }

    /// A point in each cell near the other's, both as offsets from their own centres.
    ///
    /// The larger cell's is found last, so that the line between them is square to its faces.
    pub(super) fn facing_points(&self, inset: f64) -> [Floats; 2] {
        let large = usize::from(self.cells[1].size() > self.cells[0].size());
        let mut points = self.cells.map(|cell| cell.foot.clone());
        for side in [large, 1 - large, large] {
            let cell = self.cells[side];
            points[side] = cell.term.pulled_in(
                &cell.frame.radii,
                &self.seen_from(side, &points[1 - side]),
                inset,
            );
        }
        points
    }

    /// The normals of both cells' surfaces, pointing from the first solid to the second.
    pub(super) fn visit_normals(&self, mut visit: impl FnMut(Floats)) {
        for (side, cell) in self.cells.iter().enumerate() {
            let mut allowance = MOST_NORMALS;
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
                        reversed(self.setting.turns[0].apply(&slope.normal))
                    });
                }
            });
        }
    }

    /// About how much of the clearance may be lacking. Zero only if none is proved to be.
    pub(super) fn lack(&self) -> f64 {
        let mut least = f64::MAX;
        let try_along = |least: &mut f64, direction: Floats| {
            if *least > 0.0 {
                *least = least.min(self.lack_along(direction));
            }
        };
        self.visit_normals(|normal| try_along(&mut least, normal));
        if least > 0.0 && self.setting.about_clearance > 0.0 {
            let [own, other] = self.facing_points(0.0);
            try_along(&mut least, difference(&self.seen_from(0, &other), &own));
        }
        let turn = &self.setting.turns[0];
        for axis in 0..self.shift.len() {
            let unit: Floats = (0..self.shift.len())
                .map(|other| f64::from(u8::from(other == axis)))
                .collect();
            let turned = matches!(turn, ExactRotation::Plane { .. }).then(|| turn.apply(&unit));
            for unit in turned.into_iter().chain([unit]) {
                try_along(
                    &mut least,
                    if dot(&unit, &self.shift) < 0.0 {
                        reversed(unit)
                    } else {
                        unit
                    },
                );
            }
        }
        least
    }

    fn lack_along(&self, mut direction: Floats) -> f64 {
        let norm = length(&direction);
        if !norm.is_normal() {
            return f64::MAX;
        }
        direction.iter_mut().for_each(|entry| *entry /= norm);
        let ([first, second], clearance) = (self.cells, self.setting.about_clearance);
        let back = reversed(self.setting.turns[1].apply(&direction));
        let reaches = first.term.reach(&first.frame.radii, &direction)
            + second.term.reach(&second.frame.radii, &back);
        let guess = reaches + clearance - dot(&direction, &self.shift);
        if guess > 1e-13 * (clearance + reaches.abs()) {
            guess
        } else {
            self.proved_lack_along(&direction)
        }
    }

    fn proved_lack_along(&self, direction: &[f64]) -> f64 {
        let ([first, second], clearance) = (self.cells, &self.setting.clearance);
        let number =
            |entry: f64| Interval::<T>::from_f64_bounds(entry, entry, clearance.precision());
        let (mut lead, mut square) = (number(0.0), number(0.0));
        for (&entry, offset) in direction.iter().zip(&self.offset) {
            (lead, square) = (lead + &number(entry) * offset, square + number(entry).sqr());
        }
        let direction: IntervalBox = direction.iter().map(|&entry| exactly(entry)).collect();
        let back: IntervalBox = self
            .setting
            .turn_to_second
            .apply::<IntervalBox>(&direction)
            .iter()
            .map(|entry| -entry)
            .collect();
        let reach = |cell: &Cell<T>, direction: &[Interval]| {
            exactly(cell.term.proved_reach(&cell.frame.radii, direction))
        };
        let lack = reach(first, &direction)
            + reach(second, &back)
            + (clearance * &square.sqrt() - lead).to_f64();
        if lack.is_empty() {
            f64::MAX
        } else {
            lack.hi().clamp(0.0, f64::MAX)
        }
    }
}
