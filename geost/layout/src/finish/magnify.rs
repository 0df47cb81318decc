//! Repairs a layout of balls whose overlaps, and whose slack, are too small for doubles to see.
//!
//! The gaps at its contacts are computed exactly. At that scale the contacts are linear, so doubles
//! can find the tiny moves that open them all.

use geost_collide::{Vector, dot, norm};
use geost_expr::Expr;
use geost_interval::Rational;
use geost_model::{InspectObject, InspectProblem, Layout, Placement};
use geost_shape::{InspectShape, ShapeKind, decimal};
use num_traits::ToPrimitive;

use crate::instance::Instance;
use crate::tuning;

struct Ball {
    centre: Vec<Rational>,
    rough_centre: Vector,
    radius: Rational,
    /// Its placement, unless it is pinned.
    place: Option<usize>,
}

/// The gap grows by `normal` times the move of `ahead` less that of `behind`.
struct Contact {
    gap: f64,
    normal: Vector,
    ahead: Option<usize>,
    behind: Option<usize>,
}

fn float(value: &Rational) -> f64 {
    value.to_f64().unwrap_or(f64::NAN)
}

/// The layout with every contact opened, if its objects are balls in a box or a ball and there is room.
pub fn magnified_repair(instance: &Instance<'_>, layout: &Layout) -> Option<Layout> {
    let is_served = instance.is_all_balls && instance.is_plain && instance.start_at.is_none();
    let balls = (is_served && layout.placements.len() <= tuning::MOST_MAGNIFIED_BALLS)
        .then(|| balls(instance, layout))??;
    let contacts = contacts(instance, layout, &balls)?;
    let worst = contacts
        .iter()
        .map(|contact| -contact.gap)
        .reduce(f64::max)
        .filter(|worst| *worst > 0.0)?;
    let shape = (layout.placements.len(), instance.dimensions);
    let (moves, room) = [0.1, 1e-3]
        .into_iter()
        .find_map(|share| Some((open(&contacts, shape, share * worst)?, share * worst)))?;
    let exponent = (0.1 * room).log10().floor() as i32;
    let mut layout = layout.clone();
    for (placement, shift) in layout.placements.iter_mut().zip(moves) {
        for (at, shift) in placement.position.iter_mut().zip(shift) {
            *at += Rational::from_float((shift / 10_f64.powi(exponent)).round())?
                * decimal::power_of_ten(exponent);
        }
    }
    Some(layout)
}

fn balls(instance: &Instance<'_>, layout: &Layout) -> Option<Vec<Ball>> {
    let problem = instance.problem;
    let ball = |shape: &geost_shape::Shape, centre: Vec<Rational>, place| match shape.kind() {
        ShapeKind::Ball { radius } => Some(Ball {
            rough_centre: centre.iter().map(float).collect(),
            centre,
            radius: radius.as_rational()?.clone(),
            place,
        }),
        ShapeKind::Box { .. }
        | ShapeKind::Ellipsoid { .. }
        | ShapeKind::Capsule { .. }
        | ShapeKind::Cylinder { .. }
        | ShapeKind::Polygon { .. }
        | ShapeKind::Formula { .. }
        | ShapeKind::Union { .. } => None,
    };
    let mut balls = Vec::new();
    for object in problem.objects() {
        if let Some(at) = object.pinned_at() {
            balls.push(ball(
                &object.shapes()[0],
                at.iter()
                    .map(|at| at.as_rational().cloned())
                    .collect::<Option<_>>()?,
                None,
            )?);
        }
    }
    for (place, placement) in layout.placements.iter().enumerate() {
        let Placement {
            object, position, ..
        } = placement;
        let object = &problem.objects()[problem.object_index(object)?];
        if !object.is_pinned() {
            let place = object.grid_step().is_none().then_some(place);
            balls.push(ball(
                &object.shapes()[object.shape_index(placement)?],
                position.clone(),
                place,
            )?);
        }
    }
    Some(balls)
}

/// The length of `line` less `length`, without cancellation, and the direction of `line`.
fn excess(line: &[Rational], length: &Rational) -> (f64, Vector) {
    let rough: Vector = line.iter().map(float).collect();
    let difference = line.iter().map(|part| part * part).sum::<Rational>() - length * length;
    (
        float(&difference) / (norm(&rough) + float(length)),
        rough.iter().map(|part| part / norm(&rough)).collect(),
    )
}

fn contacts(instance: &Instance<'_>, layout: &Layout, balls: &[Ball]) -> Option<Vec<Contact>> {
    let problem = instance.problem;
    let (clearance, margin) = (
        problem.clearance().as_rational()?,
        problem.margin().as_rational()?,
    );
    let unknowns: Vec<_> = problem
        .unknown_names()
        .map(|name| layout.unknowns.get(name).cloned())
        .collect::<Option<_>>()?;
    let container = problem
        .container_at(&unknowns)
        .map(|shape| shape.kind().clone());
    let radii: Vec<_> = balls
        .iter()
        .map(|ball| float(&ball.radius) + 0.5 * float(clearance))
        .collect();
    let mut contacts = Vec::new();
    for (rank, ball) in balls.iter().enumerate() {
        for (other, other_radius) in balls[..rank].iter().zip(&radii) {
            let rough: Vector = ball
                .rough_centre
                .iter()
                .zip(&other.rough_centre)
                .map(|(a, b)| a - b)
                .collect();
            if norm(&rough) < 1.001 * (radii[rank] + other_radius) {
                let line: Vec<_> = ball
                    .centre
                    .iter()
                    .zip(&other.centre)
                    .map(|(a, b)| a - b)
                    .collect();
                let (gap, normal) = excess(&line, &(&ball.radius + &other.radius + clearance));
                contacts.push(Contact {
                    gap,
                    normal,
                    ahead: ball.place,
                    behind: other.place,
                });
            }
        }
        let reach = &ball.radius + margin;
        match &container {
            Some(ShapeKind::Ball { radius }) => {
                let (beyond, normal) = excess(&ball.centre, &(radius.as_rational()? - &reach));
                contacts.push(Contact {
                    gap: -beyond,
                    normal,
                    ahead: None,
                    behind: ball.place,
                });
            }
            Some(ShapeKind::Box { size }) => {
                for (axis, (at, size)) in ball
                    .centre
                    .iter()
                    .zip(size.iter().map(Expr::as_rational))
                    .enumerate()
                {
                    let normal: Vector = (0..instance.dimensions)
                        .map(|other| f64::from(other == axis))
                        .collect();
                    contacts.push(Contact {
                        gap: float(&(at - &reach)),
                        normal: normal.clone(),
                        ahead: ball.place,
                        behind: None,
                    });
                    contacts.push(Contact {
                        gap: float(&(size? - at - &reach)),
                        normal,
                        ahead: None,
                        behind: ball.place,
                    });
                }
            }
            None => {}
            Some(
                ShapeKind::Ellipsoid { .. }
                | ShapeKind::Capsule { .. }
                | ShapeKind::Cylinder { .. }
                | ShapeKind::Polygon { .. }
                | ShapeKind::Formula { .. }
                | ShapeKind::Union { .. },
            ) => return None,
        }
    }
    contacts.retain(|contact| {
        contact.gap < tuning::CONTACT * instance.unit && contact.ahead.or(contact.behind).is_some()
    });
    Some(contacts)
}

/// Moves that leave at least half of `room` at every contact, by projecting onto one after another.
fn open(
    contacts: &[Contact],
    (count, dimensions): (usize, usize),
    room: f64,
) -> Option<Vec<Vector>> {
    let mut moves = vec![Vector::from_elem(0.0, dimensions); count];
    for _ in 0..tuning::MOST_PROJECTIONS / contacts.len() {
        let mut is_open = true;
        for contact in contacts {
            let sides = [(contact.ahead, 1.0), (contact.behind, -1.0)]
                .map(|(place, sign)| Some((place?, sign)));
            let sides = || sides.into_iter().flatten();
            let gap = contact.gap
                + sides()
                    .map(|(place, sign)| sign * dot(&contact.normal, &moves[place]))
                    .sum::<f64>();
            if gap < 0.5 * room {
                is_open = false;
                let step = tuning::OVER_RELAXATION * (room - gap) / sides().count() as f64;
                for (place, sign) in sides() {
                    moves[place]
                        .iter_mut()
                        .zip(&contact.normal)
                        .for_each(|(shift, part)| *shift += sign * step * part);
                }
            }
        }
        if is_open {
            return Some(moves);
        }
    }
    None
}
