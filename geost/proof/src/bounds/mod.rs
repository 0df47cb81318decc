//! Capacity bounds, which need no search of positions and so serve problems of any size.

mod capacities;
mod loads;
mod room;
mod windows;

pub use capacities::{Capacities, Capacity};
use geost_expr::Expr;
use geost_interval::Interval;
use geost_model::{InspectProblem, Problem};
use geost_propagate::{Domains, Propagator, Settings};
use geost_shape::{InspectShape, ShapeKind};
pub(super) use loads::Load;
use loads::find_load;
pub(super) use room::Room;
use windows::{Window, windows};

use super::goal::Goal;
use super::presolve::Presolve;
use super::rule::{PruningRule, Rules};
use super::tape::{TapeScratch, split};
use crate::tuning;

pub(super) struct CapacityBounds {
    windows: Vec<Window>,
    rules: Rules,
}

impl CapacityBounds {
    pub fn new(presolve: &Presolve<'_>, rules: Rules) -> Self {
        Self {
            windows: windows(&presolve.classes),
            rules,
        }
    }

    /// Raises the incumbent's bound as far as these tests can, or says why there is no layout.
    pub fn apply(&self, presolve: &Presolve<'_>) -> Result<(), String> {
        let root = presolve
            .root_for(&Goal::NO_LAYOUT)
            .ok_or("no values of the unknowns satisfy the rules and leave the objective defined")?;
        let room = Room::around(presolve, &root);
        let misfits = self.misfits(presolve, &root, room.as_ref());
        if presolve.counts_placed() {
            let mut counts: Vec<_> = presolve
                .classes
                .iter()
                .map(|class| [0, class.items.len()])
                .collect();
            misfits.for_each(|class| counts[class] = [0, 0]);
            let loads = room.map(|room| self.tightest_loads(presolve, &room, &counts));
            presolve.raise_bound_to(-most_value(presolve, &loads.unwrap_or_default(), &counts));
            return Ok(());
        }
        if let Some(class) = { misfits }.next() {
            return Err(misfit_message(presolve, class));
        }
        room.as_ref()
            .and_then(|room| self.overload(presolve, room))
            .map_or(Ok(()), Err)?;
        if self.rules.allow(PruningRule::Volume) && costs_its_volume(presolve.problem) {
            let lasting = presolve
                .classes
                .iter()
                .filter(|class| class.timing.is_none());
            let volumes = lasting.map(|class| {
                let volume = room.as_ref().map_or(class.volume, |room| {
                    room.least_sizes(class, presolve).volume
                });
                Interval::point(volume) * class.items.len() as f64
            });
            presolve.raise_bound_to(
                volumes
                    .fold(Interval::ZERO, |sum, volume| sum + volume)
                    .lo(),
            );
        }
        self.bound_cost(presolve, root)
    }

    /// The classes of which not one copy fits.
    fn misfits<'m>(
        &self,
        presolve: &'m Presolve<'_>,
        root: &'m Domains,
        room: Option<&'m Room>,
    ) -> impl Iterator<Item = usize> + use<'m> {
        let settings = Settings {
            deadline: presolve.patience(tuning::BOUND_PATIENCE),
            ..Settings::default()
        };
        let mut propagator = (presolve.problem.items().len() <= tuning::MOST_ITEMS_TO_PROPAGATE)
            .then(|| Propagator::new(&presolve.network, settings));
        let tried = if self.rules.allow(PruningRule::LargestParts) {
            presolve.classes.len()
        } else {
            0
        };
        (0..tried).filter(move |&index| {
            let class = &presolve.classes[index];
            room.is_some_and(|room| room.is_too_small_for(class, presolve))
                || index < tuning::TRIED_ALONE
                    && propagator
                        .as_mut()
                        .is_some_and(|propagator| propagator.fits_nowhere(class.items[0], root))
        })
    }

    /// Why all the parts together cannot be in the room, if that is plain.
    pub fn overload(&self, presolve: &Presolve<'_>, room: &Room) -> Option<String> {
        let tried = if self.rules.allow(PruningRule::LargestParts) {
            tuning::TRIED_ALONE
        } else {
            0
        };
        if let Some(class) = presolve
            .classes
            .iter()
            .take(tried)
            .position(|class| room.is_too_small_for(class, presolve))
        {
            return Some(misfit_message(presolve, class));
        }
        find_load(presolve, room, &self.windows, self.rules, |load| {
            let total = load.total(presolve.classes.iter().map(|class| class.items.len()));
            (total > load.capacity).then(|| overload_message(presolve, load, total))
        })
    }

    /// The few loads that best bound the value placed.
    pub fn tightest_loads(
        &self,
        presolve: &Presolve<'_>,
        room: &Room,
        counts: &[[usize; 2]],
    ) -> Vec<Load> {
        let mut tightest: Vec<(f64, Load)> = Vec::new();
        find_load(presolve, room, &self.windows, self.rules, |load| {
            let value = load.most_value(&presolve.classes, counts);
            let rank = tightest.partition_point(|(other, _)| *other <= value);
            if rank < tuning::LOADS_KEPT {
                tightest.insert(rank, (value, load.clone()));
                tightest.truncate(tuning::LOADS_KEPT);
            }
            None::<()>
        });
        tightest.into_iter().map(|(_, load)| load).collect()
    }

    /// Splits the container's unknowns, cheapest box first, and drops the boxes that overload it.
    fn bound_cost(&self, presolve: &Presolve<'_>, mut domains: Domains) -> Result<(), String> {
        let Some(cost) = &presolve.cost else {
            return Ok(());
        };
        if let Some(room) = Room::around(presolve, &domains) {
            room.confine_named_items(presolve, &mut domains);
        }
        let sizes: Vec<usize> = (0..presolve.roles.len())
            .filter(|&index| presolve.roles[index].in_container)
            .collect();
        let is_plain = presolve.problem.container().is_some_and(|container| {
            matches!(
                container.kind(),
                ShapeKind::Box { .. } | ShapeKind::Ellipsoid { .. }
            )
        });
        let effort = (presolve.classes.len() + 4) * (self.windows.len() + 1);
        let most_splits = if is_plain && sizes.len() > 1 {
            (tuning::COST_SPLIT_WORK / effort).max(tuning::LEAST_COST_SPLITS)
        } else {
            tuning::LEAST_COST_SPLITS
        };
        let (mut scratch, count) = (TapeScratch::default(), presolve.roles.len());
        let mut open = vec![(
            cost.value(&domains.ranges, &mut scratch).lo(),
            domains.ranges[..count].to_vec(),
        )];
        let (mut reason, end) = (None, presolve.patience(4 * tuning::BOUND_PATIENCE));
        for _ in 0..most_splits {
            let Some((_, ranges)) = open.last() else {
                break;
            };
            let spread =
                |index: &&usize| (ranges[**index].width() / ranges[**index].mag()).min(2.0);
            let widest = sizes
                .iter()
                .filter(|index| !ranges[**index].is_point())
                .max_by(|a, b| spread(a).total_cmp(&spread(b)));
            let Some((&index, parts)) =
                widest.and_then(|index| Some((index, split(ranges[*index])?)))
            else {
                break;
            };
            let Some((_, ranges)) = open.pop_if(|_| !end.has_passed()) else {
                break;
            };
            for part in parts {
                domains.ranges[..count].copy_from_slice(&ranges);
                domains.ranges[index] = part;
                if !presolve.narrow_unknowns(&mut domains.ranges, None, &mut scratch) {
                    continue;
                }
                if let Some(overload) =
                    Room::around(presolve, &domains).and_then(|room| self.overload(presolve, &room))
                {
                    reason = Some(overload);
                    continue;
                }
                let lower = cost.value(&domains.ranges, &mut scratch).lo();
                open.insert(
                    open.partition_point(|(other, _)| *other > lower),
                    (lower, domains.ranges[..count].to_vec()),
                );
            }
        }
        let (lower, _) = open.last().ok_or_else(|| {
            reason.unwrap_or_else(|| "no values of the unknowns satisfy the rules".to_owned())
        })?;
        presolve.raise_bound_to(*lower);
        Ok(())
    }
}

/// Whether the container is a box, and the product of its sides is to be minimised. Splitting the
/// sides nears that bound only slowly, since it is the same along a whole curve.
fn costs_its_volume(problem: &Problem) -> bool {
    let (Some(ShapeKind::Box { size }), Some(cost)) = (
        problem.container().map(|shape| shape.kind()),
        problem.cost(),
    ) else {
        return false;
    };
    let volume = size.iter().cloned().reduce(|product, side| product * side);
    volume.is_some_and(|volume| (volume - cost).simplify() == Expr::from(0))
}

/// At least the greatest value that can be placed, given `[placed, undecided]` copies of each class.
pub(super) fn most_value(presolve: &Presolve<'_>, loads: &[Load], counts: &[[usize; 2]]) -> f64 {
    let values = presolve
        .classes
        .iter()
        .zip(counts)
        .map(|(class, [placed, undecided])| class.value * (placed + undecided) as f64);
    let all = values.fold(Interval::ZERO, |sum, value| sum + value).hi();
    loads
        .iter()
        .map(|load| load.most_value(&presolve.classes, counts))
        .fold(all, f64::min)
}

fn misfit_message(presolve: &Presolve<'_>, class: usize) -> String {
    format!(
        "`{}` cannot be placed even alone",
        presolve
            .problem
            .object_of(presolve.classes[class].items[0])
            .name()
    )
}

fn overload_message(presolve: &Presolve<'_>, load: &Load, total: f64) -> String {
    let when = if load.in_time {
        " in the time allowed"
    } else {
        ""
    };
    match load.rule {
        PruningRule::Volume if load.capacity > 0.0 => {
            format!(
                "the parts need at least {:.1}% of the room that the container has{when}",
                (1000.0 * total / load.capacity).floor() / 10.0
            )
        }
        PruningRule::Volume => "the container has no room left for any part".to_owned(),
        PruningRule::Count => {
            let counted = presolve
                .classes
                .iter()
                .zip(&load.weights)
                .filter(|(_, weight)| **weight > 0.0);
            let least = counted
                .map(|(class, _)| class)
                .min_by(|a, b| a.inradius.total_cmp(&b.inradius));
            let name = least.map_or("", |class| {
                presolve.problem.object_of(class.items[0]).name()
            });
            format!(
                "the container has room for at most {} of the size of `{name}` at once, which is too few{when}",
                load.capacity
            )
        }
        _ => format!(
            "the parts that must cross the same slices of the container do not fit side by side{when}"
        ),
    }
}
