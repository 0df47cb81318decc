//! Shares the effort between the bound, the search for a cheaper plan and the last container's length.

use geost_check::Incumbent;
use geost_interval::float_state;
use geost_model::Layout;
use geost_proof::ProofOptions;

use crate::bound::Bound;
use crate::clock::Clock;
use crate::job::Job;
use crate::packer::Packer;
use crate::plan::{Exchange, Plan};
use crate::record::Record;
use crate::search::{self, Search};
use crate::tuning;

/// Settings of [`solve`].
#[derive(Clone, Copy, Debug)]
pub struct StockOptions<'s> {
    /// Seeds the search.
    pub seed: u64,
    /// A layout to continue from. It may be incomplete or invalid.
    pub start: Option<&'s Layout>,
    /// Whether the layout search runs. Without it, there are only the layouts that proofs meet.
    pub searches: bool,
    /// How to prove. `None` proves nothing.
    pub proof: Option<ProofOptions<'s>>,
}

impl Default for StockOptions<'_> {
    fn default() -> Self {
        Self {
            seed: 0,
            start: None,
            searches: true,
            proof: Some(ProofOptions::default()),
        }
    }
}

struct Schedule<'s> {
    incumbent: &'s Incumbent<'s>,
    job: &'s Job<'s>,
    clock: &'s Clock<'s>,
    /// With no checkpoint, which is of the whole problem.
    proof: Option<ProofOptions<'s>>,
    bound: Bound<'s>,
    record: Record<'s>,
    search: Search,
}

/// Offers an incumbent whose problem has stock ever better layouts, and raises its bound, until both
/// the cost and the used length are proved least or the budget is spent. It runs on as many threads
/// as the current `rayon` pool has.
///
/// # Errors
///
/// It is proved that there is no layout. The text says why.
pub fn solve(incumbent: &Incumbent<'_>, options: &StockOptions<'_>) -> Result<(), String> {
    float_state::with_default(|| plan(incumbent, options))
}

fn plan(incumbent: &Incumbent<'_>, options: &StockOptions<'_>) -> Result<(), String> {
    let (job, clock) = (
        &Job::new(incumbent.problem),
        &Clock::new(incumbent, options.seed),
    );
    let proof = options.proof.map(|proof| ProofOptions {
        resume: None,
        ..proof
    });
    let mut schedule = Schedule {
        incumbent,
        job,
        clock,
        proof,
        bound: Bound::new(job, clock, proof.unwrap_or_default()),
        record: Record::new(job, clock, incumbent),
        search: Search::new(job),
    };
    let outcome = schedule.run(options);
    schedule.record.publish();
    outcome
}

fn packer<'s>(
    job: &'s Job<'s>,
    clock: &'s Clock<'s>,
    bound: &'s Bound<'_>,
    most_effort: f64,
) -> Packer<'s> {
    Packer {
        job,
        clock,
        rooms: &bound.rooms,
        intensity: 1.0,
        most_effort,
    }
}

impl Schedule<'_> {
    fn run(&mut self, options: &StockOptions<'_>) -> Result<(), String> {
        let (job, clock) = (self.job, self.clock);
        if self.proof.is_some() {
            self.bound.measure(tuning::MEASURING_SHARE * clock.left());
            self.bound.apply(self.incumbent)?;
        }
        if options.searches {
            // The first plan must end in time, however many containers it takes.
            let largest = job.kinds.iter().map(|kind| kind.volume).fold(0.0, f64::max);
            let containers = (job.demand.weigh(&job.volumes) / largest).ceil();
            let layouts = containers.min(job.volumes.len() as f64) + 1.0;
            let packer = packer(
                job,
                clock,
                &self.bound,
                tuning::OPENING_SHARE * clock.left() / layouts,
            );
            self.search.open(&packer, &mut self.record, options.start);
            if !clock.is_late() {
                self.record.note_left_out();
            }
        }
        self.record.publish();
        let mut round = tuning::FIRST_ROUND.max(clock.now());
        while clock.left() > 0.0 {
            // The last round is whole, so that it ends with the length.
            let effort = if clock.left() < 3.0 * round {
                clock.left()
            } else {
                round
            };
            let (before, is_proving) = (clock.now(), self.prove(tuning::PROOF_SHARE * effort)?);
            let is_searching = options.searches && self.improve(effort);
            self.record.publish();
            if options.searches {
                self.record.note_left_out();
            }
            self.incumbent.report_progress();
            if !is_proving && !is_searching {
                break;
            }
            self.incumbent
                .count_steps(u64::from(clock.counts_work() && clock.now() == before));
            round *= 2.0;
        }
        Ok(())
    }

    /// Returns whether more effort may raise the bound.
    fn prove(&mut self, effort: f64) -> Result<bool, String> {
        if self.proof.is_none() || self.record.is_finished() {
            return Ok(false);
        }
        self.bound.measure(effort);
        let found = self.bound.refute(&self.record.current, effort);
        for bin in found.iter().flatten() {
            let mut alone = Plan::empty(self.job);
            alone.add(bin, usize::MAX);
            self.record.apply(&Exchange {
                old: Vec::new(),
                new: vec![bin.clone()],
            });
            self.record.consider(alone);
        }
        self.record.publish();
        self.bound.apply(self.incumbent)?;
        Ok(found.is_some() && !self.record.is_cheapest())
    }

    /// Whether the cost is proved least, and the used length too.
    fn is_proved(&self, effort: f64) -> bool {
        let gap = self.incumbent.budget.gap;
        self.record.is_cheapest()
            && self.proof.is_some()
            && self.bound.is_shortest(&self.record.best, gap, effort)
    }

    /// One round of the search. Returns whether another may bring more.
    fn improve(&mut self, effort: f64) -> bool {
        let (job, clock, until) = (self.job, self.clock, self.clock.now() + effort);
        if !job.is_selection && self.is_proved(effort) {
            return false;
        }
        let (record, search) = (&mut self.record, &mut self.search);
        let packer = packer(
            job,
            clock,
            &self.bound,
            tuning::LONGEST_SEARCH_SHARE * effort,
        );
        let is_alone = job.kinds.iter().map(|kind| kind.count).sum::<usize>() == 1;
        let shares = if is_alone && !record.current.left.is_empty() && record.current.len() == 1 {
            tuning::SHARES_ALONE
        } else {
            tuning::SEARCH_SHARES
        };
        let [constructing, emptying, exchanging] = shares.map(|share| share * effort);
        let goes_on = |record: &Record<'_>| !record.is_finished() && clock.left() > 0.0;
        if goes_on(record) && constructing > 0.0 {
            search.construct(&packer, record, constructing);
        }
        if goes_on(record) && !record.is_cheapest() {
            search.empty(&packer, record, emptying);
        }
        if goes_on(record)
            && !record.current.bins.is_empty()
            && (record.current.len() > 1 || (job.kinds.len() > 1 && !is_alone))
        {
            let more = if record.is_cheapest() { emptying } else { 0.0 };
            search.exchange(&packer, record, exchanging + more);
        }
        if !record.best.is_complete(job) || (job.is_selection && !record.best.left.is_empty()) {
            return !record.is_finished();
        }
        // With one container at the least cost, the length is all that is left, and needs no pauses.
        let is_all = record.is_finished();
        let effort = match (is_all, job.is_selection) {
            (true, false) => clock.left(),
            (true, true) => effort.min(clock.left()),
            (false, _) => (until - clock.now())
                .max(tuning::LEAST_LENGTH_SHARE * effort)
                .min(clock.left()),
        };
        let proof = self.proof.as_ref().filter(|_| is_all);
        search::shorten(&packer, record, proof, effort);
        !is_all
    }
}
