//! Random cases. Each depends only on the seed of the run and on its own number.

use geost_expr::{BinaryOp, Relation, UnaryOp};
use rand::{Rng, SeedableRng};
use rug::Float;
use rug::float::Round;

use super::number::{around, near, number, pick};
use super::{Case, Logic, Operator, Random, Side, Subject, Tree};
use crate::oracle;

impl Case {
    pub fn generate(run_seed: u64, index: u64) -> Self {
        let stream = Random::seed_from_u64(run_seed).random::<u64>();
        let random = &mut Random::seed_from_u64(stream ^ index);
        let operator = random.random_bool(0.6).then(|| any_operator(random));
        let tame = random.random_bool(if operator.is_some() { 0.3 } else { 0.7 });
        let dimension = operator.map_or_else(|| pick(random, &[1, 2, 2, 3]), Operator::arity);
        let point: Vec<f64> = (0..dimension).map(|_| number(random, tame)).collect();
        let mut widen = |x: &f64| {
            if random.random_bool(0.15) {
                around(random, [*x; 2], tame)
            } else {
                [*x; 2]
            }
        };
        let anchor: Vec<Side> = point.iter().map(&mut widen).collect();
        let area = anchor
            .iter()
            .map(|side| around(random, *side, tame))
            .collect();
        let subject = match operator {
            Some(operator) => {
                let value = value_at(&operator.on_variables(), &point)
                    .unwrap_or_else(|| [number(random, tame); 2]);
                Subject::Operator {
                    operator,
                    target: around(random, value, tame),
                    accept_undefined: random.random(),
                }
            }
            None => Subject::Formula(logic(random, 2, &point, tame)),
        };
        Self {
            subject,
            anchor,
            area,
            seed: random.random(),
        }
    }
}

fn value_at(tree: &Tree, point: &[f64]) -> Option<Side> {
    let point: Vec<Float> = point.iter().map(|x| Float::with_val(53, x)).collect();
    let range = oracle::enclose(tree, &point, 53).ok()?;
    Some([
        range.lo.to_f64_round(Round::Down).min(f64::MAX),
        range.hi.to_f64_round(Round::Up).max(f64::MIN),
    ])
}

fn any_operator(random: &mut Random) -> Operator {
    match random.random_range(0..40) {
        0..=23 => Operator::Unary(pick(random, UnaryOp::ALL)),
        24..=36 => Operator::Binary(pick(random, BinaryOp::ALL)),
        37 | 38 => Operator::Powi(pick(
            random,
            &[-40, -5, -4, -3, -2, -1, 0, 1, 2, 3, 3, 4, 5, 6, 17, 1001],
        )),
        _ => Operator::Fma,
    }
}

fn tree(random: &mut Random, depth: u32, dimension: usize, tame: bool) -> Tree {
    use BinaryOp::{Add, Div, Mul, Sub};
    if depth == 0 || random.random_bool(0.15) {
        return Tree::Variable(random.random_range(0..dimension));
    }
    let operator = match random.random_range(0..10) {
        0..=4 => Operator::Binary(pick(random, &[Add, Add, Sub, Sub, Mul, Mul, Div])),
        5 => Operator::Unary(UnaryOp::Sqr),
        _ => any_operator(random),
    };
    let mut operands: Vec<Tree> = (0..operator.arity())
        .map(|_| tree(random, depth - 1, dimension, tame))
        .collect();
    if operands.len() > 1 && random.random_bool(0.35) {
        let constant = match random.random_range(0..40) {
            0..=2 => Tree::Pi,
            3 => Tree::Apply(
                Operator::Unary(pick(random, UnaryOp::ALL)),
                vec![Tree::Fraction(number(random, tame), 1)],
            ),
            _ => Tree::Fraction(number(random, tame), pick(random, &[1, 1, 3, 10])),
        };
        let position = random.random_range(0..operands.len());
        operands[position] = constant;
    }
    Tree::Apply(operator, operands)
}

fn logic(random: &mut Random, depth: u32, point: &[f64], tame: bool) -> Logic {
    let inner = |random: &mut Random| logic(random, depth - 1, point, tame);
    match random.random_range(0..10) {
        0 | 1 if depth > 0 => Logic::And(vec![inner(random), inner(random)]),
        2 if depth > 0 => Logic::Or(vec![inner(random), inner(random)]),
        3 if depth > 0 => Logic::Not(Box::new(inner(random))),
        _ => comparison(random, point, tame),
    }
}

/// The boundary mostly passes near the point, or through it.
fn comparison(random: &mut Random, point: &[f64], tame: bool) -> Logic {
    let depth = random.random_range(1..=3);
    let left = tree(random, depth, point.len(), tame);
    let value = value_at(&left, point).map_or(0.0, |[lo, _]| lo.max(f64::MIN));
    let right = match random.random_range(0..10) {
        0 => tree(random, 1, point.len(), tame),
        1 => Tree::Fraction(number(random, tame), pick(random, &[1, 3, 10])),
        2..=4 => Tree::Fraction(near(random, value, 1), 1),
        _ => Tree::Fraction((value + number(random, tame)).clamp(f64::MIN, f64::MAX), 1),
    };
    Logic::Compare(left, pick(random, Relation::ALL), right)
}
