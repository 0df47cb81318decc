//! Points and rectangles of whole numbers.

use std::ops::{Add, Mul, Sub};

/// Farther than any position, and safe to add to one.
pub const FAR: i64 = 1 << 44;

/// A position, or a shift.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Point {
    /// To the right.
    pub x: i64,
    /// Upward.
    pub y: i64,
}

pub const fn point(x: i64, y: i64) -> Point {
    Point { x, y }
}

impl Point {
    pub(crate) fn transposed(self) -> Self {
        point(self.y, self.x)
    }

    pub(crate) fn highest(self, other: Self) -> Self {
        point(self.x.max(other.x), self.y.max(other.y))
    }

    pub(crate) fn lowest(self, other: Self) -> Self {
        point(self.x.min(other.x), self.y.min(other.y))
    }

    pub(crate) fn cross(self, other: Self) -> f64 {
        self.x as f64 * other.y as f64 - self.y as f64 * other.x as f64
    }
}

impl Add for Point {
    type Output = Self;
    fn add(self, other: Self) -> Self {
        point(self.x + other.x, self.y + other.y)
    }
}

impl Sub for Point {
    type Output = Self;
    fn sub(self, other: Self) -> Self {
        point(self.x - other.x, self.y - other.y)
    }
}

impl Mul<i64> for Point {
    type Output = Self;
    fn mul(self, factor: i64) -> Self {
        point(self.x * factor, self.y * factor)
    }
}

/// The points from `low` to `high`, both included.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Rect {
    /// The lower left corner.
    pub low: Point,
    /// The upper right one.
    pub high: Point,
}

pub const fn rect(low: Point, high: Point) -> Rect {
    Rect { low, high }
}

impl Rect {
    pub(crate) const ALL: Self = rect(point(-FAR, -FAR), point(FAR, FAR));
    pub(crate) const EMPTY: Self = rect(point(FAR, FAR), point(-FAR, -FAR));

    pub(crate) fn at(only: Point) -> Self {
        rect(only, only)
    }

    pub(crate) fn is_empty(self) -> bool {
        self.low.x > self.high.x || self.low.y > self.high.y
    }

    pub(crate) fn size(self) -> Point {
        self.high - self.low
    }

    pub(crate) fn moved(self, by: Point) -> Self {
        rect(self.low + by, self.high + by)
    }

    pub(crate) fn hull(self, other: Self) -> Self {
        rect(self.low.lowest(other.low), self.high.highest(other.high))
    }

    pub(crate) fn clipped(self, other: Self) -> Self {
        rect(self.low.highest(other.low), self.high.lowest(other.high))
    }

    pub(crate) fn meets(self, other: Self) -> bool {
        !self.clipped(other).is_empty()
    }

    /// The positions at which a box of this size is inside.
    pub(crate) fn room_for(self, size: Point) -> Self {
        rect(self.low, self.high - size)
    }
}

/// For a positive divisor.
pub fn divide_up(dividend: i64, divisor: i64) -> i64 {
    -(-dividend).div_euclid(divisor)
}
