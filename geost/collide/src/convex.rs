//! Convex plane solids, known by their support functions.

use std::f64::consts::PI;

use crate::block::Block;
use crate::edge::Edge;
use crate::outline::Outline;
use crate::vector::Vec2;

/// Polygons with more sides than this are treated as any convex solid.
pub(super) const MOST_SIDES: usize = 12;

/// A part of the boundary that has no straight edge.
#[derive(Clone, Debug)]
pub(super) enum Cap {
    Corner(Vec2),
    Ellipse { centre: Vec2, radii: Vec2 },
    Arcs(Box<Arcs>),
}

/// Grows with the angle of `direction`, from 0 to 4.
#[inline]
fn rank(direction: Vec2) -> f64 {
    let cosine = direction.x / (direction.x.abs() + direction.y.abs());
    if direction.y >= 0.0 {
        1.0 - cosine
    } else {
        3.0 + cosine
    }
}

#[derive(Clone, Debug)]
pub(super) struct Arcs {
    edges: Vec<Edge>,
    /// For each edge, the [`rank`] of its first normal, counted from `first_normal`.
    ranks: Vec<f64>,
    first_normal: Vec2,
    /// For equal steps of rank, the edge at which each begins.
    index: Vec<u32>,
}

impl Arcs {
    fn new(edges: &[Edge]) -> Self {
        let first_normal = -edges[0].start_direction().left();
        let (mut ranks, mut reached) = (Vec::with_capacity(edges.len()), 0.0_f64);
        for edge in edges {
            let next = rank((-edge.start_direction().left()).unturned(first_normal));
            // A fitted arc may turn back a little, also across the start.
            reached = if next - reached > 3.5 {
                reached
            } else {
                reached.max(next)
            };
            ranks.push(reached);
        }
        let edge_at = |step: usize| {
            ranks
                .partition_point(|&rank| rank <= step as f64 / edges.len() as f64)
                .saturating_sub(1) as u32
        };
        Self {
            edges: edges.to_vec(),
            index: (0..=4 * edges.len()).map(edge_at).collect(),
            ranks,
            first_normal,
        }
    }

    fn support(&self, direction: Vec2) -> (Vec2, f64) {
        let wanted = rank(direction.unturned(self.first_normal));
        let step = (wanted * self.edges.len() as f64) as usize;
        let mut index = self.index.get(step).map_or(0, |&index| index as usize);
        while self
            .ranks
            .get(index + 1)
            .is_some_and(|&rank| rank <= wanted)
        {
            index += 1;
        }
        let ((point, curvature_radius), start) =
            (self.edges[index].support(direction), self.edges[0].from);
        if (start - point).dot(direction) > 0.0 {
            (start, 0.0)
        } else {
            (point, curvature_radius)
        }
    }
}

impl Cap {
    fn arcs(edges: &[Edge]) -> Self {
        Self::Arcs(Box::new(Arcs::new(edges)))
    }

    /// The farthest point in `direction`, and the radius of curvature there.
    #[inline]
    pub(super) fn support(&self, direction: Vec2) -> (Vec2, f64) {
        match self {
            Self::Corner(point) => (*point, 0.0),
            Self::Ellipse { centre, radii } => {
                let scaled = Vec2::new(radii.x * direction.x, radii.y * direction.y);
                let inverse = scaled.length().recip();
                let point = Vec2::new(radii.x * scaled.x, radii.y * scaled.y) * inverse;
                (
                    *centre + point,
                    (radii.x * radii.y * inverse).powi(2) * inverse,
                )
            }
            Self::Arcs(arcs) => arcs.support(direction),
        }
    }
}

/// The convex hull of some caps, grown by a radius.
#[derive(Clone, Debug)]
pub struct Convex {
    pub(super) caps: Vec<Cap>,
    /// When it is a polygon of few corners: each corner, and the outward normal of the side after it.
    pub(super) sides: Vec<(Vec2, Vec2)>,
    /// By how much the hull is grown.
    pub radius: f64,
    /// It is at least this wide in every direction.
    pub least_width: f64,
}

impl Convex {
    fn new(caps: Vec<Cap>, radius: f64, least_width: f64) -> Self {
        let side = |index: usize| match (&caps[index], &caps[(index + 1) % caps.len()]) {
            (Cap::Corner(from), Cap::Corner(to)) => Some((*from, (*from - *to).left().unit())),
            _ => None,
        };
        let sides = (3..=MOST_SIDES)
            .contains(&caps.len())
            .then(|| (0..caps.len()).map(side).collect::<Option<_>>());
        Self {
            sides: sides.flatten().unwrap_or_default(),
            caps,
            radius,
            least_width,
        }
    }

    /// Whether it has no flat side.
    pub fn is_rounded(&self) -> bool {
        self.caps.len() == 1
    }

    /// A block of the plane.
    pub fn of_block(block: &Block) -> Self {
        let (centre, half) = (Vec2::of(&block.centre), Vec2::of(&block.half));
        let mut corners = [(1.0, 1.0), (-1.0, 1.0), (-1.0, -1.0), (1.0, -1.0)]
            .map(|(x, y)| centre + Vec2::new(x * half.x, y * half.y))
            .to_vec();
        corners.dedup();
        corners.truncate(if corners.len() == 3 { 2 } else { 4 });
        let caps = match block.oval.is_empty() {
            true => corners.into_iter().map(Cap::Corner).collect(),
            false => vec![Cap::Ellipse {
                centre,
                radii: Vec2::of(&block.oval),
            }],
        };
        Self::new(
            caps,
            block.radius,
            2.0 * block.extent(0).min(block.extent(1)),
        )
    }

    /// `None` unless the outline is one loop that never turns right by more than `slack` radians.
    pub fn of_outline(outline: &Outline, slack: f64) -> Option<Self> {
        /// Edges shorter than this share of the whole make too slight a kink to matter.
        const SHORT: f64 = 0.02;
        let [chain] = <[Vec<usize>; 1]>::try_from(outline.loops()).ok()?;
        let mut turned_back = 0.0_f64;
        for turn in chain
            .iter()
            .flat_map(|&index| [outline.edges[index].turning(), outline.turn_after(index)])
        {
            turned_back = (turned_back - turn).max(0.0);
            if turned_back > slack || turn > PI - 1e-9 {
                return None;
            }
        }
        let least_width = outline.area() / outline.bounds.diagonal();
        let mut edges: Vec<_> = chain.iter().map(|&index| outline.edges[index]).collect();
        let shortest = if edges.len() <= 12 {
            0.0
        } else {
            0.5 * SHORT * outline.bounds.diagonal()
        };
        let is_flat =
            |edge: &Edge| edge.curvature * outline.bounds.diagonal() < 1e-3 && edge.span > shortest;
        let Some(flat) = edges.iter().position(is_flat) else {
            return Some(Self::new(vec![Cap::arcs(&edges)], 0.0, least_width));
        };
        edges.rotate_left(flat);
        let flats: Vec<_> = (0..edges.len())
            .filter(|&index| is_flat(&edges[index]))
            .collect();
        let mut caps = Vec::new();
        for (position, &flat) in flats.iter().enumerate() {
            let run = &edges[flat + 1..flats.get(position + 1).copied().unwrap_or(edges.len())];
            match run {
                [] => caps.push(Cap::Corner(edges[flat].to)),
                // The two ends of a flat edge must lie in different caps.
                [_, _, ..] if flats.len() == 1 => {
                    caps.extend(run.chunks(run.len().div_ceil(2)).map(Cap::arcs))
                }
                [arc] if flats.len() == 1 => {
                    caps.extend(
                        [arc.part(-arc.span, 0.0), arc.part(0.0, arc.span)]
                            .map(|half| Cap::arcs(&[half])),
                    );
                }
                _ => caps.push(Cap::arcs(run)),
            }
        }
        Some(Self::new(caps, 0.0, least_width))
    }
}

/// A convex solid, turned and then moved.
#[derive(Clone, Copy, Debug)]
pub struct Posed<'c> {
    /// The solid.
    pub convex: &'c Convex,
    /// Where its origin lies.
    pub origin: Vec2,
    /// Its turn about that origin.
    pub turn: Vec2,
}

impl Posed<'_> {
    /// Reports each cap that passes the line `normal · p = limit`: by how much, and where.
    #[inline]
    pub fn beyond(&self, normal: Vec2, limit: f64, emit: &mut impl FnMut(f64, Vec2)) {
        let own = normal.unturned(self.turn);
        let base = self.origin.dot(normal) + self.convex.radius - limit;
        for cap in &self.convex.caps {
            let point = cap.support(own).0;
            if point.dot(own) + base > 0.0 {
                emit(point.dot(own) + base, self.origin + point.turned(self.turn));
            }
        }
    }

    /// Reports the points of the caps that are locally farthest out through a convex wall.
    /// `wall` gives the signed distance to it, and the gradient.
    pub fn farthest_points(
        &self,
        gap: f64,
        wall: impl Fn(Vec2) -> (f64, Vec2),
        mut emit: impl FnMut(Vec2),
    ) {
        let placed = |point: Vec2| self.origin + point.turned(self.turn);
        for cap in &self.convex.caps {
            if let Cap::Corner(point) = cap {
                emit(placed(*point));
                continue;
            }
            // The best point of each quadrant moves without jumps, where a local maximum would not.
            for (x, y) in [(1.0, 1.0), (-1.0, 1.0), (-1.0, -1.0), (1.0, -1.0)] {
                let (on_x, on_y) = (
                    cap.support(Vec2::new(x, 0.0)).0,
                    cap.support(Vec2::new(0.0, y)).0,
                );
                let hull = [on_x, on_y, Vec2::new(on_x.x, on_y.y)];
                if hull
                    .iter()
                    .all(|&corner| wall(placed(corner)).0 + gap <= 0.0)
                {
                    continue;
                }
                let mut direction = Vec2::new(x, y).unit();
                for _ in 0..40 {
                    let outward = wall(placed(cap.support(direction).0)).1.unturned(self.turn);
                    let kept = match (outward.x * x > 0.0, outward.y * y > 0.0) {
                        (true, true) => outward,
                        _ if outward.x * x > outward.y * y => Vec2::new(x, 0.0),
                        _ => Vec2::new(0.0, y),
                    };
                    let change = std::mem::replace(&mut direction, kept).cross(kept);
                    if change.abs() < 1e-6 {
                        break;
                    }
                }
                emit(placed(cap.support(direction).0));
            }
        }
    }
}
