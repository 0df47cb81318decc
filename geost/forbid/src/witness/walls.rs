//! One ball as a witness: it passes a flat wall, or the round wall of a round container.

use geost_interval::{Interval, Round, Scalar};

use super::{FloatPose, Request, Witness};
use crate::closed::{Block, InnerFitRegion};
use crate::numbers::{along, axis_vector, distance, dot, exact, float, least, middles, most, unit};
use crate::prepared::Inscribed;
use crate::rotation::{FloatRotationRange, RotationRange};
use crate::sdf::Ball;

struct PastWall<'a, T: Scalar> {
    rough: Ball,
    proved: Inscribed<T>,
    pose: &'a FloatPose,
    axis: usize,
    sign: f64,
    /// Where the wall is along the axis, times `sign`.
    wall: T,
}

fn past_wall(
    ball: &Ball,
    pose: &FloatPose,
    rotations: &FloatRotationRange,
    axis: usize,
    sign: f64,
) -> f64 {
    let reaches = rotations
        .ends
        .iter()
        .map(|end| sign * end.apply(&ball.centre)[axis]);
    reaches.fold(f64::INFINITY, f64::min) + ball.radius - rotations.sag * ball.arm()
        + sign * pose.centre[axis]
        - pose.half_widths[axis]
}

impl<T: Scalar> Witness<T> for PastWall<'_, T> {
    fn slack(&self, rotations: &FloatRotationRange) -> f64 {
        past_wall(&self.rough, self.pose, rotations, self.axis, self.sign) - float(&self.wall)
    }

    fn carve(
        &self,
        turn: &RotationRange<T>,
        anchor: &[Interval<T>],
        area: &mut [Interval<T>],
    ) -> bool {
        let reach = self.proved.reach_under(turn, self.axis, self.sign);
        let beyond = Interval::at_least(self.wall.sub_round(&reach, Round::Up).next_up());
        let beyond = beyond * exact(self.sign, reach.precision());
        area[self.axis] = area[self.axis].intersection(&beyond);
        anchor[self.axis].is_subset(&beyond)
    }
}

impl<T: Scalar> Inscribed<T> {
    /// A lower bound on how far the ball reaches along an axis, times `sign`, under all of a turn.
    pub fn reach_under(&self, turn: &RotationRange<T>, axis: usize, sign: f64) -> T {
        let precision = self.radius.precision();
        let centres =
            (0..turn.end_count()).map(|end| turn.apply(end, &self.centre).swap_remove(axis));
        let lowest = centres.fold(T::infinity(precision), |lowest, at| {
            least(&if sign > 0.0 { at } else { -at }).lesser(&lowest)
        });
        lowest.add_round(&self.radius_under(&turn.sag), Round::Down)
    }
}

/// Inflates a box of the mover's poses that pass one of the `walls`, a lower and an upper on each axis.
pub fn against_walls<T: Scalar>(
    request: &mut Request<'_, T>,
    walls: &[[T; 2]],
    area: &mut [Interval<T>],
) -> bool {
    let (geometry, pose) = (request.mover.geometry, request.pose());
    let mut best: Option<(Ball, usize, f64, T)> = None;
    let mut most_slack = 0.0;
    for (axis, [lower, upper]) in walls.iter().enumerate() {
        for (sign, wall) in [(-1.0, lower.negated()), (1.0, upper.clone())] {
            let shortfall = float(&wall) - sign * pose.centre[axis] + pose.half_widths[axis];
            if float(&geometry.reach) - shortfall <= most_slack {
                continue;
            }
            let direction = pose.rotation.undo(&axis_vector(walls.len(), axis, sign));
            let score = |ball: &Ball| dot(&ball.centre, &direction) + ball.radius - shortfall;
            let Some(ball) = geometry.extreme(score, |_| direction.clone(), 0.0) else {
                continue;
            };
            let slack = past_wall(&ball, &pose, &pose.rotations, axis, sign) - float(&wall);
            if slack > most_slack {
                (most_slack, best) = (slack, Some((ball, axis, sign, wall)));
            }
        }
    }
    best.is_some_and(|(mut rough, axis, sign, wall)| {
        let direction = pose.rotation.undo(&axis_vector(walls.len(), axis, sign));
        let target = along(&rough.centre, geometry.sdf().size, &direction);
        let proved = geometry.inscribe(&mut rough, &target, most_slack, request.scratch);
        let witness = PastWall {
            rough,
            proved,
            pose: &pose,
            axis,
            sign,
            wall,
        };
        let slack = witness.slack(&pose.rotations);
        slack > 0.0 && request.inflate(&witness, slack, area)
    })
}

struct PastRoundWall<'a, T: Scalar> {
    rough: Ball,
    proved: Inscribed<T>,
    pose: &'a FloatPose,
    centre: &'a [Interval<T>],
    radius: &'a T,
}

impl<T: Scalar> PastRoundWall<'_, T> {
    /// A box around the chord that the ball's centre follows.
    fn chord(&self, turn: &RotationRange<T>) -> Block<T> {
        let first = turn.apply(0, &self.proved.centre);
        let last = (turn.end_count() > 1).then(|| turn.apply(1, &self.proved.centre));
        let hull = |k: usize| {
            last.iter()
                .fold(first[k].clone(), |hull, last| hull.hull(&last[k]))
        };
        Block {
            lo: (0..first.len()).map(|k| most(&hull(k))).collect(),
            hi: (0..first.len()).map(|k| least(&hull(k))).collect(),
            radius: self.proved.radius_under(&turn.sag),
        }
    }
}

impl<T: Scalar> Witness<T> for PastRoundWall<'_, T> {
    fn slack(&self, rotations: &FloatRotationRange) -> f64 {
        let [first, last] =
            [0, rotations.ends.len() - 1].map(|end| rotations.ends[end].apply(&self.rough.centre));
        let offset = along(&self.pose.centre, -1.0, &middles(self.centre));
        let reach = |k: usize| {
            let blur = 0.5 * (first[k] - last[k]).abs() + self.pose.half_widths[k];
            ((offset[k] + 0.5 * (first[k] + last[k])).abs() - blur).max(0.0)
        };
        let nearest = (0..offset.len())
            .map(|k| reach(k).powi(2))
            .sum::<f64>()
            .sqrt();
        nearest + self.rough.radius - rotations.sag * self.rough.arm() - float(self.radius)
    }

    fn carve(
        &self,
        turn: &RotationRange<T>,
        anchor: &[Interval<T>],
        area: &mut [Interval<T>],
    ) -> bool {
        InnerFitRegion::of(&self.chord(turn), self.centre, self.radius).inflate(anchor, area)
    }
}

/// Inflates a box of the mover's poses that leave the ball of at most `radius` about `centre`.
pub fn against_round_wall<T: Scalar>(
    request: &mut Request<'_, T>,
    centre: &[Interval<T>],
    radius: &T,
    area: &mut [Interval<T>],
) -> bool {
    let (geometry, pose) = (request.mover.geometry, request.pose());
    let hub = pose.to_shape(&middles(centre));
    if distance(&middles(centre), &pose.centre) + float(&geometry.reach)
        < float(radius) * (1.0 - 1e-12)
    {
        return false;
    }
    let score = |ball: &Ball| distance(&ball.centre, &hub) + ball.radius - float(radius);
    let heading = |from: &[f64]| unit(&along(from, -1.0, &hub));
    let Some(mut rough) = geometry
        .extreme(score, heading, 0.0)
        .filter(|ball| score(ball) > 0.0)
    else {
        return false;
    };
    let (target, excess) = (
        along(&rough.centre, geometry.sdf().size, &heading(&rough.centre)),
        score(&rough),
    );
    let proved = geometry.inscribe(&mut rough, &target, excess, request.scratch);
    let witness = PastRoundWall {
        rough,
        proved,
        pose: &pose,
        centre,
        radius,
    };
    let slack = witness.slack(&pose.rotations);
    slack > 0.0 && request.inflate(&witness, slack, area)
}
