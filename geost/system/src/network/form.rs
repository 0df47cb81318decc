//! Linear forms over slots, with exact coefficients.

use std::collections::BTreeMap;

use geost_expr::exact::ratio;
use geost_interval::Rational;
use num_traits::{One, Signed, Zero};

/// The place of a node in a network, and of its range in a box.
pub(crate) type Slot = usize;

/// A constant plus multiples of slots. No multiple is zero.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct Form {
    pub terms: BTreeMap<Slot, Rational>,
    pub constant: Rational,
}

impl Form {
    pub fn of(factor: Rational, slot: Slot) -> Self {
        let mut form = Self::default();
        form.add_term(factor, slot);
        form
    }

    pub fn add_term(&mut self, factor: Rational, slot: Slot) {
        let sum = match self.terms.remove(&slot) {
            Some(old) => ratio::add(&old, &factor),
            None => factor,
        };
        if !sum.is_zero() {
            self.terms.insert(slot, sum);
        }
    }

    /// Adds `factor` times `other`.
    pub fn add(&mut self, factor: &Rational, other: &Self) {
        for (&slot, term) in &other.terms {
            self.add_term(ratio::mul(factor, term), slot);
        }
        self.constant = ratio::add(&self.constant, &ratio::mul(factor, &other.constant));
    }

    pub fn scaled(&self, factor: &Rational) -> Self {
        let mut form = Self::default();
        form.add(factor, self);
        form
    }

    /// A factor and the rest, so that forms which differ only in sign, or single terms which
    /// differ only in scale, have the same rest.
    pub fn normalized(self) -> (Rational, Self) {
        let factor = match self.terms.values().next() {
            Some(only) if self.terms.len() == 1 && self.constant.is_zero() => only.clone(),
            Some(first) if first.is_negative() => -Rational::one(),
            _ => return (Rational::one(), self),
        };
        let rest = self.scaled(&factor.recip());
        (factor, rest)
    }

    /// The slot, if the form is just that.
    pub fn as_slot(&self) -> Option<Slot> {
        let (&slot, factor) = self.terms.first_key_value()?;
        (self.terms.len() == 1 && factor.is_one() && self.constant.is_zero()).then_some(slot)
    }

    /// The length in bits of the longest coefficient.
    pub fn bits(&self) -> u64 {
        let length = |x: &Rational| x.numer().bits() + x.denom().bits();
        self.terms.values().map(length).max().unwrap_or(0)
    }
}
