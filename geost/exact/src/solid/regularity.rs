//! What the form of a function shows about its zeros, its gaps and its creases.

use geost_expr::exact::{self, Value};
use geost_expr::{BinaryOp, Expr, Node, UnaryOp};
use geost_interval::Rational;
use num_traits::Signed;

use crate::tuning::MOST_CREASES;

/// Splits a function at its innermost crease or at the jump of an `atan2`: a switch, and the
/// function where the switch is not positive and where it is.
///
/// All three must have values almost everywhere, since a cell may reach a little past its case.
pub(super) fn cases(function: &Expr) -> Option<(Expr, [Expr; 2])> {
    let is_abs = |part: &Expr| matches!(part.node(), Node::Unary(UnaryOp::Abs, _));
    let (mut creases, mut kept) = (Vec::new(), Vec::new());
    function.fold(|part, _: &[&()]| {
        let crease = match part.node() {
            _ if part.is_constant() => return,
            Node::Unary(UnaryOp::Abs, a) => (a.clone(), [-a, a.clone()]),
            Node::Binary(BinaryOp::Min, a, b) => (a - b, [a.clone(), b.clone()]),
            Node::Binary(BinaryOp::Max, a, b) => (a - b, [b.clone(), a.clone()]),
            // This `abs` is what keeps the angle off its jump.
            Node::Binary(BinaryOp::Atan2, a, _) if is_abs(a) => {
                return kept.push(a.clone());
            }
            Node::Binary(BinaryOp::Atan2, a, b) if is_abs(&a.abs()) && has_thin_zeros(a) => {
                let upper = Expr::binary(BinaryOp::Atan2, a.abs(), b);
                (a.clone(), [-&upper, upper])
            }
            _ => return,
        };
        creases.push((part.clone(), crease));
    });
    if creases.len() > MOST_CREASES + kept.len().min(MOST_CREASES) {
        return None;
    }
    let (crease, (switch, branches)) =
        creases.into_iter().find(|(part, _)| !kept.contains(part))?;
    let with = |branch: Expr| {
        function.fold(|part, operands: &[&Expr]| match part.node() {
            _ if *part == crease => branch.clone(),
            Node::Unary(op, _) => Expr::unary(*op, operands[0]),
            Node::Binary(op, ..) => Expr::binary(*op, operands[0], operands[1]),
            Node::Powi(_, exponent) => operands[0].powi(*exponent),
            _ => part.clone(),
        })
    };
    let branches = branches.map(with);
    let loses_no_volume = has_thin_gaps(function) && branches.iter().all(has_thin_gaps);
    loses_no_volume.then_some((switch, branches))
}

/// Whether the points at which the function has no value fill no volume.
pub(super) fn has_thin_gaps(function: &Expr) -> bool {
    use BinaryOp::{Add, Atan2, Div, Hypot, Mul, Pow};
    use UnaryOp::{Abs, Exp, Recip, Sqr, Sqrt};
    let is_positive = |constant: &Expr| constant.as_rational().is_some_and(Signed::is_positive);
    // For each part: whether its gaps are thin, and whether it is never negative.
    let fold = |part: &Expr, operands: &[&(bool, bool)]| {
        let is_unsigned = operands.iter().all(|operand| operand.1);
        let (own, never_negative) = match part.node() {
            Node::Constant(value) => (true, !value.is_negative()),
            _ if part.is_constant() => {
                return (
                    part.is_total() || exact::evaluate(part, |_| None, 8).bounds().is_some(),
                    false,
                );
            }
            Node::Unary(Sqrt, _) => (is_unsigned, true),
            Node::Unary(Recip, a) => (is_rarely_zero(a), is_unsigned),
            Node::Unary(op, _) => (op.is_total(), matches!(op, Abs | Sqr | Exp)),
            Node::Powi(a, exponent) => (*exponent >= 0 || is_rarely_zero(a), exponent % 2 == 0),
            Node::Binary(Div, _, b) => (is_rarely_zero(b), is_unsigned),
            Node::Binary(Atan2, a, b) => (is_rarely_zero(a) || is_rarely_zero(b), false),
            Node::Binary(Pow, _, exponent) => (operands[0].1 && is_positive(exponent), true),
            Node::Binary(op, ..) => (
                op.is_total(),
                *op == Hypot || (is_unsigned && matches!(op, Add | Mul)),
            ),
            Node::Pi | Node::Variable(_) => (true, false),
        };
        (
            own && operands.iter().all(|operand| operand.0),
            never_negative,
        )
    };
    function.is_total() || function.fold(fold).0
}

/// Looks through the operations that are zero only where their first operand is.
fn is_rarely_zero(mut function: &Expr) -> bool {
    while let Node::Unary(UnaryOp::Abs | UnaryOp::Sqrt | UnaryOp::Sqr | UnaryOp::Neg, inner)
    | Node::Binary(BinaryOp::Hypot, inner, _) = function.node()
    {
        function = inner;
    }
    has_thin_zeros(function)
}

/// Whether the function is analytic everywhere and somewhere not zero, so that its zeros fill no
/// volume.
pub(super) fn has_thin_zeros(function: &Expr) -> bool {
    use UnaryOp::{Atan, Cos, Cosh, Exp, Neg, Sin, Sinh, Sqr, Tanh};
    let analytic = function.fold(|part, operands: &[&bool]| {
        let own = match part.node() {
            _ if part.is_constant() => return true,
            Node::Unary(op, _) => {
                matches!(op, Neg | Sqr | Exp | Sin | Cos | Atan | Sinh | Cosh | Tanh)
            }
            Node::Binary(BinaryOp::Div, _, divisor) => divisor.is_constant(),
            Node::Binary(op, ..) => matches!(op, BinaryOp::Add | BinaryOp::Sub | BinaryOp::Mul),
            Node::Powi(_, exponent) => *exponent >= 0,
            _ => true,
        };
        own && operands.iter().all(|analytic| **analytic)
    });
    // A value at any point also shows that the constants are defined and no divisor is zero.
    let probe = |name: &str| Some(Rational::new(name.bytes().next()?.into(), 347.into()));
    let is_not_zero = |value: Value| {
        value
            .bounds()
            .is_some_and(|(low, high)| low.is_positive() || high.is_negative())
    };
    analytic && is_not_zero(exact::evaluate(function, probe, 8))
}
