//! Products.
//!
//! A product is extreme at the corners of a box, so with one factor fixed the other has a single
//! largest interval, in closed form. Two free factors take three steps: propose an interval for
//! `x`, give `y` all that this leaves, and give `x` all that `y` leaves.

use geost_interval::Round::{self, Down, Up};
use geost_interval::{Interval, Scalar};

use super::Operand;
use super::operand::bound;

/// Inflates `x * y`.
pub(super) fn product<T: Scalar>(
    x: Operand<'_, T>,
    y: Operand<'_, T>,
    target: &Interval<T>,
) -> [Interval<T>; 2] {
    let y_box = if x.is_held() || y.is_held() {
        factor(y, x.anchor, target)
    } else {
        let proposal = propose(x, y, target);
        let feasible = factor(Operand::new(x.anchor, &proposal), y.anchor, target);
        factor(y, &feasible, target)
    };
    [factor(x, &y_box, target), y_box]
}

/// Inflates `x * held` for `x` alone. Quotients rounded inward are exactly maximal.
#[inline(always)]
pub(super) fn factor<T: Scalar>(
    x: Operand<'_, T>,
    held: &Interval<T>,
    target: &Interval<T>,
) -> Interval<T> {
    let (least, most) = (held.lo(), held.hi());
    let (lo, hi) = (target.lo(), target.hi());
    if least.above_zero() {
        let (lo, hi) = divided(&lo, &hi, &least, &most);
        x.between(&lo, &hi)
    } else if most.below_zero() {
        let (lo, hi) = divided(&lo, &hi, &most.negated(), &least.negated());
        x.between(&hi.negated(), &lo.negated())
    } else {
        factor_of_zero(x, &least, &most, target)
    }
}

/// The bounds of the `x` that every positive factor from `least` to `most` takes into `[lo, hi]`.
#[inline(always)]
fn divided<T: Scalar>(lo: &T, hi: &T, least: &T, most: &T) -> (T, T) {
    let end = |limit: &T, is_near_zero: bool, round| {
        if limit.is_finite() {
            limit.div_round(if is_near_zero { least } else { most }, round)
        } else {
            limit.clone()
        }
    };
    (end(lo, lo.above_zero(), Up), end(hi, hi.below_zero(), Down))
}

/// With a factor that holds 0, so does the target, and each sign of the factor limits `x` alone.
fn factor_of_zero<T: Scalar>(
    x: Operand<'_, T>,
    least: &T,
    most: &T,
    target: &Interval<T>,
) -> Interval<T> {
    let (mut lo, mut hi) = (x.area.lo(), x.area.hi());
    if most.above_zero() {
        let (from, to) = divided(&target.lo(), &target.hi(), most, most);
        (lo, hi) = (lo.greater(&from), hi.lesser(&to));
    }
    if least.below_zero() {
        let size = least.negated();
        let (from, to) = divided(&target.lo(), &target.hi(), &size, &size);
        (lo, hi) = (lo.greater(&to.negated()), hi.lesser(&from.negated()));
    }
    x.between(&lo, &hi)
}

/// A corner of the anchor moving outward: its coordinate at time `t` is `start + speed * t`.
#[derive(Clone, Copy)]
struct Ray {
    start: f64,
    speed: f64,
}

/// A balanced interval for `x`, in plain floats: all corners move outward together, and each side
/// of `x` stops when one of its two corners leaves the target.
fn propose<T: Scalar>(x: Operand<'_, T>, y: Operand<'_, T>, target: &Interval<T>) -> Interval<T> {
    // Slack is measured in `T`, since at high precision it is far below a double's resolution.
    let image = x.anchor * y.anchor;
    let below = distance(&image.lo(), &target.lo());
    let above = distance(&target.hi(), &image.hi());
    let scale = below.min(above).sqrt();
    let y_rays = [ray(y, Down, scale), ray(y, Up, scale)];
    let avoids_zero = !target.contains_zero();
    let end = |side: Round| {
        if avoids_zero && x.anchor.lo().above_zero() == (side == Down) {
            // Both factors shrink by one ratio. The quadratic would lose it if the target nears 0.
            let (least, now) = (target.mig().sqrt_round(Up), image.mig().sqrt_round(Up));
            let ratio = least.div_round(&now, Up);
            return bound(x.anchor, side).mul_round(&ratio, side.opposite());
        }
        let along = ray(x, side, scale);
        if along.speed == 0.0 {
            return bound(x.anchor, side);
        }
        let time = y_rays.iter().fold(f64::INFINITY, |time, across| {
            let slope = along.speed * across.start + across.speed * along.start;
            let bend = along.speed * across.speed;
            time.min(time_to_rise(bend, slope, above))
                .min(time_to_rise(-bend, -slope, below))
        });
        let travel = T::from_f64(along.speed * time, target.precision(), side);
        bound(x.anchor, side).add_round(&travel, side.opposite())
    };
    x.between(&end(Down), &end(Up))
}

/// `far - near` as a double, or infinity if either is infinite.
fn distance<T: Scalar>(far: &T, near: &T) -> f64 {
    far.sub_round(near, Down).to_f64(Down).min(f64::INFINITY)
}

/// Factors far from 0 grow by the same ratio, which gives the largest box. Near 0, where no ratio
/// can be told, they grow by the same length.
fn ray<T: Scalar>(operand: Operand<'_, T>, side: Round, scale: f64) -> Ray {
    let (anchor, area) = (bound(operand.anchor, side), bound(operand.area, side));
    let start = anchor.to_f64(side);
    if anchor == area {
        return Ray { start, speed: 0.0 };
    }
    let room = distance(&area, &anchor);
    let size = start.abs() + room.abs().min(scale);
    let size = if size > 0.0 { size } else { 1.0 };
    Ray {
        start,
        speed: size.copysign(room),
    }
}

/// The first `t >= 0` after which `bend * t^2 + slope * t` exceeds `slack`.
fn time_to_rise(bend: f64, slope: f64, slack: f64) -> f64 {
    if slack == f64::INFINITY || (bend <= 0.0 && slope <= 0.0) {
        return f64::INFINITY;
    }
    let discriminant = slope * slope + 4.0 * bend * slack;
    if discriminant < 0.0 {
        f64::INFINITY
    } else if slope > 0.0 {
        2.0 * slack / (slope + discriminant.sqrt())
    } else {
        (discriminant.sqrt() - slope) / (2.0 * bend)
    }
}
