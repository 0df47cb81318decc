//! Chooses the method for a pair of plane solids.

use super::{distance, ellipse, overlay};
use crate::convex::ConvexSum;
use crate::number::Undecided;
use crate::pair::{Outcome, Pair};
use crate::solid::{Primitive, Solid};

pub(crate) fn judge(pair: Pair<'_>) -> Outcome {
    // The solid with the simplest test goes first; between two outlines, the longer one.
    let rank = |solid: &Solid| match solid.as_leaf() {
        Some((Primitive::Ellipsoid(_), _)) if solid.dimensions() == 2 => Ok(usize::MAX),
        _ if !solid.is_planar => Err(Undecided),
        Some((Primitive::Rounded(ball), false)) if ball.is_ball() => Ok(usize::MAX - 1),
        Some((Primitive::Rounded(wall), true))
            if wall.is_ball() || wall.radius.is_evidently_zero() =>
        {
            Ok(usize::MAX - 2)
        }
        _ => Ok(solid.area(pair.effort)?.edges().len()),
    };
    if !(pair.first.is_planar || pair.second.is_planar) {
        return Err(Undecided);
    }
    if rank(pair.first)? >= rank(pair.second)? {
        in_order(pair)
    } else {
        pair.swapped(in_order)
    }
}

fn in_order(pair: Pair<'_>) -> Outcome {
    let area = pair.second.area(pair.effort)?;
    let clash = match pair.first.as_leaf() {
        Some((Primitive::Ellipsoid(first), outside)) => {
            return ellipse::judge(pair, first, outside, area);
        }
        Some((Primitive::Rounded(disc), false)) if disc.is_ball() => {
            return distance::from_disc(pair, disc, area);
        }
        Some((Primitive::Rounded(wall), true))
            if !area.outside && (wall.is_ball() || wall.radius.is_evidently_zero()) =>
        {
            return distance::from_wall(pair, wall, area);
        }
        _ => match overlay::overlap(pair, pair.first.area(pair.effort)?, area)? {
            None if !pair.clearance.is_evidently_zero() => {
                return distance::between(pair, pair.first.area(pair.effort)?, area);
            }
            clash => clash,
        },
    };
    let is_convex = |solid: &Solid| matches!(solid.as_leaf(), Some((_, false)));
    let has_true_depth =
        pair.measure && clash.is_some() && is_convex(pair.first) && is_convex(pair.second);
    Ok(has_true_depth
        .then(|| ConvexSum::measure(pair, Vec::new()))
        .flatten()
        .or(clash))
}
