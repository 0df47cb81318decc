//! Random expressions as plain trees, with an evaluator that shares nothing with the crate.

use geost_expr::{BinaryOp, Expr, Formula, Rational, Relation, UnaryOp};
use num_traits::{Signed, Zero};
use proptest::prelude::*;
use proptest::sample::select;
use proptest::test_runner::{Config, RngSeed};

pub const NAMES: [&str; 3] = ["x", "y", "z"];

pub fn seeded(cases: u32) -> Config {
    Config {
        cases,
        rng_seed: RngSeed::Fixed(1788),
        failure_persistence: None,
        ..Config::default()
    }
}

#[derive(Clone, Debug)]
pub enum Tree {
    Variable(usize),
    Fraction(i32, i32),
    Unary(UnaryOp, Box<Tree>),
    Binary(BinaryOp, Box<Tree>, Box<Tree>),
    Powi(Box<Tree>, i32),
}

impl Tree {
    pub fn build(&self) -> Expr {
        match self {
            Self::Variable(index) => Expr::variable(NAMES[*index]),
            Self::Fraction(top, bottom) => Expr::from(*top) / *bottom,
            Self::Unary(op, x) => Expr::unary(*op, x.build()),
            Self::Binary(op, a, b) => Expr::binary(*op, a.build(), b.build()),
            Self::Powi(x, exponent) => x.build().powi(*exponent),
        }
    }

    /// The value of a tree from [`rational_tree`], or `None` where it is undefined.
    pub fn value(&self, point: &[Rational]) -> Option<Rational> {
        let non_zero = |value: Rational| (!value.is_zero()).then_some(value);
        Some(match self {
            Self::Variable(index) => point[*index].clone(),
            Self::Fraction(top, bottom) => Rational::new((*top).into(), (*bottom).into()),
            Self::Powi(x, exponent @ ..0) => non_zero(x.value(point)?)?.pow(*exponent),
            Self::Powi(x, exponent) => x.value(point)?.pow(*exponent),
            Self::Unary(op, x) => match (op, x.value(point)?) {
                (UnaryOp::Neg, x) => -x,
                (UnaryOp::Sqr, x) => &x * &x,
                (UnaryOp::Recip, x) => non_zero(x)?.recip(),
                (UnaryOp::Abs, x) => x.abs(),
                (UnaryOp::Sign, x) => x.signum(),
                (UnaryOp::Floor, x) => x.floor(),
                _ => unreachable!(),
            },
            Self::Binary(op, a, b) => match (op, a.value(point)?, b.value(point)?) {
                (BinaryOp::Add, a, b) => a + b,
                (BinaryOp::Sub, a, b) => a - b,
                (BinaryOp::Mul, a, b) => a * b,
                (BinaryOp::Div, a, b) => a / non_zero(b)?,
                (BinaryOp::Min, a, b) => a.min(b),
                (BinaryOp::Max, a, b) => a.max(b),
                _ => unreachable!(),
            },
        })
    }
}

pub fn tree(unary: &'static [UnaryOp], binary: &'static [BinaryOp]) -> BoxedStrategy<Tree> {
    use BinaryOp::{Add, Div, Mul, Sub};
    let leaf = prop_oneof![
        2 => (0..3usize).prop_map(Tree::Variable),
        1 => (-3..=3, select(&[1, 1, 2, 3, 10][..])).prop_map(|(top, bottom)| Tree::Fraction(top, bottom)),
    ];
    let trees = leaf.prop_recursive(4, 16, 2, move |inner| {
        let boxed = || inner.clone().prop_map(Box::new);
        let pair = |ops: &'static [BinaryOp]| {
            (select(ops), boxed(), boxed()).prop_map(|(op, a, b)| Tree::Binary(op, a, b))
        };
        prop_oneof![
            3 => (select(unary), boxed()).prop_map(|(op, x)| Tree::Unary(op, x)),
            4 => pair(&[Add, Sub, Mul, Div]),
            2 => pair(binary),
            1 => (boxed(), -3..=3).prop_map(|(x, exponent)| Tree::Powi(x, exponent)),
        ]
    });
    trees.boxed()
}

pub fn rational_tree() -> BoxedStrategy<Tree> {
    use {BinaryOp::*, UnaryOp::*};
    tree(
        &[Neg, Neg, Sqr, Sqr, Recip, Abs, Sign, Floor],
        &[Add, Sub, Mul, Min, Max],
    )
}

pub fn any_expr() -> impl Strategy<Value = Expr> {
    tree(UnaryOp::ALL, BinaryOp::ALL).prop_map(|tree| tree.build())
}

pub fn any_formula() -> impl Strategy<Value = Formula> {
    let comparison = (any_expr(), select(Relation::ALL), any_expr());
    comparison
        .prop_map(|(a, relation, b)| Formula::compare(a, relation, b))
        .prop_recursive(3, 5, 2, |inner| {
            (0..3, inner.clone(), inner).prop_map(|(kind, a, b)| match kind {
                0 => a & b,
                1 => a | b,
                _ => !a,
            })
        })
}

/// Coordinates in quarters, which often hit poles, ties and the ends of domains.
pub fn point() -> impl Strategy<Value = [f64; 3]> {
    proptest::array::uniform3(prop_oneof![
        (-2..=2).prop_map(f64::from),
        (-12..=12).prop_map(|n| f64::from(n) / 4.0)
    ])
}

pub fn exactly(value: f64) -> Rational {
    Rational::from_float(value).unwrap()
}

/// The point as [`geost_expr::exact`] takes it.
pub fn by_name(point: [f64; 3]) -> impl Fn(&str) -> Option<Rational> + Copy {
    move |name| {
        Some(exactly(
            point[NAMES.iter().position(|known| *known == name)?],
        ))
    }
}
