//! A solid grown by a distance and rounded outward to whole numbers.

use std::sync::atomic::{AtomicU64, Ordering};

use geost_collide::Vec2;

use crate::contour::{Contour, round_up};
use crate::monotone::{self, Border};
use crate::point::{Point, Rect, point, rect};
use crate::tuning::ROUND_CORNER_ERROR;

/// Corners from left to right that only turn downward.
pub type Run = Vec<Point>;

/// The points under the highest run of the first list and, mirrored in the x axis, of the second.
pub type Piece = [Vec<Run>; 2];

#[derive(Debug)]
pub struct Body {
    /// Names it in a cache.
    pub id: u64,
    pub pieces: Vec<Piece>,
    pub bounds: Rect,
}

impl Body {
    /// Holds every point within `radius` of the contour.
    pub fn new(contour: &Contour, radius: f64) -> Self {
        static NEXT_ID: AtomicU64 = AtomicU64::new(0);
        let across = contour
            .sides()
            .map(|[from, _]| from.length())
            .fold(0.0, f64::max);
        let cosine = radius / (radius + ROUND_CORNER_ERROR * across);
        let least_cosine = 2.0 * cosine * cosine - 1.0;
        let grow = |border: Border| -> Vec<Run> {
            let runs = border
                .runs
                .iter()
                .map(|run| grown(run, radius, least_cosine));
            runs.filter(|run| run.len() > 1).collect()
        };
        let mut pieces: Vec<Piece> = monotone::pieces(contour)
            .into_iter()
            .map(|piece| piece.map(grow))
            .collect();
        pieces.retain(|piece| piece.iter().all(|runs| !runs.is_empty()));
        let corners = pieces.iter().flat_map(|[top, bottom]| {
            let bottom = bottom.iter().flatten().map(|at| point(at.x, -at.y));
            top.iter().flatten().copied().chain(bottom)
        });
        Self {
            id: NEXT_ID.fetch_add(1, Ordering::Relaxed),
            bounds: corners.fold(Rect::EMPTY, |all, at| all.hull(rect(at, at))),
            pieces,
        }
    }
}

/// The upper hull of a run and a disc. Each side moves out by the radius, and corners get tangents
/// whose normals have a cosine of at least `least_cosine`.
fn grown(run: &[Vec2], radius: f64, least_cosine: f64) -> Run {
    let (up, mut entering, mut corners) = (Vec2::new(0.0, 1.0), Vec2::new(-1.0, 0.0), Vec::new());
    for (index, &at) in run.iter().enumerate() {
        let leaving = run
            .get(index + 1)
            .map_or(Vec2::new(1.0, 0.0), |&next| (next - at).left().unit());
        let mut arcs = match entering.x < 0.0 && leaving.x > 0.0 {
            true => vec![[entering, up], [up, leaving]],
            false => vec![[entering, leaving]],
        };
        while let Some([from, to]) = arcs.pop() {
            if from.dot(to) < least_cosine {
                let middle = (from + to).unit();
                arcs.extend([[from, middle], [middle, to]]);
                continue;
            }
            let corner = at + (from + to) * (radius / (1.0 + from.dot(to)));
            let x = if from.x + to.x < 0.0 {
                -round_up(-corner.x)
            } else {
                round_up(corner.x)
            };
            corners.push(point(x, round_up(corner.y)));
        }
        entering = leaving;
    }
    upper_hull(corners)
}

/// Andrew's monotone chain.
fn upper_hull(mut corners: Vec<Point>) -> Run {
    corners.sort_unstable_by_key(|at| (at.x, -at.y));
    corners.dedup_by_key(|at| at.x);
    let mut hull = Run::with_capacity(corners.len());
    for at in corners {
        while matches!(hull[..], [.., a, b] if (b.x - a.x) * (at.y - b.y) >= (b.y - a.y) * (at.x - b.x))
        {
            hull.pop();
        }
        hull.push(at);
    }
    hull
}
