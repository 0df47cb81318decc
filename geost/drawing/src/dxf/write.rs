//! Writes each entity as the kind that it was drawn as.

use std::collections::HashMap;
use std::f64::consts::TAU;

use super::lettering::{coded_line, table_name};
use super::skeleton::{Groups, MODEL_SPACE, Tables};
use crate::entity::{Entity, Form, principal_axes};
use crate::geometry::{Bounds, Point, Spline};
use crate::pen::{Colour, Pen};
use crate::text::{Layout, Text};
use crate::unit::Unit;

pub(crate) fn write(entities: &[Entity], bounds: Bounds, unit: Unit) -> String {
    let mut writer = Writer {
        groups: Groups::new(),
        tables: Tables::default(),
        heads: HashMap::new(),
        has_rgb: false,
    };
    entities
        .iter()
        .for_each(|entity| writer.form(&entity.form, &entity.pen));
    let Writer {
        groups,
        mut tables,
        has_rgb,
        ..
    } = writer;
    tables
        .layers
        .entry("0".to_owned())
        .or_insert(("0".to_owned(), 7));
    tables
        .styles
        .entry("STANDARD".to_owned())
        .or_insert(("Standard".to_owned(), "txt".to_owned()));
    groups.into_file(&tables, bounds, unit, has_rgb)
}

struct Writer<'e> {
    groups: Groups,
    tables: Tables,
    /// The groups that say each pen.
    heads: HashMap<&'e Pen, String>,
    has_rgb: bool,
}

fn one_line(text: &str) -> String {
    text.replace(char::is_control, " ")
}

impl<'e> Writer<'e> {
    fn start(&mut self, kind: &str, class: &str, pen: &'e Pen) -> &mut Groups {
        let head = self.heads.entry(pen).or_insert_with(|| {
            let (name, mut head) = (table_name(&pen.layer), Groups::new());
            let layer = self.tables.layers.entry(name.to_uppercase());
            head.put(100, "AcDbEntity")
                .put(8, &layer.or_insert((name, pen.layer_colour.index())).0);
            if pen.is_dashed {
                head.put(6, "DASHED");
            }
            if let Some(colour) = pen.colour {
                head.put(62, colour.index());
                if let rgb @ [red, green, blue] = colour.rgb()
                    && Colour::Index(colour.index()).rgb() != rgb
                {
                    head.put(420, u32::from_be_bytes([0, red, green, blue]));
                    self.has_rgb = true;
                }
            }
            head.text
        });
        self.groups.record(kind, MODEL_SPACE).text += head;
        self.groups.put(100, class)
    }

    fn form(&mut self, form: &Form, pen: &'e Pen) {
        match *form {
            Form::Line(from, to) => {
                _ = self
                    .start("LINE", "AcDbLine", pen)
                    .point(10, from)
                    .point(11, to)
            }
            Form::Arc {
                centre,
                radius,
                start,
                sweep,
            } => {
                let is_whole = sweep.abs() >= TAU - 1e-12;
                let groups = self.start(if is_whole { "CIRCLE" } else { "ARC" }, "AcDbCircle", pen);
                groups.point(10, centre).number(40, radius);
                if !is_whole {
                    let ends = [start + sweep.min(0.0), start + sweep.max(0.0)];
                    let [from, to] = ends.map(|end| end.to_degrees().rem_euclid(360.0));
                    groups.put(100, "AcDbArc").number(50, from).number(51, to);
                }
            }
            Form::Ellipse {
                centre,
                axes,
                start,
                sweep,
            } => {
                ellipse(
                    self.start("ELLIPSE", "AcDbEllipse", pen).point(10, centre),
                    axes,
                    start,
                    sweep,
                );
            }
            Form::Polyline {
                ref points,
                is_closed,
            } => {
                let groups = self.start("LWPOLYLINE", "AcDbPolyline", pen);
                groups.put(90, points.len()).put(70, u8::from(is_closed));
                for &(point, bulge) in points {
                    groups.flat(10, point);
                    if bulge != 0.0 {
                        groups.number(42, bulge);
                    }
                }
            }
            Form::Spline(ref curve) => spline(self.start("SPLINE", "AcDbSpline", pen), curve),
            Form::Chain(ref forms) | Form::Annotation(ref forms) => {
                forms.iter().for_each(|form| self.form(form, pen))
            }
            Form::Text(ref text) => self.text(text, pen),
            Form::Dot(point) => _ = self.start("POINT", "AcDbPoint", pen).point(10, point),
        }
    }

    fn text(&mut self, text: &Text, pen: &'e Pen) {
        let style = text
            .style
            .as_ref()
            .map_or("Standard".to_owned(), |(name, font)| {
                let name = table_name(name);
                self.tables
                    .styles
                    .entry(name.to_uppercase())
                    .or_insert((name, one_line(font)))
                    .0
                    .clone()
            });
        let coded = one_line(
            &text
                .coded
                .clone()
                .unwrap_or_else(|| coded_line(&text.plain)),
        );
        let (height, is_mirrored) = (text.height().abs(), text.height() < 0.0);
        if height == 0.0 {
            return;
        }
        match text.layout {
            Layout::Line { across, upright } => {
                let heading = if is_mirrored { -text.along } else { text.along };
                let groups = self.start("TEXT", "AcDbText", pen);
                groups
                    .point(10, text.start)
                    .number(40, height)
                    .put(1, coded);
                groups
                    .number(50, heading.angle().to_degrees())
                    .number(41, heading.length() / height);
                groups
                    .put(7, style)
                    .put(71, 2 * u8::from(is_mirrored))
                    .put(72, across);
                groups
                    .point(11, text.anchor)
                    .put(100, "AcDbText")
                    .put(73, upright);
            }
            Layout::Paragraph { attachment, width } => {
                const CHUNK: usize = 250;
                let groups = self.start("MTEXT", "AcDbMText", pen);
                groups
                    .point(10, text.anchor)
                    .number(40, height)
                    .number(41, width * height)
                    .put(71, attachment);
                let letters: Vec<_> = coded.chars().collect();
                let (whole, rest) = letters.split_at(letters.len() / CHUNK * CHUNK);
                whole
                    .chunks(CHUNK)
                    .for_each(|chunk| _ = groups.put(3, String::from_iter(chunk)));
                groups.put(1, String::from_iter(rest)).put(7, style);
                groups
                    .flat(210, Point::ZERO)
                    .number(230, text.height().signum())
                    .point(11, text.along.unit());
            }
        }
    }
}

/// DXF wants the principal axes, and a counter-clockwise sweep.
fn ellipse(groups: &mut Groups, axes: [Point; 2], start: f64, sweep: f64) {
    let (phase, [major, minor]) = principal_axes(axes);
    let hand = major.cross(minor).signum();
    let from = (hand * (start - phase) + (hand * sweep).min(0.0)).rem_euclid(TAU);
    let [from, to] = match sweep.abs() >= TAU - 1e-12 {
        true => [0.0, TAU],
        false => [from, (from + sweep.abs()).rem_euclid(TAU)],
    };
    groups
        .point(11, major)
        .number(40, (minor.length() / major.length()).clamp(1e-6, 1.0));
    groups.put(41, from).put(42, to);
}

fn spline(groups: &mut Groups, spline: &Spline) {
    const RATIONAL: u8 = 4;
    const PLANAR: u8 = 8;
    // Readers disagree on where any other spline starts and ends.
    let spline = spline.clamped();
    let is_rational = spline.controls.iter().any(|(_, weight)| *weight != 1.0);
    groups.flat(210, Point::ZERO).number(230, 1.0);
    groups
        .put(70, PLANAR + RATIONAL * u8::from(is_rational))
        .put(71, spline.degree);
    groups
        .put(72, spline.knots.len())
        .put(73, spline.controls.len())
        .put(74, 0);
    spline
        .knots
        .iter()
        .for_each(|knot| _ = groups.put(40, knot));
    for &(point, weight) in &spline.controls {
        groups.point(10, point);
        if is_rational {
            groups.put(41, weight);
        }
    }
}
