//! Variable names: `x`, `pump.x`, `drum[3].x` and `` `my part`.x ``.

use std::fmt;

use unicode_ident::{is_xid_continue, is_xid_start};

use super::keyword;
use crate::text::decimal::digit_count;

pub(super) fn starts_name(text: &str) -> bool {
    text.starts_with(|c| is_xid_start(c) || c == '_' || c == '`')
}

/// Reads the name that `text` starts with, and its length in the text.
///
/// Fails with the offset of a backtick that is not closed.
pub(super) fn read_name(text: &str) -> Result<(String, usize), usize> {
    let mut name = String::new();
    let mut rest = text;
    loop {
        rest = match rest.strip_prefix('`') {
            Some(quoted) => read_quoted(quoted, &mut name).ok_or(text.len() - rest.len())?,
            None => {
                // Unicode lets a middle dot continue a word; here it multiplies.
                let end = rest
                    .find(|c| !is_xid_continue(c) || c == '·')
                    .unwrap_or(rest.len());
                name.push_str(&rest[..end]);
                &rest[end..]
            }
        };
        while let Some(inside) = rest.strip_prefix('[').map(str::trim_start) {
            let (index, after) = inside.split_at(digit_count(inside));
            let Some(after) = after
                .trim_start()
                .strip_prefix(']')
                .filter(|_| !index.is_empty())
            else {
                break;
            };
            name.extend(["[", index, "]"]);
            rest = after;
        }
        match rest.strip_prefix('.').filter(|after| starts_name(after)) {
            Some(after) => rest = after,
            None => return Ok((name, text.len() - rest.len())),
        }
        name.push('.');
    }
}

/// Reads up to the closing backtick. A doubled backtick stands for one.
fn read_quoted<'a>(mut rest: &'a str, name: &mut String) -> Option<&'a str> {
    loop {
        let (piece, after) = rest.split_once('`')?;
        name.push_str(piece);
        match after.strip_prefix('`') {
            Some(more) => rest = more,
            None => return Some(after),
        }
        name.push('`');
    }
}

fn is_plain(name: &str) -> bool {
    starts_name(name) && !name.contains('`') && read_name(name).is_ok_and(|(read, _)| read == name)
}

/// Writes a name so that it reads back.
pub(in crate::text) fn write_name(out: &mut fmt::Formatter<'_>, name: &str) -> fmt::Result {
    if is_plain(name) && keyword(name).is_none() {
        return out.write_str(name);
    }
    let mut splits = [name.rfind('['), name.rfind('.')].into_iter().flatten();
    let split = splits.find(|&at| is_plain(&format!("a{}", &name[at..])));
    let (head, tail) = name.split_at(split.unwrap_or(name.len()));
    write!(out, "`{}`{tail}", head.replace('`', "``"))
}
