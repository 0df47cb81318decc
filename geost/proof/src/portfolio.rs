//! Shares a time slice among the main tree and the two dichotomies.

use std::time::{Duration, Instant};

use geost_check::TimeSlice;
use geost_model::{InspectProblem, Object, Problem};

use super::attempt::{Attempt, Shown};
use super::branch_and_bound::Quota;
use super::checkpoint::SavedTree;
use super::dichotomy::Dichotomy;
use super::formulation::Formulation;
use super::main_tree::MainTree;
use super::presolve::Presolve;
use super::rule::Rules;
use super::{ProofState, discs};
use crate::tuning;

pub(super) struct Portfolio<'s> {
    presolve: Presolve<'s>,
    main_tree: MainTree,
    /// On the whole problem, and on the largest parts.
    dichotomies: [Dichotomy; 2],
    /// The work of the main tree and of each dichotomy, divided by its share.
    charged: [f64; 3],
    time_spent: Duration,
    nodes_spent: u64,
    /// How many quotas of the main tree in a row have ended with a better layout.
    gains: i32,
    pub certificate_fault: Option<String>,
}

pub(super) fn whole_problem(presolve: &Presolve<'_>, rules: Rules) -> Formulation {
    Formulation {
        as_discs: discs::may_serve(presolve, rules) && discs::is_exact(presolve),
        largest: None,
    }
}

impl<'s> Portfolio<'s> {
    pub fn new(presolve: Presolve<'s>, rules: Rules, saved: Option<&SavedTree>) -> Self {
        let whole = whole_problem(&presolve, rules);
        let resumed = saved
            .filter(|saved| saved.formulation.largest.is_none())
            .and_then(|saved| Attempt::restore(&presolve, saved));
        match (&resumed, saved) {
            (Some(tree), _) => log::info!("the proof resumes after {} nodes", tree.tally().nodes),
            (None, Some(_)) => log::info!("the stored tree cannot be rebuilt, so it starts again"),
            (None, None) => {}
        }
        Self {
            main_tree: MainTree::new(whole, rules, resumed),
            dichotomies: [
                Dichotomy::whole(whole, rules, &presolve),
                Dichotomy::partial(whole, rules, &presolve),
            ],
            presolve,
            charged: [0.0; 3],
            time_spent: Duration::ZERO,
            nodes_spent: 0,
            gains: 0,
            certificate_fault: None,
        }
    }

    pub fn save(&self) -> Option<SavedTree> {
        self.main_tree.attempt.as_ref().map(Attempt::save)
    }

    pub fn advance(&mut self, slice: &TimeSlice) -> ProofState {
        let incumbent = self.presolve.incumbent;
        let mut nodes_left = slice.work.unwrap_or(u64::MAX);
        let mut is_idle = [false; 3];
        while !incumbent.is_settled() && nodes_left > 0 && !slice.end.has_passed() {
            let waiting = (0..3).filter(|&search| !is_idle[search]);
            let Some(search) = waiting.min_by(|&a, &b| self.charged[a].total_cmp(&self.charged[b]))
            else {
                let undecided = self
                    .main_tree
                    .attempt
                    .as_ref()
                    .is_some_and(|attempt| attempt.tally().undecided);
                return ProofState::Exhausted { undecided };
            };
            let (started, best) = (
                Instant::now(),
                incumbent.best().map(|best| best.cost.clone()),
            );
            let nodes = match self.run_quota(search, slice, nodes_left) {
                Err(reason) => return ProofState::Infeasible(reason),
                Ok(None) => {
                    is_idle[search] = true;
                    continue;
                }
                Ok(Some(nodes)) => nodes.max(1),
            };
            let has_gained = incumbent.best().map(|best| best.cost.clone()) != best;
            if has_gained {
                is_idle = [false; 3];
            }
            if search == 0 {
                self.gains = if has_gained { self.gains + 1 } else { 0 };
            }
            nodes_left = nodes_left.saturating_sub(nodes);
            self.charge(search, nodes, started.elapsed(), slice, is_idle);
        }

        let is_tight = self
            .main_tree
            .attempt
            .as_ref()
            .is_some_and(|attempt| attempt.tally().undecided);
        let is_in_doubt =
            incumbent.best().is_none() && self.presolve.movers <= tuning::FEW_MOVERS && !is_tight;
        ProofState::Open {
            promising: is_in_doubt || self.main_tree.is_promising(incumbent.deadline.remaining()),
        }
    }

    fn charge(
        &mut self,
        search: usize,
        nodes: u64,
        time: Duration,
        slice: &TimeSlice,
        is_idle: [bool; 3],
    ) {
        self.time_spent += time;
        self.nodes_spent += nodes;
        if search == 0 {
            self.main_tree.record(time);
        }
        let is_promising = slice.work.is_some()
            || self
                .main_tree
                .is_promising(self.presolve.incumbent.deadline.remaining());
        let mut shares = if is_promising || self.presolve.problem.objective().is_none() {
            tuning::SHARES_IF_PROMISING
        } else {
            tuning::SHARES_OTHERWISE
        };
        // The main tree asks only for a gain of one gap. The dichotomy takes longer strides.
        shares[0] /= 2f64.powi(self.gains.min(tuning::MOST_SHARE_HALVINGS));
        let before = self.charged[search];
        self.charged[search] += if slice.work.is_some() {
            nodes as f64
        } else {
            time.as_secs_f64()
        } / shares[search];
        // A search that has nothing to do saves up no claim.
        for (charged, _) in self
            .charged
            .iter_mut()
            .zip(is_idle)
            .filter(|(_, is_idle)| *is_idle)
        {
            *charged = charged.max(before);
        }
    }

    /// Returns the nodes spent, `None` if this search has nothing to do, or why there is no layout.
    fn run_quota(
        &mut self,
        search: usize,
        slice: &TimeSlice,
        nodes_left: u64,
    ) -> Result<Option<u64>, String> {
        let presolve = &self.presolve;
        let work = match search.checked_sub(1) {
            Some(dichotomy) => self.dichotomies[dichotomy].refresh(presolve),
            None => {
                let is_open = self.main_tree.refresh(presolve).is_some();
                let Some(attempt) = &mut self.main_tree.attempt else {
                    return Ok(None);
                };
                if !is_open {
                    return report(presolve, attempt, &mut self.certificate_fault).map(|()| None);
                }
                Some((attempt, u64::MAX))
            }
        };
        let Some((attempt, limit)) = work else {
            return Ok(None);
        };
        let quota = match slice.work {
            Some(_) => Quota {
                end: slice.end.clone(),
                nodes: (tuning::LEAST_NODES_A_QUOTA
                    + self.nodes_spent / u64::from(tuning::QUOTA_PART))
                .min(tuning::MOST_NODES_A_QUOTA),
                parallel: false,
                stop_if_undecided: search > 0,
            },
            None => {
                let end = slice.end.capped(
                    (tuning::SHORTEST_QUOTA + self.time_spent / tuning::QUOTA_PART)
                        .min(tuning::LONGEST_QUOTA),
                );
                Quota {
                    end,
                    nodes: u64::MAX,
                    parallel: true,
                    stop_if_undecided: search > 0,
                }
            }
        };
        let nodes = attempt.run(
            presolve,
            &Quota {
                nodes: quota.nodes.min(limit).min(nodes_left),
                ..quota
            },
            &slice.end,
        );
        report(presolve, attempt, &mut self.certificate_fault).map(|()| Some(nodes))
    }
}

/// Tells the incumbent what an attempt has shown, or says why there is no layout.
fn report(
    presolve: &Presolve<'_>,
    attempt: &mut Attempt,
    fault: &mut Option<String>,
) -> Result<(), String> {
    let is_news = match attempt.shown() {
        Shown::Nothing => false,
        Shown::Bound(bound) => presolve.incumbent.improves_bound(&bound),
        Shown::NoLayout => true,
    };
    if is_news && let Err(error) = attempt.publish(presolve) {
        *fault = Some(error.to_string());
    }
    match attempt.shown() {
        Shown::Nothing => {}
        Shown::Bound(bound) => presolve.raise_bound(bound),
        Shown::NoLayout => return Err(explain(presolve, attempt.formulation.largest)),
    }
    Ok(())
}

pub(super) fn no_layout(problem: &Problem) -> String {
    match problem.objects().iter().all(Object::is_pinned) {
        true => "no values satisfy all the rules".to_owned(),
        false => "every way to place the parts was ruled out".to_owned(),
    }
}

fn explain(presolve: &Presolve<'_>, largest: Option<usize>) -> String {
    const MOST_NAMED: usize = 6;
    let Some(parts) = largest.filter(|&parts| parts < presolve.movers) else {
        return no_layout(presolve.problem);
    };
    let items = presolve
        .stock(largest)
        .flat_map(|(_, items)| items)
        .take(MOST_NAMED);
    let names: Vec<_> = items
        .map(|&item| format!("`{}`", presolve.problem.item_label(item)))
        .collect();
    match parts {
        1 => format!("{} cannot be placed even alone", names[0]),
        ..=MOST_NAMED => format!("{} cannot be placed together, even alone", names.join(", ")),
        _ => format!("the {parts} largest parts cannot be placed together, even alone"),
    }
}
