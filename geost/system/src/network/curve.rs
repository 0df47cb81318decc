//! Functions of one real, and the lines that bound them.

use geost_expr::UnaryOp;
use geost_interval::{Interval, Round, Scalar};

/// A function of one slot.
#[derive(Clone, Debug)]
pub(crate) enum Curve<T: Scalar> {
    Unary(UnaryOp),
    Powi(i32),
    /// A real power with a constant exponent.
    Power(Interval<T>),
    /// `x ln x`, which is bounded near zero though its factors are not.
    Entropy,
}

/// The function, less `slope` times its operand, lies in `offset`.
pub(super) struct Line<T> {
    pub slope: T,
    pub offset: Interval<T>,
}

fn number<T: Scalar>(value: f64, like: &Interval<T>) -> Interval<T> {
    Interval::from_f64_bounds(value, value, like.precision())
}

/// It falls from 0 to its least value, `-1/e` at `1/e`, and then rises.
fn entropy<T: Scalar>(x: &Interval<T>) -> Interval<T> {
    if !x.hi().above_zero() {
        return Interval::empty(x.precision());
    }
    let at = |end: T| match Interval::point(end.clone()) {
        _ if !end.above_zero() => number(0.0, x),
        _ if !end.is_finite() => {
            Interval::at_least(T::from_f64(f64::MAX, x.precision(), Round::Down))
        }
        end => end.ln() * end,
    };
    let (ends, turn) = (at(x.lo()).hull(&at(x.hi())), number(-1.0, x).exp());
    if x.is_disjoint(&turn) {
        ends
    } else {
        ends.hull(&-turn)
    }
}

impl<T: Scalar> Curve<T> {
    #[inline(always)]
    pub fn apply(&self, x: &Interval<T>) -> Interval<T> {
        match self {
            Self::Powi(2) => x.sqr(),
            Self::Powi(-1) => x.recip(),
            Self::Powi(exponent) => x.powi(*exponent),
            Self::Unary(op) => op.apply(x),
            Self::Power(exponent) => x.pow(exponent),
            Self::Entropy => entropy(x),
        }
    }

    /// Narrows `x` to where the function is defined and can have a value in `z`.
    #[inline(always)]
    pub fn reverse(&self, z: &Interval<T>, x: &Interval<T>) -> Interval<T> {
        match self {
            Self::Powi(2) => z.sqr_rev(x),
            Self::Powi(-1) => number(1.0, x).mul_rev(z, x),
            Self::Powi(exponent) => z.powi_rev(*exponent, x),
            Self::Unary(op) => op.reverse(z, x),
            Self::Power(exponent) => z.pow_rev_base(exponent, x),
            Self::Entropy => z.mul_rev(&x.ln(), x),
        }
    }

    /// The first derivative at a point where the function has this `value`. For `abs` at 0 it is
    /// a subgradient.
    fn slope(&self, x: &Interval<T>, value: &Interval<T>) -> Option<Interval<T>> {
        use UnaryOp::*;
        let k = |value| number(value, x);
        Some(match self {
            Self::Powi(2) => x + x,
            Self::Powi(n) => k(f64::from(*n)) * x.powi(n.checked_sub(1)?),
            Self::Entropy => x.ln() + k(1.0),
            Self::Power(p) => p * x.pow(&(p - k(1.0))),
            Self::Unary(op) => match op {
                Sqrt => (value + value).recip(),
                Abs => x.sign(),
                Exp => value.clone(),
                Exp2 => k(2.0).ln() * value,
                Exp10 => k(10.0).ln() * value,
                Ln => x.recip(),
                Log2 => (k(2.0).ln() * x).recip(),
                Log10 => (k(10.0).ln() * x).recip(),
                Sin => x.cos(),
                Cos => -x.sin(),
                Tan => k(1.0) + value.sqr(),
                Asin => (k(1.0) - x.sqr()).sqrt().recip(),
                Acos => -(k(1.0) - x.sqr()).sqrt().recip(),
                Atan => (k(1.0) + x.sqr()).recip(),
                Sinh => x.cosh(),
                Cosh => x.sinh(),
                Tanh => k(1.0) - value.sqr(),
                Asinh => (k(1.0) + x.sqr()).sqrt().recip(),
                Acosh => (x.sqr() - k(1.0)).sqrt().recip(),
                Atanh => (k(1.0) - x.sqr()).recip(),
                _ => return None,
            },
        })
    }

    /// Encloses the second derivative on `x`. `None` unless Taylor's formula holds between any two
    /// points of `x` at which the function is defined: not across a pole or a jump.
    pub(super) fn curvature(&self, x: &Interval<T>) -> Option<Interval<T>> {
        use UnaryOp::*;
        let k = |value| number(value, x);
        let crosses_zero = x.lo().below_zero() && x.hi().above_zero();
        let cubed_root = |inner: Interval<T>| inner.sqrt().powi(3);
        let curvature = match self {
            Self::Powi(2) => k(2.0),
            Self::Powi(..0) if crosses_zero => return None,
            Self::Powi(n) => k(f64::from(*n)) * k(f64::from(*n) - 1.0) * x.powi(n.checked_sub(2)?),
            Self::Entropy => x.abs().recip(),
            Self::Power(p) => p * (p - k(1.0)) * x.pow(&(p - k(2.0))),
            Self::Unary(op) => match op {
                Sqrt => k(-0.25) / cubed_root(x.clone()),
                Abs => Interval::at_least(T::zero_at(x.precision())),
                Exp | Sinh | Cosh => op.apply(x),
                Exp2 => k(2.0).ln().sqr() * x.exp2(),
                Exp10 => k(10.0).ln().sqr() * x.exp10(),
                Ln => -x.sqr().recip(),
                Log2 => -(k(2.0).ln() * x.sqr()).recip(),
                Log10 => -(k(10.0).ln() * x.sqr()).recip(),
                Sin | Cos => -op.apply(x),
                Tan => {
                    let tan = Some(x.tan()).filter(Interval::is_bounded)?;
                    k(2.0) * (tan.powi(3) + tan)
                }
                Asin => x / cubed_root(k(1.0) - x.sqr()),
                Acos => -x / cubed_root(k(1.0) - x.sqr()),
                Atan => k(-2.0) * x / (k(1.0) + x.sqr()).sqr(),
                Tanh => k(-2.0) * x.tanh() / x.cosh().sqr(),
                Asinh => -x / cubed_root(k(1.0) + x.sqr()),
                Acosh => -x / cubed_root(x.sqr() - k(1.0)),
                Atanh => k(2.0) * x / (k(1.0) - x.sqr()).sqr(),
                _ => return None,
            },
        };
        curvature.non_empty()
    }

    /// The tangent at a point of `x`, with Taylor's remainder.
    pub(super) fn tangent(
        &self,
        x: &Interval<T>,
        curvature: &Interval<T>,
        at: T,
    ) -> Option<Line<T>> {
        let at = Interval::point(at);
        let value = self.apply(&at);
        let exact = self.slope(&at, &value).filter(Interval::is_bounded)?;
        let step = x - &at;
        // On a half-line, the slope must err to the side on which the tangent lies.
        let is_low = step.lo().below_zero() == curvature.lo().below_zero();
        let slope = Interval::point(if is_low { exact.lo() } else { exact.hi() });
        let remainder = (exact - &slope) * &step + number(0.5, x) * curvature * step.sqr();
        Some(Line {
            offset: (value - &slope * at + remainder).non_empty()?,
            slope: slope.lo(),
        })
    }

    /// The chord over `x`, with the error of linear interpolation.
    pub(super) fn chord(&self, x: &Interval<T>, curvature: &Interval<T>) -> Option<Line<T>> {
        let ends = [x.lo(), x.hi()].map(Interval::point);
        let values = ends.each_ref().map(|end| self.apply(end));
        let length = &ends[1] - &ends[0];
        let slope = Some((&values[1] - &values[0]) / &length).filter(Interval::is_bounded)?;
        let slope = Interval::point(slope.non_empty()?.mid());
        let [first, last] = [0, 1].map(|end| &values[end] - &slope * &ends[end]);
        let sag = length.sqr() * Interval::from_f64_bounds(0.0, 0.125, x.precision());
        Some(Line {
            offset: (first.hull(&last) - curvature * sag).non_empty()?,
            slope: slope.lo(),
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_line_holds_its_curve() {
        let unary = UnaryOp::ALL.iter().map(|&op| Curve::Unary(op));
        let powers = [0.3, 1.5, 2.5, -0.7].map(|p| Curve::Power(Interval::point(p)));
        let ends = [
            -3.0, -1.0, -0.9, -0.8, 0.0, 0.3, 0.31, 1.0, 1.4, 1.5, 1.7, 4.0,
        ];
        let mut checked = 0;
        for curve in unary
            .chain((-3..6).map(Curve::Powi))
            .chain(powers)
            .chain([Curve::Entropy])
        {
            for (&lo, &hi) in ends
                .iter()
                .flat_map(|lo| ends.iter().map(move |hi| (lo, hi)))
            {
                let x = Interval::new(lo, hi);
                let Some(curvature) = curve.curvature(&x).filter(|_| lo < hi) else {
                    continue;
                };
                let tangents = [lo, x.mid(), hi].map(|at| curve.tangent(&x, &curvature, at));
                let lines = tangents.into_iter().chain([curve.chord(&x, &curvature)]);
                for line in lines.flatten() {
                    for step in 0..=16 {
                        let at = Interval::point((lo + (hi - lo) * f64::from(step) / 16.0).min(hi));
                        let rest = curve.apply(&at) - Interval::point(line.slope) * at;
                        let holds = rest.is_empty() || !rest.is_disjoint(&line.offset);
                        assert!(holds, "{curve:?} on {x:?} at {at:?}");
                        checked += 1;
                    }
                }
            }
        }
        assert!(checked > 50_000);
    }
}
