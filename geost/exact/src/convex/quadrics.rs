//! Two ellipsoids, by the S-lemma (Pólik and Terlaky, *A Survey of the S-Lemma*, 2007).
//!
//! The sets `q₁ < 0` and `q₂ < 0` are disjoint exactly when some blend `(1 - μ)q₁ + μq₂` is nowhere
//! negative. A point at which one blend is negative rules out every μ to one side, so the search
//! ends with a blend that proves them apart, or with none left.

use std::cmp::Ordering;

use crate::motion::Motion;
use crate::number::{Decision, Real, Undecided, Vector};
use crate::pair::Pair;
use crate::solid::Ellipsoid;
use crate::tuning::{MOST_PENCIL_ROUNDS, ROUNDS_BEFORE_FRACTIONS};

/// Guesses at the normal of a contact, which help to measure it.
pub(crate) type Directions = Vec<Vector>;

/// A point counts as a ball of radius zero, and clashes when it is strictly on the wrong side.
pub(crate) fn ellipsoid_and_ball(
    pair: Pair<'_>,
    ellipsoid: &Ellipsoid,
    outside: bool,
    centre: Vector,
    radius: &Real,
) -> Decision<Option<Directions>> {
    if !radius.is_evidently_zero() {
        let motion = Motion::none(centre.len());
        return two_ellipsoids(
            pair,
            ellipsoid,
            outside,
            &Ellipsoid::ball(centre, radius),
            &motion,
        );
    }
    let scaled =
        (centre - &ellipsoid.centre).zip(&ellipsoid.radii, |offset, radius| offset / radius);
    let level = scaled.squared_length() - Real::ONE;
    let clashes = if outside {
        level.is_positive()?
    } else {
        level.is_negative()?
    };
    Ok(clashes.then(|| vec![scaled.zip(&ellipsoid.radii, |entry, radius| entry / radius)]))
}

/// Whether the interior of `second` meets that of `first`, or its outside.
pub(crate) fn two_ellipsoids(
    pair: Pair<'_>,
    first: &Ellipsoid,
    outside: bool,
    second: &Ellipsoid,
    to_first: &Motion,
) -> Decision<Option<Directions>> {
    let pencil = Pencil::new(first, outside, second, to_first);
    let (mut low, mut high) = (Real::ZERO, Real::ONE);
    let mut tried = [Real::ZERO, Real::ONE];
    for round in 0..MOST_PENCIL_ROUNDS {
        pair.effort.spend(u64::from(3 + round))?;
        let blend = choose(&low, &high, round).ok_or(Undecided)?;
        let Some(point) = pencil.negative_point(&blend)? else {
            return Ok(None);
        };
        let [own, other] = pencil.values(&point);
        let cut = || &own / (&own - &other);
        let is_settled = match (own.is_positive(), other.is_positive()) {
            (Ok(false), Ok(false)) => true,
            _ if own.is_below(&other)? => {
                (low, tried[0]) = (cut().max(&low), blend.clone());
                high.is_below(&low) == Ok(true)
            }
            _ => {
                (high, tried[1]) = (cut().min(&high), blend.clone());
                high.is_below(&low) == Ok(true)
            }
        };
        if is_settled {
            let sharper = pair
                .measure
                .then(|| pencil.deepest_point(tried, blend, round))
                .flatten();
            let normal = |point: Vector| first.radii.zip(&point, |radius, entry| entry / radius);
            return Ok(Some(
                [point].into_iter().chain(sharper).map(normal).collect(),
            ));
        }
    }
    Err(Undecided)
}

/// A blend from `low` to `high`, and so from 0 to 1.
fn choose(low: &Real, high: &Real, round: u32) -> Option<Real> {
    let bits = 64 + 8 * round;
    if round >= ROUNDS_BEFORE_FRACTIONS
        && round.is_multiple_of(2)
        && let Some(blend) = low.simplest_between(high, bits)
    {
        return Some(blend);
    }
    let (above, below) = (low.enclosure().hi(), high.enclosure().lo());
    let middle = above.midpoint(below);
    if above < middle && middle < below {
        return Some(middle.into());
    }
    let third = (high - low) / Real::from(3.0);
    if third.is_zero().ok()? {
        Some(low.clone())
    } else {
        (low + &third).simplest_between(&(high - third), bits)
    }
}

/// Two quadrics in homogeneous coordinates, scaled so that the first is the unit ball.
struct Pencil {
    first: Vector,
    second: Vec<Vector>,
}

impl Pencil {
    fn new(first: &Ellipsoid, outside: bool, second: &Ellipsoid, to_first: &Motion) -> Self {
        let dimensions = first.radii.len();
        let offset = &first.centre - to_first.point(&second.centre);
        let mut matrix = vec![Vector::zero(dimensions + 1); dimensions + 1];
        matrix[dimensions][dimensions] = -Real::ONE;
        for (axis, radius) in second.radii.iter().enumerate() {
            let unit = to_first.direction(&Vector::along(axis, Real::ONE, dimensions));
            let form: Vector = unit
                .zip(&first.radii, |a, b| a * b)
                .iter()
                .chain([&unit.dot(&offset)])
                .map(|entry| entry / radius)
                .collect();
            for (row, entry) in matrix
                .iter_mut()
                .zip(form.iter())
                .filter(|(_, entry)| !entry.is_evidently_zero())
            {
                *row = &*row + form.scaled(entry);
            }
        }
        let diagonal = (0..=dimensions).map(|axis| {
            Real::from(if (axis < dimensions) != outside {
                1.0
            } else {
                -1.0
            })
        });
        Self {
            first: diagonal.collect(),
            second: matrix,
        }
    }

    fn values(&self, point: &Vector) -> [Real; 2] {
        let image: Vector = self.second.iter().map(|row| row.dot(point)).collect();
        [self.first.dot(&point.map(Real::square)), image.dot(point)]
    }

    /// A point at which the blend is negative, if there is one: its least, if it has a least.
    fn negative_point(&self, blend: &Real) -> Decision<Option<Vector>> {
        let size = self.first.len();
        let mut rows: Vec<_> = self.second.iter().map(|row| row.scaled(blend)).collect();
        for (axis, row) in rows.iter_mut().enumerate() {
            row[axis] = &row[axis] + &self.first[axis] * (Real::ONE - blend);
        }
        let mut pivots = Vec::new();
        for pivot in 0..size {
            let mut point = Vector::along(pivot, Real::ONE, size);
            match rows[pivot][pivot].sign()? {
                Ordering::Less => {}
                Ordering::Equal => {
                    let coupled =
                        (pivot + 1..size).find(|&other| rows[pivot][other].is_zero() != Ok(true));
                    let Some(other) = coupled else { continue };
                    rows[pivot][other].sign()?;
                    point[pivot] = -(&rows[other][other] + Real::ONE).half() / &rows[pivot][other];
                    point[other] = Real::ONE;
                }
                Ordering::Greater => {
                    for row in pivot + 1..size {
                        let factor = &rows[pivot][row] / &rows[pivot][pivot];
                        let step = rows[pivot].scaled(&factor);
                        for (entry, step) in rows[row].iter_mut().zip(step.iter()).skip(row) {
                            *entry = &*entry - step;
                        }
                    }
                    pivots.push(pivot);
                    continue;
                }
            }
            for &row in pivots.iter().rev() {
                point[row] = -rows[row].dot(&point) / &rows[row][row];
            }
            return Ok(Some(point));
        }
        Ok(None)
    }

    /// Of overlapping ellipsoids, the least point of the blend whose least value is greatest.
    fn deepest_point(
        &self,
        mut range: [Real; 2],
        mut blend: Real,
        rounds_so_far: u32,
    ) -> Option<Vector> {
        let mut deepest = None;
        for _ in 0..MOST_PENCIL_ROUNDS.saturating_sub(rounds_so_far) {
            let Ok(Some(point)) = self.negative_point(&blend) else {
                break;
            };
            let [own, other] = self.values(&point);
            let depth = -(&own + (&other - &own) * &blend).estimate();
            let Ok(rises) = own.is_below(&other) else {
                break;
            };
            range[usize::from(!rises)] = blend;
            deepest = Some(point);
            let room = range[0].min(&(Real::ONE - &range[1])).approximate();
            let is_sharp = (&range[1] - &range[0]).estimate() < 1e-3 * room * depth.sqrt().min(1.0);
            let Some(next) =
                choose(&range[0], &range[1], 2 * rounds_so_far + 1).filter(|_| !is_sharp)
            else {
                break;
            };
            blend = next;
        }
        deepest
    }
}
