//! Two convex polygons as a witness: they overlap when no edge of either separates them.
//!
//! This is the separating axis theorem, proved over a box of poses.

use geost_interval::{Interval, Round, Scalar};

use super::{FloatPose, Posed, Witness};
use crate::numbers::{best_by, distance, dot, ends, float, inner, middle, most, share_out};
use crate::prepared::PreparedShape;
use crate::rotation::{FloatRotation, FloatRotationRange, RotationRange};
use crate::solid::Convex;

pub(super) struct PolygonPair<'a, T: Scalar> {
    pieces: [&'a Convex<T>; 2],
    poses: [&'a FloatPose; 2],
    other: &'a Posed<'a, T>,
}

impl<'a, T: Scalar> PolygonPair<'a, T> {
    /// The pair of pieces that overlap most, and its slack.
    pub(super) fn deepest(
        own: &'a PreparedShape<T>,
        other: &'a Posed<'a, T>,
        poses: [&'a FloatPose; 2],
    ) -> Option<(Self, f64)> {
        let disc = |side: usize, piece: &Convex<T>| {
            (
                poses[side].to_world(&piece.rough_disc.0),
                piece.rough_disc.1,
            )
        };
        let pairs = own.polygons().list.iter().flat_map(|first| {
            let (centre, radius) = disc(0, first);
            let near = other.geometry.polygons().list.iter().filter(move |second| {
                let (other_centre, other_radius) = disc(1, second);
                distance(&centre, &other_centre) < radius + other_radius
            });
            near.map(move |second| Self {
                pieces: [first, second],
                poses,
                other,
            })
        });
        best_by(pairs, |pair| pair.slack(&poses[0].rotations))
    }
}

/// The corner that passes an edge farthest, and how high it can be above the edge's origin.
#[inline]
fn lowest_corner(
    corners: &[[f64; 2]],
    rotations: &[FloatRotation],
    normal: [f64; 2],
) -> (usize, f64) {
    let undo = |rotation: &FloatRotation| match *rotation {
        FloatRotation::Plane { cos, sin } => FloatRotation::Plane { cos, sin: -sin }.plane(normal),
        _ => normal,
    };
    let (first, last) = (undo(&rotations[0]), undo(&rotations[rotations.len() - 1]));
    let heights = corners
        .iter()
        .map(|corner| dot(corner, &first).max(dot(corner, &last)));
    heights.enumerate().fold(
        (0, f64::INFINITY),
        |low, next| if next.1 < low.1 { next } else { low },
    )
}

impl<T: Scalar> Witness<T> for PolygonPair<'_, T> {
    fn slack(&self, rotations: &FloatRotationRange) -> f64 {
        let ([here, there], ranges) = (self.poses, [rotations, &self.poses[1].rotations]);
        if ranges.iter().any(|rotations| rotations.is_wide()) {
            return -float(&self.pieces[0].arm);
        }
        let blur = [0, 1].map(|k| here.half_widths[k] + there.half_widths[k]);
        let mut slack = f64::INFINITY;
        for (side, sign) in [(1, 1.0), (0, -1.0)] {
            let (fence, piece) = (self.pieces[side], self.pieces[1 - side]);
            let offset = [0, 1].map(|k| sign * (here.centre[k] - there.centre[k]));
            let sag = ranges[1 - side].sag * float(&piece.arm);
            for &(normal, height) in &fence.rough_edges {
                let limit = height - ranges[side].sag * height.max(0.0) - sag;
                for end in &ranges[side].ends {
                    let normal = end.plane(normal);
                    let corner =
                        lowest_corner(&piece.rough_corners, &ranges[1 - side].ends, normal).1;
                    slack = slack.min(
                        limit - corner - dot(&normal, &offset) - dot(&normal.map(f64::abs), &blur),
                    );
                }
            }
        }
        slack
    }

    /// An edge's true normal is a mean of its two ends, stretched by at most `1 / (1 - sag)`. So it
    /// is enough that one corner passes the edge under both ends, with the height scaled down.
    fn carve(
        &self,
        turn: &RotationRange<T>,
        anchor: &[Interval<T>],
        area: &mut [Interval<T>],
    ) -> bool {
        let turns = [turn, self.other.turn];
        if turns.iter().any(|turn| turn.rotations.is_wide()) {
            return false;
        }
        let horizon = float(&self.pieces[0].arm) + float(&self.pieces[1].arm);
        for k in 0..2 {
            let [lo, hi] = ends(&self.other.places[k]);
            let near = Interval::from_f64_bounds(lo - horizon, hi + horizon, turn.sag.precision());
            area[k] = area[k].intersection(&near).hull(&anchor[k]);
        }
        [1, 0].into_iter().all(|side| {
            let (fence, piece) = (self.pieces[side], self.pieces[1 - side]);
            let (fence_turn, piece_turn) = (turns[side], turns[1 - side]);
            let sag = piece_turn.sag.mul_round(&piece.arm, Round::Up);
            fence.edges.iter().zip(&fence.rough_edges).all(
                |((normal, height), (rough_normal, _))| {
                    let shrink = fence_turn
                        .sag
                        .mul_round(&height.greater(&T::zero_at(sag.precision())), Round::Up);
                    let limit = height
                        .sub_round(&shrink, Round::Down)
                        .sub_round(&sag, Round::Down);
                    let rough_normal = fence_turn.rotations.middle().plane(*rough_normal);
                    let corner = &piece.corners[lowest_corner(
                        &piece.rough_corners,
                        &piece_turn.rotations.ends,
                        rough_normal,
                    )
                    .0];
                    let last = piece_turn.end_count() - 1;
                    let first = piece_turn.plane(0, corner.each_ref());
                    let second = (last > 0).then(|| piece_turn.plane(last, corner.each_ref()));
                    (0..fence_turn.end_count()).all(|end| {
                        let normal = fence_turn.plane(end, normal.each_ref());
                        let rise = second.iter().fold(inner(&normal, &first), |rise, at| {
                            rise.hull(&inner(&normal, at))
                        });
                        let slope = if side == 1 {
                            normal
                        } else {
                            normal.map(|part| -part)
                        };
                        let limit = limit.sub_round(
                            &most(&(rise - inner(&slope, self.other.places))),
                            Round::Down,
                        );
                        below_plane(&slope, &limit, anchor, area)
                    })
                },
            )
        })
    }
}

/// Shrinks `area` about `anchor` until `slope · p < limit` on all of it.
fn below_plane<T: Scalar>(
    slope: &[Interval<T>; 2],
    limit: &T,
    anchor: &[Interval<T>],
    area: &mut [Interval<T>],
) -> bool {
    let tops = |sides: &[Interval<T>]| [0, 1].map(|k| most(&(&slope[k] * &sides[k])));
    let holds = |[x, y]: &[T; 2]| x.add_round(y, Round::Up) < *limit;
    let whole = tops(area);
    if holds(&whole) {
        return true;
    }
    let least = tops(anchor);
    if !holds(&least) {
        return false;
    }
    let claims = [0, 1].map(|k| float(&whole[k]) - float(&least[k]));
    let rounding = 4e-15 * (float(&least[0]).abs() + float(&least[1]).abs() + float(limit).abs());
    let spare = (float(limit) - float(&least[0]) - float(&least[1])) * (1.0 - 1e-9) - rounding;
    for (k, grant) in share_out(spare.max(0.0), &claims).into_iter().enumerate() {
        let (Some(grant), rate, [lo, hi]) = (grant, middle(&slope[k]), ends(&anchor[k])) else {
            continue;
        };
        let kept = match rate > 0.0 {
            true => [f64::NEG_INFINITY, hi + grant / rate],
            false => [lo - grant / rate.abs(), f64::INFINITY],
        };
        let kept = Interval::from_f64_bounds(kept[0], kept[1], limit.precision());
        area[k] = area[k].intersection(&kept).hull(&anchor[k]);
    }
    if !holds(&tops(area)) {
        area[..2].clone_from_slice(&anchor[..2]);
    }
    true
}
