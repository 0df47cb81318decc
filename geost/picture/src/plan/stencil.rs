//! The drawing of one solid in the plane, with true arcs, in pixels and with y pointing up.

use geost_collide::{Edge, Point, Vec2};
use svg::node::element::Element;

use super::contour;
use super::edge::command;
use crate::canvas::{Build, Canvas, closed_path, group, path, px, rectangle};
use crate::drawable::{Drawable, DrawableKind, crossing};
use crate::tuning::CONTOUR_CELLS;

/// Draws solids. Fill and stroke colours are left to whoever uses the drawing.
pub(super) struct Stencil {
    pub scale: f64,
    pub stroke: f64,
    /// The point of the solid's frame that is drawn at (0, 0), which keeps numbers small.
    pub anchor: Point,
}

impl Stencil {
    pub(super) fn draw(&self, solid: &Drawable, canvas: &mut Canvas) -> Element {
        if let Some(data) = self.single_path(solid) {
            return path(data).with("fill-rule", "evenodd");
        }
        // Outlines go under the fill, which hides them wherever they are seams.
        let mut outlines = String::new();
        self.gather_outlines(solid, &mut outlines);
        let outlines = path(outlines).with("fill", "none");
        let (dilated, filled) = (
            self.silhouette(solid, canvas),
            self.silhouette(solid, canvas),
        );
        let (inside, area) = (
            self.mask(solid, "#000", filled.with("color", "#fff"), canvas),
            self.area(solid),
        );
        let outside = self.mask(solid, "#fff", dilated.with("color", "#000"), canvas);
        group()
            .holding(area.with("stroke", "none").with("mask", inside))
            .holding(
                outlines
                    .with("stroke-width", px(self.stroke * 1.8))
                    .with("mask", outside),
            )
    }

    /// One even-odd path, when the holes are plain, apart, and clear of the outline.
    fn single_path(&self, solid: &Drawable) -> Option<String> {
        let mut data = self.outline(solid)?;
        for (index, hole) in solid.holes.iter().enumerate() {
            let is_clear = |point: Point| {
                solid.filled_contains(point)
                    && !solid.holes[..index]
                        .iter()
                        .any(|other| other.contains(point))
            };
            let swallows = |other: &Drawable| {
                rim(other)
                    .first()
                    .is_some_and(|&point| hole.contains(point))
            };
            let rim = rim(hole);
            if !hole.holes.is_empty()
                || rim.is_empty()
                || !rim.into_iter().all(is_clear)
                || solid.holes[..index].iter().any(swallows)
            {
                return None;
            }
            data += &self.outline(hole)?;
        }
        Some(data)
    }

    fn gather_outlines(&self, solid: &Drawable, data: &mut String) {
        data.extend(self.outline(solid));
        let parts = if let DrawableKind::Union(parts) = &solid.kind {
            &parts[..]
        } else {
            &[]
        };
        parts
            .iter()
            .chain(&solid.holes)
            .for_each(|inner| self.gather_outlines(inner, data));
    }

    /// The solid filled with the current colour. A hairline closes the seams.
    fn silhouette(&self, solid: &Drawable, canvas: &mut Canvas) -> Element {
        let mut body = group()
            .with("fill", "currentColor")
            .with("stroke", "currentColor")
            .with("stroke-width", 0.5);
        if let DrawableKind::Union(parts) = &solid.kind {
            body = parts.iter().fold(body, |body, part| {
                body.holding(self.silhouette(part, canvas))
            });
        } else {
            body = body.holding(
                path(self.outline(solid).unwrap_or_default()).with("fill-rule", "evenodd"),
            );
        }
        if solid.holes.is_empty() {
            return body;
        }
        let holes = (solid.holes.iter()).fold(group(), |holes, hole| {
            holes.holding(self.silhouette(hole, canvas))
        });
        group().holding(body.with(
            "mask",
            self.mask(solid, "#fff", holes.with("color", "#000"), canvas),
        ))
    }

    fn mask(
        &self,
        solid: &Drawable,
        background: &str,
        content: Element,
        canvas: &mut Canvas,
    ) -> String {
        let backdrop = self.area(solid).with("fill", background);
        let (corner, size) = self.padded(solid);
        let region = [
            ("x", corner[0]),
            ("y", corner[1]),
            ("width", size[0]),
            ("height", size[1]),
        ];
        let mask = Element::new("mask")
            .with("maskUnits", "userSpaceOnUse")
            .placed(&region);
        format!(
            "url({})",
            canvas.define(mask.holding(backdrop).holding(content))
        )
    }

    fn area(&self, solid: &Drawable) -> Element {
        let (corner, size) = self.padded(solid);
        rectangle(corner, size)
    }

    fn padded(&self, solid: &Drawable) -> ([f64; 2], [f64; 2]) {
        const PADDING: f64 = 4.0;
        let extent = solid.extent();
        let Point {
            x: width,
            y: height,
            ..
        } = extent.size();
        (
            self.to_page(extent.low).map(|at| at - PADDING),
            [width, height].map(|side| side * self.scale + 2.0 * PADDING),
        )
    }

    pub(super) fn to_page(&self, point: Point) -> [f64; 2] {
        let Point { x, y, .. } = point - self.anchor;
        [x * self.scale, y * self.scale]
    }

    /// Path data of the body without its holes; `None` for a union.
    fn outline(&self, solid: &Drawable) -> Option<String> {
        let spelled = |point: Vec2| {
            self.to_page(solid.origin + point.lifted())
                .map(px)
                .join(" ")
        };
        let edged = |edges: &[Edge]| {
            let commands: String = edges
                .iter()
                .map(|edge| command(edge, self.scale, spelled))
                .collect();
            Some(format!("M{}{commands}Z", spelled(edges.first()?.from)))
        };
        match solid.kind {
            DrawableKind::Box(Point { x: w, y: h, .. }) => Some(format!(
                "M{}Z",
                [[0.0, 0.0], [w, 0.0], [w, h], [0.0, h]]
                    .map(|[x, y]| spelled(Vec2::new(x, y)))
                    .join(" ")
            )),
            DrawableKind::Ellipsoid(Point { x: a, y: b, .. }) => {
                let arc = format!("A{} {} 0 0 1 ", px(a * self.scale), px(b * self.scale));
                let quarters = [[0.0, b], [-a, 0.0], [0.0, -b], [a, 0.0]]
                    .map(|end| arc.clone() + &spelled(Vec2::of(&end)));
                Some(format!(
                    "M{}{}Z",
                    spelled(Vec2::new(a, 0.0)),
                    quarters.concat()
                ))
            }
            DrawableKind::Capsule { radius, length } => edged(&capsule(radius, length)),
            DrawableKind::Polygon(ref edges, _) => edged(edges),
            DrawableKind::Formula(_) => {
                let extent = solid.extent();
                let cells = [0, 1].map(|axis| {
                    ((extent.size()[axis] * self.scale * 1.5) as usize)
                        .clamp(CONTOUR_CELLS[0], CONTOUR_CELLS[1])
                });
                let loops = contour::trace(|point| solid.filled_contains(point), extent, cells);
                Some(
                    loops
                        .iter()
                        .map(|points| closed_path(points.iter().map(|&point| self.to_page(point))))
                        .collect(),
                )
            }
            DrawableKind::Cylinder { .. } | DrawableKind::Union(_) => None,
        }
    }
}

fn capsule(radius: f64, length: f64) -> [Edge; 4] {
    let half = length / 2.0;
    let corners = [
        [-half, -radius],
        [half, -radius],
        [half, radius],
        [-half, radius],
    ]
    .map(|[x, y]| Vec2::new(x, y));
    std::array::from_fn(|side| Edge::new(corners[side], corners[(side + 1) % 4], (side % 2) as f64))
}

/// Points around a convex body, a little outside it; none for other bodies.
fn rim(solid: &Drawable) -> Vec<Point> {
    if !matches!(
        solid.kind,
        DrawableKind::Box(_) | DrawableKind::Ellipsoid(_) | DrawableKind::Capsule { .. }
    ) {
        return Vec::new();
    }
    let extent = solid.extent();
    let middle = extent.centre().flat().lifted();
    let along = |step: u8| {
        let run = f64::from(step % 32) / 32.0;
        let [across, up] =
            [[run, 0.0], [1.0, run], [1.0 - run, 1.0], [0.0, 1.0 - run]][usize::from(step / 32)];
        let far = extent.at([across, up, 0.0]).flat().lifted();
        middle + (crossing(|point| solid.contains(point), middle, far) - middle) * 1.005
    };
    (0..128).map(along).collect()
}
