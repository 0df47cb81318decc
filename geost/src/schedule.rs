//! Shares the time between the layout search and the proof.

use std::time::{Duration, Instant};

use geost_check::{Incumbent, Pace, TimeSlice};
use geost_interval::float_state;
use geost_layout::Improver;
use geost_model::{InspectProblem, Problem};
use geost_proof::{NODES_A_STEP, ProofOptions, ProofState, Prover};
use geost_propagate::Filter;
use geost_stock::StockOptions;

use super::conclusion::conclude;
use super::options::{SolveError, SolveOptions, Strategy};
use super::plain::{BestEnclosure, SystemSearch};
use super::progress::Progress;
use super::snapshot::Snapshots;
use crate::Solution;

/// The time of the search of a plain system, in slices. It is by far the likeliest to finish.
const SYSTEM_SHARE: f64 = 4.0;

/// Once an enclosure has answered the question, the steps that each search gets to find decimals,
const DECIMAL_STEPS: u64 = 128;

/// and the most time that each may take for them.
const DECIMAL_TIME: Duration = Duration::from_millis(500);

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
    // The pool's threads inherit the state of this one, or start in the default.
    float_state::with_default(|| search(problem, options, &watcher))
}

fn search(
    problem: &Problem,
    options: &SolveOptions,
    watcher: &(dyn Fn(&Progress) + Sync),
) -> Result<Solution, SolveError> {
    options.validate()?;
    if let Some(path) = &options.certificate {
        options.validate_for_certificate()?;
        geost_proof::require_certifiable(problem, path)?;
    }
    let snapshots = Snapshots::every(options.checkpoint_interval);
    let enclosure = BestEnclosure::default();
    let has_stock = !problem.stock().is_empty();
    let report = |incumbent: &Incumbent<'_>| {
        // With stock a checkpoint is the layout and the bound, which any prover can save.
        if has_stock && let Ok(prover) = Prover::new(incumbent, &ProofOptions::default()) {
            snapshots.take_if_due(&prover);
        }
        let progress = Progress::of(incumbent).with_checkpoint(snapshots.latest());
        watcher(&progress.with_enclosure(enclosure.beside(incumbent)))
    };
    let incumbent = Incumbent::new(problem, options.budget(), &report);
    log::info!(
        "solving for {} items in {} dimensions",
        problem.items().len(),
        problem.dimensions()
    );
    let proof_options = options.for_proof();
    options.pool()?.install(|| {
        if let Some(start) = &options.start {
            incumbent.offer_start(start).map_err(SolveError::Start)?;
        }
        let mut prover = Prover::new(&incumbent, &proof_options)?;
        let state = if has_stock {
            use_stock(&incumbent, options)
        } else {
            take_turns(&incumbent, options, &mut prover, &snapshots, &enclosure)
        };
        let unfinished = !incumbent.is_settled() && !matches!(state, ProofState::Infeasible(_));
        let checkpoint = (options.keep_checkpoint && unfinished).then(|| prover.checkpoint());
        let enclosure = enclosure.beside(&incumbent);
        let mut solution = conclude(&incumbent, options.strategy, state, checkpoint, enclosure);
        if let Some(fault) = prover.certificate_fault().filter(|_| unfinished) {
            solution.note(&format!(
                "A proof was left unclaimed, for want of its certificate: {fault}."
            ));
        }
        Ok(solution)
    })
}

fn use_stock(incumbent: &Incumbent<'_>, options: &SolveOptions) -> ProofState {
    let options = StockOptions {
        seed: options.seed,
        start: options.start.as_ref(),
        searches: options.strategy != Strategy::Proof,
        proof: (options.strategy != Strategy::Layout).then(|| options.for_proof()),
    };
    match geost_stock::solve(incumbent, &options) {
        Ok(()) => ProofState::Open { promising: false },
        Err(reason) => ProofState::Infeasible(reason),
    }
}

fn take_turns<'s>(
    incumbent: &'s Incumbent<'s>,
    options: &SolveOptions,
    prover: &mut Prover<'_>,
    snapshots: &Snapshots,
    enclosure: &'s BestEnclosure,
) -> ProofState {
    let strategy = options.strategy;
    let mut pace = Pace::new(&incumbent.budget);
    let mut improver = None;
    // A named filter asks for the proof that uses it, and a certificate for one that it records.
    let wants_system = strategy != Strategy::Layout
        && options.filter == Filter::Auto
        && options.certificate.is_none();
    let mut system = None;
    let mut improving = strategy != Strategy::Proof;
    let mut state = ProofState::Open { promising: true };
    let (started, mut improved) = (Instant::now(), Instant::now());
    let is_over = || incumbent.is_settled() || incumbent.deadline.has_passed();
    let best_cost = || incumbent.best().map(|best| best.cost.clone());

    let report = |prover: &Prover<'_>| {
        snapshots.take_if_due(prover);
        incumbent.report_progress();
    };

    report(prover);
    while !pace.is_spent() {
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
            state = prover.advance(&pace.slice(incumbent, proof_share, NODES_A_STEP));
        }
        if matches!(state, ProofState::Infeasible(_)) || is_over() {
            break;
        }
        let new_system = || wants_system.then(|| SystemSearch::new(incumbent, enclosure))?;
        let system = system.get_or_insert_with(new_system);
        if let Some(system) = system {
            system.advance(&pace.slice(incumbent, SYSTEM_SHARE, 2));
            if system.is_infeasible() {
                return ProofState::Infeasible(
                    "No values of the unknowns meet every rule.".to_owned(),
                );
            }
            if system.is_met() {
                seek_decimals(incumbent, options, prover, system);
                break;
            }
            if is_over() {
                break;
            }
        }
        if improving {
            let before = best_cost();
            let improver = improver.get_or_insert_with(|| {
                Improver::new(incumbent, options.seed, options.start.as_ref())
            });
            improving = improver.advance(&pace.slice(incumbent, layout_share, 1));
            if best_cost() != before {
                improved = Instant::now();
                if matches!(state, ProofState::Exhausted { .. }) {
                    state = ProofState::Open { promising: true };
                }
            }
        }
        report(prover);
        let proving = strategy != Strategy::Layout && matches!(state, ProofState::Open { .. });
        let proving = proving || system.as_ref().is_some_and(SystemSearch::is_open);
        if is_over() || !(improving || proving) {
            break;
        }
        pace.lengthen();
    }
    state
}

/// A layout says more than an enclosure, so each search gets a short turn to find one as good.
fn seek_decimals(
    incumbent: &Incumbent<'_>,
    options: &SolveOptions,
    prover: &mut Prover<'_>,
    system: &mut SystemSearch<'_>,
) {
    let slice = |work_a_step: u64| {
        let is_over = incumbent.is_settled() || incumbent.deadline.has_passed();
        (!is_over).then(|| TimeSlice {
            end: match options.max_steps {
                Some(_) => incumbent.deadline.clone(),
                None => incumbent.deadline.capped(DECIMAL_TIME),
            },
            work: Some(options.max_steps.unwrap_or(u64::MAX).min(DECIMAL_STEPS) * work_a_step),
        })
    };
    if let Some(slice) = slice(2) {
        system.advance(&slice);
    }
    for start in [system.centre(), options.start.clone()] {
        if let Some(slice) = slice(1).filter(|_| options.strategy != Strategy::Proof) {
            Improver::new(incumbent, options.seed, start.as_ref()).advance(&slice);
        }
    }
    if let Some(slice) = slice(NODES_A_STEP) {
        prover.advance(&slice);
    }
}
