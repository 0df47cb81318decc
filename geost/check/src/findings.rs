//! Collects what fails and what stays open.

use geost_exact::{Decision, Floats, Real, Undecided};
use geost_interval::Rational;
use geost_model::{InspectProblem, Problem};
use geost_shape::Deadline;

use crate::tuning::MOST_FINDINGS;
use crate::{Report, Verdict, Violation, ViolationKind};

/// How a condition fails.
#[derive(Default)]
pub(super) struct Failure {
    pub amount: Option<f64>,
    pub point: Option<Floats>,
}

pub(super) struct Findings<'a> {
    problem: &'a Problem,
    pub verdict_only: bool,
    pub deadline: &'a Deadline,
    violations: Vec<Violation>,
    undecided: Vec<Violation>,
    /// Why some conditions were not looked at.
    gap: Option<&'static str>,
}

/// A small number for a sentence, to three digits.
pub(super) fn short(amount: f64) -> String {
    let rounded: f64 = format!("{amount:.2e}").parse().unwrap_or(amount);
    match rounded {
        0.0 => "less than 1e-300".to_owned(),
        1e-4..1e6 => rounded.to_string(),
        _ => format!("{rounded:e}"),
    }
}

impl Failure {
    /// Requires `value <= limit`.
    pub(super) fn if_above(value: Decision<Real>, limit: Decision<Real>) -> Decision<Option<Self>> {
        let (value, limit) = (value?, limit?);
        Ok(limit.is_below(&value)?.then(|| Self {
            amount: Some((value - limit).estimate()),
            point: None,
        }))
    }

    pub(super) fn unless(holds: Decision<bool>) -> Decision<Option<Self>> {
        Ok((!holds?).then(Self::default))
    }
}

impl<'a> Findings<'a> {
    pub(super) fn new(problem: &'a Problem, verdict_only: bool, deadline: &'a Deadline) -> Self {
        Self {
            problem,
            verdict_only,
            deadline,
            violations: Vec::new(),
            undecided: Vec::new(),
            gap: None,
        }
    }

    /// Records the outcome of one condition. `fault` says in a clause what it is for it to fail.
    pub(super) fn note(
        &mut self,
        outcome: Decision<Option<Failure>>,
        kind: ViolationKind,
        items: &[usize],
        fault: impl FnOnce() -> String,
    ) {
        let (list, Failure { amount, point }, message) = match outcome {
            Ok(None) => return,
            Ok(Some(failure)) => {
                let by = failure
                    .amount
                    .map(|amount| format!(" by {}", short(amount)))
                    .unwrap_or_default();
                (&mut self.violations, failure, fault() + &by)
            }
            Err(Undecided) => (
                &mut self.undecided,
                Failure::default(),
                format!("could not decide whether {}", fault()),
            ),
        };
        if list.len() < MOST_FINDINGS {
            let objects = items
                .iter()
                .map(|&item| self.problem.copy_of(item))
                .collect();
            let point = point
                .filter(|point| point.iter().all(|entry| entry.is_finite()))
                .map(|point| point.into_vec());
            list.push(Violation {
                kind,
                objects,
                amount,
                point,
                message,
            });
        }
    }

    /// Records that conditions were skipped.
    pub(super) fn leave_open(&mut self, cause: &'static str) {
        self.gap.get_or_insert(cause);
    }

    pub(super) fn run_out_of_time(&mut self) {
        self.leave_open(
            "time ran out, or the check was interrupted, before every condition was tried",
        );
    }

    /// How many more violations are wanted.
    pub(super) fn room(&self) -> usize {
        MOST_FINDINGS - self.violations.len()
    }

    /// Whether to skip what is left. If so, the verdict will not be `valid`.
    pub(super) fn is_enough(&mut self) -> bool {
        if self.room() == 0 {
            self.leave_open("the check stopped at 10000 violations; there may be more");
        } else if self.deadline.has_passed() {
            self.run_out_of_time();
        }
        self.gap.is_some()
            || (self.verdict_only && !(self.violations.is_empty() && self.undecided.is_empty()))
    }

    pub(super) fn into_report(mut self, objective: Option<Rational>) -> Report {
        if self.room() == 0 {
            self.is_enough();
        }
        let Self {
            mut violations,
            mut undecided,
            gap,
            ..
        } = self;
        let skipped = |cause: &str| Violation {
            kind: ViolationKind::Overlap,
            objects: Vec::new(),
            amount: None,
            point: None,
            message: cause.to_owned(),
        };
        undecided.splice(0..0, gap.map(skipped));
        let weight = |violation: &Violation| violation.amount.unwrap_or(f64::INFINITY);
        violations.sort_by(|a, b| weight(b).total_cmp(&weight(a)));
        let verdict = match (violations.is_empty(), undecided.is_empty()) {
            (false, _) => Verdict::Invalid,
            (true, false) => Verdict::Unknown,
            (true, true) => Verdict::Valid,
        };
        Report {
            verdict,
            violations,
            undecided,
            objective,
        }
    }
}
