//! Why a text was refused, and where.

use std::ops::Range;

use crate::limits::{MAX_DIGITS, MAX_EXPONENT, MAX_LENGTH, MAX_NESTING};

/// A text that is not an expression, a formula or a number.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{kind}")]
#[non_exhaustive]
pub struct ParseError {
    /// The cause.
    pub kind: ParseErrorKind,
    /// The bytes of the text that are at fault. It is empty when something is missing at the end.
    pub span: Range<usize>,
}

/// The cause of a [`ParseError`].
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum ParseErrorKind {
    /// The text is longer than [`MAX_LENGTH`].
    #[error("the text is longer than the limit of {MAX_LENGTH} bytes")]
    TooLong,
    /// The text nests deeper than [`MAX_NESTING`].
    #[error("the expression nests deeper than the limit of {MAX_NESTING} levels")]
    TooDeep,
    /// A number has more than [`MAX_DIGITS`] digits.
    #[error("the number has more than the limit of {MAX_DIGITS} digits")]
    TooManyDigits,
    /// A number's exponent is beyond [`MAX_EXPONENT`].
    #[error("the number's exponent is outside the limits of -{MAX_EXPONENT} to {MAX_EXPONENT}")]
    ExponentTooLarge,
    /// The constants together pass [`MAX_ARITHMETIC_BITS`](crate::limits::MAX_ARITHMETIC_BITS).
    #[error("the text asks for too much arithmetic on very long numbers")]
    TooMuchArithmetic,
    /// The text is not a finite decimal number.
    #[error("expected a decimal number, such as 12, -0.5 or 1e-3")]
    InvalidNumber,
    /// A comma stands between digits.
    #[error(
        "this looks like a decimal comma or a thousands separator: write 1.5 for 1,5 and 1500 for 1,500"
    )]
    DecimalComma,
    /// A character has no meaning here.
    #[error("unexpected character {0:?}")]
    UnexpectedCharacter(char),
    /// Something else was needed at this place.
    #[error("expected {0}")]
    Expected(&'static str),
    /// Two values follow each other, as in `2x`.
    #[error("an operator is missing before this: write a product as 2*x and a call as sin(x)")]
    MissingOperator,
    /// A bracket or backtick has no partner.
    #[error("this {0:?} has no partner")]
    Unmatched(char),
    /// No function has this name.
    #[error("unknown function `{name}`{}", suggestion.map_or(String::new(), |s| format!("; did you mean `{s}`?")))]
    UnknownFunction {
        /// The name as typed.
        name: String,
        /// The nearest known name, if one is near.
        suggestion: Option<&'static str>,
    },
    /// `log` has no agreed base.
    #[error("`log` is ambiguous: write ln, log10 or log2")]
    AmbiguousLogarithm,
    /// A function was given too few or too many arguments.
    #[error("`{function}` takes {expected}, but was given {found}")]
    ArgumentCount {
        /// The function's name.
        function: &'static str,
        /// What it takes, in words.
        expected: &'static str,
        /// The number given.
        found: usize,
    },
    /// A condition stands where a value is needed.
    #[error("expected a value, but this is a condition")]
    ExpectedValue,
    /// A value stands where a condition is needed.
    #[error("expected a condition, but this is a value: compare it with <=, <, >=, >, == or !=")]
    ExpectedCondition,
}

impl ParseErrorKind {
    pub(super) fn at(self, span: Range<usize>) -> ParseError {
        ParseError { kind: self, span }
    }
}
