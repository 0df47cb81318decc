//! From domains to the result of `prune`.

use geost_interval::{Interval, Scalar};
use geost_model::{InspectObject, InspectProblem, Problem, Rotation};
use geost_shape::Range;

use super::outward::bounds;
use super::walls::limits;
use crate::{Bounds, Domain, Domains, Network, Presence, Propagator, Pruned, Wipeout};

pub(super) fn of_domains<T: Scalar>(network: &Network<'_, T>, domains: &Domains<T>) -> Pruned {
    let problem = network.problem();
    let unknowns = (problem.unknowns().iter().zip(&domains.ranges)).map(|(unknown, range)| {
        (
            unknown.name.clone(),
            bounds(range, Some(&unknown.range), None),
        )
    });
    let mut list: Vec<Domain> = Vec::with_capacity(problem.items().len());
    for item in 0..problem.items().len() {
        // Copies mostly end alike, and decimals are costly.
        let repeats = problem.items()[item].copy > 0 && {
            let state = |item| (&domains.ranges[network.pose(item)], domains.presence[item]);
            state(item) == state(item - 1)
                && network
                    .forms(domains, item)
                    .eq(network.forms(domains, item - 1))
        };
        list.push(match list.last().filter(|_| repeats) {
            Some(last) => Domain {
                of: problem.copy_of(item),
                ..last.clone()
            },
            None => domain(network, domains, item),
        });
    }
    // Exact limits can cross by less than a rounding.
    let crossed = |bounds: &Bounds| {
        bounds
            .lower
            .as_ref()
            .zip(bounds.upper.as_ref())
            .is_some_and(|(lo, hi)| lo > hi)
    };
    for (item, domain) in list
        .iter_mut()
        .enumerate()
        .filter(|(_, domain)| domain.position.iter().any(crossed))
    {
        if !problem.is_optional(item) {
            return Pruned {
                infeasible: true,
                message: Some(no_place(problem, item)),
                ..Pruned::default()
            };
        }
        *domain = absent(problem, item);
    }
    Pruned {
        unknowns: unknowns.collect(),
        domains: list,
        ..Pruned::default()
    }
}

fn domain<T: Scalar>(network: &Network<'_, T>, domains: &Domains<T>, item: usize) -> Domain {
    let (problem, object) = (network.problem(), network.problem().object_of(item));
    let of = problem.copy_of(item);
    if domains.presence[item] == Presence::Absent {
        return absent(problem, item);
    }
    let only = |value: &geost_expr::Expr| Range {
        lower: Some(value.clone()),
        upper: Some(value.clone()),
    };
    let position = domains.ranges[network.position(item)]
        .iter()
        .enumerate()
        .map(|(axis, range)| {
            bounds(
                range,
                Some(&limits(problem, object, axis)),
                object.grid_step(),
            )
        });
    let (listed, precision) = (
        object.rotation().listed(),
        domains.ranges[network.position(item).start].precision(),
    );
    let angle = match object.rotation() {
        Rotation::Free => network
            .angle(item)
            .map(|index| bounds(&domains.ranges[index], None, None)),
        Rotation::Angles(angles) => {
            let each = network
                .forms(domains, item)
                .map(|form| &angles[form % listed])
                .map(|angle| {
                    let enclosure = angle
                        .enclose::<T>(precision)
                        .unwrap_or_else(|| Interval::entire(precision));
                    bounds(&enclosure, Some(&only(angle)), None)
                });
            each.reduce(hull)
        }
        Rotation::None | Rotation::Turns(_) => None,
    };
    let start = (network.start(item).zip(object.presence()))
        .map(|(index, presence)| bounds(&domains.ranges[index], Some(&presence.start), None));
    let variants = object.has_variants().then(|| {
        let mut variants: Vec<_> = network
            .forms(domains, item)
            .map(|form| object.variant_of(form / listed).0)
            .collect();
        variants.sort_unstable();
        variants.dedup();
        variants
    });
    Domain {
        of,
        position: position.collect(),
        angle,
        start,
        variants,
    }
}

pub(super) fn absent(problem: &Problem, item: usize) -> Domain {
    let variants = problem.object_of(item).has_variants().then(Vec::new);
    Domain {
        of: problem.copy_of(item),
        position: Vec::new(),
        angle: None,
        start: None,
        variants,
    }
}

fn no_place(problem: &Problem, item: usize) -> String {
    format!("no place is left for `{}`", problem.item_label(item))
}

pub(super) fn hull(first: Bounds, second: Bounds) -> Bounds {
    Bounds {
        lower: first.lower.zip(second.lower).map(|(a, b)| a.min(b)),
        upper: first.upper.zip(second.upper).map(|(a, b)| a.max(b)),
    }
}

pub(super) fn explain<T: Scalar>(
    network: &Network<'_, T>,
    propagator: &mut Propagator<'_, T>,
    wipeout: Wipeout,
) -> String {
    let problem = network.problem();
    match wipeout {
        Wipeout::Item(item) if propagator.fits_nowhere(item, &network.root()) => {
            format!(
                "`{}` does not fit even alone",
                problem.object_of(item).name()
            )
        }
        Wipeout::Item(item) => no_place(problem, item),
        Wipeout::Rule(rule) => format!(
            "the rule `{}` cannot hold together with the rest",
            problem.rules()[rule]
        ),
        Wipeout::Cost | Wipeout::Container => {
            "no values of the unknowns give a container that is large enough".to_owned()
        }
    }
}
