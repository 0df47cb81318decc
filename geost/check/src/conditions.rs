//! The conditions that are not about shapes: ranges, rules and the objective.

use geost_exact::{Real, Undecided};
use geost_expr::exact::{self, Value, ratio};
use geost_expr::{Expr, Formula, FormulaNode, Truth};
use geost_interval::Rational;
use geost_model::{
    CheckError, InspectObject, InspectProblem, Layout, Objective, Problem, Variable,
};
use geost_shape::suggestion;

use super::findings::{Failure, Findings};
use super::poses::{self, StatedPose, check_range};
use crate::ViolationKind;
use crate::tuning::{LONGEST_QUOTE, OBJECTIVE_BITS};

/// What a layout gives to every variable of the problem.
pub(super) struct Values<'a> {
    problem: &'a Problem,
    pub unknowns: Vec<Rational>,
    pub poses: Vec<Option<StatedPose<'a>>>,
}

impl<'a> Values<'a> {
    pub(super) fn read(problem: &'a Problem, layout: &'a Layout) -> Result<Self, CheckError> {
        let refusal = |name: &str, cause: String| CheckError::Unknown {
            name: name.to_owned(),
            cause,
        };
        let mut given = vec![None; problem.unknowns().len()];
        for (name, value) in &layout.unknowns {
            let Some(index) = problem.unknown_index(name) else {
                let hint = suggestion(name, problem.unknown_names());
                return Err(refusal(
                    name,
                    format!("the problem has none of this name{hint}"),
                ));
            };
            if given[index]
                .replace(value)
                .is_some_and(|other| other != value)
            {
                return Err(refusal(name, "the layout gives it two values".to_owned()));
            }
        }
        let unknowns = problem
            .unknowns()
            .iter()
            .zip(given)
            .map(|(unknown, value)| {
                let value = value.or_else(|| unknown.range.single()?.as_rational());
                value.cloned().ok_or_else(|| {
                    refusal(&unknown.name, "the layout gives it no value".to_owned())
                })
            });
        Ok(Self {
            problem,
            unknowns: unknowns.collect::<Result<_, _>>()?,
            poses: poses::read(problem, &layout.placements)?,
        })
    }

    pub(super) fn check_ranges(&self, findings: &mut Findings<'_>) {
        let problem = self.problem;
        for (unknown, value) in problem.unknowns().iter().zip(&self.unknowns) {
            check_range(findings, value, &unknown.range, &[], || {
                unknown.name.clone()
            });
        }
        for (item, pose) in self.poses.iter().enumerate() {
            if item % 256 == 255 && findings.is_enough() {
                return;
            }
            match pose {
                Some(pose) => pose.check(problem, item, findings),
                None => findings.note(
                    Failure::unless(Ok(problem.is_optional(item))),
                    ViolationKind::Missing,
                    &[item],
                    || format!("{} is not placed", problem.item_label(item)),
                ),
            }
        }
    }

    /// `None` for a variable of an object that is left out.
    fn value(&self, name: &str) -> Option<Expr> {
        match self.problem.variable(name)? {
            Variable::Unknown(unknown) => Some((&self.unknowns[unknown]).into()),
            Variable::Position { item, axis } => self.poses[item]?.coordinate(axis),
            Variable::Angle { item } => Some(self.poses[item]?.angle().0),
            Variable::Start { item } => self.poses[item]?.start(),
        }
    }

    /// The items that the names belong to, or `None` if one of them is left out.
    fn items(&self, names: &[String]) -> Option<Vec<usize>> {
        let mut items: Vec<_> = names
            .iter()
            .filter_map(|name| self.problem.variable(name)?.item())
            .collect();
        items.sort_unstable();
        items.dedup();
        items
            .iter()
            .all(|&item| self.poses[item].is_some())
            .then_some(items)
    }

    pub(super) fn check_rules(&self, findings: &mut Findings<'_>) {
        for (index, rule) in self.problem.rules().iter().enumerate() {
            if findings.is_enough() {
                return;
            }
            let Some(items) = self.items(&rule.variables()) else {
                continue;
            };
            if super::filter::surely_holds(rule, |name| self.value(name)) {
                continue;
            }
            let ground = rule.substitute(|name| self.value(name));
            let outcome = match exact::truth(&ground, |_| None) {
                Truth::True => continue,
                Truth::Unknown => Err(Undecided),
                Truth::False => Ok(Some(Failure {
                    amount: Some(shortfall(&ground))
                        .filter(|amount| amount.is_finite() && *amount > 0.0),
                    point: items.first().and_then(|&item| self.position(item)),
                })),
            };
            findings.note(outcome, ViolationKind::Rule(index), &items, || {
                format!("the rule `{}` fails", quote(rule))
            });
        }
    }

    fn position(&self, item: usize) -> Option<geost_exact::Floats> {
        Some(self.poses[item]?.motion(true).ok()??.shift.approximate())
    }

    /// Exact if rational, otherwise rounded to the worse side.
    pub(super) fn objective(&self, findings: &mut Findings<'_>) -> Option<Rational> {
        let problem = self.problem;
        let objective = match problem.objective()? {
            Objective::MaximizePlaced => self.worth(),
            Objective::Minimize(objective) | Objective::Maximize(objective) => {
                self.items(&objective.variables())?;
                objective.substitute(|name| self.value(name))
            }
        };
        let outcome = match exact::evaluate(&objective, |_| None, OBJECTIVE_BITS) {
            Value::Exact(value) => return Some(value),
            Value::Between(low, high) => return Some(if problem.maximizes() { low } else { high }),
            Value::Undefined => Ok(Some(Failure::default())),
            Value::Unknown => Err(Undecided),
        };
        findings.note(outcome, ViolationKind::Domain, &[], || {
            "the objective is undefined".to_owned()
        });
        None
    }

    /// The summed value of what is placed and not pinned.
    fn worth(&self) -> Expr {
        let (mut rational, mut rest) = (Rational::default(), Expr::from(0));
        for (index, object) in self
            .problem
            .objects()
            .iter()
            .enumerate()
            .filter(|(_, object)| !object.is_pinned())
        {
            let placed = Rational::from_integer(
                self.poses[self.problem.items_of(index)]
                    .iter()
                    .flatten()
                    .count()
                    .into(),
            );
            match object.worth().as_rational() {
                Some(value) => rational = ratio::add(&rational, &ratio::mul(value, &placed)),
                None => rest += object.worth() * Expr::from(placed),
            }
        }
        rest + Expr::from(rational)
    }
}

/// How far the sides of a false formula's comparisons are from agreeing: the worst of an `and`,
/// the nearest of an `or`. Infinite where a side is undefined.
fn shortfall(formula: &Formula) -> f64 {
    formula.fold(|node, members: &[&f64]| match node {
        FormulaNode::And(_) => members.iter().fold(0.0, |worst, member| member.max(worst)),
        FormulaNode::Or(_) => members
            .iter()
            .fold(f64::INFINITY, |least, member| member.min(least)),
        FormulaNode::Compare(left, relation, right) => {
            match exact::evaluate(&(left - right), |_| None, 32).bounds() {
                Some((difference, _)) if relation.accepts(difference.numer().cmp(&0.into())) => 0.0,
                Some((difference, _)) => Real::from(&difference).approximate().abs(),
                None => f64::INFINITY,
            }
        }
    })
}

fn quote(rule: &Formula) -> String {
    let text = rule.to_string();
    text.char_indices()
        .nth(LONGEST_QUOTE)
        .map_or_else(|| text.clone(), |(end, _)| format!("{}…", &text[..end]))
}
