//! Tables as spreadsheets save them: any usual separator, a title above the header, empty rows.

mod cell;
mod length;
pub(super) mod name;
mod number;
mod record;

use std::collections::HashSet;

pub(super) use cell::Cell;
use geost_drawing::Unit;
use geost_shape::limits::OBJECTS;
use number::Marks;
pub(super) use record::Field;
use record::Records;

use super::document::{refuse_too_many_values, too_long, unknown_word};
use super::error::{Fault, FileFault, Span, shortened};

/// How many lines that are not empty may stand above the header.
const TITLE_LINES: usize = 100;

/// Columns whose cells are no numbers, whatever they look like.
const TEXT_COLUMNS: [&str; 6] = ["name", "object", "inside", "file", "material", "thickness"];

#[derive(Clone)]
pub(super) struct Column {
    /// One of the known columns, or the prefix of a family of them.
    pub key: &'static str,
    /// What follows the prefix.
    pub suffix: String,
    /// The unit that its heading states.
    pub unit: Option<Unit>,
}

pub(super) enum Heading {
    Known(Column),
    Blank,
    /// The user's own notes.
    Remark,
}

pub(super) struct Sheet<'t> {
    text: &'t str,
    header_start: usize,
    separator: u8,
    headings: Vec<Heading>,
    marks: Marks,
}

impl<'t> Sheet<'t> {
    /// Finds the header. A column is one of `known`, or starts with `prefix`.
    pub(super) fn new(
        text: &'t str,
        known: &[&'static str],
        prefix: Option<&'static str>,
    ) -> Result<Self, Fault> {
        let column =
            |heading: &str| match known.iter().find(|key| key.eq_ignore_ascii_case(heading)) {
                Some(key) => Some(Column {
                    key,
                    suffix: String::new(),
                    unit: None,
                }),
                None => {
                    let (start, suffix) = heading.split_at_checked(prefix?.len())?;
                    let key = prefix.filter(|prefix| prefix.eq_ignore_ascii_case(start))?;
                    Some(Column {
                        key,
                        suffix: name::decode(suffix.into()).into_owned(),
                        unit: None,
                    })
                }
            };
        let mut seen = HashSet::new();
        let heading = |field: &Field| match column(&field.text) {
            Some(column) if seen.insert((column.key, column.suffix.clone())) => {
                Ok(Heading::Known(column))
            }
            Some(_) => Err(field.span.fault(
                FileFault::Key,
                format!("the column `{}` is given twice", shortened(&field.text)),
            )),
            None if field.text.is_empty() => Ok(Heading::Blank),
            None if is_remark(&field.text) => Ok(Heading::Remark),
            None => {
                let cause = unknown_word("column", &field.text, known)
                    + " (a column whose name starts with # is ignored)";
                Err(field.span.fault(FileFault::Key, cause))
            }
        };
        let weight = |heading: &str| usize::from(column(heading).is_some());
        Self::with_headings(text, &known[..4], weight, |fields| {
            fields.iter().map(heading).collect()
        })
    }

    /// Takes the line whose headings weigh the most for the header, and has `read` judge them.
    pub(super) fn with_headings(
        text: &'t str,
        examples: &[&str],
        weight: impl Fn(&str) -> usize,
        read: impl FnOnce(&[Field]) -> Result<Vec<Heading>, Fault>,
    ) -> Result<Self, Fault> {
        let Some((header_start, separator)) = find_header(text, weight) else {
            let cause = format!(
                "found no header row; it names columns such as {}",
                examples.join(", ")
            );
            return Err(Span::default().fault(FileFault::Syntax, cause));
        };
        refuse_too_many_values(text, &[separator, b'\n'])?;
        let headings = read(
            &Records::new(text, header_start, separator)
                .next()?
                .unwrap_or_default(),
        )?;
        let mut sheet = Self {
            text,
            header_start,
            separator,
            headings,
            marks: Marks::new(separator),
        };
        let mut marks = sheet.marks;
        sheet.for_each_row(|_, cells| {
            let numbers = cells
                .iter()
                .filter(|cell| !TEXT_COLUMNS.contains(&cell.column.key));
            numbers.for_each(|cell| marks.observe(length::split_unit(&cell.field.text).0));
            Ok(())
        })?;
        sheet.marks = marks;
        Ok(sheet)
    }

    pub(super) fn has_column(&self, key: &str) -> bool {
        self.headings
            .iter()
            .any(|heading| matches!(heading, Heading::Known(column) if column.key == key))
    }

    /// Visits the filled cells of each row that has any.
    pub(super) fn for_each_row(
        &self,
        mut visit: impl FnMut(Span, &[Cell<'_, 't>]) -> Result<(), Fault>,
    ) -> Result<(), Fault> {
        let mut records = Records::new(self.text, self.header_start, self.separator);
        records.next()?;
        let mut rows = 0;
        while let Some(fields) = records.next()? {
            let (Some(first), Some(last)) = (fields.first(), fields.last()) else {
                continue;
            };
            let span = Span::from(first.span.range().start..last.span.range().end);
            if first.text.starts_with('#') && fields[1..].iter().all(|field| field.text.is_empty())
            {
                continue;
            }
            let cells = self.cells(fields)?;
            rows += usize::from(!cells.is_empty());
            if rows > OBJECTS {
                return Err(too_long(span));
            }
            if !cells.is_empty() {
                visit(span, &cells)?;
            }
        }
        Ok(())
    }

    fn cells(&self, fields: Vec<Field<'t>>) -> Result<Vec<Cell<'_, 't>>, Fault> {
        if self.separator == b',' && fields.len() > self.headings.len() {
            let is_digits = |field: &Field| number::is_digits(field.text.trim_start_matches('-'));
            if let Some(pair) = fields.windows(2).find(|pair| pair.iter().all(is_digits)) {
                let cause = "this row has more cells than the header; if it has a decimal comma, write 1.5 for 1,5";
                return Err(
                    Span::from(pair[0].span.range().start..pair[1].span.range().end)
                        .fault(FileFault::Syntax, cause),
                );
            }
        }
        let mut cells = Vec::new();
        for (index, field) in fields
            .into_iter()
            .enumerate()
            .filter(|(_, field)| !field.text.is_empty())
        {
            match self.headings.get(index) {
                Some(Heading::Known(column)) => cells.push(Cell {
                    column,
                    field,
                    marks: self.marks,
                }),
                Some(Heading::Remark) => {}
                _ => {
                    return Err(field
                        .span
                        .fault(FileFault::Syntax, "this cell has no column name above it"));
                }
            }
        }
        Ok(cells)
    }
}

pub(super) fn is_remark(heading: &str) -> bool {
    let singular = heading.trim_end_matches(['s', 'S']);
    heading.starts_with('#')
        || ["remark", "note", "comment", "description"]
            .iter()
            .any(|word| word.eq_ignore_ascii_case(singular))
}

/// The line and the separator whose headings weigh the most, the earliest among equals.
pub(super) fn find_header(text: &str, weight: impl Fn(&str) -> usize) -> Option<(usize, u8)> {
    let starts = std::iter::once(0).chain(text.match_indices('\n').map(|(at, _)| at + 1));
    let lines = starts.zip(text.split('\n'));
    let lines = lines
        .filter(|(_, line)| line.contains(char::is_alphabetic))
        .take(TITLE_LINES + 1);
    let mut best = (0, None);
    for (start, line) in lines {
        for separator in *b",;\t|" {
            let headings = line
                .split(char::from(separator))
                .map(|heading| heading.trim().trim_matches('"').trim());
            let known = headings.map(&weight).sum();
            if known > best.0 {
                best = (known, Some((start, separator)));
            }
        }
    }
    best.1
}

/// The exact text of a length that stands alone, in `unit`.
pub(super) fn length_in(text: &str, unit: Unit) -> Option<String> {
    let (sign, size) = text
        .strip_prefix('-')
        .map_or(("", text), |size| ("-", size));
    let length = length::read(size, Marks::new(b','), unit, unit)?.ok()?;
    Some(sign.to_owned() + &geost_shape::exact_text(&length))
}

/// The lengths in `600 x 400 mm`, where a unit at the end serves those that have none.
pub(super) fn sides(text: &str) -> Vec<String> {
    let (_, last) = length::split_unit(text.trim());
    let with_unit = |side: &str| match (length::split_unit(side.trim()), last) {
        ((number, None), Some(unit)) => format!("{number} {unit}"),
        _ => side.trim().to_owned(),
    };
    text.split(['x', 'X', '×', '*']).map(with_unit).collect()
}
