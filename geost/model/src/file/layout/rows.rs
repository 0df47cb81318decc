//! A sheet with one placement a row, as the tree that a JSON solution would give.

use std::collections::BTreeMap;

use geost_shape::limits;

use super::columns::{AXES, MATRIX, UNKNOWN_PREFIX};
use crate::file::document::{Entry, Node, Value};
use crate::file::error::{Fault, FileFault, Span};
use crate::file::sheet::{Cell, Sheet};

const OTHER_COLUMNS: [&str; 9] = [
    "name",
    "position",
    "angle",
    "rotation",
    "variant",
    "start",
    "mirrored",
    "container",
    "stock",
];

pub(super) fn parse(text: &str) -> Result<Node<'_>, Fault> {
    let columns = [
        &["object", "copy"],
        &AXES[..3],
        &OTHER_COLUMNS,
        &MATRIX,
        &AXES[3..],
    ]
    .concat();
    let sheet = Sheet::new(text, &columns, Some(UNKNOWN_PREFIX))?;
    let mut placements = Vec::new();
    let mut unknowns = BTreeMap::<String, Node>::new();
    let mut stock = BTreeMap::new();
    sheet.for_each_row(|span, cells| {
        let (values, pose): (Vec<_>, Vec<_>) = cells
            .iter()
            .partition(|cell| cell.column.key == UNKNOWN_PREFIX);
        for cell in values {
            let (name, node) = (&cell.column.suffix, cell.number_or_structure()?);
            match unknowns.get(name) {
                Some(earlier) if earlier.rational()? != node.rational()? => {
                    return Err(node.fault("an earlier row gives this unknown another value"));
                }
                Some(_) => {}
                None => _ = unknowns.insert(name.clone(), node),
            }
        }
        if !pose.is_empty() {
            note_stock(&pose, &mut stock)?;
            placements.push(placement(span, &pose)?);
        }
        Ok(())
    })?;
    if !["object", "name", UNKNOWN_PREFIX]
        .iter()
        .any(|key| sheet.has_column(key))
    {
        return Err(Fault::of_whole_file(
            FileFault::Key,
            "a layout needs the column `object`",
        ));
    }
    let top = Span::default();
    let unknowns = unknowns
        .into_iter()
        .map(|(name, node)| Entry::implied(name, node))
        .collect();
    let entries = vec![
        Entry::implied("placements", Node::list(top, placements)),
        Entry::implied("unknowns", Node::table(top, unknowns)),
        Entry::implied("containers", Node::list(top, containers(stock))),
    ];
    Ok(Node::table(top, entries))
}

/// Keeps the stock that a row names for its container.
fn note_stock<'t>(
    cells: &[&Cell<'_, 't>],
    stock: &mut BTreeMap<usize, Node<'t>>,
) -> Result<(), Fault> {
    let cell = |key| cells.iter().find(|cell| cell.column.key == key);
    let Some(name) = cell("stock").map(|cell| cell.name()) else {
        return Ok(());
    };
    let container = cell("container").map_or(Ok(0), |cell| cell.whole_number()?.whole_number());
    let container = container.map_err(|fault| fault.under("container"))?;
    if container > limits::OBJECTS {
        let cause = format!("container: past the limit of {}", limits::OBJECTS);
        return Err(name.span.fault(FileFault::Limit, cause));
    }
    match stock.get(&container) {
        Some(earlier) if earlier.text()? != name.text()? => {
            Err(name.fault("an earlier row gives this container another stock"))
        }
        _ => {
            stock.insert(container, name);
            Ok(())
        }
    }
}

/// A number for which no row names a stock gets an empty name, which is fine while it holds nothing.
fn containers(mut stock: BTreeMap<usize, Node<'_>>) -> Vec<Node<'_>> {
    let count = stock.last_key_value().map_or(0, |(last, _)| last + 1);
    let unnamed = || Node {
        span: Span::default(),
        value: Value::Text("".into()),
    };
    let names = (0..count).map(|container| stock.remove(&container).unwrap_or_else(unnamed));
    names
        .map(|name| Node::table(name.span, vec![Entry::implied("stock", name)]))
        .collect()
}

fn placement<'t>(span: Span, cells: &[&Cell<'_, 't>]) -> Result<Node<'t>, Fault> {
    let mut entries = Vec::new();
    let (mut position, mut matrix) = (Vec::new(), Vec::new());
    for cell in cells {
        let key = cell.column.key;
        let node = match key {
            "object" | "name" => Ok(cell.name()),
            "stock" => continue,
            "mirrored" => Ok(cell.text()),
            "copy" | "variant" | "container" => cell.whole_number(),
            "position" => cell.list(),
            _ => cell.number_or_structure(),
        };
        let node = node.map_err(|fault| fault.under(key))?;
        let rank_in = |keys: &[&str]| keys.iter().position(|other| *other == key);
        match (rank_in(&AXES), rank_in(&MATRIX)) {
            (Some(axis), _) => position.push((axis, node)),
            (_, Some(rank)) => matrix.push((rank, node)),
            _ => entries.push(Entry::implied(
                if key == "name" { "object" } else { key },
                node,
            )),
        }
    }
    if let Some(last) = position.iter().map(|(axis, _)| *axis).max() {
        entries.push(Entry::implied(
            "position",
            Node::list(span, in_order(position, &AXES[..=last], span)?),
        ));
    } else if !entries.iter().any(|entry| entry.has_key("position")) {
        return Err(span.fault(FileFault::Value, "this row has no `x`"));
    }
    if !matrix.is_empty() {
        let matrix = in_order(matrix, &MATRIX, span)?;
        let rows = matrix.chunks(3).map(|row| Node::list(span, row.to_vec()));
        entries.push(Entry::implied("rotation", Node::list(span, rows)));
    }
    Ok(Node::table(span, entries))
}

/// One node for each of `columns`, from nodes that know their rank among them.
fn in_order<'t>(
    mut ranked: Vec<(usize, Node<'t>)>,
    columns: &[&str],
    row: Span,
) -> Result<Vec<Node<'t>>, Fault> {
    ranked.sort_by_key(|(rank, _)| *rank);
    match (0..columns.len()).find(|&rank| ranked.get(rank).is_none_or(|(given, _)| *given != rank))
    {
        Some(missing) => Err(row.fault(
            FileFault::Value,
            format!("this row has no `{}`", columns[missing]),
        )),
        None => Ok(ranked.into_iter().map(|(_, node)| node).collect()),
    }
}
