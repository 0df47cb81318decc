//! Domains where there is stock: the poses at which a part alone fits some kind, in that kind's frame.

use std::time::Instant;

use geost_expr::Expr;
use geost_model::{InspectProblem, Objective, Portion, Problem};

use super::answer::hull;
use super::{PruneError, PruneOptions, prune};
use crate::{Bounds, Domain, Pruned};

pub(super) fn narrow(problem: &Problem, options: &PruneOptions) -> Result<Pruned, PruneError> {
    let (started, mut whole) = (Instant::now(), Pruned::default());
    let mut domains: Vec<Option<Domain>> = vec![None; problem.objects().len()];
    for kind in (problem.stock().iter()).filter(|kind| kind.available() != Some(0)) {
        // Optional parts do not narrow each other, and one with no place leaves the rest alone.
        let portion = problem.portion(Portion {
            container: kind.shape().clone(),
            unknowns: Vec::new(),
            objective: Some(Objective::MaximizePlaced),
            objects: (0..domains.len())
                .map(|object| (object, 1, Expr::from(1)))
                .collect(),
        });
        let options = PruneOptions {
            time_limit: options.time_limit.saturating_sub(started.elapsed()),
            ..options.clone()
        };
        let pruned = prune(&portion, &options)?;
        for (known, domain) in domains.iter_mut().zip(pruned.domains) {
            if !domain.position.is_empty() {
                *known = Some(known.take().into_iter().fold(domain, joined));
            }
        }
        whole.message = whole.message.or(pruned.message);
        whole.traces.extend(pruned.traces);
        whole.stats.inflations += pruned.stats.inflations;
    }
    for (item, copy) in problem.items().iter().enumerate() {
        let of = problem.copy_of(item);
        whole.domains.push(match &domains[copy.object] {
            Some(domain) => Domain {
                of,
                ..domain.clone()
            },
            None if problem.is_optional(item) => super::answer::absent(problem, item),
            None => {
                whole.message = Some(format!("`{}` fits no stock", of.object));
                (whole.infeasible, whole.domains) = (true, Vec::new());
                break;
            }
        });
    }
    whole.stats.seconds = started.elapsed().as_secs_f64();
    Ok(whole)
}

fn joined(mut first: Domain, second: Domain) -> Domain {
    let either = |a: Option<Bounds>, b: Option<Bounds>| a.into_iter().chain(b).reduce(hull);
    let positions = first.position.into_iter().zip(second.position);
    first.position = positions.map(|(a, b)| hull(a, b)).collect();
    first.angle = either(first.angle, second.angle);
    if let Some(variants) = &mut first.variants {
        variants.extend(second.variants.into_iter().flatten());
        variants.sort_unstable();
        variants.dedup();
    }
    first
}
