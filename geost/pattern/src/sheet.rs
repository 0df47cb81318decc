//! The container, and the parts that are pinned in it.

use geost_collide::Vec2;

use crate::body::Body;
use crate::catalogue::Catalogue;
use crate::contour::{Contour, Figure, round_up};
use crate::point::{FAR, Point, Rect, point, rect};
use crate::{LARGEST, tuning};

/// A body that does not move.
#[derive(Debug)]
pub(crate) struct Fixture {
    pub body: Body,
    pub at: Point,
}

impl Fixture {
    fn new(contour: &Contour, at: Point, radius: f64) -> Self {
        let corner = Vec2::new(at.x as f64, at.y as f64);
        Self {
            body: Body::new(&contour.map(|own| own - corner), radius),
            at,
        }
    }
}

/// Where parts may go.
#[derive(Debug)]
pub struct Sheet {
    /// The container's bounding box, less the margin.
    pub(crate) bounds: Rect,
    /// What that box holds besides the container, grown by the margin.
    pub(crate) wall: Option<Fixture>,
    pub(crate) pinned: Vec<Fixture>,
    pub(crate) area: f64,
}

impl Sheet {
    /// `None` if a figure is empty or too large.
    pub fn new(
        container: &Figure,
        margin: f64,
        pinned: &[Figure],
        catalogue: &Catalogue,
    ) -> Option<Self> {
        let (outline, padding) = (&container.outline, container.padding(Vec2::NO_TURN));
        let is_level = |edge: &geost_collide::Edge| {
            edge.bulge == 0.0 && (edge.from.x == edge.to.x || edge.from.y == edge.to.y)
        };
        let is_rectangle = outline.edges.len() == 4 && outline.edges.iter().all(is_level);
        let limit = if is_rectangle {
            0.25 * FAR as f64
        } else {
            LARGEST - 2.0 * margin
        };
        let is_small = |figure: &Figure| figure.is_within(LARGEST - 2.0 * catalogue.clearance);
        if !((0.0..LARGEST).contains(&margin)
            && container.is_within(limit)
            && pinned.iter().all(is_small))
        {
            return None;
        }
        let (low, high, rim) = (
            outline.bounds.low.flat(),
            outline.bounds.high.flat(),
            margin + padding,
        );
        let bounds = rect(
            point(round_up(low.x + rim), round_up(low.y + rim)),
            point(-round_up(rim - high.x), -round_up(rim - high.y)),
        );
        let wall = (!is_rectangle).then(|| {
            let mut contour = Contour::inside(outline, tuning::WALL_CORNERS);
            contour.0.push(vec![
                low,
                Vec2::new(high.x, low.y),
                high,
                Vec2::new(low.x, high.y),
            ]);
            Fixture::new(&contour, bounds.low, rim)
        });
        let pin = |figure: &Figure| {
            let contour = Contour::around(&figure.outline, tuning::CORNERS[1], 0.0);
            let radius = 0.5 * catalogue.clearance + figure.padding(Vec2::NO_TURN);
            Fixture::new(&contour, figure.bounds(Vec2::NO_TURN).low, radius)
        };
        Some(Self {
            bounds,
            wall,
            pinned: pinned.iter().map(pin).collect(),
            area: outline.area(),
        })
    }

    /// Whether it is a rectangle with nothing in it.
    pub(crate) fn is_plain(&self) -> bool {
        self.wall.is_none() && self.pinned.is_empty()
    }
}
