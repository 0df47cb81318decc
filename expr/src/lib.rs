//! Symbolic expressions with exact constants, interval evaluation and HC4.

mod calculus;
pub mod exact;
pub mod limits;
mod simplify;
mod symbolic;
mod tape;
mod text;
mod truth;

pub use geost_interval::{Interval, Rational, Scalar};
pub use symbolic::{BinaryOp, Expr, Formula, FormulaNode, Node, Relation, UnaryOp};
pub use tape::{
    Clause, Comparison, CompileError, FloatScratch, FloatTape, FormulaTape, Instruction, Scratch,
    Tape,
};
pub use text::{ParseError, ParseErrorKind, format_decimal, parse_decimal};
pub use truth::Truth;
