//! The discs by which a polygon feels another: its convex corners, and discs inside it.
//!
//! Polygons first touch at a corner, so corners find slight overlaps exactly. Inner discs find and
//! weigh the deep ones, as the poles of Gardeyn, Vanden Berghe and Wauters do (arXiv:2509.13329).

use geost_collide::Vec2;

use crate::field::{LANES, Packet};
use crate::polygon::Side;
use crate::rect::Rect;
use crate::tuning;

pub type Disc = (Vec2, f64);

/// A tree of two levels.
#[derive(Debug)]
pub struct Probes {
    pub discs: Vec<Disc>,
    /// The discs, in order.
    pub leaves: Vec<Packet>,
    /// A disc around each leaf, in order. None if the leaves are few.
    pub roots: Vec<Packet>,
}

impl Probes {
    pub fn new(mut discs: Vec<Disc>) -> Self {
        cluster(&mut discs);
        let around = |discs: &[Disc]| {
            let centre = Rect::around(discs.iter().copied()).centre();
            let reaches = discs
                .iter()
                .map(|&(at, radius)| (at - centre).length() + radius);
            (centre, reaches.fold(0.0, f64::max))
        };
        let mut roots: Vec<_> = discs.chunks(LANES).map(around).collect();
        if roots.len() <= tuning::FEW_PACKETS {
            roots.clear();
        }
        Self {
            leaves: discs.chunks(LANES).map(packet).collect(),
            roots: roots.chunks(LANES).map(packet).collect(),
            discs,
        }
    }
}

fn packet(discs: &[Disc]) -> Packet {
    let lane = |lane: usize| discs.get(lane).copied().unwrap_or((Vec2::default(), -1e18));
    Packet {
        x: std::array::from_fn(|at| lane(at).0.x as f32),
        y: std::array::from_fn(|at| lane(at).0.y as f32),
        radius: std::array::from_fn(|at| lane(at).1 as f32),
    }
}

/// Orders discs so that each packet's lie together.
fn cluster(discs: &mut [Disc]) {
    if discs.len() <= LANES {
        return;
    }
    let size = Rect::around(discs.iter().map(|&(at, _)| (at, 0.0))).size();
    let key = |disc: &Disc| if size.x > size.y { disc.0.x } else { disc.0.y };
    discs.sort_by(|a, b| key(a).total_cmp(&key(b)));
    let (near, far) = discs.split_at_mut(discs.len().div_ceil(LANES) / 2 * LANES);
    cluster(near);
    cluster(far);
}

/// The convex corners, and the middles of blunt ends, whose corners may slide along another's sides.
pub fn on_boundary(sides: &[Side]) -> Vec<Disc> {
    let corners = sides.iter().filter(|side| side.turns[0] > 0.0);
    let is_blunt = |side: &&Side| {
        side.turns.iter().all(|&turn| turn > 0.0)
            && side.turns[0] + side.turns[1] > tuning::BLUNT_TURN
    };
    let middle = |side: &Side| {
        (
            side.from + side.along * (0.5 * side.length),
            0.5 * (side.pads[0] + side.pads[1]),
        )
    };
    corners
        .map(|side| (side.from, side.pads[0]))
        .chain(sides.iter().filter(is_blunt).map(middle))
        .collect()
}

/// Adds inner discs, largest first, so that no stretch of the boundary is far from a probe.
pub fn add_inner(sides: &[Side], area: f64, discs: &mut Vec<Disc>) {
    let perimeter: f64 = sides.iter().map(|side| side.length).sum();
    let width = 2.0 * area / perimeter;
    let spacing = (0.5 * width).max(perimeter / tuning::MOST_INNER_SAMPLES);
    let (mut inner, mut run) = (Vec::new(), 0.5 * spacing);
    for side in sides {
        while run < side.length {
            inner.push(largest_disc(
                sides,
                side.from + side.along * run,
                side.along.left(),
                perimeter,
            ));
            run += spacing;
        }
        run -= side.length;
    }
    inner.sort_by(|a, b| b.1.total_cmp(&a.1));
    let corners = discs.len();
    for (centre, radius) in inner {
        let gap = |known: &Disc| (known.0 - centre).length() - known.1;
        let is_apart = discs[corners..]
            .iter()
            .all(|known| gap(known) > tuning::INNER_SPACING * radius);
        let is_needed =
            radius > tuning::LARGE_DISC * width || discs.iter().all(|known| gap(known) > spacing);
        if is_apart && is_needed {
            discs.push((centre, radius));
        }
    }
    // Two sharp tips can cross with neither corner inside the other part.
    for side in sides
        .iter()
        .filter(|side| side.turns[0] > tuning::SHARP_TURN)
    {
        let run = tuning::TIP_SHARE * spacing.min(2.0 * side.length);
        discs.push(largest_disc(
            sides,
            side.from + side.along * run,
            side.along.left(),
            perimeter,
        ));
    }
}

/// The largest inner disc that touches the boundary at `point` (Ma, Bae and Choi, Visual Computer 28, 2012).
fn largest_disc(sides: &[Side], point: Vec2, inward: Vec2, mut radius: f64) -> Disc {
    for _ in 0..tuning::MOST_SHRINKS {
        let centre = point + inward * radius;
        let ways = sides.iter().map(|side| side.foot(centre).1);
        let away = ways.fold(inward * radius, |least, way| {
            if way.dot(way) < least.dot(least) {
                way
            } else {
                least
            }
        });
        if away.length() > 0.99 * radius {
            return (centre, away.length());
        }
        let chord = centre - away - point;
        radius = 0.5 * chord.dot(chord) / chord.dot(inward);
    }
    (point, 0.0)
}
