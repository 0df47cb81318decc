//! The kernels for instances of balls alone, in the plane and in space.

use std::array::from_fn;

use geost_collide::Block;

use super::{Evaluation, Penalty};

#[inline(always)]
fn squared<const D: usize>(vector: &[f64; D]) -> f64 {
    vector.iter().map(|part| part * part).sum()
}

impl Penalty<'_> {
    pub(super) fn add_ball_pairs<const D: usize>(&mut self, values: &[f64], gradient: &mut [f64]) {
        let first = self.instance.offset(0);
        let (centres, slopes) = (
            values[first..].as_chunks::<D>().0,
            gradient[first..].as_chunks_mut::<D>().0,
        );
        let (gap, mut evaluation) = (self.instance.clearance + self.gap, self.evaluation);
        for pair in &self.neighbours.pairs {
            let (first, second, reach) =
                (pair.first as usize, pair.second as usize, pair.reach + gap);
            let mut line: [f64; D] = from_fn(|axis| centres[second][axis] - centres[first][axis]);
            let square = squared(&line);
            if square >= reach * reach {
                continue;
            }
            let mut distance = square.sqrt();
            let depth = reach - distance;
            if square == 0.0 {
                (line[0], distance) = (1.0, 1.0);
            }
            evaluation.add(depth * depth, depth);
            let factor = 2.0 * depth / distance;
            for (axis, part) in line.iter().enumerate() {
                slopes[first][axis] += factor * part;
                slopes[second][axis] -= factor * part;
            }
        }
        self.evaluation = evaluation;
    }
}

/// Adds the overlaps of balls with a box or a ball that holds them, and the loads on its far walls.
pub fn confine<const D: usize>(
    wall: &Block,
    (poses, radii): (&[f64], &[f64]),
    gap: f64,
    gradient: &mut [f64],
    loads: &mut [f64],
) -> Evaluation {
    let middle: [f64; D] = from_fn(|axis| wall.centre[axis]);
    let half: [f64; D] = from_fn(|axis| wall.half[axis]);
    let (is_ball, mut evaluation) = (wall.is_ball(), Evaluation::default());
    let balls = poses
        .as_chunks::<D>()
        .0
        .iter()
        .zip(radii)
        .zip(gradient.as_chunks_mut::<D>().0);
    for ((centre, radius), slope) in balls {
        let offset: [f64; D] = from_fn(|axis| centre[axis] - middle[axis]);
        if is_ball {
            let (room, square) = (wall.radius - radius - gap, squared(&offset));
            if square > room * room.abs() {
                let distance = square.sqrt();
                let depth = distance - room;
                // A ball as wide as the container has a kink at its centre unless both sides push.
                let behind = (-distance - room).max(0.0);
                evaluation.add(depth * depth + behind * behind, depth);
                loads[0] += 2.0 * (depth + behind);
                let factor = 2.0 * (depth - behind) / distance.max(1e-100);
                slope
                    .iter_mut()
                    .zip(offset)
                    .for_each(|(slope, part)| *slope += factor * part);
            }
            continue;
        }
        for axis in 0..D {
            let room = half[axis] - radius - gap;
            if offset[axis].abs() > room {
                let (above, below) = (
                    (offset[axis] - room).max(0.0),
                    (-offset[axis] - room).max(0.0),
                );
                evaluation.add(above * above + below * below, above.max(below));
                slope[axis] += 2.0 * (above - below);
                loads[axis] += 2.0 * above;
            }
        }
    }
    evaluation
}
