//! A set of orientations, enclosed so that a convex test needs only its two ends.

use geost_interval::{Interval, Rational, Round, Scalar};
use geost_shape::AxisTurn;
use num_traits::ToPrimitive;
use smallvec::{SmallVec, smallvec};

use super::numbers::{Point, Vector, ends, exact, most};
use crate::tuning;

/// One orientation, in doubles.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum FloatRotation {
    None,
    Plane { cos: f64, sin: f64 },
    Axes(AxisTurn),
}

impl FloatRotation {
    fn degrees(angle: f64) -> Self {
        let (sin, cos) = angle.to_radians().sin_cos();
        Self::Plane { cos, sin }
    }

    #[inline]
    pub fn plane(self, [x, y]: [f64; 2]) -> [f64; 2] {
        match self {
            Self::Plane { cos, sin } => [cos * x - sin * y, sin * x + cos * y],
            _ => [x, y],
        }
    }

    #[inline]
    pub fn apply(self, point: &[f64]) -> Point {
        match self {
            Self::None => point.into(),
            Self::Plane { .. } => Point::from_slice(&self.plane([point[0], point[1]])),
            Self::Axes(turn) => (0..3)
                .map(|axis| turn.source(axis))
                .map(|(from, reversed)| if reversed { -point[from] } else { point[from] })
                .collect(),
        }
    }

    #[inline]
    pub fn undo(self, point: &[f64]) -> Point {
        match self {
            Self::None => point.into(),
            Self::Plane { cos, sin } => Self::Plane { cos, sin: -sin }.apply(point),
            Self::Axes(turn) => {
                let mut back = Point::from_slice(point);
                for (axis, value) in point.iter().enumerate() {
                    let (from, reversed) = turn.source(axis);
                    back[from] = if reversed { -value } else { *value };
                }
                back
            }
        }
    }
}

/// A [`RotationRange`] in doubles.
#[derive(Clone, Debug)]
pub struct FloatRotationRange {
    pub ends: SmallVec<[FloatRotation; 2]>,
    pub sag: f64,
    /// Half the range, in radians.
    pub spread: f64,
}

impl FloatRotationRange {
    fn fixed(rotation: FloatRotation) -> Self {
        Self {
            ends: smallvec![rotation],
            sag: 0.0,
            spread: 0.0,
        }
    }

    pub fn over([lo, hi]: [f64; 2]) -> Self {
        let spread = 0.5 * (hi - lo).to_radians();
        match hi - lo {
            0.0 => Self::fixed(FloatRotation::degrees(lo)),
            ..=tuning::WIDEST_CHORD => Self {
                ends: smallvec![FloatRotation::degrees(lo), FloatRotation::degrees(hi)],
                sag: 0.5 * spread * spread,
                spread,
            },
            _ => Self {
                ends: smallvec![FloatRotation::Plane { cos: 0.0, sin: 0.0 }],
                sag: 1.0,
                spread: 1.0,
            },
        }
    }

    /// Whether the range is too wide for anything but the distance from the origin to count.
    #[inline]
    pub fn is_wide(&self) -> bool {
        self.sag >= 1.0
    }

    #[inline]
    pub fn middle(&self) -> FloatRotation {
        match self.ends[..] {
            _ if self.is_wide() => FloatRotation::None,
            [
                FloatRotation::Plane { cos: a, sin: b },
                FloatRotation::Plane { cos: c, sin: d },
            ] => {
                let size = (a + c).hypot(b + d);
                FloatRotation::Plane {
                    cos: (a + c) / size,
                    sin: (b + d) / size,
                }
            }
            _ => self.ends[0],
        }
    }
}

/// Each orientation takes a point `p` to within `sag · |p|` of the segment between its images under
/// the ends. The error is of second order in the range, where a box around the arc has first.
#[derive(Clone, Debug)]
pub struct RotationRange<T: Scalar> {
    /// The same range in doubles.
    pub rotations: FloatRotationRange,
    /// The cosine and sine of each end; empty unless the turn is in the plane.
    plane: SmallVec<[[Interval<T>; 2]; 2]>,
    /// An upper bound on the sagitta of the arc, at distance 1 from the origin.
    pub sag: T,
    /// For a turn that maps axes to axes.
    quarters: Option<u8>,
}

impl<T: Scalar> RotationRange<T> {
    /// The identity.
    pub fn none(precision: T::Precision) -> Self {
        let sag = T::zero_at(precision);
        Self {
            rotations: FloatRotationRange::fixed(FloatRotation::None),
            plane: SmallVec::new(),
            sag,
            quarters: Some(0),
        }
    }

    /// A rotation of space that maps axes to axes.
    pub fn axes(turn: AxisTurn, precision: T::Precision) -> Self {
        Self {
            rotations: FloatRotationRange::fixed(FloatRotation::Axes(turn)),
            ..Self::none(precision)
        }
    }

    /// Exact for a multiple of 90 degrees.
    pub fn by(degrees: &Rational, precision: T::Precision) -> Self {
        let (whole, quarter) = (
            Rational::from_integer(360.into()),
            Rational::from_integer(90.into()),
        );
        let reduced = degrees - (degrees / &whole).floor() * whole;
        let quarters = Some(&reduced / quarter).filter(Rational::is_integer);
        let Some(quarters) = quarters.and_then(|quarters| quarters.to_integer().to_u8()) else {
            let angle = Interval::from_rational(&reduced, precision);
            let rotations = FloatRotationRange::fixed(FloatRotation::degrees(ends(&angle)[0]));
            return Self {
                rotations,
                plane: smallvec![cos_sin(&angle)],
                quarters: None,
                ..Self::none(precision)
            };
        };
        let [cos, sin] =
            [[1.0, 0.0], [0.0, 1.0], [-1.0, 0.0], [0.0, -1.0]][usize::from(quarters % 4)];
        Self {
            rotations: FloatRotationRange::fixed(FloatRotation::Plane { cos, sin }),
            plane: smallvec![[exact(cos, precision), exact(sin, precision)]],
            sag: T::zero_at(precision),
            quarters: Some(quarters),
        }
    }

    /// Every angle of a range, in degrees.
    pub fn over(degrees: &Interval<T>) -> Self {
        let precision = degrees.precision();
        let rotations = FloatRotationRange::over(ends(degrees));
        if rotations.is_wide() {
            let plane = smallvec![[exact(0.0, precision), exact(0.0, precision)]];
            return Self {
                rotations,
                plane,
                sag: T::one_at(precision),
                quarters: None,
            };
        }
        // 1 - cos(w / 2) <= w² / 8, and (π / 180)² / 8 is just under this.
        let factor = T::from_f64(3.807_718e-5, precision, Round::Up);
        let width = degrees.width();
        let sag = width
            .mul_round(&width, Round::Up)
            .mul_round(&factor, Round::Up);
        let plane = match rotations.ends.len() {
            1 => smallvec![cos_sin(degrees)],
            _ => [degrees.lo(), most(degrees)]
                .map(|end| cos_sin(&Interval::point(end)))
                .into_iter()
                .collect(),
        };
        Self {
            rotations,
            plane,
            sag,
            quarters: None,
        }
    }

    /// For a turn that maps axes to axes: the axis that lands on `axis`, and whether it is reversed.
    pub fn alignment(&self) -> Option<impl Fn(usize) -> (usize, bool) + use<T>> {
        let (quarters, rotation) = (self.quarters?, self.rotations.ends[0]);
        Some(move |axis: usize| match (rotation, quarters) {
            (FloatRotation::Axes(turn), _) => turn.source(axis),
            (_, 0) => (axis, false),
            (_, 2) => (axis, true),
            _ => (1 - axis, (quarters == 1) == (axis == 0)),
        })
    }

    /// The number of ends: 2 for a chord, or else 1.
    #[inline]
    pub fn end_count(&self) -> usize {
        self.rotations.ends.len()
    }

    /// The image of a point of the plane under one end.
    #[inline]
    pub fn plane(&self, end: usize, [x, y]: [&Interval<T>; 2]) -> [Interval<T>; 2] {
        match self.plane.get(end) {
            Some([cos, sin]) => [cos * x - sin * y, sin * x + cos * y],
            None => [x.clone(), y.clone()],
        }
    }

    /// The image of a point under one end.
    pub fn apply(&self, end: usize, point: &[Interval<T>]) -> Vector<T> {
        let Some(source) = self.alignment() else {
            return self
                .plane(end, [&point[0], &point[1]])
                .into_iter()
                .collect();
        };
        let sources = (0..point.len()).map(source);
        sources
            .map(|(from, reversed)| {
                if reversed {
                    -&point[from]
                } else {
                    point[from].clone()
                }
            })
            .collect()
    }

    /// An axis of the world in the frame of the shape, under the first end.
    pub fn axis_in_shape(&self, dimensions: usize, axis: usize, sign: f64) -> Vector<T> {
        let precision = self.sag.precision();
        let mut direction = Vector::from_elem(exact(0.0, precision), dimensions);
        if let Some(source) = self.alignment() {
            let (from, reversed) = source(axis);
            direction[from] = exact(if reversed { -sign } else { sign }, precision);
        } else if let Some([cos, sin]) = self.plane.first() {
            let row = if axis == 0 {
                [cos.clone(), -sin]
            } else {
                [sin.clone(), cos.clone()]
            };
            direction = row
                .iter()
                .map(|part| part * exact(sign, precision))
                .collect();
        }
        direction
    }
}

fn cos_sin<T: Scalar>(degrees: &Interval<T>) -> [Interval<T>; 2] {
    let precision = degrees.precision();
    let radians = degrees * Interval::pi(precision) / exact(180.0, precision);
    [radians.cos(), radians.sin()]
}
