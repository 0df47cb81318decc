//! Bounds on the value at a point, from MPFR's correctly rounded functions.

use std::cmp::Ordering;

use geost_expr::{BinaryOp, UnaryOp};
use rug::Float;
use rug::float::{Constant, Round};
use rug::ops::{AssignRound, Pow};

use super::{Gap, all};
use crate::case::{Operator, Tree};

/// Reducing a larger angle takes too long.
const MAX_ANGLE_EXPONENT: i32 = 1200;

#[derive(Clone, Debug)]
pub struct Range {
    pub lo: Float,
    pub hi: Float,
    /// The value is known to equal neither bound.
    pub open: bool,
}

impl Range {
    pub fn closed(lo: Float, hi: Float) -> Self {
        Self {
            lo,
            hi,
            open: false,
        }
    }

    /// The floats on both sides of an exact result.
    fn of<V>(bits: u32, value: V) -> Self
    where
        Float: AssignRound<V, Round = Round, Ordering = Ordering>,
    {
        let (lo, direction) = Float::with_val_round(bits, value, Round::Down);
        let mut hi = lo.clone();
        if direction.is_ne() {
            hi.next_up();
        }
        Self {
            lo,
            hi,
            open: direction.is_ne(),
        }
    }

    fn is_point(&self) -> bool {
        self.lo == self.hi
    }

    fn holds_zero(&self) -> bool {
        self.lo <= 0 && self.hi >= 0
    }

    fn magnitude(self) -> Self {
        match (self.lo >= 0, self.hi <= 0) {
            (true, _) => self,
            (_, true) => Self::closed(-self.hi, -self.lo),
            _ => Self::closed(
                Float::new(2),
                if *self.lo.as_neg() > self.hi {
                    -self.lo
                } else {
                    self.hi
                },
            ),
        }
    }
}

pub fn enclose(tree: &Tree, point: &[Float], bits: u32) -> Result<Range, Gap> {
    match tree {
        Tree::Variable(index) => Ok(Range::closed(point[*index].clone(), point[*index].clone())),
        Tree::Fraction(top, bottom) => Ok(Range::of(bits, &Float::with_val(53, top) / *bottom)),
        Tree::Pi => Ok(Range::of(bits, Constant::Pi)),
        Tree::Apply(operator, operands) => apply(
            *operator,
            all(operands.iter().map(|x| enclose(x, point, bits)))?,
            bits,
        ),
    }
}

fn apply(operator: Operator, mut operands: Vec<Range>, bits: u32) -> Result<Range, Gap> {
    use Operator::{Binary, Powi, Unary};
    use UnaryOp::{Abs, Cos, Cosh, Sin, Sqr, Tan};
    check_domain(operator, &operands)?;
    let even = matches!(operator, Powi(exponent) if exponent % 2 == 0);
    if even || matches!(operator, Unary(Abs | Sqr | Cosh) | Binary(BinaryOp::Hypot)) {
        operands = operands.into_iter().map(Range::magnitude).collect();
    }
    let angle = &operands[0];
    let huge = |x: &Float| x.is_infinite() || x.get_exp() > Some(MAX_ANGLE_EXPONENT);
    match operator {
        Unary(Sin | Cos | Tan) if huge(&angle.lo) || huge(&angle.hi) => Err(Gap::Unknown),
        Unary(Tan) if !angle.is_point() => {
            let parts = all([Sin, Cos].map(|op| apply(Unary(op), operands.clone(), bits)))?;
            apply(Binary(BinaryOp::Div), parts, bits)
        }
        // Neither is steeper than 1.
        Unary(Sin | Cos) if !angle.is_point() => {
            let (start, width) = (
                at(operator, &[&angle.lo], bits),
                Range::of(bits, &angle.hi - &angle.lo).hi,
            );
            Ok(Range::closed(
                Range::of(bits, &start.lo - &width).lo,
                Range::of(bits, &start.hi + &width).hi,
            ))
        }
        _ => over_corners(operator, &operands, bits),
    }
}

/// For an operator that is monotone in each operand while the others are held.
fn over_corners(operator: Operator, operands: &[Range], bits: u32) -> Result<Range, Gap> {
    let mut hull: Option<Range> = None;
    for corner in 0..1 << operands.len() {
        let upper = |axis: usize| corner >> axis & 1 == 1;
        if (0..operands.len()).any(|axis| upper(axis) && operands[axis].is_point()) {
            continue;
        }
        let end = |axis: usize| {
            operands
                .get(axis)
                .map_or(&operands[0].lo, |x| if upper(axis) { &x.hi } else { &x.lo })
        };
        let value = at(operator, &[end(0), end(1), end(2)], bits);
        if value.lo.is_nan() {
            return Err(Gap::Unknown);
        }
        hull = Some(match hull {
            Some(hull) => Range::closed(hull.lo.min(&value.lo), hull.hi.max(&value.hi)),
            None => value,
        });
    }
    hull.ok_or(Gap::Unknown)
}

fn check_domain(operator: Operator, operands: &[Range]) -> Result<(), Gap> {
    use Operator::{Binary, Powi, Unary};
    use UnaryOp::*;
    let (a, b) = (&operands[0], &operands[operands.len() - 1]);
    let zero = |x: &Range| x.is_point() && x.holds_zero();
    let (everywhere, nowhere) = match operator {
        Unary(Sqrt) => (a.lo >= 0, a.hi < 0),
        Unary(Ln | Log2 | Log10) => (a.lo > 0, a.hi <= 0),
        Unary(Asin | Acos) => (a.lo >= -1 && a.hi <= 1, a.hi < -1 || a.lo > 1),
        Unary(Atanh) => (a.lo > -1 && a.hi < 1, a.hi <= -1 || a.lo >= 1),
        Unary(Acosh) => (a.lo >= 1, a.hi < 1),
        Unary(Recip) | Powi(..0) | Binary(BinaryOp::Div) => (!b.holds_zero(), zero(b)),
        Binary(BinaryOp::Pow) => (
            a.lo > 0 || (a.lo >= 0 && b.lo > 0),
            a.hi < 0 || (a.hi <= 0 && b.hi <= 0),
        ),
        // Across the cut it is defined, but its corners do not bound it.
        Binary(BinaryOp::Atan2) => (
            b.lo > 0 || !a.holds_zero() || (a.lo >= 0 && b.hi < 0),
            zero(a) && zero(b),
        ),
        _ => (true, false),
    };
    if everywhere {
        Ok(())
    } else {
        Err(if nowhere {
            Gap::Undefined
        } else {
            Gap::Unknown
        })
    }
}

fn at(operator: Operator, operands: &[&Float], bits: u32) -> Range {
    let a = operands[0];
    macro_rules! by_method {
        ($op:ident: $($name:ident $method:ident,)*) => {
            match $op {
                $(UnaryOp::$name => Range::of(bits, a.$method()),)*
                UnaryOp::Neg => Range::of(bits, -a),
                UnaryOp::Sign => Range::of(bits, a.cmp0().map_or(0, |sign| sign as i32)),
                UnaryOp::Floor => Range::of(bits, &a.clone().floor()),
                UnaryOp::Ceil => Range::of(bits, &a.clone().ceil()),
                other => unimplemented!("the oracle lacks {other:?}"),
            }
        };
    }
    match operator {
        Operator::Unary(op) => by_method! { op:
            Sqr square_ref, Sqrt sqrt_ref, Recip recip_ref, Abs abs_ref,
            Exp exp_ref, Exp2 exp2_ref, Exp10 exp10_ref, Ln ln_ref, Log2 log2_ref, Log10 log10_ref,
            Sin sin_ref, Cos cos_ref, Tan tan_ref, Asin asin_ref, Acos acos_ref, Atan atan_ref,
            Sinh sinh_ref, Cosh cosh_ref, Tanh tanh_ref, Asinh asinh_ref, Acosh acosh_ref, Atanh atanh_ref,
        },
        Operator::Powi(exponent) => Range::of(bits, a.pow(exponent)),
        Operator::Fma => Range::of(bits, a.mul_add_ref(operands[1], operands[2])),
        Operator::Binary(op) => match (op, operands[1]) {
            (BinaryOp::Add, b) => Range::of(bits, a + b),
            (BinaryOp::Sub, b) => Range::of(bits, a - b),
            (BinaryOp::Mul, b) => Range::of(bits, a * b),
            (BinaryOp::Div, b) => Range::of(bits, a / b),
            (BinaryOp::Pow, b) => Range::of(bits, (&*a.as_abs()).pow(b)),
            (BinaryOp::Min, b) => Range::of(bits, a.min_ref(b)),
            (BinaryOp::Max, b) => Range::of(bits, a.max_ref(b)),
            (BinaryOp::Hypot, b) => Range::of(bits, a.hypot_ref(b)),
            // A zero has no sign here.
            (BinaryOp::Atan2, b) if a.is_zero() => Range::of(bits, a.as_abs().atan2_ref(b)),
            (BinaryOp::Atan2, b) => Range::of(bits, a.atan2_ref(b)),
            (other, _) => unimplemented!("the oracle lacks {other:?}"),
        },
    }
}
