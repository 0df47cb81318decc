//! Exact arithmetic on rationals and nested square roots.
//!
//! A number is `plain + factor·√radicand`, where all three hold only roots that come earlier in
//! the derived order. Roots may depend on each other, as √2 and √8 do, so forms are not unique;
//! signs are found by squaring, which does not need them to be.

use std::cmp::Ordering;
use std::sync::Arc;

use super::fraction::Fraction;
use crate::tuning::MOST_ROOTS;

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Surd {
    Fraction(Fraction),
    Extended(Arc<Extension>),
}

/// The radicand is positive. It is the first field so that it sorts after the roots inside it.
#[derive(Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Extension {
    radicand: Surd,
    plain: Surd,
    factor: Surd,
}

pub(super) const ZERO: Surd = Surd::Fraction(Fraction::ZERO);

impl Surd {
    fn extended(radicand: &Self, plain: Self, factor: Self) -> Self {
        if factor == ZERO {
            return plain;
        }
        Self::Extended(Arc::new(Extension {
            radicand: radicand.clone(),
            plain,
            factor,
        }))
    }

    fn radicand(&self) -> Option<&Self> {
        match self {
            Self::Fraction(_) => None,
            Self::Extended(extension) => Some(&extension.radicand),
        }
    }

    /// The plain part and the factor of a root that is no earlier than any in this number.
    fn over(&self, radicand: &Self) -> (&Self, &Self) {
        match self {
            Self::Extended(own) if own.radicand == *radicand => (&own.plain, &own.factor),
            _ => (self, &ZERO),
        }
    }

    /// Applies `simple` to two fractions, and otherwise `split` to both numbers over their last root.
    fn combine(
        &self,
        other: &Self,
        simple: fn(&Fraction, &Fraction) -> Fraction,
        split: impl FnOnce(&Self, (&Self, &Self), (&Self, &Self)) -> (Self, Self),
    ) -> Self {
        if let (Self::Fraction(a), Self::Fraction(b)) = (self, other) {
            return Self::Fraction(simple(a, b));
        }
        let radicand = self.radicand().max(other.radicand()).unwrap_or(&ZERO);
        let (plain, factor) = split(radicand, self.over(radicand), other.over(radicand));
        Self::extended(radicand, plain, factor)
    }

    pub(super) fn plus(&self, other: &Self) -> Self {
        match (self, other) {
            (&ZERO, rest) | (rest, &ZERO) => rest.clone(),
            _ => self.combine(other, Fraction::plus, |_, (a, b), (c, d)| {
                (a.plus(c), b.plus(d))
            }),
        }
    }

    pub(super) fn minus(&self, other: &Self) -> Self {
        self.plus(&other.negated())
    }

    pub(super) fn times(&self, other: &Self) -> Self {
        if *self == ZERO || *other == ZERO {
            return ZERO;
        }
        self.combine(other, Fraction::times, |radicand, (a, b), (c, d)| {
            (
                a.times(c).plus(&b.times(d).times(radicand)),
                a.times(d).plus(&b.times(c)),
            )
        })
    }

    pub(super) fn negated(&self) -> Self {
        match self {
            Self::Fraction(value) => Self::Fraction(value.negated()),
            Self::Extended(own) => {
                Self::extended(&own.radicand, own.plain.negated(), own.factor.negated())
            }
        }
    }

    /// `None` for zero.
    pub(super) fn reciprocal(&self) -> Option<Self> {
        let own = match self {
            Self::Fraction(value) => return value.reciprocal().map(Self::Fraction),
            Self::Extended(own) => own,
        };
        let norm = own.norm();
        if norm.sign().is_eq() {
            // Its two parts are equal, or cancel.
            return own
                .plain
                .plus(&own.plain)
                .reciprocal()
                .filter(|_| self.sign().is_ne());
        }
        let conjugate = Self::extended(&own.radicand, own.plain.clone(), own.factor.negated());
        Some(conjugate.times(&norm.reciprocal()?))
    }

    pub(super) fn root(&self) -> Option<Self> {
        if let Self::Fraction(value) = self
            && let Some(root) = value.root()
        {
            return Some(Self::Fraction(root));
        }
        match self.sign() {
            Ordering::Less => None,
            Ordering::Equal => Some(ZERO),
            Ordering::Greater => Some(Self::extended(self, ZERO, Self::Fraction(Fraction::ONE))),
        }
    }

    pub(super) fn sign(&self) -> Ordering {
        let own = match self {
            Self::Fraction(value) => return value.sign(),
            Self::Extended(own) => own,
        };
        match (own.plain.sign(), own.factor.sign()) {
            (Ordering::Equal, sign) | (sign, Ordering::Equal) => sign,
            (plain, factor) if plain == factor => plain,
            (Ordering::Greater, _) => own.norm().sign(),
            (Ordering::Less, _) => own.norm().sign().reverse(),
        }
    }

    /// Whether it holds few enough roots to go on with.
    pub(super) fn is_manageable(&self) -> bool {
        self.collect_roots(&mut Vec::new())
    }

    fn collect_roots<'a>(&'a self, roots: &mut Vec<&'a Self>) -> bool {
        let Self::Extended(own) = self else {
            return true;
        };
        let known = roots.contains(&&own.radicand);
        if !known {
            roots.push(&own.radicand);
        }
        roots.len() <= MOST_ROOTS
            && (known || own.radicand.collect_roots(roots))
            && own.plain.collect_roots(roots)
            && own.factor.collect_roots(roots)
    }
}

impl Extension {
    /// The number times its conjugate.
    fn norm(&self) -> Surd {
        let root_part = self.factor.times(&self.factor).times(&self.radicand);
        self.plain.times(&self.plain).minus(&root_part)
    }
}
