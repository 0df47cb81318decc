//! Builds a layout from exact values of the search's variables.

use geost_expr::Expr;
use geost_expr::exact::{evaluate, sin_cos_degrees};
use geost_interval::{Rational, Round};
use geost_model::{InspectObject, InspectProblem, Layout, Placement, Problem, Rotation, Variable};
use geost_propagate::{Domains, Network};
use geost_shape::{Constant, Range, decimal};
use num_traits::Zero;

/// The one value that the problem allows for a range, if it is written as a fraction.
pub(super) fn declared_value(network: &Network<'_>, index: usize) -> Option<Rational> {
    let problem = network.problem();
    let range: &Range = match network.owner(index) {
        None => &problem.unknowns()[index].range,
        Some(item) if network.start(item) == Some(index) => {
            &problem.object_of(item).presence()?.start
        }
        Some(item) if network.angle(item) == Some(index) => return None,
        Some(item) => problem
            .object_of(item)
            .position_ranges()
            .get(index - network.position(item).start)?,
    };
    range.single()?.as_rational().cloned()
}

/// The placement of an item in its first form, and whether nothing was rounded on the way.
/// `pose` holds one value for each of its ranges.
pub(super) fn placement(
    network: &Network<'_>,
    domains: &Domains,
    item: usize,
    pose: &[Rational],
) -> Option<(Placement, bool)> {
    let problem = network.problem();
    let object = problem.object_of(item);
    let form = network.forms(domains, item).next()?;
    let listed = object.rotation().listed();
    let position = pose[..problem.dimensions()].to_vec();
    let mut placement =
        problem.placement_in_form(item, position, form / listed, form % listed, |angle| {
            angle.as_rational().cloned()
        })?;
    placement.start = object.presence().and(pose.last().cloned());
    if *object.rotation() == Rotation::Free {
        placement.angle = Some(pose[problem.dimensions()].clone());
    }
    let pivot = network.pivot(item, form);
    let is_exact = pivot.is_empty() || move_off_pivot(&mut placement, pivot)?;
    Some((placement, is_exact))
}

/// The placement of a pinned item that appears at `start`, and whether nothing was rounded.
pub(super) fn pinned_placement(
    problem: &Problem,
    item: usize,
    start: &Rational,
) -> Option<(Placement, bool)> {
    let at = problem.object_of(item).pinned_at()?;
    let mut placement = problem.placement_of(item, nearest(at)?);
    placement.start = Some(start.clone());
    Some((
        placement,
        at.iter().all(|part| part.as_rational().is_some()),
    ))
}

/// At most the cost of a layout, and the cost itself where that is a fraction.
pub(super) fn least_cost_of(problem: &Problem, layout: &Layout) -> Option<Rational> {
    const BITS: u32 = 128;
    let value = |name: &str| {
        let variable = problem.variable(name)?;
        let is_of_item = |placement: &&Placement| {
            problem.item_named(&placement.object, placement.copy) == variable.item()
        };
        let placement = || layout.placements.iter().find(is_of_item);
        match variable {
            Variable::Unknown(_) => layout.unknowns.get(name).cloned(),
            Variable::Position { axis, .. } => placement()?.position.get(axis).cloned(),
            Variable::Angle { .. } => placement()?.angle.clone(),
            Variable::Start { .. } => placement()?.start.clone(),
        }
    };
    let cost = problem.cost()?;
    // The position of a pinned item may have been rounded, or left out.
    let is_free = |name: &String| {
        problem
            .variable(name)
            .and_then(Variable::item)
            .is_none_or(|item| !problem.object_of(item).is_pinned())
    };
    cost.variables()
        .iter()
        .all(|name| is_free(name) && value(name).is_some())
        .then_some(())?;
    evaluate(&cost, value, BITS)
        .bounds()
        .map(|(least, _)| least)
}

/// Each constant itself if it is a fraction, or else a decimal near it.
fn nearest(constants: &[Expr]) -> Option<Vec<Rational>> {
    let near = |constant: &Expr| {
        constant
            .as_rational()
            .cloned()
            .or_else(|| decimal::shortest(constant.approximate()))
    };
    constants.iter().map(near).collect()
}

/// Makes the position that of the shape's origin. Returns whether that is exact.
fn move_off_pivot(placement: &mut Placement, pivot: &[Expr]) -> Option<bool> {
    const BITS: u32 = 80;
    const DIGITS: u32 = 17;
    let mut is_exact = pivot.iter().all(|part| part.as_rational().is_some());
    let pivot = nearest(pivot)?;
    let turned = match (&placement.rotation, &placement.angle) {
        (Some(rows), _) => rows
            .iter()
            .map(|row| {
                row.iter()
                    .zip(&pivot)
                    .fold(Rational::zero(), |sum, (entry, part)| sum + entry * part)
            })
            .collect(),
        (None, Some(angle)) => {
            let [(sine, most_sine), (cosine, most_cosine)] = sin_cos_degrees(angle, BITS);
            is_exact &= sine == most_sine && cosine == most_cosine;
            vec![
                &cosine * &pivot[0] - &sine * &pivot[1],
                &sine * &pivot[0] + &cosine * &pivot[1],
            ]
        }
        (None, None) => pivot,
    };
    placement
        .position
        .iter_mut()
        .zip(turned)
        .for_each(|(position, turned)| *position -= turned);
    is_exact &= placement
        .position
        .iter()
        .all(|position| decimal::places(position).is_some());
    if !is_exact {
        placement
            .position
            .iter_mut()
            .for_each(|position| *position = decimal::round(position, DIGITS, Round::Up));
    }
    Some(is_exact)
}
