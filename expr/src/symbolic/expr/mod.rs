//! The expression handle and the view of its top node.

pub(super) mod intern;

use std::hash::{Hash, Hasher};
use std::sync::Arc;

use self::intern::{Shared, intern};
use crate::{BinaryOp, Rational, UnaryOp};

/// A real function of named variables, with exact constants.
///
/// Expressions are hash-consed: equal ones are one node in memory, so cloning, comparing and
/// hashing take constant time. Building one works out operations on rational constants and drops
/// neutral operands; it never changes a value, nor where the value is defined, nor which variables
/// occur: `0*x` still names `x`.
#[derive(Clone)]
pub struct Expr(pub(super) Arc<Shared>);

/// The top operation of an [`Expr`].
#[derive(Clone, Debug)]
pub enum Node {
    /// An exact number.
    Constant(Rational),
    /// The number pi.
    Pi,
    /// A variable, by name.
    Variable(String),
    /// A function of one operand.
    Unary(UnaryOp, Expr),
    /// A function of two operands.
    Binary(BinaryOp, Expr, Expr),
    /// An integer power. The base may be negative, and `0^0` is 1.
    Powi(Expr, i32),
}

impl Node {
    /// The operands, from left to right.
    pub fn operands(&self) -> impl DoubleEndedIterator<Item = &Expr> {
        let operands = match self {
            Self::Constant(_) | Self::Pi | Self::Variable(_) => [None, None],
            Self::Unary(_, operand) | Self::Powi(operand, _) => [Some(operand), None],
            Self::Binary(_, left, right) => [Some(left), Some(right)],
        };
        operands.into_iter().flatten()
    }
}

impl Expr {
    /// The variable of that name. Any text is a name.
    pub fn variable(name: &str) -> Self {
        intern(Node::Variable(name.to_owned()))
    }

    /// An exact constant.
    pub fn constant(value: Rational) -> Self {
        intern(Node::Constant(value))
    }

    /// The exact value of a float, or `None` if it is not finite.
    ///
    /// The float `0.1` is not one tenth: parse the text to get that.
    pub fn from_f64(value: f64) -> Option<Self> {
        Rational::from_float(value).map(Self::constant)
    }

    /// The number pi.
    pub fn pi() -> Self {
        intern(Node::Pi)
    }

    /// The top operation and its operands. To visit every node, use [`Expr::fold`].
    pub fn node(&self) -> &Node {
        &self.0.node
    }

    /// The value, if the expression is a rational constant.
    pub fn as_rational(&self) -> Option<&Rational> {
        match self.node() {
            Node::Constant(value) => Some(value),
            _ => None,
        }
    }

    /// The name, if the expression is a lone variable.
    pub fn as_variable(&self) -> Option<&str> {
        match self.node() {
            Node::Variable(name) => Some(name),
            _ => None,
        }
    }

    /// Whether no variable occurs.
    pub fn is_constant(&self) -> bool {
        self.0.constant
    }

    /// Whether the form alone shows that the expression is defined at every point.
    pub fn is_total(&self) -> bool {
        self.0.total
    }

    pub(crate) fn structural_hash(&self) -> u64 {
        self.0.hash
    }
}

impl PartialEq for Expr {
    fn eq(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.0, &other.0)
    }
}

impl Eq for Expr {}

impl Hash for Expr {
    fn hash<H: Hasher>(&self, state: &mut H) {
        state.write_u64(self.0.hash);
    }
}

impl From<i32> for Expr {
    fn from(value: i32) -> Self {
        Self::constant(Rational::from_integer(value.into()))
    }
}

impl From<Rational> for Expr {
    fn from(value: Rational) -> Self {
        Self::constant(value)
    }
}

impl From<&Rational> for Expr {
    fn from(value: &Rational) -> Self {
        Self::constant(value.clone())
    }
}

impl From<&Expr> for Expr {
    fn from(value: &Expr) -> Self {
        value.clone()
    }
}
