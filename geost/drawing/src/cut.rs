//! One sheet, as a cutter wants it.

use std::sync::Arc;

use crate::artwork::Artwork;
use crate::entity::{Entity, Form};
use crate::geometry::{Affine, Bounds, Edge, Point, rough_edges};
use crate::pen::{Colour, LABEL_LAYER, Pen, SHEET_LAYER};
use crate::text::Text;
use crate::unit::Unit;
use crate::{dxf, svg};

/// Where a part goes: it is mirrored, then turned, then moved.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Pose {
    /// Where its origin lands.
    pub position: [f64; 2],
    /// Counter-clockwise.
    pub degrees: f64,
    /// Whether x becomes −x.
    pub mirrored: bool,
}

/// The parts on one sheet, at true size, in the order in which they were placed.
#[derive(Clone, Debug)]
pub struct CutFile {
    unit: Unit,
    entities: Vec<Entity>,
    label_pen: Arc<Pen>,
}

impl CutFile {
    /// An empty one, whose numbers are in `unit`.
    pub fn new(unit: Unit) -> Self {
        Self {
            unit,
            entities: Vec::new(),
            label_pen: Arc::new(Pen::on(LABEL_LAYER, Colour::Index(5))),
        }
    }

    /// Draws the sheet, or something on it that is not cut, on the layer `GEOST_SHEET`.
    pub fn outline(&mut self, sheet: &Artwork, pose: Pose) {
        let (map, pen) = (pose.map(), Arc::new(Pen::on(SHEET_LAYER, Colour::Index(8))));
        self.entities.extend(sheet.cuts.iter().map(|entity| Entity {
            form: entity.form.mapped(&map),
            pen: pen.clone(),
        }));
    }

    /// Adds a part: its engraving, its holes, and last its outline, which sets it free. Its name
    /// goes on the layer `GEOST_LABELS`.
    pub fn place(&mut self, part: &Artwork, pose: Pose, name: &str) {
        let map = pose.map();
        let entities = part.marks.iter().chain(part.cuts.iter().rev());
        (self.entities).extend(entities.map(|entity| entity.mapped(&map)));
        if name.is_empty() {
            return;
        }
        let (spot, room) = part.label_spot();
        let height = room * (2.0 / name.chars().count() as f64).min(0.5);
        let anchor = map.point(spot) - Point::new(0.0, height / 2.0);
        self.entities.push(Entity {
            form: Form::Text(Box::new(Text::line(name, anchor, height, 1))),
            pen: self.label_pen.clone(),
        });
    }

    /// As DXF: of release 2000, or of 2007 if a name or a colour needs that.
    pub fn to_dxf(&self) -> String {
        dxf::write(&self.entities, self.bounds(), self.unit)
    }

    /// As SVG, with a group for each layer.
    pub fn to_svg(&self) -> String {
        svg::write(&self.entities, self.bounds(), self.unit)
    }

    /// Of the sheet, if there is one, and of the parts.
    fn bounds(&self) -> Bounds {
        let lines = self.entities.iter().filter(|entity| entity.form.is_line());
        let edges = lines.flat_map(|entity| rough_edges(&entity.form.segments()));
        Bounds::hull(edges.map(|edge| Edge::bounds(&edge)))
    }
}

impl Pose {
    fn map(&self) -> Affine {
        let flip = Affine::scale(if self.mirrored { -1.0 } else { 1.0 }, 1.0);
        let [x, y] = self.position;
        Affine::shift(Point::new(x, y)) * Affine::turn(Point::bearing(self.degrees)) * flip
    }
}
