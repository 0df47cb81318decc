//! A sheet with one object a row.

use std::path::PathBuf;

use geost_shape::limits::FILE_BYTES;

use super::{object, shape};
use crate::file::document::{Entry, Fields, Node, Value};
use crate::file::error::{Fault, FileError, FileFault};
use crate::file::sheet::{Cell, Sheet};
use crate::file::source::Source;

/// The columns that make the `size` of a box, along x, y and z.
const SIDES: [&str; 3] = ["width", "height", "depth"];

/// Opens the lists that a problem names. Together they count as one file against the limit.
pub(super) fn open_all(
    problem: &Source,
    names: &[&Node],
) -> Result<Vec<(PathBuf, Source)>, FileError> {
    let mut bytes = 0;
    let open = |name: &&Node| {
        let refuse = |kind, cause: String| problem.error(name.span.fault(kind, cause));
        let Some(folder) = &problem.folder else {
            return Err(refuse(
                FileFault::Value,
                "a parts list needs a problem that was read from a file".into(),
            ));
        };
        let path = folder.join(name.text().map_err(|fault| problem.error(fault))?);
        let list = Source::open(&path).map_err(|error| match error.fault {
            FileFault::Unreadable(_) => refuse(
                error.fault,
                format!("the parts list {} {}", error.file, error.cause),
            ),
            _ => error,
        })?;
        bytes += list.text.len();
        if bytes > FILE_BYTES {
            return Err(refuse(
                FileFault::Limit,
                format!("the parts lists pass the limit of {} MiB", FILE_BYTES >> 20),
            ));
        }
        Ok((path, list))
    };
    names.iter().map(open).collect()
}

/// Each row as the table that a problem file would hold.
pub(super) fn rows<'t>(list: &'t Source) -> Result<Vec<Node<'t>>, Fault> {
    list.first_character()?;
    let columns = [object::KEYS, shape::KEYS, &["width", "depth"]].concat();
    let sheet = Sheet::new(&list.text, &columns, None)?;
    let names_shapes = sheet.has_column("shape");
    let mut rows = Vec::new();
    sheet.for_each_row(|span, cells| {
        let entry = |cell: &Cell<'_, 't>| {
            Ok(Entry::implied(
                cell.column.key,
                value(cell).map_err(|fault| fault.under(cell.column.key))?,
            ))
        };
        let row = Node::table(span, cells.iter().map(entry).collect::<Result<_, Fault>>()?);
        let row = if names_shapes { row } else { with_shape(row)? };
        rows.push(with_size(row)?);
        Ok(())
    })?;
    if rows.is_empty() {
        return Err(Fault::of_whole_file(
            FileFault::Value,
            "the parts list has no row below its header",
        ));
    }
    Ok(rows)
}

fn value<'t>(cell: &Cell<'_, 't>) -> Result<Node<'t>, Fault> {
    match cell.column.key {
        "name" => Ok(cell.name()),
        "shape" | "inside" => Ok(cell.text()),
        "count" => cell.whole_number(),
        "size" | "radii" | "at" => cell.list(),
        "rotate" if cell.is_word() => Ok(cell.text()),
        "rotate" => cell.list(),
        _ => cell.number_or_structure(),
    }
}

fn into_entries(row: Node<'_>) -> Vec<Entry<'_>> {
    match row.value {
        Value::Table(entries) => entries.into(),
        _ => Vec::new(),
    }
}

/// Names the shape of a row whose measures leave no doubt.
fn with_shape(row: Node<'_>) -> Result<Node<'_>, Fault> {
    let is_sum = |name: &&Entry| {
        ["total", "totals", "subtotal", "sum"]
            .iter()
            .any(|word| name.node.is_word(word))
    };
    if let Some(name) = row.entry("name").filter(is_sum) {
        return Err(name
            .node
            .fault("this looks like a row of totals; remove it, or add a `shape` column"));
    }
    let has = |keys: &[&str]| Fields { node: &row }.any_of(keys).is_some();
    let name = if has(&["shape", "variants"]) {
        return Ok(row);
    } else if has(&["width", "size"]) {
        "box"
    } else if has(&["radius", "diameter"]) && !has(&["height", "length"]) {
        "ball"
    } else {
        return Ok(row);
    };
    let span = row.span;
    let mut entries = into_entries(row);
    entries.push(Entry::implied(
        "shape",
        Node {
            span,
            value: Value::Text(name.into()),
        },
    ));
    Ok(Node::table(span, entries))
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
    if fields.get("width").is_none() || fields.get("height").is_none() {
        return Err(fields.missing("a box needs `width` and `height`, and in 3D `depth`"));
    }
    let size = Node::list(
        row.span,
        SIDES.iter().filter_map(|side| fields.get(side).cloned()),
    );
    let span = row.span;
    let mut entries = into_entries(row);
    entries.retain(|entry| !SIDES.contains(&entry.key.as_ref()));
    entries.push(Entry::implied("size", size));
    Ok(Node::table(span, entries))
}
