//! Convex primitives as sums of ellipsoids, which gives their support functions.

use super::quadrics::Directions;
use crate::motion::Motion;
use crate::number::{Floats, Real, Vector, dot, length};
use crate::pair::{Clash, Pair};
use crate::solid::{Ellipsoid, Primitive, Rounded, Solid};

/// A Minkowski sum of ellipsoids about a centre. Each is given by its half-axes, and may be as
/// flat as a disc or a segment.
pub(crate) struct ConvexSum {
    pub centre: Vector,
    pub summands: Vec<Vec<Vector>>,
}

impl ConvexSum {
    pub(crate) fn of_ellipsoid(Ellipsoid { centre, radii }: &Ellipsoid) -> Self {
        let half_axes = radii
            .iter()
            .enumerate()
            .map(|(axis, radius)| Vector::along(axis, radius.clone(), radii.len()));
        Self {
            centre: centre.clone(),
            summands: vec![half_axes.collect()],
        }
    }

    fn of_rounded(solid: &Rounded) -> Self {
        let half = (&solid.high - &solid.low).map(Real::half);
        let along = |axis: usize, length: &Real| {
            (!length.is_evidently_zero()).then(|| Vector::along(axis, length.clone(), half.len()))
        };
        let segments = (0..half.len()).map(|axis| along(axis, &half[axis]).into_iter().collect());
        let round: Vec<_> = (0..half.len())
            .filter_map(|axis| along(axis, solid.reach(axis)))
            .collect();
        Self {
            centre: &solid.low + &half,
            summands: segments
                .chain([round])
                .filter(|axes| !axes.is_empty())
                .collect(),
        }
    }

    /// Both primitives of a pair, in the frame of the first.
    pub(super) fn of_pair(pair: Pair<'_>) -> Option<[Self; 2]> {
        let convex = |solid: &Solid| match solid.as_leaf()?.0 {
            Primitive::Rounded(rounded) => Some(Self::of_rounded(rounded)),
            Primitive::Ellipsoid(ellipsoid) => Some(Self::of_ellipsoid(ellipsoid)),
            Primitive::Outline(_) | Primitive::Implicit(_) => None,
        };
        Some([
            convex(pair.first)?,
            convex(pair.second)?.moved(pair.to_first),
        ])
    }

    pub(super) fn moved(&self, motion: &Motion) -> Self {
        let turned = |half_axes: &Vec<Vector>| {
            half_axes
                .iter()
                .map(|half_axis| motion.direction(half_axis))
                .collect()
        };
        Self {
            centre: motion.point(&self.centre),
            summands: self.summands.iter().map(turned).collect(),
        }
    }

    /// The greatest `direction·(p - centre)` over its points.
    pub(super) fn reach(&self, direction: &Vector) -> Real {
        self.summands
            .iter()
            .map(|half_axes| reach(half_axes, direction))
            .sum()
    }

    /// The directions in which contacts are most often found: the axes, and from centre to centre.
    pub(super) fn plain_directions(&self, other: &Self) -> Directions {
        let dimensions = self.centre.len();
        let axes = (0..dimensions).map(|axis| Vector::along(axis, Real::ONE, dimensions));
        let own_axes = other
            .summands
            .iter()
            .flatten()
            .filter(|_| dimensions == 2)
            .map(Vector::leftward);
        axes.chain(own_axes)
            .chain([&other.centre - &self.centre])
            .collect()
    }

    /// The depth of a proved clash between two primitives, the second of which is no outside.
    pub(crate) fn measure(pair: Pair<'_>, directions: Directions) -> Option<Clash> {
        let [first, second] = Self::of_pair(pair)?;
        Some(first.depth(pair.first.as_leaf()?.1, &second, pair.clearance, directions))
    }

    /// By how much `other` fails to keep the clearance from this sum, or from its outside, if
    /// only its extent along one direction counts.
    pub(super) fn lack_along(
        &self,
        outside: bool,
        other: &Self,
        clearance: &Real,
        direction: &Vector,
    ) -> Real {
        let beyond = direction.dot(&(&other.centre - &self.centre)) - self.reach(direction);
        let lack = other.reach(direction) + if outside { beyond } else { -beyond };
        clearance + lack / direction.length()
    }

    /// The directions along which the true lack may be found, as doubles judge it: one from a
    /// search, and those of the guesses that are as good.
    pub(super) fn telling_directions(
        &self,
        outside: bool,
        other: &Self,
        mut guesses: Directions,
    ) -> Directions {
        let (own, others, shift) = (
            FloatSummands::of(self),
            FloatSummands::of(other),
            (&other.centre - &self.centre).approximate(),
        );
        let sign = if outside { 1.0 } else { -1.0 };
        let score = |direction: &[f64]| {
            let lead =
                dot(direction, &shift) - own.reach(direction) + sign * others.reach(direction);
            (lead / length(direction)).max(f64::NEG_INFINITY)
        };
        guesses.extend(self.plain_directions(other));
        guesses.retain(|guess| guess.iter().any(|entry| !entry.enclosure().contains_zero()));
        let mut guesses: Vec<_> = guesses
            .into_iter()
            .flat_map(|direction| [-&direction, direction])
            .collect();
        guesses.sort_by(|a, b| score(&b.approximate()).total_cmp(&score(&a.approximate())));
        let found = climb(guesses[0].approximate(), &score);
        let least =
            score(&found) - 1e-12 * (own.reach(&found) + others.reach(&found) + length(&shift));
        guesses.retain(|direction| score(&direction.approximate()) >= least);
        guesses.insert(0, Vector::of_doubles(&found));
        guesses
    }

    /// How far `other` must move to keep the clearance from this sum, or from its outside.
    pub(crate) fn depth(
        &self,
        outside: bool,
        other: &Self,
        clearance: &Real,
        guesses: Directions,
    ) -> Clash {
        let directions = self.telling_directions(outside, other, guesses);
        let amounts = directions.iter().map(|direction| {
            self.lack_along(outside, other, clearance, direction)
                .estimate()
        });
        let amount = amounts.reduce(if outside { f64::max } else { f64::min });
        let tip = Vector::of_doubles(&FloatSummands::of(other).tip(&directions[0].approximate()));
        let point = if outside {
            &other.centre + tip
        } else {
            &other.centre - tip
        };
        Clash {
            amount: amount.unwrap_or(0.0),
            point: point.approximate(),
        }
    }
}

pub(super) fn reach(half_axes: &[Vector], direction: &Vector) -> Real {
    half_axes
        .iter()
        .map(|half_axis| half_axis.dot(direction))
        .collect::<Vector>()
        .length()
}

/// The summands in doubles.
struct FloatSummands(Vec<Vec<Floats>>);

impl FloatSummands {
    fn of(convex: &ConvexSum) -> Self {
        Self(
            convex
                .summands
                .iter()
                .map(|half_axes| half_axes.iter().map(Vector::approximate).collect())
                .collect(),
        )
    }

    fn reach(&self, direction: &[f64]) -> f64 {
        dot(&self.tip(direction), direction)
    }

    /// The point that lies farthest in a direction.
    fn tip(&self, direction: &[f64]) -> Floats {
        let mut tip: Floats = direction.iter().map(|_| 0.0).collect();
        for half_axes in &self.0 {
            let reach = half_axes
                .iter()
                .map(|half_axis| dot(half_axis, direction).powi(2))
                .sum::<f64>()
                .sqrt();
            for half_axis in half_axes.iter().filter(|_| reach > 0.0) {
                let share = dot(half_axis, direction) / reach;
                tip.iter_mut()
                    .zip(half_axis)
                    .for_each(|(entry, part)| *entry += share * part);
            }
        }
        tip
    }
}

/// A unit direction with a locally greatest score, by compass search. Flat faces put ridges where
/// a coordinate is zero, so a step to there is tried too.
fn climb(start: Floats, score: &impl Fn(&[f64]) -> f64) -> Floats {
    let unit = |direction: Floats| -> Floats {
        let length = length(&direction);
        direction.iter().map(|entry| entry / length).collect()
    };
    let (mut best, mut step) = (unit(start), 0.5);
    for _ in 0..200 {
        let (before, mut highest) = (best.clone(), score(&best));
        for (axis, change) in (0..before.len())
            .flat_map(|axis| [step, -step, -before[axis]].map(|change| (axis, change)))
        {
            let mut trial = best.clone();
            trial[axis] += change;
            if score(&trial) > highest {
                (highest, best) = (score(&trial), unit(trial));
            }
        }
        step *= if best == before { 0.5 } else { 1.0 };
        if step < 1e-9 {
            break;
        }
    }
    best
}
