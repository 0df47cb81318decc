//! Axis-aligned convex solids of any dimension: boxes, balls, ellipsoids, capsules and cylinders.

use std::f64::consts::PI;

use smallvec::smallvec;

use crate::ellipsoid;
use crate::vector::{Vector, dot, norm};

/// The Minkowski sum of a box, a ball and an ellipsoid, any of which may be flat or a point.
#[derive(Clone, Debug)]
pub struct Block {
    /// Its middle.
    pub centre: Vector,
    /// Half the sides of the box.
    pub half: Vector,
    /// The radius of the ball.
    pub radius: f64,
    /// The semi-axes of the ellipsoid, or nothing. A cylinder's is a disc.
    pub oval: Vector,
}

impl Block {
    /// A ball.
    #[inline]
    pub fn ball(centre: Vector, radius: f64) -> Self {
        Self {
            half: smallvec![0.0; centre.len()],
            centre,
            radius,
            oval: Vector::new(),
        }
    }

    /// A box, given by half its sides.
    #[inline]
    pub fn cuboid(centre: Vector, half: Vector) -> Self {
        Self {
            centre,
            half,
            radius: 0.0,
            oval: Vector::new(),
        }
    }

    /// Whether it is a ball or a point.
    #[inline]
    pub fn is_ball(&self) -> bool {
        self.oval.is_empty() && self.half.iter().all(|&half| half == 0.0)
    }

    /// Whether it is a box.
    #[inline]
    pub fn is_box(&self) -> bool {
        self.oval.is_empty() && self.radius == 0.0
    }

    /// Half its width along an axis.
    #[inline]
    pub fn extent(&self, axis: usize) -> f64 {
        self.half[axis] + self.radius + self.oval.get(axis).unwrap_or(&0.0)
    }

    /// The radius of a ball about its centre that holds it.
    pub fn reach(&self) -> f64 {
        norm(&self.half).hypot(self.oval.iter().fold(0.0, |most, radius| radius.max(most)))
            + self.radius
    }

    /// The volume of a box, ball, ellipsoid, capsule or cylinder.
    pub fn volume(&self) -> f64 {
        let dimensions = self.half.len();
        let ball = |dimensions: usize| {
            let start = if dimensions.is_multiple_of(2) {
                1.0
            } else {
                2.0
            };
            (2..=dimensions)
                .rev()
                .step_by(2)
                .fold(start, |volume, step| volume * 2.0 * PI / step as f64)
        };
        if self.radius > 0.0 {
            let section = ball(dimensions - 1) * self.radius.powi(dimensions as i32 - 1);
            return ball(dimensions) * self.radius.powi(dimensions as i32)
                + 2.0 * norm(&self.half) * section;
        }
        let round = self.oval.iter().filter(|&&radius| radius > 0.0);
        let straight = self
            .half
            .iter()
            .filter(|&&half| half > 0.0)
            .map(|half| 2.0 * half);
        match round.clone().count() + straight.clone().count() == dimensions {
            true => {
                ball(round.clone().count()) * round.product::<f64>() * straight.product::<f64>()
            }
            false => 0.0,
        }
    }

    /// The same block after a turn that takes `source(axis)` to each axis, reversed or not.
    pub fn turned(&self, source: impl Fn(usize) -> (usize, bool)) -> Self {
        let moved = |entries: &[f64], sign: f64| {
            let sources = (0..entries.len()).map(&source);
            sources
                .map(|(axis, reversed)| entries[axis] * if reversed { sign } else { 1.0 })
                .collect()
        };
        Self {
            centre: moved(&self.centre, -1.0),
            half: moved(&self.half, 1.0),
            radius: self.radius,
            oval: moved(&self.oval, 1.0),
        }
    }

    /// The signed distance to `other`, whose centre is `offset` from this one's, and its gradient
    /// in `offset`. It may stop at any value above `enough`.
    pub fn separation(&self, other: &Self, offset: &[f64], enough: f64, normal: &mut [f64]) -> f64 {
        let (mut widest, mut widest_axis) = (f64::NEG_INFINITY, 0);
        for (axis, offset) in offset.iter().enumerate() {
            let gap = offset.abs() - self.extent(axis) - other.extent(axis);
            if gap > widest {
                (widest, widest_axis) = (gap, axis);
            }
            normal[axis] = offset.abs() - self.half[axis] - other.half[axis];
        }
        if widest > enough {
            return widest;
        }
        let slanted =
            slanted_distance(&self.oval, &other.oval, normal) - self.radius - other.radius;
        let distance = if slanted > widest {
            slanted
        } else {
            normal.fill(0.0);
            normal[widest_axis] = 1.0;
            widest
        };
        normal
            .iter_mut()
            .zip(offset)
            .for_each(|(part, offset)| *part = part.copysign(*offset));
        distance
    }

    /// The signed distance from a point, and its gradient.
    pub fn distance(&self, point: &[f64], normal: &mut [f64]) -> f64 {
        let offset: Vector = point
            .iter()
            .zip(&self.centre)
            .map(|(at, centre)| at - centre)
            .collect();
        self.separation(
            &Self::ball(offset.clone(), 0.0),
            &offset,
            f64::INFINITY,
            normal,
        )
    }

    /// As a container: reports how far a ball sticks out through each wall, and that wall's normal.
    pub fn confine_ball(&self, centre: &[f64], radius: f64, emit: &mut impl FnMut(f64, &[f64])) {
        self.confine(&Self::ball(centre.into(), radius), centre, 0.0, emit);
    }

    /// As a container: the same for any block whose centre is at `centre`, kept `gap` from the wall.
    pub fn confine(
        &self,
        inner: &Self,
        centre: &[f64],
        gap: f64,
        emit: &mut impl FnMut(f64, &[f64]),
    ) {
        let offset: Vector = centre
            .iter()
            .zip(&self.centre)
            .map(|(at, centre)| at - centre)
            .collect();
        let is_flat = |axis: usize| self.extent(axis) == self.half[axis];
        let mut normal: Vector = smallvec![0.0; offset.len()];
        for axis in (0..offset.len()).filter(|&axis| is_flat(axis)) {
            for side in [-1.0, 1.0] {
                let depth = side * offset[axis] + inner.extent(axis) + gap - self.half[axis];
                if depth > 0.0 {
                    normal[axis] = side;
                    emit(depth, &normal);
                    normal[axis] = 0.0;
                }
            }
        }
        if self.is_box() {
            return;
        }
        // Mirror images of the farthest point are contacts too, or a centred block would sit on a
        // kink of the energy. The first three axes that have any suffice.
        let is_mirrored = |&axis: &usize| !is_flat(axis) && inner.extent(axis) > inner.radius;
        let mirrored: smallvec::SmallVec<[usize; 3]> =
            (0..offset.len()).filter(is_mirrored).take(3).collect();
        for image in 0..1 << mirrored.len() {
            let mut signs: Vector = offset
                .iter()
                .map(|offset| 1.0_f64.copysign(*offset))
                .collect();
            for (bit, &axis) in mirrored.iter().enumerate() {
                signs[axis] *= if image >> bit & 1 == 1 { -1.0 } else { 1.0 };
            }
            let corner: Vector = (0..offset.len())
                .map(|axis| signs[axis] * offset[axis] + inner.half[axis])
                .collect();
            let depth = self.farthest(&corner, &inner.oval, inner.radius + gap, &mut normal);
            if depth > 0.0 {
                normal
                    .iter_mut()
                    .zip(&signs)
                    .for_each(|(part, sign)| *part *= sign);
                emit(depth, &normal);
                if mirrored.is_empty() {
                    self.confine_across(&offset, depth, &mut normal, emit);
                }
            } else if image == 0 {
                return;
            }
        }
    }

    /// A ball on the long axis of an ellipsoid or a capsule touches the opposite wall as well.
    fn confine_across(
        &self,
        offset: &[f64],
        depth: f64,
        normal: &mut [f64],
        emit: &mut impl FnMut(f64, &[f64]),
    ) {
        let narrowest =
            (0..offset.len()).min_by(|&a, &b| self.extent(a).total_cmp(&self.extent(b)));
        let Some(axis) = narrowest.filter(|_| !self.oval.is_empty() && !self.oval.contains(&0.0))
        else {
            return;
        };
        let opposite = depth - 2.0 * normal[axis] * offset[axis];
        if opposite > 0.0 && normal[axis].abs() > 0.05 {
            normal[axis] = -normal[axis];
            emit(opposite, normal);
        }
    }

    /// How far an ellipsoid about `corner`, grown by `growth`, passes the curved wall in the
    /// positive orthant.
    fn farthest(&self, corner: &[f64], oval: &[f64], growth: f64, normal: &mut [f64]) -> f64 {
        let beyond = |point: &dyn Fn(usize) -> f64, normal: &mut [f64]| {
            for (axis, part) in normal.iter_mut().enumerate() {
                let is_flat = self.extent(axis) == self.half[axis];
                *part = if is_flat {
                    -1.0
                } else {
                    point(axis) - self.half[axis]
                };
            }
            match slanted_distance(&self.oval, &[], normal) {
                distance if distance.is_finite() => distance - self.radius + growth,
                _ => {
                    growth
                        - (0..corner.len())
                            .map(|axis| self.extent(axis))
                            .fold(f64::INFINITY, f64::min)
                }
            }
        };
        let mut depth = beyond(
            &|axis| corner[axis] + oval.get(axis).unwrap_or(&0.0),
            normal,
        );
        if oval.is_empty() || depth <= 0.0 {
            return depth;
        }
        for _ in 0..60 {
            let last: Vector = (&*normal).into();
            let reach = ellipsoid::reach(oval, &last).max(f64::MIN_POSITIVE);
            depth = beyond(
                &|axis| corner[axis] + oval[axis].powi(2) * last[axis] / reach,
                normal,
            );
            if dot(&last, normal) > 1.0 - 1e-12 {
                break;
            }
        }
        depth
    }
}

/// The signed distance from `point` to the sum of two ovals, over directions with no negative entry
/// and none where `point` is negative. Replaces `point` with the best direction.
fn slanted_distance(first: &[f64], second: &[f64], point: &mut [f64]) -> f64 {
    if point.iter().all(|&entry| entry < 0.0) {
        point.fill(0.0);
        return f64::NEG_INFINITY;
    }
    let radius = |axis: usize| first.get(axis).unwrap_or(&0.0) + second.get(axis).unwrap_or(&0.0);
    let largest = (0..first.len().max(second.len()))
        .map(radius)
        .fold(0.0, f64::max);
    let is_disc = |oval: &[f64]| oval.is_empty() || oval.contains(&0.0);
    let are_parallel_discs = is_disc(first)
        && is_disc(second)
        && (0..point.len()).all(|axis| radius(axis) == 0.0 || radius(axis) == largest)
        && first
            .iter()
            .zip(second)
            .all(|(a, b)| (*a == 0.0) == (*b == 0.0));
    if !are_parallel_discs {
        let (distance, normal) = ellipsoid::separation(point, first, second);
        point.copy_from_slice(&normal);
        return distance;
    }
    // A point on the axis of a ball or a disc gets out in any direction.
    point
        .iter_mut()
        .for_each(|entry| *entry = if *entry < 0.0 { 0.0 } else { entry.max(1e-100) });
    let (mut radial, mut axial) = (0.0, 0.0);
    for (axis, entry) in point.iter().enumerate() {
        *(if radius(axis) > 0.0 {
            &mut radial
        } else {
            &mut axial
        }) += entry * entry;
    }
    let (radial, excess) = (f64::sqrt(radial), f64::sqrt(radial) - largest);
    let distance = if axial > 0.0 {
        (axial + excess.max(0.0).powi(2)).sqrt()
    } else {
        excess
    };
    let share = if axial > 0.0 {
        excess.max(0.0) / distance
    } else {
        1.0
    };
    for (axis, entry) in point
        .iter_mut()
        .enumerate()
        .filter(|(_, entry)| **entry > 0.0)
    {
        *entry *= if radius(axis) > 0.0 {
            share / radial
        } else {
            distance.recip()
        };
    }
    distance
}
