//! Finds the place in a file that a fault of the model speaks of.

use geost_shape::{ModelError, Step};

use crate::file::document::{Node, Value};
use crate::file::error::{Fault, FileFault, shortened};

/// Keys of which a file gives one, and the model may name another.
const ALTERNATIVES: [&[&str]; 4] = [
    &["radius", "diameter"],
    &["rotate", "angle", "rotation"],
    &["minimize", "maximize"],
    &["object", "objects"],
];

pub(super) fn in_file(root: &Node, error: &ModelError) -> Fault {
    let fault = describe(root, String::new(), error.place.steps(), error);
    Fault {
        span: fault.span.filter(|span| *span != root.span),
        ..fault
    }
}

/// `steps` lead on from the object.
pub(super) fn in_object(object: &Node, index: usize, steps: &[Step], error: &ModelError) -> Fault {
    let name = object
        .entry("name")
        .and_then(|entry| entry.node.text().ok());
    let name = name.map_or_else(|| super::object::default_name(index), shortened);
    describe(object, name, steps, error)
}

/// Follows `steps` as far as the file goes, and spells them as the file does.
fn describe(mut node: &Node, mut path: String, steps: &[Step], error: &ModelError) -> Fault {
    let mut is_lost = false;
    for step in steps {
        let next = match step {
            Step::Key(key) => {
                let others = ALTERNATIVES
                    .iter()
                    .find(|keys| keys.contains(&key.as_str()));
                let mut spellings = [key.as_str()]
                    .into_iter()
                    .chain(others.into_iter().copied().flatten().copied());
                let found = spellings.find_map(|key| Some((key, &node.entry(key)?.node)));
                path += if path.is_empty() { "" } else { "." };
                path += &shortened(found.map_or(key, |(spelling, _)| spelling));
                found.map(|(_, node)| node)
            }
            Step::Index(index) => match &node.value {
                Value::List(items) => {
                    path += &format!("[{index}]");
                    items.get(*index)
                }
                // A table may stand for a list of one.
                Value::Table(_) if *index == 0 => Some(node),
                _ => None,
            },
        };
        is_lost |= next.is_none();
        node = next.filter(|_| !is_lost).unwrap_or(node);
    }
    let cause = if path.is_empty() {
        error.cause.clone()
    } else {
        format!("{path}: {}", error.cause)
    };
    node.span.fault(FileFault::Model(error.fault), cause)
}
