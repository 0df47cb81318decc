//! Walks the entities of a DXF file, with its blocks expanded.

mod texts;
mod weight;

use std::collections::HashMap;
use std::sync::Arc;

use dxfscan::entity::{Dimension, Insert};
use dxfscan::table::Layer;
use dxfscan::{Block, Drawing, Entity as Parsed, EntityCommon};
use encoding_rs::Encoding;
use texts::as_text;

use super::forms::{self, flat, own_frame};
use super::{groups, lettering};
use crate::entity::{Entity, Form, Sketch};
use crate::error::{DrawingError, Outcome};
use crate::geometry::{Affine, Point};
use crate::limits::{refuse_depth, refuse_entities};
use crate::notes::Notes;
use crate::options::Options;
use crate::pen::{Colour, Pen};

/// The name and the millimetres of each value of `$INSUNITS` that a part may be drawn in.
const UNITS: [(i16, &str, f64); 12] = [
    (1, "inches", 25.4),
    (2, "feet", 304.8),
    (4, "millimetres", 1.0),
    (5, "centimetres", 10.0),
    (6, "metres", 1000.0),
    (8, "microinches", 25.4e-6),
    (9, "mils", 25.4e-3),
    (10, "yards", 914.4),
    (12, "nanometres", 1e-6),
    (13, "microns", 1e-3),
    (14, "decimetres", 100.0),
    (21, "survey feet", 1_200_000.0 / 3937.0),
];

/// Parts of the names of line types that draw no edge of the material.
const DASHED: [&str; 6] = ["CENTER", "DASH", "HIDDEN", "PHANTOM", "DOT", "DIVIDE"];

pub(crate) fn read(bytes: &[u8], options: &Options, notes: &mut Notes) -> Outcome<Sketch> {
    let binary = groups::normalise(bytes, notes)?;
    let file = dxfscan::scan(&binary).map_err(|error| DrawingError::damaged(error.to_string()))?;
    let scale = scale(&file, options, notes);
    let page = file
        .header("$DWGCODEPAGE")
        .and_then(|page| page.as_str_bytes());
    let mut reader = Reader {
        blocks: file
            .blocks
            .iter()
            .map(|block| (block.name.to_ascii_uppercase(), block))
            .collect(),
        layers: file
            .layers
            .iter()
            .map(|layer| (layer.name.to_ascii_uppercase(), layer))
            .collect(),
        page: lettering::code_page(page.unwrap_or_default()),
        file: &file,
        options,
        notes,
        pens: HashMap::new(),
        entities: Vec::new(),
    };
    refuse_entities(reader.weigh(&file.entities, 0, &mut HashMap::new())?)?;
    let top = Style {
        layer: b"0",
        colour: Some(Colour::PLAIN),
        line_type: b"",
    };
    reader.walk(&file.entities, &Affine::scale(scale, scale), top, 0)?;
    Ok(Sketch {
        entities: reader.entities,
        to_file: Affine::scale(scale.recip(), scale.recip()),
    })
}

fn scale(file: &Drawing, options: &Options, notes: &mut Notes) -> f64 {
    let (unit, code) = (
        options.unit,
        file.header("$INSUNITS").and_then(|code| code.as_i16()),
    );
    if let Some(drawn) = options.drawing_unit {
        return drawn.millimetres() / unit.millimetres();
    }
    let Some((_, name, millimetres)) = UNITS.iter().find(|stated| Some(stated.0) == code) else {
        notes.say(format!(
            "the drawing states no unit; took its numbers for {unit}"
        ));
        return 1.0;
    };
    if *millimetres != unit.millimetres() {
        notes.say(format!(
            "the drawing states that its unit is {name}; converted it to {unit}"
        ));
    }
    millimetres / unit.millimetres()
}

/// What an entity is drawn with, and what a block hands down.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Style<'d> {
    layer: &'d [u8],
    colour: Option<Colour>,
    line_type: &'d [u8],
}

struct Reader<'r, 'd> {
    file: &'d Drawing<'d>,
    blocks: HashMap<Vec<u8>, &'d Block<'d>>,
    layers: HashMap<Vec<u8>, &'d Layer<'d>>,
    page: &'static Encoding,
    options: &'r Options,
    notes: &'r mut Notes,
    /// Each with whether its layer is off, and whether it is frozen.
    pens: HashMap<Style<'d>, (Arc<Pen>, [bool; 2])>,
    entities: Vec<Entity>,
}

impl<'d> Reader<'_, 'd> {
    fn decode(&self, bytes: &[u8]) -> String {
        lettering::decode(bytes, self.page)
    }

    fn block(&self, name: &[u8]) -> Option<&'d Block<'d>> {
        self.blocks.get(&name.to_ascii_uppercase()).copied()
    }

    fn walk(
        &mut self,
        entities: &'d [Parsed<'d>],
        map: &Affine,
        inherited: Style<'d>,
        depth: usize,
    ) -> Outcome<()> {
        refuse_depth(depth)?;
        for entity in entities {
            let style = style(entity.common(), inherited);
            let (pen, [is_off, is_frozen]) = self.pen(style);
            let is_insert = matches!(entity, Parsed::Insert(..));
            if is_frozen || (is_off && !is_insert) {
                self.notes
                    .tally(&format!("ignored the hidden layer `{}`", pen.layer), 1);
                continue;
            }
            // Lines and splines are in world coordinates, whatever their extrusion.
            let is_in_world = matches!(
                entity,
                Parsed::Line(..) | Parsed::Spline(..) | Parsed::Point(..)
            );
            let frame =
                own_frame(entity.common().extrusion).or(is_in_world.then_some(Affine::IDENTITY));
            match (entity.common().is_visible, frame) {
                (false, _) => self.notes.tally("ignored invisible entities", 1),
                (_, None) => self
                    .notes
                    .tally("ignored entities that are tilted out of the xy plane", 1),
                (_, Some(frame)) => {
                    let forms = self.forms(entity, map, &frame, style, depth)?;
                    let drawn = |form| Entity {
                        form,
                        pen: pen.clone(),
                    };
                    self.entities.extend(forms.into_iter().map(drawn));
                }
            }
        }
        Ok(())
    }

    fn forms(
        &mut self,
        entity: &'d Parsed<'d>,
        map: &Affine,
        frame: &Affine,
        style: Style<'d>,
        depth: usize,
    ) -> Outcome<Vec<Form>> {
        let own = *map * *frame;
        Ok(match entity {
            Parsed::Insert(_, insert) => {
                self.insert(insert, &own, style, depth)?;
                let shown = insert
                    .attributes
                    .iter()
                    .filter(|one| one.flags & 1 == 0 && !one.value.is_empty());
                shown
                    .map(|attribute| self.line(&as_text(attribute)).mapped(&own))
                    .collect()
            }
            Parsed::Dimension(_, dimension) => vec![self.dimension(dimension, map, style, depth)?],
            Parsed::Text(_, text) => vec![self.line(text).mapped(&own)],
            Parsed::Attrib(_, attribute) => vec![self.line(&as_text(attribute)).mapped(&own)],
            Parsed::MText(_, text) => vec![self.paragraph(text, frame).mapped(map)],
            _ => Vec::from_iter(forms::of(entity, frame, self.notes)?.map(|form| form.mapped(map))),
        })
    }

    fn insert(
        &mut self,
        insert: &Insert,
        map: &Affine,
        style: Style<'d>,
        depth: usize,
    ) -> Outcome<()> {
        let Some(block) = self
            .block(insert.name)
            .filter(|block| !block.entities.is_empty())
        else {
            let name = self.decode(insert.name);
            self.notes.tally(
                &format!("ignored the block `{name}`, which is empty, missing or in another file"),
                1,
            );
            return Ok(());
        };
        let [x, y] =
            [insert.x_scale, insert.y_scale].map(|scale| if scale == 0.0 { 1.0 } else { scale });
        let outer = *map
            * Affine::shift(flat(insert.location))
            * Affine::turn(Point::bearing(insert.rotation));
        let inner = Affine::scale(x, y) * Affine::shift(-flat(block.base_point));
        let [columns, rows] = grid(insert);
        for (row, column) in (0..rows).flat_map(|row| (0..columns).map(move |column| (row, column)))
        {
            let cell = Point::new(
                f64::from(column) * insert.column_spacing,
                f64::from(row) * insert.row_spacing,
            );
            self.walk(
                &block.entities,
                &(outer * Affine::shift(cell) * inner),
                style,
                depth + 1,
            )?;
        }
        Ok(())
    }

    /// Its lines and text, as its block draws them.
    fn dimension(
        &mut self,
        dimension: &Dimension,
        map: &Affine,
        style: Style<'d>,
        depth: usize,
    ) -> Outcome<Form> {
        let first = self.entities.len();
        if let Some(block) = self.block(dimension.block_name) {
            self.walk(&block.entities, map, style, depth + 1)?;
        }
        let drawn = self.entities.drain(first..).map(|entity| entity.form);
        Ok(Form::Annotation(
            drawn.filter(|form| !matches!(form, Form::Dot(_))).collect(),
        ))
    }

    fn pen(&mut self, style: Style<'d>) -> (Arc<Pen>, [bool; 2]) {
        if let Some(known) = self.pens.get(&style) {
            return known.clone();
        }
        let layer = self.layers.get(&style.layer.to_ascii_uppercase());
        let name = self.decode(layer.map_or(style.layer, |layer| layer.name));
        let line_type = match style.line_type {
            b"" => layer.map_or(&[][..], |layer| layer.linetype_name),
            own => own,
        };
        let line_type = String::from_utf8_lossy(line_type).to_uppercase();
        let index = layer.and_then(|layer| u8::try_from(layer.color.unsigned_abs()).ok());
        let hiding = layer.filter(|_| !self.options.names(&name));
        let pen = Pen {
            layer: name,
            layer_colour: index
                .filter(|index| *index > 0)
                .map_or(Colour::PLAIN, Colour::Index),
            colour: style.colour,
            is_dashed: DASHED.iter().any(|word| line_type.contains(word)),
        };
        let hiding = hiding.map_or([false; 2], |layer| [!layer.is_on(), layer.is_frozen()]);
        self.pens
            .entry(style)
            .or_insert((Arc::new(pen), hiding))
            .clone()
    }
}

/// Its columns and rows.
fn grid(insert: &Insert) -> [u16; 2] {
    [insert.column_count, insert.row_count].map(|count| count.max(1).unsigned_abs())
}

/// Within a block, layer 0 and whatever is "by block" come from the insert.
fn style<'d>(own: &EntityCommon<'d>, inherited: Style<'d>) -> Style<'d> {
    let [_, red, green, blue] = own.color_24_bit.to_be_bytes();
    Style {
        layer: if matches!(own.layer, b"0" | b"") {
            inherited.layer
        } else {
            own.layer
        },
        colour: match own.color {
            _ if own.color_24_bit != 0 => Some(Colour::Rgb([red, green, blue])),
            0 => inherited.colour,
            index => u8::try_from(index).ok().map(Colour::Index),
        },
        line_type: match own.linetype_name {
            name if name.eq_ignore_ascii_case(b"BYBLOCK") => inherited.line_type,
            name if name.eq_ignore_ascii_case(b"BYLAYER") => b"",
            name => name,
        },
    }
}
