//! Formula shapes as solids, in closed forms where their comparisons allow.

use std::sync::{Arc, OnceLock};

use geost_expr::exact::{self, Value};
use geost_expr::{BinaryOp, Expr, Formula, FormulaNode, Node, Relation, UnaryOp};
use geost_interval::Rational;
use num_traits::{Signed, Zero};

use super::quadratic::closed_form;
use super::{Implicit, Primitive, Rounded, Sense, Solid};
use crate::check::number::{Decision, Real, Undecided, Vector};

/// Most uses of `abs`, `min` and `max` in one comparison that are turned into cases.
const MOST_CREASES: usize = 5;

/// Deepest alternation of `and` and `or`. Solids are walked by recursion.
const DEEPEST: usize = 200;

/// The box of the bounds, and a solid that agrees with the condition inside that box.
pub(in crate::check) fn solids(
    inside: &Formula,
    bounds: &[[Expr; 2]],
    origin: &Vector,
) -> Decision<[Arc<Solid>; 2]> {
    let corner = |end: usize| {
        bounds
            .iter()
            .map(|ends| Real::of(&ends[end]))
            .collect::<Decision<Vector>>()
    };
    let frame = Solid::rounded(Rounded::cuboid(origin + corner(0)?, origin + corner(1)?));
    let site = Site {
        origin,
        frame: &frame,
    };
    let (condition, _) = inside.fold(|node, members: &[&Decision<(Arc<Solid>, usize)>]| {
        if let FormulaNode::Compare(left, relation, right) = node {
            return Ok((site.comparison(&(left - right), *relation), 0));
        }
        let (members, depths): (Vec<_>, Vec<_>) =
            members.iter().copied().cloned().collect::<Decision<_>>()?;
        let depth =
            Some(1 + depths.into_iter().max().unwrap_or(0)).filter(|&depth| depth <= DEEPEST);
        Ok((
            Solid::joined(matches!(node, FormulaNode::And(_)), members, origin.len()),
            depth.ok_or(Undecided)?,
        ))
    })?;
    Ok([frame, condition])
}

/// Where a formula shape stands.
pub(super) struct Site<'a> {
    pub origin: &'a Vector,
    pub frame: &'a Solid,
}

impl Site<'_> {
    /// Where `function` has this relation to zero.
    fn comparison(&self, function: &Expr, relation: Relation) -> Arc<Solid> {
        let dimensions = self.origin.len();
        if let Some(value) = function.as_rational() {
            return Solid::constant(
                relation.accepts(value.numer().cmp(&Zero::zero())),
                dimensions,
            );
        }
        if let Some((switch, [below, above])) = cases(function) {
            let side = self.comparison(&switch, Relation::Le);
            let case = |side: &Arc<Solid>, function| {
                Solid::all(
                    vec![side.clone(), self.comparison(function, relation)],
                    dimensions,
                )
            };
            return Solid::any(
                vec![case(&side, &below), case(side.complement(), &above)],
                dimensions,
            );
        }
        let thin = has_thin_zeros(function);
        let both = |first, second| {
            vec![
                self.comparison(function, first),
                self.comparison(function, second),
            ]
        };
        let (positive, zero) = match relation {
            Relation::Eq | Relation::Ne if thin => {
                return Solid::constant(relation == Relation::Ne, dimensions);
            }
            Relation::Eq => return Solid::all(both(Relation::Le, Relation::Ge), dimensions),
            Relation::Ne => return Solid::any(both(Relation::Lt, Relation::Gt), dimensions),
            Relation::Lt => (false, false),
            Relation::Le => (false, true),
            Relation::Ge => (true, true),
            Relation::Gt => (true, false),
        };
        if thin && let Some(negative) = closed_form(function, self) {
            return if positive {
                negative.complement().clone()
            } else {
                negative
            };
        }
        let sense = Sense {
            positive,
            zero: (!thin).then_some(zero),
            undefined: false,
        };
        let implicit = Implicit {
            function: function.clone(),
            origin: self.origin.clone(),
            sense,
            tape: OnceLock::new(),
        };
        Solid::leaf(Primitive::Implicit(implicit), false)
    }
}

/// Splits a function at its innermost crease: a switch, and the function where the switch is not
/// positive and where it is. Only for functions defined everywhere, which lose no point by it.
fn cases(function: &Expr) -> Option<(Expr, [Expr; 2])> {
    if !function.is_total() {
        return None;
    }
    let mut creases = Vec::new();
    function.fold(|part, _: &[&()]| {
        let crease = match part.node() {
            _ if part.is_constant() => return,
            Node::Unary(UnaryOp::Abs, a) => (a.clone(), [-a, a.clone()]),
            Node::Binary(BinaryOp::Min, a, b) => (a - b, [a.clone(), b.clone()]),
            Node::Binary(BinaryOp::Max, a, b) => (a - b, [b.clone(), a.clone()]),
            _ => return,
        };
        creases.push((part.clone(), crease));
    });
    if creases.len() > MOST_CREASES {
        return None;
    }
    let (crease, (switch, branches)) = creases.into_iter().next()?;
    let with = |branch: Expr| {
        function.fold(|part, operands: &[&Expr]| match part.node() {
            _ if *part == crease => branch.clone(),
            Node::Unary(op, _) => Expr::unary(*op, operands[0]),
            Node::Binary(op, ..) => Expr::binary(*op, operands[0], operands[1]),
            Node::Powi(_, exponent) => operands[0].powi(*exponent),
            _ => part.clone(),
        })
    };
    Some((switch, branches.map(with)))
}

/// Whether the function is analytic everywhere and somewhere not zero, so that its zeros fill no
/// volume.
fn has_thin_zeros(function: &Expr) -> bool {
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
