//! A multiset of parts.

use std::collections::BTreeMap;

/// How many copies of each object, by its index. No count is zero.
#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Parts(BTreeMap<usize, usize>);

impl FromIterator<(usize, usize)> for Parts {
    fn from_iter<I: IntoIterator<Item = (usize, usize)>>(counts: I) -> Self {
        let mut parts = Self::default();
        for (object, count) in counts.into_iter().filter(|&(_, count)| count > 0) {
            *parts.0.entry(object).or_default() += count;
        }
        parts
    }
}

impl Parts {
    /// Each object with its count.
    pub fn iter(&self) -> impl Iterator<Item = (usize, usize)> + Clone + '_ {
        self.0.iter().map(|(&object, &count)| (object, count))
    }

    pub fn count(&self, object: usize) -> usize {
        self.0.get(&object).copied().unwrap_or(0)
    }

    /// The number of copies in all.
    pub fn len(&self) -> usize {
        self.0.values().sum()
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    /// Their summed weight, given that of one copy of each object.
    pub fn weigh(&self, weights: &[f64]) -> f64 {
        let terms = self
            .iter()
            .map(|(object, count)| weights[object] * count as f64);
        terms.fold(0.0, |sum, term| sum + term)
    }

    /// How many times `other` goes into these.
    pub fn times(&self, other: &Self) -> usize {
        let each = other
            .iter()
            .map(|(object, count)| self.count(object) / count);
        each.min().unwrap_or(usize::MAX)
    }

    pub fn add(&mut self, other: &Self, times: usize) {
        for (object, count) in other.iter().filter(|_| times > 0) {
            *self.0.entry(object).or_default() += count * times;
        }
    }

    /// Takes out as much of `other` as there is.
    pub fn remove(&mut self, other: &Self, times: usize) {
        for (object, count) in other.iter() {
            match self.count(object).saturating_sub(count * times) {
                0 => self.0.remove(&object),
                left => self.0.insert(object, left),
            };
        }
    }

    pub fn plus(&self, other: &Self) -> Self {
        self.iter().chain(other.iter()).collect()
    }

    pub fn minus(&self, other: &Self) -> Self {
        let mut rest = self.clone();
        rest.remove(other, 1);
        rest
    }
}
