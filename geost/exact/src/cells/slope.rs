//! The half-spaces of a cell, and the floats that guess at points and bounds in them.

use super::{dot, length};
use crate::number::Floats;

/// Half-spaces that hem in one side of a surface. Points are offsets from the cell's centre.
#[derive(Clone)]
pub(super) struct Slope {
    pub normal: Floats,
    /// The side lies within `normal·p <= outer`.
    pub outer: f64,
    /// It holds about all of `normal·p < inner`.
    pub inner: f64,
    /// What each axis adds to the difference between the two.
    pub errors: Floats,
    /// Whether the function is strictly monotone along some axis, so that its zeros are thin.
    pub is_steep: bool,
}

pub(super) fn clamped(point: impl Iterator<Item = f64>, limits: &[f64]) -> Floats {
    point
        .zip(limits)
        .map(|(entry, &limit)| entry.min(limit).max(-limit))
        .collect()
}

/// The point of a box with `normal·p <= level` that is nearest to `point`; if there is none, one
/// just outside the box.
///
/// It is `point - t·normal`, clamped, for some `t >= 0`, and its height is piecewise linear in `t`.
pub(super) fn projected(point: &[f64], limits: &[f64], normal: &[f64], level: f64) -> Floats {
    let at = |step: f64| {
        clamped(
            point
                .iter()
                .zip(normal)
                .map(|(entry, along)| entry - step * along),
            limits,
        )
    };
    let (mut above, mut below) = ((0.0, dot(normal, &at(0.0)) - level), (f64::INFINITY, 0.0));
    if above.1 <= 0.0 {
        return at(0.0);
    }
    let bends = (0..point.len()).flat_map(|axis| {
        [-1.0, 1.0].map(|side| (point[axis] + side * limits[axis]) / normal[axis])
    });
    for step in bends {
        if above.0 < step && step < below.0 {
            let height = dot(normal, &at(step)) - level;
            *(if height > 0.0 { &mut above } else { &mut below }) = (step, height);
        }
    }
    if below.0.is_finite() {
        return at(above.0 + (below.0 - above.0) * above.1 / (above.1 - below.1));
    }
    let rest = above.1 / dot(normal, normal).max(f64::MIN_POSITIVE);
    at(above.0)
        .iter()
        .zip(normal)
        .map(|(entry, along)| entry - rest * along)
        .collect()
}

/// For a point outside either half-space, the nearest on the edge where both are `inset` deep.
pub(super) fn onto_edge(point: &[f64], edge: [&Slope; 2], inset: f64) -> Option<Floats> {
    let lengths = edge.map(|slope| length(&slope.normal));
    let heights = [0, 1]
        .map(|side| (dot(&edge[side].normal, point) - edge[side].inner) / lengths[side] + inset);
    if heights.iter().all(|height| *height <= 0.5 * inset) {
        return None;
    }
    let cosine = dot(&edge[0].normal, &edge[1].normal) / lengths[0] / lengths[1];
    let step = |side: usize| {
        (heights[side] - cosine * heights[1 - side]) / (1.0 - cosine * cosine) / lengths[side]
    };
    let steps = [step(0), step(1)];
    let moved = |axis: usize| {
        point[axis] - steps[0] * edge[0].normal[axis] - steps[1] * edge[1].normal[axis]
    };
    (steps.iter().all(|step| step.is_finite())).then(|| (0..point.len()).map(moved).collect())
}

/// For any `λⱼ >= 0`, `direction·p` is at most `Σⱼ λⱼ·outerⱼ + Σᵢ |directionᵢ - Σⱼ λⱼ·normalⱼᵢ|·radiusᵢ`.
/// The least such bound is at zero or where as many terms vanish as there are half-spaces, of which
/// there are two at most. Gives those `λ` and about that bound.
pub(super) fn best_multipliers(
    slopes: &[&Slope],
    radii: &[f64],
    direction: &[f64],
) -> ([f64; 2], f64) {
    let bound = |multipliers: [f64; 2]| {
        let weighed = || slopes.iter().zip(multipliers);
        let term = |axis: usize| {
            let rest = weighed().fold(direction[axis], |rest, (slope, multiplier)| {
                rest - multiplier * slope.normal[axis]
            });
            rest.abs() * radii[axis]
        };
        let level: f64 = weighed()
            .map(|(slope, multiplier)| multiplier * slope.outer)
            .sum();
        level + (0..radii.len()).map(term).sum::<f64>()
    };
    let mut best = ([0.0; 2], bound([0.0; 2]));
    let mut consider = |multipliers: [f64; 2]| {
        if multipliers.iter().all(|multiplier| *multiplier >= 0.0) {
            let bound = bound(multipliers);
            if bound < best.1 && bound.is_finite() {
                best = (multipliers, bound);
            }
        }
    };
    for i in 0..radii.len() {
        match slopes {
            [only] => consider([direction[i] / only.normal[i], 0.0]),
            [Slope { normal: a, .. }, Slope { normal: b, .. }] => (0..i).for_each(|j| {
                let minor = |u: &[f64], v: &[f64]| u[i] * v[j] - u[j] * v[i];
                consider([minor(direction, b), minor(a, direction)].map(|part| part / minor(a, b)));
            }),
            _ => {}
        }
    }
    best
}
