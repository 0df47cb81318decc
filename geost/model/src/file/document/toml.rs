//! TOML into the tree.

use std::ops::Range;

use geost_shape::limits::{OBJECTS, TOML_SECTION_BYTES};
use toml::Spanned;
use toml::de::{DeTable, DeValue};
use toml_parser::lexer::TokenKind;

use super::hints::{refuse_decimal_commas, syntax_fault};
use super::{Entry, Node, Value, refuse_depth, refuse_too_many_values, too_deep, too_long};
use crate::file::error::{Fault, FileFault, Span};

/// The parser needs some thirty times the memory of its text, so a long run of `[[object]]`
/// tables is given to it in pieces of about this size.
const PIECE_BYTES: usize = 64 << 10;

pub(crate) fn parse(text: &str) -> Result<Node<'_>, Fault> {
    refuse_too_many_values(text, b",=[")?;
    let entries = match parse_in_pieces(text) {
        // A cut may have fallen inside a string, or between the halves of a table.
        Err(fault)
            if fault.kind != FileFault::Limit
                && (PIECE_BYTES..=TOML_SECTION_BYTES).contains(&text.len()) =>
        {
            Piece::whole(text).entries()
        }
        entries => entries,
    };
    Ok(Node::table(Span::default(), entries?))
}

/// Reads one value, such as an inline list.
pub(crate) fn parse_value(text: &str) -> Result<Node<'_>, Fault> {
    let piece = Piece::whole(text);
    piece.refuse_excess()?;
    piece.node(
        DeValue::parse(text).map_err(|error| piece.fault(&error))?,
        0,
    )
}

fn parse_in_pieces(text: &str) -> Result<Vec<Entry<'_>>, Fault> {
    const HEADER: &[u8] = b"[[object]]";
    let starts_object = |at: &usize| {
        text.as_bytes()
            .get(*at..at + HEADER.len())
            .is_some_and(|line| line.eq_ignore_ascii_case(HEADER))
    };
    let mut cuts = text
        .match_indices('\n')
        .map(|(at, _)| at + 1)
        .filter(starts_object);
    if let Some(at) = cuts.clone().nth(OBJECTS) {
        return Err(too_long((at..at + HEADER.len()).into()));
    }
    let (mut entries, mut later_objects) = (Vec::<Entry>::new(), Vec::new());
    let mut objects = None::<usize>;
    let mut start = 0;
    while start < text.len() {
        let end = cuts
            .find(|cut| cut - start >= PIECE_BYTES)
            .unwrap_or(text.len());
        for entry in (Piece {
            text: &text[start..end],
            start,
        })
        .entries()?
        {
            match (objects, entry.node.value) {
                (Some(first), Value::List(items)) if entries[first].key == entry.key => {
                    later_objects.extend(items)
                }
                (_, value) => entries.push(Entry {
                    node: Node {
                        value,
                        ..entry.node
                    },
                    ..entry
                }),
            }
        }
        objects = objects.or_else(|| entries.iter().position(|entry| entry.has_key("object")));
        start = end;
    }
    let mut keys = std::collections::HashSet::new();
    if let Some(repeated) = entries.iter().find(|entry| !keys.insert(&entry.key)) {
        return Err(repeated
            .key_span
            .fault(FileFault::Key, "this table is defined in two places"));
    }
    if let Some(Entry { node, key_span, .. }) = objects.map(|index| &mut entries[index])
        && let Some(later) = later_objects.first()
    {
        // A header cannot add to a list that was written with `=`.
        let is_header = text[..key_span.range().start]
            .trim_end_matches([' ', '\t'])
            .ends_with("[[");
        let (true, Value::List(first)) = (is_header, &mut node.value) else {
            return Err(later.span.fault(FileFault::Key, "`object` is given twice"));
        };
        later_objects.splice(0..0, std::mem::take(first));
        *first = later_objects.into();
    }
    Ok(entries)
}

/// TOML's grammar of numbers. The parser takes whatever follows an underscore for digits.
fn is_number(raw: &str) -> bool {
    let are_digits = |text: &str, radix| {
        let is_group = |group: &str| !group.is_empty() && group.chars().all(|c| c.is_digit(radix));
        text.split('_').all(is_group)
    };
    for (prefix, radix) in [("0x", 16), ("0o", 8), ("0b", 2)] {
        if let Some(digits) = raw.strip_prefix(prefix) {
            return are_digits(digits, radix);
        }
    }
    let size = raw.strip_prefix(['+', '-']).unwrap_or(raw);
    let (mantissa, exponent) = size.split_once(['e', 'E']).unwrap_or((size, "0"));
    let (whole, fraction) = mantissa.split_once('.').unwrap_or((mantissa, "0"));
    let exponent = exponent.strip_prefix(['+', '-']).unwrap_or(exponent);
    matches!(size, "inf" | "nan")
        || ([whole, fraction, exponent]
            .iter()
            .all(|part| are_digits(part, 10))
            && (whole == "0" || !whole.starts_with('0')))
}

/// A stretch of the file that is TOML by itself.
struct Piece<'t> {
    text: &'t str,
    start: usize,
}

impl<'t> Piece<'t> {
    fn whole(text: &'t str) -> Self {
        Self { text, start: 0 }
    }

    fn span(&self, range: Range<usize>) -> Span {
        (self.start + range.start..self.start + range.end).into()
    }

    /// The parser would hold every token before it found the text too deep or too long.
    fn refuse_excess(&self) -> Result<(), Fault> {
        if self.text.len() <= TOML_SECTION_BYTES {
            return self.refuse_deep_brackets();
        }
        let cause = format!(
            "more than the limit of {} MiB of TOML without an [[object]] header; use JSON or a parts list",
            TOML_SECTION_BYTES >> 20
        );
        Err(self.span(0..0).fault(FileFault::Limit, cause))
    }

    fn refuse_deep_brackets(&self) -> Result<(), Fault> {
        let mut depth = 0usize;
        for token in toml_parser::Source::new(self.text).lex() {
            match token.kind() {
                TokenKind::LeftSquareBracket | TokenKind::LeftCurlyBracket => {
                    refuse_depth(depth, self.span(token.span().start()..token.span().end()))?;
                    depth += 1;
                }
                TokenKind::RightSquareBracket | TokenKind::RightCurlyBracket => {
                    depth = depth.saturating_sub(1)
                }
                _ => {}
            }
        }
        Ok(())
    }

    fn entries(&self) -> Result<Vec<Entry<'t>>, Fault> {
        self.refuse_excess()?;
        self.table(
            DeTable::parse(self.text)
                .map_err(|error| self.fault(&error))?
                .into_inner(),
            0,
        )
    }

    fn fault(&self, error: &toml::de::Error) -> Fault {
        let range = error.span().unwrap_or_default();
        if error.message().contains("recurs") {
            return too_deep(self.span(range));
        }
        Fault {
            span: Some(self.span(range.clone())),
            ..syntax_fault(self.text, range, "TOML", error.message())
        }
    }

    fn table(&self, table: DeTable<'t>, depth: usize) -> Result<Vec<Entry<'t>>, Fault> {
        let mut entries = Vec::with_capacity(table.len());
        for (key, value) in table {
            let node = self.node(value, depth + 1)?;
            entries.push(Entry {
                key_span: self.span(key.span()),
                key: key.into_inner(),
                node,
            });
        }
        entries.sort_by_key(|entry| entry.key_span.range().start);
        Ok(entries)
    }

    fn node(&self, value: Spanned<DeValue<'t>>, depth: usize) -> Result<Node<'t>, Fault> {
        let raw = self.text.get(value.span()).unwrap_or_default();
        let span = self.span(value.span());
        refuse_depth(depth, span)?;
        let number = |digits: &str| {
            Value::Number(if digits == raw {
                raw.into()
            } else {
                digits.to_owned().into()
            })
        };
        let value = match value.into_inner() {
            DeValue::String(text) => Value::Text(text),
            DeValue::Boolean(truth) => Value::Boolean(truth),
            DeValue::Float(_) | DeValue::Integer(_) if !is_number(raw) => {
                let cause = "this is not a TOML number; an expression goes in quotes";
                return Err(span.fault(FileFault::Syntax, cause));
            }
            DeValue::Float(float) => number(float.as_str()),
            DeValue::Integer(integer) if integer.radix() == 10 => number(integer.as_str()),
            DeValue::Integer(integer) => {
                let whole = u64::from_str_radix(integer.as_str(), integer.radix());
                number(
                    &whole
                        .map_err(|_| span.fault(FileFault::Value, "write this number in decimal"))?
                        .to_string(),
                )
            }
            DeValue::Datetime(_) => {
                let cause = "a date or a time of day has no meaning here; give a plain number";
                return Err(span.fault(FileFault::Value, cause));
            }
            DeValue::Array(items) => {
                refuse_decimal_commas(raw, span)?;
                let items = items.into_iter().map(|item| self.node(item, depth + 1));
                Value::List(items.collect::<Result<_, _>>()?)
            }
            DeValue::Table(table) => Value::Table(self.table(table, depth)?.into()),
        };
        Ok(Node { span, value })
    }
}
