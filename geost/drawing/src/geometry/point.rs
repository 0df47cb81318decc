//! Points, affine maps and bounding boxes.

use std::ops::{Add, Mul, Neg, Sub};

use rstar::AABB;

use crate::tuning::ROUND;

/// A point, or a vector.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct Point {
    pub x: f64,
    pub y: f64,
}

impl Point {
    pub(crate) const ZERO: Self = Self::new(0.0, 0.0);

    pub(crate) const fn new(x: f64, y: f64) -> Self {
        Self { x, y }
    }

    pub(crate) fn polar(radians: f64) -> Self {
        Self::new(radians.cos(), radians.sin())
    }

    /// Exact at quarter turns.
    pub(crate) fn bearing(degrees: f64) -> Self {
        match degrees.rem_euclid(360.0) {
            90.0 => Self::new(0.0, 1.0),
            180.0 => Self::new(-1.0, 0.0),
            270.0 => Self::new(0.0, -1.0),
            other => Self::polar(other.to_radians()),
        }
    }

    pub(crate) fn dot(self, other: Self) -> f64 {
        self.x * other.x + self.y * other.y
    }

    pub(crate) fn cross(self, other: Self) -> f64 {
        self.x * other.y - self.y * other.x
    }

    pub(crate) fn length(self) -> f64 {
        self.dot(self).sqrt()
    }

    pub(crate) fn distance(self, other: Self) -> f64 {
        (self - other).length()
    }

    pub(crate) fn angle(self) -> f64 {
        self.y.atan2(self.x)
    }

    pub(crate) fn angle_to(self, other: Self) -> f64 {
        self.cross(other).atan2(self.dot(other))
    }

    /// Zero stays zero.
    pub(crate) fn unit(self) -> Self {
        match self.length() {
            0.0 => self,
            length => Self::new(self.x / length, self.y / length),
        }
    }

    /// Turned a quarter counter-clockwise.
    pub(crate) fn left(self) -> Self {
        Self::new(-self.y, self.x)
    }

    /// Turned as the x axis is to the unit vector `by`.
    pub(crate) fn turned(self, by: Self) -> Self {
        self * by.x + self.left() * by.y
    }

    pub(crate) fn magnitude(self) -> f64 {
        self.x.abs().max(self.y.abs())
    }

    pub(crate) fn array(self) -> [f64; 2] {
        [self.x, self.y]
    }
}

impl Add for Point {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        Self::new(self.x + other.x, self.y + other.y)
    }
}

impl Sub for Point {
    type Output = Self;

    fn sub(self, other: Self) -> Self {
        Self::new(self.x - other.x, self.y - other.y)
    }
}

impl Neg for Point {
    type Output = Self;

    fn neg(self) -> Self {
        Self::new(-self.x, -self.y)
    }
}

impl Mul<f64> for Point {
    type Output = Self;

    fn mul(self, factor: f64) -> Self {
        Self::new(self.x * factor, self.y * factor)
    }
}

/// The images of the two axes and of the origin.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Affine {
    pub x: Point,
    pub y: Point,
    pub origin: Point,
}

impl Affine {
    pub(crate) const IDENTITY: Self = Self::scale(1.0, 1.0);

    pub(crate) const fn scale(x: f64, y: f64) -> Self {
        Self {
            x: Point::new(x, 0.0),
            y: Point::new(0.0, y),
            origin: Point::ZERO,
        }
    }

    pub(crate) fn shift(origin: Point) -> Self {
        Self {
            origin,
            ..Self::IDENTITY
        }
    }

    /// The turn that takes the x axis to the unit vector `x`.
    pub(crate) fn turn(x: Point) -> Self {
        let (y, origin) = (x.left(), Point::ZERO);
        Self { x, y, origin }
    }

    pub(crate) fn vector(&self, vector: Point) -> Point {
        self.x * vector.x + self.y * vector.y
    }

    pub(crate) fn point(&self, point: Point) -> Point {
        self.vector(point) + self.origin
    }

    /// 1, or -1 if it mirrors.
    pub(crate) fn hand(&self) -> f64 {
        self.x.cross(self.y).signum()
    }

    /// Whether circles stay circles.
    pub(crate) fn is_similarity(&self) -> bool {
        (self.x.left() * self.hand()).distance(self.y) <= ROUND * self.x.length()
    }
}

/// The right one acts first.
impl Mul for Affine {
    type Output = Self;

    fn mul(self, first: Self) -> Self {
        Self {
            x: self.vector(first.x),
            y: self.vector(first.y),
            origin: self.point(first.origin),
        }
    }
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Bounds {
    pub low: Point,
    pub high: Point,
}

impl Bounds {
    /// Of no points, it is the origin.
    pub(crate) fn of(points: impl IntoIterator<Item = Point>) -> Self {
        let mut points = points.into_iter();
        let low = points.next().unwrap_or_default();
        points.fold(Self { low, high: low }, |Self { low, high }, point| Self {
            low: Point::new(low.x.min(point.x), low.y.min(point.y)),
            high: Point::new(high.x.max(point.x), high.y.max(point.y)),
        })
    }

    pub(crate) fn hull(all: impl IntoIterator<Item = Self>) -> Self {
        Self::of(all.into_iter().flat_map(|one| [one.low, one.high]))
    }

    pub(crate) fn size(&self) -> Point {
        self.high - self.low
    }

    pub(crate) fn diagonal(&self) -> f64 {
        self.size().length()
    }

    pub(crate) fn centre(&self) -> Point {
        (self.low + self.high) * 0.5
    }

    pub(crate) fn grown(&self, by: f64) -> Self {
        let by = Point::new(by, by);
        Self::of([self.low - by, self.high + by])
    }

    pub(crate) fn holds(&self, point: Point) -> bool {
        (self.low.x..=self.high.x).contains(&point.x)
            && (self.low.y..=self.high.y).contains(&point.y)
    }

    pub(crate) fn encloses(&self, other: &Self) -> bool {
        self.holds(other.low) && self.holds(other.high)
    }

    pub(crate) fn envelope(&self) -> AABB<[f64; 2]> {
        AABB::from_corners(self.low.array(), self.high.array())
    }
}
