//! A problem file into the model.

mod drawings;
mod gather;
mod headings;
mod object;
mod parts_list;
mod place;
#[cfg(test)]
mod schema_tests;
mod shape;
mod stock;

pub(super) use drawings::is_drawing;
use drawings::{Drawings, OPTION_KEYS};
use gather::Listed;
use geost_drawing::Role;
use geost_shape::{Shape, Step};

use super::document::{Fields, Node, json, toml};
use super::error::{Fault, FileError, FileFault};
use super::job::{Job, Origin};
use super::source::{Source, Syntax};
use crate::{Problem, ProblemBuilder};

const KEYS: &[&str] = &[
    "format",
    "dimensions",
    "minimize",
    "maximize",
    "clearance",
    "margin",
    "rules",
    "unknowns",
    "container",
    "stock",
    "object",
    "objects",
    "unit",
    "$schema",
];

/// `root` stands in for the source's own text.
pub(super) fn read(source: &Source, root: Option<Node>) -> Result<Job, FileError> {
    let (problem, origin) = gathered(source, root, |root, objects| {
        build(source, root, objects, None)
    })?;
    Ok(Job { problem, origin })
}

/// The tree of the same problem with no reference to another file. It need have no container.
pub(super) fn spelt_out(
    source: &Source,
    root: Option<Node>,
) -> Result<(Node<'static>, Origin), FileError> {
    gathered(source, root, |root, objects| {
        let has_room = root.get("container").or(root.get("stock")).is_some() || objects.is_empty();
        build(source, root, objects, (!has_room).then(|| Shape::ball(1)))?;
        let objects = objects
            .iter()
            .map(|object| object.node.moved_to(root.span))
            .collect();
        let settings = root
            .clone()
            .without(&["object", "objects"])
            .without(OPTION_KEYS);
        Ok(settings.moved_to(root.span).with_list("object", objects))
    })
}

/// Reads the files that a problem names, and hands `finish` its tree and all its objects.
fn gathered<T>(
    source: &Source,
    root: Option<Node>,
    finish: impl FnOnce(&Node, &[Listed]) -> Result<T, FileError>,
) -> Result<(T, Origin), FileError> {
    let (here, mut notes) = (|fault| source.error(fault), Vec::new());
    let root = root
        .map_or_else(|| super::peers::restate(parse(source)?, &mut notes), Ok)
        .map_err(here)?;
    Fields::of_file(&root, &[KEYS, OPTION_KEYS]).map_err(here)?;
    let mut drawings = Drawings::new(&root).map_err(here)?;
    drawings.origin.note(source.name(), notes);
    let root = with_drawn_sheets(source, root, &mut drawings)?;
    let references = gather::references(source, &root, &mut drawings)?;
    let objects = gather::objects(source, &root, &references, &mut drawings)?;
    Ok((finish(&root, &objects)?, drawings.origin))
}

fn with_drawn_sheets<'t>(
    source: &Source,
    mut root: Node<'t>,
    drawings: &mut Drawings,
) -> Result<Node<'t>, FileError> {
    for key in ["container", "stock"] {
        let Some(given) = root.get(key).filter(|given| {
            given
                .one_or_many()
                .iter()
                .any(|one| one.get("file").is_some())
        }) else {
            continue;
        };
        let mut tables = given.one_or_many().to_vec();
        for (index, table) in tables.iter_mut().enumerate() {
            if let Some((drawn, parts)) = drawings.resolve(source, table, Role::Container)? {
                drawings
                    .origin
                    .sheets
                    .insert(index, parts[0].artwork.clone());
                *table = drawn;
            }
        }
        let node = if given.entries().is_ok() {
            tables.swap_remove(0)
        } else {
            Node::list(given.span, tables)
        };
        root = root.with(key, node);
    }
    Ok(root)
}

fn build(
    source: &Source,
    root: &Node,
    objects: &[Listed],
    container: Option<Shape>,
) -> Result<Problem, FileError> {
    let mut builder = settings(Fields { node: root }).map_err(|fault| source.error(fault))?;
    if let Some(container) = container {
        builder = builder.container(container);
    }
    for (index, Listed { file, node }) in objects.iter().enumerate() {
        builder = builder.object(object::read(node, index).map_err(|fault| file.error(fault))?);
    }
    builder.build().map_err(|error| match error.place.steps() {
        [Step::Key(key), Step::Index(index), steps @ ..]
            if key == "object" && *index < objects.len() =>
        {
            let Listed { file, node } = &objects[*index];
            file.error(place::in_object(node, *index, steps, &error))
        }
        _ => source.error(place::in_file(root, &error)),
    })
}

fn parse(source: &Source) -> Result<Node<'_>, Fault> {
    match (source.syntax_by_name(), source.first_character()?) {
        (Some(Syntax::Sheet), _) => {
            let cause = "a problem is TOML or JSON; name a parts list in one, as in objects = \"parts.csv\"";
            Err(Fault::of_whole_file(FileFault::Syntax, cause))
        }
        _ if is_drawing(source.name()) => {
            let cause =
                "this is a drawing, not a problem; give it to `geost nest` or `geost import`";
            Err(Fault::of_whole_file(FileFault::Syntax, cause))
        }
        (Some(Syntax::Json), _) | (_, '{') => json::parse(&source.text),
        _ => toml::parse(&source.text),
    }
}

/// Everything but the objects.
fn settings(fields: Fields) -> Result<ProblemBuilder, Fault> {
    let mut builder = objective(fields)?;
    if let Some(dimensions) = fields.optional("dimensions", Node::whole_number)? {
        builder = builder.dimensions(dimensions);
    }
    if let Some(distance) = fields.optional("clearance", Node::expression)? {
        builder = builder.clearance(distance);
    }
    if let Some(distance) = fields.optional("margin", Node::expression)? {
        builder = builder.margin(distance);
    }
    for rule in fields.get("rules").map_or(&[][..], Node::one_or_many) {
        builder = builder.rule(rule.formula().map_err(|fault| fault.under("rules"))?);
    }
    for entry in fields
        .optional("unknowns", Node::entries)?
        .unwrap_or_default()
    {
        refuse_stray_key(&entry.key, &entry.node)
            .map_err(|cause| entry.key_span.fault(FileFault::Key, cause))?;
        let [lower, upper] = entry
            .node
            .range()
            .map_err(|fault| fault.under(&entry.key))?;
        builder = builder.unknown(entry.key.as_ref(), lower, upper);
    }
    if let Some(container) = fields.get("container") {
        builder = builder.container(shape::read_alone(container)?);
    }
    if let Some(kinds) = fields.get("stock") {
        if kinds.one_or_many().is_empty() {
            return Err(kinds.fault("stock: list at least one kind"));
        }
        for (index, kind) in kinds.one_or_many().iter().enumerate() {
            builder = builder.stock(stock::read(kind, index)?);
        }
    }
    Ok(builder)
}

/// In TOML, a key of the problem written below `[unknowns]` silently becomes an unknown.
fn refuse_stray_key(key: &str, node: &Node) -> Result<(), String> {
    let is_ours = KEYS.iter().any(|ours| ours.eq_ignore_ascii_case(key));
    if is_ours && node.range().is_err() {
        Err(stray_key(key))
    } else {
        Ok(())
    }
}

fn stray_key(key: &str) -> String {
    format!("`{key}` belongs to the whole problem; in TOML it must stand above the first [table]")
}

/// The keys of an object or a shape, with advice on one that belongs at the top of the file.
fn nested_fields<'n, 't>(node: &'n Node<'t>, known: &[&[&str]]) -> Result<Fields<'n, 't>, Fault> {
    Fields::new(node, known).map_err(|fault| match (Fields { node }).any_of(KEYS) {
        Some((key, entry)) => entry.key_span.fault(
            FileFault::Key,
            format!("unknown key here: {}", stray_key(key)),
        ),
        None => fault,
    })
}

fn objective(fields: Fields) -> Result<ProblemBuilder, Fault> {
    fields.at_most_one_of(&["minimize", "maximize"])?;
    let builder = Problem::builder();
    if let Some(node) = fields.get("maximize").filter(|node| node.is_word("placed")) {
        if fields
            .get("unknowns")
            .is_some_and(|unknowns| unknowns.entry("placed").is_some())
        {
            return Err(node.fault(
                "`placed` means the value placed, but is also an unknown; rename the unknown",
            ));
        }
        return Ok(builder.maximize_placed());
    }
    Ok(
        match (
            fields.optional("minimize", Node::expression)?,
            fields.optional("maximize", Node::expression)?,
        ) {
            (Some(cost), _) => builder.minimize(cost),
            (_, Some(gain)) => builder.maximize(gain),
            _ => builder,
        },
    )
}
