//! The overlap of two items.

use geost_collide::{Block, Frame, Overlap, Piece, Point, Posed, Vec2, Vector};

use super::contact::{ContactGradient, Contacts, PosedForm};
use super::probe::{Prober, Target};
use super::wall::confine_convex;
use crate::instance::Instance;
use crate::tuning;

impl Contacts {
    /// Sets `contact` to what the second item does to the first, and returns whether that is anything.
    #[inline]
    pub fn pair(
        &mut self,
        instance: &Instance<'_>,
        poses: [&PosedForm<'_>; 2],
        gap: f64,
        contact: &mut ContactGradient,
    ) -> bool {
        let [first, second] = poses;
        let reach = first.form.reach + second.form.reach + instance.clearance + gap;
        let line = first.values[..instance.dimensions]
            .iter()
            .zip(second.values)
            .map(|(from, to)| to - from);
        if line.map(|part| part * part).sum::<f64>() >= reach * reach {
            return false;
        }
        // How long both are present, and which way the first would have to move in time.
        let shared = instance.start_at.and_then(|at| {
            let [own, other] = [
                instance.kinds[first.kind].timing.as_ref()?,
                instance.kinds[second.kind].timing.as_ref()?,
            ];
            let lead = second.values[at] - first.values[at];
            let is_fixed = own.start[0] == own.start[1] && other.start[0] == other.start[1];
            let gap = if is_fixed { -1e-12 } else { gap };
            let (ahead, behind) = (own.duration - lead + gap, other.duration + lead + gap);
            Some(if ahead < behind {
                (ahead, 1.0)
            } else {
                (behind, -1.0)
            })
        });
        if shared.is_some_and(|(time, _)| time <= 0.0) {
            return false;
        }
        contact.clear();
        self.add_forms(
            instance.dimensions,
            poses,
            instance.clearance + gap,
            contact,
        );
        if let Some((time, sign)) = shared.filter(|_| contact.energy > 0.0) {
            // Parting in space or in time will do, so the two energies act like springs in series.
            let in_space = time * time / (time * time + contact.energy);
            contact.delay = sign * 2.0 * time * (1.0 - in_space).powi(2);
            contact.energy *= in_space;
            contact.penetration = contact.penetration.min(time);
            contact.torque *= in_space * in_space;
            contact
                .slope
                .iter_mut()
                .for_each(|slope| *slope *= in_space * in_space);
        }
        contact.energy > 0.0
    }

    /// Adds the contacts of two forms that should be `gap` apart.
    pub fn add_forms(
        &mut self,
        dimensions: usize,
        poses: [&PosedForm<'_>; 2],
        gap: f64,
        contact: &mut ContactGradient,
    ) {
        let [first, second] = poses;
        let line = Point::of(&second.values[..dimensions]) - Point::of(&first.values[..dimensions]);
        if self.as_balls {
            let depth = first.form.reach + second.form.reach + gap - line.length();
            return contact.add(
                depth.max(f64::MIN_POSITIVE),
                &line.unit().array(),
                Vec2::default(),
            );
        }
        let frames = [first.frame(Point::default()), second.frame(line)];
        for (other_rank, other) in second.form.collider.pieces.iter().enumerate() {
            let other_middle = frames[1].outward(other.middle);
            if other_middle.dot(other_middle) >= (first.form.reach + other.reach + gap).powi(2) {
                continue;
            }
            for (rank, piece) in first.form.collider.pieces.iter().enumerate() {
                let middle = frames[0].turned(piece.middle);
                let between = other_middle - middle;
                if between.dot(between) >= (piece.reach + other.reach + gap).powi(2) {
                    continue;
                }
                self.work += 10;
                if let (Some(block), Some(other_block)) =
                    (&first.form.blocks[rank], &second.form.blocks[other_rank])
                    && (dimensions != 2 || block.oval.is_empty() && other_block.oval.is_empty())
                {
                    let apart = |axis: usize| {
                        second.values[axis] + other_block.centre[axis]
                            - first.values[axis]
                            - block.centre[axis]
                    };
                    let offset: Vector = (0..dimensions).map(apart).collect();
                    let mut normal = offset.clone();
                    let depth = gap - block.separation(other_block, &offset, gap, &mut normal);
                    if depth > 0.0 {
                        contact.add(depth, &normal, middle.flat());
                    }
                } else if piece.is_ball && other.is_ball {
                    let depth = piece.reach + other.reach + gap - between.length();
                    contact.add(
                        depth.max(f64::MIN_POSITIVE),
                        &between.unit().array(),
                        middle.flat(),
                    );
                } else {
                    let names = [(first.index, rank), (second.index, other_rank)];
                    self.add_pieces(
                        [piece, other],
                        names,
                        &frames,
                        (between.flat(), gap),
                        contact,
                    );
                }
            }
        }
    }

    #[inline]
    fn add_pieces(
        &mut self,
        pieces: [&Piece; 2],
        names: [(usize, usize); 2],
        frames: &[Frame; 2],
        (line, gap): (Vec2, f64),
        contact: &mut ContactGradient,
    ) {
        if let [Some(first), Some(second)] = pieces.map(|piece| piece.convex.as_ref()) {
            let first = Posed {
                convex: first,
                origin: Vec2::default(),
                turn: frames[0].turn,
            };
            let second = Posed {
                convex: second,
                origin: frames[1].origin.flat(),
                turn: frames[1].turn,
            };
            self.work += 20;
            let (separator, direction) = self.direction(names);
            let Some(mut least) = separator.overlap([&first, &second], gap, line, direction) else {
                return;
            };
            // Being wholly inside a hollow of the other will do as well as being outside it.
            for (host, guest, sign) in [(1, &first, 1.0), (0, &second, -1.0)] {
                let width = guest.convex.least_width + 2.0 * gap;
                for hollow in pieces[host].hollows.iter().filter(|hollow| {
                    2.0 * hollow.extent(0).min(hollow.extent(1)) > tuning::HOLLOW_FIT * width
                }) {
                    let inside = nest(guest, hollow, &frames[host], gap, sign);
                    least = if inside.energy < least.energy {
                        inside
                    } else {
                        least
                    };
                }
            }
            contact.energy += least.energy;
            contact.penetration = contact.penetration.max(least.penetration);
            contact.slope[0] += least.slope.x;
            contact.slope[1] += least.slope.y;
            contact.torque += least.torque;
            return;
        }
        for (own, other, sign) in [(0, 1, 1.0), (1, 0, -1.0)] {
            // A ball is its own probe, and an exact one.
            if !pieces[other].is_ball {
                let prober = Prober {
                    piece: pieces[own],
                    name: names[own],
                    frame: &frames[own],
                    gap,
                };
                self.probe(
                    &prober,
                    &Target::Piece(pieces[other], &frames[other]),
                    &mut |depth, normal, point| {
                        contact.add(depth, &(normal * sign).array(), point.flat());
                    },
                );
            }
            if pieces[own].is_ball {
                return;
            }
        }
    }
}

/// How a convex guest sticks out of a hollow, with the gradient for the guest times `sign`.
fn nest(guest: &Posed<'_>, hollow: &Block, host: &Frame, gap: f64, sign: f64) -> Overlap {
    let within = Posed {
        origin: host.inward(guest.origin.lifted()).flat(),
        turn: guest.turn.unturned(host.turn),
        ..*guest
    };
    let mut overlap = Overlap::default();
    confine_convex(hollow, &within, gap, &mut |depth, normal, point| {
        let slope = Vec2::of(normal).turned(host.turn) * (2.0 * depth * sign);
        overlap.energy += depth * depth;
        overlap.penetration = overlap.penetration.max(depth);
        overlap.slope = overlap.slope + slope;
        overlap.torque += host.outward(point.lifted()).flat().cross(slope);
    });
    overlap
}
