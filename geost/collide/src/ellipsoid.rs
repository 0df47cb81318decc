//! Distances to axis-aligned ellipsoids and to their Minkowski sums, in any dimension.
//!
//! The nearest point comes from a Lagrange multiplier, as in Eberly, *Distance from a Point to an
//! Ellipse, an Ellipsoid, or a Hyperellipsoid*.

use crate::vector::{Vector, dot, norm};

/// How far an ellipsoid with these semi-axes reaches in `direction`.
pub fn reach(radii: &[f64], direction: &[f64]) -> f64 {
    radii
        .iter()
        .zip(direction)
        .map(|(radius, part)| (radius * part).powi(2))
        .sum::<f64>()
        .sqrt()
}

/// The direction that best separates `point` from the sum of one or two ellipsoids, and the signed
/// distance along it. The direction has no negative entry, and none where `point` is negative.
pub fn separation(point: &[f64], first: &[f64], second: &[f64]) -> (f64, Vector) {
    let distance_along =
        |normal: &[f64]| dot(normal, point) - reach(first, normal) - reach(second, normal);
    if first.is_empty() || second.is_empty() {
        let squares: Vector = first
            .iter()
            .chain(second)
            .map(|radius| radius * radius)
            .collect();
        let normal = nearest_normal(point, &squares);
        return (distance_along(&normal), normal);
    }
    // Each round takes the ellipsoid that holds the sum and touches it in the present direction.
    let mut normal = unit(point.iter().map(|entry| entry.max(1e-9)).collect());
    for _ in 0..40 {
        let ratio = (reach(second, &normal) + 1e-9) / (reach(first, &normal) + 1e-9);
        let outer = |(a, b): (&f64, &f64)| a * a * (1.0 + ratio) + b * b * (1.0 + ratio.recip());
        let next = nearest_normal(
            point,
            &first.iter().zip(second).map(outer).collect::<Vector>(),
        );
        let change: f64 = next.iter().zip(&normal).map(|(a, b)| (a - b).abs()).sum();
        normal = next;
        if change < 1e-6 {
            break;
        }
    }
    (distance_along(&normal), normal)
}

fn unit(mut vector: Vector) -> Vector {
    let length = norm(&vector);
    vector
        .iter_mut()
        .for_each(|entry| *entry /= length.max(f64::MIN_POSITIVE));
    vector
}

/// The outward normal where an ellipsoid, given by its squared semi-axes, is nearest to `point`.
fn nearest_normal(point: &[f64], squares: &[f64]) -> Vector {
    // A point on an axis is moved off it, or the nearest point could have no multiplier.
    let axes = || {
        let live = point
            .iter()
            .zip(squares)
            .filter(|(entry, _)| **entry >= 0.0);
        live.map(|(entry, square)| (entry.max(1e-30), square.max(1e-30)))
    };
    let least = axes().fold(f64::INFINITY, |least, (_, square)| least.min(square));
    // The Lagrange multiplier, counted from its pole. Newton's method rises to it from below.
    let mut multiplier = axes().fold(0.0, |most: f64, (entry, square)| {
        most.max(entry * square.sqrt() - (square - least))
    });
    for _ in 0..40 {
        let (mut sum, mut slope) = (0.0, 0.0);
        for (entry, square) in axes() {
            let inverse = (square - least + multiplier).recip();
            let term = square * (entry * inverse).powi(2);
            sum += term;
            slope += term * inverse;
        }
        let step = sum * (sum.sqrt() - 1.0) / slope;
        multiplier += step;
        if step.is_nan() || step <= 1e-9 * multiplier {
            break;
        }
    }
    let part = |(entry, square): (&f64, &f64)| match *entry >= 0.0 {
        true => entry.max(1e-30) / (square.max(1e-30) - least + multiplier),
        false => 0.0,
    };
    unit(point.iter().zip(squares).map(part).collect())
}
