//! Signed distances between boxes, balls, capsules and cylinders that lie along the same axes.

use crate::number::{Floats, Real, Vector};
use crate::pair::{Clash, Outcome, Pair};
use crate::solid::Rounded;

/// Both lie in the frame of the pair's first solid. `None` for cylinders across each other.
pub(super) fn judge(
    pair: Pair<'_>,
    first: &Rounded,
    outside: bool,
    second: &Rounded,
) -> Option<Outcome> {
    let distance = if outside {
        -protrusion(first, second)
    } else {
        distance(first, second)?
    };
    Some(distance.is_below(pair.clearance).and_then(|too_near| {
        if !too_near {
            return Ok(None);
        }
        pair.clash(|| Clash {
            amount: (pair.clearance - distance).estimate(),
            point: if outside {
                outermost(first, second)
            } else {
                between(first, second)
            },
        })
    }))
}

/// From a box to a point that lies beyond its faces by these amounts; negative inside.
fn beyond(excess: impl Iterator<Item = Real> + Clone) -> Real {
    let mut entries = excess.clone();
    let first = entries.next().unwrap_or(Real::ZERO);
    if entries.clone().next().is_none() {
        return first;
    }
    let greatest = entries.fold(first, |most, entry| most.max(&entry));
    excess
        .map(|entry| entry.max(&Real::ZERO))
        .collect::<Vector>()
        .length()
        + greatest.min(&Real::ZERO)
}

/// The same for a box that is rounded by `radius` across the `flat` axis.
fn beyond_cylinder(excess: &Vector, flat: usize, radius: &Real) -> Real {
    beyond(
        [
            beyond(excess.without(flat).iter().cloned()) - radius,
            excess[flat].clone(),
        ]
        .into_iter(),
    )
}

fn distance(first: &Rounded, second: &Rounded) -> Option<Real> {
    if first.is_ball() && second.is_ball() {
        return Some((&first.low - &second.low).length() - (&first.radius + &second.radius));
    }
    let excess = (&first.low - &second.high).zip(&(&second.low - &first.high), Real::max);
    let radii = |of_cylinders: bool| -> Real {
        [first, second]
            .iter()
            .filter(|solid| solid.flat.is_some() == of_cylinders)
            .map(|solid| solid.radius.clone())
            .sum()
    };
    let cores = match (first.flat, second.flat) {
        (Some(a), Some(b)) if a != b => return None,
        (Some(flat), _) | (_, Some(flat)) => beyond_cylinder(&excess, flat, &radii(true)),
        (None, None) => beyond(excess.iter().cloned()),
    };
    Some(cores - radii(false))
}

/// How far `inner` sticks out of `outer`; if negative, its distance from the wall.
pub(crate) fn protrusion(outer: &Rounded, inner: &Rounded) -> Real {
    let excess = (&outer.low - &inner.low).zip(&(&inner.high - &outer.high), Real::max);
    let axes = 0..excess.len();
    let walls = axes
        .clone()
        .filter(|&axis| !outer.is_round_along(axis))
        .map(|axis| &excess[axis] + inner.reach(axis));
    let round_wall = (!outer.radius.is_evidently_zero()).then(|| {
        let shared = axes
            .clone()
            .filter(|&axis| outer.is_round_along(axis) && inner.flat != Some(axis));
        let across = beyond(shared.map(|axis| excess[axis].clone())) + &inner.radius;
        let along = inner
            .flat
            .filter(|&axis| outer.is_round_along(axis))
            .map(|axis| excess[axis].clone());
        beyond([across].into_iter().chain(along)) - &outer.radius
    });
    walls
        .chain(round_wall)
        .reduce(|most, next| most.max(&next))
        .unwrap_or(Real::ZERO)
}

/// The point of the core that is nearest to `point`.
pub(super) fn nearest(solid: &Rounded, point: &Vector) -> Vector {
    if solid.is_point {
        return solid.low.clone();
    }
    point.zip(&solid.low, Real::max).zip(&solid.high, Real::min)
}

/// The corner of the core that is farthest from `point`, or a mirror image of it about `point`.
pub(super) fn farthest(solid: &Rounded, point: &Vector) -> Vector {
    let entry = |axis: usize| {
        let (low, high) = (&solid.low[axis], &solid.high[axis]);
        match (low + high).half().is_below(&point[axis]) {
            Ok(true) => low.clone(),
            Ok(false) => high.clone(),
            Err(_) => (&point[axis] - low).max(&(high - &point[axis])) + &point[axis],
        }
    };
    (0..point.len()).map(entry).collect()
}

/// About where two solids come nearest.
fn between(first: &Rounded, second: &Rounded) -> Floats {
    let (own, other) = (first.radius.approximate(), second.radius.approximate());
    let share = if own + other > 0.0 {
        own / (own + other)
    } else {
        0.5
    };
    let place = |(a, b): (geost_interval::Interval, geost_interval::Interval)| {
        let common = a.lo().max(b.lo()).midpoint(a.hi().min(b.hi()));
        let [from, to] = [a, b].map(|range| common.max(range.lo()).min(range.hi()));
        from + share * (to - from)
    };
    first.core().zip(second.core()).map(place).collect()
}

/// About where `inner` sticks out most.
fn outermost(outer: &Rounded, inner: &Rounded) -> Floats {
    let centre = |solid: &Rounded| (&solid.low + &solid.high).rough().map(Real::half);
    let corner = farthest(inner, &centre(outer)).rough();
    let outward = (&corner - nearest(outer, &corner)).approximate();
    let length = outward
        .iter()
        .map(|entry| entry * entry)
        .sum::<f64>()
        .sqrt();
    let along = |axis: usize, sign: f64| {
        let mut point = centre(inner);
        point[axis] = if sign < 0.0 {
            &inner.low[axis] - inner.reach(axis)
        } else {
            &inner.high[axis] + inner.reach(axis)
        };
        point
    };
    let axes = (0..corner.len()).flat_map(|axis| [along(axis, -1.0), along(axis, 1.0)]);
    let slanted = (0..corner.len()).map(|axis| {
        &corner[axis]
            + inner.reach(axis) * Real::from(outward[axis] / length.max(f64::MIN_POSITIVE))
    });
    let depth =
        |point: &Vector| protrusion(outer, &Rounded::ball(point.clone(), Real::ZERO)).approximate();
    let best = [slanted.collect()]
        .into_iter()
        .chain(axes)
        .max_by(|a, b| depth(a).total_cmp(&depth(b)));
    best.unwrap_or_default().approximate()
}
