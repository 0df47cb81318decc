//! Space, in a shaded parallel projection.

mod mesh;
mod order;

use std::f64::consts::TAU;

use geost_collide::{Aabb, Point};
use geost_model::InspectProblem;
use mesh::Facet;
use order::Bulk;
use svg::node::element::Element;

use super::canvas::{
    Build, Canvas, Colour, FAINT_INK, FLOOR, INK, circle, closed_path, group, path, tooltip,
};
use super::drawable::{Drawable, DrawableKind};
use super::scene::{Figure, Scene, UNTURNED, transformed};
use super::view::View;
use crate::tuning::{FACET_BUDGET, MOST_NET_CELLS};

pub(super) struct SpaceView<'a> {
    scene: &'a Scene<'a>,
    /// To the right, up, and toward the eye.
    axes: [Point; 3],
    light: Point,
    /// The scene's extent along those axes.
    seen: Aabb,
    scale: f64,
    /// The fill that makes a flat silhouette look round.
    sheen: String,
    /// For each solid that is not a union of plain convex bodies, a net over it.
    nets: Vec<Option<Vec<Facet>>>,
}

/// The convex bodies that a solid is the union of, if it is one.
fn convex_parts(solid: &Drawable) -> Option<Vec<&Drawable>> {
    match &solid.kind {
        _ if !solid.holes.is_empty() => None,
        DrawableKind::Formula(_) | DrawableKind::Polygon(..) => None,
        DrawableKind::Union(parts) => Some(
            parts
                .iter()
                .map(convex_parts)
                .collect::<Option<Vec<_>>>()?
                .concat(),
        ),
        _ => Some(vec![solid]),
    }
}

impl<'a> SpaceView<'a> {
    pub(super) fn new(
        scene: &'a Scene<'a>,
        extent: Aabb,
        room: [f64; 2],
        behind: bool,
        canvas: &mut Canvas,
    ) -> Self {
        let (sine, cosine) = f64::to_radians(if behind { 212.0 } else { 32.0 }).sin_cos();
        let (rise, level) = f64::to_radians(26.0).sin_cos();
        let axes = [
            [cosine, sine, 0.0],
            [-sine * rise, cosine * rise, level],
            [sine * level, -cosine * level, rise],
        ]
        .map(Point::from);
        let seen = Aabb::of_points(extent.corners().map(|corner| transformed(&axes, corner)));
        let stop = |offset: f64, colour: &str, opacity: f64| {
            Element::new("stop")
                .with("offset", offset)
                .with("stop-color", colour)
                .with("stop-opacity", opacity)
        };
        let sheen = Element::new("radialGradient")
            .with("cx", 0.38)
            .with("cy", 0.32)
            .with("r", 0.75);
        let stops = [
            stop(0.0, "#fff", 0.55),
            stop(0.4, "#fff", 0.0),
            stop(0.4, "#000", 0.0),
            stop(1.0, "#000", 0.45),
        ];

        let needs_net: Vec<bool> = scene
            .solids
            .iter()
            .map(|solid| convex_parts(solid).is_none())
            .collect();
        let netted = scene
            .figures
            .iter()
            .filter(|figure| needs_net[figure.solid])
            .count();
        let cells = ((FACET_BUDGET / (8.0 * netted as f64)).sqrt() as i32).clamp(3, MOST_NET_CELLS);
        Self {
            scene,
            axes,
            light: Point::from_fn(|axis| {
                -0.35 * axes[0][axis] + 0.7 * axes[1][axis] + 0.62 * axes[2][axis]
            }),
            seen,
            scale: (room[0] / seen.size().x).min(room[1] / seen.size().y),
            sheen: format!(
                "url({})",
                canvas.define(stops.into_iter().fold(sheen, Build::holding))
            ),
            nets: scene
                .solids
                .iter()
                .zip(needs_net)
                .map(|(solid, needed)| needed.then(|| mesh::of_any(solid, cells)))
                .collect(),
        }
    }

    fn faces_eye(&self, facet: &[Point]) -> bool {
        mesh::normal(facet).dot(self.axes[2]) > 0.0
    }

    fn flat(&self, points: &[Point]) -> Element {
        path(closed_path(points.iter().map(|&point| self.project(point))))
    }

    /// A lit facet. Without an edge it is stroked in its own colour, which closes the seams.
    fn facet(&self, facet: &[Point], colour: Colour, edged: bool) -> Element {
        let fill = colour
            .lit(0.62 + 0.46 * mesh::normal(facet).dot(self.light).max(-0.3))
            .hex();
        let element = self.flat(facet).with("fill", fill.as_str());
        if edged {
            element
        } else {
            element.with("stroke", fill)
        }
    }

    /// The outline of a round convex body, from its farthest point in each direction of the page.
    fn silhouette(
        &self,
        solid: &Drawable,
        turn: &[Point; 3],
        place: impl Fn(Point) -> Point,
    ) -> Element {
        const STEPS: u32 = 72;
        if let DrawableKind::Ellipsoid(Point { x: a, y: b, z: c }) = solid.kind
            && a == b
            && b == c
        {
            return circle(self.project(place(solid.origin)), a * self.scale);
        }
        let farthest = |step: u32| {
            let (sine, cosine) = (TAU * (f64::from(step) + 0.5) / f64::from(STEPS)).sin_cos();
            let outward =
                Point::from_fn(|axis| cosine * self.axes[0][axis] + sine * self.axes[1][axis]);
            let Point { x, y, z } = turn[0] * outward.x + turn[1] * outward.y + turn[2] * outward.z;
            let point = match solid.kind {
                DrawableKind::Ellipsoid(Point { x: a, y: b, z: c }) => {
                    [a * a * x, b * b * y, c * c * z]
                        .map(|part| part / (a * x).hypot(b * y).hypot(c * z))
                }
                DrawableKind::Capsule { radius, length } => [
                    radius * x + length.copysign(x) / 2.0,
                    radius * y,
                    radius * z,
                ],
                DrawableKind::Cylinder { radius, height } => [
                    radius * x / x.hypot(y),
                    radius * y / x.hypot(y),
                    height.copysign(z) / 2.0,
                ],
                _ => [0.0; 3],
            };
            place(solid.origin + Point::from(point))
        };
        self.flat(&(0..STEPS).map(farthest).collect::<Vec<_>>())
    }

    fn convex(&self, solid: &Drawable, figure: &Figure, colour: Colour) -> Element {
        let outline = || self.silhouette(solid, &figure.turn, |point| figure.place(point));
        let (facets, edged) = match solid.kind {
            DrawableKind::Box(_) => (mesh::of_box(solid.extent()), 6),
            DrawableKind::Cylinder { radius, height } => {
                (mesh::of_cylinder(solid.origin, radius, height), 2)
            }
            _ => {
                return group()
                    .holding(outline().with("fill", colour.hex()))
                    .holding(outline().with("fill", self.sheen.as_str()));
            }
        };
        let mut body = group();
        for (index, facet) in facets.iter().enumerate().rev() {
            let facet: Facet = facet.iter().map(|&point| figure.place(point)).collect();
            if self.faces_eye(&facet) {
                body = body.holding(self.facet(&facet, colour, index < edged));
            }
        }
        if edged < facets.len() {
            body.holding(outline().with("fill", "none"))
        } else {
            body
        }
    }

    fn bulk(&self, solid: &Drawable, figure: &Figure) -> Bulk {
        let own = solid.extent();
        let rounding = match solid.kind {
            DrawableKind::Ellipsoid(radii) => {
                [radii.array().into_iter().fold(f64::INFINITY, f64::min); 3]
            }
            DrawableKind::Capsule { radius, .. } => [radius; 3],
            DrawableKind::Cylinder { radius, .. } => [radius, radius, 0.0],
            _ => [0.0; 3],
        };
        let placed = |extent: Aabb| {
            Aabb::of_points([extent.low, extent.high].map(|corner| figure.place(corner)))
        };
        let extent = placed(own);
        let mut shadow = Aabb::of_points(
            extent
                .corners()
                .map(|corner| transformed(&self.axes, corner)),
        );
        // The box of a round body casts a wider shadow than the body.
        let round = rounding.into_iter().fold(f64::INFINITY, f64::min);
        let excess = self
            .axes
            .map(|axis| round * (axis.array().iter().map(|part| part.abs()).sum::<f64>() - 1.0));
        let (excess, rounding) = (Point::from(excess), Point::from(rounding));
        shadow = Aabb::new(shadow.low + excess, shadow.high - excess);
        let core = placed(Aabb::new(own.low + rounding, own.high - rounding));
        Bulk {
            extent,
            core,
            shadow,
            nearness: extent.centre().dot(self.axes[2]),
        }
    }

    /// The far walls of the container, and the lines that go over everything.
    fn walls(&self, container: &Drawable) -> [Element; 2] {
        let (mut far, mut near) = (
            group().with("fill", FLOOR),
            group().with("fill", "none").with("stroke-opacity", 0.55),
        );
        let is_plain = container.holes.is_empty();
        let (facets, edged) = match container.kind {
            DrawableKind::Box(_) if is_plain => (mesh::of_box(container.extent()), 6),
            DrawableKind::Cylinder { radius, height } if is_plain => {
                (mesh::of_cylinder(container.origin, radius, height), 2)
            }
            DrawableKind::Ellipsoid(_) | DrawableKind::Capsule { .. } if is_plain => {
                (Vec::new(), 0)
            }
            _ => (mesh::of_any(container, MOST_NET_CELLS), 0),
        };
        if is_plain
            && matches!(
                container.kind,
                DrawableKind::Ellipsoid(_)
                    | DrawableKind::Capsule { .. }
                    | DrawableKind::Cylinder { .. }
            )
        {
            far = far.holding(self.silhouette(container, &UNTURNED, |point| point));
        }
        for facet in &facets[..edged] {
            let side = if self.faces_eye(facet) {
                &mut near
            } else {
                &mut far
            };
            svg::Node::append(side, self.flat(facet));
        }
        if edged == 0 {
            let mut inner: Vec<Facet> = facets
                .into_iter()
                .map(|facet| facet.into_iter().rev().collect())
                .collect();
            inner.retain(|facet| self.faces_eye(facet));
            inner.sort_by(|a, b| a[0].dot(self.axes[2]).total_cmp(&b[0].dot(self.axes[2])));
            far = inner.iter().fold(far, |far, facet| {
                far.holding(self.facet(facet, Colour::WALL, false))
            });
        }
        [far, near].map(|walls| walls.with("stroke", FAINT_INK).with("stroke-width", 1))
    }
}

impl View for SpaceView<'_> {
    fn size(&self) -> [f64; 2] {
        [0, 1].map(|axis| self.seen.size()[axis] * self.scale)
    }

    fn project(&self, point: Point) -> [f64; 2] {
        [
            (self.axes[0].dot(point) - self.seen.low.x) * self.scale,
            (self.seen.high.y - self.axes[1].dot(point)) * self.scale,
        ]
    }

    fn draw(&self, figures: &[&Figure]) -> Element {
        let (mut bulks, mut pieces) = (Vec::new(), Vec::new());
        let mut layers: Vec<(f64, Element)> = Vec::new();
        for figure in figures {
            let solid = &self.scene.solids[figure.solid];
            let colour = if figure.violates {
                Colour::VIOLATING
            } else {
                figure.colour
            };
            for facet in self.nets[figure.solid].iter().flatten() {
                let facet: Facet = facet.iter().map(|&point| figure.place(point)).collect();
                if self.faces_eye(&facet) {
                    let nearness = facet
                        .iter()
                        .map(|&point| point.dot(self.axes[2]))
                        .sum::<f64>()
                        / facet.len() as f64;
                    let element = self.facet(&facet, colour, false);
                    // What sits in a hole would otherwise be hidden.
                    let veiled =
                        |element: Element| element.with("fill-opacity", 0.6).with("stroke", "none");
                    layers.push((
                        nearness,
                        if solid.holes.is_empty() {
                            element
                        } else {
                            veiled(element)
                        },
                    ));
                }
            }
            for part in convex_parts(solid).unwrap_or_default() {
                bulks.push(self.bulk(part, figure));
                pieces
                    .push(Some(self.convex(part, figure, colour).holding(tooltip(
                        &self.scene.problem.item_label(figure.item),
                    ))));
            }
        }
        // Facets of nets slot in by depth among the convex pieces, whose own order is kept.
        let mut reached = f64::NEG_INFINITY;
        for piece in order::back_to_front(&bulks, self.axes[2]) {
            reached = reached.max(bulks[piece].nearness);
            layers.extend(pieces[piece].take().map(|element| (reached, element)));
        }
        layers.sort_by(|a, b| a.0.total_cmp(&b.0));

        let [far, near] = self
            .scene
            .container
            .as_ref()
            .map_or_else(|| [group(), group()], |container| self.walls(container));
        let bodies = group()
            .with("stroke", INK)
            .with("stroke-width", 0.6)
            .with("stroke-linejoin", "round");
        let bodies = layers
            .into_iter()
            .fold(bodies, |bodies, (_, element)| bodies.holding(element));
        group().holding(far).holding(bodies).holding(near)
    }
}
