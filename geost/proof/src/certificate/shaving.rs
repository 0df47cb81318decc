//! Branch and prune on boxes, by shaving: each cut is a slab that one constraint refutes whole, so a
//! verifier needs no propagation of its own.

use std::collections::VecDeque;

use geost_interval::Interval;

use super::network::{Constraint, Network, Reason};
use super::scope::Evaluator;
use crate::branch_and_bound::Step;
use crate::steps::{Record, Steps, Tag};
use crate::tuning;

#[derive(Clone, Debug)]
pub(crate) struct BoxState {
    pub ranges: Vec<[f64; 2]>,
    /// The variable that was split last. `None` wakes every constraint.
    pub changed: Option<usize>,
}

pub(super) struct Shaver<'n> {
    network: &'n Network,
    evaluator: Evaluator,
    agenda: VecDeque<usize>,
    is_queued: Vec<bool>,
    pub tests: u64,
}

/// The double halfway between two in their order, so that 64 halvings reach any.
fn ordinal_middle(first: f64, second: f64) -> f64 {
    let rank = |value: f64| (value.abs().to_bits() as i64) * if value < 0.0 { -1 } else { 1 };
    let middle = rank(first).midpoint(rank(second));
    f64::from_bits(middle.unsigned_abs()) * middle.signum() as f64
}

impl<'n> Shaver<'n> {
    pub fn new(network: &'n Network) -> Self {
        Self {
            network,
            evaluator: Evaluator::default(),
            agenda: VecDeque::new(),
            is_queued: Vec::new(),
            tests: 0,
        }
    }

    fn refute(&mut self, constraint: Constraint, ranges: &[[f64; 2]]) -> Option<Reason> {
        self.tests += 1;
        self.network.refute(constraint, ranges, &mut self.evaluator)
    }

    fn wake(&mut self, variable: Option<usize>) {
        for (index, (_, variables)) in self.network.constraints.iter().enumerate() {
            if !self.is_queued[index]
                && variable.is_none_or(|variable| variables.contains(&variable))
            {
                self.is_queued[index] = true;
                self.agenda.push_back(index);
            }
        }
    }

    /// Shaves until no cut is worth much. At the root it goes to the last digits. `None` if the box
    /// is refuted.
    pub fn settle(&mut self, state: &mut BoxState, steps: &mut Steps) -> Option<()> {
        let (network, ranges) = (self.network, &mut state.ranges);
        self.agenda.clear();
        self.is_queued = vec![false; network.constraints.len()];
        self.wake(state.changed);
        for _ in 0..tuning::MOST_NODE_ROUNDS * network.constraints.len() {
            let Some(index) = self.agenda.pop_front() else {
                break;
            };
            self.is_queued[index] = false;
            let (constraint, ref variables) = network.constraints[index];
            if network.is_idle(constraint, ranges) {
                continue;
            }
            if let Some(reason) = self.refute(constraint, ranges) {
                reason.write(steps.tag(Tag::Refute));
                return None;
            }
            for &variable in variables {
                let before = ranges[variable];
                for side in (0..2).filter(|_| before[0] < before[1]) {
                    let is_precise =
                        state.changed.is_none() && variable < network.scope.unknowns.len();
                    if let Some((cut, reason)) =
                        self.slab(constraint, ranges, variable, side, is_precise)
                    {
                        // A variable that counts is cut between two values, and the cut is named by the lower.
                        let whole = f64::from(network.counts(variable));
                        reason.write(
                            steps
                                .tag([Tag::Raise, Tag::Lower][side])
                                .index(variable)
                                .real(cut - whole * side as f64),
                        );
                        ranges[variable][side] = cut + whole * [1.0, -1.0][side];
                    }
                }
                let [lo, hi] = ranges[variable];
                if before != [lo, hi]
                    && (network.counts(variable)
                        || hi - lo <= tuning::SHAVED_WIDTH * (before[1] - before[0]))
                {
                    self.wake(Some(variable));
                }
            }
        }
        Some(())
    }

    /// The inner end of a slab at one side of a range that a constraint refutes. It leaves some of
    /// the range.
    fn slab(
        &mut self,
        constraint: Constraint,
        ranges: &mut [[f64; 2]],
        variable: usize,
        side: usize,
        is_precise: bool,
    ) -> Option<(f64, Reason)> {
        let (range, counts) = (ranges[variable], self.network.counts(variable));
        let (mut outer, mut inner, mut found) = (range[side], range[1 - side], None);
        let is_precise = is_precise || (inner - outer).is_infinite();
        let mut test = |cut: f64| {
            ranges[variable][1 - side] = cut;
            let reason = self.refute(constraint, ranges);
            ranges[variable] = range;
            reason.map(|reason| (cut, reason))
        };
        if counts {
            while outer != inner
                && let Some(slab) = test(outer)
            {
                (found, outer) = (Some(slab), outer + [1.0, -1.0][side]);
            }
            return found;
        }
        for round in 0..if is_precise {
            tuning::PRECISE_SHAVING_ROUNDS
        } else {
            tuning::SHAVING_ROUNDS
        } {
            let cut = match round {
                _ if is_precise => ordinal_middle(outer, inner),
                0 => outer + (inner - outer) * tuning::LEAST_SLAB,
                _ => outer.midpoint(inner),
            };
            match test(cut) {
                Some(slab) => (found, outer) = (Some(slab), cut),
                None if round == 0 && !is_precise => break,
                None => inner = cut,
            }
        }
        // The verifier rounds in its own way, so the last digits are left alone.
        let (cut, reason) = found?;
        let cut = cut - cut.abs() * tuning::LAST_DIGITS * [1.0, -1.0][side];
        (range[0] < cut && cut < range[1] && cut.abs() < tuning::VAST_COST).then_some((cut, reason))
    }

    /// `is_monotone` tells the unknowns that need no branching.
    pub fn expand(
        &mut self,
        mut state: BoxState,
        is_monotone: impl Fn(usize) -> bool,
        record: &mut Record,
    ) -> Step<BoxState> {
        let bound = f64::NEG_INFINITY;
        if self.settle(&mut state, &mut record.steps).is_none() {
            return Step::Refuted;
        }
        let Some((variable, cut)) = self.choose(&state.ranges, is_monotone) else {
            return Step::Undecided { bound };
        };
        record.split.tag(Tag::Split).index(variable).real(cut);
        state.changed = Some(variable);
        let mut parts = [state.clone(), state];
        parts[0].ranges[variable][1] = cut;
        parts[1].ranges[variable][0] = cut + f64::from(self.network.counts(variable));
        Step::Split {
            parts,
            bound,
            fine: false,
        }
    }

    /// Cells and listed angles first. Then the widest variable of a constraint that fails at the
    /// middle of the box, so that a part that rattles costs nothing.
    fn choose(
        &mut self,
        ranges: &[[f64; 2]],
        is_monotone: impl Fn(usize) -> bool,
    ) -> Option<(usize, f64)> {
        let network = self.network;
        if let Some(variable) = (0..ranges.len())
            .find(|&variable| network.counts(variable) && ranges[variable][0] < ranges[variable][1])
        {
            return Some((
                variable,
                ranges[variable][0].midpoint(ranges[variable][1]).floor(),
            ));
        }
        let is_held = |variable: usize| network.lever(variable).is_none() && is_monotone(variable);
        let probe = |(variable, &range): (usize, &[f64; 2])| {
            if is_held(variable) {
                range
            } else {
                [middle(range); 2]
            }
        };
        let probe: Vec<_> = ranges.iter().enumerate().map(probe).collect();
        let width = |variable: usize| {
            let ([lo, hi], size) = (ranges[variable], probe[variable][0].abs());
            match network.lever(variable) {
                _ if is_held(variable) || size > tuning::VAST_COST => 0.0,
                Some(lever) => (hi - lo) * lever / network.scale,
                None => (hi - lo) / size.max(1.0),
            }
        };
        let violated = network
            .constraints
            .iter()
            .filter(|(constraint, _)| self.refute(*constraint, &probe).is_some());
        let widths = violated
            .flat_map(|(_, variables)| variables)
            .map(|&variable| (width(variable), variable));
        let (width, variable) = widths.max_by(|a, b| a.0.total_cmp(&b.0))?;
        (width > tuning::CERTIFIED_RESOLUTION).then_some((variable, probe[variable][0]))
    }
}

/// An infinite range is cut ever farther out.
fn middle([lo, hi]: [f64; 2]) -> f64 {
    match (lo.is_finite(), hi.is_finite()) {
        (true, false) => lo + 1.0 + lo.abs() * tuning::VAST_RATIO,
        (false, true) => hi - 1.0 - hi.abs() * tuning::VAST_RATIO,
        _ => Interval::new(lo, hi).mid(),
    }
}
