//! Pairs of convex primitives in any dimension, side by side or one inside the other.

mod quadrics;
mod rounded;
mod sums;
mod support;

pub(super) use quadrics::{Directions, ellipsoid_and_ball, two_ellipsoids};
pub(super) use rounded::protrusion;
pub(super) use support::ConvexSum;

use super::motion::Motion;
use super::number::{Decision, Real, Undecided, Vector};
use super::pair::{Outcome, Pair};
use super::solid::{Ellipsoid, Primitive, Rounded};

/// `None` where another method may do better.
pub(super) fn judge(pair: Pair<'_>) -> Option<Outcome> {
    let ((first, outside), (second, other_outside)) =
        (pair.first.as_leaf()?, pair.second.as_leaf()?);
    let swapped = || {
        let mut applies = true;
        let outcome = pair.swapped(|pair| {
            judge(pair)
                .or_else(|| {
                    applies = false;
                    None
                })
                .unwrap_or(Err(Undecided))
        });
        applies.then_some(outcome)
    };
    if other_outside {
        return if outside { None } else { swapped() };
    }
    let proof = match (first, second) {
        (Primitive::Rounded(first), Primitive::Rounded(second)) => {
            match second.moved(pair.to_first) {
                Some(second) => match rounded::judge(pair, first, outside, &second) {
                    Some(outcome) => return Some(outcome),
                    None => by_sums(pair),
                },
                None if first.is_ball() => {
                    let first = first.moved(pair.to_second)?;
                    let in_second_frame = |pair| {
                        if outside {
                            rounded::judge(pair, &first, true, second)
                        } else {
                            rounded::judge(pair, second, false, &first)
                        }
                    };
                    return Some(
                        pair.swapped(|pair| in_second_frame(pair).unwrap_or(Err(Undecided))),
                    );
                }
                None => return None,
            }
        }
        (Primitive::Ellipsoid(first), Primitive::Rounded(second)) => {
            match second.moved(pair.to_first)? {
                second if second.flat.is_none() => {
                    let corner = if outside {
                        rounded::farthest(&second, &first.centre)
                    } else {
                        rounded::nearest(&second, &first.centre)
                    };
                    ellipsoid_and_ball(
                        pair,
                        first,
                        outside,
                        corner,
                        &(&second.radius + pair.clearance),
                    )
                }
                _ if outside => sums::inside(pair, first),
                _ => by_sums(pair),
            }
        }
        (Primitive::Rounded(first), Primitive::Ellipsoid(second)) if outside => {
            ellipsoid_inside(pair, first, second)
        }
        (Primitive::Rounded(_), Primitive::Ellipsoid(_)) => return swapped(),
        (Primitive::Ellipsoid(first), Primitive::Ellipsoid(second)) => {
            match (pair.clearance.is_evidently_zero(), outside) {
                (true, false) if sums::is_apart_along_an_axis(pair) => Ok(None),
                (true, _) => two_ellipsoids(pair, first, outside, second, pair.to_first),
                (false, false) => by_sums(pair),
                (false, true) => sums::inside(pair, first),
            }
        }
        _ => return None,
    };
    Some(match proof.ok()? {
        None => Ok(None),
        Some(directions) => pair.clash(|| ConvexSum::measure(pair, directions).unwrap_or_default()),
    })
}

fn by_sums(pair: Pair<'_>) -> Decision<Option<Directions>> {
    if sums::is_apart_along_an_axis(pair) {
        Ok(None)
    } else {
        sums::clash(pair)
    }
}

/// Within the flat walls by its support function, and within the round one as a quadric.
fn ellipsoid_inside(
    pair: Pair<'_>,
    outer: &Rounded,
    inner: &Ellipsoid,
) -> Decision<Option<Directions>> {
    let (dimensions, margin) = (inner.radii.len(), pair.clearance);
    let convex = ConvexSum::of_ellipsoid(inner).moved(pair.to_first);
    for axis in (0..dimensions).filter(|&axis| !outer.is_round_along(axis)) {
        let room = (&convex.centre[axis] - &outer.low[axis])
            .min(&(&outer.high[axis] - &convex.centre[axis]));
        if room.is_below(&(convex.reach(&Vector::along(axis, Real::ONE, dimensions)) + margin))? {
            return Ok(Some(Vec::new()));
        }
    }
    if outer.radius.is_evidently_zero() {
        return Ok(None);
    }
    let radius = &outer.radius - margin;
    if !radius.is_positive()? {
        return Ok(Some(Vec::new()));
    }
    let centre = rounded::nearest(outer, &convex.centre);
    let Some(axis) = outer.flat else {
        let clash = two_ellipsoids(
            pair,
            &Ellipsoid::ball(centre, &radius),
            true,
            inner,
            pair.to_first,
        )?;
        // Of a capsule, only the ball nearest to the centre was tried.
        return if outer.is_point || clash.is_none() {
            Ok(clash)
        } else {
            Err(Undecided)
        };
    };
    let inner = inner.moved(pair.to_first).ok_or(Undecided)?;
    let shadow = Ellipsoid {
        centre: inner.centre.without(axis),
        radii: inner.radii.without(axis),
    };
    let clash = two_ellipsoids(
        pair,
        &Ellipsoid::ball(centre.without(axis), &radius),
        true,
        &shadow,
        &Motion::none(dimensions - 1),
    )?;
    let lifted = |flat: &Vector| {
        flat[..axis]
            .iter()
            .chain([&Real::ZERO])
            .chain(&flat[axis..])
            .cloned()
            .collect()
    };
    Ok(clash.map(|directions| directions.iter().map(lifted).collect()))
}
