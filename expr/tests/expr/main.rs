//! Tests of the public interface.

mod as_typed;
mod batches;
mod calculus;
mod exact;
mod intervals;
mod large;
mod random;
mod simplify;
mod text;

use geost_expr::{Expr, Formula, Rational};

fn expr(text: &str) -> Expr {
    text.parse()
        .unwrap_or_else(|error| panic!("{text}: {error}"))
}

fn formula(text: &str) -> Formula {
    text.parse()
        .unwrap_or_else(|error| panic!("{text}: {error}"))
}

fn rational(text: &str) -> Rational {
    expr(text)
        .as_rational()
        .unwrap_or_else(|| panic!("{text} is not rational"))
        .clone()
}
