//! Lengths, transforms and view boxes.

use roxmltree::Node;
use svgtypes::{Align, AspectRatio, Length, LengthUnit, Transform, ViewBox};

use crate::error::{DrawingError, Outcome};
use crate::geometry::{Affine, Point};
use crate::notes::Notes;
use crate::options::Options;
use crate::unit::Unit;

/// In user units, which CSS puts at 96 to the inch. `whole` is what 100% stands for.
pub(super) fn pixels(length: Length, whole: f64, font_size: f64) -> f64 {
    length.number
        * match length.unit {
            LengthUnit::None | LengthUnit::Px => 1.0,
            LengthUnit::Em => font_size,
            LengthUnit::Ex => font_size / 2.0,
            LengthUnit::In => 96.0,
            LengthUnit::Cm => 96.0 / 2.54,
            LengthUnit::Mm => 96.0 / 25.4,
            LengthUnit::Pt => 96.0 / 72.0,
            LengthUnit::Pc => 16.0,
            LengthUnit::Percent => whole / 100.0,
        }
}

/// Names the line of an attribute that cannot be read.
pub(super) fn refusal(node: Node, attribute: &str, cause: impl std::fmt::Display) -> DrawingError {
    let line = node.document().text_pos_at(node.range().start).row;
    let element = node.tag_name().name();
    DrawingError::damaged(format!(
        "line {line}: the `{attribute}` of this <{element}> cannot be read: {cause}"
    ))
}

/// An element, with what its lengths refer to.
#[derive(Clone, Copy)]
pub(super) struct Measured<'d, 'i> {
    pub node: Node<'d, 'i>,
    pub viewport: Point,
    pub font_size: f64,
}

impl Measured<'_, '_> {
    fn parsed<T: std::str::FromStr<Err: std::fmt::Display>>(
        &self,
        name: &str,
    ) -> Outcome<Option<T>> {
        let text = self.node.attribute(name).map(str::trim);
        let text = text
            .filter(|text| !matches!(*text, "" | "auto" | "none") || name == "preserveAspectRatio");
        text.map(str::parse)
            .transpose()
            .map_err(|error| refusal(self.node, name, error))
    }

    pub(super) fn length(&self, name: &str) -> Outcome<Option<f64>> {
        let whole = match name {
            "r" => self.viewport.length() / 2f64.sqrt(),
            _ if name.contains('x') || name == "width" => self.viewport.x,
            _ => self.viewport.y,
        };
        Ok(self
            .parsed(name)?
            .map(|length| pixels(length, whole, self.font_size)))
    }

    /// What is missing is 0.
    pub(super) fn point(&self, x: &str, y: &str) -> Outcome<Point> {
        Ok(Point::new(
            self.length(x)?.unwrap_or(0.0),
            self.length(y)?.unwrap_or(0.0),
        ))
    }

    pub(super) fn transform(&self) -> Outcome<Affine> {
        Ok(self
            .parsed("transform")?
            .map_or(Affine::IDENTITY, |Transform { a, b, c, d, e, f }| Affine {
                x: Point::new(a, b),
                y: Point::new(c, d),
                origin: Point::new(e, f),
            }))
    }

    /// The map from its view box onto a viewport of `size`, and the size of that box.
    pub(super) fn view(&self, size: Point) -> Outcome<(Affine, Point)> {
        let Some(ViewBox { x, y, w, h }) = self.parsed("viewBox")? else {
            return Ok((Affine::IDENTITY, size));
        };
        let ratio: AspectRatio = self.parsed("preserveAspectRatio")?.unwrap_or_default();
        let (wide, high) = (size.x / w, size.y / h);
        let even = if ratio.slice {
            wide.max(high)
        } else {
            wide.min(high)
        };
        let share = |least: [Align; 3], most: [Align; 3]| match ratio.align {
            align if least.contains(&align) => 0.0,
            align if most.contains(&align) => 1.0,
            _ => 0.5,
        };
        use Align::{
            XMaxYMax, XMaxYMid, XMaxYMin, XMidYMax, XMidYMin, XMinYMax, XMinYMid, XMinYMin,
        };
        let slack = Point::new(
            (size.x - even * w)
                * share(
                    [XMinYMin, XMinYMid, XMinYMax],
                    [XMaxYMin, XMaxYMid, XMaxYMax],
                ),
            (size.y - even * h)
                * share(
                    [XMinYMin, XMidYMin, XMaxYMin],
                    [XMinYMax, XMidYMax, XMaxYMax],
                ),
        );
        let fit = match ratio.align {
            Align::None => Affine::scale(wide, high),
            _ => Affine::shift(slack) * Affine::scale(even, even),
        };
        Ok((fit * Affine::shift(Point::new(-x, -y)), Point::new(w, h)))
    }

    /// For the root: the map from its user units to the unit asked for, and its size in them.
    pub(super) fn page(&self, options: &Options, notes: &mut Notes) -> Outcome<(Affine, Point)> {
        let side = |name| {
            Ok(self
                .parsed::<Length>(name)?
                .filter(|side| side.unit != LengthUnit::Percent && side.number > 0.0))
        };
        let sides = [side("width")?, side("height")?];
        let view_box = self
            .parsed::<ViewBox>("viewBox")?
            .map(|view| Point::new(view.w, view.h));
        let shape = view_box.unwrap_or(Point::new(300.0, 150.0));
        let size = match sides.map(|side| side.map(|side| pixels(side, 0.0, self.font_size))) {
            [Some(width), Some(height)] => Point::new(width, height),
            [Some(width), None] => shape * (width / shape.x),
            [None, Some(height)] => shape * (height / shape.y),
            [None, None] => shape,
        };
        let (view, viewport) = self.view(size)?;
        let is_physical = sides
            .iter()
            .flatten()
            .any(|side| !matches!(side.unit, LengthUnit::None | LengthUnit::Px));
        let (view, unit) = match options.drawing_unit {
            Some(unit) => (Affine::IDENTITY, unit),
            None => (view, Unit::Pixel),
        };
        if options.drawing_unit.is_none() && !(is_physical && view_box.is_some()) {
            notes.say(self.assumption());
        }
        // Without the noise of converting there and back, a user unit of 1 mm stays exactly that.
        let scale = |axis: f64| {
            crate::notes::significant(axis * unit.millimetres() / options.unit.millimetres(), 14)
        };
        Ok((Affine::scale(scale(view.x.x), -scale(view.y.y)), viewport))
    }

    fn assumption(&self) -> String {
        let head: String = self
            .node
            .document()
            .input_text()
            .chars()
            .take(2000)
            .collect();
        let advice = match head.contains("Illustrator") || head.contains("data-name=") {
            true => "Illustrator means 72, which --drawing-unit pt gives",
            false => "--drawing-unit gives another",
        };
        format!("the drawing's unit is the pixel; took 96 to the inch, but {advice}")
    }
}
