//! Small vectors and rigid frames.

use std::ops::{Add, Index, Mul, Neg, Sub};

use geost_shape::AxisTurn;
use smallvec::SmallVec;

/// A vector with one entry a dimension.
pub type Vector = SmallVec<[f64; 3]>;

/// The dot product.
#[inline]
pub fn dot(first: &[f64], second: &[f64]) -> f64 {
    first.iter().zip(second).map(|(a, b)| a * b).sum()
}

/// The Euclidean length.
#[inline]
pub fn norm(vector: &[f64]) -> f64 {
    dot(vector, vector).sqrt()
}

macro_rules! vector_type {
    ($(#[$doc:meta])* $name:ident { $($field:ident),* }) => {
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, Default, PartialEq)]
        pub struct $name { $(
            #[doc = concat!("Along the ", stringify!($field), " axis.")]
            pub $field: f64
        ),* }

        impl $name {
            /// The vector with these coordinates.
            #[inline]
            pub const fn new($($field: f64),*) -> Self {
                Self { $($field),* }
            }

            /// The dot product.
            #[inline]
            pub fn dot(self, other: Self) -> f64 {
                -0.0 $(+ self.$field * other.$field)*
            }

            /// The Euclidean length.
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
    /// The turn by no angle.
    pub const NO_TURN: Self = Self::new(1.0, 0.0);

    /// The direction at an angle from the x axis.
    #[inline]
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

    /// The first two coordinates, which must be there.
    #[inline]
    pub fn of(coordinates: &[f64]) -> Self {
        Self::new(coordinates[0], coordinates[1])
    }

    /// Positive when `other` points to the left of this.
    #[inline]
    pub fn cross(self, other: Self) -> f64 {
        self.x * other.y - self.y * other.x
    }

    /// Turned a quarter counter-clockwise.
    #[inline]
    pub fn left(self) -> Self {
        Self::new(-self.y, self.x)
    }

    /// Turned by `turn`.
    #[inline]
    pub fn turned(self, turn: Self) -> Self {
        turn * self.x + turn.left() * self.y
    }

    /// Turned by the inverse of `turn`.
    #[inline]
    pub fn unturned(self, turn: Self) -> Self {
        Self::new(self.dot(turn), turn.cross(self))
    }

    /// The signed angle from this direction to `other`.
    pub fn angle_to(self, other: Self) -> f64 {
        self.cross(other).atan2(self.dot(other))
    }

    /// The same vector in space.
    #[inline]
    pub fn lifted(self) -> Point {
        Point::new(self.x, self.y, 0.0)
    }
}

impl From<[f64; 3]> for Point {
    #[inline]
    fn from([x, y, z]: [f64; 3]) -> Self {
        Self { x, y, z }
    }
}

impl Index<usize> for Point {
    type Output = f64;
    #[inline]
    fn index(&self, axis: usize) -> &f64 {
        [&self.x, &self.y, &self.z][axis]
    }
}

impl Point {
    /// The point with `coordinate(axis)` along each axis.
    #[inline]
    pub fn from_fn(coordinate: impl FnMut(usize) -> f64) -> Self {
        std::array::from_fn(coordinate).into()
    }

    /// The cross product.
    #[inline]
    pub fn cross(self, other: Self) -> Self {
        Self::new(
            self.y * other.z - self.z * other.y,
            self.z * other.x - self.x * other.z,
            self.x * other.y - self.y * other.x,
        )
    }

    /// The first three coordinates, with zeros for those that are missing.
    #[inline]
    pub fn of(coordinates: &[f64]) -> Self {
        let at = |axis: usize| coordinates.get(axis).copied().unwrap_or(0.0);
        Self::new(at(0), at(1), at(2))
    }

    /// Its coordinates.
    #[inline]
    pub fn array(self) -> [f64; 3] {
        [self.x, self.y, self.z]
    }

    /// Without its `z`.
    #[inline]
    pub fn flat(self) -> Vec2 {
        Vec2::new(self.x, self.y)
    }

    /// Combines two points axis by axis.
    #[inline]
    pub fn zip(self, other: Self, combine: impl Fn(f64, f64) -> f64) -> Self {
        Self::new(
            combine(self.x, other.x),
            combine(self.y, other.y),
            combine(self.z, other.z),
        )
    }
}

/// Where a solid's own coordinates lie.
#[derive(Clone, Copy, Debug)]
pub struct Frame {
    /// Where the solid's origin lies.
    pub origin: Point,
    /// The turn in the plane.
    pub turn: Vec2,
    /// The turn in space, which takes the place of `turn`.
    pub axes: Option<AxisTurn>,
}

impl Frame {
    /// A direction of the solid, in the coordinates around it.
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

    /// A direction, in the solid's own coordinates.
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

    /// A point of the solid, in the coordinates around it.
    #[inline]
    pub fn outward(&self, own: Point) -> Point {
        self.origin + self.turned(own)
    }

    /// A point, in the solid's own coordinates.
    #[inline]
    pub fn inward(&self, point: Point) -> Point {
        self.unturned(point - self.origin)
    }
}

#[inline]
fn rows(axes: AxisTurn) -> [Point; 3] {
    axes.matrix()
        .map(|[x, y, z]| Point::new(x.into(), y.into(), z.into()))
}
