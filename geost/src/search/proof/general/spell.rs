//! Turns values of the search's variables into a layout.

use geost_expr::Expr;
use geost_expr::exact::sin_cos_degrees;
use geost_interval::{Rational, Round};
use num_traits::Zero;

use crate::constraints::{Domains, Network};
use crate::model::{Constant, Range, Rotation};
use crate::result::{Placement, decimal};

/// The one value that the problem allows for a range, if it is written as a fraction.
pub(super) fn declared_value(network: &Network<'_>, index: usize) -> Option<Rational> {
    let problem = network.problem();
    let range: &Range = match network.owner(index) {
        None => &problem.unknowns[index].range,
        Some(item) if network.start(item) == Some(index) => {
            &problem.object_of(item).presence.as_ref()?.start
        }
        Some(item) if network.angle(item) == Some(index) => return None,
        Some(item) => problem
            .object_of(item)
            .within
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
    let listed = object.rotation.listed();
    let mut placement = Placement::of_item(problem, item, pose[..problem.dimensions].to_vec());
    placement.variant = object.has_variants.then_some(form / listed);
    placement.start = object.presence.as_ref().and(pose.last().cloned());
    match &object.rotation {
        Rotation::None => {}
        Rotation::Free => placement.angle = Some(pose[problem.dimensions].clone()),
        Rotation::Angles(angles) => {
            placement.angle = Some(angles[form % listed].as_rational()?.clone())
        }
        Rotation::Turns(turns) => placement = placement.turned(turns[form % listed]),
    }
    let pivot = network.pivot(item, form);
    let is_exact = pivot.is_empty() || move_off_pivot(&mut placement, pivot)?;
    Some((placement, is_exact))
}

/// Makes the position that of the shape's origin. Returns whether that is exact.
fn move_off_pivot(placement: &mut Placement, pivot: &[Expr]) -> Option<bool> {
    const BITS: u32 = 80;
    const DIGITS: u32 = 17;
    let mut is_exact = pivot.iter().all(|part| part.as_rational().is_some());
    let pivot: Vec<Rational> = pivot
        .iter()
        .map(|part| {
            part.as_rational()
                .cloned()
                .or_else(|| decimal::shortest(part.approximate()))
        })
        .collect::<Option<_>>()?;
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
