//! Drawings, as the tables that a problem file would hold.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use geost_drawing::{Artwork, Contour, DrawingFault, Options, Role, Unit, short};
use geost_shape::Constant;

use super::shape;
use crate::file::document::{Fields, Node};
use crate::file::error::{Fault, FileError, FileFault, Span};
use crate::file::job::{FileSummary, Origin, PartSummary};
use crate::file::source::Source;

/// How drawings are read. These stand at the top of a file, or beside a `file` or a `from`.
pub(super) const OPTION_KEYS: &[&str] = &["drawing_unit", "tolerance", "join", "layers", "engrave"];

/// One part of a drawing.
pub(super) struct Drawn {
    pub summary: PartSummary,
    outline: Contour,
    holes: Vec<Contour>,
    pub artwork: Arc<[Artwork]>,
}

type Parts = Arc<[Drawn]>;

/// Reads each drawing once, and keeps what a summary and a cut file need.
pub(super) struct Drawings {
    pub origin: Origin,
    options: Options,
    read: Vec<(PathBuf, Options, Parts)>,
}

pub(crate) fn is_drawing(name: &str) -> bool {
    let extension = name
        .rsplit('.')
        .next()
        .unwrap_or_default()
        .to_ascii_lowercase();
    ["dxf", "svg", "dwg", "svgz", "pdf", "ai", "eps"].contains(&extension.as_str())
}

fn unit(node: &Node) -> Result<Unit, Fault> {
    node.text()?
        .parse()
        .map_err(|cause: String| node.fault(cause))
}

fn with_options(mut options: Options, node: &Node) -> Result<Options, Fault> {
    let fields = Fields { node };
    let length = |node: &Node| match node.rational()?.approximate() {
        length if length >= 0.0 && length.is_finite() => Ok(length),
        _ => Err(node.fault("must not be negative")),
    };
    let positive = |node: &Node| {
        Some(length(node)?)
            .filter(|length| *length > 0.0)
            .ok_or_else(|| node.fault("must be positive"))
    };
    let names = |node: &Node| {
        node.one_or_many()
            .iter()
            .map(|name| Ok(name.text()?.to_owned()))
            .collect()
    };
    options.drawing_unit = fields
        .optional("drawing_unit", unit)?
        .or(options.drawing_unit);
    options.tolerance = fields
        .optional("tolerance", positive)?
        .or(options.tolerance);
    options.join = fields.optional("join", length)?.or(options.join);
    options.layers = fields.optional("layers", names)?.unwrap_or(options.layers);
    options.engrave = fields
        .optional("engrave", names)?
        .unwrap_or(options.engrave);
    Ok(options)
}

impl Drawings {
    pub(super) fn new(root: &Node) -> Result<Self, Fault> {
        let (mut options, mut origin) =
            (with_options(Options::default(), root)?, Origin::default());
        origin.unit = Fields { node: root }
            .optional("unit", unit)?
            .unwrap_or_default();
        options.unit = origin.unit;
        let read = Vec::new();
        Ok(Self {
            origin,
            options,
            read,
        })
    }

    /// The parts of the drawing that `name` names, read as `table` says.
    pub(super) fn all(
        &mut self,
        source: &Source,
        name: &Node,
        table: &Node,
        role: Role,
    ) -> Result<Parts, FileError> {
        let mut options =
            with_options(self.options.clone(), table).map_err(|fault| source.error(fault))?;
        options.role = role;
        // A part that may not take every angle is a copy of another only at one that it may take.
        let rotate = table.get("rotate").filter(|rotate| !rotate.is_word("free"));
        let degrees = |rotate: &Node| {
            rotate
                .expressions()
                .unwrap_or_default()
                .iter()
                .map(Constant::approximate)
                .collect()
        };
        options.turns = rotate.map(degrees);
        let path = source.beside(name, "drawing")?;
        if let Some((.., parts)) = self
            .read
            .iter()
            .find(|known| known.0 == path && known.1 == options)
        {
            return Ok(parts.clone());
        }
        let file = path.display().to_string();
        let drawing = geost_drawing::read(&source.bytes_of(&path, name, "drawing")?, &options)
            .map_err(|error| {
                let kind = match error.fault {
                    DrawingFault::Damaged => FileFault::Syntax,
                    DrawingFault::Limit => FileFault::Limit,
                    _ => FileFault::Value,
                };
                Fault::of_whole_file(kind, error.cause).in_file(&file, "")
            })?;
        let parts = Drawn::all(&path, drawing.parts);
        self.origin.paths.push(path.clone());
        self.origin.files.push(FileSummary {
            file,
            parts: parts.iter().map(|part| part.summary.clone()).collect(),
            notes: drawing.notes,
        });
        self.read.push((path, options, parts.clone()));
        Ok(parts)
    }

    /// If `table` has a `file`: the table with that shape in its place, and the drawing.
    pub(super) fn resolve<'t>(
        &mut self,
        source: &Source,
        table: &Node<'t>,
        role: Role,
    ) -> Result<Option<(Node<'t>, Parts)>, FileError> {
        let (fields, here) = (Fields { node: table }, |fault| source.error(fault));
        let Some(name) = table.get("file") else {
            return Ok(None);
        };
        if let Some((key, _)) = fields.any_of(shape::KEYS.iter().chain(&["variants"])) {
            fields.at_most_one_of(&["file", key]).map_err(here)?;
        }
        let parts = self.all(source, name, table, role)?;
        let [part] = &parts[..] else {
            let size = |part: &Drawn| part.summary.size.map(short).join(" × ");
            let sizes: Vec<_> = parts.iter().take(4).map(size).collect();
            return Err(here(name.fault(format!(
                "the drawing holds {} different parts ({}), but `file` takes one; choose with `layers`, or take them all with `objects`",
                parts.len(),
                sizes.join(", ")
            ))));
        };
        let table = table.clone().without(&["file"]).without(OPTION_KEYS);
        Ok(Some((table.with_all(part.keys(name.span)), parts)))
    }
}

impl Drawn {
    fn all(path: &Path, parts: Vec<geost_drawing::Part>) -> Arc<[Self]> {
        let (stem, is_alone) = (
            path.file_stem().unwrap_or_default().to_string_lossy(),
            parts.len() == 1,
        );
        let drawn = |(index, part): (usize, geost_drawing::Part)| Self {
            summary: PartSummary {
                name: if is_alone {
                    stem.to_string()
                } else {
                    format!("{stem}-{}", index + 1)
                },
                copies: part.copies.len(),
                size: part.size,
                holes: part.holes.len(),
            },
            outline: part.outline,
            holes: part.holes,
            artwork: part.copies.into(),
        };
        parts.into_iter().enumerate().map(drawn).collect()
    }

    /// The keys of its shape.
    pub(super) fn keys<'t>(&self, span: Span) -> Vec<(&'static str, Node<'t>)> {
        let holes = self
            .holes
            .iter()
            .map(|hole| span.table(contour(hole, span)));
        let mut keys = contour(&self.outline, span);
        keys.extend((!self.holes.is_empty()).then(|| ("holes", Node::list(span, holes))));
        keys
    }
}

fn contour<'t>(contour: &Contour, span: Span) -> Vec<(&'static str, Node<'t>)> {
    match contour {
        Contour::Circle { centre, radius } => {
            let mut keys = vec![
                ("shape", span.text("ball")),
                ("radius", span.number(radius)),
            ];
            keys.extend((*centre != [0.0; 2]).then(|| ("offset", span.numbers(*centre))));
            keys
        }
        Contour::Polygon(corners) => {
            let point = |corner: &[f64; 3]| {
                span.numbers(
                    corner
                        .iter()
                        .copied()
                        .take(2 + usize::from(corner[2] != 0.0)),
                )
            };
            vec![
                ("shape", span.text("polygon")),
                ("points", Node::list(span, corners.iter().map(point))),
            ]
        }
    }
}
