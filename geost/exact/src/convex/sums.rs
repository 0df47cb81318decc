//! Two convex primitives side by side, through their Minkowski sum.
//!
//! They clash when the offset between their centres is interior to the sum of all their summands
//! and a ball of the clearance. Weights `w` give a direction `n` by `Σ Aᵢn / wᵢ = offset`, where
//! `Aᵢ` is a summand's matrix. If each summand's reach along `n` is below its weight, that sum is a
//! point of each, which proves a clash; if the reaches fall short of the offset, `n` separates.
//! Otherwise the reaches are the next weights.

use super::quadrics::{Directions, two_ellipsoids};
use super::support::{ConvexSum, reach};
use crate::motion::Motion;
use crate::number::{Decision, Real, Undecided, Vector};
use crate::pair::Pair;
use crate::solid::Ellipsoid;
use crate::tuning::MOST_WEIGHT_ROUNDS;

fn separates(operands: &[ConvexSum; 2], clearance: &Real, direction: &Vector) -> bool {
    let [first, second] = operands;
    let lead = direction.dot(&(&second.centre - &first.centre)).abs();
    let needed = first.reach(direction) + second.reach(direction) + clearance * direction.length();
    needed.is_at_most(&lead) == Ok(true) && lead.is_positive() == Ok(true)
}

pub(super) fn is_apart_along_an_axis(pair: Pair<'_>) -> bool {
    ConvexSum::of_pair(pair).is_some_and(|operands| {
        operands[0]
            .plain_directions(&operands[1])
            .iter()
            .any(|direction| separates(&operands, pair.clearance, direction))
    })
}

pub(super) fn clash(pair: Pair<'_>) -> Decision<Option<Directions>> {
    let operands = ConvexSum::of_pair(pair).ok_or(Undecided)?;
    let offset = &operands[1].centre - &operands[0].centre;
    let cushion = cushion(pair);
    let summands: Vec<_> = operands
        .iter()
        .chain(&cushion)
        .flat_map(|convex| &convex.summands)
        .collect();
    let reaches = |direction: &Vector| {
        summands
            .iter()
            .map(|half_axes| reach(half_axes, direction))
            .collect::<Vector>()
    };
    let solve = |weights: &Vector| {
        let direction = balance(&summands, weights, &offset);
        let reaches = reaches(&direction);
        let is_inside = reaches
            .iter()
            .zip(weights.iter())
            .all(|(reach, weight)| reach.is_below(weight) == Ok(true));
        (direction, reaches, is_inside)
    };
    let mut weights: Vector = summands
        .iter()
        .map(|half_axes| Real::from(half_axes[0].length().approximate()))
        .collect();
    for _ in 0..MOST_WEIGHT_ROUNDS {
        pair.effort.spend(4)?;
        if weights
            .iter()
            .any(|weight| weight.is_positive() != Ok(true))
        {
            break;
        }
        let (direction, reaches, is_inside) = solve(&weights);
        if is_inside {
            return Ok(Some(vec![direction]));
        }
        if separates(
            &operands,
            pair.clearance,
            &Vector::of_doubles(&direction.approximate()),
        ) {
            return Ok(None);
        }
        let reaches = reaches.approximate();
        let total: f64 = reaches.iter().sum();
        let next: Vector = reaches
            .iter()
            .map(|reach| Real::from((reach / total).max(1e-30)))
            .collect();
        let has_settled = next
            .iter()
            .zip(weights.iter())
            .all(|(a, b)| (a - b).enclosure().mag() < 1e-15);
        weights = next;
        if has_settled {
            break;
        }
    }
    // An overlap too shallow for weights in doubles can still be shown along a plain direction.
    for direction in operands[0].plain_directions(&operands[1]) {
        let weights = reaches(&direction);
        if weights.iter().all(|weight| weight.enclosure().lo() > 0.0) && solve(&weights).2 {
            return Ok(Some(vec![direction]));
        }
    }
    Err(Undecided)
}

/// The ball of the clearance.
fn cushion(pair: Pair<'_>) -> Option<ConvexSum> {
    let ball = Ellipsoid::ball(pair.to_first.shift.clone(), pair.clearance);
    (!pair.clearance.is_evidently_zero()).then(|| ConvexSum::of_ellipsoid(&ball))
}

/// Whether the second primitive, grown by the clearance, sticks out of `outer`, the first.
///
/// One direction shows that it does. For any weights the sum lies in the ellipsoid with the matrix
/// `Σ wᵢ · Σ Aᵢ / wᵢ`; the one that touches it on its tightest side often shows that it does not.
pub(super) fn inside(pair: Pair<'_>, outer: &Ellipsoid) -> Decision<Option<Directions>> {
    let [container, convex] = ConvexSum::of_pair(pair).ok_or(Undecided)?;
    let directions = container.telling_directions(true, &convex, Vec::new());
    let sticks_out = |direction: &Vector| {
        container
            .lack_along(true, &convex, pair.clearance, direction)
            .is_positive()
            == Ok(true)
    };
    if directions.iter().any(sticks_out) {
        return Ok(Some(directions));
    }
    if !pair.to_first.turn.keeps_axes() {
        return Err(Undecided);
    }
    let (mut total, mut diagonal) = (Real::ZERO, Vector::zero(outer.radii.len()));
    for half_axes in convex
        .summands
        .iter()
        .chain(cushion(pair).iter().flat_map(|ball| &ball.summands))
    {
        let least = 1e-9 * half_axes[0].length().approximate();
        let weight = Real::from(
            reach(half_axes, &directions[0])
                .approximate()
                .max(least)
                .max(f64::MIN_POSITIVE),
        );
        for half_axis in half_axes {
            diagonal = diagonal + half_axis.map(|entry| entry.square() / &weight);
        }
        total = total + weight;
    }
    let cover = Ellipsoid {
        radii: diagonal.map(|entry| (entry * &total).sqrt()),
        centre: convex.centre,
    };
    let unmeasured = Pair {
        measure: false,
        ..pair
    };
    match two_ellipsoids(
        unmeasured,
        outer,
        true,
        &cover,
        &Motion::none(diagonal.len()),
    )? {
        None => Ok(None),
        Some(_) => Err(Undecided),
    }
}

/// Solves `Σ Aᵢn / wᵢ = offset`. The matrix is positive definite, so no pivot is zero.
fn balance(summands: &[&Vec<Vector>], weights: &Vector, offset: &Vector) -> Vector {
    let dimensions = offset.len();
    let mut rows = vec![Vector::zero(dimensions); dimensions];
    for (half_axes, weight) in summands.iter().zip(weights.iter()) {
        for half_axis in *half_axes {
            for (row, entry) in rows
                .iter_mut()
                .zip(half_axis.iter())
                .filter(|(_, entry)| !entry.is_evidently_zero())
            {
                *row = &*row + half_axis.scaled(&(entry / weight));
            }
        }
    }
    let mut solution = offset.clone();
    for pivot in 0..dimensions {
        for row in (0..dimensions).filter(|&row| row != pivot) {
            let factor = &rows[row][pivot] / &rows[pivot][pivot];
            rows[row] = &rows[row] - rows[pivot].scaled(&factor);
            rows[row][pivot] = Real::ZERO;
            solution[row] = &solution[row] - &solution[pivot] * factor;
        }
    }
    (0..dimensions)
        .map(|axis| &solution[axis] / &rows[axis][axis])
        .collect()
}
