//! Makes a contour simple where it crosses itself by a slip of the pen.

use super::cover::Cover;
use crate::error::Outcome;
use crate::geometry::{Edge, Point, Ring, Side};
use crate::limits::Budget;
use crate::tuning::SLIP_AREA;

/// Loops within loops are not a slip beyond this depth.
const ROUNDS: usize = 24;

/// The place and size of each loop that was cut off.
type Loops = Vec<(Point, f64)>;

/// At a cusp, rounding decides whether two edges cross. This turns an arc there by a
/// ten-millionth, so that they do not.
pub(super) fn open_cusps(edges: &mut [Edge]) {
    const OPENING: f64 = 1e-7;
    let count = edges.len();
    for index in 0..count {
        let (back, ahead) = (edges[index].reversed(), edges[(index + 1) % count]);
        let angle = back.start_tangent().angle_to(ahead.start_tangent());
        let side = (ahead.curvature() - back.curvature()).signum();
        if angle.abs() > 10.0 * OPENING || angle * side >= OPENING / 2.0 {
            continue;
        }
        let turn = side * OPENING - angle;
        let change = |edge: &Edge| turn * (1.0 + edge.bulge * edge.bulge) / 2.0;
        if ahead.curvature().abs() > back.curvature().abs() {
            edges[(index + 1) % count].bulge -= change(&ahead);
        } else if back.bulge != 0.0 {
            edges[index].bulge -= change(&back);
        }
    }
}

/// Cuts off the loops that are tiny, or whose loss only adds to the material, which lies to the
/// left. Any other is an error, with its place.
pub(super) fn untangle(
    mut edges: Vec<Edge>,
    cover: &Cover,
    budget: &Budget,
) -> Outcome<Result<(Vec<Edge>, Loops), Point>> {
    let (mut loops, mut place) = (
        Vec::new(),
        edges.first().map_or(Point::ZERO, |edge| edge.from),
    );
    for _ in 0..ROUNDS {
        let longest =
            (0..edges.len()).max_by(|&a, &b| edges[a].length().total_cmp(&edges[b].length()));
        let mut turned = edges.clone();
        turned.rotate_left(longest.unwrap_or(0));
        let ring = Ring::new(turned);
        let meetings = meetings(&ring, 2.0 * cover.step, budget)?;
        let Some(first) = meetings.first() else {
            return Ok(if edges.len() < 2 {
                Err(place)
            } else {
                Ok((edges, loops))
            });
        };
        place = first.2;
        match without_loops(&ring, &meetings, cover, &mut loops) {
            Ok(rest) => edges = rest,
            Err(place) => return Ok(Err(place)),
        }
    }
    Ok(Err(place))
}

/// For each edge that meets a later one: both, and the place. Of several, it is the last.
fn meetings(ring: &Ring, near: f64, budget: &Budget) -> Outcome<Vec<(usize, usize, Point)>> {
    let count = ring.edges.len();
    let mut found = Vec::new();
    for (index, edge) in ring.edges.iter().enumerate() {
        let (mut last, mut steps) = (None, 0);
        ring.edges_near(&edge.bounds().grown(near), |later, other| {
            steps += 1;
            if later > index && last.is_none_or(|(_, known, _)| later > known) {
                let shared = [later == index + 1, index == 0 && later == count - 1];
                last = meeting(edge, other, shared, near)
                    .map(|point| (index, later, point))
                    .or(last);
            }
        });
        budget.spend(steps)?;
        found.extend(last);
    }
    Ok(found)
}

/// `shared` says whether `first` ends where `second` starts, and whether it starts where that ends.
fn meeting(first: &Edge, second: &Edge, shared: [bool; 2], near: f64) -> Option<Point> {
    let (one, other) = match shared {
        [true, true] => return None,
        [true, false] => (first.reversed(), *second),
        [false, true] => (*first, second.reversed()),
        [false, false] => (*first, *second),
    };
    let is_shared =
        |point: &Point| shared.contains(&true) && point.distance(one.from) <= 4.0 * near;
    let mut points = one
        .meetings(&other, one.from)
        .chain([one.from, one.to, other.from, other.to]);
    points.find(|point| {
        !is_shared(point) && one.distance(*point) <= near && other.distance(*point) <= near
    })
}

fn without_loops(
    ring: &Ring,
    meetings: &[(usize, usize, Point)],
    cover: &Cover,
    loops: &mut Loops,
) -> Result<Vec<Edge>, Point> {
    let all = &ring.edges;
    let from = |edge: &Edge, point| edge.reversed().until(point).reversed();
    let (mut kept, mut cut_off, mut next) = (Vec::new(), Vec::new(), 0);
    for &(first, second, point) in meetings {
        if first < next {
            continue;
        }
        let point = cover.round(point);
        let inner = [
            &[from(&all[first], point)],
            &all[first + 1..second],
            &[all[second].until(point)],
        ];
        let outer = [all[first].until(point), from(&all[second], point)];
        let inner = closed(inner.concat());
        if inner.area.abs() > (ring.area - inner.area).abs() {
            (kept, next) = (inner.edges, all.len());
            cut_off = vec![(
                point,
                closed([&all[..first], &outer, &all[second + 1..]].concat()),
            )];
            break;
        }
        kept.extend(all[next..first].iter().chain(&outer));
        cut_off.push((point, inner));
        next = second + 1;
    }
    kept.extend(&all[next..]);
    let rest = closed(kept);
    for (point, lost) in cut_off {
        let harmful = if rest.area > 0.0 {
            Side::Outside
        } else {
            Side::Inside
        };
        let is_harmless =
            || (lost.edges.iter()).all(|edge| rest.side(edge.middle(), cover.tolerance) != harmful);
        let swept: f64 = lost.edges.iter().map(|edge| edge.area(point).abs()).sum();
        if swept > SLIP_AREA * rest.area.abs() && !is_harmless() {
            return Err(point);
        }
        loops.push((point, lost.bounds.diagonal()));
    }
    Ok(rest.edges)
}

fn closed(mut edges: Vec<Edge>) -> Ring {
    edges.retain(|edge| edge.from != edge.to);
    Ring::new(edges)
}
