//! Boxes, balls, capsules and cylinders, in one form.

use geost_interval::Interval;

use crate::motion::Motion;
use crate::number::{Real, Vector};

/// The points within `radius` of a box called the core: a box, ball, capsule or cylinder.
#[derive(Clone, Debug)]
pub struct Rounded {
    pub low: Vector,
    pub high: Vector,
    /// Evidently zero, or positive; and then the core is a point or a segment.
    pub radius: Real,
    /// The axis of a cylinder, along which the radius does not reach.
    pub flat: Option<usize>,
    /// Whether the core is known to be a point.
    pub is_point: bool,
}

impl Rounded {
    pub(crate) fn cuboid(low: Vector, high: Vector) -> Self {
        Self {
            low,
            high,
            radius: Real::ZERO,
            flat: None,
            is_point: false,
        }
    }

    /// A point if the radius is evidently zero.
    pub(crate) fn ball(centre: Vector, radius: Real) -> Self {
        Self {
            low: centre.clone(),
            high: centre,
            radius,
            flat: None,
            is_point: true,
        }
    }

    pub(crate) fn is_ball(&self) -> bool {
        self.is_point && self.flat.is_none()
    }

    pub(crate) fn is_round_along(&self, axis: usize) -> bool {
        !self.radius.is_evidently_zero() && self.flat != Some(axis)
    }

    /// How far it reaches beyond its core along an axis.
    pub(crate) fn reach(&self, axis: usize) -> &Real {
        static NONE: Real = Real::ZERO;
        if self.flat == Some(axis) {
            &NONE
        } else {
            &self.radius
        }
    }

    pub(crate) fn core(&self) -> impl Iterator<Item = Interval> {
        self.low
            .iter()
            .zip(self.high.iter())
            .map(|(low, high)| low.enclosure().hull(&high.enclosure()))
    }

    /// Its shadow along an axis.
    pub(crate) fn without(&self, axis: usize) -> Self {
        let flat = self
            .flat
            .filter(|&flat| flat != axis)
            .map(|flat| flat - usize::from(flat > axis));
        let (low, high) = (self.low.without(axis), self.high.without(axis));
        let is_point = (&high - &low).iter().all(Real::is_evidently_zero);
        Self {
            low,
            high,
            radius: self.radius.clone(),
            flat,
            is_point,
        }
    }

    /// Its image, if that lies along the axes too.
    pub(crate) fn moved(&self, motion: &Motion) -> Option<Self> {
        if self.is_ball() {
            return Some(Self::ball(motion.point(&self.low), self.radius.clone()));
        }
        let mut image = Self {
            low: motion.point(&self.low),
            high: motion.point(&self.high),
            radius: self.radius.clone(),
            ..*self
        };
        for axis in 0..self.low.len() {
            let (source, reversed) = motion.turn.source(axis)?;
            if reversed {
                std::mem::swap(&mut image.low[axis], &mut image.high[axis]);
            }
            if self.flat == Some(source) {
                image.flat = Some(axis);
            }
        }
        Some(image)
    }
}
