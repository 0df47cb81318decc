//! Gathering like terms.

use std::collections::HashMap;

use num_traits::{One, Signed, Zero};

use super::product::{Product, multiply};
use super::{REOPEN_LIMIT, Sealed};
use crate::exact::fold;
use crate::limits::MAX_FOLDED_BITS;
use crate::{BinaryOp, Expr, Node, Rational, UnaryOp};

/// A rational plus multiples of distinct products.
#[derive(Default)]
struct Sum {
    terms: Vec<Product>,
    constant: Rational,
    gathered: bool,
    nodes: usize,
}

/// `expr` as a rational times one operand, if it has that form.
pub(crate) fn as_multiple(expr: &Expr) -> Option<(Rational, &Expr)> {
    match expr.node() {
        Node::Unary(UnaryOp::Neg, x) => Some((-Rational::one(), x)),
        Node::Binary(BinaryOp::Mul, a, b) => {
            let scaled = |factor: &Expr, other| Some((factor.as_rational()?.clone(), other));
            scaled(a, b).or_else(|| scaled(b, a))
        }
        Node::Binary(BinaryOp::Div, a, b) if !b.is_integer(0) => {
            Some((b.as_rational()?.recip(), a))
        }
        _ => None,
    }
}

pub(super) fn is_sum(expr: &Expr) -> bool {
    matches!(expr.node(), Node::Binary(BinaryOp::Add | BinaryOp::Sub, ..))
        || as_multiple(expr).is_some()
}

pub(super) fn gather(expr: Expr, sealed: &mut Sealed) -> Expr {
    let sum = Sum::read(&expr, sealed);
    let large = sum.as_ref().is_none_or(|sum| sum.nodes > REOPEN_LIMIT);
    let result = sum.filter(|sum| sum.gathered).map_or(expr, Sum::write);
    if large {
        sealed.sums.insert(result.clone());
    }
    result
}

impl Sum {
    /// Gives `None` if a number grows too large.
    fn read(expr: &Expr, sealed: &Sealed) -> Option<Self> {
        let add = |a: &_, b: &_| fold::binary(BinaryOp::Add, a, b, MAX_FOLDED_BITS);
        let times = |a: &_, b: &_| fold::binary(BinaryOp::Mul, a, b, MAX_FOLDED_BITS);
        let mut sum = Self::default();
        let mut positions = HashMap::new();
        let mut pending = vec![(expr, Rational::one())];
        while let Some((expr, weight)) = pending.pop() {
            sum.nodes += 1;
            let open = !sealed.sums.contains(expr);
            if let Some(value) = expr.as_rational() {
                sum.gathered |= !sum.constant.is_zero();
                sum.constant = add(&sum.constant, &times(&weight, value)?)?;
            } else if let (true, Node::Binary(op @ (BinaryOp::Add | BinaryOp::Sub), a, b)) =
                (open, expr.node())
            {
                let signed = if *op == BinaryOp::Add {
                    weight.clone()
                } else {
                    -&weight
                };
                pending.extend([(b, signed), (a, weight)]);
            } else if let (true, Some((factor, operand))) = (open, as_multiple(expr)) {
                pending.push((operand, times(&weight, &factor)?));
            } else {
                let mut term = Product::read(expr, sealed).unwrap_or_else(|| Product::whole(expr));
                term.coefficient = times(&weight, &term.coefficient)?;
                let position = *positions.entry(term.signature()).or_insert(sum.terms.len());
                if let Some(like) = sum.terms.get_mut(position) {
                    like.coefficient = add(&like.coefficient, &term.coefficient)?;
                    sum.gathered = true;
                } else {
                    sum.terms.push(term);
                }
            }
        }
        Some(sum)
    }

    /// A term that cancels is left as `0*term`, unless it is defined everywhere.
    fn write(self) -> Expr {
        let terms = self
            .terms
            .into_iter()
            .map(|term| (term.coefficient, multiply(&term.factors)));
        terms
            .chain([(self.constant, 1.into())])
            .fold(0.into(), |sum: Expr, (coefficient, term)| {
                if coefficient.is_negative() && !sum.is_integer(0) {
                    sum - scale(-coefficient, term)
                } else {
                    sum + scale(coefficient, term)
                }
            })
    }
}

/// Dividing by 3 rounds once; multiplying by a third rounds twice.
fn scale(coefficient: Rational, term: Expr) -> Expr {
    if coefficient.numer().is_one() {
        term / coefficient.recip()
    } else {
        (Expr::from(coefficient) * term).without_idle_operand()
    }
}
