//! Reads a cell as the type that its column asks for.

use std::borrow::Cow;

use geost_drawing::Unit;
use geost_shape::exact_text;

use super::number::{Marks, ambiguous, mark_of};
use super::record::Field;
use super::{Column, length, name, sides};
use crate::file::document::{Node, Value, json, toml};
use crate::file::error::{Fault, FileFault};

/// A cell that is not empty.
pub(crate) struct Cell<'s, 't> {
    pub column: &'s Column,
    pub(super) field: Field<'t>,
    pub(super) marks: Marks,
}

impl<'t> Cell<'_, 't> {
    fn node(&self, text: Cow<'t, str>) -> Node<'t> {
        Node {
            span: self.field.span,
            value: Value::Text(text),
        }
    }

    fn fault(&self, cause: impl Into<String>) -> Fault {
        self.field.span.fault(FileFault::Value, cause)
    }

    fn is_structure(&self) -> bool {
        self.field.text.starts_with(['[', '{'])
    }

    pub(crate) fn is_word(&self) -> bool {
        self.field.text.chars().all(char::is_alphabetic)
    }

    pub(crate) fn text(&self) -> Node<'t> {
        self.node(self.field.text.clone())
    }

    pub(crate) fn name(&self) -> Node<'t> {
        self.node(name::decode(self.field.text.clone()))
    }

    fn number_from(&self, text: Cow<'t, str>) -> Result<Node<'t>, Fault> {
        // An apostrophe keeps a spreadsheet from taking `1/3` for a date.
        let text = text
            .strip_prefix('\'')
            .map(|rest| rest.to_owned().into())
            .unwrap_or(text);
        Ok(self.node(self.marks.read(text).map_err(|cause| self.fault(cause))?))
    }

    /// `1,000` is more likely a thousand than one, whatever the sheet's decimal mark.
    pub(crate) fn whole_number(&self) -> Result<Node<'t>, Fault> {
        let bare = self
            .field
            .text
            .trim_end_matches("pcs")
            .trim_end_matches("pc")
            .trim_end_matches(['x', '×']);
        if bare.len() < self.field.text.len() && super::number::is_digits(bare.trim()) {
            return Ok(self.node(bare.trim().to_owned().into()));
        }
        match mark_of(&self.field.text) {
            Some((_, true)) => Err(self.fault(ambiguous(&self.field.text))),
            _ => self.number_from(self.field.text.clone()),
        }
    }

    /// A number, an expression, or a list or table written as in a problem file.
    pub(crate) fn number_or_structure(&self) -> Result<Node<'t>, Fault> {
        if !self.is_structure() {
            return self.number_from(self.field.text.clone());
        }
        let text = &self.field.text;
        let parsed = toml::parse_value(text).or_else(|fault| json::parse(text).map_err(|_| fault));
        let span = self.field.span;
        Ok(parsed
            .map_err(|fault| Fault {
                span: Some(span),
                ..fault
            })?
            .moved_to(span))
    }

    /// Whether it or its column states a unit.
    fn has_unit(&self) -> bool {
        self.column.unit.is_some() || length::split_unit(&self.field.text).1.is_some()
    }

    /// Whether nothing in it or in its heading tells its unit.
    pub(crate) fn is_bare(&self) -> bool {
        !self.has_unit() && length::feet_and_inches(&self.field.text).is_none()
    }

    /// Whether [`Self::lengths`] takes what looks like `23 5/8 x 12` for three numbers.
    pub(crate) fn splits_fraction(&self) -> bool {
        let sides = sides(&self.field.text);
        let is_mixed = |side: &String| side.contains(' ') && side.contains('/');
        !self.has_unit() && sides.len() > 1 && sides.iter().any(is_mixed)
    }

    fn length_from(&self, text: &str, unit: Unit) -> Option<Result<Node<'t>, Fault>> {
        let length = length::read(text, self.marks, self.column.unit.unwrap_or(unit), unit)?;
        Some(
            length
                .map(|length| self.node(exact_text(&length).into()))
                .map_err(|cause| self.fault(cause)),
        )
    }

    fn no_length(&self) -> Fault {
        self.fault("expected a length such as 600, 600 mm or 23 5/8 in")
    }

    /// A length in `unit`, or any expression if no unit is stated.
    pub(crate) fn length(&self, unit: Unit) -> Result<Node<'t>, Fault> {
        match self.length_from(&self.field.text, unit) {
            Some(length) => length,
            None if self.column.unit.is_some_and(|own| own != unit) => Err(self.no_length()),
            None => self.number_or_structure(),
        }
    }

    /// Lengths in `unit`, as in `600 x 400 mm`, or any list if no unit is stated.
    pub(crate) fn lengths(&self, unit: Unit) -> Result<Node<'t>, Fault> {
        if !self.has_unit() {
            return self.list();
        }
        let side = |side: &String| {
            self.length_from(side, unit)
                .unwrap_or_else(|| Err(self.no_length()))
        };
        let sides = sides(&self.field.text)
            .iter()
            .map(side)
            .collect::<Result<Vec<_>, _>>()?;
        Ok(Node::list(self.field.span, sides))
    }

    /// A list in brackets, or numbers set apart as in `2 x 3`, `2; 3`, `2, 3` or `2 3`.
    pub(crate) fn list(&self) -> Result<Node<'t>, Fault> {
        if self.is_structure() {
            return self.number_or_structure();
        }
        let text = &self.field.text;
        if text.contains(|character: char| {
            !character.is_ascii_digit() && !"eExX×;|,. +-−/".contains(character)
        }) {
            return Err(self.fault("expected numbers such as 2 x 3, or a list in square brackets"));
        }
        let spaced = text
            .replace(", ", " ")
            .replace([';', '|', 'x', 'X', '×'], " ");
        let items: Vec<_> = match spaced.split_whitespace().collect::<Vec<_>>() {
            items if items.len() > 1 => items,
            _ if matches!(mark_of(text), Some((',', _))) => {
                return Err(self.fault("this may be two numbers or one with a decimal comma; write a list, as in [1, 5] or [1.5]"));
            }
            _ => text.split(',').collect(),
        };
        let items = items
            .into_iter()
            .map(|item| self.number_from(item.to_owned().into()));
        Ok(Node::list(
            self.field.span,
            items.collect::<Result<Vec<_>, _>>()?,
        ))
    }
}
