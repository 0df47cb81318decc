//! Shares a turn among the closing tree and the two ladders.

use std::time::{Duration, Instant};

use geost_check::TimeSlice;
use geost_model::InspectProblem;

use super::attempt::{Attempt, Formulation, Shown};
use super::checkpoint::SavedTree;
use super::closing::Closing;
use super::explore::Slice;
use super::ladder::Ladder;
use super::rule::Rules;
use super::survey::Survey;
use super::{ProofState, discs};

/// Slices lengthen with the work done, up to these.
const LONGEST_SLICE: Duration = Duration::from_millis(40);
const MOST_NODES_A_SLICE: u64 = 1_024;

pub(super) struct Searches<'s> {
    survey: Survey<'s>,
    closing: Closing,
    /// On the whole problem, and on the largest parts.
    ladders: [Ladder; 2],
    /// The work of the closing tree and of each ladder, divided by its share.
    charged: [f64; 3],
    time_spent: Duration,
    nodes_spent: u64,
    /// How many slices of the closing tree in a row have ended with a better layout.
    gains: i32,
}

impl<'s> Searches<'s> {
    pub fn new(survey: Survey<'s>, rules: Rules, saved: Option<&SavedTree>) -> Self {
        let whole = Formulation {
            as_discs: discs::may_serve(&survey, rules) && discs::is_exact(&survey),
            largest: None,
        };
        let resumed = saved
            .filter(|saved| saved.formulation.largest.is_none())
            .and_then(|saved| Attempt::restore(&survey, saved));
        Self {
            closing: Closing::new(whole, rules, resumed),
            ladders: [
                Ladder::whole(whole, rules, &survey),
                Ladder::partial(whole, rules, &survey),
            ],
            survey,
            charged: [0.0; 3],
            time_spent: Duration::ZERO,
            nodes_spent: 0,
            gains: 0,
        }
    }

    pub fn save(&self) -> Option<SavedTree> {
        self.closing.attempt.as_ref().map(Attempt::save)
    }

    pub fn advance(&mut self, turn: &TimeSlice) -> ProofState {
        let incumbent = self.survey.incumbent;
        let mut nodes_left = turn.work.unwrap_or(u64::MAX);
        let mut is_idle = [false; 3];
        while !incumbent.is_settled() && nodes_left > 0 && !turn.end.has_passed() {
            let waiting = (0..3).filter(|&search| !is_idle[search]);
            let Some(search) = waiting.min_by(|&a, &b| self.charged[a].total_cmp(&self.charged[b]))
            else {
                let undecided = self
                    .closing
                    .attempt
                    .as_ref()
                    .is_some_and(|attempt| attempt.tally().undecided);
                return ProofState::Exhausted { undecided };
            };
            let (started, best) = (
                Instant::now(),
                incumbent.best().map(|best| best.cost.clone()),
            );
            let nodes = match self.run_slice(search, turn, nodes_left) {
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
            self.charge(search, nodes, started.elapsed(), turn, is_idle);
        }
        // While nothing has been placed, a proof is as likely an answer as a layout.
        const FEW: usize = 24;
        let is_tight = self
            .closing
            .attempt
            .as_ref()
            .is_some_and(|attempt| attempt.tally().undecided);
        let is_in_doubt = incumbent.best().is_none() && self.survey.movers <= FEW && !is_tight;
        ProofState::Open {
            promising: is_in_doubt || self.closing.is_promising(incumbent.deadline.remaining()),
        }
    }

    fn charge(
        &mut self,
        search: usize,
        nodes: u64,
        time: Duration,
        turn: &TimeSlice,
        is_idle: [bool; 3],
    ) {
        self.time_spent += time;
        self.nodes_spent += nodes;
        if search == 0 {
            self.closing.record(time);
        }
        let is_promising = turn.work.is_some()
            || self
                .closing
                .is_promising(self.survey.incumbent.deadline.remaining());
        let mut shares = if is_promising || self.survey.problem.objective().is_none() {
            [6.0, 2.0, 1.0]
        } else {
            [2.0, 4.0, 2.0]
        };
        // The closing tree asks only for a gain of one gap. The ladder takes longer strides.
        shares[0] /= 2f64.powi(self.gains.min(7));
        let before = self.charged[search];
        self.charged[search] += if turn.work.is_some() {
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
    fn run_slice(
        &mut self,
        search: usize,
        turn: &TimeSlice,
        nodes_left: u64,
    ) -> Result<Option<u64>, String> {
        let survey = &self.survey;
        let work = match search.checked_sub(1) {
            Some(ladder) => self.ladders[ladder].refresh(survey),
            None => {
                let is_open = self.closing.refresh(survey).is_some();
                let Some(attempt) = &mut self.closing.attempt else {
                    return Ok(None);
                };
                if !is_open {
                    return report(survey, attempt).map(|()| None);
                }
                Some((attempt, u64::MAX))
            }
        };
        let Some((attempt, limit)) = work else {
            return Ok(None);
        };
        let slice = match turn.work {
            Some(_) => Slice {
                end: turn.end.clone(),
                nodes: (16 + self.nodes_spent / 8).min(MOST_NODES_A_SLICE),
                parallel: false,
                stop_if_undecided: search > 0,
            },
            None => {
                let end = turn
                    .end
                    .capped((Duration::from_micros(500) + self.time_spent / 8).min(LONGEST_SLICE));
                Slice {
                    end,
                    nodes: u64::MAX,
                    parallel: true,
                    stop_if_undecided: search > 0,
                }
            }
        };
        let nodes = attempt.run(
            survey,
            &Slice {
                nodes: slice.nodes.min(limit).min(nodes_left),
                ..slice
            },
            &turn.end,
        );
        report(survey, attempt).map(|()| Some(nodes))
    }
}

/// Tells the incumbent what an attempt has shown, or says why there is no layout.
fn report(survey: &Survey<'_>, attempt: &Attempt) -> Result<(), String> {
    match attempt.shown() {
        Shown::Nothing => {}
        Shown::Bound(bound) => survey.raise_bound(bound),
        Shown::NoLayout => return Err(no_layout(survey, attempt.formulation.largest)),
    }
    Ok(())
}

fn no_layout(survey: &Survey<'_>, largest: Option<usize>) -> String {
    const MOST_NAMED: usize = 6;
    let Some(parts) = largest.filter(|&parts| parts < survey.movers) else {
        return match survey.movers {
            0 => "no values satisfy all the rules".to_owned(),
            _ => "every way to place the parts was ruled out".to_owned(),
        };
    };
    let items = survey
        .stock(largest)
        .flat_map(|(_, items)| items)
        .take(MOST_NAMED);
    let names: Vec<_> = items
        .map(|&item| format!("`{}`", survey.problem.item_label(item)))
        .collect();
    match parts {
        1 => format!("{} cannot be placed even alone", names[0]),
        ..=MOST_NAMED => format!("{} cannot be placed together, even alone", names.join(", ")),
        _ => format!("the {parts} largest parts cannot be placed together, even alone"),
    }
}
