//! The tree of a problem, as TOML or JSON.

use geost_expr::parse_decimal;
use geost_shape::exact_text;

use super::{Entry, Node, Value};
use crate::file::escape::json_string;

/// Keys whose values are text, even if they look like numbers.
const TEXT_KEYS: [&str; 5] = ["name", "file", "from", "layers", "engrave"];

/// A list that would make a line longer than this gets a line for each item.
const WIDTH: usize = 100;

#[derive(Clone, Copy, PartialEq)]
enum Syntax {
    Toml,
    Json,
}

fn given<'n, 't>(node: &'n Node<'t>) -> impl Iterator<Item = &'n Entry<'t>> {
    let entries = node.entries().unwrap_or_default().iter();
    entries.filter(|entry| !matches!(entry.node.value, Value::Null))
}

pub(crate) fn to_toml(root: &Node) -> String {
    let is_tables = |entry: &&Entry| matches!(&entry.node.value, Value::List(items) if !items.is_empty() && items.iter().all(|item| item.entries().is_ok()));
    let line = |entry: &Entry| pair(entry, Syntax::Toml, Some(0)) + "\n";
    let (lists, plain): (Vec<_>, Vec<_>) = given(root).partition(is_tables);
    let mut text: String = plain.into_iter().map(line).collect();
    for list in lists {
        for table in list.node.one_or_many() {
            text += &format!("\n[[{}]]\n", key(&list.key, Syntax::Toml));
            text.extend(given(table).map(line));
        }
    }
    text
}

pub(crate) fn to_json(root: &Node) -> String {
    value(root, false, Syntax::Json, Some(0)) + "\n"
}

/// In one line, to compare it with another.
pub(crate) fn to_line(node: &Node) -> String {
    value(node, false, Syntax::Json, None)
}

fn key(key: &str, syntax: Syntax) -> String {
    let is_bare = !key.is_empty()
        && key
            .bytes()
            .all(|byte| byte.is_ascii_alphanumeric() || byte == b'_');
    if is_bare && syntax == Syntax::Toml {
        key.to_owned()
    } else {
        json_string(key)
    }
}

fn pair(entry: &Entry, syntax: Syntax, depth: Option<usize>) -> String {
    let is_text = TEXT_KEYS.iter().any(|key| entry.has_key(key));
    let mark = if syntax == Syntax::Toml { " = " } else { ": " };
    key(&entry.key, syntax) + mark + &value(&entry.node, is_text, syntax, depth)
}

/// Without a `depth`, it stays in one line.
fn value(node: &Node, is_text: bool, syntax: Syntax, depth: Option<usize>) -> String {
    let deeper = depth.map(|depth| depth + 1);
    match &node.value {
        Value::Null => "null".to_owned(),
        Value::Boolean(truth) => truth.to_string(),
        Value::Number(text) | Value::Text(text) => {
            let number = parse_decimal(text).ok().filter(|_| !is_text);
            number.map_or_else(|| json_string(text), |number| exact_text(&number))
        }
        Value::List(items) => {
            let items = items
                .iter()
                .map(|item| value(item, is_text, syntax, deeper));
            enclosed(["[", "]"], items.collect(), depth)
        }
        // TOML allows no line break between the keys of an inline table.
        Value::Table(_) if syntax == Syntax::Toml => {
            let pairs = given(node).map(|entry| pair(entry, syntax, depth));
            enclosed(["{ ", " }"], pairs.collect(), None)
        }
        Value::Table(_) => {
            let pairs = given(node).map(|entry| pair(entry, syntax, deeper));
            enclosed(["{", "}"], pairs.collect(), depth)
        }
    }
}

fn enclosed([open, close]: [&str; 2], items: Vec<String>, depth: Option<usize>) -> String {
    let length: usize = items.iter().map(|item| item.len() + 2).sum();
    match depth
        .filter(|_| length > WIDTH)
        .map(|depth| "  ".repeat(depth))
    {
        Some(indent) => format!(
            "{open}\n{indent}  {}\n{indent}{close}",
            items.join(&format!(",\n{indent}  "))
        ),
        None => format!("{open}{}{close}", items.join(", ")),
    }
}
