//! One tree for TOML, JSON and CSV, which keeps the text of numbers and the place of everything.

mod build;
mod fields;
mod hints;
pub(super) mod json;
pub(super) mod toml;
mod values;
pub(super) mod write;

use std::borrow::Cow;

pub(super) use fields::{Fields, unknown_word};
use geost_shape::limits::{FILE_NESTING, FILE_VALUES, OBJECTS};

use super::error::{Fault, FileFault, Span};

#[derive(Clone, Debug)]
pub(super) struct Node<'t> {
    pub span: Span,
    pub value: Value<'t>,
}

#[derive(Clone, Debug)]
pub(super) enum Value<'t> {
    /// The same as leaving the key out.
    Null,
    Boolean(bool),
    Number(Cow<'t, str>),
    /// Borrowed when it stands in the file without escapes.
    Text(Cow<'t, str>),
    List(Box<[Node<'t>]>),
    /// In the order of the file, with any repeated keys.
    Table(Box<[Entry<'t>]>),
}

#[derive(Clone, Debug)]
pub(super) struct Entry<'t> {
    pub key: Cow<'t, str>,
    pub key_span: Span,
    pub node: Node<'t>,
}

impl<'t> Entry<'t> {
    /// An entry whose key does not stand beside its value, as in a sheet.
    pub(super) fn implied(key: impl Into<Cow<'t, str>>, node: Node<'t>) -> Self {
        Self {
            key: key.into(),
            key_span: node.span,
            node,
        }
    }

    /// Keys match in any letter case.
    pub(super) fn has_key(&self, key: &str) -> bool {
        self.key.trim().eq_ignore_ascii_case(key)
    }
}

impl<'t> Node<'t> {
    pub(super) fn list(span: Span, items: impl IntoIterator<Item = Self>) -> Self {
        Self {
            span,
            value: Value::List(items.into_iter().collect()),
        }
    }

    pub(super) fn table(span: Span, entries: Vec<Entry<'t>>) -> Self {
        Self {
            span,
            value: Value::Table(entries.into()),
        }
    }

    /// The entry with this key, preferring the same letter case.
    pub(super) fn entry(&self, key: &str) -> Option<&Entry<'t>> {
        let Value::Table(entries) = &self.value else {
            return None;
        };
        let given = || {
            entries
                .iter()
                .filter(|entry| !matches!(entry.node.value, Value::Null))
        };
        given()
            .find(|entry| entry.key == key)
            .or_else(|| given().find(|entry| entry.has_key(key)))
    }

    /// A copy that owns its text and stands wholly at `span`.
    pub(super) fn moved_to(&self, span: Span) -> Node<'static> {
        let value = match &self.value {
            Value::Null => Value::Null,
            Value::Boolean(truth) => Value::Boolean(*truth),
            Value::Number(text) => Value::Number(text.to_string().into()),
            Value::Text(text) => Value::Text(text.to_string().into()),
            Value::List(items) => {
                Value::List(items.iter().map(|item| item.moved_to(span)).collect())
            }
            Value::Table(entries) => {
                let moved = |entry: &Entry| {
                    Entry::implied(entry.key.to_string(), entry.node.moved_to(span))
                };
                Value::Table(entries.iter().map(moved).collect())
            }
        };
        Node { span, value }
    }
}

fn refuse_depth(depth: usize, span: Span) -> Result<(), Fault> {
    if depth < FILE_NESTING {
        Ok(())
    } else {
        Err(too_deep(span))
    }
}

fn too_deep(span: Span) -> Fault {
    let cause = format!("lists and tables nest deeper than the limit of {FILE_NESTING} levels");
    span.fault(FileFault::Limit, cause)
}

/// No list has a use for more entries than there can be objects.
pub(super) fn too_long(span: Span) -> Fault {
    span.fault(
        FileFault::Limit,
        format!("more than the limit of {OBJECTS} entries"),
    )
}

/// Counts separators, so that a tree too large for memory is never begun.
pub(super) fn refuse_too_many_values(text: &str, separators: &[u8]) -> Result<(), Fault> {
    if text.len() <= FILE_VALUES
        || text
            .bytes()
            .filter(|byte| separators.contains(byte))
            .count()
            <= FILE_VALUES
    {
        return Ok(());
    }
    let cause = format!("the file holds more than the limit of {FILE_VALUES} values");
    Err(Fault::of_whole_file(FileFault::Limit, cause))
}
