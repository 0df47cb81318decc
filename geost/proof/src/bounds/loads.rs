//! Weights of the parts whose sum cannot pass a capacity.
//!
//! Boxes are weighed by dual feasible functions (Fekete and Schepers, 2004), and the value placed
//! is bounded by the linear relaxation of a knapsack (Dantzig, 1957).

use geost_interval::{Interval, Round, Scalar};
use geost_model::{InspectObject, InspectProblem};
use geost_shape::{InspectShape, Shape, ShapeKind};

use super::room::{Room, Sizes};
use super::windows::{Window, share_of_marks};
use crate::classes::{Class, unit_ball};
use crate::presolve::Presolve;
use crate::rule::{PruningRule, Rules};
use crate::tuning;

/// In every layout, the weights of the placed parts sum to at most the capacity.
#[derive(Clone, Debug)]
pub(crate) struct Load {
    /// One a class, rounded down.
    pub weights: Vec<f64>,
    pub capacity: f64,
    pub rule: PruningRule,
    /// Whether it is summed over a span of time.
    pub in_time: bool,
}

impl Load {
    fn new(rule: PruningRule, capacity: f64, weights: impl Iterator<Item = f64>) -> Self {
        let weights = weights
            .map(|weight| {
                if weight.is_finite() {
                    weight.max(0.0)
                } else {
                    0.0
                }
            })
            .collect();
        Self {
            weights,
            capacity,
            rule,
            in_time: false,
        }
    }

    /// At most the weight of so many copies of each class.
    pub fn total(&self, counts: impl Iterator<Item = usize>) -> f64 {
        let terms = self
            .weights
            .iter()
            .zip(counts)
            .map(|(weight, count)| weight.mul_round(&(count as f64), Round::Down));
        terms.fold(0.0, |sum, term| sum.add_round(&term, Round::Down))
    }

    /// At least the greatest value that fits, given `[placed, undecided]` copies of each class.
    pub fn most_value(&self, classes: &[Class], counts: &[[usize; 2]]) -> f64 {
        let spare = self
            .capacity
            .sub_round(&self.total(counts.iter().map(|count| count[0])), Round::Up);
        if spare < 0.0 {
            return f64::NEG_INFINITY;
        }
        // Any price of capacity gives a bound. The best is that of the first part left out by greed.
        let density = |class: usize| classes[class].value.hi() / self.weights[class];
        let mut order: Vec<usize> = (0..classes.len())
            .filter(|&class| counts[class][1] > 0 && self.weights[class] > 0.0)
            .collect();
        order.sort_by(|&a, &b| density(b).total_cmp(&density(a)));
        let mut left = spare;
        let critical = order.into_iter().find(|&class| {
            left -= self.weights[class] * counts[class][1] as f64;
            left < 0.0
        });
        let price = Interval::point(
            critical
                .map(density)
                .filter(|price| price.is_finite())
                .unwrap_or(0.0),
        );
        let gains = classes.iter().zip(&self.weights).zip(counts).map(
            |((class, &weight), &[placed, undecided])| {
                class.value * placed as f64
                    + (class.value - price * weight).max(&Interval::ZERO) * undecided as f64
            },
        );
        gains
            .fold(price * spare, |sum, gain| sum + gain)
            .non_empty()
            .map_or(f64::INFINITY, |most| most.hi())
    }
}

/// Calls `visit` with each load until it returns something.
pub(super) fn find_load<R>(
    presolve: &Presolve<'_>,
    room: &Room,
    windows: &[Window],
    rules: Rules,
    mut visit: impl FnMut(&Load) -> Option<R>,
) -> Option<R> {
    let mut in_each_window = |load: Load| match windows {
        _ if !load.capacity.is_finite() => None,
        [] => visit(&load),
        _ => windows.iter().find_map(|window| {
            let weights = load
                .weights
                .iter()
                .zip(window)
                .map(|(weight, share)| weight.mul_round(share, Round::Down));
            visit(&Load {
                in_time: true,
                ..Load::new(load.rule, load.capacity, weights)
            })
        }),
    };
    let sizes: &Vec<Sizes> = &(presolve.classes.iter())
        .map(|class| room.least_sizes(class, presolve))
        .collect();
    let volumes = rules
        .allow(PruningRule::Volume)
        .then(|| volume_loads(presolve, room, sizes));
    let counts = rules
        .allow(PruningRule::Count)
        .then(|| count_loads(presolve, room, sizes));
    let slices = (rules.allow(PruningRule::SliceLoad)
        && presolve.classes.len() <= tuning::MANY_CLASSES)
        .then(|| box_loads(presolve, room, sizes));
    (volumes
        .into_iter()
        .flatten()
        .chain(counts.into_iter().flatten())
        .chain(slices.into_iter().flatten()))
    .find_map(&mut in_each_window)
}

fn volume_loads(presolve: &Presolve<'_>, room: &Room, sizes: &[Sizes]) -> Vec<Load> {
    let volumes = sizes.iter().map(|size| size.volume);
    let mut loads = vec![Load::new(
        PruningRule::Volume,
        room.free_volume(presolve),
        volumes.clone(),
    )];
    let dimensions = room.sides.len() as u32;
    if presolve.margin.lo() > 0.0 {
        loads.push(Load::new(
            PruningRule::Volume,
            room.volume_within(presolve.margin),
            volumes.clone(),
        ));
    }
    if presolve.clearance.lo() > 0.0 {
        // Grown by half the clearance, parts still do not overlap. Brunn–Minkowski bounds the gain.
        let growth = Interval::point(presolve.clearance.lo()) / 2.0;
        let ball = unit_ball(room.sides.len()).root(dimensions) * growth;
        let grown = volumes.map(|volume| {
            (Interval::point(volume).root(dimensions) + ball)
                .powi(dimensions as i32)
                .lo()
        });
        loads.push(Load::new(
            PruningRule::Volume,
            room.volume_within(presolve.margin - growth),
            grown,
        ));
    }
    loads
}

/// For a few radii: the parts that hold such a ball are no more than the balls that fit.
fn count_loads<'l>(
    presolve: &'l Presolve<'_>,
    room: &'l Room,
    classes: &'l [Sizes],
) -> impl Iterator<Item = Load> + 'l {
    let ranks = if classes.len() > tuning::MANY_CLASSES {
        2
    } else {
        classes.len().min(tuning::RADII_COUNTED)
    };
    let radii = (1..=ranks).map(move |rank| classes[rank * classes.len() / ranks - 1].inradius);
    radii.filter(|&radius| radius > 0.0).map(move |radius| {
        Load::new(
            PruningRule::Count,
            room.most_balls(radius, presolve),
            classes
                .iter()
                .map(|class| f64::from(class.inradius >= radius)),
        )
    })
}

/// Each axis is measured by length, or by evenly spaced marks that a box must cover. One mark is a
/// slice through the middle, which all boxes over half the room's length cross.
fn box_loads<'l>(
    presolve: &'l Presolve<'_>,
    room: &Room,
    sizes: &[Sizes],
) -> impl Iterator<Item = Load> + 'l {
    let diagonal = Interval::point(room.sides.len() as f64).sqrt();
    // Boxes a clearance apart are at least this far apart along some axis.
    let gap = Interval::point((presolve.clearance / diagonal).lo());
    let lengths: Vec<_> = room
        .lengths(presolve.margin)
        .map(|length| Interval::point((length + gap).hi().max(f64::MIN_POSITIVE)))
        .collect();
    let is_box = |shape: &Shape| matches!(shape.kind(), ShapeKind::Box { .. });
    let shares_of = |(class, size): (&Class, &Sizes)| -> Vec<Vec<f64>> {
        let item = class.items[0];
        let cube = Interval::point(size.inradius) * 2.0 / diagonal;
        let shares = |form: Option<usize>| {
            let extent = form
                .map(|form| presolve.network.extent(item, form))
                .filter(|extent| extent.is_box);
            let side = |axis: usize| {
                extent.map_or(cube, |extent| {
                    Interval::point(extent.inner[axis][1]) - extent.inner[axis][0]
                })
            };
            let share = |(axis, length): (usize, &Interval)| {
                if side(axis).lo() > 0.0 {
                    ((side(axis) + gap) / *length).lo().min(1.0)
                } else {
                    0.0
                }
            };
            lengths.iter().enumerate().map(share).collect()
        };
        match presolve.network.form_count(item) {
            ..=tuning::MOST_BOX_FORMS
                if presolve.problem.object_of(item).shapes().iter().any(is_box) =>
            {
                room.possible_forms(class, presolve)
                    .map(|form| shares(Some(form)))
                    .collect()
            }
            _ => vec![shares(None)],
        }
    };
    let shares: Vec<_> = presolve.classes.iter().zip(sizes).map(shares_of).collect();
    let commonest = (0..shares.len()).max_by_key(|&class| presolve.classes[class].items.len());
    let marks_along = |axis: usize| {
        let fitting = commonest
            .into_iter()
            .chain([0])
            .filter_map(|class| shares.get(class)?.first())
            .map(|share| (1.0 / share[axis] + 1e-9).min(1e6) as u32);
        let mut marks: Vec<u32> = [0, 1, 2].into_iter().chain(fitting).collect();
        marks.sort_unstable();
        marks.dedup();
        marks
    };
    let marks: Vec<_> = (0..lengths.len()).map(marks_along).collect();
    let combinations = marks
        .iter()
        .fold(1usize, |count, marks| count.saturating_mul(marks.len()));
    (0..combinations.min(tuning::MOST_BOX_LOADS)).map(move |combination| {
        let weight = |shares: &Vec<f64>| {
            let mut digits = combination;
            shares
                .iter()
                .zip(&marks)
                .fold(1.0, |weight: f64, (&share, marks)| {
                    let count = marks[digits % marks.len()];
                    digits /= marks.len();
                    weight.mul_round(
                        &if count == 0 {
                            share
                        } else {
                            share_of_marks(share, count)
                        },
                        Round::Down,
                    )
                })
        };
        Load::new(
            PruningRule::SliceLoad,
            1.0,
            shares
                .iter()
                .map(|forms| forms.iter().map(weight).fold(1.0, f64::min)),
        )
    })
}
