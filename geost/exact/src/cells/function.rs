//! The functions whose signs bound a solid, over boxes.

use std::sync::Arc;

use geost_expr::{Scratch, Tape};
use geost_interval::{Interval, Scalar};

use crate::motion::IntervalBox;
use crate::number::{Real, Vector};
use crate::planar::Curve;
use crate::solid::{Ellipsoid, Rounded};

/// `Σ (squareᵢ·dᵢ² + linearᵢ·dᵢ) + constant`, where `d` is the offset from the box `low..high`.
pub(super) struct Quadratic<N = Real> {
    /// For each axis: low, high, square and linear.
    axes: Vec<[N; 4]>,
    constant: N,
}

impl Quadratic {
    pub(super) fn of_rounded(solid: &Rounded) -> Self {
        let axis = |axis: usize| match solid.is_round_along(axis) {
            true => [
                solid.low[axis].clone(),
                solid.high[axis].clone(),
                Real::ONE,
                Real::ZERO,
            ],
            false => [Real::ZERO; 4],
        };
        Self {
            axes: (0..solid.low.len()).map(axis).collect(),
            constant: -solid.radius.square(),
        }
    }

    pub(super) fn of_ellipsoid(Ellipsoid { centre, radii }: &Ellipsoid) -> Self {
        Self::about(
            centre,
            &radii.map(|radius| Real::ONE / radius.square()),
            &Vector::zero(radii.len()),
            -Real::ONE,
        )
    }

    /// Negative to the left of the curve's carrier.
    pub(super) fn of_curve(curve: &Curve) -> Self {
        let Curve { middle, bulge, .. } = curve;
        Self::about(
            middle,
            &middle.map(|_| bulge.clone()),
            &curve.rightward(middle),
            curve.side(middle),
        )
    }

    fn about(centre: &Vector, square: &Vector, linear: &Vector, constant: Real) -> Self {
        let axis =
            |axis: usize| [centre, centre, square, linear].map(|vector| vector[axis].clone());
        Self {
            axes: (0..centre.len()).map(axis).collect(),
            constant,
        }
    }

    pub(super) fn is_same(&self, other: &Self) -> bool {
        let pairs = || {
            self.axes
                .iter()
                .flatten()
                .zip(other.axes.iter().flatten())
                .chain([(&self.constant, &other.constant)])
        };
        pairs().all(|(a, b)| !a.enclosure().is_disjoint(&b.enclosure()))
            && pairs().all(|(a, b)| (a - b).is_zero() == Ok(true))
    }

    pub(super) fn enclosed<T: Scalar>(&self, precision: T::Precision) -> Function<T> {
        let axes = self
            .axes
            .iter()
            .map(|axis| axis.each_ref().map(|value| value.enclose(precision)));
        Function::Quadratic(Quadratic {
            axes: axes.collect(),
            constant: self.constant.enclose(precision),
        })
    }
}

pub(super) enum Function<T: Scalar> {
    Quadratic(Quadratic<Interval<T>>),
    Formula {
        tape: Arc<Tape<T>>,
        has_thin_gaps: bool,
        origin: IntervalBox<T>,
    },
}

/// What a function does on a box.
pub(super) struct Behaviour {
    /// Holds every value that it has there.
    pub range: Interval,
    /// At all points but a set of no volume.
    pub is_defined: bool,
    /// Holds its slopes, if it is defined and has finite slopes throughout.
    pub gradient: Option<IntervalBox>,
}

impl<T: Scalar> Function<T> {
    pub(super) fn on(
        &self,
        bounds: &[Interval<T>],
        with_gradient: bool,
        scratch: &mut Scratch<T>,
    ) -> Behaviour {
        match self {
            Self::Quadratic(Quadratic { axes, constant }) => {
                let (mut range, mut gradient) = (constant.clone(), IntervalBox::new());
                for ([low, high, square, linear], coordinate) in axes.iter().zip(bounds) {
                    // The offset from the nearest point of a range, with each end used once.
                    let offset = (coordinate - high).max(
                        &(coordinate - low).min(&Interval::point(T::zero_at(low.precision()))),
                    );
                    range = range + square * &offset.sqr() + linear * &offset;
                    gradient.extend(
                        with_gradient.then(|| (square * &(&offset + &offset) + linear).to_f64()),
                    );
                }
                Behaviour {
                    range: range.to_f64(),
                    is_defined: true,
                    gradient: with_gradient.then_some(gradient),
                }
            }
            Self::Formula {
                tape,
                origin,
                has_thin_gaps,
            } => {
                let local: IntervalBox<T> = bounds
                    .iter()
                    .zip(origin)
                    .map(|(range, origin)| range - origin)
                    .collect();
                if with_gradient {
                    let mut gradient = local.clone();
                    if let Some(range) = tape.generalized_gradient(&local, &mut gradient, scratch) {
                        let gradient = Some(gradient.iter().map(Interval::to_f64).collect());
                        return Behaviour {
                            range: range.to_f64(),
                            is_defined: true,
                            gradient,
                        };
                    }
                }
                let defined = tape.evaluate_defined(&local, scratch);
                let is_defined = defined.is_some() || *has_thin_gaps;
                Behaviour {
                    range: defined
                        .unwrap_or_else(|| tape.evaluate(&local, scratch))
                        .to_f64(),
                    is_defined,
                    gradient: None,
                }
            }
        }
    }
}
