//! Runs the statements of a Minibex file, to build its problem.

use std::collections::HashMap;

use geost_expr::{Expr, Formula, Relation};
use geost_shape::{Measure, ModelError, Range, Step, limits};

use super::evaluate::{Meaning, Scope, at};
use super::matrix::{Entry, Matrix, Refusal};
use super::syntax::{Constraint, Declaration, Form, Function, Name, Statement, Term};
use crate::Problem;
use crate::file::error::{Fault, FileFault, Span, shortened};

/// The parts of the problem, each with the place that it came from.
#[derive(Default)]
struct Parts {
    unknowns: Vec<(String, Range)>,
    declared_at: HashMap<String, Span>,
    rules: Vec<(Formula, Span)>,
    objective: Option<Objective>,
}

struct Objective {
    value: Expr,
    is_cost: bool,
    span: Span,
}

pub(super) fn run(statements: &[Statement]) -> Result<Problem, Fault> {
    let (mut scope, mut parts) = (Scope::default(), Parts::default());
    for statement in statements {
        match statement {
            Statement::Constant(declaration, term) => {
                let size = size(&mut scope, declaration)?;
                let value = scope.value(term)?;
                // Without sizes, a constant takes those of its value.
                let size = if declaration.sizes.is_empty() {
                    value.size()
                } else {
                    size
                };
                let value = value.fitted(size).map_err(at(term.span))?;
                declare(&mut scope, declaration.name, Meaning::Value(value))?;
            }
            Statement::Variable(declaration, domain) => {
                parts.variable(&mut scope, declaration, domain.as_ref())?;
            }
            Statement::Function(function) => {
                let meaning = scope.locally(|scope| expand(scope, function))?;
                declare(&mut scope, function.name, meaning)?;
            }
            Statement::Minimize(term) => parts.objective(&mut scope, term, true)?,
            Statement::Maximize(term) => parts.objective(&mut scope, term, false)?,
            Statement::Constraints(constraints) => parts.constraints(&mut scope, constraints)?,
        }
    }
    parts.build()
}

fn declare<'t>(scope: &mut Scope<'t>, name: Name<'t>, meaning: Meaning) -> Result<(), Fault> {
    // Files older than the built-in `pi` define their own.
    if scope.knows(name.text) && name.text != "pi" {
        let cause = format!("`{}` is already declared", shortened(name.text));
        return Err(name.span.fault(FileFault::Key, cause));
    }
    scope.define(name, meaning);
    Ok(())
}

fn size<'t>(scope: &mut Scope<'t>, declaration: &Declaration<'t>) -> Result<(usize, usize), Fault> {
    let mut sizes = [1_usize; 2];
    for (index, term) in declaration.sizes.iter().enumerate() {
        let refuse = |cause: &str| at(term.span)(cause.to_owned());
        let size = sizes
            .get_mut(index)
            .ok_or_else(|| refuse("arrays of matrices are not supported"))?;
        let given = usize::try_from(scope.whole_number(term)?).ok();
        *size = given
            .filter(|&size| size > 0)
            .ok_or_else(|| refuse("a size is at least 1"))?;
    }
    scope.spend(sizes[0].saturating_mul(sizes[1]), declaration.name.span)?;
    Ok(sizes.into())
}

/// Variables that are named as the file would index them: `x`, `x(2)` or `x(2,1)`.
fn variables(name: &str, size: (usize, usize)) -> Matrix {
    Matrix::of(size, |row, column| {
        Entry::Real(Expr::variable(&match size {
            (1, 1) => name.to_owned(),
            (1, _) | (_, 1) => format!("{name}({})", row + column + 1),
            _ => format!("{name}({},{})", row + 1, column + 1),
        }))
    })
}

fn expand<'t>(scope: &mut Scope<'t>, function: &Function<'t>) -> Result<Meaning, Fault> {
    let mut parameters = Vec::new();
    for (index, parameter) in function.parameters.iter().enumerate() {
        let earlier = &function.parameters[..index];
        if earlier
            .iter()
            .any(|other| other.name.text == parameter.name.text)
        {
            return Err(parameter
                .name
                .span
                .fault(FileFault::Key, "this parameter is declared twice"));
        }
        // No variable of the file can have such a name.
        let stand_in = variables(&format!("#{index}"), size(scope, parameter)?);
        scope.define(parameter.name, Meaning::Value(stand_in.clone()));
        parameters.push(stand_in);
    }
    for (name, term) in &function.assignments {
        let value = scope.value(term)?;
        scope.define(*name, Meaning::Value(value));
    }
    let result = scope.value(&function.result)?;
    Ok(Meaning::Function { parameters, result })
}

impl Parts {
    fn variable<'t>(
        &mut self,
        scope: &mut Scope<'t>,
        declaration: &Declaration<'t>,
        domain: Option<&Term<'t>>,
    ) -> Result<(), Fault> {
        let (name, size) = (declaration.name, size(scope, declaration)?);
        if self.unknowns.len() + size.0 * size.1 > limits::UNKNOWNS {
            let cause = format!("more than the limit of {} unknowns", limits::UNKNOWNS);
            return Err(name.span.fault(FileFault::Limit, cause));
        }
        let span = domain.map_or(name.span, |domain| domain.span);
        let ranges = match domain {
            Some(domain) => scope.value(domain)?,
            None => Entry::Interval(Range::default()).into(),
        };
        let ranges = ranges.fitted(size).map_err(at(span))?;
        // Our own expressions read some names as constants, such as `PI`.
        let is_taken = name
            .text
            .parse::<Expr>()
            .is_ok_and(|read| read.is_constant());
        let suffix = if is_taken && size == (1, 1) { "'" } else { "" };
        let value = variables(&format!("{}{suffix}", name.text), size);
        for (variable, range) in value.entries.iter().zip(&ranges.entries) {
            let name = variable
                .real()
                .map_err(at(span))?
                .as_variable()
                .unwrap_or_default();
            self.declared_at.insert(name.to_owned(), span);
            self.unknowns
                .push((name.to_owned(), range.range().map_err(at(span))?));
        }
        declare(scope, name, Meaning::Value(value))
    }

    fn objective<'t>(
        &mut self,
        scope: &mut Scope<'t>,
        term: &Term<'t>,
        is_cost: bool,
    ) -> Result<(), Fault> {
        let (value, span) = (scope.scalar(term)?, term.span);
        match self.objective.replace(Objective {
            value,
            is_cost,
            span,
        }) {
            Some(_) => Err(span.fault(FileFault::Key, "a problem has one objective at most")),
            None => Ok(()),
        }
    }

    fn constraints<'t>(
        &mut self,
        scope: &mut Scope<'t>,
        block: &[Constraint<'t>],
    ) -> Result<(), Fault> {
        for (index, constraint) in block.iter().enumerate() {
            match constraint {
                // As the last of its block it could serve nothing, and is a misspelt variable.
                &Constraint::Compare(
                    Term {
                        form: Form::Name(text),
                        span,
                    },
                    Relation::Eq,
                    ref term,
                ) if !scope.knows(text) && index + 1 < block.len() => {
                    let value = scope.value(term)?;
                    scope.define(Name { text, span }, Meaning::Value(value));
                }
                Constraint::Compare(left, relation, right) => {
                    self.compare(scope, left, *relation, right)?
                }
                Constraint::Integer(term) => {
                    for entry in scope.value(term)?.entries {
                        let value = entry.real().map_err(at(term.span))?;
                        self.rules.push((value.floor().equals(value), term.span));
                    }
                }
                Constraint::Loop(counter, body) => {
                    scope.repeat(counter, |scope| self.constraints(scope, body))?
                }
            }
        }
        Ok(())
    }

    fn compare<'t>(
        &mut self,
        scope: &mut Scope<'t>,
        left: &Term<'t>,
        relation: Relation,
        right: &Term<'t>,
    ) -> Result<(), Fault> {
        let span = Span::from(left.span.range().start..right.span.range().end);
        let (lefts, rights) = (scope.value(left)?, scope.value(right)?);
        let size = if lefts.size() == (1, 1) {
            rights.size()
        } else {
            lefts.size()
        };
        let fit = |side: Matrix| side.fitted(size).map_err(at(right.span));
        for (left, right) in fit(lefts)?.entries.iter().zip(&fit(rights)?.entries) {
            let rules = comparisons(left, relation, right).map_err(at(span))?;
            self.rules
                .extend(rules.into_iter().map(|rule| (rule, span)));
        }
        Ok(())
    }

    fn build(self) -> Result<Problem, Fault> {
        let mut builder = Problem::builder();
        for (name, Range { lower, upper }) in &self.unknowns {
            let end =
                |end: &Option<Expr>, open: f64| end.as_ref().map_or(open.into(), Measure::from);
            builder = builder.unknown(
                name,
                end(lower, f64::NEG_INFINITY),
                end(upper, f64::INFINITY),
            );
        }
        for (rule, _) in &self.rules {
            builder = builder.rule(rule.clone());
        }
        builder = match &self.objective {
            Some(objective) if objective.is_cost => builder.minimize(&objective.value),
            Some(objective) => builder.maximize(&objective.value),
            None => builder,
        };
        builder.build().map_err(|error| self.locate(error))
    }

    fn locate(&self, error: ModelError) -> Fault {
        let span = match error.place.steps() {
            [_, Step::Key(name), ..] => self.declared_at.get(name).copied(),
            [_, Step::Index(rule), ..] => self.rules.get(*rule).map(|(_, span)| *span),
            _ => self.objective.as_ref().map(|objective| objective.span),
        };
        Fault {
            kind: FileFault::Model(error.fault),
            span,
            cause: error.cause,
        }
    }
}

/// To equal an interval is to lie in it.
fn comparisons(left: &Entry, relation: Relation, right: &Entry) -> Result<Vec<Formula>, Refusal> {
    let left = left.real()?;
    match (relation, right) {
        (Relation::Eq, Entry::Interval(range)) if range.single().is_none() => {
            let lower = range.lower.iter().map(|end| left.ge(end));
            let mut rules: Vec<_> = lower
                .chain(range.upper.iter().map(|end| left.le(end)))
                .collect();
            if rules.is_empty() {
                // The whole line still asks that the left side be defined.
                rules.push(left.abs().ge(0));
            }
            Ok(rules)
        }
        _ => Ok(vec![Formula::compare(left, relation, right.real()?)]),
    }
}
