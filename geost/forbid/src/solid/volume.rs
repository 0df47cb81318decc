//! How much a solid holds.

use std::collections::VecDeque;

use geost_expr::{Scratch, Truth};
use geost_interval::{Interval, Round, Scalar};

use super::{DepthQuery, IntervalShape, Rounded, RoundedKind, Side};
use crate::numbers::{Vector, best_by, exact, least, length, minus, most, span};
use crate::tuning;

impl<T: Scalar> IntervalShape<T> {
    /// Holds the volume. Where closed forms leave a gap, up to `cells` boxes narrow it.
    pub fn volume(&self, dimensions: usize, precision: T::Precision, cells: usize) -> Interval {
        let closed = self.closed_volume(dimensions, precision);
        let bounds = self.bounds(dimensions, precision);
        if closed.width() <= tuning::VOLUME_TOLERANCE * closed.lo()
            || !bounds.iter().all(Interval::is_bounded)
        {
            return closed;
        }
        let (mut inside, mut scratch) = (Interval::ZERO, Scratch::default());
        let mut undecided = VecDeque::from([bounds]);
        for _ in 0..cells / self.weight().div_ceil(8) {
            let Some(mut cell) = undecided.pop_front() else {
                break;
            };
            let widest = best_by(0..dimensions, |&axis| span(&cell[axis])).map_or(0, |best| best.0);
            match (self.classify(&cell, &mut scratch), cell[widest].bisect()) {
                (Some(Side::Inside), _) => inside += box_volume(&cell),
                (Some(Side::Outside), _) => {}
                (None, None) => undecided.push_back(cell),
                (None, Some((low, high))) => {
                    for half in [low, high] {
                        cell[widest] = half;
                        undecided.push_back(cell.clone());
                    }
                }
            }
        }
        let at_most = undecided
            .iter()
            .fold(inside, |total, cell| total + box_volume(cell));
        closed
            .intersection(&inside.hull(&at_most))
            .non_empty()
            .unwrap_or(closed)
    }

    fn closed_volume(&self, dimensions: usize, precision: T::Precision) -> Interval {
        let ball = |radius: &Interval<T>, dimensions: usize| {
            unit_ball(dimensions) * radius.to_f64().powi(dimensions as i32)
        };
        let of = |solid: &Self| solid.closed_volume(dimensions, precision);
        let bounds = |solid: &Self| solid.bounds(dimensions, precision);
        let volume = match self {
            Self::Rounded(Rounded {
                lo,
                hi,
                radius,
                kind,
            }) => match kind {
                RoundedKind::Box => product(&minus(hi, lo)),
                RoundedKind::Ball => ball(radius, dimensions),
                RoundedKind::Capsule => {
                    ball(radius, dimensions)
                        + ball(radius, dimensions - 1) * (&hi[0] - &lo[0]).to_f64()
                }
            },
            Self::Cylinder {
                radius,
                half_height,
                ..
            } => ball(radius, 2) * half_height.to_f64() * 2.0,
            Self::Ellipsoid(ellipsoid) => unit_ball(dimensions) * product(&ellipsoid.radii),
            Self::Outline(outline) => outline.signed_area(precision).to_f64().abs(),
            Self::Implicit(_) => Interval::ZERO.hull(&box_volume(&bounds(self))),
            Self::Union(parts) => {
                let each: Vec<_> = parts.iter().map(of).collect();
                let total = each.iter().fold(Interval::ZERO, |total, part| total + part);
                let largest = each.iter().map(least).fold(0.0, f64::max);
                let mut lower = Interval::ZERO;
                if parts.len() <= tuning::MOST_PAIRED_PARTS {
                    let boxes: Vec<_> = parts.iter().map(bounds).collect();
                    let pairs = (0..boxes.len()).flat_map(|a| (0..a).map(move |b| (a, b)));
                    lower = pairs.fold(total, |rest, (a, b)| rest - shared(&boxes[a], &boxes[b]));
                }
                Interval::new(largest.max(least(&lower)), most(&total))
            }
            Self::Cut { base, holes } => {
                let whole = of(base);
                let rest = holes.iter().map(of).fold(whole, |rest, hole| rest - hole);
                Interval::new(least(&rest), most(&whole))
            }
        };
        let not_negative = Interval::at_least(0.0);
        volume
            .intersection(&not_negative)
            .non_empty()
            .unwrap_or(not_negative)
    }

    /// The side on which all of a cell lies, but for a set of no volume.
    fn classify(&self, cell: &[Interval<T>], scratch: &mut Scratch<T>) -> Option<Side> {
        let union = |parts: &[Self], scratch: &mut Scratch<T>| {
            let mut side = Some(Side::Outside);
            for part in parts {
                match part.classify(cell, scratch) {
                    Some(Side::Inside) => return Some(Side::Inside),
                    Some(Side::Outside) => {}
                    None => side = None,
                }
            }
            side
        };
        let both = |first, second| match (first, second) {
            (Some(Side::Outside), _) | (_, Some(Side::Outside)) => Some(Side::Outside),
            _ => first.and(second),
        };
        match self {
            Self::Rounded(rounded) if rounded.kind == RoundedKind::Box => {
                classify_box(rounded, cell)
            }
            Self::Implicit(implicit) => {
                let by_formula = match implicit.truth(cell, scratch) {
                    Truth::True => Some(Side::Inside),
                    Truth::False => Some(Side::Outside),
                    Truth::Unknown => None,
                };
                both(classify_box(&implicit.bounds, cell), by_formula)
            }
            Self::Union(parts) => union(parts, scratch),
            Self::Cut { base, holes } => both(
                base.classify(cell, scratch),
                union(holes, scratch).map(Side::opposite),
            ),
            _ => {
                let centre: Vector<T> = cell
                    .iter()
                    .map(|side| Interval::point(side.mid()))
                    .collect();
                let radius = most(&length(&minus(cell, &centre)));
                let wanted = radius.to_f64(Round::Up);
                let mut query = DepthQuery {
                    wanted,
                    cells: 0,
                    rigid: false,
                    scratch,
                };
                [Side::Inside, Side::Outside]
                    .into_iter()
                    .find(|&side| self.depth(&centre, side, &mut query) >= radius)
            }
        }
    }
}

fn classify_box<T: Scalar>(solid: &Rounded<T>, cell: &[Interval<T>]) -> Option<Side> {
    let axes = || solid.lo.iter().zip(&solid.hi).zip(cell);
    if axes().any(|((lo, hi), side)| most(side) <= least(lo) || least(side) >= most(hi)) {
        return Some(Side::Outside);
    }
    let inside = axes().all(|((lo, hi), side)| least(side) >= most(lo) && most(side) <= least(hi));
    inside.then_some(Side::Inside)
}

fn unit_ball(dimensions: usize) -> Interval {
    let start = if dimensions.is_multiple_of(2) {
        Interval::ONE
    } else {
        Interval::point(2.0)
    };
    let steps = (2 + dimensions % 2..=dimensions).step_by(2);
    steps.fold(start, |volume, dimension| {
        volume * Interval::PI * 2.0 / dimension as f64
    })
}

fn product<T: Scalar>(factors: &[Interval<T>]) -> Interval {
    factors
        .iter()
        .fold(Interval::ONE, |product, factor| product * factor.to_f64())
}

fn box_volume<T: Scalar>(cell: &[Interval<T>]) -> Interval {
    let side = |side: &Interval<T>| match side.bounds() {
        Some((lo, hi)) => Interval::new(hi.sub_round(lo, Round::Down), hi.sub_round(lo, Round::Up)),
        None => exact(0.0, side.precision()),
    };
    let volume = product(&cell.iter().map(side).collect::<Vector<T>>());
    volume.non_empty().unwrap_or(Interval::at_least(0.0))
}

fn shared<T: Scalar>(first: &[Interval<T>], second: &[Interval<T>]) -> Interval {
    box_volume(
        &first
            .iter()
            .zip(second)
            .map(|(a, b)| a.intersection(b))
            .collect::<Vector<T>>(),
    )
}
