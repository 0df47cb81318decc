//! Turns what the searches found into an answer.

use geost_check::{Incumbent, TightFit};
use geost_model::{CopyOf, InspectProblem, Layout, Problem};
use geost_proof::{Checkpoint, ProofState};
use geost_shape::Constant;

use super::options::Strategy;
use crate::plain::Enclosure;
use crate::{Solution, Status};

const TOLERANCE: &str = "give it a tolerance, as in abs(a - b) <= 1e-9.";

pub(super) fn conclude(
    incumbent: &Incumbent<'_>,
    strategy: Strategy,
    proof: ProofState,
    checkpoint: Option<Checkpoint>,
    enclosure: Option<Enclosure>,
) -> Solution {
    let problem = incumbent.problem;
    let has_objective = problem.has_objective();
    let mut solution = Solution {
        status: Status::Unknown,
        layout: None,
        objective: None,
        bound: incumbent
            .bound()
            .filter(|_| has_objective)
            .map(|bound| incumbent.oriented(bound)),
        enclosure,
        unplaced: Vec::new(),
        message: None,
        checkpoint,
        stats: incumbent.stats(),
    };
    match (incumbent.best(), proof) {
        (Some(best), proof) => {
            // A certified layout outranks a proof: should they ever disagree, the proof is dropped.
            let passes_layout = incumbent.bound().is_some_and(|bound| bound > best.cost);
            let is_consistent = !passes_layout && !matches!(proof, ProofState::Infeasible(_));
            debug_assert!(is_consistent, "the proof excludes a certified layout");
            let is_optimal = has_objective && is_consistent && incumbent.is_settled();
            solution.status = if is_optimal {
                Status::Optimal
            } else {
                Status::Placed
            };
            solution.bound = solution.bound.filter(|_| is_consistent);
            solution.objective = has_objective.then(|| incumbent.oriented(best.cost.clone()));
            solution.unplaced = left_out(problem, &best.layout);
            solution.message = if is_consistent {
                let cost = best.cost.approximate();
                (tolerance_advice(incumbent, cost).or_else(|| room_advice(incumbent, cost)))
                    .filter(|_| !is_optimal && solution.enclosure.is_none())
            } else {
                Some("The proof contradicted this certified layout, and was dropped. This is a fault in geost.".to_owned())
            };
            solution.layout = Some(best.layout.clone());
        }
        (None, proof) if solution.enclosure.is_some() => {
            let is_consistent = !matches!(proof, ProofState::Infeasible(_));
            debug_assert!(is_consistent, "the proof excludes an enclosed solution");
            solution.bound = solution.bound.filter(|_| is_consistent);
            solution.message =
                Some("No decimals were found that meet every rule exactly.".to_owned());
        }
        (None, ProofState::Infeasible(reason)) => {
            solution.status = Status::Infeasible;
            solution.bound = None;
            solution.message = Some(reason);
        }
        (None, proof) => {
            solution.message = Some(advice(incumbent, strategy, &proof));
            let items = &incumbent.standing().left_out;
            solution.unplaced = items.iter().map(|&item| problem.copy_of(item)).collect();
        }
    }
    solution
}

/// The optional copies that a layout lacks.
pub(super) fn left_out(problem: &Problem, layout: &Layout) -> Vec<CopyOf> {
    let mut missing: Vec<bool> = (0..problem.items().len())
        .map(|item| problem.is_optional(item))
        .collect();
    for placement in &layout.placements {
        if let Some(item) = problem.item_named(&placement.object, placement.copy) {
            missing[item] = false;
        }
    }
    (0..missing.len())
        .filter(|&item| missing[item])
        .map(|item| problem.copy_of(item))
        .collect()
}

/// Says so when an equality that no decimals meet stands in the way of a better layout.
fn tolerance_advice(incumbent: &Incumbent<'_>, best_cost: f64) -> Option<String> {
    let cost = incumbent.standing().unroundable_cost?;
    let objective = if incumbent.problem.maximizes() {
        -cost
    } else {
        cost
    };
    let is_better = best_cost - cost > 1e-5 * cost.abs().max(best_cost.abs());
    (is_better && incumbent.problem.cost().is_some()).then(|| {
        format!(
            "About {} seems within reach, but not at decimals that meet every equality exactly: {TOLERANCE}",
            objective as f32
        )
    })
}

/// Says so when a layout of more value is too tight to be certified.
fn room_advice(incumbent: &Incumbent<'_>, best_cost: f64) -> Option<String> {
    let TightFit {
        cost,
        overlap,
        room,
    } = incumbent.standing().tight_fit?;
    (best_cost - cost > 1e-9 * cost.abs()).then(|| {
        format!(
            "An attempt worth {} came within about {overlap:.0e} of fitting, and was not certified. It needs about {room:.0e} more room: try a container that much larger.",
            -cost as f32
        )
    })
}

/// Says how near the search came, and what to try.
fn advice(incumbent: &Incumbent<'_>, strategy: Strategy, proof: &ProofState) -> String {
    // Below this, an overlap is the noise of doubles in a layout of ordinary size.
    const NOISE: f64 = 1e-9;
    let (least_overlap, has_fitted, unroundable_cost) = {
        let standing = incumbent.standing();
        (
            standing.least_overlap,
            standing.has_fitted,
            standing.unroundable_cost,
        )
    };
    if unroundable_cost.is_some() && !incumbent.problem.objects().is_empty() {
        return format!(
            "No layout was certified, and none was ruled out. An equality may hold only at numbers that no decimal spells: {TOLERANCE}"
        );
    }
    let nearness = match least_overlap.filter(|&overlap| overlap < NOISE || !has_fitted) {
        Some(overlap) => format!(" The nearest attempt missed by {overlap:.1e}."),
        None => String::new(),
    };
    let is_tight = *proof == ProofState::Exhausted { undecided: true }
        || least_overlap.is_some_and(|overlap| overlap < NOISE);
    let remedy = match (is_tight, incumbent.problem.objects().is_empty()) {
        (true, true) => {
            "The rules may hold only at numbers that no decimal spells: give an equality a small tolerance."
        }
        (true, false) => {
            "It may fit only with no slack, at positions that no decimal spells: try a slightly larger container."
        }
        _ if has_fitted => {
            "An attempt came close in floating point, which proves nothing: try a longer time limit."
        }
        _ if strategy == Strategy::Proof && !matches!(proof, ProofState::Open { .. }) => {
            "The proof alone can go no further: let the layout search run too."
        }
        _ if !incumbent.problem.stock().is_empty() => {
            "Try a longer time limit or more stock, or ask what fits with maximize = \"placed\"."
        }
        (false, true) => "Try a longer time limit, or narrower ranges for the unknowns.",
        (false, false) => {
            "Try a longer time limit or a larger container, or ask what fits with maximize = \"placed\"."
        }
    };
    format!("No layout was certified, and none was ruled out.{nearness} {remedy}")
}
