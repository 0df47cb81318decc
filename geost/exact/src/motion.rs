//! Rigid motions, from one frame to another.

use std::ops::{Add, Mul, Neg, Sub};
use std::sync::Arc;

use geost_expr::Expr;
use geost_expr::exact::ratio;
use geost_interval::{Interval, Rational, Scalar};
use geost_shape::AxisTurn;
use smallvec::SmallVec;

use super::number::{Decision, Floats, Real, Vector, cosine_of_degrees, sine_of_degrees};

/// A box: one range an axis.
pub type IntervalBox<T = f64> = SmallVec<[Interval<T>; 3]>;

/// A rotation, with coefficients of any kind of number.
#[derive(Clone, Debug)]
pub enum ExactRotation<N = Real> {
    /// No rotation.
    None,
    /// For each axis, the one that lands on it and whether that is reversed.
    Axes(SmallVec<[(u8, bool); 3]>),
    /// A rotation of the plane that takes no axis to an axis.
    Plane {
        /// The cosine of the angle.
        cosine: N,
        /// The sine of the angle.
        sine: N,
        /// The angle, if it is rational, so that two rotations compose exactly.
        degrees: Option<Arc<Rational>>,
    },
}

impl<N: Clone + Add<Output = N> + Sub<Output = N> + Mul<Output = N> + Neg<Output = N>>
    ExactRotation<N>
{
    pub(super) fn apply<Out: FromIterator<N>>(&self, vector: &[N]) -> Out {
        match self {
            Self::None => vector.iter().cloned().collect(),
            Self::Axes(sources) => {
                let entry = |axis: u8| vector[usize::from(axis)].clone();
                sources
                    .iter()
                    .map(|&(axis, reversed)| if reversed { -entry(axis) } else { entry(axis) })
                    .collect()
            }
            Self::Plane { cosine, sine, .. } => {
                let term = |factor: &N, axis: usize| factor.clone() * vector[axis].clone();
                [
                    term(cosine, 0) - term(sine, 1),
                    term(sine, 0) + term(cosine, 1),
                ]
                .into_iter()
                .collect()
            }
        }
    }
}

impl ExactRotation {
    pub(super) fn of_degrees(degrees: &Rational) -> Self {
        let (cosine, sine) = (cosine_of_degrees(degrees), sine_of_degrees(degrees));
        Self::planar(cosine, sine, Some(Arc::new(degrees.clone())))
    }

    /// A counter-clockwise rotation of the plane by a constant angle.
    pub fn of_angle(degrees: &Expr) -> Decision<Self> {
        if let Some(degrees) = degrees.as_rational() {
            return Ok(Self::of_degrees(degrees));
        }
        let radians = degrees * Expr::pi() / 180;
        Ok(Self::planar(
            Real::of(&radians.cos())?,
            Real::of(&radians.sin())?,
            None,
        ))
    }

    /// A rotation of space that takes axes to axes.
    pub fn of_axes(turn: AxisTurn) -> Self {
        Self::Axes(
            (0..3)
                .map(|axis| turn.source(axis))
                .map(|(axis, reversed)| (axis as u8, reversed))
                .collect(),
        )
    }

    fn planar(cosine: Real, sine: Real, degrees: Option<Arc<Rational>>) -> Self {
        let axes = |first, second| Self::Axes([first, second].into_iter().collect());
        match (cosine.double(), sine.double()) {
            (Some(1.0), _) => Self::None,
            (Some(-1.0), _) => axes((0, true), (1, true)),
            (_, Some(1.0)) => axes((1, true), (0, false)),
            (_, Some(-1.0)) => axes((1, false), (0, true)),
            _ => Self::Plane {
                cosine,
                sine,
                degrees,
            },
        }
    }

    pub(super) fn convert<N>(&self, number: impl Fn(&Real) -> N) -> ExactRotation<N> {
        match self {
            Self::None => ExactRotation::None,
            Self::Axes(sources) => ExactRotation::Axes(sources.clone()),
            Self::Plane { cosine, sine, .. } => ExactRotation::Plane {
                cosine: number(cosine),
                sine: number(sine),
                degrees: None,
            },
        }
    }

    /// The axis that lands on `axis` and whether it is reversed, if axes land on axes.
    pub(super) fn source(&self, axis: usize) -> Option<(usize, bool)> {
        match self {
            Self::None => Some((axis, false)),
            Self::Axes(sources) => Some((sources[axis].0.into(), sources[axis].1)),
            Self::Plane { .. } => None,
        }
    }

    pub(super) fn keeps_axes(&self) -> bool {
        !matches!(self, Self::Plane { .. })
    }

    /// In the plane. The section of a turn of space may be a mirror.
    pub(super) fn is_mirror(&self) -> bool {
        matches!(self, Self::Axes(sources) if (sources[0].0 == 1) ^ sources[0].1 ^ sources[1].1)
    }

    fn inverse(&self) -> Self {
        match self {
            Self::None => Self::None,
            Self::Axes(sources) => {
                let mut inverse = sources.clone();
                for (axis, &(source, reversed)) in (0..).zip(sources) {
                    inverse[usize::from(source)] = (axis, reversed);
                }
                Self::Axes(inverse)
            }
            Self::Plane {
                cosine,
                sine,
                degrees,
            } => Self::Plane {
                cosine: cosine.clone(),
                sine: -sine,
                degrees: degrees.as_ref().map(|degrees| Arc::new(-&**degrees)),
            },
        }
    }

    /// `first`, then this.
    fn after(&self, first: &Self) -> Self {
        match (self, first) {
            (Self::None, only) | (only, Self::None) => only.clone(),
            (Self::Axes(last), Self::Axes(first)) => {
                let through = |&(axis, reversed): &(u8, bool)| {
                    let (source, also) = first[usize::from(axis)];
                    (source, reversed ^ also)
                };
                Self::Axes(last.iter().map(through).collect())
            }
            (
                Self::Plane {
                    degrees: Some(a), ..
                },
                Self::Plane {
                    degrees: Some(b), ..
                },
            ) => Self::of_degrees(&ratio::add(a, b)),
            _ => {
                let halfway: Vector = first.apply(&[Real::ONE, Real::ZERO]);
                let image: Vector = self.apply(&halfway);
                Self::planar(image[0].clone(), image[1].clone(), None)
            }
        }
    }
}

/// Takes `p` to `turn·p + shift`.
#[derive(Clone, Debug)]
pub struct Motion {
    /// Applied first, about the origin.
    pub turn: ExactRotation,
    /// Applied second.
    pub shift: Vector,
}

impl Motion {
    /// The identity.
    pub fn none(dimensions: usize) -> Self {
        Self {
            turn: ExactRotation::None,
            shift: Vector::zero(dimensions),
        }
    }

    /// From this frame into `other`, when both are motions into one world.
    pub fn seen_from(&self, other: &Self) -> Self {
        let back = other.turn.inverse();
        Self {
            turn: back.after(&self.turn),
            shift: back.apply(&(&self.shift - &other.shift)),
        }
    }

    /// The same motion in intervals alone, which is quick and decides no exact contact.
    pub fn rough(&self) -> Self {
        Self {
            turn: self.turn.convert(Real::rough),
            shift: self.shift.rough(),
        }
    }

    pub(super) fn direction(&self, direction: &Vector) -> Vector {
        self.turn.apply(direction)
    }

    pub(super) fn point(&self, point: &Vector) -> Vector {
        self.direction(point) + &self.shift
    }

    /// About where a point lands.
    pub fn approximate(&self, point: &[f64]) -> Floats {
        let turned: Floats = self.turn.convert(Real::approximate).apply(point);
        turned
            .iter()
            .zip(self.shift.iter())
            .map(|(value, shift)| value + shift.approximate())
            .collect()
    }

    pub(super) fn enclosed<T: Scalar>(&self, precision: T::Precision) -> EnclosedMotion<T> {
        let enclose = |value: &Real| value.enclose(precision);
        EnclosedMotion {
            turn: self.turn.convert(enclose),
            shift: self.shift.iter().map(enclose).collect(),
        }
    }

    /// Holds the image of a box.
    pub fn bounds(&self, bounds: &[Interval]) -> IntervalBox {
        let mut image: IntervalBox = self.turn.convert(Real::enclosure).apply(bounds);
        for (range, shift) in image.iter_mut().zip(self.shift.iter()) {
            *range += shift.enclosure();
        }
        image
    }

    /// What is left when `axis` of the target, and the axis that lands on it, are dropped.
    pub(super) fn without(&self, axis: usize) -> Self {
        let mut turn = self.turn.clone();
        if let ExactRotation::Axes(sources) = &mut turn {
            let (dropped, _) = sources.remove(axis);
            sources
                .iter_mut()
                .filter(|(source, _)| *source > dropped)
                .for_each(|(source, _)| *source -= 1);
        }
        Self {
            turn,
            shift: self.shift.without(axis),
        }
    }
}

/// A motion in intervals.
pub(super) struct EnclosedMotion<T: Scalar> {
    turn: ExactRotation<Interval<T>>,
    shift: IntervalBox<T>,
}

impl<T: Scalar> EnclosedMotion<T> {
    pub(super) fn bounds(&self, bounds: &[Interval<T>]) -> IntervalBox<T> {
        let turned: IntervalBox<T> = self.turn.apply(bounds);
        turned
            .iter()
            .zip(&self.shift)
            .map(|(range, shift)| range + shift)
            .collect()
    }
}
