//! Expressions and rules over the unknowns, evaluated operator by operator on a box.

use geost_expr::{BinaryOp, Expr, Formula, FormulaNode, Node, Relation, UnaryOp};
use geost_interval::Interval;
use geost_model::{InspectProblem, Problem};
use smallvec::SmallVec;

use crate::number::Enclosure;

/// Operands are the indices of earlier operations.
enum Operation {
    Constant(Enclosure),
    Unknown(usize),
    Unary(UnaryOp, usize),
    Binary(BinaryOp, usize, usize),
    Power(usize, i32),
}

pub struct Function(Vec<Operation>);

impl Function {
    /// `None` if it names anything but unknowns.
    pub fn new(expression: &Expr, problem: &Problem) -> Option<Self> {
        let mut operations = Vec::new();
        expression.fold(|expression, operands: &[&Option<usize>]| {
            let operand = |rank: usize| *operands[rank];
            operations.push(match expression.node() {
                Node::Constant(value) => Operation::Constant(Enclosure::of_rational(value)),
                Node::Pi => Operation::Constant(Enclosure::of_interval(Interval::pi(()))?),
                Node::Variable(name) => Operation::Unknown(problem.unknown_index(name)?),
                Node::Unary(op, _) => Operation::Unary(*op, operand(0)?),
                Node::Binary(op, ..) => Operation::Binary(*op, operand(0)?, operand(1)?),
                Node::Powi(_, exponent) => Operation::Power(operand(0)?, *exponent),
            });
            Some(operations.len() - 1)
        })?;
        Some(Self(operations))
    }

    /// Holds every value that it takes on the box. `None` if it is defined nowhere there.
    pub fn on(&self, ranges: &[[f64; 2]]) -> Option<Enclosure> {
        let mut values = SmallVec::<[Enclosure; 32]>::new();
        for operation in &self.0 {
            values.push(match *operation {
                Operation::Constant(value) => value,
                Operation::Unknown(index) => Enclosure::between(*ranges.get(index)?),
                Operation::Unary(op, x) => unary(op, values[x])?,
                Operation::Binary(op, x, y) => binary(op, values[x], values[y])?,
                Operation::Power(x, exponent @ 0..) => values[x].power(exponent.unsigned_abs()),
                Operation::Power(x, exponent) => {
                    unary(UnaryOp::Recip, values[x].power(exponent.unsigned_abs()))?
                }
            });
        }
        values.pop()
    }
}

/// Holds the value of an expression that names nothing.
pub fn constant(expression: &Expr, problem: &Problem) -> Option<Enclosure> {
    Function::new(expression, problem)?.on(&[])
}

fn unary(op: UnaryOp, x: Enclosure) -> Option<Enclosure> {
    match op {
        UnaryOp::Neg => Some(-x),
        UnaryOp::Sqr => Some(x.power(2)),
        UnaryOp::Sqrt => x.sqrt(),
        UnaryOp::Recip => Enclosure::point(1.0).over(x),
        UnaryOp::Abs => Some(x.abs()),
        UnaryOp::Floor => Some(x.floor()),
        UnaryOp::Ceil => Some(-(-x).floor()),
        _ => Enclosure::of_interval(op.apply(&x.to_interval())),
    }
}

fn binary(op: BinaryOp, x: Enclosure, y: Enclosure) -> Option<Enclosure> {
    match op {
        BinaryOp::Add => Some(x + y),
        BinaryOp::Sub => Some(x - y),
        BinaryOp::Mul => Some(x * y),
        BinaryOp::Div => x.over(y),
        BinaryOp::Min => Some(x.least(y)),
        BinaryOp::Max => Some(x.greatest(y)),
        BinaryOp::Hypot => (x.power(2) + y.power(2)).sqrt(),
        _ => Enclosure::of_interval(op.apply(&x.to_interval(), &y.to_interval())),
    }
}

/// Members are the indices of earlier clauses.
enum Clause {
    Compare(Function, Relation, Function),
    All(Vec<usize>),
    Any(Vec<usize>),
}

pub struct Rule(Vec<Clause>);

impl Rule {
    /// `None` if it names anything but unknowns.
    pub fn new(formula: &Formula, problem: &Problem) -> Option<Self> {
        // A name that simplification has removed still waives the rule with its object.
        formula
            .variables()
            .iter()
            .try_for_each(|name| problem.unknown_index(name).map(drop))?;
        let mut clauses = Vec::new();
        formula.fold(|node, members: &[&Option<usize>]| {
            let members = members
                .iter()
                .map(|member| **member)
                .collect::<Option<_>>()?;
            clauses.push(match node {
                FormulaNode::Compare(left, relation, right) => Clause::Compare(
                    Function::new(left, problem)?,
                    *relation,
                    Function::new(right, problem)?,
                ),
                FormulaNode::And(_) => Clause::All(members),
                FormulaNode::Or(_) => Clause::Any(members),
            });
            Some(clauses.len() - 1)
        })?;
        Some(Self(clauses))
    }

    /// Whether it is false at every point of the box.
    pub fn fails_on(&self, ranges: &[[f64; 2]]) -> bool {
        let mut fails = SmallVec::<[bool; 16]>::new();
        for clause in &self.0 {
            fails.push(match clause {
                Clause::All(members) => members.iter().any(|&member| fails[member]),
                Clause::Any(members) => members.iter().all(|&member| fails[member]),
                Clause::Compare(left, relation, right) => {
                    let sides = left.on(ranges).zip(right.on(ranges));
                    sides.is_none_or(|(left, right)| never_holds(left, *relation, right))
                }
            });
        }
        fails.last() == Some(&true)
    }
}

fn never_holds(left: Enclosure, relation: Relation, right: Enclosure) -> bool {
    match relation {
        Relation::Lt => left.lo >= right.hi,
        Relation::Le => left.lo > right.hi,
        Relation::Gt => left.hi <= right.lo,
        Relation::Ge => left.hi < right.lo,
        Relation::Eq => left.lo > right.hi || left.hi < right.lo,
        Relation::Ne => left.lo >= right.hi && left.hi <= right.lo,
    }
}
