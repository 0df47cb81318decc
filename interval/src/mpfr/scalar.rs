//! The rounded operations of [`Mpfr`].

use std::cmp::Ordering;

use num_bigint::{BigInt, Sign};
use num_traits::{One, Zero};
use rug::float::{self, Constant};
use rug::integer::Order;
use rug::ops::Pow;
use rug::{Float, Integer};

use super::{Mpfr, mode};
use crate::Round::{self, Down, Up};
use crate::{Elementary, Rational, Scalar};

fn to_gmp(value: &BigInt) -> Integer {
    let magnitude = Integer::from_digits(&value.magnitude().to_u64_digits(), Order::Lsf);
    if value.sign() == Sign::Minus {
        -magnitude
    } else {
        magnitude
    }
}

impl Scalar for Mpfr {
    type Precision = u32;

    fn precision(&self) -> u32 {
        self.0.prec()
    }
    fn significand_bits(bits: u32) -> u32 {
        bits.clamp(Self::MIN_BITS, Self::MAX_BITS)
    }

    fn from_f64(value: f64, bits: u32, round: Round) -> Self {
        Self::rounded(bits, value, round)
    }
    fn from_rational(value: &Rational, bits: u32, round: Round) -> Self {
        let exact = |integer: &BigInt| {
            let integer = to_gmp(integer);
            Float::with_val(integer.significant_bits().max(1), integer)
        };
        Self::rounded(bits, &exact(value.numer()) / &exact(value.denom()), round)
    }
    fn to_f64(&self, round: Round) -> f64 {
        self.0.to_f64_round(mode(round))
    }
    fn to_rational(&self) -> Option<Rational> {
        let (digits, scale) = self.0.to_integer_exp()?;
        let Some(trailing_zeros) = digits.find_one(0) else {
            return Some(Rational::zero());
        };
        let sign = if digits < 0 { Sign::Minus } else { Sign::Plus };
        let odd = BigInt::new(sign, (digits >> trailing_zeros).to_digits(Order::Lsf));
        let scale = i64::from(scale) + i64::from(trailing_zeros);
        Some(Rational::new_raw(
            odd << scale.max(0),
            BigInt::one() << (-scale).max(0),
        ))
    }
    fn pi(bits: u32, round: Round) -> Self {
        Self::rounded(bits, Constant::Pi, round)
    }

    fn is_finite(&self) -> bool {
        self.0.is_finite()
    }
    fn is_nan(&self) -> bool {
        self.0.is_nan()
    }
    fn equals_zero(&self) -> bool {
        self.0.is_zero()
    }
    fn below_zero(&self) -> bool {
        self.0.cmp0() == Some(Ordering::Less)
    }
    fn above_zero(&self) -> bool {
        self.0.cmp0() == Some(Ordering::Greater)
    }

    fn negated(&self) -> Self {
        Self(-self.0.clone())
    }
    fn abs(&self) -> Self {
        self.changed(Float::abs_mut)
    }
    fn floor(&self) -> Self {
        self.changed(Float::floor_mut)
    }
    fn ceil(&self) -> Self {
        self.changed(Float::ceil_mut)
    }
    fn round_ties_away(&self) -> Self {
        self.changed(Float::round_mut)
    }
    fn round_ties_even(&self) -> Self {
        self.changed(Float::round_even_mut)
    }

    fn next_up(&self) -> Self {
        self.changed(Float::next_up)
    }
    fn next_down(&self) -> Self {
        self.changed(Float::next_down)
    }
    fn ordinal_midpoint(&self, other: &Self) -> Option<Self> {
        let bits = self.joint_precision(other);
        let (lo, hi) = if self < other {
            (self, other)
        } else {
            (other, self)
        };
        let (lo, hi) = (
            Self::rounded(bits, &lo.0, Down),
            Self::rounded(bits, &hi.0, Up),
        );
        let first = lo.next_up();
        if first.partial_cmp(&hi) != Some(Ordering::Less) {
            return None;
        }
        if lo.below_zero() {
            return Some(if hi.above_zero() {
                Self::zero_at(bits)
            } else {
                lo.negated().ordinal_midpoint(&hi.negated())?.negated()
            });
        }
        let middle = if hi.binade() - lo.binade() > 1 {
            Self(Float::with_val(bits, 0.5) << lo.binade().midpoint(hi.binade() + 1) as i32)
        } else {
            first.mean(&hi.next_down())
        };
        Some(middle.greater(&first).lesser(&hi.next_down()))
    }
    fn mean(&self, other: &Self) -> Self {
        let bits = self.joint_precision(other);
        let sum = Float::with_val(bits, &self.0 + &other.0);
        if sum.is_finite() {
            return Self(sum >> 1);
        }
        Self(Float::with_val(
            bits,
            &(self.0.clone() >> 1u32) + &(other.0.clone() >> 1u32),
        ))
    }

    fn add_round(&self, other: &Self, round: Round) -> Self {
        Self::rounded(self.joint_precision(other), &self.0 + &other.0, round)
    }
    fn sub_round(&self, other: &Self, round: Round) -> Self {
        Self::rounded(self.joint_precision(other), &self.0 - &other.0, round)
    }
    fn mul_round(&self, other: &Self, round: Round) -> Self {
        Self::rounded(self.joint_precision(other), &self.0 * &other.0, round)
    }
    fn div_round(&self, other: &Self, round: Round) -> Self {
        Self::rounded(self.joint_precision(other), &self.0 / &other.0, round)
    }
    fn sqrt_round(&self, round: Round) -> Self {
        Self::rounded(self.precision(), self.0.sqrt_ref(), round)
    }
    fn fma_round(&self, factor: &Self, addend: &Self, round: Round) -> Self {
        let bits = self.joint_precision(factor).max(addend.precision());
        Self::rounded(bits, self.0.mul_add_ref(&factor.0, &addend.0), round)
    }
    fn powi_round(&self, exponent: i32, round: Round) -> Self {
        Self::rounded(self.precision(), (&self.0).pow(exponent), round)
    }
    fn root_round(&self, degree: u32, round: Round) -> Self {
        Self::rounded(self.precision(), self.0.root_ref(degree), round)
    }
    fn hypot_round(&self, other: &Self, round: Round) -> Self {
        Self::rounded(
            self.joint_precision(other),
            self.0.hypot_ref(&other.0),
            round,
        )
    }

    fn apply(&self, function: Elementary, round: Round) -> Self {
        let periodic = matches!(
            function,
            Elementary::Sin | Elementary::Cos | Elementary::Tan
        );
        let in_place = match function {
            Elementary::Exp => Float::exp_round,
            Elementary::Exp2 => Float::exp2_round,
            Elementary::Exp10 => Float::exp10_round,
            Elementary::Ln => Float::ln_round,
            Elementary::Log2 => Float::log2_round,
            Elementary::Log10 => Float::log10_round,
            Elementary::Sin => Float::sin_round,
            Elementary::Cos => Float::cos_round,
            Elementary::Tan => Float::tan_round,
            Elementary::Asin => Float::asin_round,
            Elementary::Acos => Float::acos_round,
            Elementary::Atan => Float::atan_round,
            Elementary::Sinh => Float::sinh_round,
            Elementary::Cosh => Float::cosh_round,
            Elementary::Tanh => Float::tanh_round,
            Elementary::Asinh => Float::asinh_round,
            Elementary::Acosh => Float::acosh_round,
            Elementary::Atanh => Float::atanh_round,
        };
        if periodic && self.is_finite() && !self.is_reducible_angle() {
            let far = if function == Elementary::Tan {
                f64::INFINITY
            } else {
                1.0
            };
            return Self::from_f64(
                if round == Up { far } else { -far },
                self.precision(),
                round,
            );
        }
        self.changed(|value| {
            in_place(value, mode(round));
        })
    }
    fn pow_round(&self, exponent: &Self, round: Round) -> Self {
        Self::rounded(
            self.joint_precision(exponent),
            (&self.unsigned_zero()).pow(&exponent.0),
            round,
        )
    }
    fn atan2_round(&self, x: &Self, round: Round) -> Self {
        let bits = self.joint_precision(x);
        if self.equals_zero() && x.equals_zero() {
            return Self::from_f64(f64::NAN, bits, round);
        }
        Self::rounded(bits, self.unsigned_zero().atan2_ref(&x.0), round)
    }
    fn quarter_turns(&self) -> Option<u8> {
        if !(self.is_finite() && self.is_reducible_angle()) {
            return None;
        }
        if self.binade() <= 0 {
            return Some(if self.below_zero() { 7 } else { 0 });
        }
        // No such number is a multiple of π/2, so enough bits always decide.
        let mut bits = self.binade() as u32 + 64;
        loop {
            let [first, second] = [float::Round::Down, float::Round::Up].map(|mode| {
                let quarter = Float::with_val_round(bits, Constant::Pi, mode).0 >> 1u32;
                let outward = if (mode == float::Round::Down) == self.above_zero() {
                    Up
                } else {
                    Down
                };
                Float::with_val_round(bits, &self.0 / &quarter, self::mode(outward))
                    .0
                    .floor()
            });
            if first == second {
                return first.to_integer().map(|turns| turns.mod_u(8) as u8);
            }
            bits *= 2;
        }
    }
}
