//! Evaluation at rational points, without floats and without MPFR.
//!
//! Rationals, sums of square roots, powers of pi, and the trigonometric functions at multiples of
//! 15 degrees are worked out exactly. Any other value is enclosed, by integer square roots and by
//! series with bounded tails, at rising precision. None of this uses the interval back ends.
//!
//! ```
//! use geost_expr::{Formula, Truth, exact};
//!
//! let truth = |text: &str| exact::truth(&text.parse::<Formula>().unwrap(), |_| None);
//! assert_eq!(truth("0.1 + 0.2 == 0.3"), Truth::True);
//! assert_eq!(truth("sqrt(2)*sqrt(3) == sqrt(6) and sin(pi/6) == 0.5"), Truth::True);
//! assert_eq!(truth("exp(pi*sqrt(163)) < 640320^3 + 744"), Truth::True);
//! assert_eq!(truth("tan(pi/2) > 0 or not tan(pi/2) > 0"), Truth::False); // undefined
//! assert_eq!(truth("exp(ln(3)) == 3"), Truth::Unknown); // no enclosure can show it
//! ```

mod bounds;
mod dyadic;
pub(crate) mod fold;
mod function;
pub mod ratio;
mod real;
mod series;
mod surd;

use std::cmp::Ordering::{Equal, Greater, Less};

use self::function::{Gap, Outcome};
use self::real::{MAX_RATIONAL_BITS, Real};
use crate::symbolic::Graph;
use crate::{Expr, Formula, FormulaNode, Node, Rational, Relation, Truth, UnaryOp};

/// The most bits of precision that [`evaluate`] can be asked for.
pub const MAX_BITS: u32 = 1 << 14;

/// The precision at which a comparison is first tried.
const FIRST_BITS: u32 = 128;

/// What is proved about the value of an expression at a point.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Value {
    /// It is this number.
    Exact(Rational),
    /// It is defined, and lies in this closed interval.
    Between(Rational, Rational),
    /// It is undefined.
    Undefined,
    /// It may be undefined, or is too large to write down, or a variable has no value.
    Unknown,
}

impl Value {
    /// A lower and an upper bound, if the value is proved to be defined.
    pub fn bounds(self) -> Option<(Rational, Rational)> {
        match self {
            Self::Exact(value) => Some((value.clone(), value)),
            Self::Between(lo, hi) => Some((lo, hi)),
            Self::Undefined | Self::Unknown => None,
        }
    }
}

/// The value of `expr` where each variable has the value that `point` gives for its name.
///
/// An enclosure is narrowed to a relative width of about `2^-bits`. If cancellation prevents
/// that, it is wider, and still right.
pub fn evaluate(expr: &Expr, mut point: impl FnMut(&str) -> Option<Rational>, bits: u32) -> Value {
    let bits = bits.min(MAX_BITS);
    let graph = Graph::of([expr]);
    let mut best = Value::Unknown;
    for working in precisions(bits + 32, &graph, 1).take(3) {
        let bounds = match values(&graph, &mut point, working).swap_remove(graph.nodes.len() - 1) {
            Ok(Real::Rational(value)) => return Value::Exact(value),
            Err(Gap::Undefined) => return Value::Undefined,
            real => real.and_then(|real| real.bounds(working)),
        };
        let longest = i128::from(MAX_RATIONAL_BITS);
        let Some(bounds) = bounds.ok().filter(|bounds| bounds.order() < longest) else {
            continue;
        };
        let narrow = bounds.width_order() < (bounds.order() - i128::from(bits)).max(-longest);
        let end = |end: dyadic::Dyadic, up| end.coarsened(-longest, up).to_rational();
        best = Value::Between(end(bounds.lo, false), end(bounds.hi, true));
        if narrow {
            break;
        }
    }
    best
}

/// Whether `formula` holds where each variable has the value that `point` gives for its name.
///
/// A comparison with an undefined side is false. The answer is [`Truth::Unknown`] if it hangs on a
/// variable without a value, or on two sides that are not proved equal and agree to the last
/// precision tried. That is 2,048 bits for a short comparison, more if it needs no series, and
/// down to 128 for a very long one.
pub fn truth(formula: &Formula, mut point: impl FnMut(&str) -> Option<Rational>) -> Truth {
    let graph = formula.graph();
    let first = values(&graph, &mut point, FIRST_BITS);
    let at_first = |left: &Expr, relation, right: &Expr| {
        compare(&graph, &first, (left, relation, right), FIRST_BITS)
    };
    let mut open = 0;
    let truth = combine(formula, |left, relation, right| {
        let truth = at_first(left, relation, right).unwrap_or(Truth::Unknown);
        open += usize::from(truth == Truth::Unknown);
        truth
    });
    if truth != Truth::Unknown {
        return truth;
    }
    combine(formula, |left, relation, right| {
        let truth = match at_first(left, relation, right) {
            Some(Truth::Unknown) => by_cancelling(left - right, relation, &mut point),
            other => other.unwrap_or(Truth::Unknown),
        };
        if truth != Truth::Unknown {
            return truth;
        }
        let own = Graph::of([left, right]);
        let finer = precisions(FIRST_BITS, &own, open).skip(1);
        let mut answers = finer.filter_map(|bits| {
            compare(
                &own,
                &values(&own, &mut point, bits),
                (left, relation, right),
                bits,
            )
        });
        answers
            .find(|truth| *truth != Truth::Unknown)
            .unwrap_or(Truth::Unknown)
    })
}

/// Kleene's logic over the answers for the comparisons.
fn combine(formula: &Formula, mut answer: impl FnMut(&Expr, Relation, &Expr) -> Truth) -> Truth {
    formula.fold(|node, members: &[&Truth]| match node {
        FormulaNode::And(_) => members
            .iter()
            .fold(Truth::True, |all, member| all.min(**member)),
        FormulaNode::Or(_) => members
            .iter()
            .fold(Truth::False, |any, member| any.max(**member)),
        FormulaNode::Compare(left, relation, right) => answer(left, *relation, right),
    })
}

/// Gives `None` if a side may or may not be defined.
fn compare(
    graph: &Graph<'_>,
    values: &[Outcome<Real>],
    (left, relation, right): (&Expr, Relation, &Expr),
    bits: u32,
) -> Option<Truth> {
    let side = |side| values[graph.position(side)].as_ref().map_err(|gap| *gap);
    match both(side(left), side(right)) {
        Ok((a, b)) => Some(decide(a, relation, b, bits)),
        Err(gap) => (gap == Gap::Undefined).then_some(Truth::False),
    }
}

/// Bounds `(lo, hi)` on the sine and on the cosine of an angle in degrees.
///
/// Each pair is about `2^-bits` apart, and is one number where the value is rational.
pub fn sin_cos_degrees(degrees: &Rational, bits: u32) -> [(Rational, Rational); 2] {
    let turns = ratio::mul(degrees, &ratio::integer(360).recip());
    let angle = Expr::from(ratio::sub(&turns, &turns.floor())) * (2 * Expr::pi());
    [angle.sin(), angle.cos()].map(|value| {
        evaluate(&value, |_| None, bits)
            .bounds()
            .unwrap_or_else(|| (ratio::integer(-1), ratio::integer(1)))
    })
}

/// Precisions to try in turn. The more nodes, and the more comparisons that share the time, the
/// sooner they stop.
fn precisions(first: u32, graph: &Graph<'_>, sharers: usize) -> impl Iterator<Item = u32> + use<> {
    let by_series = |expr: &Expr| match expr.node() {
        Node::Unary(op, _) => *op >= UnaryOp::Exp,
        Node::Binary(op, ..) => matches!(op, crate::BinaryOp::Pow | crate::BinaryOp::Atan2),
        node => matches!(node, Node::Pi),
    };
    let effort: usize = graph
        .nodes
        .iter()
        .map(|expr| if by_series(expr) { 2500 } else { 1 })
        .sum();
    let last = (400_000 / effort.saturating_mul(sharers).isqrt().max(8)) as u32;
    std::iter::successors(Some(first), move |bits| {
        Some(4 * bits).filter(|more| *more <= last)
    })
}

fn both<T>(a: Outcome<T>, b: Outcome<T>) -> Outcome<(T, T)> {
    match (a, b) {
        (Err(a), Err(b)) => Err(a.max(b)),
        (a, b) => Ok((a?, b?)),
    }
}

type Point<'a> = &'a mut dyn FnMut(&str) -> Option<Rational>;

fn values(graph: &Graph<'_>, point: Point<'_>, bits: u32) -> Vec<Outcome<Real>> {
    graph.map(|expr, operands: &[&Outcome<Real>]| {
        let operand = |position: usize| operands[position].as_ref().map_err(|gap| *gap);
        match expr.node() {
            Node::Constant(value) => Ok(Real::Rational(value.clone())),
            Node::Pi => Ok(Real::pi()),
            Node::Variable(name) => point(name).map(Real::Rational).ok_or(Gap::Unknown),
            Node::Unary(op, _) => operand(0)?.unary(*op, bits),
            Node::Powi(_, exponent) => operand(0)?.powi(*exponent, bits),
            Node::Binary(op, ..) => {
                both(operand(0), operand(1)).and_then(|(a, b)| a.binary(*op, b, bits))
            }
        }
    })
}

fn decide(left: &Real, relation: Relation, right: &Real, bits: u32) -> Truth {
    let (least, greatest) = left.compare(right, bits);
    let possible = [Less, Equal, Greater]
        .into_iter()
        .filter(|way| (least..=greatest).contains(way));
    let answers = possible.map(|way| Truth::from(relation.accepts(way)));
    answers
        .reduce(|a, b| if a == b { a } else { Truth::Unknown })
        .unwrap_or(Truth::Unknown)
}

/// Decides a comparison whose irrational parts cancel, as in `sin(x) == sin(1)` at 1.
///
/// The difference must be defined at the point, so that `sqrt(a)^2` is `a`.
fn by_cancelling(difference: Expr, relation: Relation, point: Point<'_>) -> Truth {
    let rest = difference.fold(|expr, operands| {
        let expr = expr
            .as_variable()
            .and_then(&mut *point)
            .map_or_else(|| expr.with_operands(operands), Expr::from);
        if let Node::Unary(UnaryOp::Sqr, root) = expr.node()
            && let Node::Unary(UnaryOp::Sqrt, radicand) = root.node()
        {
            return radicand.clone();
        }
        expr
    });
    let rest = rest.simplify();
    match values(&Graph::of([&rest]), point, FIRST_BITS).pop() {
        Some(Ok(value)) => decide(
            &value,
            relation,
            &Real::Rational(ratio::integer(0)),
            FIRST_BITS,
        ),
        _ => Truth::Unknown,
    }
}
