//! Asks the proof whether a few parts fit one container. Each refutation tightens the bound.

use std::collections::{BTreeMap, BTreeSet};
use std::sync::Arc;

use geost_check::Incumbent;
use geost_proof::{ProofState, Prover};

use super::Bound;
use crate::bin::Bin;
use crate::parts::Parts;
use crate::plan::Plan;
use crate::tuning;

/// Whether these parts fit one container of this kind.
type Question = (usize, Parts);

/// What is known from the plans and the proofs so far.
#[derive(Default)]
pub(super) struct Questions {
    /// For a kind and an object, so many copies are known to fit.
    fitting: BTreeMap<(usize, usize), usize>,
    /// For a kind and two objects, in order, whether they fit together.
    pairs: BTreeMap<[usize; 3], bool>,
    /// More effort would not settle these.
    dropped: BTreeSet<Question>,
    /// How often each was asked.
    asked: BTreeMap<Question, u32>,
}

impl Bound<'_> {
    /// Works on the open questions, the least asked first. Returns the layouts that it met, or
    /// `None` if no question is open.
    pub fn refute(&mut self, plan: &Plan, effort: f64) -> Option<Vec<Arc<Bin>>> {
        plan.bins.iter().for_each(|(bin, _)| self.note(bin));
        let (until, mut found) = (self.clock.now() + effort, Vec::new());
        let mut open = self.open_questions(plan);
        open.sort_by_key(|question| self.questions.asked.get(question).copied());
        if open.is_empty() {
            return None;
        }
        for question in open {
            let times = self.questions.asked.entry(question.clone()).or_default();
            let own = (tuning::FIRST_QUESTION * 2f64.powi(*times as i32)).min(effort);
            *times += 1;
            found.extend(self.ask(question, own));
            if self.clock.is_late() || self.clock.now() >= until {
                break;
            }
        }
        (0..self.rooms.len()).for_each(|kind| self.limit_by_conflicts(kind));
        Some(found)
    }

    fn note(&mut self, bin: &Bin) {
        let large: Vec<_> = self
            .large(bin.kind)
            .filter(|&it| bin.parts.count(it) > 0)
            .collect();
        for (rank, &first) in large.iter().enumerate() {
            for &second in &large[rank + 1..] {
                (self.questions.pairs).insert(pair(bin.kind, first, second), true);
            }
        }
        for (object, count) in bin.parts.iter() {
            let known = self
                .questions
                .fitting
                .entry((bin.kind, object))
                .or_default();
            *known = count.max(*known);
        }
    }

    /// The largest objects that may fit a kind, the largest first.
    fn large(&self, kind: usize) -> impl Iterator<Item = usize> + use<> {
        let (most, volumes) = (&self.rooms[kind].most, &self.job.volumes);
        let mut objects: Vec<_> = (0..most.len()).filter(|&object| most[object] > 0).collect();
        objects.sort_by(|&a, &b| volumes[b].total_cmp(&volumes[a]));
        objects.into_iter().take(tuning::OBJECTS_QUESTIONED)
    }

    fn open_questions(&self, plan: &Plan) -> Vec<Question> {
        let (job, known) = (self.job, &self.questions);
        let mut open = Vec::new();
        for kind in (0..job.kinds.len()).filter(|&kind| job.kinds[kind].count > 0) {
            let one_more = |object: usize| {
                let count = known
                    .fitting
                    .get(&(kind, object))
                    .map_or(1, |count| count + 1);
                (kind, Parts::from_iter([(object, count)]))
            };
            let left = plan.left.iter().map(|(object, _)| object);
            open.extend(left.take(tuning::OBJECTS_QUESTIONED).map(one_more));
            open.push((kind, job.demand.clone()));
            open.extend(self.large(kind).map(one_more));
            let large: Vec<_> = self.large(kind).collect();
            for (rank, &second) in large.iter().enumerate() {
                let firsts = large[..rank].iter().copied();
                let unknown =
                    firsts.filter(|&first| !known.pairs.contains_key(&pair(kind, first, second)));
                open.extend(
                    unknown.map(|first| (kind, Parts::from_iter([(first, 1), (second, 1)]))),
                );
            }
        }
        let mut seen = BTreeSet::new();
        open.retain(|question @ (kind, parts)| {
            parts.len() <= tuning::MOST_PARTS_QUESTIONED
                && self.rooms[*kind].may_hold(parts)
                && !known.dropped.contains(question)
                && seen.insert(question.clone())
        });
        open
    }

    fn ask(&mut self, (kind, parts): Question, effort: f64) -> Option<Arc<Bin>> {
        let problem = self.job.to_fit(self.job.kinds[kind].shape.clone(), &parts);
        let incumbent = Incumbent::new(&problem, self.clock.budget(effort), &|_| {});
        let options = self.options;
        let state = Prover::new(&incumbent, &options).ok()?.run();
        self.clock.charge(&incumbent);
        let objects: Vec<_> = parts.iter().map(|(object, _)| object).collect();
        let bin =
            (incumbent.best()).and_then(|best| Bin::new(self.job, kind, &best.layout.placements));
        match (&bin, state, &objects[..]) {
            (None, ProofState::Open { .. }, _) => return None,
            (Some(bin), ..) => self.note(bin),
            (None, ProofState::Exhausted { .. }, _) => {}
            // Any so many copies of these objects hold the parts that were refuted.
            (None, ProofState::Infeasible(_), _)
                if objects.len() == 1 || parts == self.job.demand =>
            {
                self.rooms[kind].limit_count(&objects, parts.len() - 1);
            }
            (None, ProofState::Infeasible(_), &[first, second]) => {
                self.questions
                    .pairs
                    .insert(pair(kind, first, second), false);
            }
            (None, ProofState::Infeasible(_), _) => {}
        }
        self.questions.dropped.insert((kind, parts));
        bin
    }

    /// Of parts no two of which fit together, a container holds one at most.
    fn limit_by_conflicts(&mut self, kind: usize) {
        let room = &self.rooms[kind];
        let conflict = |first: usize, second: usize| {
            self.questions.pairs.get(&pair(kind, first, second)) == Some(&false)
                || !room.may_hold(&Parts::from_iter([(first, 1), (second, 1)]))
        };
        let mut clique: Vec<usize> = Vec::new();
        for object in self.large(kind).filter(|&object| room.most[object] == 1) {
            if clique.iter().all(|&member| conflict(member, object)) {
                clique.push(object);
            }
        }
        let is_known = |limit: &geost_proof::Capacity| {
            limit.capacity == 1.0 && clique.iter().all(|&object| limit.weights[object] == 1.0)
        };
        if clique.len() > 1 && !room.limits.iter().any(is_known) {
            self.rooms[kind].limit_count(&clique, 1);
        }
    }
}

fn pair(kind: usize, first: usize, second: usize) -> [usize; 3] {
    [kind, first.min(second), first.max(second)]
}
