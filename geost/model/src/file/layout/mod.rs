//! A solution file into a layout.

pub(super) mod columns;
mod rows;
pub(super) mod write;

use super::document::{Entry, Fields, Node, Value, json, toml};
use super::error::{Fault, FileFault, shortened};
use super::source::{Source, Syntax};
use crate::{CheckError, Container, Layout, Placement};

const KEYS: &[&str] = &["placements", "unknowns", "format"];

/// A container's `stock`, and then a solver's claims about it.
const CONTAINER_KEYS: &[&str] = &["stock", "utilisation", "used_length"];

/// What a solver says of its own layout. None of it is believed, so none of it is read.
const CLAIMS: &[&str] = &[
    "status",
    "objective",
    "bound",
    "gap",
    "message",
    "unplaced",
    "stats",
];

/// How many keys of another tool are passed over.
const MOST_FOREIGN_KEYS: usize = 100;

const PLACEMENT_KEYS: &[&str] = &[
    "object",
    "copy",
    "position",
    "angle",
    "rotation",
    "variant",
    "start",
    "mirrored",
    "container",
];

pub(super) fn read(source: &Source) -> Result<Layout, Fault> {
    let root = parse(source)?;
    let entries = root.entries()?;
    // Other tools add keys of their own. A misspelt key of ours still matters.
    let is_foreign = |entry: &&Entry| !KEYS.iter().chain(CLAIMS).any(|key| entry.has_key(key));
    let is_slip = |entry: &Entry| {
        KEYS.iter()
            .any(|key| strsim::damerau_levenshtein(key, &shortened(&entry.key).to_lowercase()) <= 2)
    };
    let has_content = root
        .entry("placements")
        .or(root.entry("unknowns"))
        .is_some();
    let tolerated = entries
        .iter()
        .filter(is_foreign)
        .filter(|entry| has_content && !is_slip(entry));
    let tolerated: Vec<_> = tolerated
        .take(MOST_FOREIGN_KEYS)
        .map(|entry| entry.key.trim())
        .collect();
    let fields = Fields::of_file(&root, &[KEYS, &["containers"], CLAIMS, &tolerated])?;
    if !has_content {
        return Err(fields.missing("a solution needs `placements` or `unknowns`"));
    }
    let mut layout = Layout::new(
        fields
            .get("placements")
            .map_or(Ok(Vec::new()), |list| list.each(placement))?,
    );
    // Without a placement that refers to them, `containers` may be another tool's key.
    if let Some(list) = fields.get("containers") {
        let is_used = (layout.placements.iter()).any(|placement| placement.container.is_some());
        layout.containers = match list.each(container) {
            Err(fault) if is_used => return Err(fault.under("containers")),
            containers => containers.unwrap_or_default(),
        };
    }
    for entry in fields
        .optional("unknowns", Node::entries)?
        .unwrap_or_default()
    {
        let value = entry
            .node
            .rational()
            .map_err(|fault| fault.under(&entry.key))?;
        if layout
            .unknowns
            .insert(entry.key.to_string(), value)
            .is_some()
        {
            return Err(entry.key_span.fault(
                FileFault::Key,
                format!("`{}` is given twice", shortened(&entry.key)),
            ));
        }
    }
    Ok(layout)
}

pub(super) fn locate(source: &Source, error: &CheckError) -> Fault {
    let span = parse(source).ok().and_then(|root| match error {
        CheckError::Placement { index, .. } => Some(
            root.entry("placements")?
                .node
                .one_or_many()
                .get(*index)?
                .span,
        ),
        CheckError::Unknown { name, .. } => {
            let unknowns = root.entry("unknowns")?;
            Some(unknowns.node.entry(name).unwrap_or(unknowns).key_span)
        }
        _ => None,
    });
    Fault {
        kind: FileFault::Mismatch,
        span,
        cause: error.to_string(),
    }
}

fn parse(source: &Source) -> Result<Node<'_>, Fault> {
    let root = match (source.syntax_by_name(), source.first_character()?) {
        (Some(Syntax::Sheet), _) => rows::parse(&source.text)?,
        (Some(Syntax::Json), _) | (_, '{') | (None, '[') => json::parse(&source.text)?,
        (Some(Syntax::Toml), _) => toml::parse(&source.text)?,
        (None, _) => rows::parse(&source.text)?,
    };
    if let Some(entry) = root
        .entry("container")
        .or(root.entry("object"))
        .or(root.entry("stock"))
        .or(root.entry("rules"))
        && root.entry("placements").is_none()
    {
        return Err(entry.key_span.fault(
            FileFault::Key,
            "this is a problem, but a solution was expected here",
        ));
    }
    Ok(match root.value {
        Value::List(_) => Node::table(root.span, vec![Entry::implied("placements", root)]),
        _ => root,
    })
}

fn container(node: &Node) -> Result<Container, Fault> {
    let fields = Fields::new(node, &[CONTAINER_KEYS])?;
    let stock = fields.required("a container", "stock", Node::text)?;
    Ok(Container::new(stock))
}

fn placement(node: &Node) -> Result<Placement, Fault> {
    let fields = Fields::new(node, &[PLACEMENT_KEYS])?;
    let matrix = |rows: &Node| {
        rows.array("3 rows of 3 numbers", |row| {
            row.array("3 numbers", Node::rational)
        })
    };
    Ok(Placement {
        object: fields
            .required("a placement", "object", Node::text)?
            .to_owned(),
        copy: fields.optional("copy", Node::whole_number)?.unwrap_or(0),
        position: fields.required("a placement", "position", |position| {
            position.each(Node::rational)
        })?,
        angle: fields.optional("angle", Node::rational)?,
        rotation: fields.optional("rotation", matrix)?.map(Box::new),
        variant: fields.optional("variant", Node::whole_number)?,
        start: fields.optional("start", Node::rational)?,
        mirrored: fields.optional("mirrored", Node::truth)?.unwrap_or(false),
        container: fields.optional("container", Node::whole_number)?,
    })
}
