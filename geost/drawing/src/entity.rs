//! What a person drew, in the form in which a cut file gives it back.

use std::f64::consts::{PI, TAU};
use std::sync::Arc;

use crate::geometry::{Affine, Bezier, Edge, Point, Segment, Spline};
use crate::pen::Pen;
use crate::text::Text;

/// The entities of a file, in the unit that was asked for, with y up.
pub(crate) struct Sketch {
    pub entities: Vec<Entity>,
    /// Back to the file's own coordinates, for messages.
    pub to_file: Affine,
}

#[derive(Clone, Debug)]
pub(crate) struct Entity {
    pub form: Form,
    pub pen: Arc<Pen>,
}

/// Angles are in radians, and a sweep is positive counter-clockwise.
#[derive(Clone, Debug)]
pub(crate) enum Form {
    Line(Point, Point),
    /// A circle, if it sweeps a full turn.
    Arc {
        centre: Point,
        radius: f64,
        start: f64,
        sweep: f64,
    },
    /// `centre + cos(t)·axes[0] + sin(t)·axes[1]`
    Ellipse {
        centre: Point,
        axes: [Point; 2],
        start: f64,
        sweep: f64,
    },
    /// Each point with the bulge of the edge that leaves it.
    Polyline {
        points: Vec<(Point, f64)>,
        is_closed: bool,
    },
    Spline(Box<Spline>),
    /// Forms that run on from each other.
    Chain(Vec<Form>),
    Text(Box<Text>),
    Dot(Point),
    /// A dimension or the like, which is never cut, and travels whole or not at all.
    Annotation(Vec<Form>),
}

impl Entity {
    pub(crate) fn mapped(&self, map: &Affine) -> Self {
        let (form, pen) = (self.form.mapped(map), self.pen.clone());
        Self { form, pen }
    }
}

impl Form {
    pub(crate) fn circle(centre: Point, radius: f64) -> Self {
        let (start, sweep) = (0.0, TAU);
        Self::Arc {
            centre,
            radius,
            start,
            sweep,
        }
    }

    /// An arc, if the axes make it one.
    pub(crate) fn ellipse(centre: Point, axes: [Point; 2], start: f64, sweep: f64) -> Self {
        let [x, y] = axes;
        let origin = centre;
        let frame = Affine { x, y, origin };
        match frame.is_similarity() {
            true => Self::Arc {
                centre,
                radius: x.length(),
                start: x.angle() + frame.hand() * start,
                sweep: frame.hand() * sweep,
            },
            false => Self::Ellipse {
                centre,
                axes,
                start,
                sweep,
            },
        }
    }

    pub(crate) fn polygon(points: impl IntoIterator<Item = Point>, is_closed: bool) -> Self {
        let points = points.into_iter().map(|point| (point, 0.0)).collect();
        Self::Polyline { points, is_closed }
    }

    fn of_edge(edge: Edge) -> Self {
        if edge.bulge == 0.0 {
            return Self::Line(edge.from, edge.to);
        }
        let centre = edge.centre();
        Self::Arc {
            centre,
            radius: edge.from.distance(centre),
            start: (edge.from - centre).angle(),
            sweep: 2.0 * edge.half_angle(),
        }
    }

    pub(crate) fn mapped(&self, map: &Affine) -> Self {
        let all = |forms: &[Self]| forms.iter().map(|form| form.mapped(map)).collect();
        match *self {
            Self::Line(from, to) => Self::Line(map.point(from), map.point(to)),
            Self::Arc {
                centre,
                radius,
                start,
                sweep,
            } => Self::ellipse(
                map.point(centre),
                [map.x * radius, map.y * radius],
                start,
                sweep,
            ),
            Self::Ellipse {
                centre,
                axes,
                start,
                sweep,
            } => Self::ellipse(
                map.point(centre),
                axes.map(|axis| map.vector(axis)),
                start,
                sweep,
            ),
            Self::Polyline {
                ref points,
                is_closed,
            } => {
                if !map.is_similarity() && points.iter().any(|(_, bulge)| *bulge != 0.0) {
                    let forms = polyline_edges(points, is_closed).map(Self::of_edge);
                    return Self::Chain(forms.map(|form| form.mapped(map)).collect());
                }
                let moved = |&(point, bulge)| (map.point(point), bulge * map.hand());
                let points = points.iter().map(moved).collect();
                Self::Polyline { points, is_closed }
            }
            Self::Spline(ref spline) => {
                let mut spline = spline.clone();
                (spline.controls.iter_mut()).for_each(|control| control.0 = map.point(control.0));
                Self::Spline(spline)
            }
            Self::Chain(ref forms) => Self::Chain(all(forms)),
            Self::Text(ref text) => Self::Text(Box::new(text.mapped(map))),
            Self::Dot(point) => Self::Dot(map.point(point)),
            Self::Annotation(ref forms) => Self::Annotation(all(forms)),
        }
    }

    /// Whether it can be a stretch of a contour.
    pub(crate) fn is_line(&self) -> bool {
        !matches!(self, Self::Text(_) | Self::Dot(_) | Self::Annotation(_))
    }

    /// Its lines in order. None is of zero length, and no arc is more than a half circle.
    pub(crate) fn segments(&self) -> Vec<Segment> {
        let mut segments = Vec::new();
        self.append_segments(&mut segments);
        segments
    }

    fn append_segments(&self, all: &mut Vec<Segment>) {
        match *self {
            Self::Line(from, to) => append_edge(Edge::new(from, to, 0.0), all),
            Self::Arc {
                centre,
                radius,
                start,
                sweep,
            } => {
                let pieces = if sweep.abs() > PI + 1e-9 { 2 } else { 1 };
                let step = sweep / f64::from(pieces);
                let at = |piece| centre + Point::polar(start + step * f64::from(piece)) * radius;
                for piece in 0..pieces {
                    append_edge(Edge::new(at(piece), at(piece + 1), (step / 4.0).tan()), all);
                }
            }
            Self::Ellipse {
                centre,
                axes,
                start,
                sweep,
            } => (Bezier::of_ellipse(centre, axes, start, sweep).into_iter())
                .for_each(|curve| append_curve(curve, all)),
            Self::Polyline {
                ref points,
                is_closed,
            } => polyline_edges(points, is_closed).for_each(|edge| append_edge(edge, all)),
            Self::Spline(ref spline) => spline.spans().for_each(|curve| append_curve(curve, all)),
            Self::Chain(ref forms) | Self::Annotation(ref forms) => {
                forms.iter().for_each(|form| form.append_segments(all));
            }
            Self::Text(_) | Self::Dot(_) => {}
        }
    }

    /// The places of its text and dots.
    pub(crate) fn anchors(&self) -> Vec<Point> {
        match self {
            Self::Text(text) => vec![text.anchor],
            Self::Dot(point) => vec![*point],
            Self::Annotation(forms) => forms.iter().flat_map(Self::anchors).collect(),
            _ => Vec::new(),
        }
    }
}

pub(crate) fn polyline_edges(
    points: &[(Point, f64)],
    is_closed: bool,
) -> impl Iterator<Item = Edge> {
    let ends = (points.iter().skip(1)).chain(points.first().filter(|_| is_closed));
    (points.iter().zip(ends)).map(|(from, to)| Edge::new(from.0, to.0, from.1))
}

/// The parameter at which an ellipse is widest, and its major and minor axis.
pub(crate) fn principal_axes([u, v]: [Point; 2]) -> (f64, [Point; 2]) {
    let phase = (2.0 * u.dot(v)).atan2(u.dot(u) - v.dot(v)) / 2.0;
    let Point { x: cos, y: sin } = Point::polar(phase);
    (phase, [u * cos + v * sin, v * cos - u * sin])
}

fn append_edge(edge: Edge, all: &mut Vec<Segment>) {
    // Exporters write such bulges for straight edges.
    const FLAT: f64 = 1e-12;
    if edge.from == edge.to {
    } else if edge.bulge.abs() > 1.0 + 1e-9 {
        all.extend(edge.halves().map(Segment::Edge));
    } else if edge.bulge.abs() < FLAT {
        all.push(Segment::Edge(Edge { bulge: 0.0, ..edge }));
    } else {
        all.push(Segment::Edge(edge));
    }
}

fn append_curve(curve: Bezier, all: &mut Vec<Segment>) {
    match curve.as_line() {
        Some(line) => append_edge(line, all),
        None => all.push(Segment::Curve(curve)),
    }
}
