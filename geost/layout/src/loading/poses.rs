//! The ways in which an object may lie, each with its bounds.

use geost_expr::Expr;
use geost_expr::exact::ratio;
use geost_interval::Rational;
use geost_model::{InspectObject, Object, Rotation};
use geost_shape::{Constant, InspectShape};
use num_integer::Integer;
use num_traits::ToPrimitive;

use super::bounds::{Bounds, Likeness};

pub struct Pose {
    /// An index into the object's shapes.
    pub shape: usize,
    /// An index into its listed orientations or, under free rotation, a number of right angles.
    pub orientation: usize,
    /// From the object's position to the least corner of its bounds.
    pub corner: Vec<Rational>,
    pub sides: Vec<Rational>,
    pub round: Option<usize>,
}

/// An object that is not pinned, by its index, and its poses.
pub type Loose = (usize, Vec<Pose>);

pub fn sides(loose: &[Loose]) -> impl Iterator<Item = &Rational> {
    loose
        .iter()
        .flat_map(|(_, poses)| poses)
        .flat_map(|pose| &pose.sides)
}

fn right_angles(degrees: &Expr) -> Option<usize> {
    let degrees = degrees
        .as_rational()
        .filter(|degrees| degrees.is_integer())?;
    let degrees = degrees.numer().mod_floor(&360.into()).to_usize()?;
    degrees.is_multiple_of(90).then_some(degrees / 90)
}

/// The poses of different bounds, and how much of the object and of its freedom they keep.
pub fn poses(object: &Object, dimensions: usize) -> Option<(Vec<Pose>, Likeness)> {
    let (mut poses, mut likeness) = (Vec::<Pose>::new(), Likeness::Exact);
    for (index, shape) in object.shapes().iter().enumerate() {
        let bounds = Bounds::of(shape, dimensions)?;
        let (turned, is_all) = orientations(&bounds, object.rotation())?;
        if !is_all || !shape.holes().is_empty() {
            likeness = likeness.min(Likeness::Near);
        }
        for (orientation, bounds) in turned {
            likeness = likeness.min(bounds.likeness);
            let sides: Vec<_> = bounds
                .spans
                .iter()
                .map(|[low, high]| ratio::sub(high, low))
                .collect();
            let own = poses.iter().rev().take_while(|pose| pose.shape == index);
            if own
                .clone()
                .all(|pose| pose.sides != sides || pose.round != bounds.round)
            {
                let corner = bounds.spans.into_iter().map(|[low, _]| low).collect();
                poses.push(Pose {
                    shape: index,
                    orientation,
                    corner,
                    sides,
                    round: bounds.round,
                });
            }
        }
    }
    Some((poses, likeness))
}

/// The bounds at each orientation that is worth trying, and whether none that matters is left out.
fn orientations(bounds: &Bounds, rotation: &Rotation) -> Option<(Vec<(usize, Bounds)>, bool)> {
    Some(match rotation {
        Rotation::None => (vec![(0, bounds.clone())], true),
        Rotation::Free => (
            (0..2)
                .map(|quarters| (quarters, bounds.quartered(quarters)))
                .collect(),
            false,
        ),
        Rotation::Turns(turns) => {
            let order = |index: usize| [0, 1].map(|axis| turns[index].source(axis).0);
            let is_new = |&index: &usize| (0..index).all(|earlier| order(earlier) != order(index));
            let turned = (0..turns.len())
                .filter(is_new)
                .map(|index| (index, bounds.turned(turns[index])));
            (turned.collect(), true)
        }
        Rotation::Angles(angles) => {
            let square = |(index, angle)| Some((index, bounds.quartered(right_angles(angle)?)));
            let mut turned: Vec<_> = angles.iter().enumerate().filter_map(square).collect();
            let is_all = turned.len() == angles.len();
            if turned.is_empty() {
                turned.push((0, bounds.slanted(angles.first()?.approximate())?));
            }
            (turned, is_all)
        }
    })
}
