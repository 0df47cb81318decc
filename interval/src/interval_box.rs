//! Boxes: one interval for each dimension.

use std::ops::{Deref, DerefMut};

use crate::{Interval, Scalar};

/// A product of intervals. It dereferences to the slice of its sides.
///
/// Boxes of different dimensions share no point.
#[derive(Clone)]
pub struct IntervalBox<T = f64>(Vec<Interval<T>>);

impl<T: Scalar> IntervalBox<T> {
    /// The box with these sides.
    pub fn new(sides: impl Into<Vec<Interval<T>>>) -> Self {
        Self(sides.into())
    }

    /// The box that holds one point.
    pub fn point(coordinates: &[T]) -> Self {
        coordinates.iter().cloned().map(Interval::point).collect()
    }

    /// The whole space.
    pub fn entire(dimension: usize, precision: T::Precision) -> Self {
        Self(vec![Interval::entire(precision); dimension])
    }

    /// The number of sides.
    pub fn dimension(&self) -> usize {
        self.0.len()
    }

    /// Whether it holds no point, which is when some side is empty.
    pub fn is_empty(&self) -> bool {
        self.iter().any(Interval::is_empty)
    }

    /// Whether it holds a point.
    pub fn contains(&self, point: &[T]) -> bool {
        self.len() == point.len() && self.iter().zip(point).all(|(side, x)| side.contains(x))
    }

    /// Whether every point is in `other`.
    pub fn is_subset(&self, other: &[Interval<T>]) -> bool {
        self.all_sides(other, Interval::is_subset) || self.is_empty()
    }

    /// Whether they share no point.
    pub fn is_disjoint(&self, other: &[Interval<T>]) -> bool {
        !self.all_sides(other, |a, b| !a.is_disjoint(b))
    }

    /// The common points. If the dimensions differ, every side is empty.
    pub fn intersection(&self, other: &[Interval<T>]) -> Self {
        if self.len() != other.len() {
            return self
                .iter()
                .chain(other)
                .take(self.len().max(1))
                .map(Interval::emptied)
                .collect();
        }
        self.iter()
            .zip(other)
            .map(|(a, b)| a.intersection(b))
            .collect()
    }

    /// The least box that holds both. If the dimensions differ, the extra sides are kept.
    pub fn hull(&self, other: &[Interval<T>]) -> Self {
        if other.iter().any(Interval::is_empty) {
            return self.clone();
        }
        if self.is_empty() {
            return Self::new(other);
        }
        let extra = self
            .iter()
            .skip(other.len())
            .chain(other.iter().skip(self.len()));
        self.iter()
            .zip(other)
            .map(|(a, b)| a.hull(b))
            .chain(extra.cloned())
            .collect()
    }

    /// The midpoint of each side.
    pub fn mid(&self) -> Vec<T> {
        self.iter().map(Interval::mid).collect()
    }

    /// The index of the first of the widest sides. `None` if the box is empty or has no sides.
    pub fn widest_side(&self) -> Option<usize> {
        let widths = self.iter().map(Interval::width).enumerate();
        let widest = widths.reduce(|best, next| if next.1 > best.1 { next } else { best })?;
        (!self.is_empty()).then_some(widest.0)
    }

    /// The two halves along one side. `None` if there is no such side, or it cannot be split.
    pub fn bisect(&self, side: usize) -> Option<(Self, Self)> {
        let (mut lower, mut upper) = (self.clone(), self.clone());
        (lower[side], upper[side]) = self.get(side)?.bisect()?;
        Some((lower, upper))
    }

    fn all_sides(
        &self,
        other: &[Interval<T>],
        test: impl Fn(&Interval<T>, &Interval<T>) -> bool,
    ) -> bool {
        self.len() == other.len() && self.iter().zip(other).all(|(a, b)| test(a, b))
    }
}

impl<T: Scalar> PartialEq for IntervalBox<T> {
    /// Equality side by side.
    fn eq(&self, other: &Self) -> bool {
        self.0 == other.0
    }
}

impl<T: Scalar> Eq for IntervalBox<T> {}

impl<T: Scalar> std::fmt::Debug for IntervalBox<T> {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        self.0.fmt(formatter)
    }
}

impl<T> Deref for IntervalBox<T> {
    type Target = [Interval<T>];
    #[inline]
    fn deref(&self) -> &Self::Target {
        &self.0
    }
}

impl<T> DerefMut for IntervalBox<T> {
    #[inline]
    fn deref_mut(&mut self) -> &mut Self::Target {
        &mut self.0
    }
}

impl<T> FromIterator<Interval<T>> for IntervalBox<T> {
    fn from_iter<I: IntoIterator<Item = Interval<T>>>(sides: I) -> Self {
        Self(sides.into_iter().collect())
    }
}

impl<T> From<Vec<Interval<T>>> for IntervalBox<T> {
    fn from(sides: Vec<Interval<T>>) -> Self {
        Self(sides)
    }
}

impl<T> From<IntervalBox<T>> for Vec<Interval<T>> {
    fn from(sides: IntervalBox<T>) -> Self {
        sides.0
    }
}

impl<'a, T> IntoIterator for &'a IntervalBox<T> {
    type Item = &'a Interval<T>;
    type IntoIter = std::slice::Iter<'a, Interval<T>>;
    fn into_iter(self) -> Self::IntoIter {
        self.0.iter()
    }
}
