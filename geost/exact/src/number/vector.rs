//! Points and directions in any dimension.

use std::borrow::Borrow;
use std::ops::{Add, Deref, DerefMut, Neg, Sub};

use smallvec::SmallVec;

use super::Real;

/// Coordinates in doubles, fit to propose and to report.
pub type Floats = SmallVec<[f64; 3]>;

pub fn dot(first: &[f64], second: &[f64]) -> f64 {
    first.iter().zip(second).map(|(a, b)| a * b).sum()
}

pub fn length(vector: &[f64]) -> f64 {
    dot(vector, vector).sqrt()
}

/// A point or a direction with exact coordinates.
#[derive(Clone, Debug, Default)]
pub struct Vector(SmallVec<[Real; 3]>);

impl Vector {
    /// The origin.
    pub fn zero(dimensions: usize) -> Self {
        (0..dimensions).map(|_| Real::ZERO).collect()
    }

    /// `length` along one axis.
    pub(crate) fn along(axis: usize, length: Real, dimensions: usize) -> Self {
        let mut vector = Self::zero(dimensions);
        vector[axis] = length;
        vector
    }

    pub(crate) fn planar(x: Real, y: Real) -> Self {
        Self(SmallVec::from_buf_and_len([x, y, Real::ZERO], 2))
    }

    pub(crate) fn of_doubles(coordinates: &[f64]) -> Self {
        coordinates.iter().map(|&value| Real::from(value)).collect()
    }

    pub(crate) fn map(&self, change: impl FnMut(&Real) -> Real) -> Self {
        self.iter().map(change).collect()
    }

    pub(crate) fn zip(&self, other: &Self, join: impl Fn(&Real, &Real) -> Real) -> Self {
        self.iter()
            .zip(other.iter())
            .map(|(a, b)| join(a, b))
            .collect()
    }

    pub(crate) fn without(&self, axis: usize) -> Self {
        let mut rest = self.clone();
        rest.0.remove(axis);
        rest
    }

    pub(crate) fn scaled(&self, factor: &Real) -> Self {
        self.map(|value| value * factor)
    }

    pub(crate) fn dot(&self, other: &Self) -> Real {
        self.iter().zip(other.iter()).map(|(a, b)| a * b).sum()
    }

    pub(crate) fn squared_length(&self) -> Real {
        self.iter().map(Real::square).sum()
    }

    /// The Euclidean norm.
    pub fn length(&self) -> Real {
        let mut entries = self.iter().filter(|value| !value.is_evidently_zero());
        match (entries.next(), entries.next()) {
            (Some(only), None) => only.abs(),
            _ => self.squared_length().sqrt(),
        }
    }

    /// In the plane: positive when `other` points to the left of this.
    pub(crate) fn cross(&self, other: &Self) -> Real {
        &self[0] * &other[1] - &self[1] * &other[0]
    }

    /// In the plane: a quarter turn counter-clockwise.
    pub(crate) fn leftward(&self) -> Self {
        Self::planar(-&self[1], self[0].clone())
    }

    pub(crate) fn rough(&self) -> Self {
        self.map(Real::rough)
    }

    /// The coordinates in doubles.
    pub fn approximate(&self) -> Floats {
        self.iter().map(Real::approximate).collect()
    }
}

impl FromIterator<Real> for Vector {
    fn from_iter<Entries: IntoIterator<Item = Real>>(entries: Entries) -> Self {
        Self(entries.into_iter().collect())
    }
}

impl Deref for Vector {
    type Target = [Real];

    #[inline]
    fn deref(&self) -> &[Real] {
        &self.0
    }
}

impl DerefMut for Vector {
    fn deref_mut(&mut self) -> &mut [Real] {
        &mut self.0
    }
}

impl Neg for &Vector {
    type Output = Vector;

    fn neg(self) -> Vector {
        self.map(|value| -value)
    }
}

macro_rules! operators {
    ($($trait:ident $method:ident $type:ty,)*) => {$(
        impl<Other: Borrow<Vector>> $trait<Other> for $type {
            type Output = Vector;

            fn $method(self, other: Other) -> Vector {
                self.zip(other.borrow(), |a, b| a.$method(b))
            }
        }
    )*};
}
operators!(Add add Vector, Add add &Vector, Sub sub Vector, Sub sub &Vector,);
