//! The records of a sheet, with the place of each field.

use std::borrow::Cow;

use geost_shape::limits::OBJECTS;

use crate::file::document::too_long;
use crate::file::error::{Fault, FileFault, Span};

pub(crate) struct Field<'t> {
    /// Without the space around it.
    pub text: Cow<'t, str>,
    pub span: Span,
}

pub(super) struct Records<'t> {
    text: &'t str,
    start: usize,
    reader: csv::Reader<&'t [u8]>,
    record: csv::StringRecord,
}

impl<'t> Records<'t> {
    /// Reads `text` from the byte `start`.
    pub(super) fn new(text: &'t str, start: usize, separator: u8) -> Self {
        // The reader would drop a byte-order mark without counting it.
        let start = text.len() - text[start..].trim_start_matches('\u{feff}').len();
        let mut builder = csv::ReaderBuilder::new();
        let reader = builder
            .has_headers(false)
            .flexible(true)
            .delimiter(separator)
            .from_reader(&text.as_bytes()[start..]);
        Self {
            text,
            start,
            reader,
            record: csv::StringRecord::new(),
        }
    }

    pub(super) fn next(&mut self) -> Result<Option<Vec<Field<'t>>>, Fault> {
        let mut at = self.start + self.reader.position().byte() as usize;
        at += self.text.as_bytes()[at..]
            .iter()
            .take_while(|&&byte| byte == b'\n')
            .count();
        let read = self.reader.read_record(&mut self.record);
        if !read.map_err(|error| Span::from(at..at).fault(FileFault::Syntax, error.to_string()))? {
            return Ok(None);
        }
        if self.record.len() > OBJECTS {
            return Err(too_long((at..at).into()));
        }
        let mut fields = Vec::with_capacity(self.record.len());
        for text in &self.record {
            let (field, length) = locate(self.text.get(at..).unwrap_or_default(), text, at)?;
            fields.push(field);
            at += length + 1;
        }
        Ok(Some(fields))
    }
}

/// Finds a field at the start of `rest`, and its length there. The `csv` crate forgives a stray
/// quote, which would swallow the rows that follow.
fn locate<'t>(rest: &'t str, text: &str, at: usize) -> Result<(Field<'t>, usize), Fault> {
    let Some(inside) = rest.strip_prefix('"') else {
        let raw = rest.get(..text.len()).unwrap_or_default();
        let start = at + raw.len() - raw.trim_start().len();
        let span = (start..start + raw.trim().len()).into();
        // Quotes after a space, as in `a, "b"`, are quotes all the same.
        let unquoted = raw
            .trim()
            .strip_prefix('"')
            .and_then(|rest| rest.strip_suffix('"'));
        return Ok((
            Field {
                text: unquoted.unwrap_or(raw).trim().into(),
                span,
            },
            raw.len(),
        ));
    };
    let closed = [text, text.trim_end()].into_iter().find_map(|content| {
        let escaped = content.replace('"', "\"\"");
        let is_closed = inside.strip_prefix(&escaped)?.starts_with('"');
        is_closed.then_some((escaped.len(), text.len() - content.len()))
    });
    let Some((quoted, padding)) = closed else {
        return Err(Span::from(at..at + 1).fault(
            FileFault::Syntax,
            "this quote is not closed at the end of its cell",
        ));
    };
    let text = if text.contains('"') {
        text.trim().to_owned().into()
    } else {
        inside[..quoted].trim().into()
    };
    Ok((
        Field {
            text,
            span: (at..at + quoted + 2).into(),
        },
        quoted + 2 + padding,
    ))
}
