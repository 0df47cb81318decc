//! Two balls as a witness, and the choice of witness for a pair.

use geost_interval::{Interval, Round, Scalar};

use super::contact::Encounter;
use super::polygons::PolygonPair;
use super::{Posed, Request, Stance, Witness};
use crate::body::{Body, Inscribed};
use crate::closed::NoFitRegion;
use crate::numbers::{Point, Vector, exact_point, float, minus, span};
use crate::sketch::Ball;
use crate::turn::{Swing, Turn};

/// The bodies conflict wherever the centres are nearer than the radii and the gap add up to.
struct BallPair<'a, T: Scalar> {
    rough: [Ball; 2],
    proved: [Inscribed<T>; 2],
    stances: [&'a Stance; 2],
    other: &'a Posed<'a, T>,
    gap: &'a T,
}

fn slack([own, other]: &[Ball; 2], [here, there]: [&Stance; 2], swing: &Swing, gap: f64) -> f64 {
    let mut farthest = 0.0_f64;
    for other_end in &there.swing.ends {
        let target = other_end.apply(&other.centre);
        for end in &swing.ends {
            let centre = end.apply(&own.centre);
            let apart = |k: usize| {
                (here.centre[k] + centre[k] - there.centre[k] - target[k]).abs()
                    + here.half_widths[k]
                    + there.half_widths[k]
            };
            farthest = farthest.max((0..centre.len()).map(|k| apart(k).powi(2)).sum());
        }
    }
    let sag = swing.sag * own.arm() + there.swing.sag * other.arm();
    own.radius + other.radius + gap - sag - farthest.sqrt()
}

impl<T: Scalar> Witness<T> for BallPair<'_, T> {
    fn slack(&self, swing: &Swing) -> f64 {
        slack(&self.rough, self.stances, swing, float(self.gap))
    }

    /// A distance is convex, so it is enough to stay near each pair of ends.
    fn carve(&self, turn: &Turn<T>, anchor: &[Interval<T>], area: &mut [Interval<T>]) -> bool {
        let [own, other] = &self.proved;
        let radii = own
            .radius_under(&turn.sag)
            .add_round(&other.radius_under(&self.other.turn.sag), Round::Down);
        let radius = radii.add_round(self.gap, Round::Down);
        let ends = |ball: &Inscribed<T>, turn: &Turn<T>| {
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
    stances: [&'a Stance; 2],
    other: &'a Posed<'a, T>,
    gap: &'a T,
}

impl<'a, T: Scalar> Pairing<'a, T> {
    fn witness(&self, rough: [Ball; 2], proved: [Inscribed<T>; 2]) -> BallPair<'a, T> {
        BallPair {
            rough,
            proved,
            stances: self.stances,
            other: self.other,
            gap: self.gap,
        }
    }

    fn slack(&self, balls: &[Ball; 2]) -> f64 {
        slack(balls, self.stances, &self.stances[0].swing, float(self.gap))
    }

    /// Searches for a pair of balls with more slack than `beat`, and inflates with it.
    fn search(&self, request: &mut Request<'_, T>, beat: f64, area: &mut [Interval<T>]) -> bool {
        let bodies = [request.mover.body, self.other.body];
        let encounter = Encounter {
            bodies,
            stances: self.stances,
            gap: float(self.gap),
            thorough: request.thorough,
        };
        let enough = (0.02 * bodies[0].sketch().size).min(request.room(area));
        let Some((mut balls, slack)) = encounter
            .deepest(|balls| self.slack(balls), enough)
            .filter(|best| best.1 > beat)
        else {
            return false;
        };
        let proved = [0, 1].map(|side| {
            let target = encounter.across(1 - side, &balls[1 - side].centre);
            bodies[side].inscribe(&mut balls[side], &target, slack, request.scratch)
        });
        let slack = self.slack(&balls);
        slack > beat && request.inflate(&self.witness(balls, proved), slack, area)
    }
}

/// Inflates a box of the mover's poses that come nearer than `clearance` to every pose of `other`.
pub fn against_body<T: Scalar>(
    request: &mut Request<'_, T>,
    other: &Posed<'_, T>,
    clearance: &T,
    area: &mut [Interval<T>],
) -> bool {
    let (own, dimensions) = (request.mover.body, other.body.dimensions);
    let (here, there) = (
        request.stance(),
        Stance::new(other.places, other.turn.swing.clone()),
    );
    let pairing = Pairing {
        stances: [&here, &there],
        other,
        gap: clearance,
    };
    let about_origin = |radii: [&T; 2]| {
        radii.map(|radius| Ball {
            centre: Point::from_elem(0.0, dimensions),
            radius: float(radius),
        })
    };
    if pairing.slack(&about_origin([&own.reach, &other.body.reach])) <= -1e-12 * float(&own.reach) {
        return false;
    }
    // The balls about the origins serve every angle, so they beat a deeper witness that does not.
    let hubs = about_origin([own.inradius(), other.body.inradius()]);
    let hub_slack = pairing.slack(&hubs);
    let with_hubs = |request: &Request<'_, T>, area: &mut [Interval<T>]| {
        hub_slack > 0.0
            && request.inflate(
                &pairing.witness(hubs.clone(), [own.hub(), other.body.hub()]),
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
            .min(0.25 * (hubs[0].radius + hubs[1].radius))
        && with_hubs(request, area)
    {
        return true;
    }
    let polygons = PolygonPair::deepest(own, other, [&here, &there]).filter(|best| best.1 > beat);
    let whirls = here.swing.is_whirl() || there.swing.is_whirl();
    let all_polygons =
        own.polygons().complete && other.body.polygons().complete && clearance.equals_zero();
    let deep = polygons
        .as_ref()
        .is_some_and(|best| best.1 > 0.3 * hubs[0].radius.min(hubs[1].radius).abs());
    beat = polygons.as_ref().map_or(beat, |best| 1.5 * best.1);
    (!deep
        && (!all_polygons || whirls && !(here.swing.is_whirl() && there.swing.is_whirl()))
        && pairing.search(request, beat, area))
        || polygons.is_some_and(|(witness, slack)| request.inflate(&witness, slack, area))
        || with_hubs(request, area)
}

/// Inflates a box of the mover's poses that come nearer than `margin` to what is outside the container.
pub fn against_complement<T: Scalar>(
    request: &mut Request<'_, T>,
    outside: &Body<T>,
    margin: &T,
    area: &mut [Interval<T>],
) -> bool {
    let precision = margin.precision();
    let (turn, places) = (
        Turn::none(precision),
        exact_point(&Point::from_elem(0.0, outside.dimensions), precision),
    );
    let other = &Posed {
        body: outside,
        turn: &turn,
        places: &places,
    };
    let (here, there) = (request.stance(), Stance::new(&places, turn.swing.clone()));
    let well_inside =
        -outside.sketch().depth(&here.centre) > float(&request.mover.body.reach) + float(margin);
    !well_inside
        && Pairing {
            stances: [&here, &there],
            other,
            gap: margin,
        }
        .search(request, 0.0, area)
}
