//! Finds decimals for a layout of balls that must touch, where the lines between them are free to turn.
//!
//! The powers of `0.6 + 0.8i` are decimal points of the unit circle, and come near every angle. So
//! each ball is put at its exact distance from what it touches, along the nearest such direction.

use geost_check::Offer;
use geost_collide::norm;
use geost_interval::Rational;
use geost_model::{InspectObject, InspectProblem, Layout, Problem};
use geost_shape::{Constant, InspectShape, Shape, ShapeKind};
use num_traits::{One, Zero};

use super::Finisher;
use super::rounding::Rounded;
use crate::state::State;
use crate::tuning;

impl Finisher<'_, '_> {
    pub(super) fn offer_along_decimal_directions(&mut self, state: &State) -> bool {
        let instance = self.instance;
        if !instance.is_all_balls || state.slots.len() > tuning::MOST_JAMMED_BALLS {
            return false;
        }
        self.relaxer.penalty.held.clear();
        tuning::DECIMAL_TURNS.iter().any(|&(gap, turn)| {
            let mut state = state.clone();
            self.relax(&mut state, gap, 0.0);
            self.relax(&mut state, 0.0, 0.0).penetration < 0.1 * tuning::JAMMED_GAP && {
                let layout =
                    Rounded::new(instance, &state, 0.1 * tuning::JAMMED_GAP, 1).layout(instance);
                let nearness = tuning::JAMMED_GAP * instance.unit;
                redirected(instance.problem, layout, nearness, turn).is_some_and(|layout| {
                    !matches!(self.incumbent.offer(layout), Offer::Refused(_))
                })
            }
        })
    }
}

/// A ball, or the wall of a round container, whose reach is then negative.
struct Ball {
    centre: Vec<Rational>,
    rough_centre: Vec<f64>,
    /// Two touch when their centres are as far apart as the size of the sum of their reaches.
    reach: Rational,
    /// Its placement, unless it cannot move.
    place: Option<usize>,
}

fn radius(shape: &Shape) -> Option<&Rational> {
    if let ShapeKind::Ball { radius } = shape.kind() {
        radius.as_rational()
    } else {
        None
    }
}

/// Those that cannot move come first.
fn balls(problem: &Problem, layout: &Layout) -> Option<Vec<Ball>> {
    let half = problem.clearance().as_rational()? / Rational::from_integer(2.into());
    let ball = |centre: Vec<Rational>, reach, place| Ball {
        rough_centre: centre.iter().map(Constant::approximate).collect(),
        centre,
        reach,
        place,
    };
    let mut balls = Vec::new();
    let unknowns = problem
        .unknown_names()
        .map(|name| layout.unknown(name).cloned());
    let container = problem.container_at(&unknowns.collect::<Option<Vec<_>>>()?);
    if let Some(radius) = container.as_ref().and_then(radius) {
        let reach = problem.margin().as_rational()? - radius - &half;
        balls.push(ball(
            vec![Rational::zero(); problem.dimensions()],
            reach,
            None,
        ));
    }
    for (place, placement) in layout.placements.iter().enumerate() {
        let object = &problem.objects()[problem.object_index(&placement.object)?];
        let reach = radius(&object.shapes()[object.shape_index(placement)?])? + &half;
        let moves = !object.is_pinned() && object.grid_step().is_none();
        balls.push(ball(
            placement.position.clone(),
            reach,
            moves.then_some(place),
        ));
    }
    balls.sort_by_key(|ball| ball.place.is_some());
    Some(balls)
}

/// Moves each ball along a spanning forest of the contacts. The checker judges the other contacts.
fn redirected(problem: &Problem, mut layout: Layout, nearness: f64, turn: f64) -> Option<Layout> {
    let mut waiting = balls(problem, &layout)?;
    let mut anchors: Vec<_> = waiting
        .drain(..waiting.partition_point(|ball| ball.place.is_none()))
        .collect();
    let mut has_moved = false;
    while let Some(anchor) = anchors.pop().or_else(|| waiting.pop()) {
        for mut ball in std::mem::take(&mut waiting) {
            let line: Vec<f64> = (ball.rough_centre.iter().zip(&anchor.rough_centre))
                .map(|(to, from)| to - from)
                .collect();
            let distance = (ball.reach.approximate() + anchor.reach.approximate()).abs();
            if (norm(&line) - distance).abs() > nearness {
                waiting.push(ball);
                continue;
            }
            let distance = num_traits::abs(&ball.reach + &anchor.reach);
            let steps = decimal_direction(&line, turn)
                .into_iter()
                .map(|part| part * &distance);
            ball.centre = steps
                .zip(&anchor.centre)
                .map(|(step, from)| from + step)
                .collect();
            layout.placements[ball.place?]
                .position
                .clone_from(&ball.centre);
            anchors.insert(0, ball);
            has_moved = true;
        }
    }
    has_moved.then_some(layout)
}

/// A unit vector of decimals near the direction of `line`. Opposite lines get opposite vectors.
fn decimal_direction(line: &[f64], turn: f64) -> Vec<Rational> {
    match line {
        [] => Vec::new(),
        [only] => vec![if *only < 0.0 {
            -Rational::one()
        } else {
            Rational::one()
        }],
        [rest @ .., last] => {
            let [cosine, sine] = decimal_angle(last.abs().atan2(norm(rest)), turn);
            let rest = decimal_direction(rest, turn)
                .into_iter()
                .map(|part| part * &cosine);
            rest.chain([if *last < 0.0 { -sine } else { sine }])
                .collect()
        }
    }
}

/// The shortest decimal cosine and sine of an angle within `turn` of this one, in the first quadrant.
fn decimal_angle(radians: f64, turn: f64) -> [Rational; 2] {
    let [three, four] = [3, 4].map(|fifths| Rational::new(fifths.into(), 5.into()));
    let (mut x, mut y) = (Rational::one(), Rational::zero());
    loop {
        let (cosine, sine) = (num_traits::abs(x.clone()), num_traits::abs(y.clone()));
        for [cosine, sine] in [[&cosine, &sine], [&sine, &cosine]] {
            if (sine.approximate().atan2(cosine.approximate()) - radians).abs() <= turn
                || radians.is_nan()
            {
                return [cosine.clone(), sine.clone()];
            }
        }
        (x, y) = (&three * &x - &four * &y, &four * &x + &three * &y);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_direction_is_a_decimal_unit_vector_near_its_line() {
        for line in [
            &[1.0, 2.0][..],
            &[-0.3, 0.0],
            &[0.5, -0.9, 0.1],
            &[0.0, 0.0, 1.0],
            &[1.0, -1.0, 1.0, -2.0],
        ] {
            let direction = decimal_direction(line, 0.005);
            assert!(
                direction
                    .iter()
                    .map(|part| part * part)
                    .sum::<Rational>()
                    .is_one()
            );
            for (exact, rough) in direction.iter().zip(line) {
                assert!(geost_shape::decimal::places(exact).is_some());
                assert!(
                    (exact.approximate() - rough / norm(line)).abs() < 0.015,
                    "{line:?}"
                );
            }
        }
    }
}
