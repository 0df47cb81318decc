//! What each operator does on intervals: its image, its domain and its reverse.

use geost_interval::{Interval, Scalar};

use crate::calculus::Algebra;
use crate::{BinaryOp, UnaryOp};

impl UnaryOp {
    /// Encloses the function at every member of `x` where it is defined.
    #[inline(always)]
    pub fn apply<T: Scalar>(self, x: &Interval<T>) -> Interval<T> {
        match self {
            Self::Neg => -x,
            Self::Sqr => x.sqr(),
            Self::Sqrt => x.sqrt(),
            Self::Abs => x.abs(),
            _ => self.apply_rare(x),
        }
    }

    /// Kept out of line, so that the loops over a tape stay small.
    #[inline(never)]
    fn apply_rare<T: Scalar>(self, x: &Interval<T>) -> Interval<T> {
        match self {
            Self::Neg | Self::Sqr | Self::Sqrt | Self::Abs => self.apply(x),
            Self::Recip => x.recip(),
            Self::Sign => x.sign(),
            Self::Floor => x.floor(),
            Self::Ceil => x.ceil(),
            Self::Exp => x.exp(),
            Self::Exp2 => x.exp2(),
            Self::Exp10 => x.exp10(),
            Self::Ln => x.ln(),
            Self::Log2 => x.log2(),
            Self::Log10 => x.log10(),
            Self::Sin => x.sin(),
            Self::Cos => x.cos(),
            Self::Tan => x.tan(),
            Self::Asin => x.asin(),
            Self::Acos => x.acos(),
            Self::Atan => x.atan(),
            Self::Sinh => x.sinh(),
            Self::Cosh => x.cosh(),
            Self::Tanh => x.tanh(),
            Self::Asinh => x.asinh(),
            Self::Acosh => x.acosh(),
            Self::Atanh => x.atanh(),
        }
    }

    /// Whether the function is defined at every member of `x`.
    pub fn is_defined_on<T: Scalar>(self, x: &Interval<T>) -> bool {
        let Some((lo, _)) = x.bounds() else {
            return true;
        };
        let one = || T::one_at(x.precision());
        match self {
            Self::Sqrt => !lo.below_zero(),
            Self::Recip => !x.contains_zero(),
            Self::Ln | Self::Log2 | Self::Log10 => lo.above_zero(),
            Self::Tan => x.tan().is_bounded(),
            Self::Asin | Self::Acos => x.mag() <= one(),
            Self::Atanh => x.mag() < one(),
            Self::Acosh => *lo >= one(),
            _ => self.is_total(),
        }
    }

    /// Narrows `x` to where the function is defined and can have a value in `z`.
    ///
    /// `z` must lie within the image of some interval, as [`apply`](Self::apply) encloses it.
    pub fn reverse<T: Scalar>(self, z: &Interval<T>, x: &Interval<T>) -> Interval<T> {
        // `z` lies within the enclosure of the image, so no inverse needs it clipped to a branch.
        x.intersection(&match self {
            Self::Neg => -z,
            Self::Sqr => z.sqr_rev(x),
            Self::Sqrt => z.sqr(),
            Self::Recip => z.powi_rev(-1, x),
            Self::Abs => z.abs_rev(x),
            Self::Sign => z.sign_rev(x),
            Self::Floor => z.floor_rev(x),
            Self::Ceil => z.ceil_rev(x),
            Self::Exp => z.ln(),
            Self::Exp2 => z.log2(),
            Self::Exp10 => z.log10(),
            Self::Ln => z.exp(),
            Self::Log2 => z.exp2(),
            Self::Log10 => z.exp10(),
            Self::Sin => z.sin_rev(x),
            Self::Cos => z.cos_rev(x),
            Self::Tan => z.tan_rev(x),
            Self::Asin => z.sin(),
            Self::Acos => z.cos(),
            Self::Atan => atan_reverse(z),
            Self::Sinh => z.asinh(),
            Self::Cosh => z.cosh_rev(x),
            Self::Tanh => z.atanh(),
            Self::Asinh => z.sinh(),
            Self::Acosh => z.cosh(),
            Self::Atanh => z.tanh(),
        })
    }
}

/// A bound rounded past a right angle would make `tan` give every real, and lose the other bound.
fn atan_reverse<T: Scalar>(z: &Interval<T>) -> Interval<T> {
    let right_angle = (Interval::pi(z.precision()) / z.integer(2)).lo();
    let inside = Interval::new(right_angle.negated(), right_angle.clone());
    let tan = |bound: T| Interval::point(bound.lesser(&inside.hi()).greater(&inside.lo())).tan();
    let lo = if z.lo() < inside.lo() {
        T::neg_infinity(z.precision())
    } else {
        tan(z.lo()).lo()
    };
    let hi = if z.hi() > right_angle {
        T::infinity(z.precision())
    } else {
        tan(z.hi()).hi()
    };
    Interval::new(lo, hi)
}

impl BinaryOp {
    /// Encloses the function at every pair of members where it is defined.
    #[inline(always)]
    pub fn apply<T: Scalar>(self, a: &Interval<T>, b: &Interval<T>) -> Interval<T> {
        match self {
            Self::Add => a + b,
            Self::Sub => a - b,
            Self::Mul => a * b,
            _ => self.apply_rare(a, b),
        }
    }

    #[inline(never)]
    fn apply_rare<T: Scalar>(self, a: &Interval<T>, b: &Interval<T>) -> Interval<T> {
        match self {
            Self::Add | Self::Sub | Self::Mul => self.apply(a, b),
            Self::Div => a / b,
            Self::Pow => a.pow(b),
            Self::Min => a.min(b),
            Self::Max => a.max(b),
            Self::Atan2 => a.atan2(b),
            Self::Hypot => a.hypot(b),
        }
    }

    /// Whether the function is defined at every pair of members.
    pub fn is_defined_on<T: Scalar>(self, a: &Interval<T>, b: &Interval<T>) -> bool {
        match self {
            _ if a.is_empty() || b.is_empty() => true,
            Self::Div => !b.contains_zero(),
            Self::Pow => a.lo().above_zero() || (a.lo().equals_zero() && b.lo().above_zero()),
            Self::Atan2 => !(a.contains_zero() && b.contains_zero()),
            _ => self.is_total(),
        }
    }

    /// Narrows `a` to where the function is defined and can have a value in `z`.
    pub fn reverse_left<T: Scalar>(
        self,
        z: &Interval<T>,
        a: &Interval<T>,
        b: &Interval<T>,
    ) -> Interval<T> {
        match self {
            Self::Add => a.intersection(&(z - b)),
            Self::Sub => a.intersection(&(z + b)),
            Self::Mul => z.mul_rev(b, a),
            Self::Div => a.intersection(&(z * b)),
            Self::Pow => z.pow_rev_base(b, a),
            Self::Min => z.min_rev(b, a),
            Self::Max => z.max_rev(b, a),
            Self::Atan2 => z.atan2_rev_y(b, a),
            Self::Hypot => z.hypot_rev(b, a),
        }
    }

    /// Narrows `b` in the same way.
    pub fn reverse_right<T: Scalar>(
        self,
        z: &Interval<T>,
        a: &Interval<T>,
        b: &Interval<T>,
    ) -> Interval<T> {
        match self {
            Self::Sub => b.intersection(&(a - z)),
            Self::Div => a.mul_rev(z, b),
            Self::Pow => z.pow_rev_exponent(a, b),
            Self::Atan2 => z.atan2_rev_x(a, b),
            Self::Add | Self::Mul | Self::Min | Self::Max | Self::Hypot => {
                self.reverse_left(z, b, a)
            }
        }
    }
}

impl<T: Scalar> Algebra for Interval<T> {
    #[inline]
    fn integer(&self, value: i32) -> Self {
        Self::from_f64_bounds(value.into(), value.into(), self.precision())
    }

    #[inline(always)]
    fn unary(&self, op: UnaryOp) -> Self {
        op.apply(self)
    }

    #[inline(always)]
    fn binary(&self, op: BinaryOp, right: &Self) -> Self {
        op.apply(self, right)
    }

    #[inline]
    fn power(&self, exponent: i32) -> Self {
        self.powi(exponent)
    }
}
