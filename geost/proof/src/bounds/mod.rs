//! Bounds that need no search of positions, and so serve problems of any size.

mod loads;
mod room;
mod windows;

use std::time::Duration;

use geost_expr::Expr;
use geost_interval::Interval;
use geost_model::{InspectProblem, Problem};
use geost_propagate::{Domains, Propagator, Settings};
use geost_shape::{InspectShape, ShapeKind};
pub(super) use loads::Load;
use loads::find_load;
pub(super) use room::{Room, unit_ball};
use windows::{Window, windows};

use super::goal::Goal;
use super::reading::{Notepad, split};
use super::rule::{PruningRule, Rules};
use super::survey::Survey;

/// So many of the largest classes are tried alone against the container's true shape.
const TRIED_ALONE: usize = 24;

/// Above this many items, even one propagation is dear.
const MOST_ITEMS_TO_PROPAGATE: usize = 5_000;

/// The time that each of the dearer tests may take.
const PATIENCE: Duration = Duration::from_millis(100);

pub(super) struct Bounds {
    windows: Vec<Window>,
    rules: Rules,
}

impl Bounds {
    pub fn new(survey: &Survey<'_>, rules: Rules) -> Self {
        Self {
            windows: windows(&survey.classes),
            rules,
        }
    }

    /// Raises the incumbent's bound as far as these tests can, or says why there is no layout.
    pub fn apply(&self, survey: &Survey<'_>) -> Result<(), String> {
        let root = survey
            .root_for(&Goal::NO_LAYOUT)
            .ok_or("no values of the unknowns satisfy the rules and leave the objective defined")?;
        let room = Room::around(survey, &root);
        let misfits = self.misfits(survey, &root, room.as_ref());
        if survey.counts_placed() {
            let mut counts: Vec<_> = survey
                .classes
                .iter()
                .map(|class| [0, class.items.len()])
                .collect();
            misfits.for_each(|class| counts[class] = [0, 0]);
            let loads = room.map(|room| self.tightest_loads(survey, &room, &counts));
            survey.raise_bound_to(-most_value(survey, &loads.unwrap_or_default(), &counts));
            return Ok(());
        }
        if let Some(class) = { misfits }.next() {
            return Err(misfit_message(survey, class));
        }
        room.and_then(|room| self.overload(survey, &room))
            .map_or(Ok(()), Err)?;
        if self.rules.allow(PruningRule::Volume) && costs_its_volume(survey.problem) {
            let lasting = survey.classes.iter().filter(|class| class.timing.is_none());
            let volumes =
                lasting.map(|class| Interval::point(class.volume) * class.items.len() as f64);
            survey.raise_bound_to(
                volumes
                    .fold(Interval::ZERO, |sum, volume| sum + volume)
                    .lo(),
            );
        }
        self.bound_cost(survey, root)
    }

    /// The classes of which not one copy fits.
    fn misfits<'m>(
        &self,
        survey: &'m Survey<'_>,
        root: &'m Domains,
        room: Option<&'m Room>,
    ) -> impl Iterator<Item = usize> + use<'m> {
        let settings = Settings {
            deadline: survey.patience(PATIENCE),
            ..Settings::default()
        };
        let mut propagator = (survey.problem.items().len() <= MOST_ITEMS_TO_PROPAGATE)
            .then(|| Propagator::new(&survey.network, settings));
        let tried = if self.rules.allow(PruningRule::LargestParts) {
            survey.classes.len()
        } else {
            0
        };
        (0..tried).filter(move |&index| {
            let class = &survey.classes[index];
            room.is_some_and(|room| room.is_too_small_for(class, survey))
                || index < TRIED_ALONE
                    && propagator
                        .as_mut()
                        .is_some_and(|propagator| propagator.fits_nowhere(class.items[0], root))
        })
    }

    /// Why all the parts together cannot be in the room, if that is plain.
    pub fn overload(&self, survey: &Survey<'_>, room: &Room) -> Option<String> {
        let tried = if self.rules.allow(PruningRule::LargestParts) {
            TRIED_ALONE
        } else {
            0
        };
        if let Some(class) = survey
            .classes
            .iter()
            .take(tried)
            .position(|class| room.is_too_small_for(class, survey))
        {
            return Some(misfit_message(survey, class));
        }
        find_load(survey, room, &self.windows, self.rules, |load| {
            let total = load.total(survey.classes.iter().map(|class| class.items.len()));
            (total > load.capacity).then(|| overload_message(survey, load, total))
        })
    }

    /// The few loads that best bound the value placed.
    pub fn tightest_loads(
        &self,
        survey: &Survey<'_>,
        room: &Room,
        counts: &[[usize; 2]],
    ) -> Vec<Load> {
        const KEPT: usize = 3;
        let mut tightest: Vec<(f64, Load)> = Vec::new();
        find_load(survey, room, &self.windows, self.rules, |load| {
            let value = load.most_value(&survey.classes, counts);
            let rank = tightest.partition_point(|(other, _)| *other <= value);
            if rank < KEPT {
                tightest.insert(rank, (value, load.clone()));
                tightest.truncate(KEPT);
            }
            None::<()>
        });
        tightest.into_iter().map(|(_, load)| load).collect()
    }

    /// Splits the container's unknowns, cheapest box first, and drops the boxes that overload it.
    fn bound_cost(&self, survey: &Survey<'_>, mut domains: Domains) -> Result<(), String> {
        let Some(cost) = &survey.cost else {
            return Ok(());
        };
        if let Some(room) = Room::around(survey, &domains) {
            room.confine_named_items(survey, &mut domains);
        }
        let sizes: Vec<usize> = (0..survey.roles.len())
            .filter(|&index| survey.roles[index].in_container)
            .collect();
        let is_plain = survey.problem.container().is_some_and(|container| {
            matches!(
                container.kind(),
                ShapeKind::Box { .. } | ShapeKind::Ellipsoid { .. }
            )
        });
        let effort = (survey.classes.len() + 4) * (self.windows.len() + 1);
        let most_splits = if is_plain && sizes.len() > 1 {
            (5_000 / effort).max(40)
        } else {
            40
        };
        let (mut pad, count) = (Notepad::default(), survey.roles.len());
        let mut open = vec![(
            cost.value(&domains.ranges, &mut pad).lo(),
            domains.ranges[..count].to_vec(),
        )];
        let (mut reason, end) = (None, survey.patience(4 * PATIENCE));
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
                if !survey.narrow_unknowns(&mut domains.ranges, None, &mut pad) {
                    continue;
                }
                if let Some(overload) =
                    Room::around(survey, &domains).and_then(|room| self.overload(survey, &room))
                {
                    reason = Some(overload);
                    continue;
                }
                let lower = cost.value(&domains.ranges, &mut pad).lo();
                open.insert(
                    open.partition_point(|(other, _)| *other > lower),
                    (lower, domains.ranges[..count].to_vec()),
                );
            }
        }
        let (lower, _) = open.last().ok_or_else(|| {
            reason.unwrap_or_else(|| "no values of the unknowns satisfy the rules".to_owned())
        })?;
        survey.raise_bound_to(*lower);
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
pub(super) fn most_value(survey: &Survey<'_>, loads: &[Load], counts: &[[usize; 2]]) -> f64 {
    let values = survey
        .classes
        .iter()
        .zip(counts)
        .map(|(class, [placed, undecided])| class.value * (placed + undecided) as f64);
    let all = values.fold(Interval::ZERO, |sum, value| sum + value).hi();
    loads
        .iter()
        .map(|load| load.most_value(&survey.classes, counts))
        .fold(all, f64::min)
}

fn misfit_message(survey: &Survey<'_>, class: usize) -> String {
    format!(
        "`{}` cannot be placed even alone",
        survey
            .problem
            .object_of(survey.classes[class].items[0])
            .name()
    )
}

fn overload_message(survey: &Survey<'_>, load: &Load, total: f64) -> String {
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
            let counted = survey
                .classes
                .iter()
                .zip(&load.weights)
                .filter(|(_, weight)| **weight > 0.0);
            let least = counted
                .map(|(class, _)| class)
                .min_by(|a, b| a.inradius.total_cmp(&b.inradius));
            let name = least.map_or("", |class| survey.problem.object_of(class.items[0]).name());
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
