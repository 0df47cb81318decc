//! An outline as a polygon of few sides, padded where the true outline lies beyond it
//! (Douglas and Peucker, Cartographica 10, 1973).

use geost_collide::{Edge, Outline, Vec2};

use crate::tuning;

/// A side, with the solid on its left.
#[derive(Clone, Copy, Debug)]
pub struct Side {
    pub from: Vec2,
    /// Its direction.
    pub along: Vec2,
    pub length: f64,
    /// How far the solid may reach beyond each end, and in proportion between them.
    pub pads: [f64; 2],
    /// At each end, the direction that points most out of the solid.
    pub outward: [Vec2; 2],
    /// The angle by which the boundary turns left at each end.
    pub turns: [f32; 2],
}

impl Side {
    pub fn to(&self) -> Vec2 {
        self.from + self.along * self.length
    }

    /// How far along it the point nearest to `point` is, and the way from there to `point`.
    #[inline(always)]
    pub fn foot(&self, point: Vec2) -> (f64, Vec2) {
        let offset = point - self.from;
        let run = offset.dot(self.along);
        let run = if run > 0.0 { run } else { 0.0 };
        let run = if run < self.length { run } else { self.length };
        (run, offset - self.along * run)
    }

    #[inline(always)]
    pub fn squared_distance(&self, point: Vec2) -> f64 {
        let (_, away) = self.foot(point);
        away.dot(away)
    }
}

/// A corner, and how far the outline bulges out of the side that leaves it.
type Corner = (Vec2, f64);

fn loops(outline: &Outline) -> Vec<Vec<Edge>> {
    let edges = |chain: Vec<usize>| chain.iter().map(|&at| outline.edges[at]).collect();
    outline.loops().into_iter().map(edges).collect()
}

fn area(edges: &[Edge]) -> f64 {
    edges.iter().map(|edge| edge.area(edges[0].from)).sum()
}

/// The area of each loop, in rising order. Those of holes are negative.
pub fn areas(outline: &Outline) -> Vec<f64> {
    let mut areas: Vec<_> = loops(outline).iter().map(|edges| area(edges)).collect();
    areas.sort_by(f64::total_cmp);
    areas
}

/// The sides of a polygon that strays from the outline by about `tolerance` at most.
/// Holes of less than `least_hole` in area are filled.
pub fn sides(outline: &Outline, tolerance: f64, least_hole: f64) -> Vec<Side> {
    let loops = loops(outline);
    let is_one_piece = loops.iter().filter(|edges| area(edges) > 0.0).count() == 1;
    let mut sides = Vec::new();
    for edges in &loops {
        if is_one_piece && (-least_hole..0.0).contains(&area(edges)) {
            continue;
        }
        let is_plain =
            edges.len() <= tuning::FEW_CORNERS && edges.iter().all(|edge| edge.bulge == 0.0);
        let corners = flatten(edges, 0.1 * tolerance);
        link(
            &simplify(&corners, if is_plain { 1e-12 } else { tolerance }),
            &mut sides,
        );
    }
    sides
}

fn flatten(edges: &[Edge], tolerance: f64) -> Vec<Corner> {
    let mut corners = Vec::new();
    for edge in edges {
        let sagitta = 0.5 * (edge.bulge * (edge.to - edge.from).length()).abs();
        let count = (sagitta / tolerance).sqrt().ceil().clamp(1.0, 1e3);
        let parameter = |step: f64| edge.span * (2.0 * step / count - 1.0);
        for step in (0..count as u32).map(f64::from) {
            corners.push(if edge.bulge == 0.0 {
                (edge.from, 0.0)
            } else {
                let part = edge.part(parameter(step), parameter(step + 1.0));
                (
                    part.from,
                    0.5 * part.bulge.max(0.0) * (part.to - part.from).length(),
                )
            });
        }
    }
    corners
}

fn simplify(corners: &[Corner], tolerance: f64) -> Vec<Corner> {
    let count = corners.len();
    let farthest = |from: usize| {
        let distance = |at: &usize| (corners[*at].0 - corners[from].0).length();
        (0..count)
            .max_by(|a, b| distance(a).total_cmp(&distance(b)))
            .unwrap_or(0)
    };
    let first = farthest(0);
    let second = first + (farthest(first) + count - first) % count;
    // A loop is split at least twice, so that it keeps an inside.
    let mut stack = vec![(second, first + count, 0.0), (first, second, 0.0)];
    let mut kept = Vec::new();
    while let Some((start, end, allowed)) = stack.pop() {
        let (from, to) = (corners[start % count].0, corners[end % count].0);
        let (along, length) = ((to - from).unit(), (to - from).length());
        let (mut worst, mut pad) = ((start, 0.0), corners[start % count].1);
        for at in start + 1..end {
            let offset = corners[at % count].0 - from;
            let run = offset.dot(along).clamp(0.0, length);
            let distance = (offset - along * run).length();
            if distance > worst.1 {
                worst = (at, distance);
            }
            let is_inner = along.cross(offset) > 0.0 && 0.0 < run && run < length;
            let bulge = corners[at % count].1.max(corners[(at - 1) % count].1);
            pad = pad.max(bulge + if is_inner { -distance } else { distance });
        }
        if worst.1 > allowed + 1e-13 {
            stack.extend([(worst.0, end, tolerance), (start, worst.0, tolerance)]);
        } else if length > 0.0 {
            kept.push((from, pad.max(corners[(end + count - 1) % count].1)));
        }
    }
    kept
}

fn link(corners: &[Corner], sides: &mut Vec<Side>) {
    let corner = |at: usize| corners[at % corners.len()];
    let along = |at: usize| (corner(at + 1).0 - corner(at).0).unit();
    for at in corners.len()..2 * corners.len() {
        let ends = [at, at + 1];
        sides.push(Side {
            from: corner(at).0,
            along: along(at),
            length: (corner(at + 1).0 - corner(at).0).length(),
            pads: ends.map(|end| corner(end - 1).1.max(corner(end).1)),
            outward: ends.map(|end| -(along(end - 1) + along(end)).left().unit()),
            turns: ends.map(|end| along(end - 1).angle_to(along(end)) as f32),
        });
    }
}

/// The corners, with their pads, that can be the farthest in some direction (Andrew's monotone chain).
pub fn hull(sides: &[Side]) -> Vec<(Vec2, f64)> {
    let mut corners: Vec<_> = sides.iter().map(|side| (side.from, side.pads[0])).collect();
    corners.sort_by(|a, b| a.0.x.total_cmp(&b.0.x).then(a.0.y.total_cmp(&b.0.y)));
    let mut hull: Vec<Corner> = Vec::new();
    for _ in 0..2 {
        let base = hull.len();
        for &corner in &corners {
            while let [.., before, last] = hull[base..]
                && (last.0 - before.0).cross(corner.0 - last.0) <= 0.0
            {
                hull.pop();
            }
            hull.push(corner);
        }
        hull.pop();
        corners.reverse();
    }
    let sticks_out = |&(at, pad): &Corner| {
        let ends = hull.iter().zip(hull.iter().cycle().skip(1));
        pad > 0.0
            && hull.iter().all(|known| known.0 != at)
            && ends.into_iter().any(|(from, to)| {
                (to.0 - from.0).unit().cross(at - from.0) + from.1.min(to.1) < pad
            })
    };
    corners.retain(sticks_out);
    hull.extend(corners);
    hull
}
