//! Small helpers on intervals, which conclude, and on doubles, which propose.

pub use geost_collide::{dot, norm};
use geost_expr::Expr;
use geost_interval::{Interval, Round, Scalar};
use smallvec::SmallVec;

/// A point known to lie in a box.
pub type Vector<T> = SmallVec<[Interval<T>; 3]>;

/// A point in doubles. Nothing may be concluded from how it was computed.
pub(super) type Point = SmallVec<[f64; 3]>;

/// The ranges of one item: position, then the free angle, then the start.
pub type PoseBox<T> = SmallVec<[Interval<T>; 4]>;

/// A lower bound that proves nothing when the computation was undefined, unlike `lo()`.
#[inline]
pub fn least<T: Scalar>(value: &Interval<T>) -> T {
    match value.bounds() {
        Some((lo, _)) => lo.clone(),
        None => T::neg_infinity(value.precision()),
    }
}

/// An upper bound that proves nothing when the computation was undefined, unlike `hi()`.
#[inline]
pub fn most<T: Scalar>(value: &Interval<T>) -> T {
    match value.bounds() {
        Some((_, hi)) => hi.clone(),
        None => T::infinity(value.precision()),
    }
}

/// Encloses a double.
#[inline]
pub fn exact<T: Scalar>(value: f64, precision: T::Precision) -> Interval<T> {
    Interval::from_f64_bounds(value, value, precision)
}

pub(super) fn exact_point<T: Scalar>(point: &[f64], precision: T::Precision) -> Vector<T> {
    point.iter().map(|&value| exact(value, precision)).collect()
}

/// Encloses an expression that has no variable.
pub fn constant<T: Scalar>(value: &Expr, precision: T::Precision) -> Interval<T> {
    match value.as_rational() {
        Some(value) => Interval::from_rational(value, precision),
        None => value
            .enclose(precision)
            .unwrap_or_else(|| Interval::entire(precision)),
    }
}

/// A scalar as a double, rounded down.
#[inline]
pub fn float<T: Scalar>(value: &T) -> f64 {
    value.to_f64(Round::Down)
}

/// The bounds as doubles, rounded outward.
#[inline]
pub fn ends<T: Scalar>(range: &Interval<T>) -> [f64; 2] {
    [
        least(range).to_f64(Round::Down),
        most(range).to_f64(Round::Up),
    ]
}

/// About the midpoint.
#[inline]
pub fn middle<T: Scalar>(range: &Interval<T>) -> f64 {
    let [lo, hi] = ends(range);
    0.5 * lo + 0.5 * hi
}

/// About the width.
#[inline]
pub fn span<T: Scalar>(range: &Interval<T>) -> f64 {
    let [lo, hi] = ends(range);
    hi - lo
}

/// About the centre of a box.
#[inline]
pub fn middles<T: Scalar>(ranges: &[Interval<T>]) -> Point {
    ranges.iter().map(middle).collect()
}

#[inline]
pub(super) fn sum<T: Scalar>(
    terms: impl IntoIterator<Item = Interval<T>>,
    precision: T::Precision,
) -> Interval<T> {
    let total = terms.into_iter().reduce(|total, term| total + term);
    total.unwrap_or_else(|| exact(0.0, precision))
}

/// The length of a vector of at least one coordinate.
pub(super) fn length<T: Scalar>(vector: &[Interval<T>]) -> Interval<T> {
    sum(vector.iter().map(Interval::sqr), vector[0].precision()).sqrt()
}

#[inline]
pub(super) fn inner<T: Scalar>(left: &[Interval<T>], right: &[Interval<T>]) -> Interval<T> {
    sum(
        left.iter().zip(right).map(|(left, right)| left * right),
        left[0].precision(),
    )
}

pub(super) fn minus<T: Scalar>(left: &[Interval<T>], right: &[Interval<T>]) -> Vector<T> {
    left.iter()
        .zip(right)
        .map(|(left, right)| left - right)
        .collect()
}

/// `from + scale * direction`.
#[inline]
pub(super) fn along(from: &[f64], scale: f64, direction: &[f64]) -> Point {
    let mut point = Point::from_slice(from);
    point
        .iter_mut()
        .zip(direction)
        .for_each(|(value, step)| *value += scale * step);
    point
}

#[inline]
pub(super) fn scaled(vector: &[f64], scale: f64) -> Point {
    let mut point = Point::from_slice(vector);
    point.iter_mut().for_each(|value| *value *= scale);
    point
}

#[inline]
pub(super) fn squared_distance(left: &[f64], right: &[f64]) -> f64 {
    left.iter()
        .zip(right)
        .map(|(left, right)| (left - right) * (left - right))
        .sum()
}

#[inline]
pub(super) fn distance(left: &[f64], right: &[f64]) -> f64 {
    squared_distance(left, right).sqrt()
}

/// The vector scaled to length 1; the first axis if it has no direction.
pub(super) fn unit(vector: &[f64]) -> Point {
    match norm(vector) {
        size if size > 0.0 => scaled(vector, size.recip()),
        _ => axis_vector(vector.len(), 0, 1.0),
    }
}

/// The vector that is `sign` on one axis and 0 on the others.
#[inline]
pub fn axis_vector(dimensions: usize, axis: usize, sign: f64) -> Point {
    let mut vector = Point::from_elem(0.0, dimensions);
    vector[axis] = sign;
    vector
}

/// The entry with the greatest score. A NaN score never wins.
pub fn best_by<E>(
    entries: impl IntoIterator<Item = E>,
    mut score: impl FnMut(&E) -> f64,
) -> Option<(E, f64)> {
    let scored = entries.into_iter().map(|entry| {
        let score = score(&entry);
        (entry, score)
    });
    scored
        .filter(|(_, score)| !score.is_nan())
        .reduce(|best, next| if next.1 > best.1 { next } else { best })
}

/// Divides `slack` evenly among claims. What a small claim leaves goes to the others.
/// A claim that is met in full becomes `None`; the others are cut down to their share.
#[inline]
pub(super) fn share_out(mut slack: f64, claims: &[f64]) -> SmallVec<[Option<f64>; 3]> {
    let mut grants: SmallVec<[_; 3]> = SmallVec::from_elem(Some(0.0), claims.len());
    let mut open = claims.len();
    while open > 0 {
        let share = slack / open as f64;
        let before = open;
        for (grant, &claim) in grants
            .iter_mut()
            .zip(claims)
            .filter(|(grant, _)| grant.is_some())
        {
            *grant = Some(share);
            if claim < share {
                (*grant, slack, open) = (None, slack - claim, open - 1);
            }
        }
        if open == before {
            break;
        }
    }
    grants
}
