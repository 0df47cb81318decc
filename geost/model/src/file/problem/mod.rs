//! A problem file into the model.

mod object;
mod parts_list;
mod place;
#[cfg(test)]
mod schema_tests;
mod shape;
mod stock;

use std::path::PathBuf;

use geost_shape::Step;

use super::document::{Fields, Node, Value, json, toml};
use super::error::{Fault, FileError, FileFault};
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
    "$schema",
];

pub(super) fn read(source: &Source) -> Result<(Problem, Vec<PathBuf>), FileError> {
    let here = |fault| source.error(fault);
    let root = parse(source).and_then(|root| super::peers::restate(root, &mut Vec::new()));
    let root = root.map_err(here)?;
    let fields = Fields::of_file(&root, &[KEYS]).map_err(here)?;
    let mut builder = settings(fields).map_err(here)?;

    let listed = |key| fields.get(key).map_or(&[][..], Node::one_or_many);
    let (list_names, tables): (Vec<_>, Vec<_>) = listed("objects")
        .iter()
        .partition(|node| matches!(node.value, Value::Text(_)));
    let lists = parts_list::open_all(source, &list_names)?;
    let rows = lists
        .iter()
        .map(|(_, list)| parts_list::rows(list).map_err(|fault| list.error(fault)));
    let rows = rows.collect::<Result<Vec<_>, _>>()?;

    let own = listed("object")
        .iter()
        .chain(tables)
        .map(|node| (source, node));
    let from_lists = lists
        .iter()
        .zip(&rows)
        .flat_map(|((_, list), rows)| rows.iter().map(move |row| (list, row)));
    let objects: Vec<_> = own.chain(from_lists).collect();
    for (index, (file, node)) in objects.iter().enumerate() {
        builder = builder.object(object::read(node, index).map_err(|fault| file.error(fault))?);
    }

    let problem = builder.build().map_err(|error| match error.place.steps() {
        [Step::Key(key), Step::Index(index), steps @ ..]
            if key == "object" && *index < objects.len() =>
        {
            let (file, node) = objects[*index];
            file.error(place::in_object(node, *index, steps, &error))
        }
        _ => here(place::in_file(&root, &error)),
    })?;
    Ok((
        problem,
        lists.iter().map(|(path, _)| path.clone()).collect(),
    ))
}

fn parse(source: &Source) -> Result<Node<'_>, Fault> {
    match (source.syntax_by_name(), source.first_character()?) {
        (Some(Syntax::Sheet), _) => {
            let cause = "a problem is TOML or JSON; name a parts list in one, as in objects = \"parts.csv\"";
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
