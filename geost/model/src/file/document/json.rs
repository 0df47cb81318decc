//! JSON into the tree. `serde_json` judges the syntax, but gives neither places nor the text of
//! numbers, so a second pass walks the text that it has accepted.

use std::borrow::Cow;

use geost_shape::limits::OBJECTS;
use serde::de::IgnoredAny;

use super::hints::{refuse_decimal_commas, syntax_fault};
use super::{Entry, Node, Value, refuse_depth, refuse_too_many_values, too_long};
use crate::file::error::{Fault, FileFault, Span};

pub(crate) fn parse(text: &str) -> Result<Node<'_>, Fault> {
    refuse_too_many_values(text, b",[{")?;
    serde_json::from_str::<IgnoredAny>(text).map_err(|error| fault(text, &error))?;
    Walker { text, at: 0 }.node(0)
}

fn fault(text: &str, error: &serde_json::Error) -> Fault {
    let earlier_lines = text
        .split_inclusive('\n')
        .take(error.line().saturating_sub(1));
    let at = match error.is_eof() {
        true => text.trim_end().len(),
        false => (earlier_lines.map(str::len).sum::<usize>() + error.column()).saturating_sub(1),
    };
    let message = error.to_string();
    let message = match text.as_bytes().get(at) {
        _ if error.is_eof() => "the text ends before all its brackets and quotes are closed",
        Some(b'/' | b'#') => "JSON has no comments",
        Some(b']' | b'}') if text[..at].trim_end().ends_with(',') => {
            "JSON allows no trailing comma"
        }
        _ => message
            .rsplit_once(" at line ")
            .map_or(message.as_str(), |(cause, _)| cause),
    };
    syntax_fault(text, at..at + 1, "JSON", message)
}

/// A place in valid JSON.
struct Walker<'t> {
    text: &'t str,
    at: usize,
}

impl<'t> Walker<'t> {
    fn skip(&mut self, passes: impl Fn(u8) -> bool) {
        self.at += self.text.as_bytes()[self.at..]
            .iter()
            .take_while(|&&byte| passes(byte))
            .count();
    }

    /// Moves to the next value, key or closing bracket.
    fn next_start(&mut self) -> Option<u8> {
        self.skip(|byte| byte.is_ascii_whitespace() || byte == b',' || byte == b':');
        self.text.as_bytes().get(self.at).copied()
    }

    fn node(&mut self, depth: usize) -> Result<Node<'t>, Fault> {
        let first = self.next_start();
        let start = self.at;
        refuse_depth(depth, (start..start + 1).into())?;
        let value = match first {
            Some(b'"') => Value::Text(self.string()?),
            Some(b'[') => {
                let items = self.members(|walker| walker.node(depth + 1))?;
                refuse_decimal_commas(&self.text[start..self.at], (start..self.at).into())?;
                Value::List(items)
            }
            Some(b'{') => Value::Table(self.members(|walker| {
                let start = walker.at;
                let key = walker.string()?;
                Ok(Entry {
                    key,
                    key_span: (start..walker.at).into(),
                    node: walker.node(depth + 1)?,
                })
            })?),
            _ => {
                self.skip(|byte| {
                    byte.is_ascii_alphanumeric() || matches!(byte, b'+' | b'-' | b'.')
                });
                match &self.text[start..self.at] {
                    "null" => Value::Null,
                    "true" => Value::Boolean(true),
                    "false" => Value::Boolean(false),
                    digits => Value::Number(digits.into()),
                }
            }
        };
        Ok(Node {
            span: (start..self.at).into(),
            value,
        })
    }

    fn members<T>(
        &mut self,
        read: impl Fn(&mut Self) -> Result<T, Fault>,
    ) -> Result<Box<[T]>, Fault> {
        let mut members = Vec::new();
        self.at += 1;
        while !matches!(self.next_start(), Some(b']' | b'}') | None) {
            if members.len() == OBJECTS {
                return Err(too_long((self.at..self.at + 1).into()));
            }
            members.push(read(self)?);
        }
        self.at += 1;
        Ok(members.into())
    }

    fn string(&mut self) -> Result<Cow<'t, str>, Fault> {
        let start = self.at;
        self.at += 1;
        loop {
            self.skip(|byte| byte != b'"' && byte != b'\\');
            if self.text.as_bytes().get(self.at) != Some(&b'\\') {
                break;
            }
            self.at += 2;
        }
        self.at += 1;
        let quoted = &self.text[start..self.at];
        if !quoted.contains('\\') {
            return Ok(quoted[1..quoted.len() - 1].into());
        }
        serde_json::from_str::<String>(quoted)
            .map(Cow::Owned)
            .map_err(|_| {
                Span::from(start..self.at).fault(
                    FileFault::Syntax,
                    "an escape here is half of a Unicode character",
                )
            })
    }
}
