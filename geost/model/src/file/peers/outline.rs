//! Outlines whose numbers keep the text that the file gave them.

use super::float;
use crate::file::document::Node;
use crate::file::error::{Fault, Span};

/// A shape as a table, with the area that it covers, roughly.
pub(super) struct Figure<'t> {
    pub node: Node<'t>,
    pub area: f64,
}

pub(super) struct Corner<'t> {
    text: [Node<'t>; 2],
    pub at: [f64; 2],
    pub bulge: f64,
}

impl<'t> Corner<'t> {
    pub(super) fn new(x: &Node<'t>, y: &Node<'t>) -> Result<Self, Fault> {
        Ok(Self {
            at: [float(x)?, float(y)?],
            text: [x.clone(), y.clone()],
            bulge: 0.0,
        })
    }

    pub(super) fn of(span: Span, at: [f64; 2], bulge: f64) -> Self {
        let text = at.map(|number| span.number(number));
        Self { text, at, bulge }
    }

    /// The area between the origin and its edge.
    fn swept(&self, to: [f64; 2]) -> f64 {
        let [x, y] = self.at;
        let angle = 4.0 * self.bulge.atan();
        let radius = (to[0] - x).hypot(to[1] - y) / (2.0 * (angle / 2.0).sin());
        let segment = match angle == 0.0 {
            true => 0.0,
            false => radius * radius * (angle - angle.sin()),
        };
        (x * to[1] - y * to[0] + segment) / 2.0
    }
}

impl<'t> Figure<'t> {
    /// A point that is repeated, as the last often repeats the first, counts once.
    pub(super) fn polygon(span: Span, mut corners: Vec<Corner<'t>>) -> Self {
        let next = |index: usize| corners[(index + 1) % corners.len()].at;
        let ends: Vec<_> = (0..corners.len()).map(next).collect();
        let area: f64 = (corners.iter().zip(&ends))
            .map(|(corner, end)| corner.swept(*end))
            .sum();
        let mut ends = ends.into_iter();
        corners.retain(|corner| ends.next() != Some(corner.at));
        let point = |Corner { text, bulge, .. }: Corner<'t>| {
            let bulge = (bulge != 0.0).then(|| span.number(bulge));
            Node::list(text[0].span, text.into_iter().chain(bulge))
        };
        let points = Node::list(span, corners.into_iter().map(point));
        Self {
            node: span.table([("shape", span.text("polygon")), ("points", points)]),
            area: area.abs(),
        }
    }

    pub(super) fn rectangle(
        span: Span,
        [x, y]: [f64; 2],
        sides: [&Node<'t>; 2],
    ) -> Result<Self, Fault> {
        let (width, height) = (float(sides[0])?, float(sides[1])?);
        if [x, y] != [0.0; 2] {
            let (right, top) = (x + width, y + height);
            let corners = [[x, y], [right, y], [right, top], [x, top]];
            let corners = corners.map(|at| Corner::of(span, at, 0.0));
            return Ok(Self::polygon(span, corners.into()));
        }
        let size = Node::list(span, sides.map(Node::clone));
        Ok(Self {
            node: span.table([("shape", span.text("box")), ("size", size)]),
            area: width * height,
        })
    }

    pub(super) fn circle(span: Span, [x, y]: [f64; 2], radius: f64) -> Self {
        if [x, y] != [0.0; 2] {
            let ends = [x + radius, x - radius].map(|x| Corner::of(span, [x, y], 1.0));
            return Self::polygon(span, ends.into());
        }
        Self {
            node: span.table([
                ("shape", span.text("ball")),
                ("radius", span.number(radius)),
            ]),
            area: std::f64::consts::PI * radius * radius,
        }
    }

    pub(super) fn with_holes(self, holes: Vec<Self>) -> Self {
        let area = self.area - holes.iter().map(|hole| hole.area).sum::<f64>();
        let earlier = super::listed(&self.node, "holes").to_vec();
        let holes = holes.into_iter().map(|hole| hole.node);
        let holes = earlier.into_iter().chain(holes).collect();
        Self {
            node: self.node.with_list("holes", holes),
            area,
        }
    }

    pub(super) fn union(span: Span, mut parts: Vec<Self>) -> Self {
        if parts.len() == 1 {
            return parts.swap_remove(0);
        }
        let area = parts.iter().map(|part| part.area).sum();
        let parts = Node::list(span, parts.into_iter().map(|part| part.node));
        Self {
            node: span.table([("shape", span.text("union")), ("parts", parts)]),
            area,
        }
    }
}
