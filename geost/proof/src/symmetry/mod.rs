//! The motions that take every layout of a problem to another of the same cost.

mod map;
mod shape;

use crate::tuning;
use geost_expr::Expr;
use geost_interval::Rational;
use geost_model::{InspectObject, Object, Rotation};
use geost_shape::Shape;
pub(super) use map::AxisMap;
use num_traits::Zero;
use shape::is_invariant;
pub(super) use shape::{centre, is_round};

/// The symmetries of a container that its contents do not spoil.
#[derive(Debug, Default)]
pub(super) struct Symmetry {
    /// About the container's centre. Each holds for all values of the unknowns.
    pub maps: Vec<AxisMap>,
    /// Whether every turn about the origin is one too.
    pub turns_freely: bool,
}

impl Symmetry {
    /// The caller vouches that no rule or objective tells a layout from its images.
    pub fn of(container: &Shape, objects: &[&Object], dimensions: usize) -> Self {
        let is_anchored = |object: &&Object| {
            object.is_pinned()
                || !object.position_ranges().is_empty()
                || object.grid_step().is_some()
        };
        if objects.iter().any(is_anchored) {
            return Self::default();
        }
        let mut maps = AxisMap::all(dimensions);
        maps.retain(|map| is_invariant(container, map));
        for object in objects {
            for shape in object.shapes() {
                if !maps.is_empty() && !is_round(shape) {
                    let own = own_maps(shape, dimensions);
                    maps.retain(|map| can_follow(object.rotation(), &own, map));
                }
            }
        }
        let turns = |object: &&Object| {
            *object.rotation() == Rotation::Free || object.shapes().iter().all(is_round)
        };
        Self {
            maps,
            turns_freely: dimensions > 1 && is_round(container) && objects.iter().all(turns),
        }
    }
}

/// The maps that take a shape onto itself, the identity among them.
fn own_maps(shape: &Shape, dimensions: usize) -> Vec<AxisMap> {
    let others = AxisMap::all(dimensions)
        .into_iter()
        .filter(|map| is_invariant(shape, map));
    others.chain([AxisMap::identity(dimensions)]).collect()
}

/// Whether the image under `map` of each allowed orientation is the solid of an allowed one.
fn can_follow(rotation: &Rotation, own: &[AxisMap], map: &AxisMap) -> bool {
    match rotation {
        Rotation::None => own.contains(map),
        Rotation::Free => own.iter().any(|own| own.in_plane().1 == map.in_plane().1),
        Rotation::Turns(turns) => {
            let turns: Vec<_> = turns.iter().map(|&turn| AxisMap::of_turn(turn)).collect();
            turns.iter().all(|from| {
                turns
                    .iter()
                    .any(|onto| own.contains(&onto.inverse().after(map).after(from)))
            })
        }
        Rotation::Angles(angles) => {
            let Some(angles) = angles
                .iter()
                .map(Expr::as_rational)
                .collect::<Option<Vec<_>>>()
            else {
                return false;
            };
            let (turn, mirrored) = map.in_plane();
            let is_listed = |angle: Rational| {
                angles.iter().any(|&listed| {
                    ((&angle - listed) / Rational::from_integer(360.into()))
                        .fract()
                        .is_zero()
                })
            };
            // With M a mirror or nothing: R(turn)·M·R(angle) = R(turn ± angle − own)·R(own)·M.
            angles.len() <= tuning::MOST_SYMMETRY_ANGLES
                && angles.iter().all(|&angle| {
                    let angle = if mirrored { -angle } else { angle.clone() };
                    let mut alike = own
                        .iter()
                        .map(AxisMap::in_plane)
                        .filter(|own| own.1 == mirrored);
                    alike.any(|(own, _)| {
                        is_listed(&angle + Rational::from_integer((turn - own).into()))
                    })
                })
        }
    }
}

/// The least turn about its centre, in degrees, that takes a plane shape onto itself; 0 for any.
pub(super) fn period(shape: &Shape) -> i32 {
    let turns = own_maps(shape, 2).into_iter().map(|map| map.in_plane());
    let least = turns
        .filter(|&(degrees, mirrored)| degrees > 0 && !mirrored)
        .map(|(degrees, _)| degrees)
        .min();
    if is_round(shape) {
        0
    } else {
        least.unwrap_or(360)
    }
}

#[cfg(test)]
mod tests {
    use geost_model::InspectProblem;

    use geost_model::Problem;

    use super::*;

    /// How many maps, the identity included, survive one object in a square.
    fn order(object: Object) -> usize {
        let problem = Problem::builder()
            .container(Shape::cuboid([20, 20]))
            .object(object)
            .build()
            .unwrap();
        Symmetry::of(problem.container().unwrap(), &[&problem.objects()[0]], 2)
            .maps
            .len()
            + 1
    }

    #[test]
    fn only_what_the_objects_can_follow_is_kept() {
        let object = |shape: &Shape| Object::new("part", shape.clone());
        let chiral = Shape::union([
            (Shape::cuboid([3, 1]), [0, 0]),
            (Shape::cuboid([1, 1]), [0, 1]),
        ]);
        let half_disc = Shape::polygon([vec![-1, 0], vec![1, 0, 1]]);
        let wave = Shape::polygon([
            vec![0.0, 0.0, 0.2],
            vec![4.0, 0.0],
            vec![4.0, 2.0, 0.2],
            vec![0.0, 2.0],
        ]);
        let cup = Shape::formula("x^2 + y^2 <= 1 and y + x^2 >= 0", [[-1, 1], [-1, 1]]);
        let cases = [
            (object(&Shape::ball(1)), 8),
            (object(&Shape::ball(1)).grid(1), 1),
            (object(&Shape::ball(1)).within([[0, 9], [0, 9]]), 1),
            (object(&Shape::ball(2).hole(Shape::ball(0.5), [1, 0])), 2),
            (object(&Shape::cuboid([2, 1])), 4),
            (object(&Shape::cuboid([2, 1])).rotate([0, 90]), 8),
            (object(&Shape::cuboid([2, 1])).rotate([30]), 2),
            (object(&Shape::cuboid([2, 1])).rotate([45]), 4),
            (object(&chiral), 1),
            (object(&chiral).rotate([0, 180]), 2),
            (object(&chiral).rotate_freely(), 4),
            (object(&half_disc), 2),
            (object(&half_disc).rotate([0, 180]), 4),
            (object(&half_disc).rotate_freely(), 8),
            (object(&wave), 4),
            (object(&cup), 2),
        ];
        for (index, (object, expected)) in cases.into_iter().enumerate() {
            assert_eq!(order(object), expected, "case {index}");
        }
    }

    #[test]
    fn periods_are_those_of_the_solid() {
        let shapes = [
            Shape::ball(1),
            Shape::cuboid([1, 1]),
            Shape::capsule(1, 2),
            Shape::polygon([[0, 0], [2, 0], [0, 1]]),
        ];
        assert_eq!(shapes.map(|shape| period(&shape)), [0, 90, 180, 360]);
    }
}
