//! What the contact kernels share.

use std::collections::BTreeMap;

use geost_collide::{Frame, Point, Separator, Vec2, Vector};

use crate::instance::{Form, Instance};
use crate::state::Slot;

/// A form at some values.
#[derive(Clone, Copy)]
pub struct PosedForm<'a> {
    /// Its slot, or [`PosedForm::OBSTACLES`].
    pub index: usize,
    pub kind: usize,
    pub form: &'a Form,
    /// Its centre, then its angle and its start where the instance has those.
    pub values: &'a [f64],
    pub turn: Vec2,
}

impl<'a> PosedForm<'a> {
    pub const OBSTACLES: usize = u32::MAX as usize;

    #[inline]
    pub fn new(
        instance: &'a Instance<'a>,
        index: usize,
        slot: &Slot,
        values: &'a [f64],
        turn: Vec2,
    ) -> Self {
        Self {
            index,
            kind: slot.kind,
            form: &instance.forms[slot.form],
            values,
            turn,
        }
    }

    #[inline]
    pub fn frame(&self, origin: Point) -> Frame {
        Frame {
            origin,
            turn: self.turn,
            axes: self.form.axes,
        }
    }
}

/// The energy of the contacts between one item and something else, and its gradient for that item.
pub struct ContactGradient {
    pub energy: f64,
    pub penetration: f64,
    pub slope: Vector,
    /// The derivative in its angle, in radians.
    pub torque: f64,
    /// The derivative in its start.
    pub delay: f64,
}

impl ContactGradient {
    pub fn new(dimensions: usize) -> Self {
        Self {
            energy: 0.0,
            penetration: 0.0,
            slope: Vector::from_elem(0.0, dimensions),
            torque: 0.0,
            delay: 0.0,
        }
    }

    #[inline]
    pub fn clear(&mut self) {
        // A contact leaves a depth, so there is often nothing to clear.
        if self.penetration != 0.0 {
            self.slope.iter_mut().for_each(|slope| *slope = 0.0);
            (self.energy, self.penetration, self.torque, self.delay) = (0.0, 0.0, 0.0, 0.0);
        }
    }

    /// Adds a contact at `lever` from the item's centre, which deepens as the item moves along `normal`.
    #[inline]
    pub fn add(&mut self, depth: f64, normal: &[f64], lever: Vec2) {
        self.energy += depth * depth;
        self.penetration = self.penetration.max(depth);
        self.slope
            .iter_mut()
            .zip(normal)
            .for_each(|(slope, part)| *slope += 2.0 * depth * part);
        self.torque += 2.0 * depth * lever.cross(Point::of(normal).flat());
    }

    /// Adds to the item's gradient.
    #[inline]
    pub fn act(&self, instance: &Instance<'_>, pose: &PosedForm<'_>, gradient: &mut [f64]) {
        self.apply(instance, pose, 1.0, self.torque, gradient);
    }

    /// Adds to the other item's gradient: moving or turning both together changes nothing.
    #[inline]
    pub fn react(
        &self,
        instance: &Instance<'_>,
        [first, second]: [&PosedForm<'_>; 2],
        gradient: &mut [f64],
    ) {
        let line = |_| Vec2::of(second.values) - Vec2::of(first.values);
        let moment = instance
            .angle_at
            .map(line)
            .map_or(0.0, |line| line.cross(Vec2::of(&self.slope)));
        self.apply(instance, second, -1.0, moment - self.torque, gradient);
    }

    #[inline]
    fn apply(
        &self,
        instance: &Instance<'_>,
        pose: &PosedForm<'_>,
        sign: f64,
        torque: f64,
        gradient: &mut [f64],
    ) {
        gradient
            .iter_mut()
            .zip(&self.slope)
            .for_each(|(sum, slope)| *sum += sign * slope);
        if let Some(arm) = instance.kinds[pose.kind].arm {
            gradient[instance.dimensions] += torque / arm;
        }
        if let Some(at) = instance.start_at {
            gradient[at] += sign * self.delay;
        }
    }
}

#[derive(Default)]
pub struct Contacts {
    pub separator: Separator,
    /// The last separating direction of each pair of convex pieces. A clash costs only a cold start.
    directions: Vec<(u64, Vec2)>,
    epoch: u64,
    /// By slot and piece: surface points found to be deeper than the standing probes.
    pub extra_probes: BTreeMap<(usize, usize), Vec<Point>>,
    /// While such points are looked for, how many were found.
    pub added: Option<usize>,
    /// Whether each item stands for the ball that holds it, when it meets another.
    pub as_balls: bool,
    pub work: u64,
}

impl Contacts {
    pub fn forget_directions(&mut self, slots: usize) {
        self.epoch += 1;
        let size = (16 * slots).max(2048).next_power_of_two();
        if self.directions.len() < size {
            self.directions.resize(size, (0, Vec2::default()));
        }
    }

    /// The separator, and the remembered direction for two pieces, each named by slot and rank.
    #[inline]
    pub fn direction(&mut self, pieces: [(usize, usize); 2]) -> (&mut Separator, &mut Vec2) {
        let mix = |hash: u64, (slot, rank): (usize, usize)| {
            (hash.rotate_left(29) ^ (slot as u64) ^ (rank as u64) << 32)
                .wrapping_mul(0x9e37_79b9_7f4a_7c15)
        };
        let hash = pieces.into_iter().fold(0, mix);
        let (place, key) = (
            (hash >> 36) as usize & (self.directions.len() - 1),
            hash.wrapping_add(self.epoch),
        );
        let entry = &mut self.directions[place];
        if entry.0 != key {
            *entry = (key, Vec2::default());
        }
        (&mut self.separator, &mut entry.1)
    }
}
