//! How far a solid reaches.

use geost_interval::{Interval, Scalar};

use super::{IntervalShape, Rounded};
use crate::numbers::{Vector, axis_vector, exact, exact_point, inner, least, length, most, sum};

impl<T: Scalar> Rounded<T> {
    fn support(&self, direction: &[Interval<T>]) -> Interval<T> {
        let corners = self.lo.iter().zip(&self.hi);
        let terms = corners
            .zip(direction)
            .map(|((lo, hi), part)| (lo * part).max(&(hi * part)));
        sum(terms, self.radius.precision()) + &self.radius
    }

    fn reach(&self) -> T {
        let farthest: Vector<T> = self
            .lo
            .iter()
            .zip(&self.hi)
            .map(|(lo, hi)| lo.abs().max(&hi.abs()))
            .collect();
        most(&(length(&farthest) + &self.radius))
    }
}

impl<T: Scalar> IntervalShape<T> {
    /// Holds the greatest value of `direction · p` in the solid, for a direction of length 1.
    /// The lower bound is −∞ where no closed form gives one.
    pub fn support(&self, direction: &[Interval<T>]) -> Interval<T> {
        let support = match self {
            Self::Rounded(rounded) => rounded.support(direction),
            Self::Cylinder {
                centre,
                radius,
                half_height,
            } => {
                inner(centre, direction)
                    + length(&direction[..2]) * radius
                    + direction[2].abs() * half_height
            }
            Self::Ellipsoid(ellipsoid) => {
                let stretched: Vector<T> = ellipsoid
                    .radii
                    .iter()
                    .zip(direction)
                    .map(|(a, part)| a * part)
                    .collect();
                // Along an axis the greatest term is exact, where a square root might not be.
                let terms = stretched.iter().map(Interval::abs);
                let longest = terms.clone().fold(stretched[0].abs(), |a, b| a.max(&b));
                let bracket = longest.hull(&sum(terms, longest.precision()));
                inner(&ellipsoid.centre, direction) + length(&stretched).intersection(&bracket)
            }
            Self::Outline(outline) => outline.support(direction),
            Self::Implicit(implicit) => {
                Interval::at_most(most(&implicit.bounds.support(direction)))
            }
            Self::Union(parts) => {
                let supports = parts.iter().map(|part| part.support(direction));
                let support = supports.reduce(|best, next| best.max(&next));
                support.unwrap_or_else(|| Interval::entire(direction[0].precision()))
            }
            Self::Cut { base, holes } => {
                let whole = base.support(direction);
                let intact = holes
                    .iter()
                    .all(|hole| most(&hole.support(direction)) < least(&whole));
                if intact {
                    whole
                } else {
                    Interval::at_most(most(&whole))
                }
            }
        };
        support
            .non_empty()
            .unwrap_or_else(|| Interval::entire(direction[0].precision()))
    }

    /// A box around the solid.
    pub fn bounds(&self, dimensions: usize, precision: T::Precision) -> Vector<T> {
        let reach = |axis, sign| {
            most(&self.support(&exact_point(
                &axis_vector(dimensions, axis, sign),
                precision,
            )))
        };
        let side = |axis| {
            let (lo, hi) = (reach(axis, -1.0).negated(), reach(axis, 1.0));
            Interval::new(lo.lesser(&hi), hi)
        };
        (0..dimensions).map(side).collect()
    }

    /// An upper bound on the distance from the origin.
    pub fn reach(&self, precision: T::Precision) -> T {
        match self {
            Self::Rounded(rounded) => rounded.reach(),
            Self::Cylinder {
                centre,
                radius,
                half_height,
            } => most(&length(&[
                length(&centre[..2]) + radius,
                centre[2].abs() + half_height,
            ])),
            Self::Ellipsoid(ellipsoid) => {
                let longest = ellipsoid
                    .radii
                    .iter()
                    .fold(exact(0.0, precision), |a, b| a.max(b));
                most(&(length(&ellipsoid.centre) + longest))
            }
            Self::Outline(outline) => outline.reach(precision),
            Self::Implicit(implicit) => implicit.bounds.reach(),
            Self::Union(parts) => (parts.iter()).fold(T::zero_at(precision), |reach, part| {
                reach.greater(&part.reach(precision))
            }),
            Self::Cut { base, .. } => base.reach(precision),
        }
    }
}
