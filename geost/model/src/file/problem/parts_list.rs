//! A sheet with one object a row.

use std::collections::BTreeSet;
use std::path::Path;

use geost_drawing::Unit;

use super::headings::{self, LENGTHS, STUFF};
use super::{drawings, shape};
use crate::file::document::{Entry, Fields, Node};
use crate::file::error::{Fault, FileError, FileFault, shortened};
use crate::file::sheet::{Cell, Sheet, find_header};
use crate::file::source::Source;
use crate::file::{encoding, workbook};

/// The columns that make the `size` of a box, along x, y and z. Those that a row lacks drop out.
const SIDES: [&str; 4] = ["length", "width", "height", "depth"];

/// The text of a list, with notes on how it was got.
pub(super) fn open(path: &Path, mut bytes: Vec<u8>) -> Result<(Source, Vec<String>), FileError> {
    let (name, mut notes) = (path.display().to_string(), Vec::new());
    if workbook::is_workbook(&bytes) {
        let mut sheets = workbook::sheets(&bytes).map_err(|fault| fault.in_file(&name, ""))?;
        let first = sheets
            .iter()
            .position(|(_, text)| has_measures(text))
            .unwrap_or(0);
        let (title, text) = if sheets.is_empty() {
            Default::default()
        } else {
            sheets.remove(first)
        };
        let others: Vec<_> = sheets
            .iter()
            .take(20)
            .map(|(title, _)| shortened(title))
            .collect();
        notes.extend((!others.is_empty()).then(|| {
            format!(
                "read the sheet `{title}`, and ignored `{}`",
                others.join("`, `")
            )
        }));
        bytes = text.into_bytes();
    } else if encoding::is_legacy(&bytes) {
        notes.push("the file is not UTF-8; took it for Windows-1252".to_owned());
        bytes = encoding_rs::WINDOWS_1252
            .decode(&bytes)
            .0
            .into_owned()
            .into_bytes();
    }
    Ok((
        Source::from_vec(name, bytes)?.in_folder(path.parent().unwrap_or(path)),
        notes,
    ))
}

fn has_measures(text: &str) -> bool {
    find_header(text, |heading| usize::from(headings::gives_shape(heading))).is_some()
}

/// Each row as the table that a problem file would hold, with its lengths in `unit`. `stuff`
/// gathers the materials and the thicknesses of a job.
pub(super) fn rows<'t>(
    list: &'t Source,
    unit: Unit,
    stuff: &mut [BTreeSet<String>; 2],
    notes: &mut Vec<String>,
) -> Result<Vec<Node<'t>>, Fault> {
    list.first_character()?;
    let examples = ["name", "count", "width", "height", "file"];
    let sheet = match headings::plain_sheet(&list.text) {
        Some(sheet) => sheet,
        None => Sheet::with_headings(&list.text, &examples, headings::weight, |fields| {
            headings::read(fields, notes)
        })?,
    };
    let (mut rows, mut skipped, mut split) = (Vec::new(), 0, 0);
    sheet.for_each_row(|span, cells| {
        refuse_bare_length(cells, unit)?;
        let mut entries = Vec::new();
        for cell in cells {
            let key = cell.column.key;
            split += usize::from(key == "size" && cell.splits_fraction());
            match STUFF.iter().position(|stuff| *stuff == key) {
                Some(kind) => {
                    _ = stuff[kind].insert(shortened(&cell.text().text()?.to_lowercase()))
                }
                None => entries.push(Entry::implied(
                    key,
                    value(cell, unit).map_err(|fault| fault.under(key))?,
                )),
            }
        }
        let row = Node::table(span, entries);
        match is_footer(&row) {
            true => skipped += 1,
            false => rows.push(with_size(with_shape(row, sheet.has_column("shape"))?)?),
        }
        Ok(())
    })?;
    notes.extend(
        (skipped > 0)
            .then(|| format!("ignored rows that hold only totals or a material ({skipped})")),
    );
    notes.extend((split > 0).then(|| {
        format!("took sizes such as `23 5/8 x 12` for three numbers ({split}); for a mixed fraction, state the unit, as in `Size (in)`")
    }));
    for (key, kinds) in STUFF
        .iter()
        .zip(stuff)
        .filter(|(key, kinds)| kinds.len() > 1 && sheet.has_column(key))
    {
        let kinds: Vec<_> = kinds.iter().take(8).map(String::as_str).collect();
        notes.push(format!("the rows differ in {key} ({}), but all are nested on the same stock; make a job for each", kinds.join(", ")));
    }
    if rows.is_empty() {
        return Err(Fault::of_whole_file(
            FileFault::Value,
            "the parts list has no row below its header",
        ));
    }
    Ok(rows)
}

/// Beside `Length (in)`, a bare `Width` may be in inches or in the problem's unit.
fn refuse_bare_length(cells: &[Cell<'_, '_>], unit: Unit) -> Result<(), Fault> {
    let mut lengths = cells
        .iter()
        .filter(|cell| LENGTHS.contains(&cell.column.key));
    let stated = lengths.clone().find_map(|cell| {
        let own = cell.column.unit.filter(|own| *own != unit)?;
        Some((cell.column.key, own))
    });
    let (Some((other, own)), Some(bare)) = (stated, lengths.find(|cell| cell.is_bare())) else {
        return Ok(());
    };
    let key = bare.column.key;
    Err(bare.text().fault(format!(
        "the column `{other}` states its unit ({own}), but `{key}` does not; head it `{key} ({own})` or `{key} ({unit})`"
    )))
}

fn value<'t>(cell: &Cell<'_, 't>, unit: Unit) -> Result<Node<'t>, Fault> {
    let is = |words: &[&str]| words.iter().any(|word| cell.text().is_word(word));
    match cell.column.key {
        "name" => Ok(cell.name()),
        "shape" | "inside" | "file" => Ok(cell.text()),
        "count" => cell.whole_number(),
        "size" | "radii" | "at" => cell.lengths(unit),
        "rotate" if is(&["yes", "y", "true"]) => Ok(cell.text().span.text("free")),
        "rotate" if is(&["no", "n", "false"]) => Ok(cell.text().span.text("none")),
        "rotate" if cell.is_word() => Ok(cell.text()),
        "rotate" => cell.list(),
        key if LENGTHS.contains(&key) => cell.length(unit),
        _ => cell.number_or_structure(),
    }
}

fn total<'n, 't>(row: &'n Node<'t>) -> Option<&'n Node<'t>> {
    let words = [
        "total",
        "totals",
        "total:",
        "subtotal",
        "sum",
        "grand total",
    ];
    row.get("name")
        .filter(|name| words.iter().any(|word| name.is_word(word)))
}

/// A row that is no part, and cannot be mistaken for one.
fn is_footer(row: &Node) -> bool {
    let keys = row.entries().unwrap_or_default();
    keys.is_empty()
        || (total(row).is_some()
            && keys
                .iter()
                .all(|entry| entry.has_key("name") || entry.has_key("count")))
}

/// Names the shape of a row whose measures leave no doubt. Beside a drawing, sizes only inform.
fn with_shape(row: Node<'_>, has_column: bool) -> Result<Node<'_>, Fault> {
    let has = |row: &Node, keys: &[&str]| Fields { node: row }.any_of(keys).is_some();
    let is_measured = has(&row, &LENGTHS[..6]) || has(&row, &["size", "shape", "variants"]);
    let row = match row.get("file").map(Node::text).transpose()? {
        Some(name) if drawings::is_drawing(name) || !is_measured => {
            return Ok(row.without(&LENGTHS[..6]).without(&["size"]));
        }
        _ => row.without(&["file"]),
    };
    if let Some(name) = total(&row).filter(|_| !has_column) {
        return Err(
            name.fault("this looks like a row of totals; remove it, or add a `shape` column")
        );
    }
    let name = if has_column || has(&row, &["variants"]) {
        return Ok(row);
    } else if has(&row, &["width", "size"])
        || (!has(&row, &["radius", "diameter"]) && has(&row, &["length"]) && has(&row, &["height"]))
    {
        "box"
    } else if has(&row, &["radius", "diameter"]) && !has(&row, &["height", "length"]) {
        "ball"
    } else {
        return Ok(row);
    };
    let span = row.span;
    Ok(row.with("shape", span.text(name)))
}

/// Gathers the sides of a box into its `size`.
fn with_size(row: Node<'_>) -> Result<Node<'_>, Fault> {
    let fields = Fields { node: &row };
    let kind = fields.get("shape").map(shape::Kind::named).transpose()?;
    if kind.is_none_or(|kind| kind.measures != ["size"]) {
        return match fields.any_of(&["width", "depth"]) {
            Some((key, entry)) => Err(entry
                .key_span
                .fault(FileFault::Key, format!("only a box has a `{key}`"))),
            None => Ok(row),
        };
    }
    let Some((given, _)) = fields.any_of(&SIDES) else {
        return Ok(row);
    };
    fields.at_most_one_of(&["size", given])?;
    let sides: Vec<_> = SIDES
        .iter()
        .filter_map(|side| fields.get(side).cloned())
        .collect();
    let has = |key| fields.get(key).is_some();
    if !(2..=3).contains(&sides.len()) || !(has("length") || (has("width") && has("height"))) {
        return Err(fields.missing("a box needs `width` and `height`, and in 3D `depth`; or `length` and `width`, and in 3D `height`"));
    }
    let size = Node::list(row.span, sides);
    Ok(row.without(&SIDES).with("size", size))
}
