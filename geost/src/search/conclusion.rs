//! Turns what the searches found into an answer.

use super::board::Board;
use super::proof::{Checkpoint, ProofState};
use crate::model::Problem;
use crate::result::{CopyOf, Layout, Solution, Status};

pub(super) fn conclude(
    board: &Board<'_>,
    proof: ProofState,
    checkpoint: Option<Checkpoint>,
) -> Solution {
    let problem = board.problem;
    let has_objective = problem.objective.is_some();
    let copies = |items: &[usize]| {
        items
            .iter()
            .map(|&item| CopyOf::item(problem, item))
            .collect()
    };
    let mut solution = Solution {
        status: Status::Unknown,
        layout: None,
        objective: None,
        bound: board
            .bound()
            .filter(|_| has_objective)
            .map(|bound| board.oriented(bound)),
        unplaced: Vec::new(),
        message: None,
        checkpoint,
        stats: board.stats(),
    };
    match (board.best(), proof) {
        (Some(best), _) => {
            solution.status = if has_objective && board.is_settled() {
                Status::Optimal
            } else {
                Status::Placed
            };
            if has_objective {
                // A proof that works under a cut-off may say "nothing is better than the best".
                let bound = board.bound().map(|bound| bound.min(best.cost.clone()));
                solution.bound = bound.map(|bound| board.oriented(bound));
                solution.objective = Some(board.oriented(best.cost.clone()));
            }
            solution.unplaced = copies(&left_out(problem, &best.layout));
            solution.layout = Some(best.layout.clone());
        }
        (None, ProofState::Infeasible(reason)) => {
            solution.status = Status::Infeasible;
            solution.bound = None;
            solution.message = Some(reason);
        }
        (None, proof) => {
            solution.message = Some(advice(
                board,
                proof == ProofState::Exhausted { undecided: true },
            ));
            solution.unplaced = copies(&board.findings().left_out);
        }
    }
    solution
}

fn left_out(problem: &Problem, layout: &Layout) -> Vec<usize> {
    let mut missing: Vec<bool> = (0..problem.items.len())
        .map(|item| problem.is_optional(item))
        .collect();
    for placement in &layout.placements {
        if let Some(item) = problem.item_named(&placement.object, placement.copy) {
            missing[item] = false;
        }
    }
    (0..missing.len()).filter(|&item| missing[item]).collect()
}

/// Says how near the search came, and what to try.
fn advice(board: &Board<'_>, proof_undecided: bool) -> String {
    // Below this, an overlap is the noise of doubles in a layout of ordinary size.
    const NOISE: f64 = 1e-9;
    let least_overlap = board.findings().least_overlap;
    let nearness = match least_overlap {
        Some(overlap) => format!(" The nearest attempt missed by {overlap:.1e}."),
        None => String::new(),
    };
    let is_tight = proof_undecided || least_overlap.is_some_and(|overlap| overlap < NOISE);
    let remedy = match (is_tight, board.problem.objects.is_empty()) {
        (true, true) => {
            "The rules may hold only at numbers that no decimal spells: give an equality a small tolerance."
        }
        (true, false) => {
            "It may fit only with no slack, at positions that no decimal spells: try a slightly larger container."
        }
        (false, true) => "Try a longer time limit, or narrower ranges for the unknowns.",
        (false, false) => {
            "Try a longer time limit or a larger container, or ask what fits with maximize = \"placed\"."
        }
    };
    format!("No layout was certified, and none was ruled out.{nearness} {remedy}")
}
