//! The overlap of one item with the outside of the container.

use geost_collide::{Block, Piece, Point, Posed, Vec2, Vector, norm};
use geost_shape::limits;

use super::contact::{ContactGradient, Contacts, PosedForm};
use super::probe::{Prober, Target};
use crate::instance::{Instance, SizedContainer, Wall};

impl Contacts {
    /// Sets `contact` to what the container does to an item, and returns whether that is anything.
    /// Adds to `loads` the forces on the far walls of a box, or on the wall of a ball.
    pub fn wall(
        &mut self,
        instance: &Instance<'_>,
        sized: &SizedContainer,
        pose: &PosedForm<'_>,
        gap: f64,
        contact: &mut ContactGradient,
        loads: &mut [f64],
    ) -> bool {
        let (gap, centre) = (gap + instance.margin, &pose.values[..instance.dimensions]);
        contact.clear();
        if !is_clear(&sized.wall, centre, pose.form.reach + gap) {
            let is_round = matches!(&sized.wall, Wall::Block(block) if block.is_ball());
            let mut emit = |depth: f64, normal: &[f64], point: Vec2| {
                contact.add(depth, normal, point - Point::of(centre).flat());
                match is_round {
                    true => loads[0] += 2.0 * depth,
                    false => loads
                        .iter_mut()
                        .zip(normal)
                        .for_each(|(load, part)| *load += 2.0 * depth * part.max(0.0)),
                }
            };
            for (rank, piece) in pose.form.collider.pieces.iter().enumerate() {
                self.work += 10;
                self.confine_piece(sized, pose, (rank, piece), (centre, gap), &mut emit);
            }
        }
        if let Some(form) = &sized.obstacles {
            let values = &[0.0; limits::DIMENSIONS];
            let obstacles = PosedForm {
                index: PosedForm::OBSTACLES,
                kind: 0,
                form,
                values,
                turn: Vec2::NO_TURN,
            };
            self.add_forms(instance.dimensions, [pose, &obstacles], gap, contact);
        }
        contact.energy > 0.0
    }

    fn confine_piece(
        &mut self,
        sized: &SizedContainer,
        pose: &PosedForm<'_>,
        (rank, piece): (usize, &Piece),
        (centre, gap): (&[f64], f64),
        emit: &mut impl FnMut(f64, &[f64], Vec2),
    ) {
        let frame = pose.frame(Point::of(centre));
        let posed = piece.convex.as_ref().map(|convex| Posed {
            convex,
            origin: frame.origin.flat(),
            turn: pose.turn,
        });
        match (&sized.wall, &pose.form.blocks[rank], posed) {
            (Wall::Block(wall), Some(block), _) => {
                let at: Vector = centre
                    .iter()
                    .zip(&block.centre)
                    .map(|(centre, offset)| centre + offset)
                    .collect();
                wall.confine(block, &at, gap, &mut |depth, normal| {
                    emit(depth, normal, Point::of(&at).flat())
                });
            }
            (Wall::Block(wall), _, Some(posed)) => confine_convex(wall, &posed, gap, emit),
            (Wall::Sides(sides), _, Some(posed)) => {
                sides
                    .iter()
                    .for_each(|&(normal, limit)| stop_at(&posed, normal, limit - gap, emit));
            }
            (wall, ..) => {
                let prober = Prober {
                    piece,
                    name: (pose.index, rank),
                    frame: &frame,
                    gap,
                };
                self.probe(
                    &prober,
                    &Target::Outside(wall),
                    &mut |depth, normal, point| {
                        emit(depth, &normal.array(), point.flat());
                    },
                );
                for spike in sized.spikes.iter().filter(|_| !piece.is_ball) {
                    piece.region().touch(
                        frame.inward(spike.lifted()),
                        gap,
                        1.0,
                        &mut |depth, outward| {
                            emit(depth, &frame.turned(outward).array(), *spike);
                        },
                    );
                }
            }
        }
    }
}

/// Whether a ball is plainly inside.
#[inline]
fn is_clear(wall: &Wall, centre: &[f64], radius: f64) -> bool {
    match wall {
        Wall::Block(block) if block.is_box() => (0..centre.len())
            .all(|axis| (centre[axis] - block.centre[axis]).abs() + radius <= block.half[axis]),
        Wall::Block(block) if block.is_ball() => {
            norm(
                &centre
                    .iter()
                    .zip(&block.centre)
                    .map(|(a, b)| a - b)
                    .collect::<Vector>(),
            ) + radius
                <= block.radius
        }
        // A formula's distance is too rough a guide this far from its surface.
        Wall::Region(region) => {
            region.has_true_distance() && !region.may_touch(Point::of(centre), radius, -1.0)
        }
        _ => wall.distance(centre).0 + radius <= 0.0,
    }
}

fn stop_at(posed: &Posed<'_>, normal: Vec2, limit: f64, emit: &mut impl FnMut(f64, &[f64], Vec2)) {
    posed.beyond(normal, limit, &mut |depth, point| {
        emit(depth, &[normal.x, normal.y], point)
    });
}

/// Reports each contact of a convex solid with a block that should hold it: how deep, which way and where.
pub fn confine_convex(
    wall: &Block,
    posed: &Posed<'_>,
    gap: f64,
    emit: &mut impl FnMut(f64, &[f64], Vec2),
) {
    if wall.is_box() {
        for (axis, normal) in [Vec2::NO_TURN, Vec2::NO_TURN.left()]
            .into_iter()
            .enumerate()
        {
            stop_at(
                posed,
                normal,
                wall.half[axis] + wall.centre[axis] - gap,
                emit,
            );
            stop_at(
                posed,
                -normal,
                wall.half[axis] - wall.centre[axis] - gap,
                emit,
            );
        }
        return;
    }
    let (growth, is_disc) = (posed.convex.radius + gap, wall.is_ball());
    let distance = |point: Vec2| {
        if is_disc {
            let offset = point - Vec2::of(&wall.centre);
            return (offset.length() - wall.radius, offset.unit());
        }
        let mut normal = [0.0; 2];
        (
            wall.distance(&[point.x, point.y], &mut normal),
            Vec2::of(&normal),
        )
    };
    posed.farthest_points(growth, distance, |point| {
        let (distance, normal) = distance(point);
        if distance + growth > 0.0 {
            emit(distance + growth, &[normal.x, normal.y], point);
        }
    });
}
