//! The shapes that solids are made of.

use std::any::Any;
use std::sync::{Arc, OnceLock};

use geost_expr::{Expr, Tape};
use geost_interval::{Interval, Scalar};
use geost_shape::AXIS_NAMES;

use crate::motion::{Bounds, Motion};
use crate::number::{Decision, Real, Undecided, Vector};
use crate::planar::Area;

pub enum Primitive {
    Rounded(Rounded),
    Ellipsoid(Ellipsoid),
    Outline(Area),
    Implicit(Implicit),
}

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

/// Along the axes.
#[derive(Clone, Debug)]
pub struct Ellipsoid {
    pub centre: Vector,
    pub radii: Vector,
}

/// The points `origin + p` where `function(p)` is defined and has the sign that `sense` asks for.
pub struct Implicit {
    pub function: Expr,
    pub origin: Vector,
    pub sense: Sense,
    /// Whether it is known to have a value at all points but a set of no volume.
    pub has_thin_gaps: bool,
    pub tape: OnceLock<Option<Arc<dyn Any + Send + Sync>>>,
}

/// Which values of a function count as inside.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Sense {
    /// Positive values do, or else negative ones.
    pub positive: bool,
    /// Whether zero does. `None` if the zeros fill no volume, so that it does not matter.
    pub zero: Option<bool>,
    /// Whether points without a value do.
    pub undefined: bool,
}

impl Sense {
    /// For a function that is defined everywhere and has no flat patch of zeros.
    pub(crate) const NEGATIVE: Self = Self {
        positive: false,
        zero: None,
        undefined: false,
    };

    pub(crate) fn flipped_if(self, flip: bool) -> Self {
        Self {
            positive: self.positive ^ flip,
            zero: self.zero.map(|zero| zero ^ flip),
            undefined: self.undefined ^ flip,
        }
    }
}

impl Primitive {
    pub(super) fn bounds(&self) -> Bounds {
        let around =
            |range: Interval, radius: &Real| range + radius.enclosure() * Interval::new(-1.0, 1.0);
        match self {
            Self::Rounded(rounded) => rounded
                .core()
                .enumerate()
                .map(|(axis, range)| around(range, rounded.reach(axis)))
                .collect(),
            Self::Ellipsoid(Ellipsoid { centre, radii }) => centre
                .iter()
                .zip(radii.iter())
                .map(|(centre, radius)| around(centre.enclosure(), radius))
                .collect(),
            Self::Outline(area) => area.index().bounds().into_iter().collect(),
            Self::Implicit(implicit) => implicit.origin.iter().map(|_| Interval::ENTIRE).collect(),
        }
    }

    pub(super) fn area(&self) -> Decision<Area> {
        match self {
            Self::Rounded(rounded) => Ok(Area::of_rounded(rounded)),
            Self::Outline(area) => Ok(area.clone()),
            Self::Ellipsoid(_) | Self::Implicit(_) => Err(Undecided),
        }
    }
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

impl Ellipsoid {
    pub(crate) fn ball(centre: Vector, radius: &Real) -> Self {
        Self {
            radii: centre.map(|_| radius.clone()),
            centre,
        }
    }

    /// Its image, if that lies along the axes too.
    pub(crate) fn moved(&self, motion: &Motion) -> Option<Self> {
        let radii =
            (0..self.radii.len()).map(|axis| Some(self.radii[motion.turn.source(axis)?.0].clone()));
        Some(Self {
            radii: radii.collect::<Option<_>>()?,
            centre: motion.point(&self.centre),
        })
    }
}

impl Implicit {
    /// Compiled once: a solid serves one check, which works at one precision.
    pub(crate) fn tape<T: Scalar>(&self, precision: T::Precision) -> Decision<Arc<Tape<T>>> {
        let compile = || {
            let tape =
                Tape::<T>::compile(&self.function, &AXIS_NAMES[..self.origin.len()], precision);
            Some(Arc::new(tape.ok()?) as Arc<dyn Any + Send + Sync>)
        };
        self.tape
            .get_or_init(compile)
            .clone()
            .ok_or(Undecided)?
            .downcast()
            .or(Err(Undecided))
    }
}
