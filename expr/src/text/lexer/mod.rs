//! Splits text into tokens, one at a time.

pub(super) mod name;

use std::ops::Range;

use self::name::{read_name, starts_name};
use super::decimal::{MINUS_SIGNS, is_space, number_length, unsigned_value};
use super::{ParseError, ParseErrorKind};
use crate::{BinaryOp, Expr, Relation};

#[derive(Clone, Debug, PartialEq)]
pub(super) enum Token {
    /// A number, or pi.
    Constant(Expr),
    Truth(bool),
    Name(String),
    Operator(BinaryOp),
    /// An exponent in raised digits.
    Superscript(Expr),
    Relation(Relation),
    And,
    Or,
    Not,
    Open,
    Close,
    Comma,
    End,
}

/// Longer spellings come before their prefixes.
const SYMBOLS: &[(&[&str], Token)] = &[
    (&["+"], Token::Operator(BinaryOp::Add)),
    (&["^", "**"], Token::Operator(BinaryOp::Pow)),
    (
        &["*", "×", "·", "⋅", "∙", "∗"],
        Token::Operator(BinaryOp::Mul),
    ),
    (&["/", "÷", "∕", "⁄"], Token::Operator(BinaryOp::Div)),
    (&["("], Token::Open),
    (&[")"], Token::Close),
    (&[","], Token::Comma),
    (&["<=", "≤", "⩽", "≦"], Token::Relation(Relation::Le)),
    (&[">=", "≥", "⩾", "≧"], Token::Relation(Relation::Ge)),
    (
        &["!=", "<>", "≠", "=\u{338}"],
        Token::Relation(Relation::Ne),
    ),
    (&["==", "="], Token::Relation(Relation::Eq)),
    (&["<"], Token::Relation(Relation::Lt)),
    (&[">"], Token::Relation(Relation::Gt)),
    (&["&&", "&", "∧"], Token::And),
    (&["||", "|", "∨"], Token::Or),
    (&["!", "¬"], Token::Not),
];

const RAISED_DIGITS: [char; 10] = ['⁰', '¹', '²', '³', '⁴', '⁵', '⁶', '⁷', '⁸', '⁹'];

pub(super) fn keyword(word: &str) -> Option<Token> {
    Some(match word.to_ascii_lowercase().as_str() {
        "and" => Token::And,
        "or" => Token::Or,
        "not" => Token::Not,
        "true" => Token::Truth(true),
        "false" => Token::Truth(false),
        "pi" | "π" => Token::Constant(Expr::pi()),
        _ => return None,
    })
}

/// The first token at or after the byte `from`, and its span.
pub(super) fn next_token(text: &str, from: usize) -> Result<(Token, Range<usize>), ParseError> {
    let rest = text[from..].trim_start_matches(is_space);
    let start = text.len() - rest.len();
    let span = |length: usize| start..start + length;
    let number = |digits: &str, length| {
        unsigned_value(digits)
            .map(Expr::constant)
            .map_err(|kind| kind.at(span(length)))
    };
    let Some(first) = rest.chars().next() else {
        return Ok((Token::End, span(0)));
    };
    if let length @ 1.. = number_length(rest) {
        if rest[length..].starts_with('.') {
            return Err(ParseErrorKind::InvalidNumber.at(span(length + 1)));
        }
        return Ok((
            Token::Constant(number(&rest[..length], length)?),
            span(length),
        ));
    }
    if starts_name(rest) {
        let unclosed = |at| ParseErrorKind::Unmatched('`').at(start + at..start + at + 1);
        let (name, length) = read_name(rest).map_err(unclosed)?;
        return Ok((
            keyword(&rest[..length]).unwrap_or(Token::Name(name)),
            span(length),
        ));
    }
    if MINUS_SIGNS.contains(&first) {
        return Ok((Token::Operator(BinaryOp::Sub), span(first.len_utf8())));
    }
    for (spellings, token) in SYMBOLS {
        if let Some(spelling) = spellings
            .iter()
            .find(|spelling| rest.starts_with(**spelling))
        {
            return Ok((token.clone(), span(spelling.len())));
        }
    }
    let raised = rest.strip_prefix('⁻').unwrap_or(rest);
    let lower = |c| {
        RAISED_DIGITS
            .iter()
            .zip('0'..='9')
            .find(|(up, _)| **up == c)
            .map(|pair| pair.1)
    };
    let digits: String = raised.chars().map_while(lower).collect();
    if digits.is_empty() {
        return Err(ParseErrorKind::UnexpectedCharacter(first).at(span(first.len_utf8())));
    }
    let length = rest.len() - raised.trim_start_matches(RAISED_DIGITS).len();
    let exponent = number(&digits, length)?;
    Ok((
        Token::Superscript(if first == '⁻' { -exponent } else { exponent }),
        span(length),
    ))
}
