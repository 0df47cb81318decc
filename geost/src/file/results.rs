//! The answers of the solver, the checker and the filter as JSON.

use geost_check::{Report, Violation, ViolationKind};
use geost_interval::{Rational, Round};
use geost_model::file::{FORMAT, json_string};
use geost_model::{CopyOf, InspectProblem, Layout, Placement, Problem, Stats};
use geost_propagate::{Bounds, Domain, Pruned};
use geost_shape::decimal::{places, round};
use geost_stock::{Usage, usage};

use super::json::{Members, exact, float, lines, list};
use crate::{Enclosure, Roots, Solution};

/// What [`solve`](crate::solve) found, as a JSON document that reads back as its layout.
pub fn solution_json(problem: &Problem, solution: &Solution) -> String {
    let no_layout = Layout::default();
    let layout = solution.layout.as_ref().unwrap_or(&no_layout);
    let unknowns = problem
        .unknown_names()
        .fold(Members::default(), |members, name| {
            members.with(name, layout.unknown(name).map(exact))
        });
    result(&solution.status_word())
        .with(
            "objective",
            solution
                .objective
                .as_ref()
                .map(|value| objective(problem, value)),
        )
        .with(
            "bound",
            solution
                .bound
                .as_ref()
                .map(|value| decimal(value, problem.maximizes())),
        )
        .with("gap", solution.gap().and_then(float))
        .with("enclosure", solution.enclosure.as_ref().map(enclosure))
        .with("message", solution.message.as_deref().map(json_string))
        .with("unknowns", unknowns.on_one_line())
        .with("containers", containers(problem, layout))
        .with("placements", lines(layout.placements.iter().map(placement)))
        .with("unplaced", lines(solution.unplaced.iter().map(copy_of)))
        .with("stats", stats(&solution.stats))
        .into_document()
}

/// What [`check`](geost_check::check()) proved, as a JSON document.
pub fn report_json(problem: &Problem, report: &Report) -> String {
    result(&report.verdict.to_string())
        .with(
            "objective",
            report
                .objective
                .as_ref()
                .map(|value| objective(problem, value)),
        )
        .with("violations", lines(report.violations.iter().map(violation)))
        .with("undecided", lines(report.undecided.iter().map(violation)))
        .into_document()
}

/// What [`prune`](geost_propagate::prune()) left, as a JSON document. An infinite end is `"-inf"` or `"inf"`.
pub fn pruned_json(pruned: &Pruned) -> String {
    let unknowns = pruned.unknowns.iter().map(|(name, range)| (name, range));
    result(if pruned.infeasible {
        "infeasible"
    } else {
        "pruned"
    })
    .with("message", pruned.message.as_deref().map(json_string))
    .with("unknowns", ranges(unknowns))
    .with("domains", lines(pruned.domains.iter().map(domain)))
    .with("stats", stats(&pruned.stats))
    .into_document()
}

/// What [`roots`](crate::roots()) found, as a JSON document. An infinite end is `"-inf"` or `"inf"`.
pub fn roots_json(found: &Roots) -> String {
    let boxes =
        |boxes: &[Vec<Bounds>]| lines(boxes.iter().map(|x| ranges(found.names.iter().zip(x))));
    result(&found.status.to_string())
        .with("message", found.message.as_deref().map(json_string))
        .with("roots", boxes(&found.roots))
        .with("undecided", boxes(&found.undecided))
        .with("stats", stats(&found.stats))
        .into_document()
}

fn enclosure(enclosure: &Enclosure) -> String {
    let unknowns = enclosure.unknowns.iter().map(|(name, range)| (name, range));
    Members::default()
        .with("objective", enclosure.objective.as_ref().map(bounds))
        .with("unknowns", ranges(unknowns))
        .on_one_line()
}

fn ranges<'a>(named: impl Iterator<Item = (&'a String, &'a Bounds)>) -> String {
    let with = |members: Members, (name, range): (&String, _)| members.with(name, bounds(range));
    named.fold(Members::default(), with).on_one_line()
}

pub(super) fn result(status: &str) -> Members {
    Members::default()
        .with("format", FORMAT.to_string())
        .with("status", json_string(status))
}

/// Always a JSON number: a fraction is rounded to the side that keeps the claim true.
pub(super) fn decimal(value: &Rational, upward: bool) -> String {
    const DIGITS: u32 = 17;
    match places(value) {
        Some(_) => exact(value),
        None => exact(&round(
            value,
            DIGITS,
            if upward { Round::Up } else { Round::Down },
        )),
    }
}

fn objective(problem: &Problem, value: &Rational) -> String {
    decimal(value, !problem.maximizes())
}

fn named(object: &str, copy: usize) -> Members {
    Members::default()
        .with("object", json_string(object))
        .with("copy", copy.to_string())
}

fn copy_of(copy: &CopyOf) -> String {
    named(&copy.object, copy.copy).on_one_line()
}

fn containers(problem: &Problem, layout: &Layout) -> Option<String> {
    let container = |usage: Usage| {
        Members::default()
            .with("stock", json_string(&usage.stock))
            .with("utilisation", float(usage.utilisation))
            .with("used_length", float(usage.used_length))
            .on_one_line()
    };
    (!problem.stock().is_empty()).then(|| lines(usage(problem, layout).into_iter().map(container)))
}

fn placement(placement: &Placement) -> String {
    let numbers = |values: &[Rational]| list(values.iter().map(exact));
    named(&placement.object, placement.copy)
        .with(
            "container",
            placement.container.map(|container| container.to_string()),
        )
        .with("position", numbers(&placement.position))
        .with("angle", placement.angle.as_ref().map(exact))
        .with(
            "rotation",
            placement
                .rotation
                .as_ref()
                .map(|rows| list(rows.iter().map(|row| numbers(row)))),
        )
        .with(
            "variant",
            placement.variant.map(|variant| variant.to_string()),
        )
        .with("mirrored", placement.mirrored.then(|| "true".to_owned()))
        .with("start", placement.start.as_ref().map(exact))
        .on_one_line()
}

fn violation(violation: &Violation) -> String {
    let rule = match violation.kind {
        ViolationKind::Rule(index) => Some(index.to_string()),
        _ => None,
    };
    let kind = violation.kind.name();
    Members::default()
        .with("kind", json_string(kind))
        .with("rule", rule)
        .with("objects", list(violation.objects.iter().map(copy_of)))
        .with("amount", violation.amount.and_then(float))
        .with("message", json_string(&violation.message))
        .on_one_line()
}

fn bounds(bounds: &Bounds) -> String {
    let end = |end: &Option<Rational>, upward, infinity| {
        end.as_ref()
            .map_or_else(|| json_string(infinity), |value| decimal(value, upward))
    };
    list([
        end(&bounds.lower, false, "-inf"),
        end(&bounds.upper, true, "inf"),
    ])
}

fn domain(domain: &Domain) -> String {
    named(&domain.of.object, domain.of.copy)
        .with("position", list(domain.position.iter().map(bounds)))
        .with("angle", domain.angle.as_ref().map(bounds))
        .with("start", domain.start.as_ref().map(bounds))
        .with(
            "variants",
            domain
                .variants
                .as_ref()
                .map(|left| list(left.iter().map(usize::to_string))),
        )
        .on_one_line()
}

fn stats(stats: &Stats) -> String {
    Members::default()
        .with("seconds", float((stats.seconds * 1e3).round() / 1e3))
        .with("nodes", stats.nodes.to_string())
        .with("inflations", stats.inflations.to_string())
        .with("steps", stats.steps.to_string())
        .on_one_line()
}
