//! The lattices that starts and fills are laid on.

use geost_collide::Vector;
use rand::seq::SliceRandom;

use super::Mover;
use crate::state::State;

/// A lattice, as some of the points of a rectangular grid.
#[derive(Clone, Copy, PartialEq)]
pub enum Pattern {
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
    pub fn sparseness(self) -> f64 {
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
pub struct Plan {
    pub pattern: Pattern,
    /// The axis of space along which each axis of the grid runs.
    pub axes: Vec<usize>,
    /// By axis of space.
    pub room: Vec<[f64; 2]>,
    pub widths: Vector,
    pub count: usize,
}

impl Plan {
    pub fn pitch(&self, axis: usize) -> f64 {
        self.pattern.pitch(axis, self.axes.len()) * self.widths[self.axes[axis]]
    }

    pub fn length(&self, axis: usize) -> f64 {
        (self.room[self.axes[axis]][1] - self.room[self.axes[axis]][0]).max(0.0)
    }

    /// How far apart neighbours are, in widths, when this many rows span the room.
    pub fn spacing(&self, rows: &[i64]) -> f64 {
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

    /// The point with these coordinates along the axes of the grid.
    pub fn point(&self, coordinate: impl Fn(usize) -> f64) -> Vector {
        let mut point = Vector::from_elem(0.0, self.axes.len());
        for (axis, &along) in self.axes.iter().enumerate() {
            point[along] = coordinate(axis);
        }
        point
    }

    /// Whether a grid has too many points to list, at so many for each item.
    pub fn is_too_fine(&self, rows: &[i64], points_an_item: f64) -> bool {
        rows.iter().map(|&rows| rows as f64).product::<f64>()
            > 1e4 + points_an_item * self.count as f64
    }
}

impl Mover<'_, '_> {
    /// Gives a form to every loose slot that can take it.
    pub(super) fn share_form(&self, state: &mut State, form: usize) {
        for slot in &mut state.slots[self.instance.pinned..] {
            if self.instance.kinds[slot.kind].forms.contains(&form) {
                slot.form = form;
            }
        }
    }

    /// A lattice for the loose items, sized for the slot `model`, with its axes in random order.
    pub(super) fn plan_lattice(&mut self, state: &State, model: usize, pattern: Pattern) -> Plan {
        let instance = self.instance;
        let mut axes: Vec<_> = (0..instance.dimensions).collect();
        axes.shuffle(self.random);
        let spans = instance.forms[state.slots[model].form].spans.iter();
        Plan {
            pattern,
            axes,
            room: (0..instance.dimensions)
                .map(|axis| self.room(state, model, axis))
                .collect(),
            widths: spans
                .map(|[low, high]| high - low + instance.clearance)
                .collect(),
            count: state.slots.len() - instance.pinned,
        }
    }
}
