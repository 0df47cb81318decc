//! The containers that a layout takes from the stock.

use std::collections::HashMap;
use std::sync::Arc;

use geost_exact::{Solid, Undecided, Vector};
use geost_interval::Rational;
use geost_model::{InspectProblem, Load, Problem};

use super::findings::{Failure, Findings};
use super::placed::VariantSolid;
use crate::ViolationKind;

/// Holds the containers used to those that there are.
pub(super) fn check_counts(problem: &Problem, loads: &[Load], findings: &mut Findings<'_>) {
    let mut used = vec![0; problem.stock().len()];
    loads.iter().for_each(|load| used[load.stock] += 1);
    for (kind, used) in problem.stock().iter().zip(used) {
        let available = kind.available().unwrap_or(usize::MAX);
        let outcome = Failure::unless(Ok(used <= available));
        findings.note(outcome, ViolationKind::Domain, &[], || {
            let name = kind.name();
            format!("the layout uses {used} of the stock `{name}`, whose count is {available}")
        });
    }
}

/// The objective of a problem that has stock and states none.
pub(super) fn cost(problem: &Problem, loads: &[Load]) -> Option<Rational> {
    let stock = problem.stock();
    let costs = loads.iter().map(|load| stock[load.stock].unit_cost());
    (!stock.is_empty() && problem.objective().is_none()).then(|| costs.sum())
}

/// All that is not the container, by the number of each one used. Where one is missing, a finding
/// says why.
pub(super) fn outsides(
    problem: &Problem,
    loads: &[Load],
    findings: &mut Findings<'_>,
) -> HashMap<usize, Arc<VariantSolid>> {
    let (origin, mut kinds) = (Vector::zero(problem.dimensions()), HashMap::new());
    let outside = |load: &Load| {
        let kind = &problem.stock()[load.stock];
        let outside = kinds.entry(load.stock).or_insert_with(|| {
            let solid = Solid::of(kind.shape(), &origin);
            if solid.is_err() {
                findings.note(Err(Undecided), ViolationKind::Container, &[], || {
                    format!("the stock `{}` is no proper shape", kind.name())
                });
            }
            Some(Arc::new(VariantSolid::new(
                solid.ok()?.complement().clone(),
            )))
        });
        Some((load.container, outside.clone()?))
    };
    loads.iter().filter_map(outside).collect()
}
