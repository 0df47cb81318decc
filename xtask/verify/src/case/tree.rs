//! Expressions and formulas as plain trees. The oracle reads these, and so also judges what
//! `geost-expr` does in building and simplifying them.

use std::fmt;

use geost_expr::{BinaryOp, Expr, Formula, Relation, UnaryOp};

pub const NAMES: [&str; 3] = ["x", "y", "z"];

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Operator {
    Unary(UnaryOp),
    Binary(BinaryOp),
    Powi(i32),
    Fma,
}

impl Operator {
    pub fn name(self) -> &'static str {
        match self {
            Self::Unary(op) => op.name(),
            Self::Binary(op) => op.name(),
            Self::Powi(_) => "pown",
            Self::Fma => "fma",
        }
    }

    pub fn arity(self) -> usize {
        match self {
            Self::Unary(_) | Self::Powi(_) => 1,
            Self::Binary(_) => 2,
            Self::Fma => 3,
        }
    }

    /// Whether its enclosures must be tightest, and its inflated boxes maximal to the float.
    pub fn is_algebraic(self) -> bool {
        use UnaryOp::{Abs, Ceil, Floor, Neg, Recip, Sign, Sqr, Sqrt};
        match self {
            Self::Unary(op) => matches!(op, Neg | Sqr | Sqrt | Recip | Abs | Sign | Floor | Ceil),
            Self::Binary(op) => !matches!(op, BinaryOp::Pow | BinaryOp::Atan2),
            Self::Powi(_) | Self::Fma => true,
        }
    }

    /// The operator applied to the first variables.
    pub fn on_variables(self) -> Tree {
        Tree::Apply(self, (0..self.arity()).map(Tree::Variable).collect())
    }
}

#[derive(Clone, Debug, PartialEq)]
pub enum Tree {
    Variable(usize),
    /// A finite float over a count, so that many constants are not floats.
    Fraction(f64, u8),
    Pi,
    Apply(Operator, Vec<Tree>),
}

#[derive(Clone, Debug, PartialEq)]
pub enum Logic {
    Compare(Tree, Relation, Tree),
    And(Vec<Logic>),
    Or(Vec<Logic>),
    Not(Box<Logic>),
}

impl Tree {
    pub fn to_expr(&self) -> Expr {
        match self {
            Self::Variable(index) => Expr::variable(NAMES[*index]),
            Self::Fraction(top, bottom) => {
                Expr::from_f64(*top).expect("constants are finite") / i32::from(*bottom)
            }
            Self::Pi => Expr::pi(),
            Self::Apply(operator, operands) => {
                let operand = |position: usize| operands[position].to_expr();
                match *operator {
                    Operator::Unary(op) => Expr::unary(op, operand(0)),
                    Operator::Binary(op) => Expr::binary(op, operand(0), operand(1)),
                    Operator::Powi(exponent) => operand(0).powi(exponent),
                    Operator::Fma => operand(0).fma(operand(1), operand(2)),
                }
            }
        }
    }
}

impl Logic {
    pub fn to_formula(&self) -> Formula {
        match self {
            Self::Compare(left, relation, right) => {
                Formula::compare(left.to_expr(), *relation, right.to_expr())
            }
            Self::And(members) => Formula::all(members.iter().map(Self::to_formula)),
            Self::Or(members) => Formula::any(members.iter().map(Self::to_formula)),
            Self::Not(inner) => !inner.to_formula(),
        }
    }

    /// The left side of the first comparison.
    pub fn first_expression(&self) -> &Tree {
        match self {
            Self::Compare(left, ..) => left,
            Self::And(members) | Self::Or(members) => members[0].first_expression(),
            Self::Not(inner) => inner.first_expression(),
        }
    }
}

fn joined(items: &[impl fmt::Display], separator: &str) -> String {
    items
        .iter()
        .map(ToString::to_string)
        .collect::<Vec<_>>()
        .join(separator)
}

impl fmt::Display for Tree {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Variable(index) => out.write_str(NAMES[*index]),
            Self::Fraction(top, 1) => write!(out, "{top:?}"),
            Self::Fraction(top, bottom) => write!(out, "{top:?}/{bottom}"),
            Self::Pi => out.write_str("pi"),
            Self::Apply(Operator::Powi(exponent), base) => {
                write!(out, "pown({}, {exponent})", base[0])
            }
            Self::Apply(operator, operands) => {
                write!(out, "{}({})", operator.name(), joined(operands, ", "))
            }
        }
    }
}

impl fmt::Display for Logic {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Compare(left, relation, right) => {
                write!(out, "{left} {} {right}", relation.symbol())
            }
            Self::And(members) => write!(out, "({})", joined(members, " and ")),
            Self::Or(members) => write!(out, "({})", joined(members, " or ")),
            Self::Not(inner) => write!(out, "not {inner}"),
        }
    }
}
