//! The axes of a paving: when a box is narrow, and where it is cut.

use std::f64::consts::FRAC_1_SQRT_2;

use geost_interval::Round::{self, Down, Up};
use geost_interval::{Interval, Scalar};

use super::{PaverError, tuning};

/// One dimension of a paving.
///
/// Every cut falls on a binary grid, so the ends of the boxes are doubles with short decimals.
#[derive(Clone, Debug)]
pub struct Axis {
    name: String,
    width: f64,
    weight: f64,
    /// A power of two.
    step: f64,
}

impl Axis {
    /// An axis along which undecided boxes are to be narrower than `width`.
    ///
    /// # Errors
    ///
    /// The width is out of range.
    pub fn new(name: impl Into<String>, width: f64) -> Result<Self, PaverError> {
        if !(1e-300..=1e300).contains(&width) {
            return Err(PaverError::Width);
        }
        Ok(Self {
            name: name.into(),
            width,
            weight: 1.0,
            step: f64::from_bits((width * tuning::GRID).to_bits() >> 52 << 52),
        })
    }

    /// An axis that only tells boxes apart, such as a listed angle. It is never cut, and is no
    /// factor of a volume.
    pub fn label(name: impl Into<String>) -> Self {
        Self {
            name: name.into(),
            width: f64::INFINITY,
            weight: 0.0,
            step: 0.0,
        }
    }

    /// A width for `side` that gives a picture of a set in so many dimensions.
    pub fn default_width(side: &Interval, dimension: usize) -> f64 {
        let parts = tuning::DEFAULT_PARTS[dimension.clamp(2, 4) - 2];
        let width = (side.width() / parts).max(side.mag() * tuning::LEAST_RELATIVE_WIDTH);
        if (1e-300..=1e300).contains(&width) {
            width
        } else {
            1.0
        }
    }

    /// Sets what one unit counts for, when the longest side of a box is chosen to be cut.
    #[must_use]
    pub fn weighted(self, weight: f64) -> Self {
        Self { weight, ..self }
    }

    /// As results spell it.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// What undecided boxes are narrower than. It is infinite for a label.
    pub fn width(&self) -> f64 {
        self.width
    }

    /// Whether it is a [`label`](Self::label).
    pub fn is_label(&self) -> bool {
        self.step == 0.0
    }

    /// The nearest point of the grid on one side. Far from 0, every double is one.
    #[inline]
    fn snap(&self, value: f64, round: Round) -> f64 {
        let steps = value / self.step;
        if steps.is_nan() || steps.abs() >= 1.0 / f64::EPSILON {
            return value;
        }
        let near = steps as i64 as f64 * self.step;
        match round {
            Down => near - f64::from(near > value) * self.step,
            Up => near + f64::from(near < value) * self.step,
        }
    }

    #[inline]
    pub(super) fn outward(&self, side: &Interval) -> Interval {
        Interval::new(self.snap(side.lo(), Down), self.snap(side.hi(), Up))
    }

    /// Like [`outward`](Self::outward), but the ends are beyond those of `side`.
    #[inline]
    pub(super) fn beyond(&self, side: &Interval) -> Interval {
        self.outward(&Interval::new(side.lo().next_down(), side.hi().next_up()))
    }

    pub(super) fn inward(&self, side: &Interval) -> Interval {
        Interval::new(self.snap(side.lo(), Up), self.snap(side.hi(), Down))
    }

    /// Halves a side. A half-line is cut ever farther out, by doubling.
    fn halves(&self, side: &Interval) -> Option<(Interval, Interval)> {
        let onward = |from: f64| {
            if from < 0.0 {
                0.0
            } else {
                (2.0 * from).clamp(1.0, f64::MAX)
            }
        };
        let cut = match (side.lo().is_finite(), side.hi().is_finite()) {
            (true, false) => onward(side.lo()),
            (false, true) => -onward(-side.hi()),
            _ => side.mid(),
        };
        side.split_at(self.snap(cut, Down))
            .or_else(|| side.split_at(cut))
    }

    /// The length of a side, in widths.
    #[inline]
    fn ratio(&self, side: &Interval) -> f64 {
        (side.hi() - side.lo()) / self.width
    }
}

/// Whether even the diagonal of the largest face is under the width. Where a boundary runs aslant
/// its boxes have the most volume, so that is where they are made smaller.
#[inline]
pub(super) fn is_narrow(axes: &[Axis], sides: &[Interval]) -> bool {
    let (mut first, mut second) = (0.0, 0.0_f64);
    for (axis, side) in axes.iter().zip(sides) {
        let ratio = axis.ratio(side);
        (first, second) = if ratio > first {
            (ratio, first)
        } else {
            (first, second.max(ratio))
        };
    }
    first * first + second * second < 1.0 - 4.0 * f64::EPSILON
}

/// The longest side that keeps the box from being narrow, and its halves.
pub(super) fn cut(axes: &[Axis], sides: &[Interval]) -> Option<(usize, (Interval, Interval))> {
    let mut best = (f64::NEG_INFINITY, None);
    for (index, (axis, side)) in axes.iter().zip(sides).enumerate() {
        let length = (side.hi() - side.lo()) * axis.weight;
        if axis.ratio(side) > 0.99 * FRAC_1_SQRT_2
            && length > best.0
            && let Some(halves) = axis.halves(side)
        {
            best = (length, Some((index, halves)));
        }
    }
    best.1
}

/// A bound on the volume of a box.
pub(super) fn volume(axes: &[Axis], sides: &[Interval], round: Round) -> f64 {
    let mut volume = 1.0;
    for (_, side) in axes.iter().zip(sides).filter(|(axis, _)| !axis.is_label()) {
        if side.is_point() {
            return 0.0;
        }
        // Zero times infinity is NaN, after an underflow. The bound is then 0.
        volume = volume
            .mul_round(&side.hi().sub_round(&side.lo(), round), round)
            .max(0.0);
    }
    volume
}
