//! Exact sums of square roots and powers of pi, such as `(sqrt(6) - sqrt(2))/4` and `pi/6`.

use num_bigint::BigInt;
use num_traits::{One, Signed, ToPrimitive, Zero};

use super::bounds::Bounds;
use super::ratio::{self, integer};
use super::series::pi;
use crate::Rational;

const MAX_TERMS: usize = 8;
const MAX_BITS: u64 = 1 << 15;
const MAX_PI_POWER: i32 = 64;

/// `coefficient * sqrt(radicand) * pi^pi_power`. The radicand is 1, or positive and not a square.
#[derive(Clone, Debug)]
struct Term {
    coefficient: Rational,
    radicand: BigInt,
    pi_power: i32,
}

/// A sum of terms that are not 0, no two of which have a rational ratio.
///
/// Such square roots are linearly independent over the rationals, and pi is transcendental. So a
/// sum is 0 only if it has no terms. Operations give `None` where the result has no such form, or
/// is too long.
#[derive(Clone, Debug, Default)]
pub(super) struct Surd(Vec<Term>);

impl Surd {
    pub fn rational(value: Rational) -> Self {
        let term = Term {
            coefficient: value,
            radicand: BigInt::one(),
            pi_power: 0,
        };
        Self(if term.coefficient.is_zero() {
            Vec::new()
        } else {
            vec![term]
        })
    }

    pub fn times_pi(multiple: Rational) -> Self {
        Self(
            Self::rational(multiple)
                .0
                .into_iter()
                .map(|term| Term {
                    pi_power: 1,
                    ..term
                })
                .collect(),
        )
    }

    /// The rational `q` such that this is `q * pi^pi_power`.
    pub fn coefficient_of(&self, pi_power: i32) -> Option<Rational> {
        match &self.0[..] {
            [] => Some(Rational::zero()),
            [only] if only.radicand.is_one() && only.pi_power == pi_power => {
                Some(only.coefficient.clone())
            }
            _ => None,
        }
    }

    pub fn is_zero(&self) -> bool {
        self.0.is_empty()
    }

    pub fn has_pi(&self) -> bool {
        self.0.iter().any(|term| term.pi_power != 0)
    }

    /// Adds a term whose radicand is any positive integer.
    fn plus_term(mut self, mut term: Term) -> Option<Self> {
        let whole_root = |square: BigInt| ratio::root(&integer(square), 2);
        let too_long = ratio::size(&term.coefficient).max(term.radicand.bits()) > MAX_BITS;
        if too_long || term.pi_power.abs() > MAX_PI_POWER {
            return None;
        }
        if let Some(root) = whole_root(term.radicand.clone()) {
            (term.coefficient, term.radicand) =
                (ratio::mul(&term.coefficient, &root), BigInt::one());
        }
        // sqrt(a) is sqrt(a*b)/b times sqrt(b).
        let like = self
            .0
            .iter_mut()
            .filter(|old| old.pi_power == term.pi_power)
            .find_map(|old| {
                let root = whole_root(&term.radicand * &old.radicand)?;
                Some((ratio::div(&root, &integer(old.radicand.clone()))?, old))
            });
        match like {
            Some((scale, old)) => {
                old.coefficient =
                    ratio::add(&old.coefficient, &ratio::mul(&term.coefficient, &scale))
            }
            None => self.0.push(term),
        }
        self.0.retain(|term| !term.coefficient.is_zero());
        let short = self
            .0
            .iter()
            .all(|term| ratio::size(&term.coefficient) <= MAX_BITS);
        (short && self.0.len() <= MAX_TERMS).then_some(self)
    }

    pub fn neg(&self) -> Self {
        Self(
            self.0
                .iter()
                .map(|term| Term {
                    coefficient: -&term.coefficient,
                    ..term.clone()
                })
                .collect(),
        )
    }

    pub fn add(&self, other: &Self) -> Option<Self> {
        other
            .0
            .iter()
            .cloned()
            .try_fold(self.clone(), Self::plus_term)
    }

    pub fn sub(&self, other: &Self) -> Option<Self> {
        self.add(&other.neg())
    }

    pub fn mul(&self, other: &Self) -> Option<Self> {
        let mut pairs = self
            .0
            .iter()
            .flat_map(|a| other.0.iter().map(move |b| (a, b)));
        pairs.try_fold(Self::default(), |sum, (a, b)| {
            let common = ratio::gcd(&a.radicand, &b.radicand);
            sum.plus_term(Term {
                radicand: (&a.radicand / &common) * (&b.radicand / &common),
                coefficient: ratio::mul(
                    &ratio::mul(&a.coefficient, &b.coefficient),
                    &integer(common),
                ),
                pi_power: a.pi_power + b.pi_power,
            })
        })
    }

    pub fn recip(&self) -> Option<Self> {
        match &self.0[..] {
            [only] => Self::default().plus_term(Term {
                coefficient: ratio::mul(&only.coefficient, &integer(only.radicand.clone())).recip(),
                radicand: only.radicand.clone(),
                pi_power: -only.pi_power,
            }),
            // Times its conjugate, this has a single term.
            [first, second] if first.pi_power == second.pi_power => {
                let conjugate = Self(vec![first.clone()]).sub(&Self(vec![second.clone()]))?;
                conjugate.mul(&self.mul(&conjugate)?.recip()?)
            }
            _ => None,
        }
    }

    pub fn powi(&self, exponent: i32) -> Option<Self> {
        let base = if exponent < 0 {
            self.recip()?
        } else {
            self.clone()
        };
        let count = exponent.unsigned_abs();
        let mut places = (0..u32::BITS - count.leading_zeros()).rev();
        places.try_fold(Self::rational(Rational::one()), |power, place| {
            let square = power.mul(&power)?;
            if count >> place & 1 == 1 {
                square.mul(&base)
            } else {
                Some(square)
            }
        })
    }

    pub fn sqrt(&self) -> Option<Self> {
        match &self.0[..] {
            [] => Some(self.clone()),
            [
                Term {
                    coefficient,
                    radicand,
                    pi_power,
                },
            ] if radicand.is_one() && pi_power % 2 == 0 && coefficient.is_positive() => {
                Self::default().plus_term(Term {
                    coefficient: integer(coefficient.denom().clone()).recip(),
                    radicand: coefficient.numer() * coefficient.denom(),
                    pi_power: pi_power / 2,
                })
            }
            _ => None,
        }
    }

    /// The sine of so many twelfths of pi.
    pub fn sin_of_twelfths(twelfths: i32) -> Self {
        // In quarters, the multiples of the square roots of 1, 2, 3 and 6.
        const FIRST_QUADRANT: [[i32; 4]; 7] = [
            [0; 4],
            [0, -1, 0, 1],
            [2, 0, 0, 0],
            [0, 2, 0, 0],
            [0, 0, 2, 0],
            [0, 1, 0, 1],
            [4, 0, 0, 0],
        ];
        let (within, sign) = (
            twelfths.rem_euclid(12),
            if twelfths.rem_euclid(24) < 12 { 1 } else { -1 },
        );
        let quarters = FIRST_QUADRANT[within.min(12 - within) as usize];
        let terms = quarters
            .into_iter()
            .zip([1, 2, 3, 6])
            .filter(|pair| pair.0 != 0)
            .map(|(count, radicand)| Term {
                coefficient: ratio::reduced((sign * count).into(), 4.into()),
                radicand: radicand.into(),
                pi_power: 0,
            });
        Self(terms.collect())
    }

    /// This angle in twelfths of pi, modulo a turn, if it is a whole number of them.
    pub fn as_twelfths(&self) -> Option<i32> {
        let twelfths = ratio::mul(&self.coefficient_of(1)?, &integer(12));
        twelfths
            .is_integer()
            .then(|| (twelfths.numer() % 24i32).to_i32())?
    }

    pub fn bounds(&self, bits: u32) -> Option<Bounds> {
        let pi = self.has_pi().then(|| pi(bits));
        self.0.iter().try_fold(
            Bounds::from_rational(&Rational::zero(), bits),
            |sum, term| {
                let algebraic = Bounds::from_rational(&term.coefficient, bits)
                    .mul(&sum.integer(term.radicand.clone()).sqrt());
                Some(sum.add(&match &pi {
                    Some(pi) => algebraic.mul(&pi.powi(term.pi_power)?),
                    None => algebraic,
                }))
            },
        )
    }
}
