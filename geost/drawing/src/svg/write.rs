//! Writes entities as hairlines at true size, with an Inkscape layer for each of theirs.

use std::f64::consts::{FRAC_PI_2, TAU};
use std::fmt::Write;

use super::read::{CAPITAL, INKSCAPE};
use crate::entity::{Entity, Form, polyline_edges, principal_axes};
use crate::geometry::{Affine, Bezier, Bounds, Edge, Point};
use crate::notes::significant;
use crate::text::{Layout, Text};
use crate::unit::Unit;

/// In millimetres: thin enough for every laser's driver to take it for a cut.
const HAIRLINE: f64 = 0.025;

/// SVG has no rational curves and none beyond cubics. Arcs stand in, to this share of their size.
const FINE: f64 = 1e-7;

pub(crate) fn write(entities: &[Entity], bounds: Bounds, unit: Unit) -> String {
    let page = Affine::scale(1.0, -1.0) * Affine::shift(-Point::new(bounds.low.x, bounds.high.y));
    let (scale, symbol) = match unit {
        Unit::Inch => (1.0, "in"),
        Unit::Foot => (12.0, "in"),
        _ => (unit.millimetres(), "mm"),
    };
    let [width, height] = (bounds.size() * scale).array().map(number);
    let mut svg = format!(
        "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<svg xmlns=\"http://www.w3.org/2000/svg\" xmlns:inkscape=\"{INKSCAPE}\" \
         width=\"{width}{symbol}\" height=\"{height}{symbol}\" viewBox=\"0 0 {}\" fill=\"none\" stroke-width=\"{}\">\n",
        pair(bounds.size()),
        significant(HAIRLINE / unit.millimetres(), 2)
    );
    let mut layers = Vec::<(&str, String)>::new();
    for Entity { form, pen } in entities {
        let index = layers
            .iter()
            .position(|(name, _)| *name == pen.layer)
            .unwrap_or_else(|| {
                layers.push((&pen.layer, String::new()));
                layers.len() - 1
            });
        let [red, green, blue] = pen.colour.unwrap_or(pen.layer_colour).rgb();
        element(
            &form.mapped(&page),
            &format!("#{red:02x}{green:02x}{blue:02x}"),
            &mut layers[index].1,
        );
    }
    for (name, elements) in layers {
        _ = write!(
            svg,
            "<g inkscape:groupmode=\"layer\" inkscape:label=\"{}\">\n{elements}</g>\n",
            escaped(name)
        );
    }
    svg + "</svg>\n"
}

fn number(number: f64) -> f64 {
    if number.abs() < 1e-11 {
        0.0
    } else {
        significant(number, 14)
    }
}

fn pair(point: Point) -> String {
    format!("{} {}", number(point.x), number(point.y))
}

fn escaped(text: &str) -> String {
    let is_barred = |letter: char| letter.is_control() || matches!(letter, '\u{fffe}' | '\u{ffff}');
    let text = text.replace(is_barred, " ").replace('&', "&amp;");
    text.replace('<', "&lt;")
        .replace('>', "&gt;")
        .replace('"', "&quot;")
}

fn element(form: &Form, colour: &str, svg: &mut String) {
    _ = match form {
        Form::Arc {
            centre,
            radius,
            sweep,
            ..
        } if sweep.abs() >= TAU - 1e-12 => {
            let [x, y, radius] = [centre.x, centre.y, *radius].map(number);
            writeln!(
                svg,
                "<circle cx=\"{x}\" cy=\"{y}\" r=\"{radius}\" stroke=\"{colour}\"/>"
            )
        }
        Form::Annotation(forms) => return forms.iter().for_each(|form| element(form, colour, svg)),
        Form::Text(text) => return lettering(text, colour, svg),
        Form::Dot(point) => writeln!(
            svg,
            "<path d=\"M{}h0\" stroke-linecap=\"round\" stroke=\"{colour}\"/>",
            pair(*point)
        ),
        _ => {
            let mut data = Data::default();
            data.form(form);
            writeln!(svg, "<path d=\"{}\" stroke=\"{colour}\"/>", data.finish())
        }
    };
}

fn lettering(text: &Text, colour: &str, svg: &mut String) {
    const LEADING: f64 = 5.0 / 3.0;
    let lines: Vec<_> = text.plain.lines().collect();
    let below = lines.len().saturating_sub(1) as f64 * LEADING;
    // How far the first baseline lies below the anchor, in capitals.
    let (across, drop) = match text.layout {
        Layout::Line { across: 3 | 5, .. } => (2, 0.0),
        Layout::Line { across: 4, .. } => (1, 0.5),
        Layout::Line { across, upright } => (across, f64::from(upright.clamp(1, 3) - 1) / 2.0),
        Layout::Paragraph { attachment, .. } => (
            (attachment - 1) % 3,
            1.0 - f64::from((attachment - 1) / 3) * (1.0 + below) / 2.0,
        ),
    };
    let anchor = ["start", "middle", "end"][across.clamp(0, 2) as usize];
    let height = text.up.length();
    for (index, line) in lines.iter().enumerate().filter(|_| height > 0.0) {
        let origin = text.anchor - text.up * (drop + index as f64 * LEADING);
        let matrix = [text.along * height.recip(), -text.up.unit(), origin]
            .map(pair)
            .join(" ");
        let (size, line) = (significant(height / CAPITAL, 6), escaped(line));
        _ = writeln!(
            svg,
            "<text transform=\"matrix({matrix})\" font-family=\"sans-serif\" font-size=\"{size}\" text-anchor=\"{anchor}\" fill=\"{colour}\">{line}</text>"
        );
    }
}

/// The `d` of a path.
#[derive(Default)]
struct Data {
    text: String,
    /// Where it starts, and where it has got to.
    ends: Option<[Point; 2]>,
}

impl Data {
    fn finish(self) -> String {
        let is_closed = (self.ends)
            .is_some_and(|[start, at]| start.distance(at) <= 1e-12 * (1.0 + at.magnitude()));
        self.text + if is_closed { "Z" } else { "" }
    }

    fn step(&mut self, from: Point, command: &str, to: Point) {
        let [start, _] = *self.ends.get_or_insert_with(|| {
            self.text += &format!("M{}", pair(from));
            [from; 2]
        });
        _ = write!(self.text, "{command}{}", pair(to));
        self.ends = Some([start, to]);
    }

    fn edge(&mut self, edge: Edge) {
        if edge.bulge.abs() < 1e-9 || edge.from == edge.to {
            self.step(edge.from, "L", edge.to);
        } else if edge.bulge.abs() > 0.5 {
            // Near a half circle, the radius says little about where the centre is.
            edge.halves().into_iter().for_each(|half| self.edge(half));
        } else {
            let radius = number(edge.curvature().recip().abs());
            self.step(
                edge.from,
                &format!("A{radius} {radius} 0 0 {} ", u8::from(edge.bulge > 0.0)),
                edge.to,
            );
        }
    }

    fn curve(&mut self, curve: &Bezier) {
        let points: Vec<_> = curve.points().collect();
        let is_plain = curve
            .controls
            .iter()
            .all(|(_, weight)| *weight == curve.controls[0].1);
        match points[..] {
            [from, to] => self.step(from, "L", to),
            [from, control, to] if is_plain => self.step(from, &format!("Q{} ", pair(control)), to),
            [from, first, second, to] if is_plain => {
                self.step(from, &format!("C{} {} ", pair(first), pair(second)), to)
            }
            _ => {
                let mut edges = Vec::new();
                curve.approximate(FINE, &mut edges);
                edges.into_iter().for_each(|edge| self.edge(edge));
            }
        }
    }

    fn ellipse(&mut self, centre: Point, axes: [Point; 2], start: f64, sweep: f64) {
        let (_, [major, minor]) = principal_axes(axes);
        let radii = pair(Point::new(major.length(), minor.length()));
        let is_positive = u8::from(sweep * axes[0].cross(axes[1]) > 0.0);
        let command = format!(
            "A{radii} {} 0 {is_positive} ",
            number(major.angle().to_degrees())
        );
        let pieces = (sweep.abs() / FRAC_PI_2 - 1e-9).ceil().max(1.0);
        let at = |piece: u8| {
            let Point { x, y } = Point::polar(start + sweep * f64::from(piece) / pieces);
            centre + axes[0] * x + axes[1] * y
        };
        (0..pieces as u8).for_each(|piece| self.step(at(piece), &command, at(piece + 1)));
    }

    fn form(&mut self, form: &Form) {
        match *form {
            Form::Line(from, to) => self.step(from, "L", to),
            Form::Arc {
                centre,
                radius,
                start,
                sweep,
            } => {
                self.ellipse(
                    centre,
                    [Point::new(radius, 0.0), Point::new(0.0, radius)],
                    start,
                    sweep,
                );
            }
            Form::Ellipse {
                centre,
                axes,
                start,
                sweep,
            } => self.ellipse(centre, axes, start, sweep),
            Form::Polyline {
                ref points,
                is_closed,
            } => polyline_edges(points, is_closed).for_each(|edge| self.edge(edge)),
            Form::Spline(ref spline) => spline.spans().for_each(|curve| self.curve(&curve)),
            Form::Chain(ref forms) => forms.iter().for_each(|form| self.form(form)),
            Form::Text(_) | Form::Dot(_) | Form::Annotation(_) => {}
        }
    }
}
