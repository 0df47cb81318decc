//! Functions by name.

use super::ParseErrorKind;
use crate::{BinaryOp, Expr, UnaryOp};

#[derive(Clone, Copy)]
pub(super) enum Function {
    Unary(UnaryOp),
    Binary(BinaryOp),
    /// An associative function of two or more arguments.
    Chain(BinaryOp),
    Pow,
    Fma,
}

const OTHER_NAMES: &[(&str, Function)] = &[
    ("min", Function::Chain(BinaryOp::Min)),
    ("max", Function::Chain(BinaryOp::Max)),
    ("hypot", Function::Chain(BinaryOp::Hypot)),
    ("atan2", Function::Binary(BinaryOp::Atan2)),
    ("arctan2", Function::Binary(BinaryOp::Atan2)),
    ("pow", Function::Pow),
    ("power", Function::Pow),
    ("powr", Function::Binary(BinaryOp::Pow)),
    ("fma", Function::Fma),
    ("arcsin", Function::Unary(UnaryOp::Asin)),
    ("arccos", Function::Unary(UnaryOp::Acos)),
    ("arctan", Function::Unary(UnaryOp::Atan)),
    ("arcsinh", Function::Unary(UnaryOp::Asinh)),
    ("arccosh", Function::Unary(UnaryOp::Acosh)),
    ("arctanh", Function::Unary(UnaryOp::Atanh)),
    ("arsinh", Function::Unary(UnaryOp::Asinh)),
    ("arcosh", Function::Unary(UnaryOp::Acosh)),
    ("artanh", Function::Unary(UnaryOp::Atanh)),
    ("sgn", Function::Unary(UnaryOp::Sign)),
    ("signum", Function::Unary(UnaryOp::Sign)),
    ("ceiling", Function::Unary(UnaryOp::Ceil)),
    ("fabs", Function::Unary(UnaryOp::Abs)),
    ("square", Function::Unary(UnaryOp::Sqr)),
];

fn known() -> impl Iterator<Item = (&'static str, Function)> {
    let unary = UnaryOp::ALL
        .iter()
        .map(|&op| (op.name(), Function::Unary(op)));
    unary.chain(OTHER_NAMES.iter().copied())
}

/// Finds a function by its name in any letter case.
pub(super) fn look_up(typed: &str) -> Result<(&'static str, Function), ParseErrorKind> {
    if let Some(found) = known().find(|(name, _)| name.eq_ignore_ascii_case(typed)) {
        return Ok(found);
    }
    let name: String = typed.chars().take(64).collect();
    let lower = name.to_lowercase();
    if lower == "log" {
        return Err(ParseErrorKind::AmbiguousLogarithm);
    }
    let nearest = known()
        .map(|(known, _)| (strsim::osa_distance(known, &lower), known))
        .min_by_key(|(distance, known)| (*distance, known.len().abs_diff(lower.len())))
        .filter(|(distance, _)| *distance <= (lower.len() / 2).min(2));
    let name = name.escape_debug().to_string();
    Err(ParseErrorKind::UnknownFunction {
        name,
        suggestion: nearest.map(|pair| pair.1),
    })
}

impl Function {
    /// Fails with the number of arguments that the function takes, in words.
    pub fn apply(self, arguments: &[Expr]) -> Result<Expr, &'static str> {
        match (self, arguments) {
            (Self::Unary(op), [x]) => Ok(Expr::unary(op, x)),
            (Self::Unary(_), _) => Err("one argument"),
            (Self::Binary(op), [a, b]) => Ok(Expr::binary(op, a, b)),
            (Self::Pow, [a, b]) => Ok(a.pow(b)),
            (Self::Binary(_) | Self::Pow, _) => Err("two arguments"),
            (Self::Chain(op), [first, rest @ ..]) if !rest.is_empty() => Ok(rest
                .iter()
                .fold(first.clone(), |so_far, next| Expr::binary(op, so_far, next))),
            (Self::Chain(_), _) => Err("two or more arguments"),
            (Self::Fma, [a, b, c]) => Ok(a.fma(b, c)),
            (Self::Fma, _) => Err("three arguments"),
        }
    }
}
