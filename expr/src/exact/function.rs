//! Every operator on dyadic intervals, with what is known of its domain.

use std::cmp::Ordering::{self, Equal, Greater, Less};

use super::bounds::Bounds;
use super::dyadic::Dyadic;
use super::series::{atan, exp, ln, pi, sin_cos};
use crate::{BinaryOp, UnaryOp};

/// Why there is no value.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Gap {
    /// It may be undefined, or is too large to follow.
    Unknown,
    Undefined,
}

pub(super) type Outcome<T> = Result<T, Gap>;

/// Demands that `x` compares with `limit` in one of the accepted ways.
fn require(x: &Bounds, accepted: fn(Ordering) -> bool, limit: i32) -> Outcome<()> {
    let (lo, hi) = x.against(limit);
    let mut possible = [Less, Equal, Greater]
        .into_iter()
        .filter(|way| (lo..=hi).contains(way));
    match (possible.clone().all(accepted), possible.any(accepted)) {
        (true, _) => Ok(()),
        (_, true) => Err(Gap::Unknown),
        _ => Err(Gap::Undefined),
    }
}

pub(super) fn unary(op: UnaryOp, x: &Bounds) -> Outcome<Bounds> {
    use UnaryOp::*;
    match op {
        Sqrt => require(x, Ordering::is_ge, 0)?,
        Recip => require(x, Ordering::is_ne, 0)?,
        Ln | Log2 | Log10 => require(x, Ordering::is_gt, 0)?,
        Asin | Acos => require(&x.abs(), Ordering::is_le, 1)?,
        Atanh => require(&x.abs(), Ordering::is_lt, 1)?,
        Acosh => require(x, Ordering::is_ge, 1)?,
        _ => {}
    }
    unary_in_domain(op, x).ok_or(Gap::Unknown)
}

fn unary_in_domain(op: UnaryOp, x: &Bounds) -> Option<Bounds> {
    use UnaryOp::*;
    let one = x.integer(1);
    let ln_of = |base| ln(&x.integer(base));
    let odd = |positive_half: &dyn Fn(&Bounds) -> Option<Bounds>| {
        x.through(|x| {
            if x.sign()?.is_lt() {
                Some(positive_half(&x.neg())?.neg())
            } else {
                positive_half(x)
            }
        })
    };
    Some(match op {
        Neg => x.neg(),
        Sqr => x.sqr(),
        Sqrt => x.sqrt(),
        Recip => one.div(x)?,
        Abs => x.abs(),
        Sign => x.through(|x| Some(x.integer(x.sign()? as i8)))?,
        Floor => x.whole(false),
        Ceil => x.whole(true),
        Exp => exp(x)?,
        Exp2 => exp(&x.mul(&ln_of(2)?))?,
        Exp10 => exp(&x.mul(&ln_of(10)?))?,
        Ln => ln(x)?,
        Log2 => ln(x)?.div(&ln_of(2)?)?,
        Log10 => ln(x)?.div(&ln_of(10)?)?,
        Sin | Cos | Tan => {
            let [sin, cos] = sin_cos(x);
            match op {
                Sin => sin,
                Cos => cos,
                _ => sin.div(&cos)?,
            }
        }
        Asin => atan(&x.div(&one.add(&one.sub(x).mul(&one.add(x)).sqrt()))?)?.shifted(1),
        Acos => pi(x.bits).shifted(-1).sub(&unary_in_domain(Asin, x)?),
        Atan => atan(x)?,
        Sinh => exp(x)?.sub(&exp(&x.neg())?).shifted(-1),
        Cosh => exp(x)?.add(&exp(&x.neg())?).shifted(-1),
        Tanh => odd(&|x| {
            let decay = exp(&x.neg().shifted(1))?;
            one.sub(&decay).div(&one.add(&decay))
        })?,
        Asinh => odd(&|x| ln(&x.add(&x.sqr().add(&one).sqrt())))?,
        Acosh => ln(&x.add(&x.sub(&one).mul(&x.add(&one)).sqrt()))?,
        Atanh => ln(&one.add(x).div(&one.sub(x))?)?.shifted(-1),
    })
}

pub(super) fn binary(op: BinaryOp, a: &Bounds, b: &Bounds) -> Outcome<Bounds> {
    use BinaryOp::*;
    Ok(match op {
        Add => a.add(b),
        Sub => a.sub(b),
        Mul => a.mul(b),
        Div => require(b, Ordering::is_ne, 0).and(a.div(b).ok_or(Gap::Unknown))?,
        Pow => pow(a, b)?,
        Min => a.min(b),
        Max => a.max(b),
        Atan2 => require(&a.abs().add(&b.abs()), Ordering::is_ne, 0)
            .and(atan2(a, b).ok_or(Gap::Unknown))?,
        Hypot => a.sqr().add(&b.sqr()).sqrt(),
    })
}

pub(super) fn powi(x: &Bounds, exponent: i32) -> Outcome<Bounds> {
    if exponent < 0 {
        require(x, Ordering::is_ne, 0)?;
    }
    x.powi(exponent).ok_or(Gap::Unknown)
}

fn pow(base: &Bounds, exponent: &Bounds) -> Outcome<Bounds> {
    require(base, Ordering::is_ge, 0)?;
    if base.sign() == Some(Equal) {
        return require(exponent, Ordering::is_gt, 0).map(|()| base.clone());
    }
    let positive = |base: &Bounds| {
        ln(base)
            .and_then(|ln| exp(&ln.mul(exponent)))
            .ok_or(Gap::Unknown)
    };
    if base.sign().is_none() && exponent.sign() == Some(Greater) {
        return Ok(Bounds {
            lo: Dyadic::integer(0),
            ..positive(&Bounds::point(&base.hi, base.bits))?
        });
    }
    positive(base)
}

/// The angle of `(x, y)`, which is not the origin.
fn atan2(y: &Bounds, x: &Bounds) -> Option<Bounds> {
    let half_turn = pi(y.bits);
    Some(match (x.sign(), y.against(0)) {
        (Some(Greater), _) => atan(&y.div(x)?)?,
        (_, (Greater, _)) => half_turn.shifted(-1).sub(&atan(&x.div(y)?)?),
        (_, (_, Less)) => half_turn.shifted(-1).neg().sub(&atan(&x.div(y)?)?),
        (_, (Equal, _)) => half_turn.add(&atan(&y.div(x)?)?),
        _ => half_turn.symmetric(),
    })
}
