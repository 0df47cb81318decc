//! Printing that parses back, with no more brackets than that needs.

use std::fmt;

use num_traits::Signed;

use super::format_decimal;
use super::lexer::name::write_name;
use super::parser::Level;
use crate::{BinaryOp, Expr, Formula, FormulaNode, Node, Rational, UnaryOp};

/// Something still to be written. A level is the loosest that may go without brackets.
enum Piece<'a> {
    Text(&'static str),
    Name(&'a str),
    Number(String),
    Value(&'a Expr, Level),
    Condition(&'a Formula, Level),
}

use Piece::{Condition, Name, Number, Text, Value};

fn write(out: &mut fmt::Formatter<'_>, whole: Piece<'_>) -> fmt::Result {
    let mut pending = vec![whole];
    while let Some(piece) = pending.pop() {
        let ((level, pieces), least) = match piece {
            Value(expr, least) => (spell_value(expr), least),
            Condition(formula, least) => (spell_condition(formula), least),
            Text(text) => {
                out.write_str(text)?;
                continue;
            }
            Number(digits) => {
                out.write_str(&digits)?;
                continue;
            }
            Name(name) => {
                write_name(out, name)?;
                continue;
            }
        };
        if level < least {
            out.write_str("(")?;
            pending.push(Text(")"));
        }
        pending.extend(pieces.into_iter().rev());
    }
    Ok(())
}

fn spell_number(value: &Rational) -> (Level, String) {
    match format_decimal(value) {
        Some(decimal) if value.is_negative() => (Level::Sign, decimal),
        Some(decimal) => (Level::Atom, decimal),
        None => (Level::Product, value.to_string()),
    }
}

fn spell_value(expr: &Expr) -> (Level, Vec<Piece<'_>>) {
    use Level::{Atom, Or, Power, Product, Sign, Sum};
    let power = |base, exponent| (Power, vec![Value(base, Atom), Text("^"), exponent]);
    match expr.node() {
        Node::Constant(value) => {
            let (level, digits) = spell_number(value);
            (level, vec![Number(digits)])
        }
        Node::Pi => (Atom, vec![Text("pi")]),
        Node::Variable(name) => (Atom, vec![Name(name)]),
        Node::Powi(base, exponent) => power(base, Number(exponent.to_string())),
        Node::Unary(UnaryOp::Sqr, base) => power(base, Text("2")),
        Node::Unary(UnaryOp::Recip, base) => power(base, Text("-1")),
        Node::Unary(UnaryOp::Neg, x) => (Sign, vec![Text("-"), Value(x, Power)]),
        Node::Unary(op, x) => (
            Atom,
            vec![Text(op.name()), Text("("), Value(x, Or), Text(")")],
        ),
        Node::Binary(op, a, b) => {
            let infix = |level, symbol, right| {
                (level, vec![Value(a, level), Text(symbol), Value(b, right)])
            };
            match op {
                BinaryOp::Add => infix(Sum, " + ", Product),
                BinaryOp::Sub => infix(Sum, " - ", Product),
                BinaryOp::Mul => infix(Product, "*", Sign),
                BinaryOp::Div => infix(Product, "/", Sign),
                // `^` with a whole exponent would read back as a power of negative bases too.
                BinaryOp::Pow if !b.as_rational().is_some_and(Rational::is_integer) => {
                    power(a, Value(b, Sign))
                }
                _ => {
                    let mut pieces = vec![Text(op.name()), Text("(")];
                    pieces.extend(arguments(*op, a, b));
                    pieces.push(Text(")"));
                    (Atom, pieces)
                }
            }
        }
    }
}

/// `min(min(a, b), c)` is written `min(a, b, c)`, so that a long list does not nest.
fn arguments<'a>(
    op: BinaryOp,
    mut first: &'a Expr,
    last: &'a Expr,
) -> impl Iterator<Item = Piece<'a>> {
    let mut pieces = vec![Value(last, Level::Or), Text(", ")];
    while let Node::Binary(inner @ (BinaryOp::Min | BinaryOp::Max | BinaryOp::Hypot), a, b) =
        first.node()
        && *inner == op
    {
        pieces.extend([Value(b, Level::Or), Text(", ")]);
        first = a;
    }
    pieces.push(Value(first, Level::Or));
    pieces.into_iter().rev()
}

fn spell_condition(formula: &Formula) -> (Level, Vec<Piece<'_>>) {
    let (level, word, members, of_none) = match formula.node() {
        FormulaNode::Compare(left, relation, right) => {
            let (left, right) = (Value(left, Level::Sum), Value(right, Level::Sum));
            return (
                Level::Compare,
                vec![left, Text(" "), Text(relation.symbol()), Text(" "), right],
            );
        }
        FormulaNode::And(members) => (Level::And, " and ", members, "true"),
        FormulaNode::Or(members) => (Level::Or, " or ", members, "false"),
    };
    if members.is_empty() {
        return (Level::Atom, vec![Text(of_none)]);
    }
    let pieces = members
        .iter()
        .flat_map(|member| [Text(word), Condition(member, Level::And)]);
    (level, pieces.skip(1).collect())
}

macro_rules! printed_as {
    ($($kind:ident $piece:ident,)*) => {$(
        impl fmt::Display for $kind {
            fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
                write(out, $piece(self, Level::Or))
            }
        }

        impl fmt::Debug for $kind {
            fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
                write!(out, "{}({self})", stringify!($kind))
            }
        }
    )*};
}

printed_as! { Expr Value, Formula Condition, }
