//! Turns a contour of the drawing into one of the model: short decimals, lines and arcs, simple.

use super::Context;
use super::cover::{Cover, Vertex};
use super::piece::Loop;
use super::untangle::{open_cusps, untangle};
use crate::artwork::Contour;
use crate::error::{DrawingError, Outcome};
use crate::geometry::{Bounds, Edge, Point, Segment};
use crate::limits::CONTOUR_POINTS;
use crate::tuning::{DIGITS, SNAP};

/// The frame of a part, and the decimals that its coordinates keep.
pub(super) struct Grid {
    origin: Point,
    size: f64,
    cover: Cover,
}

impl Grid {
    pub(super) fn new(origin: Point, bounds: &Bounds, tolerance: f64) -> Self {
        let size = bounds.size().magnitude();
        // Far from the drawing's origin, doubles have fewer digits to give.
        let scale = size.max(bounds.low.magnitude() / 100.0);
        let places = DIGITS - 1 - (scale * (1.0 + 1e-9)).log10().floor() as i32;
        let cover = Cover::new(places, tolerance);
        Self {
            origin,
            size,
            cover,
        }
    }
}

/// The contour around all that `closed` encloses if it `grows`, or else within it.
pub(super) fn contour(
    closed: &Loop,
    grid: &Grid,
    grows: bool,
    context: &mut Context,
) -> Outcome<Contour> {
    let cover = &grid.cover;
    if let Some((centre, radius)) = closed.ring.as_circle() {
        let (centre, radius) = (
            cover.round(centre - grid.origin).array(),
            cover.round_length(radius),
        );
        if radius > 0.0 {
            return Ok(Contour::Circle { centre, radius });
        }
    }
    let mut segments: Vec<_> = closed
        .segments
        .iter()
        .map(|one| one.clone().shifted(-grid.origin))
        .collect();
    // Curves move to their right.
    if (closed.ring.area > 0.0) != grows {
        segments = segments.iter().rev().map(Segment::reversed).collect();
    }
    let place = |point: Point| context.place(point + grid.origin);
    let mut edges = edges(&segments, grid).ok_or_else(|| {
        DrawingError::limit(format!(
            "the contour at {} has more than the limit of {CONTOUR_POINTS} points; a wider --tolerance gives curves fewer",
            place(segments[0].start())
        ))
    })?;
    open_cusps(&mut edges);
    let untangled = untangle(edges, cover, &context.budget)?;
    let (edges, loops) = untangled.map_err(|point| {
        DrawingError::geometry(format!("a contour crosses itself at {}", place(point)))
    })?;
    let loops = loops.iter().filter(|(_, size)| *size > SNAP * grid.size);
    let lines: Vec<_> = loops
        .map(|&(point, size)| {
            let (place, size) = (place(point), context.length(size));
            format!(
                "a contour crosses itself at {place}; its loop of {size} is left out of the outline"
            )
        })
        .collect();
    lines
        .into_iter()
        .for_each(|line| context.notes.place("contours that cross themselves", line));
    let bulge = |edge: &Edge| (edge.bulge * 1e12).round() / 1e12;
    Ok(Contour::Polygon(
        edges
            .iter()
            .map(|edge| [edge.from.x, edge.from.y, bulge(edge)])
            .collect(),
    ))
}

/// `None` if they are too many.
fn edges(segments: &[Segment], grid: &Grid) -> Option<Vec<Edge>> {
    let count = segments.len();
    let joint = |index: usize| {
        joint(
            &segments[(index + count - 1) % count],
            &segments[index],
            grid,
        )
    };
    let joints: Vec<_> = (0..count).map(joint).collect();
    let mut edges = Vec::with_capacity(count);
    for (index, segment) in segments.iter().enumerate() {
        let (start, [end, next]) = (joints[index][1], joints[(index + 1) % count]);
        match segment {
            Segment::Edge(edge) => edges.push(Edge::new(start.at, end.at, edge.bulge)),
            Segment::Curve(curve) => grid.cover.append(curve, [start, end], &mut edges),
        }
        edges.extend((end.at != next.at).then(|| Edge::new(end.at, next.at, 0.0)));
        if edges.len() > CONTOUR_POINTS {
            return None;
        }
    }
    edges.retain(|edge| edge.from != edge.to);
    Some(edges)
}

/// Where one segment ends and where the next starts.
fn joint(before: &Segment, after: &Segment, grid: &Grid) -> [Vertex; 2] {
    let (end, start, cover) = (before.end(), after.start(), &grid.cover);
    if end.distance(start) > SNAP * grid.size {
        return [cover.on(end), cover.on(start)];
    }
    let heading = before.end_tangent() + after.start_tangent();
    let is_smooth = end.distance(start) < cover.step && heading.length() > 1.9;
    let is_straight =
        |segment: &Segment| matches!(segment, Segment::Edge(edge) if edge.bulge == 0.0);
    let vertex = match (is_straight(before), is_straight(after)) {
        _ if before.is_curve() && after.is_curve() && is_smooth => cover.beside(start, heading),
        (true, false) => cover.on(end),
        (false, true) => cover.on(start),
        _ if heading.cross(start - end) < 0.0 => cover.on(start),
        _ => cover.on(end),
    };
    [vertex; 2]
}
