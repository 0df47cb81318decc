//! Follows the boundary of a plane set that is known only by a membership test, and fits arcs to it.

use crate::bvh::Aabb;
use crate::edge::Edge;
use crate::fit::fit;
use crate::marching::{bisect, marching_squares};
use crate::outline::Outline;
use crate::tuning::{
    DEEPEST_SPLIT, FILLED_WINDOW, MOST_TRACED_POINTS, TRACE_CELLS, TRACE_PASSES, TRACE_TOLERANCE,
};
use crate::vector::Vec2;

/// The outline of the points of `bounds` that `contains` accepts. It misses what no grid line meets.
pub fn trace(bounds: &Aabb, contains: &impl Fn(Vec2) -> bool) -> Outline {
    let (mut window, mut cells) = (*bounds, TRACE_CELLS);
    let mut loops = Vec::new();
    for _ in 0..TRACE_PASSES {
        loops = march(&window, cells, contains);
        if loops.is_empty() {
            cells = 4 * cells + 1;
            if cells > 20 * TRACE_CELLS {
                break;
            }
            continue;
        }
        // Loose bounds waste the grid, so look again where the set was found.
        let found = Aabb::of_points(loops.iter().flatten().map(|point| point.lifted()));
        let rim = (window.high - window.low) * (3.0 / cells as f64);
        if found.diagonal() > FILLED_WINDOW * window.diagonal() {
            break;
        }
        (window, cells) = (
            Aabb {
                low: found.low - rim,
                high: found.high + rim,
            },
            TRACE_CELLS,
        );
    }
    let tracer = Tracer {
        contains,
        tolerance: TRACE_TOLERANCE * window.diagonal(),
    };
    let mut edges = Vec::new();
    for coarse in &loops {
        let mut points = Vec::new();
        for (index, &from) in coarse.iter().enumerate() {
            tracer.refine(from, coarse[(index + 1) % coarse.len()], 0, &mut points);
        }
        // Corners are closed in on by ever shorter edges, whose directions are noise.
        fit(
            points,
            tracer.tolerance,
            50.0 * tracer.tolerance,
            &mut edges,
        );
    }
    Outline::new(edges)
}

/// A point of the set within a small share of `tolerance` of where the boundary crosses a segment.
fn crossing(inside: Vec2, outside: Vec2, tolerance: f64, contains: &impl Fn(Vec2) -> bool) -> Vec2 {
    let halvings = ((outside - inside).length() / (0.05 * tolerance))
        .log2()
        .ceil();
    bisect(inside, outside, halvings.min(60.0) as u32, contains)
}

/// Loops of boundary points, with the set on their left.
fn march(window: &Aabb, cells: usize, contains: &impl Fn(Vec2) -> bool) -> Vec<Vec<Vec2>> {
    let step = (window.high - window.low).flat() * (cells as f64 - 0.9).recip();
    // An uneven rim keeps round numbers off the grid lines.
    let place = |[column, row]: [usize; 2]| {
        window.low.flat()
            + Vec2::new(
                step.x * (column as f64 - 0.37),
                step.y * (row as f64 - 0.43),
            )
    };
    let tolerance = TRACE_TOLERANCE * window.diagonal();
    marching_squares(
        [cells + 1; 2],
        |node| contains(place(node)),
        |inner, outer| crossing(place(inner), place(outer), tolerance, contains),
    )
}

struct Tracer<'c, C> {
    contains: &'c C,
    tolerance: f64,
}

impl<C: Fn(Vec2) -> bool> Tracer<'_, C> {
    /// The boundary point on the bisector of a chord that is nearest to the chord.
    fn between(&self, from: Vec2, to: Vec2) -> Option<Vec2> {
        let middle = (from + to) * 0.5;
        let is_inside = (self.contains)(middle);
        let across = (to - from).left() * if is_inside { -1.0 } else { 1.0 };
        let mut near = middle;
        for reach in [1e-3, 0.02, 0.1, 0.3, 0.7, 1.5, 4.0, 12.0, 40.0] {
            let far = middle + across * reach;
            if (self.contains)(far) != is_inside {
                let (inside, outside) = if is_inside { (near, far) } else { (far, near) };
                return Some(crossing(inside, outside, self.tolerance, self.contains));
            }
            near = far;
        }
        None
    }

    /// Appends `from` and enough points before `to` for arcs through them to follow the boundary.
    fn refine(&self, from: Vec2, to: Vec2, depth: u32, points: &mut Vec<Vec2>) {
        let is_worth_it = (to - from).length() > self.tolerance
            && depth < DEEPEST_SPLIT
            && points.len() < MOST_TRACED_POINTS;
        let Some(middle) = is_worth_it.then(|| self.between(from, to)).flatten() else {
            return points.push(from);
        };
        let arc = Edge::through(from, middle, to);
        let quarter = |from, to| {
            self.between(from, to)
                .filter(|&point| arc.offset(point).0.abs() < self.tolerance)
        };
        match quarter(from, middle).and_then(|first| Some((first, quarter(middle, to)?))) {
            Some((first, last)) => points.extend([from, first, middle, last]),
            None => {
                self.refine(from, middle, depth + 1, points);
                self.refine(middle, to, depth + 1, points);
            }
        }
    }
}
