//! The commands of a path, as forms. A circular arc stays one.

use std::f64::consts::TAU;

use svgtypes::{PathParser, PathSegment};

use crate::entity::Form;
use crate::geometry::{Point, Spline};

/// Collects one form for each subpath.
#[derive(Default)]
pub(super) struct Path {
    done: Vec<Form>,
    /// The subpath so far, but for its last run of edges or of cubics.
    links: Vec<Form>,
    edges: Vec<(Point, f64)>,
    cubics: Vec<Point>,
    steps: usize,
    start: Point,
    at: Point,
    /// Whether a subpath that is left open closes by itself.
    is_filled: bool,
}

impl Path {
    pub(super) fn new(is_filled: bool) -> Self {
        Self {
            is_filled,
            ..Self::default()
        }
    }

    pub(super) fn parse(mut self, data: &str) -> Result<Vec<Form>, svgtypes::Error> {
        // The last control point, of a cubic and of a quadratic.
        let mut handles = [None; 2];
        for segment in PathParser::from(data) {
            handles = self.follow(segment?, handles);
        }
        Ok(self.finish())
    }

    fn follow(&mut self, segment: PathSegment, handles: [Option<Point>; 2]) -> [Option<Point>; 2] {
        let at = self.at;
        let point = |x, y| Point::new(x, y) + if segment.is_abs() { Point::ZERO } else { at };
        let [cubic, quadratic] =
            handles.map(|handle| handle.map_or(at, |handle| at * 2.0 - handle));
        match segment {
            PathSegment::MoveTo { x, y, .. } => self.move_to(point(x, y)),
            PathSegment::LineTo { x, y, .. } => self.edge_to(point(x, y), 0.0),
            PathSegment::HorizontalLineTo { x, .. } => {
                self.edge_to(Point::new(point(x, 0.0).x, at.y), 0.0)
            }
            PathSegment::VerticalLineTo { y, .. } => {
                self.edge_to(Point::new(at.x, point(0.0, y).y), 0.0)
            }
            PathSegment::CurveTo {
                x1,
                y1,
                x2,
                y2,
                x,
                y,
                ..
            } => {
                return [
                    Some(self.cubic_to([point(x1, y1), point(x2, y2), point(x, y)])),
                    None,
                ];
            }
            PathSegment::SmoothCurveTo { x2, y2, x, y, .. } => {
                return [
                    Some(self.cubic_to([cubic, point(x2, y2), point(x, y)])),
                    None,
                ];
            }
            PathSegment::Quadratic { x1, y1, x, y, .. } => {
                return [None, Some(self.quadratic_to(point(x1, y1), point(x, y)))];
            }
            PathSegment::SmoothQuadratic { x, y, .. } => {
                return [None, Some(self.quadratic_to(quadratic, point(x, y)))];
            }
            PathSegment::EllipticalArc {
                rx,
                ry,
                x_axis_rotation,
                large_arc,
                sweep,
                x,
                y,
                ..
            } => {
                self.arc_to(
                    point(x, y),
                    Point::new(rx.abs(), ry.abs()),
                    x_axis_rotation,
                    [large_arc, sweep],
                );
            }
            PathSegment::ClosePath { .. } => self.close(),
        }
        [None; 2]
    }

    pub(super) fn finish(mut self) -> Vec<Form> {
        self.move_to(Point::ZERO);
        self.done
    }

    pub(super) fn move_to(&mut self, point: Point) {
        if self.is_filled
            && (self.steps > 1 || self.edges.last().is_none_or(|_| self.edges[0].1 != 0.0))
        {
            self.close();
        }
        self.end_subpath(false);
        (self.start, self.at) = (point, point);
    }

    pub(super) fn close(&mut self) {
        // Relative commands come back to the start only but for rounding.
        let is_back = self.at.distance(self.start) <= 1e-12 * self.start.magnitude();
        if !is_back {
            self.edge_to(self.start, 0.0);
        }
        self.end_subpath(true);
        self.at = self.start;
    }

    fn end_subpath(&mut self, is_closed: bool) {
        self.end_run();
        self.steps = 0;
        let mut links = std::mem::take(&mut self.links);
        if let [
            Form::Polyline {
                points,
                is_closed: flag,
            },
        ] = &mut links[..]
            && is_closed
        {
            points.pop();
            *flag = true;
        }
        self.done.extend(if links.len() > 1 {
            Some(Form::Chain(links))
        } else {
            links.pop()
        });
    }

    fn end_run(&mut self) {
        if !self.edges.is_empty() {
            let points = std::mem::take(&mut self.edges);
            self.links.push(Form::Polyline {
                points,
                is_closed: false,
            });
        }
        if !self.cubics.is_empty() {
            let spline = Spline::of_cubics(&std::mem::take(&mut self.cubics));
            self.links.push(Form::Spline(Box::new(spline)));
        }
    }

    pub(super) fn edge_to(&mut self, point: Point, bulge: f64) {
        if point == self.at {
            return;
        }
        if self.edges.pop().is_none() {
            self.end_run();
        }
        self.edges.extend([(self.at, bulge), (point, 0.0)]);
        (self.at, self.steps) = (point, self.steps + 1);
    }

    /// Gives back its last control point.
    fn cubic_to(&mut self, points: [Point; 3]) -> Point {
        if self.cubics.is_empty() {
            self.end_run();
            self.cubics.push(self.at);
        }
        self.cubics.extend(points);
        (self.at, self.steps) = (points[2], self.steps + 1);
        points[1]
    }

    fn quadratic_to(&mut self, control: Point, end: Point) -> Point {
        let [first, second] = [self.at, end].map(|near| near + (control - near) * (2.0 / 3.0));
        self.cubic_to([first, second, end]);
        control
    }

    /// As in the implementation notes of SVG, but worked out on the unit circle.
    pub(super) fn arc_to(
        &mut self,
        end: Point,
        radii: Point,
        degrees: f64,
        [is_large, is_positive]: [bool; 2],
    ) {
        if radii.x == 0.0 || radii.y == 0.0 || end == self.at {
            return self.edge_to(end, 0.0);
        }
        let (axis, chord) = (Point::bearing(degrees), end - self.at);
        let half = Point::new(chord.dot(axis) / radii.x, axis.cross(chord) / radii.y) * 0.5;
        // Radii that are too short for the chord grow.
        let growth = if half.length() > 1.0 - 1e-12 {
            half.length()
        } else {
            1.0
        };
        let small = 2.0 * (half.length() / growth).asin();
        let sweep =
            if is_large { TAU - small } else { small } * if is_positive { 1.0 } else { -1.0 };
        if radii.x == radii.y {
            return self.edge_to(end, (sweep / 4.0).tan());
        }
        let start = half.angle() - sweep / 2.0 - sweep.signum() * TAU / 4.0;
        let axes = [axis * (radii.x * growth), axis.left() * (radii.y * growth)];
        let centre = self.at - axes[0] * start.cos() - axes[1] * start.sin();
        self.end_run();
        self.links.push(Form::ellipse(centre, axes, start, sweep));
        (self.at, self.steps) = (end, self.steps + 1);
    }
}
