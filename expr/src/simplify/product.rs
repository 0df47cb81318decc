//! Gathering like factors.

use std::collections::HashMap;

use num_traits::One;

use super::{REOPEN_LIMIT, Sealed};
use crate::exact::fold;
use crate::limits::MAX_FOLDED_BITS;
use crate::{BinaryOp, Expr, Node, Rational, UnaryOp};

#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) struct Factor {
    base: Expr,
    exponent: i32,
    /// The base was under a division, so the product is undefined where the base is 0.
    divides: bool,
}

/// A rational times powers of distinct bases.
pub(super) struct Product {
    pub coefficient: Rational,
    pub factors: Vec<Factor>,
    gathered: bool,
    nodes: usize,
}

pub(super) fn is_product(expr: &Expr) -> bool {
    match expr.node() {
        Node::Unary(op, _) => matches!(op, UnaryOp::Neg | UnaryOp::Sqr | UnaryOp::Recip),
        Node::Binary(op, ..) => matches!(op, BinaryOp::Mul | BinaryOp::Div),
        Node::Powi(_, exponent) => *exponent != 0,
        _ => false,
    }
}

pub(super) fn gather(expr: Expr, sealed: &mut Sealed) -> Expr {
    let product = Product::read(&expr, sealed);
    let large = product
        .as_ref()
        .is_none_or(|product| product.nodes > REOPEN_LIMIT);
    let result = match product {
        Some(product) if product.gathered => {
            (Expr::from(product.coefficient) * multiply(&product.factors)).without_idle_operand()
        }
        _ => expr,
    };
    if large {
        sealed.products.insert(result.clone());
    }
    result
}

impl Product {
    /// `expr` as a single factor.
    pub fn whole(expr: &Expr) -> Self {
        let factors = vec![Factor {
            base: expr.clone(),
            exponent: 1,
            divides: false,
        }];
        Self {
            coefficient: Rational::one(),
            factors,
            gathered: false,
            nodes: 1,
        }
    }

    /// Gives `None` where this form would lose an undefined point, or a number grows too large.
    pub fn read(expr: &Expr, sealed: &Sealed) -> Option<Self> {
        let mut product = Self {
            factors: Vec::new(),
            nodes: 0,
            ..Self::whole(expr)
        };
        let mut positions = HashMap::new();
        let mut pending = vec![(expr, 1i32, false)];
        while let Some((expr, exponent, divides)) = pending.pop() {
            product.nodes += 1;
            let raised =
                |base, power: i32| Some((base, exponent.checked_mul(power)?, divides || power < 0));
            let open = is_product(expr) && !sealed.products.contains(expr);
            match expr.node() {
                Node::Constant(value) => {
                    if divides && expr.is_integer(0) {
                        return None;
                    }
                    let power = fold::powi(value, exponent, MAX_FOLDED_BITS)?;
                    product.coefficient =
                        fold::binary(BinaryOp::Mul, &product.coefficient, &power, MAX_FOLDED_BITS)?;
                }
                Node::Unary(UnaryOp::Neg, x) if open => {
                    if exponent % 2 != 0 {
                        product.coefficient = -product.coefficient;
                    }
                    pending.push(raised(x, 1)?);
                }
                Node::Unary(op, x) if open => {
                    pending.push(raised(x, if *op == UnaryOp::Sqr { 2 } else { -1 })?)
                }
                Node::Powi(x, power) if open => pending.push(raised(x, *power)?),
                Node::Binary(op, a, b) if open => {
                    pending.extend([
                        raised(b, if *op == BinaryOp::Mul { 1 } else { -1 })?,
                        raised(a, 1)?,
                    ]);
                }
                _ => {
                    let position = *positions.entry(expr).or_insert(product.factors.len());
                    if let Some(like) = product.factors.get_mut(position) {
                        like.exponent = like.exponent.checked_add(exponent)?;
                        like.divides |= divides;
                        product.gathered = true;
                    } else {
                        product.factors.push(Factor {
                            base: expr.clone(),
                            exponent,
                            divides,
                        });
                    }
                }
            }
        }
        // No single power of `x` is positive and undefined at 0, as `x^3/x` and `1/(1/x)` are.
        let guarded = |factor: &Factor| factor.divides && factor.exponent > 0;
        let fits = product
            .factors
            .iter()
            .all(|factor| factor.exponent != i32::MIN && !guarded(factor));
        fits.then_some(product)
    }

    /// The factors in an order that does not depend on how they were written.
    pub fn signature(&self) -> Vec<Factor> {
        let mut factors = self.factors.clone();
        factors.sort_by_key(|factor| factor.base.structural_hash());
        factors
    }
}

pub(super) fn multiply(factors: &[Factor]) -> Expr {
    factors.iter().fold(
        1.into(),
        |product: Expr, Factor { base, exponent, .. }| match *exponent {
            // Only a division cancels a base. This is 1 where the base is not 0.
            0 => product * base.recip().powi(0),
            ..0 if !product.is_integer(1) => product / base.powi(-exponent),
            _ => product * base.powi(*exponent),
        },
    )
}
