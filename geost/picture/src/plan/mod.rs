//! The plane, seen from above.

mod contour;
mod edge;
mod stencil;

use geost_collide::{Aabb, Point};
use geost_model::InspectProblem;
use stencil::Stencil;
use svg::node::element::Element;

use super::canvas::{
    ALARM, Build, Canvas, Colour, FLOOR, INK, LETTER_WIDTH, circle, group, px, text, tooltip,
};
use super::drawable::{Drawable, DrawableKind};
use super::scene::{Figure, Scene, UNTURNED};
use super::view::View;
use crate::tuning::MOST_LABELLED;

pub(super) struct PlanView<'a> {
    scene: &'a Scene<'a>,
    extent: Aabb,
    scale: f64,
    stroke: f64,
    container: Option<Drawing>,
    drawings: Vec<Drawing>,
}

enum Drawing {
    Disc {
        centre: Point,
        radius: f64,
    },
    Defined {
        reference: String,
        anchor: Point,
        roomiest: (Point, f64),
    },
}

impl<'a> PlanView<'a> {
    pub(super) fn new(
        scene: &'a Scene<'a>,
        extent: Aabb,
        room: [f64; 2],
        canvas: &mut Canvas,
    ) -> Self {
        let scale = (room[0] / extent.size().x).min(room[1] / extent.size().y);
        let stroke = (25.0 / (scene.figures.len() as f64).sqrt()).clamp(0.1, 1.0);
        let mut drawing = |solid: &Drawable, stroke: f64, labelled: bool| match solid.kind {
            DrawableKind::Ellipsoid(Point { x: a, y: b, .. })
                if a == b && solid.holes.is_empty() =>
            {
                Drawing::Disc {
                    centre: solid.origin,
                    radius: a,
                }
            }
            _ => {
                let anchor = solid.extent().low;
                let element = Stencil {
                    scale,
                    stroke,
                    anchor,
                }
                .draw(solid, canvas);
                let roomiest = if labelled {
                    roomiest(solid)
                } else {
                    (anchor, 0.0)
                };
                Drawing::Defined {
                    reference: canvas.define(element),
                    anchor,
                    roomiest,
                }
            }
        };
        let container = scene
            .container
            .as_ref()
            .map(|solid| drawing(solid, 1.6, false));
        let labelled = scene.figures.len() <= MOST_LABELLED;
        let drawings = scene
            .solids
            .iter()
            .map(|solid| drawing(solid, stroke, labelled))
            .collect();
        Self {
            scene,
            extent,
            scale,
            stroke,
            container,
            drawings,
        }
    }

    fn instance(
        &self,
        drawing: &Drawing,
        place: impl Fn(Point) -> Point,
        turn: &[Point; 3],
    ) -> Element {
        match drawing {
            Drawing::Disc { centre, radius } => {
                circle(self.project(place(*centre)), radius * self.scale)
            }
            Drawing::Defined {
                reference, anchor, ..
            } => {
                let [x, y] = self.project(place(*anchor)).map(px);
                let linear = [turn[0][0], -turn[1][0], turn[0][1], -turn[1][1]]
                    .map(|entry| ((entry * 1e6).round() / 1e6 + 0.0).to_string());
                Element::new("use")
                    .with("href", reference.as_str())
                    .with("transform", format!("matrix({} {x} {y})", linear.join(" ")))
            }
        }
    }

    fn label(&self, figure: &Figure) -> Option<Element> {
        let (centre, radius) = match self.drawings[figure.solid] {
            Drawing::Disc { centre, radius } => (centre, radius),
            Drawing::Defined { roomiest, .. } => roomiest,
        };
        let problem = self.scene.problem;
        let copy = (problem.object_of(figure.item).copies() > 1)
            .then(|| problem.items()[figure.item].copy.to_string());
        [Some(problem.item_label(figure.item)), copy]
            .into_iter()
            .flatten()
            .find_map(|words| {
                let diagonal = (LETTER_WIDTH * words.chars().count() as f64).hypot(0.9);
                let size = (2.0 * radius * self.scale / diagonal).min(13.0);
                let [x, y] = self.project(figure.place(centre));
                (size >= 8.0).then(|| text([x, y + size * 0.35], size, &words))
            })
    }
}

impl View for PlanView<'_> {
    fn size(&self) -> [f64; 2] {
        [0, 1].map(|axis| self.extent.size()[axis] * self.scale)
    }

    fn project(&self, Point { x, y, .. }: Point) -> [f64; 2] {
        [
            (x - self.extent.low.x) * self.scale,
            (self.extent.high.y - y) * self.scale,
        ]
    }

    fn draw(&self, figures: &[&Figure]) -> Element {
        let mut bodies = group()
            .with("stroke", INK)
            .with("stroke-width", px(self.stroke))
            .with("stroke-linejoin", "round");
        if let Some(container) = &self.container {
            let floor = self.instance(container, |point| point, &UNTURNED);
            bodies = bodies.holding(floor.with("fill", FLOOR).with("stroke-width", 1.6));
        }
        let mut labels = group().with("text-anchor", "middle");
        for figure in figures {
            let mut body = self.instance(
                &self.drawings[figure.solid],
                |point| figure.place(point),
                &figure.turn,
            );
            body = match figure.violates {
                true => body
                    .with("fill", Colour::VIOLATING.hex())
                    .with("fill-opacity", 0.6)
                    .with("stroke", ALARM),
                false if self.scene.problem.dimensions() > 3 => body
                    .with("fill", figure.colour.hex())
                    .with("fill-opacity", 0.5),
                false => body.with("fill", figure.colour.hex()),
            };
            if self.scene.figures.len() <= MOST_LABELLED {
                body = body.holding(tooltip(&self.scene.problem.item_label(figure.item)));
                labels = self.label(figure).into_iter().fold(labels, Build::holding);
            }
            bodies = bodies.holding(body);
        }
        group().holding(bodies).holding(labels)
    }
}

/// The centre and radius of about the largest disc in a solid: where a label goes.
fn roomiest(solid: &Drawable) -> (Point, f64) {
    const STEPS: i32 = 20;
    let extent = solid.extent();
    let Point {
        x: width,
        y: height,
        ..
    } = extent.size();
    let middle = extent.centre();
    if solid.holes.is_empty()
        && matches!(
            solid.kind,
            DrawableKind::Box(_) | DrawableKind::Ellipsoid(_) | DrawableKind::Capsule { .. }
        )
    {
        return (middle, width.min(height) / 2.0);
    }
    let fraction = |step: i32| (f64::from(step) + 0.5) / f64::from(STEPS + 1);
    let nodes = (-1..=STEPS + 1)
        .flat_map(|row| (-1..=STEPS + 1).map(move |column| [fraction(column), fraction(row), 0.0]));
    let (inside, outside): (Vec<Point>, Vec<Point>) = nodes
        .map(|node| extent.at(node))
        .partition(|&point| solid.contains(point));
    let squared = |a: Point, b: Point| (a - b).dot(a - b);
    let room = |point: Point| {
        outside
            .iter()
            .map(|&wall| squared(point, wall))
            .fold(f64::INFINITY, f64::min)
            .sqrt()
    };
    let merit = |&(point, room): &(Point, f64)| room - 1e-3 * squared(point, middle).sqrt();
    let best = inside
        .into_iter()
        .map(|point| (point, room(point)))
        .max_by(|a, b| merit(a).total_cmp(&merit(b)));
    best.map_or((middle, 0.0), |(point, room)| {
        (point, room - width.min(height) / f64::from(2 * STEPS))
    })
}
