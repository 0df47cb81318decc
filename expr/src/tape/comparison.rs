//! One comparison, in the form `expression relation constant`.

use geost_interval::{Interval, Scalar, float_state};
use num_traits::{Signed, Zero};

use super::compile::Names;
use super::{Scratch, Tape};
use crate::simplify::as_multiple;
use crate::{BinaryOp, Expr, Node, Relation, Truth};

/// A compiled comparison: its [tape](Self::tape) is defined, and stands in its
/// [relation](Self::relation) to one real constant, the [bound](Self::bound).
#[derive(Clone, Debug)]
pub struct Comparison<T: Scalar = f64> {
    tape: Tape<T>,
    relation: Relation,
    bound: Interval<T>,
    bound_is_interior: bool,
    /// Holds every value that satisfies the relation.
    pub(super) target: Interval<T>,
}

impl<T: Scalar> Comparison<T> {
    pub(super) fn new(
        left: &Expr,
        relation: Relation,
        right: &Expr,
        names: &Names<'_>,
        precision: T::Precision,
    ) -> Self {
        let mut difference = (left - right).simplify();
        if difference.as_rational().is_some() {
            difference = difference.sign();
        }
        let (isolated, turned, bound) = isolate(difference.clone(), relation);
        let (expr, relation, enclosure, rational) = match bound.enclose(precision) {
            Some(enclosure) => (isolated, turned, enclosure, bound.as_rational().is_some()),
            None => (
                difference,
                relation,
                Interval::point(T::zero_at(precision)),
                true,
            ),
        };
        let target = match relation {
            Relation::Lt | Relation::Le => Interval::at_most(enclosure.hi()),
            Relation::Gt | Relation::Ge => Interval::at_least(enclosure.lo()),
            Relation::Eq => enclosure.clone(),
            Relation::Ne => Interval::entire(precision),
        };
        let bound_is_interior = rational && !enclosure.is_point();
        Self {
            tape: Tape::lower(&expr, names, precision),
            relation,
            bound: enclosure,
            bound_is_interior,
            target,
        }
    }

    /// The side that varies.
    pub fn tape(&self) -> &Tape<T> {
        &self.tape
    }

    /// How the value of the tape must compare with the bound.
    pub fn relation(&self) -> Relation {
        self.relation
    }

    /// An enclosure of the constant side.
    pub fn bound(&self) -> &Interval<T> {
        &self.bound
    }

    /// Whether the constant is known to differ from both ends of its enclosure, as one tenth does.
    pub fn bound_is_interior(&self) -> bool {
        self.bound_is_interior
    }

    /// Whether every member of `value` stands in `relation` to the bound.
    #[inline(always)]
    pub(super) fn always(&self, relation: Relation, value: &Interval<T>) -> bool {
        let before = |a: &Interval<T>, b| {
            if self.bound_is_interior {
                a.precedes(b)
            } else {
                a.strictly_precedes(b)
            }
        };
        match relation {
            Relation::Lt => before(value, &self.bound),
            Relation::Le => value.precedes(&self.bound),
            Relation::Eq => value.precedes(&self.bound) && self.bound.precedes(value),
            Relation::Ne => before(value, &self.bound) || before(&self.bound, value),
            Relation::Ge => self.bound.precedes(value),
            Relation::Gt => before(&self.bound, value),
        }
    }

    /// Whether no member of `value` satisfies the relation.
    #[inline(always)]
    pub(super) fn refuted_by(&self, value: &Interval<T>) -> bool {
        self.always(self.relation.negated(), value)
    }

    /// What interval evaluation proves about the comparison on the whole box.
    #[inline]
    pub fn truth(&self, domain: &[Interval<T>], scratch: &mut Scratch<T>) -> Truth {
        float_state::with_default(|| {
            let value = self.tape.run(domain, &mut scratch.values)[self.tape.root()].clone();
            if self.refuted_by(&value) {
                Truth::False
            } else if self.always(self.relation, &value) && self.tape.is_defined(&scratch.values) {
                Truth::True
            } else {
                Truth::Unknown
            }
        })
    }
}

/// Rewrites `expr relation 0` by moving outer constants to the right, where they are worked out
/// exactly and cost no instruction.
fn isolate(mut expr: Expr, mut relation: Relation) -> (Expr, Relation, Expr) {
    let mut bound = Expr::from(0);
    while !expr.is_constant() {
        let (inner, moved, mirrored) = match (expr.node(), as_multiple(&expr)) {
            (Node::Binary(BinaryOp::Add, a, b), _) if b.is_constant() => (a, &bound - b, false),
            (Node::Binary(BinaryOp::Add, a, b), _) if a.is_constant() => (b, &bound - a, false),
            (Node::Binary(BinaryOp::Sub, a, b), _) if b.is_constant() => (a, &bound + b, false),
            (Node::Binary(BinaryOp::Sub, a, b), _) if a.is_constant() => (b, a - &bound, true),
            (_, Some((factor, inner))) if !factor.is_zero() => {
                (inner, &bound / &factor, factor.is_negative())
            }
            _ => break,
        };
        relation = if mirrored {
            relation.mirrored()
        } else {
            relation
        };
        (expr, bound) = (inner.clone(), moved);
    }
    (expr, relation, bound)
}
