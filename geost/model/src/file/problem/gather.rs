//! Collects the objects of a problem: its own, and those of the lists and drawings that it names.

use std::borrow::Cow;
use std::collections::{BTreeSet, HashMap, HashSet};

use geost_drawing::Role;
use geost_expr::normal_name;
use geost_shape::limits::{FILE_BYTES, OBJECTS};

use super::drawings::{Drawings, OPTION_KEYS, is_drawing};
use super::{nested_fields, parts_list};
use crate::file::document::{Node, Value, too_long, write};
use crate::file::error::{Fault, FileError, FileFault};
use crate::file::source::Source;

/// The keys of a table that takes all the parts of a file. Its `count` multiplies theirs, and
/// the others serve a part that does not have them.
pub(super) const FROM_KEYS: &[&str] = &["from", "count", "rotate", "mirror", "value"];

/// The table of one object, and the file in which its faults lie.
pub(super) struct Listed<'n> {
    pub file: &'n Source,
    pub node: Cow<'n, Node<'n>>,
}

/// An entry of `objects` that names a file.
pub(super) struct Reference<'t> {
    table: Node<'t>,
    name: Node<'t>,
    /// Unless it is a drawing: the list, and the notes on opening it.
    list: Option<(Source, Vec<String>)>,
}

fn entries<'n, 't>(root: &'n Node<'t>) -> impl Iterator<Item = &'n Node<'t>> {
    ["object", "objects"]
        .into_iter()
        .filter_map(|key| root.get(key))
        .flat_map(Node::one_or_many)
}

fn is_path(root: &Node, entry: &Node) -> bool {
    let objects = root.get("objects").map_or(&[][..], Node::one_or_many);
    matches!(entry.value, Value::Text(_))
        && objects.as_ptr_range().contains(&std::ptr::from_ref(entry))
}

/// Opens the lists that a problem names. Together they count as one file against the limit.
pub(super) fn references<'t>(
    source: &Source,
    root: &Node<'t>,
    drawings: &mut Drawings,
) -> Result<Vec<Reference<'t>>, FileError> {
    let (here, mut bytes) = (|fault| source.error(fault), 0);
    let mut references = Vec::new();
    for entry in entries(root) {
        let (table, name) = match entry.get("from") {
            Some(name) => (
                nested_fields(entry, &[FROM_KEYS, OPTION_KEYS])
                    .map_err(here)?
                    .node
                    .clone(),
                name.clone(),
            ),
            None if is_path(root, entry) => (entry.span.table([]), entry.clone()),
            None => continue,
        };
        let mut list = None;
        if !is_drawing(name.text().map_err(here)?) {
            let path = source.beside(&name, "parts list")?;
            let (opened, _) = list.insert(parts_list::open(
                &path,
                source.bytes_of(&path, &name, "parts list")?,
            )?);
            drawings.origin.paths.push(path);
            bytes += opened.text.len();
        }
        if bytes > FILE_BYTES {
            let cause = format!("the parts lists pass the limit of {} MiB", FILE_BYTES >> 20);
            return Err(here(name.span.fault(FileFault::Limit, cause)));
        }
        references.push(Reference { table, name, list });
    }
    Ok(references)
}

pub(super) fn objects<'n>(
    source: &'n Source,
    root: &'n Node<'n>,
    references: &'n [Reference<'n>],
    drawings: &mut Drawings,
) -> Result<Vec<Listed<'n>>, FileError> {
    let mut objects = Vec::new();
    for entry in entries(root).filter(|entry| entry.get("from").is_none() && !is_path(root, entry))
    {
        let mut node = Cow::Borrowed(entry);
        if let Some((table, parts)) = drawings.resolve(source, entry, Role::Part)? {
            drawings
                .origin
                .parts
                .insert(objects.len(), parts[0].artwork.clone());
            node = Cow::Owned(table);
        }
        objects.push(Listed { file: source, node });
    }
    let own = objects
        .iter()
        .filter_map(|object| object.node.get("name")?.text().ok());
    let mut gathering = Gathering {
        own: own
            .filter(|_| !references.is_empty())
            .map(|name| normal_name(name).to_string())
            .collect(),
        names: HashMap::new(),
        stuff: Default::default(),
        objects,
        drawings,
    };
    for reference in references {
        match &reference.list {
            Some((list, notes)) => gathering.list(source, list, reference, notes.clone())?,
            None => gathering.drawing(source, reference)?,
        }
        if gathering.objects.len() > OBJECTS {
            return Err(source.error(too_long(reference.name.span)));
        }
    }
    Ok(gathering.objects)
}

struct Gathering<'n, 'd> {
    objects: Vec<Listed<'n>>,
    drawings: &'d mut Drawings,
    /// The names in the problem file itself, which a list must not use.
    own: HashSet<String>,
    /// The other names, each with its object and with how many have wanted it.
    names: HashMap<String, (usize, usize)>,
    /// The materials and the thicknesses of the rows so far.
    stuff: [BTreeSet<String>; 2],
}

impl<'n> Gathering<'n, '_> {
    fn drawing(
        &mut self,
        source: &'n Source,
        Reference { table, name, .. }: &Reference<'n>,
    ) -> Result<(), FileError> {
        for part in self.drawings.all(source, name, table, Role::Part)?.iter() {
            let (span, summary) = (name.span, &part.summary);
            let node = span.table([
                ("name", span.text(self.vacant(&summary.name))),
                ("count", span.number(summary.copies)),
            ]);
            let node = with_defaults(node, table, span).map_err(|fault| source.error(fault))?;
            self.drawings
                .origin
                .parts
                .insert(self.objects.len(), part.artwork.clone());
            self.push(source, node.without(OPTION_KEYS).with_all(part.keys(span)));
        }
        Ok(())
    }

    fn list(
        &mut self,
        source: &Source,
        list: &'n Source,
        reference: &Reference<'n>,
        mut notes: Vec<String>,
    ) -> Result<(), FileError> {
        // Beyond these, notes on names would only hide the others.
        const NOTES: usize = 12;
        let rows = parts_list::rows(list, self.drawings.origin.unit, &mut self.stuff, &mut notes);
        for row in rows.map_err(|fault| list.error(fault))? {
            let span = row.span;
            let row = match reference.table.entries().is_ok_and(<[_]>::is_empty) {
                true => row,
                false => {
                    count(&row).map_err(|fault| list.error(fault))?;
                    with_defaults(row, &reference.table, span)
                        .map_err(|fault| source.error(fault))?
                }
            };
            let resolved = self.drawings.resolve(list, &row, Role::Part)?;
            let parts = resolved.as_ref().map(|(_, parts)| parts.clone());
            let mut row = resolved
                .map_or(row, |(table, _)| table)
                .without(OPTION_KEYS);
            if let Some(name) = row
                .get("name")
                .and_then(|name| name.text().ok())
                .map(str::to_owned)
            {
                if let Some(&(earlier, _)) = self.names.get(&*normal_name(&name)) {
                    if parts.is_none()
                        && self
                            .merge(earlier, &row)
                            .map_err(|fault| list.error(fault))?
                    {
                        notes.extend(
                            (notes.len() < NOTES).then(|| format!("added up two rows of `{name}`")),
                        );
                        continue;
                    }
                    let other = self.vacant(&name);
                    notes.extend(
                        (notes.len() < NOTES)
                            .then(|| format!("called a second part named `{name}` `{other}`")),
                    );
                    row = row.with("name", span.text(other));
                }
            } else if let Some(parts) = &parts {
                row = row.with("name", span.text(self.vacant(&parts[0].summary.name)));
            }
            let artwork = parts.map(|parts| (self.objects.len(), parts[0].artwork.clone()));
            self.drawings.origin.parts.extend(artwork);
            self.push(list, row);
        }
        self.drawings.origin.note(list.name(), notes);
        Ok(())
    }

    /// Adds the row to the earlier object, if they differ only in their counts.
    fn merge(&mut self, earlier: usize, row: &Node<'n>) -> Result<bool, Fault> {
        let earlier = &mut self.objects[earlier].node;
        let meaning = |node: &Node| write::to_line(&node.clone().without(&["count"]));
        let is_same = row.get("at").is_none() && meaning(earlier) == meaning(row);
        if let (true, Ok(first)) = (is_same, count(earlier)) {
            let sum = earlier.span.number(first.saturating_add(count(row)?));
            *earlier = Cow::Owned(earlier.clone().into_owned().with("count", sum));
            return Ok(true);
        }
        Ok(false)
    }

    fn vacant(&mut self, wanted: &str) -> String {
        let mut name = wanted.to_owned();
        while self.own.contains(&*normal_name(&name))
            || self.names.contains_key(&*normal_name(&name))
        {
            let (_, number) = self
                .names
                .entry(normal_name(wanted).to_string())
                .or_insert((0, 1));
            *number += 1;
            name = format!("{wanted} ({number})");
        }
        name
    }

    fn push(&mut self, file: &'n Source, node: Node<'n>) {
        if let Some(Ok(name)) = node.get("name").map(Node::text) {
            self.names
                .insert(normal_name(name).to_string(), (self.objects.len(), 1));
        }
        let node = Cow::Owned(node);
        self.objects.push(Listed { file, node });
    }
}

fn count(table: &Node) -> Result<usize, Fault> {
    table
        .get("count")
        .map_or(Ok(1), Node::whole_number)
        .map_err(|fault| fault.under("count"))
}

/// The object with what a table of `from` adds to it, which is put at `span`.
fn with_defaults<'t>(
    object: Node<'t>,
    from: &Node,
    span: crate::file::error::Span,
) -> Result<Node<'t>, Fault> {
    let is_fixed = ["at", "angle", "rotation"]
        .iter()
        .any(|key| object.get(key).is_some());
    let keys = FROM_KEYS[2..].iter().chain(OPTION_KEYS).copied();
    let keys = keys.filter(|key| {
        object.get(key).is_none() && !(is_fixed && ["rotate", "mirror"].contains(key))
    });
    let mut added: Vec<_> = keys
        .filter_map(|key| Some((key, from.get(key)?.moved_to(span))))
        .collect();
    added.push((
        "count",
        span.number(count(&object)?.saturating_mul(count(from)?)),
    ));
    Ok(object.with_all(added))
}
