//! Small vectors and rigid frames.

use std::ops::{Add, Mul, Neg, Sub};

use geost_shape::AxisTurn;
use smallvec::SmallVec;

/// A vector with one entry a dimension.
pub type Vector = SmallVec<[f64; 3]>;

pub fn dot(first: &[f64], second: &[f64]) -> f64 {
    first.iter().zip(second).map(|(a, b)| a * b).sum()
}

pub fn norm(vector: &[f64]) -> f64 {
    dot(vector, vector).sqrt()
}

macro_rules! vector_type {
    ($(#[$doc:meta])* $name:ident { $($field:ident),* }) => {
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, Default, PartialEq)]
        pub struct $name { $(pub $field: f64),* }

        impl $name {
            pub const fn new($($field: f64),*) -> Self {
                Self { $($field),* }
            }

            #[inline]
            pub fn dot(self, other: Self) -> f64 {
                -0.0 $(+ self.$field * other.$field)*
            }

            #[inline]
            pub fn length(self) -> f64 {
                self.dot(self).sqrt()
            }

            /// The same direction at length one; the x axis for a null vector.
            #[inline]
            pub fn unit(self) -> Self {
                let length = self.length();
                if length > 0.0 { self * length.recip() } else { Self { x: 1.0, ..Self::default() } }
            }
        }

        impl Add for $name {
            type Output = Self;
            #[inline]
            fn add(self, other: Self) -> Self {
                Self { $($field: self.$field + other.$field),* }
            }
        }

        impl Sub for $name {
            type Output = Self;
            #[inline]
            fn sub(self, other: Self) -> Self {
                Self { $($field: self.$field - other.$field),* }
            }
        }

        impl Mul<f64> for $name {
            type Output = Self;
            #[inline]
            fn mul(self, factor: f64) -> Self {
                Self { $($field: self.$field * factor),* }
            }
        }

        impl Neg for $name {
            type Output = Self;
            #[inline]
            fn neg(self) -> Self {
                self * -1.0
            }
        }
    };
}

vector_type! {
    /// A vector of the plane. One of length one also stands for the turn that takes the x axis to it.
    Vec2 { x, y }
}

vector_type! {
    /// A vector of space. In the plane, `z` is zero.
    Point { x, y, z }
}

impl Vec2 {
    pub const NO_TURN: Self = Self::new(1.0, 0.0);

    pub fn at_angle(radians: f64) -> Self {
        let (y, x) = radians.sin_cos();
        Self { x, y }
    }

    /// Exact at multiples of a quarter turn.
    pub fn at_degrees(degrees: f64) -> Self {
        let quarters = (degrees / 90.0).round();
        let rest = Self::at_angle((degrees - 90.0 * quarters).to_radians());
        (0..quarters.rem_euclid(4.0) as usize).fold(rest, |turn, _| turn.left())
    }

    #[inline]
    pub fn of(coordinates: &[f64]) -> Self {
        Self::new(coordinates[0], coordinates[1])
    }

    #[inline]
    pub fn cross(self, other: Self) -> f64 {
        self.x * other.y - self.y * other.x
    }

    /// Turned a quarter counter-clockwise.
    #[inline]
    pub fn left(self) -> Self {
        Self::new(-self.y, self.x)
    }

    #[inline]
    pub fn turned(self, turn: Self) -> Self {
        turn * self.x + turn.left() * self.y
    }

    #[inline]
    pub fn unturned(self, turn: Self) -> Self {
        Self::new(self.dot(turn), turn.cross(self))
    }

    /// The signed angle from this direction to `other`.
    pub fn angle_to(self, other: Self) -> f64 {
        self.cross(other).atan2(self.dot(other))
    }

    #[inline]
    pub fn lifted(self) -> Point {
        Point::new(self.x, self.y, 0.0)
    }
}

impl Point {
    /// The first three coordinates, with zeros for those that are missing.
    #[inline]
    pub fn of(coordinates: &[f64]) -> Self {
        let at = |axis: usize| coordinates.get(axis).copied().unwrap_or(0.0);
        Self::new(at(0), at(1), at(2))
    }

    #[inline]
    pub fn array(self) -> [f64; 3] {
        [self.x, self.y, self.z]
    }

    #[inline]
    pub fn flat(self) -> Vec2 {
        Vec2::new(self.x, self.y)
    }

    #[inline]
    pub fn zip(self, other: Self, combine: impl Fn(f64, f64) -> f64) -> Self {
        Self::new(
            combine(self.x, other.x),
            combine(self.y, other.y),
            combine(self.z, other.z),
        )
    }
}

/// Where a body's own coordinates lie.
#[derive(Clone, Copy, Debug)]
pub struct Frame {
    pub origin: Point,
    /// The turn in the plane.
    pub turn: Vec2,
    /// The turn in space, which takes the place of `turn`.
    pub axes: Option<AxisTurn>,
}

impl Frame {
    #[inline]
    pub fn turned(&self, vector: Point) -> Point {
        let Some(axes) = self.axes else {
            return Point {
                z: vector.z,
                ..vector.flat().turned(self.turn).lifted()
            };
        };
        let [x, y, z] = rows(axes);
        Point::new(x.dot(vector), y.dot(vector), z.dot(vector))
    }

    #[inline]
    pub fn unturned(&self, vector: Point) -> Point {
        let Some(axes) = self.axes else {
            return Point {
                z: vector.z,
                ..vector.flat().unturned(self.turn).lifted()
            };
        };
        let [x, y, z] = rows(axes);
        x * vector.x + y * vector.y + z * vector.z
    }

    #[inline]
    pub fn outward(&self, own: Point) -> Point {
        self.origin + self.turned(own)
    }

    #[inline]
    pub fn inward(&self, point: Point) -> Point {
        self.unturned(point - self.origin)
    }
}

fn rows(axes: AxisTurn) -> [Point; 3] {
    axes.matrix()
        .map(|[x, y, z]| Point::new(x.into(), y.into(), z.into()))
}
