//! The shapes that solids are made of.

use std::any::Any;
use std::sync::{Arc, OnceLock};

use geost_expr::{Expr, Tape};
use geost_interval::{Interval, Scalar};
use geost_shape::AXIS_NAMES;

use super::rounded::Rounded;
use crate::motion::{IntervalBox, Motion};
use crate::number::{Decision, Real, Undecided, Vector};
use crate::planar::Area;

pub enum Primitive {
    Rounded(Rounded),
    Ellipsoid(Ellipsoid),
    Outline(Area),
    Implicit(Implicit),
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
    pub(super) fn bounds(&self) -> IntervalBox {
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
