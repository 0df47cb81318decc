//! The container at a layout's unknowns, where its measures may be out of range.

use std::sync::Arc;

use geost_exact::solidity::{OUTLINE_STEPS, outline_flaw};
use geost_exact::{Decision, Effort, Solid, Undecided, Vector};
use geost_expr::{Expr, Formula, Truth, exact};
use geost_interval::Rational;
use geost_model::{InspectProblem, Problem};
use geost_shape::{InspectShape, Shape, ShapeKind};

use super::findings::{Failure, Findings};
use crate::ViolationKind;

/// All that is not the container. `None` if there is none, or if a finding says why not.
pub(super) fn outside(
    problem: &Problem,
    unknowns: &[Rational],
    findings: &mut Findings<'_>,
) -> Option<Arc<Solid>> {
    let stated = problem.container()?;
    let at_unknowns = if unknowns.is_empty() {
        None
    } else {
        problem.container_at(unknowns)
    }
    .filter(|shape| shape != stated);
    let flaw = at_unknowns.as_ref().map_or(Ok(None), |shape| {
        flaw(shape, &Effort::new(OUTLINE_STEPS, findings.deadline))
    });
    let (outcome, cause) = match flaw {
        Ok(None) => match Solid::of(
            at_unknowns.as_ref().unwrap_or(stated),
            &Vector::zero(problem.dimensions()),
        ) {
            Ok(solid) => return Some(solid.complement().clone()),
            Err(Undecided) => (Err(Undecided), String::new()),
        },
        Ok(Some(cause)) => (
            Ok(Some(Failure::default())),
            format!(" at these unknowns: {cause}"),
        ),
        Err(Undecided) => (Err(Undecided), String::new()),
    };
    findings.note(outcome, ViolationKind::Container, &[], || {
        format!("the container is no proper shape{cause}")
    });
    None
}

fn flaw(shape: &Shape, effort: &Effort<'_>) -> Decision<Option<String>> {
    let positive = |key: &'static str, measure: &Expr| (key, "is not positive", measure.gt(0));
    let mut needs: Vec<(&str, &str, Formula)> = Vec::new();
    let mut any_sign: Vec<(&str, &Expr)> = Vec::new();
    let mut parts: Vec<_> = shape.holes().iter().collect();
    let mut outline = None;
    match shape.kind() {
        ShapeKind::Box { size } => needs.extend(size.iter().map(|side| positive("size", side))),
        ShapeKind::Ball { radius } => needs.push(positive("radius", radius)),
        ShapeKind::Ellipsoid { radii } => {
            needs.extend(radii.iter().map(|radius| positive("radii", radius)))
        }
        ShapeKind::Capsule { radius, length } => needs.extend([
            positive("radius", radius),
            ("length", "is negative", length.ge(0)),
        ]),
        ShapeKind::Cylinder { radius, height } => {
            needs.extend([positive("radius", radius), positive("height", height)])
        }
        ShapeKind::Formula { bounds, .. } => needs.extend(
            bounds
                .iter()
                .map(|[low, high]| ("bounds", "is not rising", low.lt(high))),
        ),
        ShapeKind::Polygon { corners } => {
            outline = Some(corners);
            any_sign.extend(
                corners
                    .iter()
                    .flat_map(|corner| [&corner.x, &corner.y, &corner.bulge])
                    .map(|measure| ("points", measure)),
            )
        }
        ShapeKind::Union { parts: own } => parts.extend(own),
    }
    any_sign.extend(
        parts
            .iter()
            .flat_map(|part| &part.offset)
            .map(|measure| ("offset", measure)),
    );
    if let Some((key, _)) = any_sign.iter().find(|(_, measure)| {
        measure.as_rational().is_none()
            && exact::evaluate(measure, |_| None, 8) == exact::Value::Undefined
    }) {
        return Ok(Some(format!("a value of `{key}` is undefined")));
    }
    for (key, fault, need) in needs {
        match exact::truth(&need, |_| None) {
            Truth::True => {}
            Truth::False => {
                return Ok(Some(format!("a value of `{key}` {fault}, or is undefined")));
            }
            Truth::Unknown => return Err(Undecided),
        }
    }
    if let Some(corners) = outline
        && let Some(cause) = outline_flaw(corners, effort)?
    {
        return Ok(Some(cause));
    }
    parts
        .iter()
        .find_map(|part| flaw(&part.shape, effort).transpose())
        .transpose()
}
