//! Contacts that no special kernel serves: one solid's probes against the other's signed distance.

use geost_collide::{Frame, Piece, Point, Probe};

use super::contact::{Contacts, PosedForm};
use crate::instance::Wall;
use crate::tuning;

/// What probes must stay out of.
pub enum Target<'t> {
    Piece(&'t Piece, &'t Frame),
    Outside(&'t Wall),
}

impl Target<'_> {
    /// How deep a point is, negative when it is clear, and the direction in which that grows.
    fn depth(&self, point: Point) -> (f64, Point) {
        match self {
            Self::Piece(piece, frame) => {
                let (distance, outward) = piece.region().distance(frame.inward(point));
                (-distance, -frame.turned(outward))
            }
            Self::Outside(wall) => wall.distance(&point.array()),
        }
    }

    fn may_touch(&self, centre: Point, radius: f64) -> bool {
        match self {
            Self::Piece(piece, frame) => {
                piece.region().may_touch(frame.inward(centre), radius, 1.0)
            }
            Self::Outside(Wall::Region(region)) => region.may_touch(centre, radius, -1.0),
            Self::Outside(_) => self.depth(centre).0 + radius > 0.0,
        }
    }

    fn touch(&self, centre: Point, radius: f64, emit: &mut dyn FnMut(f64, Point, Point)) {
        match self {
            Self::Piece(piece, frame) => {
                piece
                    .region()
                    .touch(frame.inward(centre), radius, 1.0, &mut |depth, way| {
                        emit(depth, -frame.turned(way), centre);
                    })
            }
            Self::Outside(wall) => wall.confine_ball(centre, radius, &mut |depth, normal| {
                emit(depth, normal, centre)
            }),
        }
    }
}

/// A piece whose probes are tried.
pub struct Prober<'p> {
    pub piece: &'p Piece,
    /// Its slot and its rank.
    pub name: (usize, usize),
    pub frame: &'p Frame,
    pub gap: f64,
}

impl Contacts {
    /// Reports each contact: its depth, the direction that deepens it, and where it is.
    pub fn probe(
        &mut self,
        prober: &Prober<'_>,
        target: &Target<'_>,
        emit: &mut dyn FnMut(f64, Point, Point),
    ) {
        let Prober {
            piece,
            name,
            frame,
            gap,
        } = *prober;
        if piece.is_ball {
            self.work += 30;
            return target.touch(frame.outward(piece.middle), piece.reach + gap, emit);
        }
        if self.added.is_some() && name.0 != PosedForm::OBSTACLES {
            self.add_deeper_probes(prober, target);
        }
        let (probes, work) = (piece.region().probes(), std::cell::Cell::new(0));
        // The deepest point beyond a convex wall is on the surface.
        let is_surface_enough = matches!(target, Target::Outside(Wall::Block(_) | Wall::Sides(_)));
        let mut touch = |probe: Probe| {
            if is_surface_enough && probe.radius > 0.0 {
                return;
            }
            work.set(work.get() + 15);
            target.touch(frame.outward(probe.centre), probe.radius + gap, emit);
        };
        let may_touch = |bounds: &geost_collide::Aabb| {
            work.set(work.get() + 15);
            target.may_touch(
                frame.outward(bounds.centre()),
                0.5 * bounds.diagonal() + gap,
            )
        };
        probes
            .tree
            .search(may_touch, |index| touch(probes.all[index]));
        for &centre in self.extra_probes.get(&name).into_iter().flatten() {
            touch(Probe {
                centre,
                radius: 0.0,
            });
        }
        self.work += work.get();
    }

    /// Climbs along the surface from each probe that is the deepest in its vicinity.
    fn add_deeper_probes(&mut self, prober: &Prober<'_>, target: &Target<'_>) {
        let (region, frame) = (prober.piece.region(), prober.frame);
        let spacing = region.probes().spacing;
        let depth = |point: Point| target.depth(frame.outward(point)).0 + prober.gap;
        let standing = region
            .probes()
            .all
            .iter()
            .filter(|probe| probe.radius == 0.0)
            .map(|probe| probe.centre);
        let extra = self.extra_probes.entry(prober.name).or_default();
        let mut near: Vec<_> = standing
            .chain(extra.iter().copied())
            .map(|point| (point, depth(point)))
            .collect();
        near.retain(|(_, depth)| *depth > -0.6 * spacing);
        near.sort_by(|a, b| b.1.total_cmp(&a.1));
        let mut peaks: Vec<(Point, f64)> = Vec::new();
        for (rank, &(start, start_depth)) in near.iter().enumerate() {
            let is_close = |other: &(Point, f64)| (other.0 - start).length() < 0.3 * spacing;
            let Some((mut point, mut outward)) = region
                .project(start)
                .filter(|_| !near[..rank].iter().any(is_close))
            else {
                continue;
            };
            let (mut reached, mut stride) = (start_depth, 0.3 * spacing);
            for _ in 0..tuning::MOST_CLIMBING_STEPS {
                let rising = frame.unturned(target.depth(frame.outward(point)).1);
                let along = rising - outward * rising.dot(outward);
                if stride * along.length() < 0.1 * tuning::WORTH_ADDING
                    || reached + 4.0 * stride < 0.0
                {
                    break;
                }
                match region
                    .project(point + along.unit() * stride)
                    .map(|next| (next, depth(next.0)))
                {
                    Some((next, deeper)) if deeper > reached => {
                        ((point, outward), reached) = (next, deeper)
                    }
                    _ => stride *= 0.4,
                }
            }
            let is_as_deep = |other: &(Point, f64)| {
                other.1 + tuning::WORTH_ADDING > reached
                    && (other.0 - point).length() < 0.3 * spacing
            };
            if reached > tuning::WORTH_ADDING && !near.iter().chain(&peaks).any(is_as_deep) {
                peaks.push((point, reached));
            }
        }
        extra.extend(peaks.iter().map(|(point, _)| *point));
        self.added = self.added.map(|added| added + peaks.len());
    }
}
