//! An oracle in exact fractions. They are never reduced, which keeps extreme floats cheap.

use std::cmp::Ordering;

use geost_expr::{BinaryOp, UnaryOp};
use geost_interval::{Interval, Rational, Round, Scalar};
use num_traits::{One, Signed, Zero};

#[derive(Clone, Debug)]
pub struct Exact(pub Rational);

impl Exact {
    pub fn of(number: f64) -> Self {
        Self(number.to_rational().unwrap())
    }

    /// Past the square of any double.
    fn huge() -> Self {
        Self(Rational::from_integer(Rational::one().numer() << 3000))
    }

    pub fn compare(&self, other: &Self) -> Ordering {
        (self.0.numer() * other.0.denom()).cmp(&(other.0.numer() * self.0.denom()))
    }

    pub fn add(&self, other: &Self) -> Self {
        let (a, b) = (&self.0, &other.0);
        let numerator = a.numer() * b.denom() + b.numer() * a.denom();
        Self(Rational::new_raw(numerator, a.denom() * b.denom()))
    }

    pub fn mul(&self, other: &Self) -> Self {
        let (a, b) = (&self.0, &other.0);
        Self(Rational::new_raw(
            a.numer() * b.numer(),
            a.denom() * b.denom(),
        ))
    }

    fn neg(&self) -> Self {
        Self(-&self.0)
    }

    fn recip(&self) -> Option<Self> {
        (!self.0.is_zero()).then(|| Self(self.0.recip()))
    }

    pub fn pown(&self, exponent: i32) -> Option<Self> {
        let power = (0..exponent.abs()).fold(Self::of(1.0), |power, _| power.mul(self));
        if exponent < 0 {
            power.recip()
        } else {
            Some(power)
        }
    }

    /// `None` where it is undefined. Only for operators that keep fractions.
    pub fn unary(&self, op: UnaryOp) -> Option<Self> {
        let floor = |value: &Self| {
            let whole = Self(Rational::from_integer(value.0.to_integer()));
            match whole.compare(value) {
                Ordering::Greater => whole.add(&Self::of(-1.0)),
                _ => whole,
            }
        };
        Some(match op {
            UnaryOp::Neg => self.neg(),
            UnaryOp::Sqr => self.mul(self),
            UnaryOp::Recip => self.recip()?,
            UnaryOp::Abs => Self(self.0.abs()),
            UnaryOp::Sign => Self(self.0.signum()),
            UnaryOp::Floor => floor(self),
            UnaryOp::Ceil => floor(&self.neg()).neg(),
            _ => panic!("{op:?} is not rational"),
        })
    }

    pub fn binary(&self, op: BinaryOp, other: &Self) -> Option<Self> {
        Some(match op {
            BinaryOp::Add => self.add(other),
            BinaryOp::Sub => self.add(&other.neg()),
            BinaryOp::Mul => self.mul(other),
            BinaryOp::Div => self.mul(&other.recip()?),
            BinaryOp::Min => std::cmp::min_by(self, other, |a, b| a.compare(b)).clone(),
            BinaryOp::Max => std::cmp::max_by(self, other, |a, b| a.compare(b)).clone(),
            _ => panic!("{op:?} is not rational"),
        })
    }

    /// Whether this lies in `target`, or with `is_square`, whether its root does.
    pub fn is_in(&self, target: &Interval, is_square: bool) -> bool {
        let against = |bound: f64| match bound {
            f64::INFINITY => Ordering::Less,
            f64::NEG_INFINITY => Ordering::Greater,
            _ if is_square => self.compare(&Self::of(bound).mul(&Self::of(bound.abs()))),
            _ => self.compare(&Self::of(bound)),
        };
        against(target.lo()).is_ge() && against(target.hi()).is_le()
    }
}

/// The members of an interval at which an algebraic operator can be extreme: its ends, 0, and
/// numbers smaller than any double on either side of 0.
pub fn landmarks<T: Scalar>(side: &Interval<T>) -> Vec<Exact> {
    let tiny = Exact::huge().recip().unwrap();
    let end = |bound: T, inward: Round| {
        let size = bound.abs().to_f64(Round::Down);
        let is_negative = bound.below_zero();
        let signed = |size: Exact| if is_negative { size.neg() } else { size };
        match size {
            f64::INFINITY => Some(signed(Exact::huge())),
            // An MPFR bound can be too extreme to write as a fraction.
            0.0 | f64::MAX => {
                let near = bound.to_f64(inward);
                let is_member = side.contains(&T::from_f64(near, side.precision(), inward));
                is_member.then(|| Exact::of(near))
            }
            _ => bound.to_rational().map(Exact),
        }
    };
    let mut points = Vec::from_iter(end(side.lo(), Round::Up));
    if !side.is_point() {
        points.extend(end(side.hi(), Round::Down));
    }
    if side.contains_zero() {
        points.push(Exact::of(0.0));
        points.extend((side.lo().to_f64(Round::Up) < 0.0).then(|| tiny.neg()));
        points.extend((side.hi().to_f64(Round::Down) > 0.0).then_some(tiny));
    }
    points
}

/// Whether a test passes at every choice of one value from each list.
pub fn at_every_point(lists: &[Vec<Exact>], mut test: impl FnMut(&[&Exact]) -> bool) -> bool {
    (0..lists.iter().map(Vec::len).product()).all(|mut index: usize| {
        let point = lists.iter().map(|list| {
            let value = &list[index % list.len()];
            index /= list.len();
            value
        });
        test(&point.collect::<Vec<_>>())
    })
}
