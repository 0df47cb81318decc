//! Shares the time between the layout search and the proof.

use std::time::{Duration, Instant};

use super::board::{Board, Turn};
use super::conclusion::conclude;
use super::layout::Improver;
use super::options::{SolveError, SolveOptions, Strategy};
use super::progress::Progress;
use super::proof::{ProofState, Prover};
use crate::check::{CheckOptions, check};
use crate::model::Problem;
use crate::result::{Layout, Solution, Verdict};

/// Turns start short, so that an easy problem is answered at once, and double up to this.
const FIRST_TURN: Duration = Duration::from_millis(4);
const LONGEST_TURN: Duration = Duration::from_millis(500);

/// Under a work limit, turns are counted in steps of the layout search.
const FIRST_TURN_STEPS: u64 = 8;
const LONGEST_TURN_STEPS: u64 = 4096;
/// A node of the proof is far cheaper than a step of the layout search.
const NODES_A_STEP: u64 = 8;

/// Places the objects, or proves that they cannot be placed.
///
/// With an objective, it improves the layout and the bound until the gap closes or time is up.
///
/// # Errors
///
/// A setting is out of range, or the starting layout or the checkpoint is not of this problem.
pub fn solve(problem: &Problem, options: &SolveOptions) -> Result<Solution, SolveError> {
    solve_watched(problem, options, |_| {})
}

/// Like [`solve`], and calls `watcher` at each better layout and a few times a second.
///
/// # Errors
///
/// As for [`solve`].
pub fn solve_watched(
    problem: &Problem,
    options: &SolveOptions,
    watcher: impl Fn(&Progress) + Sync,
) -> Result<Solution, SolveError> {
    validate(options)?;
    let board = Board::new(problem, options, &watcher);
    let pool = rayon::ThreadPoolBuilder::new()
        .num_threads(options.threads.unwrap_or(0))
        .build();
    pool.map_err(|error| SolveError::Threads(error.to_string()))?
        .install(|| {
            if let Some(start) = &options.start {
                take_start(&board, start)?;
            }
            let mut prover = Prover::new(&board)?;
            let state = take_turns(&board, &mut prover);
            let unfinished = !board.is_settled() && !matches!(state, ProofState::Infeasible(_));
            let checkpoint = (options.keep_checkpoint && unfinished).then(|| prover.checkpoint());
            Ok(conclude(&board, state, checkpoint))
        })
}

fn validate(options: &SolveOptions) -> Result<(), SolveError> {
    const MOST_THREADS: usize = 1024;
    let refuse = |name, cause| Err(SolveError::Setting { name, cause });
    let is_size = |value: f64| value.is_finite() && value >= 0.0;
    if !is_size(options.gap) {
        return refuse("gap", "must be a number that is not negative");
    }
    if !options.eps.is_none_or(is_size) {
        return refuse("eps", "must be a number that is not negative");
    }
    if options
        .threads
        .is_some_and(|threads| !(1..=MOST_THREADS).contains(&threads))
    {
        return refuse("threads", "must be from 1 to 1024");
    }
    Ok(())
}

/// Refuses a start that is of another problem, and keeps one that is valid as it stands.
fn take_start(board: &Board<'_>, start: &Layout) -> Result<(), SolveError> {
    let options = CheckOptions {
        time_limit: board.deadline.remaining(),
        interrupt: board.options.interrupt.clone(),
        verdict_only: true,
        ..CheckOptions::default()
    };
    // The problem may have been edited since: to fewer copies, or to a new unknown.
    let (problem, mut start) = (board.problem, start.clone());
    start.placements.retain(|placement| {
        problem
            .item_named(&placement.object, placement.copy)
            .is_some()
            || problem.item_named(&placement.object, 0).is_none()
    });
    for unknown in &problem.unknowns {
        start.unknowns.entry(unknown.name.clone()).or_default();
    }
    if check(problem, &start, &options)
        .map_err(SolveError::Start)?
        .verdict
        == Verdict::Valid
    {
        board.offer(start);
    }
    Ok(())
}

/// The length of the next pair of turns.
struct Pace {
    time: Duration,
    steps: u64,
    steps_left: Option<u64>,
}

impl Pace {
    /// A turn of `share` times the usual length.
    fn turn(&self, board: &Board<'_>, share: f64, work_a_step: u64) -> Turn {
        match self.steps_left {
            Some(left) => {
                let work = self.steps.min(left) * work_a_step;
                Turn {
                    end: board.deadline.clone(),
                    work: Some(work),
                }
            }
            None => Turn {
                end: board.deadline.capped(self.time.mul_f64(share)),
                work: None,
            },
        }
    }

    fn lengthen(&mut self) {
        self.steps_left = self.steps_left.map(|left| left.saturating_sub(self.steps));
        self.steps = (self.steps * 2).min(LONGEST_TURN_STEPS);
        self.time = (self.time * 2).min(LONGEST_TURN);
    }
}

fn take_turns(board: &Board<'_>, prover: &mut Prover<'_>) -> ProofState {
    let strategy = board.options.strategy;
    let mut pace = Pace {
        time: FIRST_TURN,
        steps: FIRST_TURN_STEPS,
        steps_left: board.options.max_steps,
    };
    let mut improver = None;
    let mut improving = strategy != Strategy::Proof;
    let mut state = ProofState::Open { promising: true };
    let (started, mut improved) = (Instant::now(), Instant::now());
    let is_over = || board.is_settled() || board.deadline.has_passed();
    let best_cost = || board.best().map(|best| best.cost.clone());

    while pace.steps_left != Some(0) {
        // The layout search has stalled when most of the time so far brought it nothing.
        let stalled = improved.elapsed() > started.elapsed().mul_f64(0.75);
        let (proof_share, layout_share) = match state {
            _ if !improving => (1.0, 0.0),
            ProofState::Open { promising: true } if stalled => (1.0, 0.4),
            ProofState::Open { promising: true } => (0.5, 1.0),
            _ => (0.1, 1.0),
        };
        // The proof goes first, and even with no time left: its cheap bounds cost almost nothing.
        if strategy != Strategy::Layout && matches!(state, ProofState::Open { .. }) {
            state = prover.advance(&pace.turn(board, proof_share, NODES_A_STEP));
        }
        if matches!(state, ProofState::Infeasible(_)) || is_over() {
            break;
        }
        if improving {
            let before = best_cost();
            let improver = improver.get_or_insert_with(|| Improver::new(board));
            improving = improver.advance(&pace.turn(board, layout_share, 1));
            if best_cost() != before {
                improved = Instant::now();
                if matches!(state, ProofState::Exhausted { .. }) {
                    state = ProofState::Open { promising: true };
                }
            }
        }
        board.report_progress();
        let proving = strategy != Strategy::Layout && matches!(state, ProofState::Open { .. });
        if is_over() || !(improving || proving) {
            break;
        }
        pace.lengthen();
    }
    state
}
