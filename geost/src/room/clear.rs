//! Proves that a copy keeps clear of an obstacle at every pose of a box.
//!
//! Within the box no point of the copy moves farther than some distance from where it is at the
//! centre. So it is enough to be clear there by that much more.

use std::sync::Arc;

use geost_exact::{Decision, Effort, ExactRotation, Motion, Pair, Real, Solid, Undecided, Vector};
use geost_expr::Expr;
use geost_interval::Interval;
use geost_model::{InspectObject, InspectProblem, Object, Problem, Rotation};
use geost_shape::{Constant, Deadline, Shape};

/// The work allowed for one obstacle, and for each edge of the pair. A box that needs more is cut.
const STEPS: u64 = 2000;
const STEPS_PER_EDGE: u64 = 50;

/// A held copy, or all that is outside the container.
struct Obstacle {
    solid: Arc<Solid>,
    motion: Motion,
    distance: Real,
    /// Holds the times at which it is there.
    span: Interval,
}

/// One shape of the copy that moves.
struct Mover {
    solid: Arc<Solid>,
    /// No point of it is farther from its origin.
    reach: f64,
}

pub(super) struct Obstacles<'p> {
    object: &'p Object,
    movers: Vec<Mover>,
    list: Vec<Obstacle>,
}

/// A box of poses of one form.
pub(super) struct Poses<'a> {
    pub form: usize,
    pub position: &'a [Interval],
    /// A free angle, in degrees.
    pub angle: Option<Interval>,
    pub start: Option<Interval>,
}

fn turn(object: &Object, orientation: usize, solid: &Solid) -> Decision<ExactRotation> {
    match object.rotation() {
        _ if solid.is_round() => Ok(ExactRotation::None),
        Rotation::None | Rotation::Free => Ok(ExactRotation::None),
        Rotation::Angles(angles) => ExactRotation::of_angle(&angles[orientation]),
        Rotation::Turns(turns) => Ok(ExactRotation::of_axes(turns[orientation])),
    }
}

fn distance(measure: &Expr) -> Decision<Real> {
    let value = Real::of(measure)?;
    Ok(if value.is_zero()? { Real::ZERO } else { value })
}

/// Holds the times at which an object is there, for a start in `start`.
fn span(object: &Object, start: Option<Interval>) -> Interval {
    object.presence().map_or(Interval::ENTIRE, |presence| {
        let start = start.unwrap_or_else(|| presence.start.enclosure());
        start.hull(&(start + presence.duration.enclosure()))
    })
}

impl<'p> Obstacles<'p> {
    /// The first object moves, and the others are pinned.
    pub fn of(problem: &'p Problem) -> Decision<Self> {
        let origin = Vector::zero(problem.dimensions());
        let mut list = Vec::new();
        if let Some(container) = problem.container() {
            list.push(Obstacle {
                solid: Solid::of(container, &origin)?.complement().clone(),
                motion: Motion::none(problem.dimensions()),
                distance: distance(problem.margin())?,
                span: Interval::ENTIRE,
            });
        }
        let (object, held) = problem.objects().split_first().ok_or(Undecided)?;
        for copy in held {
            let solid = Solid::of(&copy.shapes()[0], &origin)?;
            let position = copy.pinned_at().ok_or(Undecided)?;
            let shift = position.iter().map(Real::of).collect::<Decision<_>>()?;
            list.push(Obstacle {
                motion: Motion {
                    turn: turn(copy, 0, &solid)?,
                    shift,
                },
                solid,
                distance: distance(problem.clearance())?,
                span: span(copy, None),
            });
        }
        let mover = |shape: &Shape| {
            let solid = Solid::of(shape, &origin)?;
            Ok(Mover {
                reach: solid.radius_about(&origin),
                solid,
            })
        };
        let movers = object.shapes().iter().map(mover).collect::<Decision<_>>()?;
        Ok(Self {
            object,
            movers,
            list,
        })
    }

    pub fn count(&self) -> usize {
        self.list.len()
    }

    /// How far a turn of one degree can move a point of the copy. It is 0 for a round one.
    pub fn arc_of_degree(&self) -> f64 {
        let turning = self.movers.iter().filter(|mover| !mover.solid.is_round());
        turning
            .map(|mover| mover.reach.to_radians())
            .fold(0.0, f64::max)
    }

    /// Takes from `near` the obstacles that the copy is proved to keep clear of.
    pub fn strike_off(&self, poses: &Poses, near: &mut Vec<usize>, deadline: &Deadline) {
        let listed = self.object.rotation().listed();
        let mover = &self.movers[poses.form / listed];
        let Ok((motion, slack)) = self.centre(mover, poses.form % listed, poses) else {
            return;
        };
        let span = span(self.object, poses.start);
        near.retain(|&index| {
            let obstacle = &self.list[index];
            let at_other_times = span.precedes(&obstacle.span) || obstacle.span.precedes(&span);
            !(at_other_times
                || !deadline.has_passed()
                    && obstacle.is_clear_of(&mover.solid, &motion, slack, deadline))
        });
    }

    /// The pose at the centre, and how far any point of the copy can be from where it is then.
    fn centre(&self, mover: &Mover, orientation: usize, poses: &Poses) -> Decision<(Motion, f64)> {
        let radius = |side: &Interval| Interval::point(side.rad());
        let squares = poses.position.iter().map(|side| radius(side).sqr());
        let mut slack = squares
            .fold(Interval::ZERO, |sum, square| sum + square)
            .sqrt();
        let mut turn = turn(self.object, orientation, &mover.solid)?;
        if let Some(angle) = poses.angle.filter(|_| !mover.solid.is_round()) {
            slack += radius(&angle) * Interval::PI / 180.0 * mover.reach;
            turn = ExactRotation::of_angle(&Expr::from_f64(angle.mid()).ok_or(Undecided)?)?;
        }
        // An infinite radius makes it empty.
        if !slack.hi().is_finite() {
            return Err(Undecided);
        }
        let shift = poses
            .position
            .iter()
            .map(|side| Real::from(side.mid()))
            .collect();
        Ok((Motion { turn, shift }, slack.hi()))
    }
}

impl Obstacle {
    fn is_clear_of(&self, solid: &Solid, motion: &Motion, slack: f64, deadline: &Deadline) -> bool {
        // Only a single pose can be settled by an exact contact.
        let (own, other, clearance) = match slack {
            0.0 => (self.motion.clone(), motion.clone(), self.distance.clone()),
            _ => (
                self.motion.rough(),
                motion.rough(),
                self.distance.clone() + Real::from(slack),
            ),
        };
        let edges = self.solid.edge_count() + solid.edge_count();
        let pair = Pair {
            first: &self.solid,
            second: solid,
            to_first: &other.seen_from(&own),
            to_second: &own.seen_from(&other),
            clearance: &clearance,
            measure: false,
            effort: &Effort::new(STEPS + STEPS_PER_EDGE * edges, deadline),
        };
        matches!(pair.by_any_means(None), Ok(None))
    }
}
