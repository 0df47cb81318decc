//! Lettering.

use crate::geometry::{Affine, Point};

#[derive(Clone, Debug)]
pub(crate) struct Text {
    /// As a person reads it, perhaps in several lines.
    pub plain: String,
    /// With the formatting codes of DXF, if it came from there.
    pub coded: Option<String>,
    /// The point that it is aligned to.
    pub anchor: Point,
    /// Where it starts, which only DXF states.
    pub start: Point,
    /// Along the baseline: the height times the width factor.
    pub along: Point,
    /// From the baseline to the top of a capital. It lies right of `along` in mirror writing.
    pub up: Point,
    pub layout: Layout,
    /// The name of its DXF style, and that style's font file.
    pub style: Option<(String, String)>,
}

#[derive(Clone, Copy, Debug)]
pub(crate) enum Layout {
    /// With the horizontal and vertical justification of a DXF `TEXT`.
    Line { across: i16, upright: i16 },
    /// With the attachment point of an `MTEXT`, and its width in heights.
    Paragraph { attachment: i16, width: f64 },
}

impl Text {
    /// `across` is 0 for left, 1 for centre and 2 for right.
    pub(crate) fn line(plain: &str, anchor: Point, height: f64, across: i16) -> Self {
        Self {
            plain: plain.to_owned(),
            coded: None,
            anchor,
            start: anchor,
            along: Point::new(height, 0.0),
            up: Point::new(0.0, height),
            layout: Layout::Line { across, upright: 0 },
            style: None,
        }
    }

    pub(crate) fn mapped(&self, map: &Affine) -> Self {
        Self {
            anchor: map.point(self.anchor),
            start: map.point(self.start),
            along: map.vector(self.along),
            up: map.vector(self.up),
            ..self.clone()
        }
    }

    /// Negative in mirror writing.
    pub(crate) fn height(&self) -> f64 {
        self.along.unit().cross(self.up)
    }
}
