//! Tables as spreadsheets save them: any usual separator, a title above the header, empty rows.

mod cell;
pub(super) mod name;
mod number;
mod record;

use std::collections::HashSet;

pub(super) use cell::Cell;
use geost_shape::limits::OBJECTS;
use number::Marks;
use record::{Field, Records};

use super::document::{refuse_too_many_values, too_long, unknown_word};
use super::error::{Fault, FileFault, Span, shortened};

/// How many lines that are not empty may stand above the header.
const TITLE_LINES: usize = 100;

/// Columns whose cells are no numbers, whatever they look like.
const TEXT_COLUMNS: [&str; 3] = ["name", "object", "inside"];

pub(super) struct Column {
    /// One of the known columns, or the prefix of a family of them.
    pub key: &'static str,
    /// What follows the prefix.
    pub suffix: String,
}

enum Heading {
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
                }),
                None => {
                    let (start, suffix) = heading.split_at_checked(prefix?.len())?;
                    let key = prefix.filter(|prefix| prefix.eq_ignore_ascii_case(start))?;
                    Some(Column {
                        key,
                        suffix: name::decode(suffix.into()).into_owned(),
                    })
                }
            };
        let Some((header_start, separator)) =
            find_header(text, |heading| column(heading).is_some())
        else {
            let cause = format!(
                "found no header row; it names columns such as {}",
                known[..4].join(", ")
            );
            return Err(Span::default().fault(FileFault::Syntax, cause));
        };
        refuse_too_many_values(text, &[separator, b'\n'])?;
        let mut records = Records::new(text, header_start, separator);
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
        let headings = records
            .next()?
            .unwrap_or_default()
            .iter()
            .map(heading)
            .collect::<Result<_, _>>()?;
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
            numbers.for_each(|cell| marks.observe(&cell.field.text));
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

fn is_remark(heading: &str) -> bool {
    let singular = heading.trim_end_matches(['s', 'S']);
    heading.starts_with('#')
        || ["remark", "note", "comment", "description"]
            .iter()
            .any(|word| word.eq_ignore_ascii_case(singular))
}

/// The line and the separator that give the most known columns, the earliest among equals.
fn find_header(text: &str, is_known: impl Fn(&str) -> bool) -> Option<(usize, u8)> {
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
            let known = headings.filter(|heading| is_known(heading)).count();
            if known > best.0 {
                best = (known, Some((start, separator)));
            }
        }
    }
    best.1
}
