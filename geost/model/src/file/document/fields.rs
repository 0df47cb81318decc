//! A table whose keys have been held against those that it may have.

use geost_shape::nearest;

use super::{Entry, Node};
use crate::file::FORMAT;
use crate::file::error::{Fault, FileFault, shortened};

/// Words that people use for ours, and that spelling alone would not lead to.
const SYNONYMS: [(&str, &[&str]); 13] = [
    ("name", &["part", "item", "label", "id"]),
    (
        "count",
        &["qty", "quantity", "copies", "number", "amount", "n"],
    ),
    ("shape", &["type", "kind", "form"]),
    ("at", &["position", "fixed"]),
    ("position", &["at", "x", "y", "center", "centre"]),
    ("size", &["width", "depth", "side"]),
    ("radius", &["r"]),
    ("points", &["vertices", "corners"]),
    ("clearance", &["gap", "spacing", "kerf"]),
    ("rules", &["constraints"]),
    ("unknowns", &["variables"]),
    ("box", &["square", "cube", "cuboid", "rect"]),
    ("polygon", &["triangle", "hexagon", "outline"]),
];

/// Says that `typed` is no known `noun`, and suggests the nearest or lists them all.
pub(crate) fn unknown_word(noun: &str, typed: &str, known: &[&str]) -> String {
    const MOST_LISTED: usize = 24;
    let synonym = SYNONYMS.iter().find(|(ours, theirs)| {
        known.contains(ours)
            && theirs
                .iter()
                .any(|word| word.eq_ignore_ascii_case(typed.trim()))
    });
    let advice = match synonym
        .map(|(ours, _)| *ours)
        .or_else(|| nearest(typed, known.iter().copied()))
    {
        Some(word) => format!("did you mean `{word}`?"),
        None if known.len() > MOST_LISTED => {
            format!("expected one of {}, …", known[..MOST_LISTED].join(", "))
        }
        None => format!("expected one of {}", known.join(", ")),
    };
    format!("unknown {noun} `{}`; {advice}", shortened(typed))
}

#[derive(Clone, Copy)]
pub(crate) struct Fields<'n, 't> {
    pub node: &'n Node<'t>,
}

impl<'n, 't> Fields<'n, 't> {
    /// Refuses anything but a table with each key known and given once.
    pub(crate) fn new(node: &'n Node<'t>, known: &[&[&str]]) -> Result<Self, Fault> {
        let entries = node.entries()?;
        for (index, entry) in entries.iter().enumerate() {
            let cause = match known
                .iter()
                .copied()
                .flatten()
                .find(|key| entry.has_key(key))
            {
                None => unknown_word("key", &entry.key, &known.concat()),
                Some(key) if entries[..index].iter().any(|earlier| earlier.has_key(key)) => {
                    format!("`{key}` is given twice (letter case does not count)")
                }
                Some(_) => continue,
            };
            return Err(entry.key_span.fault(FileFault::Key, cause));
        }
        Ok(Self { node })
    }

    /// The top of a file. Its `format` is judged first, since a newer one may have new keys.
    pub(crate) fn of_file(root: &'n Node<'t>, known: &[&[&str]]) -> Result<Self, Fault> {
        Self { node: root }.optional("format", |node| match node.whole_number()? {
            FORMAT => Ok(()),
            other => Err(node.fault(format!(
                "this release of geost reads format {FORMAT}, not {other}"
            ))),
        })?;
        Self::new(root, known)
    }

    pub(crate) fn get(self, key: &str) -> Option<&'n Node<'t>> {
        self.node.entry(key).map(|entry| &entry.node)
    }

    pub(crate) fn optional<T>(
        self,
        key: &str,
        read: impl FnOnce(&'n Node<'t>) -> Result<T, Fault>,
    ) -> Result<Option<T>, Fault> {
        self.get(key)
            .map(read)
            .transpose()
            .map_err(|fault| fault.under(key))
    }

    /// `owner` is what needs the key, as in "a box".
    pub(crate) fn required<T>(
        self,
        owner: &str,
        key: &str,
        read: impl FnOnce(&'n Node<'t>) -> Result<T, Fault>,
    ) -> Result<T, Fault> {
        self.optional(key, read)?
            .ok_or_else(|| self.missing(format!("{owner} needs `{key}`")))
    }

    pub(crate) fn missing(self, cause: impl Into<String>) -> Fault {
        self.node.span.fault(FileFault::Key, cause)
    }

    /// The first of these keys that is given.
    pub(crate) fn any_of<'k>(
        self,
        keys: impl IntoIterator<Item = &'k &'k str>,
    ) -> Option<(&'k str, &'n Entry<'t>)> {
        keys.into_iter()
            .find_map(|key| Some((*key, self.node.entry(key)?)))
    }

    /// Refuses two of these keys together.
    pub(crate) fn at_most_one_of(self, keys: &[&str]) -> Result<(), Fault> {
        let mut remaining = keys.iter();
        match (self.any_of(&mut remaining), self.any_of(remaining)) {
            (Some((first, _)), Some((second, entry))) => Err(entry.key_span.fault(
                FileFault::Key,
                format!("give `{first}` or `{second}`, not both"),
            )),
            _ => Ok(()),
        }
    }
}
