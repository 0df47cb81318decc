//! The distance between two posed pieces, or minus their penetration depth.

use std::f64::consts::TAU;

use crate::block::Block;
use crate::collider::Piece;
use crate::tuning::{AXES_TRIED, REFINEMENTS};
use crate::vector::{Frame, Point, Vec2};

type PosedPiece<'p> = (&'p Piece, &'p Frame);

/// By the best description that both pieces have.
pub fn separation(first: PosedPiece<'_>, second: PosedPiece<'_>) -> f64 {
    let is_convex = |piece: &Piece| piece.convex.is_some() && piece.hollows.is_empty();
    if is_convex(first.0) && is_convex(second.0) {
        return by_separating_axis(first, second);
    }
    if let (Some(first), Some(second)) = (block_in_space(first), block_in_space(second)) {
        let offset = Point::of(&second.centre) - Point::of(&first.centre);
        return first.separation(&second, &offset.array(), f64::INFINITY, &mut [0.0; 3]);
    }
    by_probes(first, second).min(by_probes(second, first))
}

fn block_in_space((piece, frame): PosedPiece<'_>) -> Option<Block> {
    let block = piece
        .block
        .as_ref()
        .filter(|block| block.centre.len() == 3)?;
    let turned = block.turned(|axis| frame.axes.map_or((axis, false), |turn| turn.source(axis)));
    Some(Block {
        centre: frame.outward(piece.middle).array().into(),
        ..turned
    })
}

/// The widest gap between the shadows of two convex plane pieces on any axis.
fn by_separating_axis(first: PosedPiece<'_>, second: PosedPiece<'_>) -> f64 {
    let line = (second.1.origin - first.1.origin).flat();
    let gap = |angle: f64| {
        let axis = Vec2::at_angle(angle);
        line.dot(axis)
            - first.0.height(axis.unturned(first.1.turn))
            - second.0.height(-axis.unturned(second.1.turn))
    };
    let step = TAU / AXES_TRIED as f64;
    let gaps: Vec<_> = (0..AXES_TRIED)
        .map(|index| gap(step * index as f64))
        .collect();
    let is_peak = |&index: &usize| {
        [1, AXES_TRIED - 1]
            .iter()
            .all(|shift| gaps[index] >= gaps[(index + shift) % AXES_TRIED])
    };
    let refined = |index: usize| {
        let (mut low, mut high) = (step * (index as f64 - 1.0), step * (index as f64 + 1.0));
        for _ in 0..REFINEMENTS {
            let third = (high - low) / 3.0;
            if gap(low + third) < gap(high - third) {
                low += third;
            } else {
                high -= third;
            }
        }
        gap(low).max(gaps[index])
    };
    (0..AXES_TRIED)
        .filter(is_peak)
        .map(refined)
        .fold(f64::NEG_INFINITY, f64::max)
}

/// The least signed distance to `target` from the inner balls of `own`, and from the points that its
/// probes reach by sliding downhill along its surface.
fn by_probes(own: PosedPiece<'_>, target: PosedPiece<'_>) -> f64 {
    let distance = |point: Point| {
        let (distance, outward) = target
            .0
            .region()
            .distance(target.1.inward(own.1.outward(point)));
        (distance, own.1.unturned(target.1.turned(outward)))
    };
    if own.0.is_ball {
        return distance(own.0.middle).0 - own.0.reach;
    }
    let (region, probes) = (own.0.region(), own.0.region().probes());
    let slide = |start: Point| {
        let (mut point, mut outward) = region.project(start)?;
        let ((mut reached, mut rising), mut stride) = (distance(point), 0.5 * probes.spacing);
        for _ in 0..REFINEMENTS {
            let downhill = (outward * rising.dot(outward) - rising).unit();
            match region
                .project(point + downhill * stride)
                .map(|next| (next, distance(next.0)))
            {
                Some((next, lower)) if lower.0 < reached => {
                    ((point, outward), (reached, rising)) = (next, lower)
                }
                _ => stride *= 0.5,
            }
        }
        Some(reached)
    };
    let starts: Vec<_> = probes
        .all
        .iter()
        .map(|probe| distance(probe.centre).0 - probe.radius)
        .collect();
    let least = starts.iter().copied().fold(f64::INFINITY, f64::min);
    (probes.all.iter().zip(starts))
        .filter(|(probe, start)| probe.radius == 0.0 && *start < least + probes.spacing)
        .filter_map(|(probe, _)| slide(probe.centre))
        .fold(least, f64::min)
}
