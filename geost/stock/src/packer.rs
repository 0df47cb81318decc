//! Puts questions about one container to the layout search.

use std::sync::Arc;

use geost_check::{Incumbent, Pace};
use geost_expr::Expr;
use geost_interval::Rational;
use geost_layout::Improver;
use geost_model::{InspectObject, InspectProblem, Layout, Problem};
use geost_proof::{NODES_A_STEP, ProofOptions, ProofState, Prover};
use geost_shape::{Constant, Shape, decimal};
use rand::Rng;
use rand::seq::SliceRandom;

use crate::bin::Bin;
use crate::bound::Room;
use crate::clock::{Clock, Random};
use crate::job::{Job, LENGTH};
use crate::parts::Parts;
use crate::tuning;

#[derive(Clone, Copy)]
pub struct Packer<'s> {
    pub job: &'s Job<'s>,
    pub clock: &'s Clock<'s>,
    pub rooms: &'s [Room],
    /// The effort of a search, as a multiple of the least that is worth making for its size.
    pub intensity: f64,
    /// No search gets more effort than this. At an infinite intensity, each gets just this.
    pub most_effort: f64,
}

impl Packer<'_> {
    /// The effort of a search of one container for some of `parts`.
    fn effort(&self, kind: usize, parts: &Parts) -> f64 {
        let share = self.job.kinds[kind].volume / parts.weigh(&self.job.volumes);
        let expected = parts.len() as f64 * share.min(1.0);
        let least = tuning::LEAST_EFFORT + tuning::EFFORT_A_PART * expected;
        (self.intensity * least).min(self.most_effort)
    }

    fn search(
        &self,
        (problem, kind): (&Problem, usize),
        start: Option<&Layout>,
        effort: f64,
        random: &mut Random,
    ) -> Option<Arc<Bin>> {
        let budget = if self.intensity.is_finite() {
            let patience = self
                .most_effort
                .max(tuning::LEAST_PATIENCE * self.intensity.sqrt());
            self.clock.short_budget(effort, patience)
        } else {
            self.clock.budget(effort)
        };
        let report = |_: &Incumbent<'_>| self.clock.report_if_due();
        let incumbent = Incumbent::new(problem, budget, &report);
        if problem.maximizes() {
            let values = problem.objects().iter().filter_map(|object| {
                let worth = object.worth().as_rational()?;
                Some(worth * Rational::from_integer(object.copies().into()))
            });
            incumbent.raise_bound(&-values.sum::<Rational>());
        }
        if let Some(start) = start {
            incumbent.offer(start.clone());
        }
        Improver::new(&incumbent, random.random(), start).run();
        self.clock.charge(&incumbent);
        Bin::new(self.job, kind, &incumbent.best()?.layout.placements)
    }

    /// All of `parts` in one container.
    pub fn fit(
        &self,
        kind: usize,
        parts: &Parts,
        start: Option<&Bin>,
        random: &mut Random,
    ) -> Option<Arc<Bin>> {
        self.fit_in(
            (kind, self.job.kinds[kind].shape.clone()),
            parts,
            start,
            random,
        )
    }

    fn fit_in(
        &self,
        (kind, shape): (usize, Shape),
        parts: &Parts,
        start: Option<&Bin>,
        random: &mut Random,
    ) -> Option<Arc<Bin>> {
        if !self.rooms[kind].may_hold(parts) {
            return None;
        }
        let (problem, start) = (
            self.job.to_fit(shape, parts),
            start.map(|bin| bin.layout_of(parts)),
        );
        self.search(
            (&problem, kind),
            start.as_ref(),
            self.effort(kind, parts),
            random,
        )
    }

    /// As great a weight of `parts` as the search can put in one container.
    pub fn fill(
        &self,
        kind: usize,
        (parts, weights): (&Parts, &[f64]),
        start: Option<&Bin>,
        random: &mut Random,
    ) -> Option<Arc<Bin>> {
        let offer = self.shortlist(kind, parts, weights, start, random);
        let heaviest = offer
            .iter()
            .map(|(object, _)| weights[object])
            .reduce(f64::max)?;
        let value = |object: usize| {
            Expr::from(((weights[object] / heaviest * tuning::VALUE_STEPS) as i32).max(1))
        };
        let problem = self
            .job
            .to_fill(self.job.kinds[kind].shape.clone(), &offer, value);
        let start = start.map(|bin| bin.layout_of(&offer));
        self.search(
            (&problem, kind),
            start.as_ref(),
            self.effort(kind, &offer),
            random,
        )
    }

    /// No more copies than could fit and, of very many objects, only the densest in weight, those
    /// already there, and a sample of the rest.
    fn shortlist(
        &self,
        kind: usize,
        parts: &Parts,
        weights: &[f64],
        start: Option<&Bin>,
        random: &mut Random,
    ) -> Parts {
        let (volumes, room) = (&self.job.volumes, self.job.kinds[kind].volume);
        let fitting = |(object, count): (usize, usize)| {
            let by_volume = (room / volumes[object]).ceil() as usize;
            (
                object,
                count.min(self.rooms[kind].most[object]).min(by_volume),
            )
        };
        let mut offer: Vec<_> = parts
            .iter()
            .map(fitting)
            .filter(|part| part.1 > 0)
            .collect();
        let priority = |object: usize| {
            let is_there = start.is_some_and(|bin| bin.parts.count(object) > 0);
            if is_there {
                f64::INFINITY
            } else {
                weights[object] / volumes[object]
            }
        };
        offer.sort_by(|a, b| priority(b.0).total_cmp(&priority(a.0)));
        let mut volume = 0.0;
        let enough = offer.iter().position(|&(object, count)| {
            volume += volumes[object] * count as f64;
            volume > tuning::SHORTLIST_VOLUME * room
        });
        let kept = enough.map_or(offer.len(), |last| tuning::SHORTLIST_OBJECTS.max(last + 1));
        if let Some(rest) = offer.get_mut(kept..) {
            rest.shuffle(random);
        }
        offer.into_iter().take(2 * kept).collect()
    }

    /// Shortens the used length for about `effort`, and tells `report` of each gain. Returns whether
    /// nothing more is to be gained with these parts.
    pub fn shorten(
        &self,
        bin: &Arc<Bin>,
        proof: Option<&ProofOptions<'_>>,
        effort: f64,
        report: &mut dyn FnMut(&Arc<Bin>),
    ) -> bool {
        let Some(problem) = self.job.to_shorten(bin.kind, &bin.parts) else {
            self.shorten_by_cuts(bin.clone(), effort, report);
            return false;
        };
        let incumbent = Incumbent::new(&problem, self.clock.budget(effort), &|_| {});
        // A layout that the incumbent holds needs no repair, and leaves every engine its turn.
        let start = Some(self.as_start(bin, &incumbent)).filter(|_| incumbent.best().is_none());
        let mut improver = Improver::new(&incumbent, self.clock.random().random(), start.as_ref());
        let mut prover = proof.and_then(|options| Prover::new(&incumbent, options).ok());
        let (mut pace, mut shortest) = (Pace::new(&incumbent.budget), bin.used_length);
        let (mut is_improving, mut known) = (true, incumbent.best());
        while is_improving
            && !(pace.is_spent() || incumbent.is_settled() || incumbent.deadline.has_passed())
        {
            is_improving = improver.advance(&pace.slice(&incumbent, 1.0, 1));
            let slice = pace.slice(&incumbent, tuning::LENGTH_PROOF_SHARE, NODES_A_STEP / 4);
            let state = prover.as_mut().map(|prover| prover.advance(&slice));
            prover = prover.filter(|_| !matches!(state, Some(ProofState::Infeasible(_))));
            let best = incumbent.best();
            if best.as_ref().map(Arc::as_ptr) != known.as_ref().map(Arc::as_ptr) {
                let found = best
                    .iter()
                    .find_map(|best| Bin::new(self.job, bin.kind, &best.layout.placements));
                if let Some(found) = found.filter(|found| found.used_length < shortest) {
                    shortest = found.used_length;
                    report(&found);
                }
                known = best;
            }
            self.clock.report_if_due();
            pace.lengthen();
        }
        self.clock.charge(&incumbent);
        incumbent.is_settled()
    }

    /// Offers a bin with the least length that the checker grants it.
    fn as_start(&self, bin: &Bin, incumbent: &Incumbent<'_>) -> Layout {
        let mut start = bin.layout_of(&bin.parts);
        let length = bin.used_length + self.job.problem.margin().approximate();
        let whole = self.job.sizes.of_stock(bin.kind).spans[0][1];
        for length in [length, length * (1.0 + tuning::LENGTH_SLACK), whole] {
            let length = decimal::shortest(length.min(whole)).unwrap_or_default();
            start.unknowns.insert(LENGTH.to_owned(), length);
            incumbent.offer(start.clone());
            if incumbent.best().is_some() {
                break;
            }
        }
        start
    }

    /// For a container that is no box: fits the parts into ever less of it.
    fn shorten_by_cuts(&self, mut bin: Arc<Bin>, effort: f64, report: &mut dyn FnMut(&Arc<Bin>)) {
        let (until, random) = (self.clock.now() + effort, &mut self.clock.random());
        let (mut step, mut packer) = (tuning::FIRST_CUT, *self);
        while self.clock.now() < until && self.clock.left() > 0.0 {
            let Some(cut) = self.job.cut(bin.kind, bin.used_length * (1.0 - step)) else {
                return;
            };
            packer.most_effort = until - self.clock.now();
            let start = random.random_bool(0.5).then_some(&*bin);
            let before = self.clock.now();
            match packer.fit_in((bin.kind, cut), &bin.parts, start, random) {
                Some(found) if found.used_length < bin.used_length => {
                    bin = found;
                    report(&bin);
                }
                _ if self.clock.now() == before => return,
                _ if step > tuning::LAST_CUT => step /= 2.0,
                _ => (step, packer.intensity) = (tuning::FIRST_CUT, 2.0 * packer.intensity),
            }
        }
    }
}
