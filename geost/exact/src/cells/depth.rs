//! Estimates of how much is lacking, once a clash is proved. No verdict rests on them.

use geost_interval::{Interval, Scalar};

use super::search::{Search, Witness, displaced};
use super::{dot, length};
use crate::motion::IntervalBox;
use crate::number::{Floats, Vector};
use crate::pair::Clash;
use crate::tuning::SHARPENING_STEPS;

fn floats<T: Scalar>(point: &[Interval<T>]) -> Floats {
    point.iter().map(|entry| entry.to_f64().mid()).collect()
}

/// Searches on for nearer points, until none is nearer by a fiftieth of what is lacking.
pub(super) fn of_shortfall<T: Scalar>(
    search: &mut Search<'_, T>,
    mut witness: Witness<T>,
) -> Clash {
    search.pair.effort.allow(SHARPENING_STEPS);
    loop {
        search.tolerated = 1.02 * witness.lack;
        match search.next_witness() {
            Ok(Some(nearer)) => witness = nearer,
            _ => {
                return Clash {
                    amount: witness.lack,
                    point: floats(&witness.point),
                };
            }
        }
    }
}

/// Sliding along a direction frees two convex solids after the longest chord of their common part.
/// Gives the least of those over the normals and the axes.
pub(super) fn of_overlap<T: Scalar>(search: &mut Search<'_, T>, witness: &Witness<T>) -> Clash {
    let dimensions = witness.point.len();
    let axes = (0..dimensions).map(|axis| Vector::along(axis, 1.0.into(), dimensions));
    let turned = axes
        .clone()
        .filter(|_| !search.pair.to_first.turn.keeps_axes())
        .map(|axis| search.pair.to_first.direction(&axis));
    let directions: Vec<_> = witness
        .normals
        .iter()
        .cloned()
        .chain(axes.chain(turned).map(|axis| axis.approximate()))
        .collect();
    let mut best = Clash {
        amount: f64::INFINITY,
        point: floats(&witness.point),
    };
    let mut start = witness.point.clone();
    for direction in directions.iter().filter_map(|direction| unit(direction)) {
        let chord = Probe { search, direction }.longest(&start, witness.lack, best.amount);
        if chord.length < best.amount {
            (best, start) = (
                Clash {
                    amount: chord.length,
                    point: floats(&chord.middle),
                },
                chord.middle,
            );
        }
    }
    best
}

fn unit(vector: &[f64]) -> Option<Floats> {
    let norm = length(vector);
    norm.is_normal().then(|| scaled(vector, norm.recip()))
}

fn scaled(vector: &[f64], factor: f64) -> Floats {
    vector.iter().map(|entry| entry * factor).collect()
}

struct Chord<T: Scalar> {
    middle: IntervalBox<T>,
    length: f64,
}

/// Measures the common part along one direction.
struct Probe<'s, 'a, T: Scalar> {
    search: &'s mut Search<'a, T>,
    direction: Floats,
}

impl<T: Scalar> Probe<'_, '_, T> {
    /// About how far one gets from a common point, going backward (-1) or forward (1).
    fn exit(&mut self, point: &[Interval<T>], sign: f64, guess: f64) -> f64 {
        let (mut inside, mut outside, mut trial) = (0.0, f64::INFINITY, guess);
        for _ in 0..80 {
            if self
                .search
                .is_in_both(&displaced(point, &scaled(&self.direction, sign * trial)))
            {
                inside = trial;
            } else {
                outside = trial;
            }
            if outside < 1.002 * inside {
                break;
            }
            trial = if outside.is_infinite() {
                2.0 * inside
            } else if inside == 0.0 {
                outside / 4.0
            } else {
                inside.midpoint(outside)
            };
        }
        inside
    }

    fn chord(&mut self, point: &[Interval<T>], guess: f64) -> Chord<T> {
        let (back, ahead) = (
            self.exit(point, -1.0, guess / 2.0),
            self.exit(point, 1.0, guess / 2.0),
        );
        let middle = displaced(point, &scaled(&self.direction, (ahead - back) / 2.0));
        let is_common = self.search.is_in_both(&middle);
        Chord {
            middle: if is_common {
                middle
            } else {
                point.iter().cloned().collect()
            },
            length: back + ahead,
        }
    }

    /// Climbs sideways to longer chords, and stops at one longer than `enough`.
    fn longest(&mut self, start: &[Interval<T>], guess: f64, enough: f64) -> Chord<T> {
        let mut best = self.chord(start, guess);
        let steepest = (0..start.len())
            .max_by(|&a, &b| self.direction[a].abs().total_cmp(&self.direction[b].abs()));
        let sideways = |axis: usize| {
            (0..start.len())
                .map(|other| {
                    f64::from(u8::from(other == axis))
                        - self.direction[axis] * self.direction[other]
                })
                .collect()
        };
        let mut moves: Vec<Floats> = (0..start.len())
            .filter(|&axis| Some(axis) != steepest)
            .map(sideways)
            .map(|step: Floats| scaled(&step, best.length / 2.0))
            .collect();
        for _ in 0..60 {
            for step in moves
                .iter_mut()
                .filter(|step| length(step) > 0.01 * best.length)
                .collect::<Vec<_>>()
            {
                let trial = displaced(&best.middle, step);
                let chord = self
                    .search
                    .is_in_both(&trial)
                    .then(|| self.chord(&trial, best.length));
                match chord.filter(|chord| chord.length > 0.997 * best.length) {
                    // The way from middle to middle follows a thin, curved sliver.
                    Some(chord) => {
                        let way: Floats = chord
                            .middle
                            .iter()
                            .zip(&best.middle)
                            .map(|(to, from)| (to - from).to_f64().mid())
                            .collect();
                        let rise = dot(&way, &self.direction) - dot(step, &self.direction);
                        *step = step
                            .iter()
                            .zip(&self.direction)
                            .map(|(entry, along)| 2.0 * (entry + rise * along))
                            .collect();
                        best = Chord {
                            length: chord.length.max(best.length),
                            ..chord
                        };
                    }
                    None => *step = scaled(step, -0.6),
                }
            }
            if best.length > enough {
                break;
            }
        }
        best
    }
}
