//! Enclosures of reals between two binary fractions of 62 bits, computed in integers alone.

use std::cmp::Ordering;
use std::ops::{Add, Mul, Neg, Sub};

use geost_interval::{Interval, Rational};
use num_bigint::BigInt;
use num_traits::{ToPrimitive, Zero};

const BITS: u32 = 62;
const UNIT: i64 = 1 << (BITS - 1);
const MOST_EXPONENT: i32 = 1 << 20;
const UP: bool = true;
const DOWN: bool = false;

/// `mantissa · 2^exponent`, where the mantissa is 0 or has exactly [`BITS`] bits; or an infinity.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Dyadic {
    mantissa: i64,
    exponent: i32,
}

impl Dyadic {
    pub const ZERO: Self = Self {
        mantissa: 0,
        exponent: 0,
    };
    const INFINITY: Self = Self {
        mantissa: UNIT,
        exponent: i32::MAX,
    };

    fn rounded(mantissa: i128, exponent: i32, up: bool) -> Self {
        if mantissa == 0 {
            return Self::ZERO;
        }
        let excess = (128 - mantissa.unsigned_abs().leading_zeros()) as i32 - BITS as i32;
        let kept = if excess > 0 {
            shifted(mantissa, excess as u32, up)
        } else {
            mantissa << -excess
        };
        let carry = i32::from(kept.unsigned_abs() >> BITS != 0);
        let (mantissa, exponent) = ((kept >> carry) as i64, exponent + excess + carry);
        let is_outward = up == (mantissa > 0);
        let extreme = |exponent| Self {
            mantissa: mantissa.signum() * UNIT,
            exponent,
        };
        match exponent {
            _ if exponent > MOST_EXPONENT => {
                extreme(if is_outward { i32::MAX } else { MOST_EXPONENT })
            }
            _ if exponent < -MOST_EXPONENT && is_outward => extreme(-MOST_EXPONENT),
            _ if exponent < -MOST_EXPONENT => Self::ZERO,
            _ => Self { mantissa, exponent },
        }
    }

    /// Exact. The value is not NaN.
    pub fn of(value: f64) -> Self {
        let (field, fraction) = (
            (value.to_bits() >> 52 & 0x7ff) as i32,
            value.to_bits() & ((1 << 52) - 1),
        );
        let magnitude = match field {
            0x7ff => Self::INFINITY,
            0 => Self::rounded(fraction.into(), -1074, UP),
            _ => Self::rounded((fraction | 1 << 52).into(), field - 1075, UP),
        };
        if value.is_sign_negative() {
            -magnitude
        } else {
            magnitude
        }
    }

    fn to_f64(self, up: bool) -> f64 {
        if self.mantissa < 0 {
            return -(-self).to_f64(!up);
        }
        // The place of the leading bit.
        match self.exponent.saturating_add(BITS as i32 - 1) {
            _ if self.mantissa == 0 => 0.0,
            1024.. if up || self.is_infinite() => f64::INFINITY,
            1024.. => f64::MAX,
            // A carry out of the fraction raises the exponent, as it should.
            place @ -1022.. => f64::from_bits(
                (((place + 1022) as u64) << 52)
                    + shifted(self.mantissa.into(), BITS - 53, up) as u64,
            ),
            _ => f64::from_bits(shifted(
                self.mantissa.into(),
                (-1074 - self.exponent).min(100) as u32,
                up,
            ) as u64),
        }
    }

    pub fn is_infinite(self) -> bool {
        self.exponent == i32::MAX
    }

    fn infinity(sign: i64) -> Self {
        if sign < 0 {
            -Self::INFINITY
        } else {
            Self::INFINITY
        }
    }

    /// Never asked of two opposite infinities.
    fn plus(self, other: Self, up: bool) -> Self {
        if self.mantissa == 0 || other.is_infinite() {
            return other;
        } else if other.mantissa == 0 || self.is_infinite() {
            return self;
        }
        let (large, small) = if self.exponent >= other.exponent {
            (self, other)
        } else {
            (other, self)
        };
        // A term below an eighth of the last place counts only by its sign.
        let (shift, small) = match large.exponent - small.exponent {
            shift @ ..=64 => (shift, small.mantissa),
            _ => (64, small.mantissa.signum()),
        };
        Self::rounded(
            (i128::from(large.mantissa) << shift) + i128::from(small),
            large.exponent - shift,
            up,
        )
    }

    /// Zero times an infinity is zero, as at the end of an interval.
    fn times(self, other: Self, up: bool) -> Self {
        if self.mantissa == 0 || other.mantissa == 0 {
            Self::ZERO
        } else if self.is_infinite() || other.is_infinite() {
            Self::infinity(self.mantissa ^ other.mantissa)
        } else {
            Self::rounded(
                i128::from(self.mantissa) * i128::from(other.mantissa),
                self.exponent + other.exponent,
                up,
            )
        }
    }

    /// The divisor is not negative, and zero stands for the limit from above.
    fn over(self, divisor: Self, up: bool) -> Self {
        if self.mantissa == 0 || divisor.is_infinite() {
            return Self::ZERO;
        } else if divisor.mantissa == 0 || self.is_infinite() {
            return Self::infinity(self.mantissa);
        }
        let (above, below) = (
            i128::from(self.mantissa) << 64,
            i128::from(divisor.mantissa),
        );
        let quotient = above.div_euclid(below) + i128::from(up && above % below != 0);
        Self::rounded(quotient, self.exponent - divisor.exponent - 64, up)
    }

    /// Of a number that is not negative.
    fn sqrt(self, up: bool) -> Self {
        if self.is_infinite() {
            return self;
        }
        let shift = 64 + (self.exponent & 1);
        let square = i128::from(self.mantissa) << shift;
        let root = square.isqrt();
        Self::rounded(
            root + i128::from(up && root * root != square),
            (self.exponent - shift) / 2,
            up,
        )
    }

    fn power(self, exponent: u32, up: bool) -> Self {
        if self.mantissa < 0 {
            let is_odd = exponent % 2 == 1;
            let magnitude = (-self).power(exponent, up != is_odd);
            return if is_odd { -magnitude } else { magnitude };
        }
        (0..32 - exponent.leading_zeros())
            .rev()
            .fold(Self::of(1.0), |power, bit| {
                let square = power.times(power, up);
                if exponent >> bit & 1 == 1 {
                    square.times(self, up)
                } else {
                    square
                }
            })
    }

    fn whole(self, up: bool) -> Self {
        match self.exponent {
            0.. => self,
            exponent => Self::rounded(
                shifted(self.mantissa.into(), exponent.unsigned_abs().min(100), up),
                0,
                up,
            ),
        }
    }
}

fn shifted(value: i128, bits: u32, up: bool) -> i128 {
    if up { -(-value >> bits) } else { value >> bits }
}

impl Neg for Dyadic {
    type Output = Self;

    fn neg(self) -> Self {
        Self {
            mantissa: -self.mantissa,
            ..self
        }
    }
}

impl Ord for Dyadic {
    fn cmp(&self, other: &Self) -> Ordering {
        let key = |value: &Self| {
            let sign = value.mantissa.signum();
            (sign, sign * i64::from(value.exponent), value.mantissa)
        };
        key(self).cmp(&key(other))
    }
}

impl PartialOrd for Dyadic {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

/// The reals from `lo` to `hi`. There is at least one.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Enclosure {
    pub lo: Dyadic,
    pub hi: Dyadic,
}

impl Enclosure {
    pub const ZERO: Self = Self {
        lo: Dyadic::ZERO,
        hi: Dyadic::ZERO,
    };

    pub fn between([lo, hi]: [f64; 2]) -> Self {
        Self {
            lo: Dyadic::of(lo),
            hi: Dyadic::of(hi),
        }
    }

    pub fn point(value: f64) -> Self {
        Self::between([value; 2])
    }

    pub fn of_rational(value: &Rational) -> Self {
        let shift = 100 + value.denom().bits() as i64 - value.numer().bits() as i64;
        let scaled = |integer: &BigInt, shift: i64| integer << shift.max(0) as usize;
        let (above, below) = (scaled(value.numer(), shift), scaled(value.denom(), -shift));
        let (Some(quotient), Ok(exponent @ -100_000_000..100_000_000)) =
            ((&above / &below).to_i128(), i32::try_from(-shift))
        else {
            return Self::between([f64::NEG_INFINITY, f64::INFINITY]);
        };
        let doubt = i128::from(!(above % below).is_zero());
        Self {
            lo: Dyadic::rounded(quotient - doubt, exponent, DOWN),
            hi: Dyadic::rounded(quotient + doubt, exponent, UP),
        }
    }

    pub fn of_interval(interval: Interval) -> Option<Self> {
        interval
            .non_empty()
            .map(|interval| Self::between([interval.lo(), interval.hi()]))
    }

    pub fn to_interval(self) -> Interval {
        Interval::new(self.lo.to_f64(DOWN), self.hi.to_f64(UP))
    }

    /// Whether all of it is less than all of `other`.
    pub fn is_below(self, other: Self) -> bool {
        self.hi < other.lo
    }

    pub fn abs(self) -> Self {
        Self {
            lo: self.lo.max(-self.hi).max(Dyadic::ZERO),
            hi: self.hi.max(-self.lo),
        }
    }

    pub fn least(self, other: Self) -> Self {
        Self {
            lo: self.lo.min(other.lo),
            hi: self.hi.min(other.hi),
        }
    }

    pub fn greatest(self, other: Self) -> Self {
        -(-self).least(-other)
    }

    pub fn floor(self) -> Self {
        Self {
            lo: self.lo.whole(DOWN),
            hi: self.hi.whole(DOWN),
        }
    }

    pub fn power(self, exponent: u32) -> Self {
        let base = if exponent.is_multiple_of(2) {
            self.abs()
        } else {
            self
        };
        Self {
            lo: base.lo.power(exponent, DOWN),
            hi: base.hi.power(exponent, UP),
        }
    }

    /// `None` where it is defined nowhere.
    pub fn sqrt(self) -> Option<Self> {
        (self.hi >= Dyadic::ZERO).then(|| Self {
            lo: self.lo.max(Dyadic::ZERO).sqrt(DOWN),
            hi: self.hi.sqrt(UP),
        })
    }

    /// `None` where it is defined nowhere.
    pub fn over(self, divisor: Self) -> Option<Self> {
        let zero = Dyadic::ZERO;
        if divisor == Self::ZERO {
            None
        } else if self == Self::ZERO {
            Some(self)
        } else if divisor.hi <= zero {
            (-self).over(-divisor)
        } else if divisor.lo < zero {
            Some(Self::between([f64::NEG_INFINITY, f64::INFINITY]))
        } else {
            Some(Self {
                lo: self.lo.over(
                    if self.lo >= zero {
                        divisor.hi
                    } else {
                        divisor.lo
                    },
                    DOWN,
                ),
                hi: self.hi.over(
                    if self.hi <= zero {
                        divisor.hi
                    } else {
                        divisor.lo
                    },
                    UP,
                ),
            })
        }
    }
}

impl Neg for Enclosure {
    type Output = Self;

    fn neg(self) -> Self {
        Self {
            lo: -self.hi,
            hi: -self.lo,
        }
    }
}

impl Add for Enclosure {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        Self {
            lo: self.lo.plus(other.lo, DOWN),
            hi: self.hi.plus(other.hi, UP),
        }
    }
}

impl Sub for Enclosure {
    type Output = Self;

    fn sub(self, other: Self) -> Self {
        self + -other
    }
}

impl Mul for Enclosure {
    type Output = Self;

    fn mul(self, other: Self) -> Self {
        let pairs = [
            (self.lo, other.lo),
            (self.lo, other.hi),
            (self.hi, other.lo),
            (self.hi, other.hi),
        ];
        let products = |up| pairs.map(|(first, second)| first.times(second, up));
        Self {
            lo: products(DOWN).into_iter().fold(Dyadic::INFINITY, Ord::min),
            hi: products(UP).into_iter().fold(-Dyadic::INFINITY, Ord::max),
        }
    }
}

impl std::iter::Sum for Enclosure {
    fn sum<I: Iterator<Item = Self>>(terms: I) -> Self {
        terms.fold(Self::ZERO, Add::add)
    }
}

#[cfg(test)]
mod tests {
    use num_traits::{Pow, Signed};
    use proptest::prelude::*;
    use proptest::test_runner::{Config, RngSeed};

    use super::*;

    fn exact(value: Dyadic) -> Rational {
        Rational::from_integer(value.mantissa.into())
            * Rational::from_integer(2.into()).pow(value.exponent)
    }

    /// It holds the value, and is hardly wider than its digits demand.
    fn is_tight(enclosure: Enclosure, value: &Rational) -> bool {
        let (lo, hi) = (exact(enclosure.lo), exact(enclosure.hi));
        lo <= *value
            && *value <= hi
            && (hi - lo) * Rational::from_integer((1i64 << 56).into()) <= value.abs()
    }

    fn any_number() -> impl Strategy<Value = f64> {
        let scaled =
            (any::<i64>(), -140..20).prop_map(|(whole, power)| whole as f64 * 2f64.powi(power));
        prop_oneof![
            scaled,
            (-9..9).prop_map(f64::from),
            Just(1.0f64.next_down()),
            Just(5e-324),
            Just(-f64::MAX)
        ]
    }

    proptest! {
        #![proptest_config(Config { cases: 300, rng_seed: RngSeed::Fixed(16), failure_persistence: None, ..Config::default() })]

        #[test]
        fn operations_hold_the_rational_result(a in any_number(), b in any_number(), power in 0..6u32) {
            let [x, y] = [a, b].map(Enclosure::point);
            let [p, q] = [a, b].map(|value| Rational::from_float(value).unwrap());
            prop_assert!(is_tight(x + y, &(&p + &q)) && is_tight(x * y, &(&p * &q)));
            prop_assert!(is_tight(x.power(power), &p.clone().pow(power)));
            prop_assert_eq!(exact(x.floor().lo), p.floor());
            prop_assert_eq!(x.is_below(y), p < q);
            prop_assert_eq!(x.over(y).is_some(), b != 0.0);
            if let Some(quotient) = x.over(y) {
                let value = &p / &q;
                prop_assert!(is_tight(quotient, &value) && is_tight(Enclosure::of_rational(&value), &value));
                prop_assert!(Interval::from_rational(&value, ()).is_subset(&quotient.to_interval()));
            }
            let root = x.abs().sqrt().unwrap();
            prop_assert!(exact(root.lo).pow(2u32) <= p.abs() && p.abs() <= exact(root.hi).pow(2u32));
            prop_assert_eq!(x.to_interval(), Interval::point(a));
        }

        #[test]
        fn wide_operands_give_what_doubles_give(ends in prop::array::uniform4(-3..4i32)) {
            let end = |rank: i32| [f64::NEG_INFINITY, -4.0, -0.5, 0.0, 0.5, 4.0, f64::INFINITY][(rank + 3) as usize];
            let [x, y] = [0, 2].map(|at| Interval::new(end(ends[at].min(ends[at + 1]).min(2)), end(ends[at].max(ends[at + 1]).max(-2))));
            let [p, q] = [x, y].map(|interval| Enclosure::of_interval(interval).unwrap());
            prop_assert_eq!([p - q, p * q, p.power(2), p.power(3)].map(Enclosure::to_interval), [x - y, x * y, x.sqr(), x.powi(3)]);
            prop_assert_eq!(p.over(q).map(Enclosure::to_interval), (x / y).non_empty());
        }
    }
}
