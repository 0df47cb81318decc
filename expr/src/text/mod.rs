//! Reading and writing expressions, formulas and numbers.

mod decimal;
mod error;
mod function;
mod lexer;
mod parser;
mod print;

pub use decimal::{format_decimal, parse_decimal};
pub use error::{ParseError, ParseErrorKind};
