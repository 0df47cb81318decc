//! Expressions and formulas as values: building, walking and rewriting them.

mod build;
mod expr;
mod formula;
mod operator;
mod overload;
mod walk;

pub use expr::{Expr, Node};
pub use formula::{Formula, FormulaNode};
pub use operator::{BinaryOp, Relation, UnaryOp};
pub(crate) use walk::Graph;
