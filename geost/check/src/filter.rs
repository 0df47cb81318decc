//! A rule on intervals of doubles, which spares most rules their exact evaluation.

use geost_expr::{Expr, Formula, FormulaNode, Node, Relation};
use geost_interval::Interval;
use geost_shape::Constant;

/// Whether intervals prove the rule, operation by operation as it stands.
pub(super) fn surely_holds(rule: &Formula, value: impl Fn(&str) -> Option<Expr>) -> bool {
    rule.fold(|node, members: &[&bool]| match node {
        FormulaNode::And(_) => members.iter().all(|holds| **holds),
        FormulaNode::Or(_) => members.iter().any(|holds| **holds),
        FormulaNode::Compare(_, Relation::Eq, _) => false,
        FormulaNode::Compare(left, relation, right) => {
            let sides = enclosure(left, &value).zip(enclosure(right, &value));
            sides.is_some_and(|(left, right)| {
                let order = left.mid().total_cmp(&right.mid());
                left.is_disjoint(&right) && relation.accepts(order)
            })
        }
    })
}

/// `None` unless it is proved to be defined.
fn enclosure(expr: &Expr, value: &impl Fn(&str) -> Option<Expr>) -> Option<Interval> {
    expr.fold(|expr, operands: &[&Option<Interval>]| {
        let operand = |index: usize| *operands[index];
        match expr.node() {
            Node::Constant(value) => Some(value.enclosure()),
            Node::Pi => Some(Interval::PI),
            Node::Variable(name) => value(name).map(|value| value.enclosure()),
            Node::Unary(op, _) => operand(0)
                .filter(|x| op.is_defined_on(x))
                .map(|x| op.apply(&x)),
            Node::Powi(_, exponent) => operand(0)
                .filter(|x| *exponent >= 0 || !x.contains_zero())
                .map(|x| x.powi(*exponent)),
            Node::Binary(op, ..) => (operand(0).zip(operand(1)))
                .filter(|(a, b)| op.is_defined_on(a, b))
                .map(|(a, b)| op.apply(&a, &b)),
        }
        .filter(|value| value.is_bounded() && !value.is_empty())
    })
}
