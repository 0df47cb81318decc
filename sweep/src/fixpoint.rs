//! Sweeping many small groups of variables until none gains from the others (§2.5 of the paper).

use std::collections::{HashMap, VecDeque};

use geost_interval::{Interval, Scalar, float_state};

use crate::{Axis, Inflater, Observer, Outcome, Sweeper};

/// A few variables that are swept together, with the inflater of the constraints on them.
#[derive(Clone, Debug)]
pub struct Group<I> {
    /// The swept variables, then the held ones.
    scope: Vec<usize>,
    swept: usize,
    inflater: I,
}

impl<I> Group<I> {
    /// Variables are indices into the domains. The inflater sees boxes over `swept` followed by
    /// `held`, and the anchor spans the whole domain of each held variable.
    pub fn new(
        swept: impl IntoIterator<Item = usize>,
        held: impl IntoIterator<Item = usize>,
        inflater: I,
    ) -> Self {
        let mut scope: Vec<usize> = swept.into_iter().collect();
        let swept = scope.len();
        scope.extend(held);
        Self {
            scope,
            swept,
            inflater,
        }
    }

    /// The variable behind each dimension of this group's boxes.
    pub fn variables(&self) -> &[usize] {
        &self.scope
    }
}

/// Sweeps groups in turn, and again whenever a variable that they read has narrowed.
#[derive(Clone, Debug)]
pub struct Fixpoint<I, T: Scalar = f64> {
    groups: Vec<Group<I>>,
    /// The groups that read each variable.
    readers: HashMap<usize, Vec<usize>>,
    queue: VecDeque<usize>,
    queued: Vec<bool>,
    visits: Vec<u32>,
    /// The sweeper's own axes, set aside while it works on a group's dimensions.
    axes: Vec<Axis<T>>,
    domain: Vec<Interval<T>>,
}

impl<I: Inflater<T>, T: Scalar> Fixpoint<I, T> {
    /// Groups may share variables.
    pub fn new(groups: Vec<Group<I>>) -> Self {
        let mut readers = HashMap::<usize, Vec<usize>>::new();
        for (index, group) in groups.iter().enumerate() {
            for &variable in &group.scope {
                readers.entry(variable).or_default().push(index);
            }
        }
        let (queued, visits) = (vec![false; groups.len()], vec![0; groups.len()]);
        Self {
            groups,
            readers,
            queue: VecDeque::new(),
            queued,
            visits,
            axes: Vec::new(),
            domain: Vec::new(),
        }
    }

    /// The groups, in the order that [`Observer::entered`] counts them.
    pub fn groups(&self) -> &[Group<I>] {
        &self.groups
    }

    /// Narrows `domains`. The sweeper's axes describe the variables, one for each domain. A group
    /// that names a variable without a domain is passed over.
    pub fn run(
        &mut self,
        sweeper: &mut Sweeper<T>,
        domains: &mut [Interval<T>],
        observer: &mut (impl Observer<T> + ?Sized),
    ) -> Outcome {
        float_state::with_default(|| {
            std::mem::swap(&mut self.axes, &mut sweeper.work.axes);
            self.queue.clear();
            self.queue.extend(0..self.groups.len());
            self.queued.fill(true);
            self.visits.fill(0);
            let mut outcome = if domains.iter().any(Interval::is_empty) {
                Outcome::Empty
            } else {
                Outcome::Unchanged
            };
            let mut cut_short = false;
            while outcome != Outcome::Empty
                && let Some(group) = self.queue.pop_front()
            {
                if observer.should_stop() {
                    cut_short = true;
                    break;
                }
                if self.visits[group] > sweeper.settings.max_rounds {
                    cut_short = true;
                } else if self.groups[group]
                    .scope
                    .iter()
                    .all(|&variable| variable < domains.len())
                {
                    observer.entered(group);
                    outcome = outcome.max(self.visit(group, sweeper, domains, observer));
                    cut_short |= sweeper.cut_short;
                }
                self.queued[group] = false;
            }
            std::mem::swap(&mut self.axes, &mut sweeper.work.axes);
            sweeper.cut_short = cut_short;
            outcome
        })
    }

    fn visit(
        &mut self,
        index: usize,
        sweeper: &mut Sweeper<T>,
        domains: &mut [Interval<T>],
        observer: &mut (impl Observer<T> + ?Sized),
    ) -> Outcome {
        let group = &mut self.groups[index];
        self.visits[index] = self.visits[index].saturating_add(1);
        let axis_of =
            |&variable: &usize| self.axes.get(variable).cloned().unwrap_or(Axis::Continuous);
        let (swept, held) = group.scope.split_at(group.swept);
        sweeper.set_axes(
            swept
                .iter()
                .map(axis_of)
                .chain(held.iter().map(|_| Axis::Held)),
        );
        self.domain.clear();
        self.domain.extend(
            group
                .scope
                .iter()
                .map(|&variable| domains[variable].clone()),
        );
        let mut outcome = sweeper.prune(&mut self.domain, &mut group.inflater, observer);
        for (&variable, side) in swept.iter().zip(&self.domain) {
            let narrowed = domains[variable].intersection(side);
            if narrowed == domains[variable] {
                continue;
            }
            if narrowed.is_empty() {
                outcome = Outcome::Empty;
            }
            domains[variable] = narrowed;
            for &reader in &self.readers[&variable] {
                if !std::mem::replace(&mut self.queued[reader], true) {
                    self.queue.push_back(reader);
                }
            }
        }
        outcome
    }
}
