//! The instances of other nesting programs, restated as the tree of a problem file.

mod outline;
mod packingsolver;
mod sparrow;

use super::document::{Fields, Node};
use super::error::{Fault, Span};

/// Our form of another program's instance, or else `root` as it is. What could not be carried
/// over is added to `notes`.
pub(super) fn restate<'t>(root: Node<'t>, notes: &mut Vec<String>) -> Result<Node<'t>, Fault> {
    let has = |key| root.get(key).is_some();
    if has("item_types") {
        packingsolver::problem(&root, notes)
    } else if has("items") && (has("strip_height") || has("bins")) {
        sparrow::problem(&root, notes)
    } else {
        Ok(root)
    }
}

fn required<'n, 't>(table: &'n Node<'t>, key: &str) -> Result<&'n Node<'t>, Fault> {
    table.entries()?;
    let missing = || Fields { node: table }.missing(format!("`{key}` is missing"));
    table.get(key).ok_or_else(missing)
}

fn listed<'n, 't>(table: &'n Node<'t>, key: &str) -> &'n [Node<'t>] {
    table.get(key).map_or(&[], Node::one_or_many)
}

fn float(node: &Node) -> Result<f64, Fault> {
    let number = node.text()?.parse().ok();
    number
        .filter(|number: &f64| number.is_finite())
        .ok_or_else(|| node.expected("a finite number"))
}

/// A problem that asks for the shortest strip along `axis`.
pub(super) fn strip<'t>(span: Span, axis: usize, breadth: Node<'t>) -> Node<'t> {
    let mut size = [span.text("length"), breadth];
    size.rotate_left(axis);
    let range = Node::list(span, [span.number(0), span.text("inf")]);
    let size = Node::list(span, size);
    span.table([
        ("minimize", span.text("length")),
        ("unknowns", span.table([("length", range)])),
        (
            "container",
            span.table([("shape", span.text("box")), ("size", size)]),
        ),
    ])
}

/// A table that is named for its place in its list, followed by the keys of `shape`.
fn named<'t>(noun: &str, index: usize, shape: Node<'t>) -> Node<'t> {
    let span = shape.span;
    let mut entries = span
        .table([("name", span.text(format!("{noun}{index}")))])
        .into_entries();
    entries.extend(shape.into_entries());
    Node::table(span, entries)
}

/// Says which of `keys` some of the `tables` have.
fn note_unread(tables: &[Node], keys: &[&str], notes: &mut Vec<String>) {
    let is_filled = |node: &Node| !node.one_or_many().is_empty();
    for key in keys {
        if tables.iter().any(|one| one.get(key).is_some_and(is_filled)) {
            notes.push(format!("ignored the key `{key}`"));
        }
    }
}
