//! Distances to an ellipsoid.

use geost_interval::{Interval, Round, Scalar};

use super::Side;
use crate::numbers::{Point, Vector, ends, exact, least, length, middles, minus, most, sum};
use crate::tuning;

#[derive(Debug)]
pub struct Ellipsoid<T: Scalar> {
    pub centre: Vector<T>,
    pub radii: Vector<T>,
}

impl<T: Scalar> Ellipsoid<T> {
    /// The radii that leave the least room on `side`.
    pub fn rough_radii(&self, side: Side) -> Point {
        self.radii
            .iter()
            .map(|radius| ends(radius)[usize::from(side == Side::Outside)])
            .collect()
    }

    /// Every Lagrange multiplier `t > -min(a²)` gives the lower bound `t (Σ p²/(a² + t) - 1)` on the
    /// squared distance to the surface. It can be positive only outside for `t > 0`, and only
    /// inside for `t < 0`. So doubles may choose `t`.
    pub(super) fn depth(&self, point: &[Interval<T>], side: Side) -> T {
        let precision = point[0].precision();
        let one = exact::<T>(1.0, precision);
        let offset = minus(point, &self.centre);
        let rough = multiplier(&self.rough_radii(side), &middles(&offset));
        if (rough > 0.0) == (side == Side::Outside) {
            let multiplier = exact(rough, precision);
            let shifted: Vector<T> = self.radii.iter().map(|a| a.sqr() + &multiplier).collect();
            if shifted.iter().all(|value| least(value).above_zero()) {
                let terms = offset
                    .iter()
                    .zip(&shifted)
                    .map(|(p, shifted)| p.sqr() / shifted);
                let squared = least(&(multiplier * (sum(terms, precision) - &one)));
                if squared.above_zero() {
                    return squared.sqrt_round(Round::Down);
                }
            }
        }
        // Otherwise the surface is no farther than where the ray from the centre meets it.
        let ratios: Vector<T> = offset.iter().zip(&self.radii).map(|(p, a)| p / a).collect();
        if !self
            .radii
            .iter()
            .chain([&length(&ratios)])
            .all(|value| least(value).above_zero())
        {
            return T::neg_infinity(precision);
        }
        most(&(length(&offset) * (&one - length(&ratios).recip()).abs())).negated()
    }
}

/// The `t` for which `a² p / (a² + t)` is the point of the surface nearest to `p`.
pub(crate) fn multiplier(radii: &[f64], point: &[f64]) -> f64 {
    let shortest = radii.iter().copied().fold(f64::INFINITY, f64::min);
    let axes = || radii.iter().zip(point);
    // From a start on the left of the root, Newton's steps on the secular equation rise to it.
    let pole = -shortest * shortest * (1.0 - 1e-12);
    let mut t = axes().map(|(a, p)| a * (p.abs() - a)).fold(pole, f64::max);
    for _ in 0..tuning::ELLIPSOID_STEPS {
        let (mut squared, mut slope) = (0.0, 0.0);
        for (a, p) in axes() {
            let inverse = (a * a + t).recip();
            let term = (a * p * inverse).powi(2);
            squared += term;
            slope += term * inverse;
        }
        let excess = squared.sqrt() - 1.0;
        if excess.is_nan() || excess <= 1e-15 {
            break;
        }
        t += excess * squared / slope;
    }
    t
}
