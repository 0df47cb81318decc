//! Grows a proved box: first by inflating it again, then by pushing its faces outward slab by slab.
//!
//! Only the new slab needs a proof, and a thin slab suffers less from repeated variables than the
//! whole box did. The faces take turns, so that the first does not use up all the room.

use geost_interval::Round::{self, Down, Up};
use geost_interval::{Interval, Scalar};

/// Later ones gain little.
const REINFLATIONS: usize = 2;

/// Most slabs tried on one face.
const ROUNDS: usize = 12;

/// How often a face halves its step before it rests.
const REFINEMENTS: u8 = 3;

#[derive(Clone, Debug)]
pub(super) struct Growth<T: Scalar> {
    limits: Vec<Interval<T>>,
    trial: Vec<Interval<T>>,
    moving: Vec<Face>,
}

#[derive(Clone, Copy, Debug)]
struct Face {
    dimension: usize,
    side: Round,
    step: f64,
    has_moved: bool,
    refinements: u8,
}

impl<T: Scalar> Default for Growth<T> {
    fn default() -> Self {
        Self {
            limits: Vec::new(),
            trial: Vec::new(),
            moving: Vec::new(),
        }
    }
}

impl<T: Scalar> Growth<T> {
    pub fn set_limits(&mut self, area: &[Interval<T>]) {
        self.limits.clear();
        self.limits.extend_from_slice(area);
    }

    /// Inflates again with the box as the anchor, which hands out the slack that it left unused.
    pub fn reinflate(
        &mut self,
        sides: &mut [Interval<T>],
        inflate: &mut impl FnMut(&[Interval<T>], &mut [Interval<T>]) -> bool,
    ) {
        for _ in 0..REINFLATIONS {
            self.trial.clone_from(&self.limits);
            if !inflate(sides, &mut self.trial) || self.trial == sides {
                return;
            }
            sides.clone_from_slice(&self.trial);
        }
    }

    /// Grows `sides` within the limits, by slabs that are proved.
    pub fn push_faces(
        &mut self,
        sides: &mut [Interval<T>],
        proves: &mut dyn FnMut(&[Interval<T>]) -> bool,
    ) {
        self.moving.clear();
        for (dimension, (side, limit)) in sides.iter().zip(&self.limits).enumerate() {
            let step = first_step(side, limit);
            self.moving.extend([Down, Up].map(|side| Face {
                dimension,
                side,
                step,
                has_moved: false,
                refinements: 0,
            }));
        }
        for _ in 0..ROUNDS {
            self.moving
                .retain_mut(|face| face.advance(sides, &self.limits, proves));
        }
    }
}

/// Half of the side's width, or some other length of the right order if that is 0 or infinite.
fn first_step<T: Scalar>(side: &Interval<T>, limit: &Interval<T>) -> f64 {
    let lengths = [
        side.width().to_f64(Up) / 2.0,
        limit.width().to_f64(Up) / 16.0,
    ];
    let usable = |length: &f64| *length > 0.0 && length.is_finite();
    lengths.into_iter().find(usable).unwrap_or(1.0)
}

impl Face {
    /// Tries one slab. Returns whether another is worth trying.
    fn advance<T: Scalar>(
        &mut self,
        sides: &mut [Interval<T>],
        limits: &[Interval<T>],
        proves: &mut dyn FnMut(&[Interval<T>]) -> bool,
    ) -> bool {
        let before = sides[self.dimension].clone();
        let step = T::from_f64(self.step, before.precision(), Up);
        let slab = match self.side {
            Down => Interval::new(before.lo().sub_round(&step, Down), before.lo()),
            Up => Interval::new(before.hi(), before.hi().add_round(&step, Up)),
        };
        let slab = slab.intersection(&limits[self.dimension]);
        if slab.is_subset(&before) {
            return false;
        }
        self.step = self.step.min(slab.width().to_f64(Up));
        let grown = before.hull(&slab);
        sides[self.dimension] = slab;
        let is_proved = proves(sides);
        sides[self.dimension] = if is_proved { grown } else { before };
        self.has_moved |= is_proved;
        if is_proved && self.refinements == 0 {
            self.step *= 2.0;
            return true;
        }
        self.step /= if self.has_moved { 2.0 } else { 4.0 };
        self.refinements += 1;
        self.refinements < REFINEMENTS + u8::from(self.has_moved)
    }
}
