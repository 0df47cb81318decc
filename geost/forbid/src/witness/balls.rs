//! Two balls as a witness, and the choice of witness for a pair.

use geost_interval::{Interval, Round, Scalar};

use super::contact::ContactQuery;
use super::polygons::PolygonPair;
use super::{FloatPose, Posed, Request, Witness};
use crate::closed::NoFitRegion;
use crate::numbers::{Point, Vector, exact_point, float, minus, span};
use crate::prepared::{Inscribed, PreparedShape};
use crate::rotation::{FloatRotationRange, RotationRange};
use crate::sdf::Ball;
use crate::tuning;

/// The shapes conflict wherever the centres are nearer than the radii and the gap add up to.
struct BallPair<'a, T: Scalar> {
    rough: [Ball; 2],
    proved: [Inscribed<T>; 2],
    poses: [&'a FloatPose; 2],
    other: &'a Posed<'a, T>,
    gap: &'a T,
}

fn slack(
    [own, other]: &[Ball; 2],
    [here, there]: [&FloatPose; 2],
    rotations: &FloatRotationRange,
    gap: f64,
) -> f64 {
    let mut farthest = 0.0_f64;
    for other_end in &there.rotations.ends {
        let target = other_end.apply(&other.centre);
        for end in &rotations.ends {
            let centre = end.apply(&own.centre);
            let apart = |k: usize| {
                (here.centre[k] + centre[k] - there.centre[k] - target[k]).abs()
                    + here.half_widths[k]
                    + there.half_widths[k]
            };
            farthest = farthest.max((0..centre.len()).map(|k| apart(k).powi(2)).sum());
        }
    }
    let sag = rotations.sag * own.arm() + there.rotations.sag * other.arm();
    own.radius + other.radius + gap - sag - farthest.sqrt()
}

impl<T: Scalar> Witness<T> for BallPair<'_, T> {
    fn slack(&self, rotations: &FloatRotationRange) -> f64 {
        slack(&self.rough, self.poses, rotations, float(self.gap))
    }

    /// A distance is convex, so it is enough to stay near each pair of ends.
    fn carve(
        &self,
        turn: &RotationRange<T>,
        anchor: &[Interval<T>],
        area: &mut [Interval<T>],
    ) -> bool {
        let [own, other] = &self.proved;
        let radii = own
            .radius_under(&turn.sag)
            .add_round(&other.radius_under(&self.other.turn.sag), Round::Down);
        let radius = radii.add_round(self.gap, Round::Down);
        let ends = |ball: &Inscribed<T>, turn: &RotationRange<T>| {
            0..if ball.arm.equals_zero() {
                1
            } else {
                turn.end_count()
            }
        };
        radius.above_zero()
            && ends(other, self.other.turn).all(|other_end| {
                let offset = self.other.turn.apply(other_end, &other.centre);
                let target: Vector<T> = offset
                    .iter()
                    .zip(self.other.places)
                    .map(|(a, b)| a + b)
                    .collect();
                ends(own, turn).all(|end| {
                    let centres = minus(&target, &turn.apply(end, &own.centre));
                    NoFitRegion::around(&centres, radius.clone()).inflate(anchor, area)
                })
            })
    }
}

struct Pairing<'a, T: Scalar> {
    poses: [&'a FloatPose; 2],
    other: &'a Posed<'a, T>,
    gap: &'a T,
}

impl<'a, T: Scalar> Pairing<'a, T> {
    fn witness(&self, rough: [Ball; 2], proved: [Inscribed<T>; 2]) -> BallPair<'a, T> {
        BallPair {
            rough,
            proved,
            poses: self.poses,
            other: self.other,
            gap: self.gap,
        }
    }

    fn slack(&self, balls: &[Ball; 2]) -> f64 {
        slack(balls, self.poses, &self.poses[0].rotations, float(self.gap))
    }

    /// Searches for a pair of balls with more slack than `beat`, and inflates with it.
    fn search(&self, request: &mut Request<'_, T>, beat: f64, area: &mut [Interval<T>]) -> bool {
        let geometries = [request.mover.geometry, self.other.geometry];
        let contact = ContactQuery {
            geometries,
            poses: self.poses,
            gap: float(self.gap),
            thorough: request.thorough,
        };
        let enough = (tuning::ENOUGH_SLACK * geometries[0].sdf().size).min(request.room(area));
        let Some((mut balls, slack)) = contact
            .deepest(|balls| self.slack(balls), enough)
            .filter(|best| best.1 > beat)
        else {
            return false;
        };
        let proved = [0, 1].map(|side| {
            let target = contact.across(1 - side, &balls[1 - side].centre);
            geometries[side].inscribe(&mut balls[side], &target, slack, request.scratch)
        });
        let slack = self.slack(&balls);
        slack > beat && request.inflate(&self.witness(balls, proved), slack, area)
    }
}

/// Inflates a box of the mover's poses that come nearer than `clearance` to every pose of `other`.
pub fn against_shape<T: Scalar>(
    request: &mut Request<'_, T>,
    other: &Posed<'_, T>,
    clearance: &T,
    area: &mut [Interval<T>],
) -> bool {
    let (own, dimensions) = (request.mover.geometry, other.geometry.dimensions);
    let (here, there) = (
        request.pose(),
        FloatPose::new(other.places, other.turn.rotations.clone()),
    );
    let pairing = Pairing {
        poses: [&here, &there],
        other,
        gap: clearance,
    };
    let about_origin = |radii: [&T; 2]| {
        radii.map(|radius| Ball {
            centre: Point::from_elem(0.0, dimensions),
            radius: float(radius),
        })
    };
    if pairing.slack(&about_origin([&own.reach, &other.geometry.reach]))
        <= -1e-12 * float(&own.reach)
    {
        return false;
    }
    // The balls about the origins serve every angle, so they beat a deeper witness that does not.
    let hubs = about_origin([own.inradius(), other.geometry.inradius()]);
    let hub_slack = pairing.slack(&hubs);
    let with_hubs = |request: &Request<'_, T>, area: &mut [Interval<T>]| {
        hub_slack > 0.0
            && request.inflate(
                &pairing.witness(hubs.clone(), [own.hub(), other.geometry.hub()]),
                hub_slack,
                area,
            )
    };
    let sweep_of_angle = match request.mover.turn {
        Some(_) => 0.0,
        None => span(&area[dimensions]).min(360.0).to_radians() * float(&own.reach),
    };
    let mut beat = hub_slack.max(0.0);
    beat = beat.max((beat * beat * sweep_of_angle).cbrt());
    if hub_slack
        >= request
            .room(area)
            .min(tuning::DEEP_HUBS * (hubs[0].radius + hubs[1].radius))
        && with_hubs(request, area)
    {
        return true;
    }
    let polygons = PolygonPair::deepest(own, other, [&here, &there]).filter(|best| best.1 > beat);
    let any_wide = here.rotations.is_wide() || there.rotations.is_wide();
    let all_polygons =
        own.polygons().complete && other.geometry.polygons().complete && clearance.equals_zero();
    let deep = polygons.as_ref().is_some_and(|best| {
        best.1 > tuning::DEEP_POLYGONS * hubs[0].radius.min(hubs[1].radius).abs()
    });
    beat = polygons
        .as_ref()
        .map_or(beat, |best| tuning::POLYGON_PREFERENCE * best.1);
    (!deep
        && (!all_polygons || any_wide && !(here.rotations.is_wide() && there.rotations.is_wide()))
        && pairing.search(request, beat, area))
        || polygons.is_some_and(|(witness, slack)| request.inflate(&witness, slack, area))
        || with_hubs(request, area)
}

/// Inflates a box of the mover's poses that come nearer than `margin` to what is outside the container.
pub fn against_complement<T: Scalar>(
    request: &mut Request<'_, T>,
    outside: &PreparedShape<T>,
    margin: &T,
    area: &mut [Interval<T>],
) -> bool {
    let precision = margin.precision();
    let (turn, places) = (
        RotationRange::none(precision),
        exact_point(&Point::from_elem(0.0, outside.dimensions), precision),
    );
    let other = &Posed {
        geometry: outside,
        turn: &turn,
        places: &places,
    };
    let (here, there) = (
        request.pose(),
        FloatPose::new(&places, turn.rotations.clone()),
    );
    let well_inside =
        -outside.sdf().depth(&here.centre) > float(&request.mover.geometry.reach) + float(margin);
    !well_inside
        && Pairing {
            poses: [&here, &there],
            other,
            gap: margin,
        }
        .search(request, 0.0, area)
}
