//! The decorated form of one operator.

use geost_expr::{BinaryOp, UnaryOp};
use geost_interval::{Decorated, Decoration, Interval};

use super::operator::image;
use super::{Backend, Fault, Outcome, Trial};
use crate::case::Operator;

fn unary<T: Backend>(op: UnaryOp, x: &Decorated<T>) -> Option<Decorated<T>> {
    macro_rules! by_name {
        ($($name:ident)*) => {
            match op.name() {
                "neg" => Some(-x),
                $(stringify!($name) => Some(x.$name()),)*
                _ => None,
            }
        };
    }
    by_name! {
        sqr sqrt recip abs sign floor ceil exp exp2 exp10 ln log2 log10
        sin cos tan asin acos atan sinh cosh tanh asinh acosh atanh
    }
}

fn binary<T: Backend>(op: BinaryOp, a: &Decorated<T>, b: &Decorated<T>) -> Option<Decorated<T>> {
    Some(match op {
        BinaryOp::Add => a + b,
        BinaryOp::Sub => a - b,
        BinaryOp::Mul => a * b,
        BinaryOp::Div => a / b,
        BinaryOp::Pow => a.pow(b),
        BinaryOp::Min => a.min(b),
        BinaryOp::Max => a.max(b),
        BinaryOp::Atan2 => a.atan2(b),
        BinaryOp::Hypot => a.hypot(b),
        _ => return None,
    })
}

impl<T: Backend> Trial<'_, T> {
    /// It must say what the bare operator does, whose enclosure and domain the judges have seen.
    pub(super) fn decoration(&mut self, operator: Operator, sides: &[Interval<T>]) -> Outcome {
        let x: Vec<_> = sides.iter().cloned().map(Decorated::new).collect();
        let result = match operator {
            Operator::Unary(op) => unary(op, &x[0]),
            Operator::Binary(op) => binary(op, &x[0], &x[1]),
            Operator::Powi(exponent) => Some(x[0].powi(exponent)),
            Operator::Fma => Some(x[0].mul_add(&x[1], &x[2])),
        };
        let (enclosure, is_defined) = image(operator, sides);
        let jumps = match operator {
            Operator::Unary(UnaryOp::Sign | UnaryOp::Floor | UnaryOp::Ceil) => {
                !enclosure.is_point()
            }
            // Only across the cut do the angles span more than half a turn without the origin.
            Operator::Binary(BinaryOp::Atan2) => {
                let angles = enclosure.to_f64();
                angles.lo() < -2.0 && angles.hi() > 2.0
            }
            _ => false,
        };
        let expected = match (is_defined, jumps) {
            (false, _) => Decoration::Trv,
            (true, true) => Decoration::Def,
            (true, false) => Decoration::Dac,
        };
        let agrees = result.as_ref().is_some_and(|result| {
            *result.interval() == enclosure && result.decoration().min(Decoration::Dac) == expected
        });
        self.require(agrees, Fault::Unsound, || {
            format!("{result:?} on {sides:?}, where {enclosure:?} is {expected:?}")
        })
    }
}
