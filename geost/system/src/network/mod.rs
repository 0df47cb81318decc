//! A system as one graph of elementary operations, in which equal subexpressions are one node.
//!
//! Each node has a *slot*, and a box gives a range to every slot: the unknowns come first, and
//! operands come before their users. See Schichl and Neumaier, *Interval Analysis on Directed
//! Acyclic Graphs for Global Optimization* (2005).

mod build;
mod curve;
mod envelope;
mod form;
mod redundant;

use geost_expr::{BinaryOp, Expr, FormulaNode, FormulaTape, Relation, Tape};
use geost_interval::{Interval, Rational, Scalar};

use self::build::Builder;
pub(crate) use self::curve::Curve;
pub(crate) use self::envelope::Plane;
pub(crate) use self::form::{Form, Slot};
use crate::system::integer_named_by;
use crate::{System, SystemError};

/// How a slot follows from earlier ones.
#[derive(Clone, Debug)]
pub(crate) enum Node<T: Scalar> {
    Unknown,
    /// A number that is no fraction. The box holds its enclosure.
    Constant,
    Sum(Box<Sum<T>>),
    Product(Slot, Slot),
    /// `top / bottom`, which is also the product of `top` and the slot `reciprocal`.
    Quotient {
        top: Slot,
        bottom: Slot,
        reciprocal: Slot,
    },
    Curve(Curve<T>, Slot),
    /// Any other function of two slots, and its tape over those two.
    Pair(BinaryOp, Slot, Slot, Box<Tape<T>>),
}

/// A linear form, exactly and in intervals.
#[derive(Clone, Debug)]
pub(crate) struct Sum<T: Scalar> {
    pub exact: Form,
    pub terms: Vec<Term<T>>,
    pub constant: Interval<T>,
}

#[derive(Clone, Debug)]
pub(crate) struct Term<T: Scalar> {
    pub slot: Slot,
    pub factor: Interval<T>,
    /// 1 or -1 if the factor is, and otherwise 0.
    unit: i8,
}

impl<T: Scalar> Term<T> {
    pub fn new(slot: Slot, factor: Interval<T>) -> Self {
        let is_unit = factor.is_point() && factor.mag() == T::one_at(factor.precision());
        let unit = i8::from(is_unit) * if factor.lo().below_zero() { -1 } else { 1 };
        Self { slot, factor, unit }
    }

    #[inline(always)]
    pub fn times(&self, value: &Interval<T>) -> Interval<T> {
        match self.unit {
            1 => value.clone(),
            -1 => -value,
            _ => &self.factor * value,
        }
    }

    /// Narrows `value` to where the term can be in `product`.
    #[inline(always)]
    pub fn reverse(&self, product: &Interval<T>, value: &Interval<T>) -> Interval<T> {
        match self.unit {
            0 => product.mul_rev(&self.factor, value),
            _ => value.intersection(&self.times(product)),
        }
    }
}

/// What a rule asks of a slot. The relation is never `!=`.
#[derive(Clone, Debug)]
pub(crate) struct Target {
    pub slot: Slot,
    pub relation: Relation,
    pub bound: Rational,
}

/// The graph of a system.
#[derive(Clone, Debug)]
pub(crate) struct Network<T: Scalar> {
    pub nodes: Vec<Node<T>>,
    pub users: Vec<Vec<Slot>>,
    /// For each unknown, whether it is an integer.
    pub integers: Vec<bool>,
    pub targets: Vec<Target>,
    /// The slots of the cost and of the stated comparisons, unknowns aside.
    pub rows: Vec<Slot>,
    /// The slots of the expressions that were asked for besides.
    pub outputs: Vec<Slot>,
    /// The slots from here on only restate the others, in forms that propagate better.
    pub stated: usize,
    /// Disjunctions and `!=`, which have no nodes.
    pub choices: Vec<FormulaTape<T>>,
    /// The strict comparisons, of which a box can hold only the closure.
    pub strict: Vec<FormulaTape<T>>,
    /// The rules that are equations, and linear combinations of earlier ones.
    pub implied: Vec<usize>,
    /// The ranges and the targets, before any propagation.
    pub start: Vec<Interval<T>>,
    pub precision: T::Precision,
}

impl<T: Scalar> Node<T> {
    pub fn for_each_operand(&self, mut visit: impl FnMut(Slot)) {
        match self {
            Self::Unknown | Self::Constant => {}
            Self::Sum(sum) => sum.terms.iter().for_each(|term| visit(term.slot)),
            Self::Curve(_, a) => visit(*a),
            Self::Product(a, b)
            | Self::Pair(_, a, b, _)
            | Self::Quotient {
                top: a, bottom: b, ..
            } => {
                visit(*a);
                visit(*b);
            }
        }
    }

    /// Encloses the node's value, unless it is a leaf.
    #[inline(always)]
    pub fn image(&self, values: &[Interval<T>]) -> Option<Interval<T>> {
        Some(match self {
            Self::Unknown | Self::Constant => return None,
            Self::Sum(sum) => (sum.terms.iter()).fold(sum.constant.clone(), |total, term| {
                total + term.times(&values[term.slot])
            }),
            Self::Product(a, b) => &values[*a] * &values[*b],
            Self::Quotient { top, bottom, .. } => &values[*top] / &values[*bottom],
            Self::Curve(curve, a) => curve.apply(&values[*a]),
            Self::Pair(op, a, b, _) => op.apply(&values[*a], &values[*b]),
        })
    }
}

impl<T: Scalar> Network<T> {
    /// The graph of the rules and of `outputs`, which must be defined at a solution.
    pub fn new(
        system: &System,
        outputs: &[Expr],
        precision: T::Precision,
    ) -> Result<Self, SystemError> {
        let names = system.names();
        let mut builder = Builder::new(&names, system.domain(precision), precision);
        let (mut choices, mut strict, mut stated) = (Vec::new(), Vec::new(), Vec::new());
        for (index, rule) in system.rules().iter().enumerate() {
            let compiled = || FormulaTape::compile(rule, &names, precision);
            match rule.node() {
                _ if integer_named_by(rule).is_some() => {}
                FormulaNode::Compare(left, relation, right) if *relation != Relation::Ne => {
                    let form = builder.form_of(&(left - right).simplify())?;
                    stated.push((index, form, *relation));
                    if matches!(relation, Relation::Lt | Relation::Gt) {
                        strict.push(compiled()?);
                    }
                }
                _ => choices.push(compiled()?),
            }
        }
        let mut rows: Vec<Slot> = (stated.iter())
            .map(|(_, form, relation)| builder.require(form.clone(), *relation))
            .collect();
        let forms = outputs.iter().map(|expr| builder.form_of(&expr.simplify()));
        let forms = forms.collect::<Result<Vec<_>, _>>()?;
        let outputs: Vec<Slot> = (forms.iter().cloned())
            .map(|form| builder.slot_of(form))
            .collect();
        rows.extend(&outputs);
        rows.retain(|&slot| slot >= names.len());
        rows.sort_unstable();
        rows.dedup();

        let first_redundant = builder.nodes.len();
        let implied = redundant::add(&mut builder, &stated, forms.into_iter().zip(&outputs));
        Ok(Self {
            users: users_of(&builder.nodes),
            nodes: builder.nodes,
            integers: system.integers(),
            targets: builder.targets,
            rows,
            outputs,
            stated: first_redundant,
            choices,
            strict,
            implied,
            start: builder.start,
            precision,
        })
    }

    /// The number of unknowns.
    pub fn dimension(&self) -> usize {
        self.integers.len()
    }
}

fn users_of<T: Scalar>(nodes: &[Node<T>]) -> Vec<Vec<Slot>> {
    let mut users = vec![Vec::new(); nodes.len()];
    for (slot, node) in nodes.iter().enumerate() {
        node.for_each_operand(|operand| users[operand].push(slot));
    }
    users
}
