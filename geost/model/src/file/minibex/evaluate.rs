//! Works out what an expression stands for, given what the names do.

use std::collections::HashMap;
use std::ops::Range as Indices;

use geost_expr::{BinaryOp, Expr};
use geost_shape::Range;
use num_traits::ToPrimitive;

use super::builtin;
use super::matrix::{Entry, Matrix, Refusal, describe};
use super::syntax::{Argument, Counter, Form, Name, Term};
use crate::file::error::{Fault, FileFault, Span, shortened};

/// Most scalar operations that a file may unroll to, which keeps it within a gigabyte.
const OPERATIONS: usize = 1 << 22;

pub(super) fn at(span: Span) -> impl Fn(Refusal) -> Fault {
    move |cause| span.fault(FileFault::Value, cause)
}

pub(super) enum Meaning {
    Value(Matrix),
    /// The result, in terms of variables that stand for the parameters.
    Function {
        parameters: Vec<Matrix>,
        result: Matrix,
    },
}

/// The names in force, and the work done so far.
#[derive(Default)]
pub(super) struct Scope<'t> {
    meanings: HashMap<&'t str, Meaning>,
    /// Each definition, with the one that it hides.
    trail: Vec<(&'t str, Option<Meaning>)>,
    operations: usize,
}

impl<'t> Scope<'t> {
    pub fn knows(&self, name: &str) -> bool {
        self.meanings.contains_key(name) || ["pi", "oo"].contains(&name)
    }

    pub fn define(&mut self, name: Name<'t>, meaning: Meaning) {
        let hidden = self.meanings.insert(name.text, meaning);
        self.trail.push((name.text, hidden));
    }

    /// Forgets afterwards what `work` defines.
    pub fn locally<T>(&mut self, work: impl FnOnce(&mut Self) -> T) -> T {
        let depth = self.trail.len();
        let result = work(self);
        for (name, hidden) in self.trail.drain(depth..).rev() {
            match hidden {
                Some(meaning) => self.meanings.insert(name, meaning),
                None => self.meanings.remove(name),
            };
        }
        result
    }

    pub fn spend(&mut self, operations: usize, span: Span) -> Result<(), Fault> {
        self.operations = self.operations.saturating_add(operations);
        if self.operations <= OPERATIONS {
            return Ok(());
        }
        let cause = format!("the file unrolls to more than the limit of {OPERATIONS} operations");
        Err(span.fault(FileFault::Limit, cause))
    }

    /// Runs `body` for each value of the counter.
    pub fn repeat(
        &mut self,
        counter: &Counter<'t>,
        mut body: impl FnMut(&mut Self) -> Result<(), Fault>,
    ) -> Result<(), Fault> {
        let values = self.whole_number(&counter.first)?..=self.whole_number(&counter.last)?;
        self.spend(values.size_hint().0, counter.last.span)?;
        values.into_iter().try_for_each(|value| {
            self.locally(|scope| {
                scope.define(counter.name, Meaning::Value(Expr::from(value).into()));
                body(scope)
            })
        })
    }

    pub fn scalar(&mut self, term: &Term<'t>) -> Result<Expr, Fault> {
        self.value(term)?.scalar().cloned().map_err(at(term.span))
    }

    pub fn whole_number(&mut self, term: &Term<'t>) -> Result<i32, Fault> {
        let value = self.scalar(term)?;
        let whole = value.as_rational().filter(|value| value.is_integer());
        whole
            .and_then(|whole| whole.numer().to_i32())
            .ok_or_else(|| {
                at(term.span)("expected a constant whole number, below 2^31 in size".to_owned())
            })
    }

    pub fn value(&mut self, term: &Term<'t>) -> Result<Matrix, Fault> {
        let here = at(term.span);
        let value = match &term.form {
            Form::Number(number) => number.clone().into(),
            Form::Name(name) => self.named(name).map_err(here)?,
            Form::Negated(operand) => {
                let value = self.value(operand)?;
                Matrix::of(value.size(), |row, column| value.at(row, column).negated())
            }
            Form::Chain(first, rest) => {
                let first = self.value(first)?;
                let next = |left, (op, right): &(_, _)| self.combine(&left, *op, right);
                rest.iter().try_fold(first, next)?
            }
            Form::Transposed(operand) => self.value(operand)?.transposed(),
            Form::Applied(head, arguments) => match head.form {
                Form::Name(name) if self.stored(head).is_none() => {
                    self.call(name, arguments, term.span)?
                }
                _ => self.select(head, arguments, 1)?,
            },
            Form::Subscripted(head, index) => self.select(head, std::slice::from_ref(index), 0)?,
            Form::Column(terms) => Matrix::stacked(self.values(terms)?).map_err(here)?,
            Form::Row(terms) => {
                let turned = self.values(terms)?.iter().map(Matrix::transposed).collect();
                Matrix::stacked(turned).map_err(here)?.transposed()
            }
            Form::Interval(ends) => {
                let (lower, upper) = (self.end(&ends[0], true)?, self.end(&ends[1], false)?);
                Entry::Interval(Range { lower, upper }).into()
            }
            Form::Ball(parts) => self.ball(&parts[0], &parts[1])?,
            Form::Sum(counter, term) => self.sum(counter, term)?,
        };
        self.spend(weight(&value), term.span)?;
        Ok(value)
    }

    fn values(&mut self, terms: &[Term<'t>]) -> Result<Vec<Matrix>, Fault> {
        terms.iter().map(|term| self.value(term)).collect()
    }

    /// The value, if the term is a name that has one.
    fn stored(&self, term: &Term) -> Option<&Matrix> {
        let Form::Name(name) = term.form else {
            return None;
        };
        match self.meanings.get(name)? {
            Meaning::Value(value) => Some(value),
            Meaning::Function { .. } => None,
        }
    }

    fn named(&self, name: &str) -> Result<Matrix, Refusal> {
        match (self.meanings.get(name), name) {
            (Some(Meaning::Value(value)), _) => Ok(value.clone()),
            (Some(Meaning::Function { .. }), _) => Err("this function needs arguments".to_owned()),
            (None, "pi") => Ok(Expr::pi().into()),
            (None, "oo") => Ok(Entry::Infinite { negative: false }.into()),
            (None, _) => {
                let known = self.trail.iter().map(|(known, _)| *known);
                let hint = geost_shape::suggestion(name, known.chain(["pi", "oo"]));
                Err(format!("`{}` is not declared{hint}", shortened(name)))
            }
        }
    }

    fn combine(&mut self, left: &Matrix, op: BinaryOp, term: &Term<'t>) -> Result<Matrix, Fault> {
        let right = self.value(term)?;
        self.spend(left.cost(op, &right), term.span)?;
        let result = left.combined(op, &right).map_err(at(term.span))?;
        self.spend(weight(&result) - result.entries.len(), term.span)?;
        Ok(result)
    }

    fn sum(&mut self, counter: &Counter<'t>, term: &Term<'t>) -> Result<Matrix, Fault> {
        let mut total = None;
        self.repeat(counter, |scope| {
            total = Some(match &total {
                Some(so_far) => scope.combine(so_far, BinaryOp::Add, term)?,
                None => scope.value(term)?,
            });
            Ok(())
        })?;
        Ok(total.unwrap_or_else(|| Expr::from(0).into()))
    }

    fn end(&mut self, term: &Term<'t>, is_lower: bool) -> Result<Option<Expr>, Fault> {
        let (value, here) = (self.value(term)?, at(term.span));
        match value.only_entry().map_err(&here)? {
            Entry::Infinite { negative } if *negative == is_lower => Ok(None),
            Entry::Infinite { .. } => Err(here("an interval runs from -oo up to +oo".to_owned())),
            finite => finite.real().map(|end| Some(end.clone())).map_err(here),
        }
    }

    fn ball(&mut self, centre: &Term<'t>, radius: &Term<'t>) -> Result<Matrix, Fault> {
        let (mut ball, radius) = (self.value(centre)?, self.scalar(radius)?);
        for entry in &mut ball.entries {
            let middle = entry.real().map_err(at(centre.span))?;
            let (lower, upper) = (Some(middle - &radius), Some(middle + &radius));
            *entry = Entry::Interval(Range { lower, upper });
        }
        Ok(ball)
    }

    /// Entries of a vector, or rows and then columns of a matrix, counted from `base`.
    fn select(
        &mut self,
        head: &Term<'t>,
        indices: &[Argument<'t>],
        base: i32,
    ) -> Result<Matrix, Fault> {
        // A named vector is not copied for each entry that is read.
        let computed = self
            .stored(head)
            .is_none()
            .then(|| self.value(head))
            .transpose()?;
        let (rows, columns) = computed
            .as_ref()
            .or(self.stored(head))
            .map_or((1, 1), Matrix::size);
        let (rows, columns) = match indices {
            [index] if rows == 1 => (0..1, self.indices(index, columns, base)?),
            [index] => (self.indices(index, rows, base)?, 0..columns),
            [row, column] => (
                self.indices(row, rows, base)?,
                self.indices(column, columns, base)?,
            ),
            _ => {
                return Err(at(head.span)(
                    "more than two indices are not supported".to_owned(),
                ));
            }
        };
        match computed.as_ref().or(self.stored(head)) {
            Some(whole) => Ok(whole.part(rows, columns)),
            None => unreachable!("what is not stored was computed"),
        }
    }

    fn indices(
        &mut self,
        index: &Argument<'t>,
        count: usize,
        base: i32,
    ) -> Result<Indices<usize>, Fault> {
        let mut position = |term: &Term<'t>, least: usize| {
            let typed = self.whole_number(term)?;
            let position = usize::try_from(typed.saturating_sub(base)).ok();
            position
                .filter(|position| (least..count).contains(position))
                .ok_or_else(|| {
                    let (first, last) = (least + base as usize, count - 1 + base as usize);
                    at(term.span)(format!(
                        "the index is {typed}, but must be from {first} to {last}"
                    ))
                })
        };
        match index {
            Argument::All => Ok(0..count),
            Argument::One(term) => position(term, 0).map(|only| only..only + 1),
            Argument::Slice(first, last) => {
                let first = position(first, 0)?;
                Ok(first..position(last, first)? + 1)
            }
        }
    }

    fn call(
        &mut self,
        name: &str,
        arguments: &[Argument<'t>],
        span: Span,
    ) -> Result<Matrix, Fault> {
        let values = arguments.iter().map(|argument| match argument {
            Argument::One(term) => self.value(term),
            _ => Err(at(span)(format!(
                "`{}` is no vector, so `:` does not apply",
                shortened(name)
            ))),
        });
        let values = values.collect::<Result<Vec<_>, _>>()?;
        let (parameters, result) = match (self.meanings.get(name), name) {
            (Some(Meaning::Function { parameters, result }), _) => {
                (parameters.clone(), result.clone())
            }
            (_, "diff") => {
                let variables: usize = values[1..].iter().map(|list| list.entries.len()).sum();
                self.spend_on_walks(&values[0], variables, span)?;
                return builtin::apply(name, &values).map_err(at(span));
            }
            _ => return builtin::apply(name, &values).map_err(at(span)),
        };
        self.spend_on_walks(&result, 1, span)?;
        let bound = bind(&parameters, values).map_err(at(span))?;
        let expand = |entry: &Expr| entry.substitute(|name| bound.get(name).cloned());
        result.map(expand).map_err(at(span))
    }

    /// Pays for visiting every node of each entry, `times` times.
    fn spend_on_walks(&mut self, matrix: &Matrix, times: usize, span: Span) -> Result<(), Fault> {
        matrix.entries.iter().try_for_each(|entry| {
            let mut nodes = 0_usize;
            entry.real().map_err(at(span))?.fold(|_, _| nodes += 1);
            self.spend(nodes.saturating_mul(times), span)
        })
    }
}

/// What each variable of the parameters is replaced with.
fn bind(parameters: &[Matrix], arguments: Vec<Matrix>) -> Result<HashMap<String, Expr>, Refusal> {
    if parameters.len() != arguments.len() {
        let (wanted, given) = (parameters.len(), arguments.len());
        return Err(format!(
            "this function takes {wanted} arguments, not {given}"
        ));
    }
    let mut bound = HashMap::new();
    for (parameter, argument) in parameters.iter().zip(arguments) {
        if parameter.entries.len() != argument.entries.len() {
            let (wanted, given) = (describe(parameter.size()), describe(argument.size()));
            return Err(format!("this function takes {wanted}, not {given}"));
        }
        for (slot, value) in parameter
            .entries
            .iter()
            .zip(argument.fitted(parameter.size())?.entries)
        {
            let name = slot.real()?.as_variable().unwrap_or_default();
            bound.insert(name.to_owned(), value.real()?.clone());
        }
    }
    Ok(bound)
}

/// One for each entry, and more for a long number, which takes room and time.
fn weight(value: &Matrix) -> usize {
    let words = |entry: &Entry| match entry {
        Entry::Real(value) => value.as_rational().map_or(0, |value| {
            (value.numer().bits() + value.denom().bits()) as usize / 128
        }),
        Entry::Infinite { .. } | Entry::Interval(_) => 0,
    };
    value.entries.iter().map(|entry| 1 + words(entry)).sum()
}
