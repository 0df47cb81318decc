//! Symbolic expressions with exact constants, interval evaluation and HC4.

pub mod exact;
pub mod limits;
mod symbolic;
mod text;

pub use num_rational::BigRational as Rational;
pub use symbolic::{BinaryOp, Expr, Formula, FormulaNode, Node, Relation, UnaryOp};
pub use text::{ParseError, ParseErrorKind, format_decimal, parse_decimal};
