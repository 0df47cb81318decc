//! Symbolic expressions with exact constants, interval evaluation and HC4.
//!
//! An [`Expr`] is a real function of named variables, and a [`Formula`] is a condition on them.
//! Parse them, or build them with operators. A number means the decimal that was typed.
//!
//! ```
//! use geost_expr::{Expr, Formula};
//!
//! let (x, y) = (Expr::variable("x"), Expr::variable("y"));
//! let disc = (&x * &x + y.sqr()).le(1);
//! assert_eq!(disc, "x² + y² ≤ 1".parse::<Formula>()?);
//! assert_eq!((!disc).to_string(), "x^2 + y^2 > 1");
//! assert_eq!("0.1 + 0.2".parse::<Expr>()?.to_string(), "0.3");
//! assert_eq!((x.sin() * y).derivative("x").to_string(), "y*cos(x)");
//! # Ok::<(), geost_expr::ParseError>(())
//! ```
//!
//! To work on boxes, compile to a [`Tape`] or a [`FormulaTape`], for a list of variables and a
//! precision. That is `()` for `f64`, and a number of bits for `Mpfr` with the `mpfr` feature.
//!
//! ```
//! use geost_expr::{FormulaTape, Interval, Scratch, Truth};
//!
//! let formula = "x^2 + y^2 <= 25 and y >= 4".parse()?;
//! let tape = FormulaTape::<f64>::compile(&formula, &["x", "y"], ())?;
//! let mut scratch = Scratch::default();
//!
//! let small = [Interval::new(0.0, 1.0), Interval::new(4.0, 4.5)];
//! assert_eq!(tape.truth(&small, &mut scratch), Truth::True);
//!
//! // Each round of HC4 narrows the box and keeps every solution.
//! let mut domain = [Interval::ENTIRE; 2];
//! assert!(tape.contract(&mut domain, &mut scratch) && tape.contract(&mut domain, &mut scratch));
//! assert_eq!(domain, [Interval::new(-3.0, 3.0), Interval::new(4.0, 5.0)]);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! [`FormulaTape::truth_each`] and its like do the same for many boxes at once, in vector lanes.
//! A [`FloatTape`] gives quick values and gradients for an optimiser, and [`exact`] decides a
//! formula at a rational point without any float.
//!
//! # Undefined points
//!
//! An expression is undefined wherever any part of it is: `0*sqrt(x)` has no value at -1. Such a
//! point satisfies no comparison, and not its negation either; see [`Formula`]. Simplification,
//! evaluation and HC4 all keep to this.

mod calculus;
pub mod exact;
pub mod limits;
mod name;
mod simplify;
mod symbolic;
mod tape;
mod text;
mod truth;

#[cfg(feature = "mpfr")]
pub use geost_interval::Mpfr;
pub use geost_interval::{Interval, Rational, Round, Scalar};
pub use name::normal_name;
pub use symbolic::{BinaryOp, Expr, Formula, FormulaNode, Node, Relation, UnaryOp};
pub use tape::{
    BatchScratch, Clause, Columns, Comparison, CompileError, FloatScratch, FloatTape, FormulaTape,
    Instruction, Scratch, Tape,
};
pub use text::{ParseError, ParseErrorKind, format_decimal, parse_decimal};
pub use truth::Truth;

#[cfg(doctest)]
#[doc = include_str!("../README.md")]
struct Readme;
